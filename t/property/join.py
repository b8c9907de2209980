"""word-join, and the options that read counts, against Python's Counter."""
import random
import sys
from collections import Counter

from texts import DNA, PROTEIN, lines, run, uniform


def random_list(rng, pool, size):
    return [(rng.choice(pool), rng.choice([1, 2, 10, rng.randrange(1, 300), 2**40 + 1]))
            for _ in range(size)]


def write_list(path, form, pairs, alphabet):
    """Writes the pairs in one of the forms that hold counts, and returns what it counts."""
    rows = {"bare": "{0}\n", "jellyfish": ">{1}\n{0}\n", "columns": "{0} {1}\n"}
    row = rows.get(form, "{}\t{}\n")
    text = "".join(row.format(*pair) for pair in pairs)
    if form in ("tsv", "fasta", "bin"):
        run("word-view", "-qa", alphabet, "--min-count", 0, "-O", form, "-o", path, stdin=text)
    else:
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)
    counts = Counter()
    for word, count in pairs:
        counts[word] += 1 if form == "bare" else count
    return counts


def table(lists, keeps=any):
    words = sorted(set().union(*lists), key=lambda word: (len(word), word))
    return [(word, *(counts[word] for counts in lists)) for word in words
            if keeps([word in counts for counts in lists])]


def printed(rows):
    return ["\t".join(map(str, row)) for row in rows]


def operations(rng):
    for alphabet, letters in ("dna", DNA), ("protein", PROTEIN), ("text", "xyzé漢𝄞"):
        stem = uniform(rng, letters, 300)
        pool = [stem[:rng.choice([0, 0, 24, 60, 250])] + uniform(rng, letters, rng.randint(1, 9))
                for _ in range(150)]
        forms = ["kmc", "bare", "jellyfish", "tsv", "fasta", "bin"]
        forms += ["columns"] * (alphabet != "text")
        rng.shuffle(forms)
        lists = [write_list(f"{form}.list", form, random_list(rng, pool, 200), alphabet)
                 for form in forms]
        command = ["word-join", "-a", alphabet, *(f"{form}.list" for form in forms)]
        for options, keeps in [([], any), (["--op", "and"], all),
                               (["--in-at-least", 5], lambda found: sum(found) >= 5)]:
            wanted = table(lists, keeps)
            assert wanted and lines(run(*command, *options)) == printed(wanted), options
        wanted = table(lists[:3], lambda found: found == [True, False, False])
        assert wanted and lines(run(*command[:6], "--op", "minus")) == printed(wanted)

        sums = [(word, sum(counts)) for word, *counts in table(lists)]
        stream = run(*command, "-O", "bin")
        assert lines(run("word-view", "--min-count", 20, "--max-count", 2**40 + 99, stdin=stream)) \
            == printed(row for row in sums if 20 <= row[1] <= 2**40 + 99)
        assert lines(run("word-stats", "--by-count", stdin=stream)) == \
            ["count\twords", *printed(sorted(Counter(count for _, count in sums).items()))]


def beyond_memory(rng):
    """With the least memory, these make runs of several widths that take more than one merge."""
    pool = [uniform(rng, DNA, rng.choice([5, 31, 31, 31, 70])) for _ in range(40000)]
    lists = [write_list(name, "kmc", random_list(rng, pool, 60000), "dna") for name in "abc"]
    assert lines(run("word-join", "-m", "1M", *"abc")) == printed(table(lists))


def many_lists(rng):
    pool = [uniform(rng, DNA, 31) for _ in range(40)]
    names = [f"list{i}" for i in range(2000)]
    lists = [write_list(name, "kmc", random_list(rng, pool, rng.randrange(4)), "dna")
             for name in names]
    wanted = printed([("word", *names), *table(lists)])
    assert lines(run("word-join", "-O", "tsv", *names)) == wanted


globals()[sys.argv[1]](random.Random(1))
