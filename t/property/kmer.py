"""nullomer-emit, and maw-emit's k-mer bitmap, against the definitions."""
import itertools
import random
import sys

import oracle
from effort import some
from texts import DNA, PROTEIN, check_words, fasta, lines, record, run, uniform

WIDE = "".join(map(chr, range(0x100, 0x146)))


def draw(rng, longest):
    """Options, letters, records and the text that they make."""
    letters = rng.choice([DNA] * 6 + [PROTEIN, "a", "ab", "abc", "abcdef", "abcdefghijk", WIDE])
    both = letters == DNA and rng.random() < 0.5
    options = {DNA: ["-a", "dna"], PROTEIN: ["-a", "protein"]}.get(letters, ["--letters", letters])
    records = [record(rng, letters, longest, "X") for _ in range(rng.randint(1, 4))]
    options += ["-q", "-t", rng.choice([1, 2, 7])] + ["-r"] * both
    return options, letters, records, oracle.fragments(records, letters, both)


def factors(text, length):
    return {f[i:i + length] for f in text for i in range(len(f) - length + 1)}


def nullomers(text, letters, length):
    present = factors(text, length)
    every = map("".join, itertools.product(letters, repeat=length))
    return [word for word in every if word not in present]


def canonical(words):
    return [word for word in words if word <= oracle.reverse_complement(word)]


def bits(letters):
    return max(2, (len(letters) - 1).bit_length())


def listed(rng):
    for case in some(range(24)):
        options, letters, records, text = draw(rng, rng.choice([20, 1500]))
        length = case % 8 + 1
        while len(letters) ** length > 4 ** 8:
            length -= 1
        wanted = nullomers(text, letters, length)
        if "-r" in options and rng.random() < 0.5:
            options, wanted = options + ["--canonical"], canonical(wanted)
        command = ["nullomer-emit", "-k", length, *options]
        assert lines(run(*command, stdin=fasta(records))) == wanted, (command, records)
        assert int(run(*command, "-c", stdin=fasta(records))) == len(wanted), (command, records)


def counted(rng):
    for _ in some(range(16)):
        options, letters, records, text = draw(rng, 400)
        longest = 64 // bits(letters)
        length = rng.choice([longest, rng.randint(1, longest)])
        got = int(run("nullomer-emit", "-c", "-k", length, *options, stdin=fasta(records)))
        assert got == len(letters) ** length - len(factors(text, length)), (options, records)


def shortest(rng):
    for _ in some(range(10)):
        options, letters, records, text = draw(rng, 600)
        records = [string[:30] for string in records] if len(letters) == 1 else records
        text = oracle.fragments(records, letters, "-r" in options)
        wanted = next(filter(None, (nullomers(text, letters, k) for k in itertools.count(1))))
        got = lines(run("nullomer-emit", "--shortest", *options, stdin=fasta(records)))
        assert got == wanted, (options, records)


def short_absent_words(text, letters, longest):
    """In canonical order."""
    found, shorter = [], {""}
    for length in range(1, longest + 1):
        present = factors(text, length)
        found += sorted(u + b for u in shorter for b in letters
                        if (u + b)[1:] in shorter and u + b not in present)
        shorter = present
    return found


def bitmap(rng):
    for case in some(range(21)):
        options, letters, records, text = draw(rng, 300)
        if case % 10 == 0:
            records.append(uniform(rng, letters, 20000 // len(letters)) * 8)
            text = oracle.fragments(records, letters, "-r" in options)
        longest = rng.randint(1, 28 // bits(letters))
        least = rng.choice([1, rng.randint(1, longest)])
        wanted = [w for w in short_absent_words(text, letters, longest) if len(w) >= least]
        command = ["maw-emit", "-k", least, "-K", longest, *options]
        assert lines(run(*command, stdin=fasta(records))) == wanted, (command, records)
        assert int(run(*command, "-c", stdin=fasta(records))) == len(wanted), (command, records)
        if case % 5 == 0:
            shard = command + ["--shard", f"{rng.randint(1, 3)}/3"]
            check_words(lines(run(*shard, stdin=fasta(records))),
                        lines(run(*shard, "--engine", "sort", stdin=fasta(records))), shard)


if __name__ == "__main__":
    checks = {check.__name__: check for check in (listed, counted, shortest, bitmap)}
    checks[sys.argv[1]](random.Random(sys.argv[1]))
