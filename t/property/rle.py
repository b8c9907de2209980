"""The absent words of run-length encoded texts, against a brute force."""
import itertools
import random
import sys
from collections import Counter

import oracle
import texts
from effort import cases


def runs_of(word):
    return [(letter, len(list(run))) for letter, run in itertools.groupby(word)]


def notation(word):
    return " ".join(letter + f"^{count}" * (count > 1) for letter, count in runs_of(word))


def type_of(word):
    runs = runs_of(word)
    if len(runs) == 1:
        return 1
    if runs[0][1] > 1 or runs[-1][1] > 1:
        return 5
    return min(len(runs), 4)


def run_heavy(rng, letters, runs, longest):
    return "".join(rng.choice(letters) * rng.randint(1, longest) for _ in range(runs))


def stretched(rng, string):
    """The same runs with other exponents, so that long cores repeat between different ends."""
    return "".join(letter * (count if rng.random() < 0.8 else rng.randint(1, 5))
                   for letter, count in runs_of(string))


def record(rng, letters):
    kind = rng.randrange(3)
    if kind == 0:
        return texts.record(rng, letters, 70, "N")
    if kind == 1:
        return run_heavy(rng, letters * 4 + "N", rng.randint(1, 40), rng.randint(1, 7))
    unit = run_heavy(rng, letters, rng.randint(2, 6), 3)
    return "".join(stretched(rng, unit) for _ in range(rng.randint(2, 7)))


def encode(records, letters):
    return texts.run("rle-encode", "-q", "--letters", letters, stdin=texts.fasta(records))


def emit(stream, *options):
    return texts.run("maw-emit", *options, stdin=stream)


def absent(records, letters, both_strands=False):
    return oracle.absent_words(oracle.fragments(records, letters, both_strands), letters)


def check_groups(output, wanted, *about):
    found = texts.groups(output)
    assert len(found) == len(wanted), about
    for number, (got, words) in enumerate(zip(found, wanted)):
        texts.check_words(got, words, number, *about)


def keep(wanted, test):
    return [[word for word in words if test(word)] for words in wanted]


def check_tallies(stream, wanted, *options):
    options = ("--per-record", *options)
    check_groups(emit(stream, *options), wanted, options)
    check_groups(emit(stream, "-c", *options), [[str(len(words))] for words in wanted], options)
    spectra = [[f"{k}\t{n}" for k, n in Counter(map(len, words)).items()] for words in wanted]
    check_groups(emit(stream, "--histogram", *options), spectra, options)


def check_types_and_bounds(rng, records, letters, longest):
    stream, wanted = encode(records, letters), [absent([r], letters) for r in records]
    check_tallies(stream, wanted)
    for number in range(1, 6):
        check_groups(emit(stream, "--per-record", "--type", number),
                     keep(wanted, lambda word: type_of(word) == number), number)
    for _ in cases(range(3)):
        low, high = sorted(rng.randint(1, longest) for _ in range(2))
        check_tallies(stream, keep(wanted, lambda word: low <= len(word) <= high),
                      "-k", low, "-K", high)
    return wanted


def types(rng):
    for letters in cases(["a", "ab", "abcdefg", "abc"]):
        check_types_and_bounds(rng, [record(rng, letters) for _ in range(50)], letters, 12)


def families(rng):
    """The strings of Lemmas 9 to 11, and graphs large enough to be counted without a listing."""
    letters, sizes = "abcdefghijkl", range(3, 13)
    lemma_9 = ["".join(c * rng.randint(1, 3) for c in letters[:p]) for p in sizes]
    for p, words in zip(sizes, check_types_and_bounds(rng, lemma_9, letters, 4)):
        assert sum(type_of(word) == 2 for word in words) == p * (p - 2) + 1
    lemma_10 = ["".join("a" + "b" * i + "c" * (p + 1 - i) for i in range(1, p + 1)) + "a"
                for p in sizes]
    lemma_11 = ["".join("a" + "b" * i + "c" * i for i in range(1, p + 1)) + "a" for p in sizes]
    crowded = ["".join(rng.choice("adN") + "b" * rng.randint(1, 9) + "c" * rng.randint(1, 9)
                       for _ in range(rng.randint(20, 70))) for _ in range(6)]
    found = check_types_and_bounds(rng, lemma_10 + lemma_11 + crowded, "abcd", 18)
    for p, quadratic, linear in zip(sizes, found, found[len(sizes):]):
        assert sum(type_of(word) == 4 for word in quadratic) >= p * (p - 1) // 2
        assert sum(type_of(word) == 5 for word in linear) >= p - 1


def spell_witness(line, records):
    name, start, end, strand, letter = line.split("\t")
    start_of_word = records[int(name[1:])][int(start):int(end)]
    return (oracle.reverse_complement(start_of_word) if strand == "-" else start_of_word) + letter


def strands(rng):
    """Pooled records, both strands, circles, shards and the formats that spell nothing."""
    for size in cases([1, 1, 3, 25]):
        records = [record(rng, texts.DNA) for _ in range(size)] + [""]
        stream = encode(records, texts.DNA)
        for both in [[], ["-r"]]:
            words = absent(records, texts.DNA, bool(both))
            texts.check_words(
                texts.lines(emit(stream, "-O", "runs", *both)), list(map(notation, words)))
            witnesses = texts.lines(emit(stream, "-O", "witness", *both))
            texts.check_words([spell_witness(line, records) for line in witnesses], words)
        circles = absent([r + r for r in records], texts.DNA)
        texts.check_words(texts.lines(emit(stream, "--circular")),
                          [w for w in circles if len(w) <= min(map(len, records[:-1]))])
    wanted = [absent([r], texts.DNA, True) for r in records]
    check_tallies(stream, keep(wanted, lambda word: word <= oracle.reverse_complement(word)),
                  "-r", "--canonical")
    check_tallies(stream, [[w for w in absent([r + r], texts.DNA, True) if len(w) <= (len(r) or 1)]
                           for r in records], "-r", "--circular")
    for shard in cases(["3/3", "2/3", "1/3"]):
        options = ("-r", "--shard", shard)
        by_sorting = emit(texts.fasta(records), "-q", "--per-record", *options)
        check_tallies(stream, texts.groups(by_sorting), *options)


def round_trip(rng):
    for letters in cases(["ab", texts.DNA, texts.PROTEIN]):
        gap = "X" if "N" in letters else "N"
        records = [run_heavy(rng, letters + gap, rng.randint(1, 3000), rng.choice([1, 3, 40]))
                   for _ in range(6)]
        stream = encode(records, letters)
        assert texts.run("rle-decode", "-w", 0, stdin=stream).decode() == texts.fasta(records)
        written = texts.run("rle-decode", "--runs", stdin=stream)
        assert texts.lines(written) == list(map(notation, records))
        again = texts.run("rle-encode", "-q", "--runs", "--letters", letters, stdin=written)
        assert texts.run("rle-decode", "--runs", stdin=again) == written


if __name__ == "__main__":
    seed = int(sys.argv[2]) if len(sys.argv) > 2 else 1
    checks = {"types": types, "families": families, "strands": strands, "round-trip": round_trip}
    checks[sys.argv[1]](random.Random(seed))
