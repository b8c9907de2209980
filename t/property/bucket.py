"""The bucket engine and the output formats against the oracle.  Usage: bucket.py CHECK"""
import itertools
import math
import os
import random
import sys
from collections import Counter

import oracle
import texts
from effort import share, some
from texts import DNA, PROTEIN

KINDS = ["maw", "ebf", "mrw", "mus"]
WIDE = "".join(map(chr, range(0x100, 0x1c8)))

# Prefix letters, key letters, the sample's side, and items a pass; 0 leaves the engine's choice.
TUNINGS = ["0 0 0 0", "0 2 2 0", "1 0 0 20", "1 1 4 0"]


def check_reals(reals, word, occ, both_strands):
    for got, right in zip(reals, oracle.expected_and_deviation(word, occ, both_strands)):
        assert math.isclose(float(got), right, rel_tol=1e-5), (word, got, right)


class Batch:
    """Records that are each a text, and their words by the oracle."""

    def __init__(self, seed, letters, count, longest, both_strands=False, shortest=1):
        rng = random.Random(seed)
        self.letters, self.both_strands = letters, both_strands
        self.records = []
        while len(self.records) < share(count):
            record = texts.record(rng, letters, longest, "X")
            self.records += [record] * (len(record) >= shortest)
        self.occ = [oracle.occurrences(oracle.fragments([record], letters, both_strands))
                    for record in self.records]
        self.words = {k: [oracle.words(k, occ, letters) for occ in self.occ] for k in KINDS}

    def run(self, kind, tuning, *options):
        return texts.run("sort-tuned", "-qt1", "--kind", kind, "--tuning", tuning, "--per-record",
                         "--letters", self.letters, *["-r"] * self.both_strands, *options,
                         stdin=texts.fasta(self.records))

    def groups(self, kind, tuning, *options):
        output = self.run(kind, tuning, *options)
        found = texts.groups(output[output.index(b">"):])
        assert len(found) == len(self.records)
        return zip(found, self.words[kind], self.records, self.occ)

    def check(self, tunings, *options, keep=lambda word: True):
        for kind, tuning in some(itertools.product(KINDS, tunings)):
            for got, wanted, record, _ in self.groups(kind, tuning, *options):
                texts.check_words(got, list(filter(keep, wanted)), kind, tuning, options, record)
            for got, wanted, record, _ in self.groups(kind, tuning, "-c", *options):
                assert got == [str(sum(map(keep, wanted)))], (kind, tuning, options, record)


def dna():
    Batch(1, DNA, 500, 90).check(TUNINGS)
    Batch(2, DNA, 250, 70, both_strands=True).check(TUNINGS + ["6 0 0 9"])


def alphabets():
    for letters in ["a", "ab", "abcde", "abcdefgh", PROTEIN]:
        Batch(3, letters, 100, 70).check(TUNINGS)
    Batch(4, WIDE, 20, 150).check(TUNINGS[:3])


def long_repeats():
    for both_strands in False, True:
        Batch(5, DNA, 12, 450, both_strands, shortest=300).check(TUNINGS + ["5 3 8 100"])


def clumps():
    """Each text is one group, of a size that takes several blocks of a sorting network."""
    Batch(15, DNA, 8, 300, both_strands=True, shortest=70).check(TUNINGS[:1])
    rng = random.Random(15)
    for copies in some([9, 20, 45, 70, 120, 160]):
        unit = texts.uniform(rng, DNA, 14)
        records = [texts.mutate(rng, unit, DNA, rng.randint(0, 1)) for _ in range(copies)]
        occ = oracle.occurrences(records)
        for kind in KINDS:
            got = texts.run("sort-tuned", "--kind", kind, "-a", "dna", stdin=texts.fasta(records))
            texts.check_words(texts.lines(got), oracle.words(kind, occ, DNA), kind, records)


def bounds():
    batch = Batch(6, DNA, 100, 120)
    for least, most in (1, 1), (2, 2), (1, 6), (7, 7), (5, 19), (18, 40), (30, 1000):
        batch.check(TUNINGS[1:3], "-k", least, "-K", most, keep=lambda w: least <= len(w) <= most)


def canonical():
    batch = Batch(7, DNA, 60, 80, both_strands=True)
    long_batch = Batch(8, DNA, 8, 500, both_strands=True, shortest=300)
    for each in batch, long_batch:
        each.check(TUNINGS[::2], "--canonical", keep=lambda w: w <= oracle.reverse_complement(w))


def histogram():
    batch = Batch(9, DNA, 30, 400)
    for kind in KINDS:
        for got, wanted, record, _ in batch.groups(kind, TUNINGS[0], "--histogram"):
            lengths = sorted(Counter(map(len, wanted)).items())
            assert got == [f"{length}\t{count}" for length, count in lengths], (kind, record)


def table():
    batch = Batch(10, DNA, 80, 100)
    for kind in KINDS:
        for tuning in TUNINGS[1:3]:
            for rows, wanted, record, occ in batch.groups(kind, tuning, "-O", "tsv"):
                rows = [row.split("\t") for row in rows]
                texts.check_words([row[0] for row in rows], wanted, kind, record)
                for word, length, count, *reals in rows:
                    assert (int(length), int(count)) == (len(word), occ[word]), (word, record)
                    if len(word) == 1:
                        assert reals == ["NA", "NA"]
                        continue
                    check_reals(reals, word, occ, batch.both_strands)
        options = "--min-deviation", -0.5001, "--max-deviation", 0.7001
        for got, wanted, record, occ in batch.groups(kind, TUNINGS[2], *options):
            deviations = {w: oracle.expected_and_deviation(w, occ, batch.both_strands)[1]
                          for w in wanted if len(w) > 1}
            kept = [w for w, deviation in deviations.items() if -0.5001 <= deviation <= 0.7001]
            texts.check_words(got, kept, kind, record)


def witnesses():
    batch = Batch(11, DNA, 80, 100, both_strands=True)
    for kind in KINDS:
        for tuning in TUNINGS[1:3]:
            found = batch.groups(kind, tuning, "-O", "witness")
            for i, (rows, wanted, record, _) in enumerate(found):
                got = []
                for name, start, end, strand, last in (row.split("\t") for row in rows):
                    assert name == f"r{i}" and 0 <= int(start) <= int(end) <= len(record)
                    part = record[int(start):int(end)]
                    got.append((part if strand == "+" else oracle.reverse_complement(part)) + last)
                texts.check_words(got, wanted, kind, tuning, record)


def shards():
    for batch in Batch(12, DNA, 20, 400), Batch(13, PROTEIN, 10, 100):
        for kind in some(KINDS):
            parts = [[[sorted(got) for got, *_ in batch.groups(kind, tuning, "--shard", f"{i}/3")]
                      for i in (1, 2, 3)] for tuning in TUNINGS[::2]]
            assert parts[0] == parts[1], "a word's shard depends on the engine's choices"
            for wanted, *shares in zip(batch.words[kind], *parts[0]):
                texts.check_words(sum(shares, []), wanted, kind)


def large():
    """Texts long enough for the vector scatter and the radix passes, at every vector level."""
    rng = random.Random(14)
    for letters, both_strands in (DNA, False), (DNA, True), (PROTEIN, False):
        unit = texts.uniform(rng, letters, 30)
        records = [texts.uniform(rng, letters, 13000) + "X" * 200 + texts.uniform(rng, "AC", 3000),
                   "".join(texts.mutate(rng, unit, letters, 6) for _ in range(200))]
        records += [texts.record(rng, letters, 24, "X") for _ in range(200)]
        occ = oracle.occurrences(oracle.fragments(records, letters, both_strands))
        for kind in "maw", "mus", "mrw":
            outputs = set()
            for level, threads in ("portable", 1), ("avx2", 2), ("best", 7):
                os.environ["MAWTOOLS_VECTOR"] = level
                tuning = f"{5 if letters == DNA else 2} 0 0 {threads * 3000}"
                outputs.add(texts.run("sort-tuned", "--kind", kind, "--tuning", tuning, "-t",
                                      threads, *["-r"] * both_strands, stdin=texts.fasta(records)))
            assert len(outputs) == 1, "the bytes depend on the vector level, threads or passes"
            texts.check_words(texts.lines(outputs.pop()), oracle.words(kind, occ, letters), kind)


def circles():
    """Each place of a circle counts once, and a witness starts in the first round."""
    rng = random.Random(9)
    for size in [300, 200] + [40] * share(24):
        both_strands = rng.random() < 0.5
        records = [texts.record(rng, DNA, size, "N") + "AC" for _ in range(rng.choice([1, 1, 3]))]
        if size > 40:
            records = [texts.uniform(rng, DNA, size)] * 90
        occ = oracle.circle_occurrences(records[:1 if size > 40 else 3], DNA, both_strands)
        occ = Counter({word: count * (90 if size > 40 else 1) for word, count in occ.items()})
        doubled = oracle.fragments([s + s for s in set(records)], DNA, both_strands)
        wanted = [w for w in oracle.absent_words(doubled, DNA) if len(w) <= min(map(len, records))]
        command = ["maw-emit", "-q", "-a", "dna", "--circular", *["-r"] * both_strands,
                   "--engine", rng.choice(["sort", "cdawg"]), "-k", 2, "-O"]
        rows = [line.split("\t")
                for line in texts.lines(texts.run(*command, "tsv", stdin=texts.fasta(records)))[1:]]
        texts.check_words([row[0] for row in rows], [w for w in wanted if len(w) > 1], records)
        for word, _, _, *reals in rows:
            check_reals(reals, word, occ, both_strands)
        spelled = []
        for line in texts.lines(texts.run(*command, "witness", stdin=texts.fasta(records))):
            name, start, end, strand, last = line.split("\t")
            circle = records[int(name[1:])]
            assert int(start) < len(circle), line
            part = (circle * 2)[int(start):int(end)]
            spelled.append((oracle.reverse_complement(part) if strand == "-" else part) + last)
        texts.check_words(spelled, [row[0] for row in rows], records)


globals()[sys.argv[1]]()
