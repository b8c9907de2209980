"""word-view, word-sort and word-stats against Python's sorting and counting."""
import random
import sys
from collections import Counter

from oracle import reverse_complement
from texts import DNA, PROTEIN, lines, run, uniform

ALPHABETS = [DNA, "ACGU", PROTEIN, "ab", "xyz !é漢𝄞", "abcdefghijklmnopqrstuvwxyz0123456789"]


def canonical_order(words):
    return sorted(words, key=lambda word: (len(word), word))


def random_words(rng, letters, count):
    """Lengths on both sides of every packed size; many words repeat or share a long start."""
    stems = [uniform(rng, letters, 130) for _ in range(3)]
    words = []
    for _ in range(count):
        length = rng.choice([rng.randint(1, 13), rng.randint(1, 13), rng.randint(1, 130)])
        shared = rng.choice([0, 0, max(0, length - 2), length])
        words.append(rng.choice(stems)[:shared] + uniform(rng, letters, length - shared))
    return words


def listing(groups):
    return "".join(f">{name}\n" + "".join(w + "\n" for w in words) for name, words in groups)


def random_groups(rng, letters):
    sizes = [0, 1, 2, 30, 400, 3000]
    return [(f"g{i}", random_words(rng, letters, size)) for i, size in enumerate(sizes)]


def formats(rng):
    for letters in ALPHABETS:
        groups = random_groups(rng, letters)
        text = listing(groups)
        for kind in "text", "tsv", "bin", "fasta":
            wanted = listing(g for g in groups if g[1] or kind != "fasta")
            back = run("word-view", stdin=run("word-view", "-O", kind, stdin=text))
            assert back.decode() == wanted, (letters, kind)


def sorting(rng):
    for letters in ALPHABETS:
        groups = random_groups(rng, letters)
        text = listing(groups)
        got = run("word-sort", stdin=text).decode()
        assert got == listing((name, canonical_order(w)) for name, w in groups), letters
        got = lines(run("word-sort", "-u", "--pool", stdin=text))
        assert got == canonical_order({w for _, words in groups for w in words}), letters


def merging(rng):
    """With the least memory these make over 16 runs, which take two passes to merge."""
    words = random_words(rng, DNA, 20000) * 24
    words += [uniform(rng, DNA, 11) for _ in range(70000)]
    stream = run("word-view", "-O", "bin", stdin="\n".join(words))
    wanted = canonical_order(words)
    for options in ["-m", "1M"], ["-t", 1], ["-t", 7]:
        assert lines(run("word-sort", *options, stdin=stream)) == wanted, options
    assert lines(run("word-sort", "-u", "-m", "1M", stdin=stream)) == list(dict.fromkeys(wanted))


def gc_count(word):
    return word.count("G") + word.count("C")


def filters(rng):
    words = random_words(rng, DNA, 5000)
    text = "\n".join(words)
    for options, keeps in [
        (["-k", 5, "-K", 40], lambda w: 5 <= len(w) <= 40),
        (["--min-gc", "0.4", "--max-gc", "60%"], lambda w: 40 * len(w) <= 100 * gc_count(w)
         <= 60 * len(w)),
        (["--max-gc", 0], lambda w: gc_count(w) == 0),
        (["--canonical"], lambda w: w <= reverse_complement(w)),
    ]:
        wanted = [w for w in words if keeps(w)]
        assert lines(run("word-view", *options, stdin=text)) == wanted, options
        assert lines(run("word-sort", *options, stdin=text)) == canonical_order(wanted), options
        assert lines(run("word-view", "-c", *options, stdin=text)) == [str(len(wanted))], options


def statistics(rng):
    for letters in DNA, "ACGTN", PROTEIN:
        groups = random_groups(rng, letters)
        groups.insert(3, ("long", [uniform(rng, letters, n) for n in (5000, 4095, 4096, 5000, 3)]))
        wanted = ["length\twords\tgc"]
        for name, words in groups:
            wanted.append(">" + name)
            for length, count in sorted(Counter(map(len, words)).items()):
                share = sum(gc_count(w) for w in words if len(w) == length) / (length * count)
                wanted.append(f"{length}\t{count}\t" +
                              ("NA" if letters == PROTEIN else f"{share:.4f}"))
        assert lines(run("word-stats", stdin=listing(groups))) == wanted, letters


globals()[sys.argv[1]](random.Random(1))
