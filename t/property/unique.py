"""Unique places, private words, and nullomers with mismatches, against the definitions."""
import itertools
import random
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

from effort import some
from gmaw import Case
from oracle import reverse_complement
from texts import DNA, PROTEIN, check_words, groups, lines, mutate, record, run, uniform


def shortest_unique(case):
    """Record, start and word, for each position that has one.  Longer words are tried in turn."""
    strands = case.fragments(case.texts[0])
    offsets = [(index, found.start(), found[0]) for index, string in enumerate(case.texts[0])
               for found in re.finditer(f"[{case.letters}]+", string)]
    rivals = [(number, at) for number, strand in enumerate(strands) for at in range(len(strand))]
    unique = {}
    for length in itertools.count(1):
        rivals = [(number, at) for number, at in rivals if at + length <= len(strands[number])]
        counts = Counter(strands[number][at:at + length] for number, at in rivals)
        for number, at in rivals:
            if counts[word := strands[number][at:at + length]] == 1:
                unique[strands[number], at] = word
        rivals = [(number, at) for number, at in rivals if (strands[number], at) not in unique]
        if not rivals:
            return [(f"r{index}", offset + at, unique[fragment, at], len(fragment) - at)
                    for index, offset, fragment in offsets for at in range(len(fragment))
                    if (fragment, at) in unique]


def runs_of(values):
    """Merges neighbours of one value, from (record, position, value)."""
    merged = []
    for name, at, value in values:
        if merged and merged[-1][0] == name and merged[-1][2:] == [at, value]:
            merged[-1][2] += 1
        else:
            merged.append([name, at, at + 1, value])
    return merged


def table(rows):
    return ["\t".join(map(str, row)) for row in rows]


def check_track(rng, case):
    found = shortest_unique(case)
    lengths = [(name, at, len(word)) for name, at, word, _ in found]
    command = ["mus-track", *case.options, case.files[0]]
    assert lines(run(*command)) == table(runs_of(lengths)), (command, str(case.texts)[:999])
    assert lines(run(*command, "--histogram")) == table(
        sorted(Counter(length for *_, length in lengths).items())), command
    defined = {(name, at) for name, at, _ in lengths}
    assert lines(run(*command, "-O", "wig")) == [
        line for name, at, length in lengths for line in
        [f"fixedStep chrom={name} start={at + 1} step=1"] * ((name, at - 1) not in defined) +
        [str(length)]], command
    size = rng.choice([1, 4, 9, 12, 40])
    assert lines(run(*command, "--length", size)) == table(row[:3] for row in runs_of(
        (name, at, 1) for name, at, word, room in found if len(word) <= size <= room)), command

    ends = {(name, at): at + len(word) for name, at, word, _ in found}
    least, most = rng.choice([(1, 9999), (1, 9999), (3, 9)])
    canonical = case.both and rng.random() < 0.5
    wanted = table(
        (name, at, at + len(word), spelled, 0, strand) for name, at, word, _ in found
        if ends.get((name, at + 1)) != at + len(word) and least <= len(word) <= most
        for spelled, strand in [(word, "+"), (reverse_complement(word), "-")][:1 + case.both]
        if not canonical or spelled <= reverse_complement(spelled))
    command = ["mus-emit", "-k", least, "-K", most, *["--canonical"] * canonical, *case.options,
               case.files[0]]
    assert lines(run(*command, "-O", "bed")) == wanted, command
    for bound in [], ["--min-deviation", "0.5"]:
        shards = [line for i in (1, 2)
                  for line in lines(run(*command, *bound, "-O", "bed", "--shard", f"{i}/2"))]
        assert set(shards) <= set(wanted), command
        check_words([line.split("\t")[3] for line in shards], lines(run(*command, *bound)), command)


def tracks(rng):
    for _ in some(range(30)):
        check_track(rng, Case(rng, 1, 150, records=rng.randint(1, 4)))


def long_tracks(rng):
    """Texts of several blocks and buckets, with a rare letter, repeats and gaps."""
    for letters in some([DNA, "abcdef", DNA]):
        case = Case(rng, 1, 10, letters)
        unit = uniform(rng, letters, 300)
        case.texts[0] = ["".join(uniform(rng, letters[:3], 3000) + mutate(rng, unit, "XA", 2) +
                                 record(rng, letters[:3], 200, "X") for _ in range(count))
                         .replace("A", letters[0]) for count in (12, 1, 8)]
        case.write()
        check_track(rng, case)


def private_words(case, owners, length, longest=60):
    """The lines for the words of one length, or for the minimal ones."""
    holders = defaultdict(set)
    for owner, text in zip(owners, case.texts):
        for fragment in case.fragments(text):
            for size in [length] if length else range(1, longest + 1):
                for at in range(len(fragment) - size + 1):
                    holders[fragment[at:at + size]].add(owner)
    return [f"{word}\t{min(held)}" for word, held in holders.items() if len(held) == 1 and (
        length or len(word) == 1 or min(len(holders[word[1:]]), len(holders[word[:-1]])) > 1)]


def check_private(rng, case, longest):
    length = rng.choice([0, 0, 0, 1, 5, 32, 33])
    owners, options = case.files, []
    if rng.random() < 0.3:
        owners = [f"group {rng.randrange(3)}" for _ in case.files]
        Path("groups").write_text("".join(f"{a}\t{b}\n" for a, b in zip(case.files, owners)))
        options = ["--groups", "groups"]
    wanted = private_words(case, owners, length, longest)
    if case.both and rng.random() < 0.5:
        options.append("--canonical")
        wanted = [line for line in wanted
                  if (word := line.split("\t")[0]) <= reverse_complement(word)]
    command = ["gmaw-private", *(["--length", length] if length else ["-K", longest]), *options,
               *case.options, *case.files]
    check_words(lines(run(*command)), wanted, command, str(case.texts)[:999])
    check_words([line for i in (1, 2, 3) for line in lines(run(*command, "--shard", f"{i}/3"))],
                wanted, command)
    totals = Counter(line.split("\t")[1] for line in wanted)
    assert lines(run(*command, "--by-text")) == table(
        (owner, totals[owner]) for owner in dict.fromkeys(owners)), command
    assert int(run(*command, "-c")) == len(wanted), command


def private(rng):
    for count in some([70, 1] + [2, 3, 5] * 7):
        case = Case(rng, count, 200 if count < 9 else 30)
        check_private(rng, case, 600)
    for letters in some([DNA, DNA, PROTEIN]):
        case = Case(rng, 1, 10, letters)
        genome = uniform(rng, letters, 7000)
        case.texts = [[mutate(rng, genome, letters + "X", 200)] for _ in range(5)]
        case.write()
        check_private(rng, case, 24)


def distant_words(case, text, length, mismatches):
    near = {fragment[at:at + length] for fragment in case.fragments(text)
            for at in range(len(fragment) - length + 1)}
    for _ in range(mismatches):
        near = {word[:i] + letter + word[i + 1:]
                for word in near for i in range(length) for letter in case.letters}
    return [word for word in map("".join, itertools.product(case.letters, repeat=length))
            if word not in near]


def mismatches(rng):
    for letters, length in some([(DNA, 1), (DNA, 2), (DNA, 3), (DNA, 5), (DNA, 7), (DNA, 7),
                                 (PROTEIN, 1), (PROTEIN, 3), ("ab", 11), ("abcdef", 5),
                                 ("abc", 6)]):
        case = Case(rng, 1, 60, letters, records=2)
        for distance in 0, 1, 2, 3:
            command = ["nullomer-emit", "--mismatches", distance, *case.options, case.files[0]]
            wanted = distant_words(case, case.texts[0], length, distance)
            assert lines(run(*command, "-k", length)) == wanted, (command, length, case.texts)
            assert int(run(*command, "-k", length, "-c")) == len(wanted), command
            shorter = length == 1 or distant_words(case, case.texts[0], length - 1, distance)
            if wanted and not shorter:
                assert lines(run(*command, "--shortest")) == wanted, command
            assert groups(run(*command, "-k", length, "--per-record")) == [
                distant_words(case, [string], length, distance) for string in case.texts[0]]


if __name__ == "__main__":
    checks = [tracks, long_tracks, private, mismatches]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
