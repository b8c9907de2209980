"""The counter's passes over k-mers against a dictionary of them."""
import random
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path

from effort import cases
from oracle import fragments, reverse_complement
from texts import DNA, PROTEIN, fasta, lines, mutate, run, uniform


def kmers(string, letters, length, both):
    return [fragment[i:i + length] for fragment in fragments([string], letters, both)
            for i in range(len(fragment) - length + 1)]


def private_lines(records, letters, length, both):
    owners = defaultdict(set)
    for number, string in enumerate(records):
        for word in kmers(string, letters, length, both):
            owners[word].add(number)
    return [f"{word}\tr{min(held)}" for word, held in sorted(owners.items()) if len(held) == 1]


def under_least_cap(*command):
    """The output and the messages of a command, under the least cap that it takes."""
    cap = 4
    while True:
        done = subprocess.run([*map(str, command), "-v", "-m", f"{cap}M"], capture_output=True)
        if done.returncode == 0:
            return done.stdout, done.stderr.decode()
        cap = max(cap + 1, int(re.search(r"needs (\d+)M", done.stderr.decode())[1]))


def tight(rng):
    """Many passes over a store that is in a file, and a bucket that outgrows the memory."""
    genome = uniform(rng, DNA, 120000)
    records = [genome, mutate(rng, genome, DNA + "N", 900), "A" * 900000 + "C" + genome[:99],
               reverse_complement(genome[:60000]) * 20]
    Path("in.fa").write_text(fasta(records))
    wanted = private_lines(records, DNA, 31, True)
    command = ["gmaw-private", "-r", "--per-record", "--length", 31, "-t", 3, "in.fa"]
    output, messages = under_least_cap(*command)
    assert "k-mers are in a temporary file" in messages and "sorted runs" in messages, messages
    assert lines(output) == wanted == lines(run(*command))
    assert under_least_cap(*command, "-O", "bin")[0] == run(*command, "-O", "bin", "-t", 1)
    assert int(under_least_cap(*command, "-c")[0]) == len(wanted)


def lengths(rng):
    """From the shortest k-mers that are stored as stretches to the longest, and one past each."""
    for letters, length in [(DNA, k) for k in (9, 10, 29, 30, 32, 33)] + [
            (PROTEIN, k) for k in (3, 4, 12, 13)] + [("ab", k) for k in (10, 19, 32, 64)]:
        unit, both = uniform(rng, letters, 300), letters == DNA and length != 29
        records = [mutate(rng, unit, letters + "X", 4) + letters[-1] * 70 + letters[0] * 70
                   for _ in range(4)]
        Path("in.fa").write_text(fasta(records))
        wanted = private_lines(records, letters, length, both)
        command = ["gmaw-private", "--per-record", "--length", length, *["-r"] * both,
                   *(["--letters", letters] if letters == "ab" else []), "in.fa"]
        assert lines(run(*command)) == wanted, command
        totals = Counter(line.split("\t")[1] for line in wanted)
        assert lines(run(*command, "--by-text")) == [f"r{i}\t{totals[f'r{i}']}" for i in range(4)]
        assert sorted(line for shard in ("1/2", "2/2")
                      for line in lines(run(*command, "--shard", shard))) == wanted, command


def samples(rng):
    """Beside a 32-mer there is room for the numbers of 4,094 samples, a veto and a control."""
    for count in cases([4093, 4094, 4095, 4097]):
        pool = [uniform(rng, DNA, 33) for _ in range(count)]
        records = rng.choices(pool, k=count - 3) + [pool[0]] * 2 + [pool[1]]
        Path("in.fa").write_text(fasta(records))
        Path("control.fa").write_text(fasta(pool[100:400] + pool[300:500]))
        Path("reference.fa").write_text(fasta(["ACGT"]))
        counts = Counter(word for string in records for word in kmers(string, DNA, 32, False))
        dropped = {word for string in pool[300:400] for word in kmers(string, DNA, 32, False)}
        assert lines(run("gmaw-specific", "--length", 32, "--per-record", "--in-at-least", 2,
                         "--control", "control.fa", "--control-max", 1, "reference.fa",
                         "in.fa")) == [f"{word}\t{n}" for word, n in sorted(counts.items())
                                       if n > 1 and word not in dropped]
        assert lines(run("gmaw-private", "--per-record", "--length", 32,
                         "in.fa")) == private_lines(records, DNA, 32, False)


if __name__ == "__main__":
    checks = [tight, lengths, samples]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
