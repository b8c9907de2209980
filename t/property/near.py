"""Matching with mismatches, in every command, against comparing all pairs of words."""
import os
import random
import re
import sys
from collections import Counter
from pathlib import Path

from effort import share
from oracle import reverse_complement
from texts import DNA, PROTEIN, fasta, lines, mutate, record, run, uniform

SETS = dict(A="A", C="C", G="G", T="T", R="AG", Y="CT", S="CG", W="AT", K="GT", M="AC", B="CGT",
            D="AGT", H="ACT", V="ACG", N="ACGT")
OTHER_STRAND = str.maketrans("ACGTRYSWKMBDHVN", "TGCAYRSWMKVHDBN")


class Case:
    """An alphabet, strands, and the ways of running that must not change a result."""

    def __init__(self, rng):
        self.rng = rng
        self.letters, self.gap, self.options = rng.choice([
            (DNA, "N", ["-a", "dna"]), *[(DNA, "N", ["-a", "dna", "-r"])] * 2,
            (PROTEIN, "X", ["-a", "protein"]), ("abcde", "x", ["--letters", "abcde"])])
        self.both = "-r" in self.options
        self.options = [*self.options, "-t", rng.choice([1, 2, 5])]
        self.length = rng.choice([1, 2, 3, 5, 8, 12, 13, 20, 31, 32, 33, 50, 64, 65, 101, 130, 260])
        self.mismatches = rng.choice([1, 1, 2, 2, 3, 4, 8, 11])
        self.ancestor = record(rng, self.letters, 150) + uniform(rng, self.letters, self.length)
        os.environ["MAWTOOLS_VECTOR"] = rng.choice(["portable", "avx2", "avx2"])

    def relative(self, string):
        """About as far from the string as words may be."""
        changes = len(string) * (self.mismatches + 1) // self.length
        string = mutate(self.rng, string, self.letters, self.rng.randint(0, changes + 1))
        turned = self.letters == DNA and self.rng.random() < 0.3
        return reverse_complement(string) if turned else string

    def write(self, name):
        rng = self.rng
        records = [self.letters[0]] + [
            record(rng, self.letters, 150, self.gap) if rng.random() < 0.4 else
            mutate(rng, self.relative(self.ancestor), self.gap, rng.random() < 0.2)
            for _ in range(rng.randint(1, 3))]
        rng.shuffle(records)
        Path(name).write_text(fasta(records))
        return records

    def words(self, records, length):
        """Record, start and word."""
        return [(i, at, string[at:at + length]) for i, string in enumerate(records)
                for at in range(len(string) - length + 1)
                if self.gap not in string[at:at + length]]

    def strands(self, word):
        return [word, word[::-1].translate(OTHER_STRAND)][:1 + self.both]

    def count_near(self, word, others):
        """How many of a Counter of words are near.  A byte of the exclusive or is a letter."""
        number = int.from_bytes(word.encode(), "big")
        least = self.length - self.mismatches
        return sum(times for other, times in others.items()
                   if (number ^ other).to_bytes(self.length, "big").count(0) >= least)

    def pool(self, records):
        return Counter(int.from_bytes(strand.encode(), "big")
                       for *_, word in self.words(records, self.length)
                       for strand in self.strands(word))


def bed_places(output):
    return [(int(name[1:]), at) for name, start, end in map(str.split, lines(output))
            for at in range(int(start), int(end))]


def check_track(case):
    records = case.write("text.fa")
    pool = case.pool(records)
    command = ["mus-track", *case.options, "--length", case.length,
               "--mismatches", case.mismatches, "text.fa"]
    assert bed_places(run(*command)) == [
        (i, at) for i, at, word in case.words(records, case.length)
        if case.count_near(word, pool) == 1], command


def check_specific(case):
    rng = case.rng
    pool = case.pool(case.write("reference.fa") + case.write("against.fa"))
    targets = [case.words(case.write(f"target{i}.fa"), case.length) for i in range(2)]
    far = {word for target in targets for *_, word in target if not case.count_near(word, pool)}
    stored = rng.choice(["seq-pack", "ref-build", "cdawg-build", None, None])
    if stored:
        Path("reference.fa").write_bytes(run(stored, *case.options, "reference.fa"))
    command = ["gmaw-specific", *case.options, "--length", case.length,
               "--mismatches", case.mismatches, "--against", "against.fa", "reference.fa",
               "target0.fa", "target1.fa"]
    counts = [Counter(strand for *_, word in target if word in far
                      for strand in set(case.strands(word))) for target in targets]
    assert sorted(lines(run(*command))) == sorted(
        f"{word}\t{count}" for word, count in (counts[0] + counts[1]).items()), command
    rows = map(str.split, lines(run(*command, "--in-all", "--first-target", "-O", "bed")))
    assert [(int(row[0][1:]), int(row[1])) for row in rows if row[5] == "+"] == [
        (i, at) for i, at, word in targets[0] if word in counts[0] and word in counts[1]], command
    control = {strand for *_, word in case.words(case.write("control.fa"), case.length)
               for strand in case.strands(word)}
    assert sorted(run(*command, "--control", "control.fa").decode().split()[::2]) == sorted(
        (counts[0] + counts[1]).keys() - control), command


def make_list(case, degenerate):
    rng, words = case.rng, []
    for _ in range(rng.choice([1, 4, 25])):
        length = rng.choice([case.length, rng.randint(1, case.length)])
        at = rng.randint(0, len(case.ancestor) - length)
        word = mutate(rng, case.ancestor[at:at + length], case.letters, rng.randint(0, 2))
        words.append(mutate(rng, word, list(SETS), rng.choice([0, 1, 3, length]) * degenerate))
    return words + rng.choices(words, k=rng.randint(0, 2))


def find_matches(case, records, words, degenerate):
    """Record, start, the word's number, mismatches and strand."""
    found = []
    for number, word in enumerate(words):
        strands = [[SETS[c] if degenerate else c for c in strand] for strand in case.strands(word)]
        for i, at, text in case.words(records, len(word)):
            distance, sign = min((sum(c not in bases for c, bases in zip(text, strand)), sign)
                                 for strand, sign in zip(strands, "+-"))
            if distance <= case.mismatches:
                found.append((i, at, number, distance, sign))
    return sorted(found)


def check_list(case):
    degenerate = case.letters == DNA and case.rng.random() < 0.5
    if degenerate and case.rng.random() < 0.3:
        case.mismatches = 0
    records, words = case.write("text.fa"), make_list(case, degenerate)
    Path("list").write_text("".join(f"{word}\n" for word in words))
    found = find_matches(case, records, words, degenerate)
    options = [*case.options, "--mismatches", case.mismatches, *["--degenerate"] * degenerate,
               "list", "text.fa"]
    assert lines(run("word-scan", "-O", "bed", *options)) == [
        f"r{i}\t{at}\t{at + len(words[n])}\t{words[n]}\t{distance}\t{sign}"
        for i, at, n, distance, sign in found], options
    counts = Counter(match[2] for match in found)
    assert lines(run("word-scan", *options)) == [
        f"{word}\t{counts[n]}" for n, word in enumerate(words)], options
    places = Counter(i for i, _ in {match[:2] for match in found})
    assert lines(run("word-scan", "--per-record", *options)) == [
        f"r{i}\t{places[i]}" for i in range(len(records))], options
    covered = Counter(i for i, _ in {
        (i, at + k) for i, at, n, *_ in found for k in range(len(words[n]))})
    kept = run("word-grep", "--min-hits", 2, "--min-share", 0.5, *options).decode()
    assert re.findall(r">r(\d+)", kept) == [
        str(i) for i, string in enumerate(records)
        if places[i] >= 2 and 2 * covered[i] >= len(string)], options


def main(name, count):
    rng = random.Random(f"{name} {os.environ.get('SEED', 1)}")
    for _ in range(share(count)):
        globals()[f"check_{name}"](Case(rng))


main(sys.argv[1], int(sys.argv[2]))
