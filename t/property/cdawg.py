"""The CDAWG and its commands against brute force.  The argument names the check."""
import math
import random
import struct
import subprocess
import sys
import zlib
from collections import Counter

import oracle
import texts
from effort import SANITIZED, share
from texts import DNA, check_words, fasta, groups, lines, run

KINDS = ("maw", "ebf", "mrw", "mus")
DIRECTIONS = ("forward", "reverse")
WIDE = "".join(map(chr, range(0x100, 0x190)))


class Batch:
    """Records that are each a text; N parts their fragments."""

    def __init__(self, seed, count, longest, letters=DNA, strands=False):
        rng = random.Random(seed)
        self.both_strands = strands
        self.letters = letters
        self.options = ["-q", "--per-record"] + ["-r"] * strands
        self.options += ["-a", "dna"] if letters == DNA else ["--letters", letters]
        self.records = [texts.record(rng, letters, longest, "N") for _ in range(share(count))]
        self.records += ["", "NN", letters[0], "N".join(letters[0] * 3), letters * 2]
        self.input = fasta(self.records)
        self.texts = [oracle.fragments([r], letters, strands) for r in self.records]
        self.counts = [oracle.occurrences(text) for text in self.texts]

    def build(self, direction, method="online"):
        return run("cdawg-build", "--direction", direction, "--method", method, *self.options,
                   stdin=self.input)

    def routes(self):
        """The options and the input of each way to a graph."""
        return [(["--engine", "cdawg", *self.options], self.input)] + [
            ([], self.build(direction)) for direction in DIRECTIONS]

    def listings(self, kind, routes, *options):
        """For each route and record: its number, and the lines printed for it."""
        for route, data in routes:
            found = groups(run(f"{kind}-emit", *route, *options, stdin=data))
            assert len(found) == len(self.records)
            yield from enumerate(found)

    def words(self, kind):
        return [oracle.words(kind, occ, self.letters) for occ in self.counts]


def kinds():
    for batch in (Batch(1, 1000, 24), Batch(2, 800, 24, "ab"), Batch(3, 200, 20, strands=True),
                  Batch(4, 40, 70, "abcdefghijk")):
        routes = batch.routes() + [(["--engine", "sort", *batch.options], batch.input)]
        for kind in KINDS:
            wanted = batch.words(kind)
            for i, got in batch.listings(kind, routes):
                check_words(got, wanted[i], kind, batch.records[i])


def methods():
    for batch in (Batch(5, 200, 60), Batch(6, 100, 60, "ab"), Batch(7, 50, 60, strands=True)):
        for direction in DIRECTIONS:
            assert batch.build(direction) == batch.build(direction, "sort"), batch.options
    rng = random.Random(8)
    for letters in (DNA, texts.PROTEIN, WIDE):
        records = [family(rng, letters, 9000) for family in texts.FAMILIES]
        data = fasta(records + records[:2] + [records[0][100:], records[0][:100]])
        built = {run("cdawg-build", "--letters", letters, "--method", method, "-t", threads,
                     stdin=data) for method, threads in (("online", 1), ("sort", 3))}
        assert len(built) == 1, letters


def pooled():
    rng = random.Random(9)
    for _ in range(share(4)):
        records = [texts.record(rng, DNA, 40, "N") for _ in range(4)]
        records += [records[0], records[1][3:], records[2][:5], "", records[0]]
        strands = rng.random() < 0.5
        occ = oracle.occurrences(oracle.fragments(records, DNA, strands))
        stream = run("cdawg-build", "-q", "-a", "dna", *["-r"] * strands, "--direction",
                     rng.choice(DIRECTIONS), stdin=fasta(records))
        for kind in KINDS:
            check_words(lines(run(f"{kind}-emit", stdin=stream)), oracle.words(kind, occ, DNA),
                        kind, records)


def lengths():
    batch = Batch(10, 48, 100)
    routes = batch.routes()
    for kind, ranges in (("maw", [(1, 1), (1, 3), (3, 3), (7, 7), (9, 14), (40, 999), (500, 999)]),
                         ("ebf", [(1, 2), (4, 5), (25, 999)]), ("mrw", [(1, 3), (12, 60)])):
        wanted = batch.words(kind)
        for least, most in ranges:
            for i, got in batch.listings(kind, routes[::2], "-k", least, "-K", most):
                check_words(got, [w for w in wanted[i] if least <= len(w) <= most],
                            kind, least, most, batch.records[i])


def counts():
    batch = Batch(11, 80, 50)
    routes = batch.routes()
    for kind in ("maw", "ebf", "mrw"):
        wanted = batch.words(kind)
        for route, data in routes:
            output = run(f"{kind}-emit", *route, "-O", "tsv", "-k", 2, stdin=data)
            for occ, rows in zip(batch.counts, groups(output[output.index(b">"):])):
                for word, _, *numbers in (row.split("\t") for row in rows if row[:5] != "word\t"):
                    right = (occ[word],
                             *oracle.expected_and_deviation(word, occ, batch.both_strands))
                    assert all(math.isclose(float(got), number, rel_tol=1e-4, abs_tol=1e-4)
                               for got, number in zip(numbers, right)), (word, numbers, right)
        for i, got in batch.listings(kind, routes, "--max-deviation", -0.31):
            check_words(got, [w for w in wanted[i] if len(w) > 1 and
                              oracle.expected_and_deviation(
                                  w, batch.counts[i], batch.both_strands)[1] <= -0.31])


def stretch(record, start, end, strand):
    letters = record[int(start):int(end)]
    return oracle.reverse_complement(letters) if strand == "-" else letters


def witnesses():
    for batch in (Batch(12, 120, 40), Batch(13, 60, 40, strands=True)):
        routes = batch.routes()
        for kind in ("maw", "ebf", "mrw"):
            wanted = batch.words(kind)
            for i, got in batch.listings(kind, routes, "-O", "witness"):
                rows = [row.split("\t") for row in got]
                assert all(row[0] == f"r{i}" for row in rows)
                check_words([stretch(batch.records[i], *row[1:4]) + row[4] for row in rows],
                            wanted[i], kind, batch.records[i])


def maximal_repeats(occ, letters):
    """Each with its numbers of left and right extensions."""
    for u in list(occ):
        before = [occ[a + u] for a in letters if a + u in occ]
        after = [occ[u + b] for b in letters if u + b in occ]
        if u == "" or occ[u] > max(before + after + [1]):
            yield u, len(before), len(after)


def bounds():
    batch = Batch(14, 300, 40, "#$abc")
    rng = random.Random(15)
    batch.records = [texts.record(rng, "abc", 40) for _ in batch.records]
    batch.records[::2] = [f"#{record}$" for record in batch.records[::2]]
    batch.input = fasta(batch.records)
    for direction in DIRECTIONS:
        stream = batch.build(direction)
        info = "\n" + run("stream-info", stdin=stream).decode()
        facts = [dict(line.split("\t") for line in block.split("\n") if "\t" in line)
                 for block in info.split("\nkind")[1:]]
        found = {kind: groups(run(f"{kind}-emit", "-k", 2, stdin=stream)) for kind in KINDS}
        assert len(facts) == len(batch.records)
        for i, record in enumerate(batch.records):
            repeats = list(maximal_repeats(oracle.occurrences([record]), batch.letters))
            left, right = (sum(repeat[side] for repeat in repeats) for side in (1, 2))
            nodes, least = len(repeats) + 1, min(left, right)
            wanted = {"direction": direction, "repeats": len(repeats), "nodes": nodes,
                      "left_extensions": left, "right_extensions": right,
                      "edges": right if direction == "forward" else left}
            assert all(facts[i][key] == str(wanted[key]) for key in wanted), (record, facts[i])
            absent, bispecial, rare, _ = (set(found[kind][i]) for kind in KINDS)
            assert len(absent) <= len(set(record)) * least, ("Theorem 2", record)
            assert len(bispecial) <= left + right - nodes + 1, ("Lemma 5", record)
            assert i % 2 or (rare | absent) - bispecial == absent, ("Lemma 6", record)
            assert len(rare) <= least, ("Lemma 7", record)


def search():
    rng = random.Random(16)
    for batch in (Batch(17, 60, 60), Batch(18, 30, 60, strands=True)):
        patterns = {texts.uniform(rng, DNA, rng.randint(1, 5)) for _ in range(40)}
        for record in filter(None, batch.records):
            start = rng.randrange(len(record))
            piece = record[start:start + rng.randint(1, 40)]
            patterns |= {piece, texts.mutate(rng, piece, DNA, 1), record}
        patterns = sorted(patterns)
        options = ["-q"] + [word for pattern in patterns for word in ("-p", pattern)]
        places = [(f"r{i}", str(start), str(start + len(pattern)), pattern, "0", strand)
                  for i, record in enumerate(batch.records) for pattern in patterns
                  for start in range(len(record) - len(pattern) + 1)
                  for strand in "+-"[:1 + ("-r" in batch.options)]
                  if "N" not in pattern
                  and stretch(record, start, start + len(pattern), strand) == pattern]
        tally = Counter((place[0], place[3]) for place in places)
        for direction in DIRECTIONS:
            stream = batch.build(direction)
            assert groups(run("cdawg-query", *options, stdin=stream)) == [
                [f"{pattern}\t{tally[f'r{i}', pattern]}" for pattern in patterns]
                for i in range(len(batch.records))]
            assert lines(run("cdawg-query", "--locate", *options, stdin=stream)) == [
                "\t".join(place) for place in places]


def extraction():
    rng = random.Random(19)
    records = Batch(20, 150, 200).records
    regions = [(i, *sorted(rng.choices(range(len(record)), k=2)))
               for i, record in enumerate(records) if record for _ in range(3)]
    options = [word for i, start, last in regions
               for word in ("--region", f"r{i}:{start + 1}-{last + 1}")]
    for direction in DIRECTIONS:
        for strands in ([], ["-r"]):
            stream = run("cdawg-build", "-a", "dna", "--direction", direction, *strands,
                         stdin=fasta(records))
            assert list(map("".join, groups(run("cdawg-extract", stdin=stream)))) == records
            assert list(map("".join, groups(run("cdawg-extract", *options, stdin=stream)))) == [
                records[i][start:last + 1] for i, start, last in regions]


def with_checksums(stream, body):
    """A stream of one block, with another body of the same size."""
    framed, checksum = b"", 0
    for piece in (stream[:12], stream[16:20] + body, stream[-32:-4]):
        checksum = zlib.crc32(piece, checksum)
        framed += piece + struct.pack("<I", checksum)
    return framed


def damage():
    """A changed bit of the graph is an error, or gives the true graph of some other text."""
    stream = run("cdawg-build", "--direction", "forward", stdin=">r\nACGACGATTACGNACGA\n")
    body = stream[20:-36]
    assert with_checksums(stream, body) == stream
    refused = 0
    for bit in range(8 * (body.index(b"\x01r") + 4), 8 * len(body), 17 if SANITIZED else 5):
        changed = bytearray(body)
        changed[bit // 8] ^= 1 << bit % 8
        damaged = with_checksums(stream, changed)
        done = subprocess.run(["maw-emit"], input=damaged, capture_output=True)
        if done.returncode == 0:
            text = oracle.fragments(lines(run("cdawg-extract", stdin=damaged))[1:], DNA)
            check_words(lines(done.stdout), oracle.absent_words(text, DNA), bit)
        else:
            assert (done.returncode, done.stdout) == (1, b""), (bit, done)
            assert b"damaged stream" in done.stderr, (bit, done)
            refused += 1
    assert refused


globals()[sys.argv[1]]()
