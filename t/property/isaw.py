"""Shortest absent words of ranges, against a brute force."""
import itertools
import random
import sys
from pathlib import Path

import oracle
import texts
from effort import cases


def shortest_absent(string, letters, both_strands):
    """The least length that has an absent word, and the words of that length that are present."""
    text = oracle.fragments([string], letters, both_strands)
    if len(letters) == 1:
        return max(map(len, text), default=0) + 1, set()
    for length in itertools.count(1):
        present = {f[i:i + length] for f in text for i in range(len(f) - length + 1)}
        if len(present) < len(letters) ** length:
            return length, present


def every_range(string):
    return itertools.combinations_with_replacement(range(len(string) + 1), 2)


def some_ranges(rng, string, count):
    for _ in range(count):
        size = min(len(string), int(2 ** rng.uniform(0, len(string).bit_length())))
        start = rng.randint(0, len(string) - size)
        yield start, start + size


def check(records, ranges, letters, both_strands=False, listing=False):
    """The records make one index; `ranges` lists the queries of each."""
    strands = ["-r"] if both_strands else []
    Path("index").write_bytes(
        texts.run("isaw-build", "--letters", letters, "-q", *strands, stdin=texts.fasta(records)))
    queries = [(f"r{i}", start, end, string[start:end])
               for i, string in enumerate(records) for start, end in ranges(string)]
    bed = "".join(f"{name}\t{start}\t{end}\n" for name, start, end, _ in queries)
    rows = iter(texts.lines(
        texts.run("isaw-query", "--bed", "-", "index", *["--all"] * listing, stdin=bed)))
    known = {}
    for name, start, end, string in queries:
        if string not in known:
            known[string] = shortest_absent(string, letters, both_strands)
        length, present = known[string]
        prefix = f"{name}\t{start}\t{end}\t{length}\t"
        if listing:
            for word in map("".join, itertools.product(sorted(letters), repeat=length)):
                assert word in present or next(rows) == prefix + word, (string, prefix, word)
        else:
            row = next(rows)
            word = row.removeprefix(prefix)
            assert len(word) == length and set(word) <= set(letters), (string, row, length)
            assert word not in present and (string or word == min(letters)), (string, row)
    assert next(rows, None) is None


ALPHABETS = [("ab", False), ("abc", False), (texts.DNA, False), (texts.DNA, True), ("a", False)]


def short(rng):
    """Every range of hundreds of strings, alone in their index or with others."""
    for letters, both_strands in ALPHABETS:
        for size in cases([1, 1, 4, 45]):
            records = [texts.record(rng, letters, 26, "N") for _ in range(size)]
            check(records, every_range, letters, both_strands)


def long(rng):
    """Ranges across blocks, chunks and long gaps."""
    for letters, both_strands in ALPHABETS + [("abcde", False), (texts.PROTEIN, False)]:
        gappy = texts.uniform(rng, letters * (4 if len(letters) == 1 else 50) + "N", 5000)
        pieces = [family(rng, letters, rng.randint(1, 900)) for family in texts.FAMILIES]
        pieces += [gappy, "N" * 700]
        rng.shuffle(pieces)
        records = ["".join(pieces), "", texts.uniform(rng, letters, 2000)]
        check(records, lambda s: some_ranges(rng, s, 150), letters, both_strands)


def listing(rng):
    for letters, both_strands in ALPHABETS:
        records = [texts.record(rng, letters, 400, "N") for _ in range(12)]
        check(records, lambda s: some_ranges(rng, s, 12), letters, both_strands, listing=True)


if __name__ == "__main__":
    seed = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    {"short": short, "long": long, "listing": listing}[sys.argv[1]](random.Random(seed))
