"""word-score against exact fractions, worked out from the definitions in its page."""
import math
import random
import sys
from collections import Counter
from fractions import Fraction

from oracle import absent_words, fragments, reverse_complement
from texts import DNA, PROTEIN, fasta, lines, mutate, run, uniform


def count_short_words(text):
    return Counter(f[i:i + n] for f in text for n in range(1, 5) for i in range(len(f) - n + 1))


def expected(word, order, text, occ, letters, both_strands):
    value = Fraction(sum(max(0, len(f) - len(word) + 1) for f in text))
    if both_strands and word == reverse_complement(word):
        value /= 2
    for i, letter in enumerate(word):
        context = word[max(0, i - order):i]
        value *= Fraction(occ[context + letter], sum(occ[context + c] for c in letters) or 1)
    return float(value)


def adjusted(log_p, word, all_log_p, correction, letters):
    family = len(word) * math.log10(len(letters))
    if correction == "fdr":
        ranked = sorted(p for w, p in all_log_p.items() if len(w) == len(word))
        return min([0] + [p + family - math.log10(rank)
                          for rank, p in enumerate(ranked, 1) if p >= log_p - 1e-9])
    return min(0, log_p + family) if correction == "bonferroni" else log_p


def check(records, letters, words, both_strands=False, orders=4, correction="bonferroni"):
    """Returns the number of words that are significant."""
    with open("text.fa", "w") as file:
        file.write(fasta(records))
    command = ["word-score", "--text", "text.fa", "--max-order", orders - 1,
               "--correction", correction] + ["-r"] * both_strands
    rows = [line.split("\t") for line in lines(run(*command, stdin="\n".join(words)))[1:]]
    text = fragments(records, letters, both_strands)
    occ = count_short_words(text)
    counts = {w: [expected(w, order, text, occ, letters, both_strands) for order in range(orders)]
              for w in words}
    log_p = {w: -min(values) / math.log(10) for w, values in counts.items()}
    assert [row[0] for row in rows] == words
    for row, word in zip(rows, words):
        wanted = [len(word), *counts[word], log_p[word],
                  adjusted(log_p[word], word, log_p, correction, letters)]
        assert len(row) == 1 + len(wanted) and all(
            math.isclose(float(got), value, rel_tol=1e-5, abs_tol=1e-300)
            for got, value in zip(row[1:], wanted)), (command, row, wanted)
    significant = [row for row in rows if float(row[-1]) <= math.log10(0.05)]
    got = lines(run(*command, "--threshold", 0.05, stdin="\n".join(words)))[1:]
    assert got == ["\t".join(row) for row in significant], command
    return len(significant)


def avoiding(rng, letters, size, sites):
    string = uniform(rng, letters, size)
    while any(site in string for site in sites):
        for site in sites:
            string = string.replace(site, mutate(rng, site, letters, 2), 1)
    return string


def dna(rng):
    sites = ["GATTC", "GAATC", "CCAGG", "CCTGG", "ACGCGT"]
    records = [mutate(rng, avoiding(rng, DNA, size, sites), "N", 3) for size in (40000, 5000, 9, 4)]
    words = sites + [uniform(rng, DNA, rng.randint(1, 12)) for _ in range(80)]
    words += sites[:2] + [uniform(rng, DNA, 40), uniform(rng, DNA, 700)]
    for correction in "bonferroni", "fdr", "none":
        for both_strands in False, True:
            assert check(records, DNA, words, both_strands, correction=correction) > 0
    short = [uniform(rng, DNA, rng.randint(1, 9)) for _ in range(30)]
    check(short, DNA, sorted(absent_words(short, DNA)), orders=2, correction="fdr")


def protein(rng):
    letters = PROTEIN + "LAS" * 8
    records = [avoiding(rng, letters, 3000, ["LAS"]) + "X" + uniform(rng, PROTEIN, 3)] * 2
    words = ["LAS"] + [uniform(rng, letters, rng.randint(2, 14)) for _ in range(60)]
    for orders in 2, 4:
        for correction in "bonferroni", "fdr":
            significant = check(records, PROTEIN, words, orders=orders, correction=correction)
            assert significant > 0 or orders == 4


def long_record(rng):
    """Longer than the reader hands over at once, with counts that are known by arithmetic."""
    units = 5_000_000
    with open("text.fa", "w") as file:
        file.write(fasta(["ACGT" * units]))
    row = lines(run("word-score", "--text", "text.fa", "--max-order", 3, stdin="ACGTACGT\nCGTC"))
    wanted = [(4 * units - 7) * share for share in (4 ** -8, 1 / 4, 1 / 4, 1 / 4)]
    assert row[1].split("\t")[2:6] == [f"{value:.6g}" for value in wanted], row
    assert row[2].split("\t")[3:] == ["0"] * 5, row
    whole = lines(run("word-score", "--text", "text.fa", stdin="ACGT" * units))
    assert whole[1].split("\t")[3:6] == ["0.25"] * 3


globals()[sys.argv[1]](random.Random(1))
