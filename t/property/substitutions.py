"""gmaw-dist's kmer and ani against their definitions, and against the changes that were made."""
import itertools
import math
import random
import sys
from collections import Counter, defaultdict
from pathlib import Path

import gmaw
import oracle
import wide
from effort import some
from texts import DNA, fasta, lines, mutate, run, uniform


def corrected(differing, letters):
    most = 1 - 1 / letters
    if differing <= 0:
        return 0
    return 1 if differing >= most else min(1, -most * math.log(1 - differing / most))


def pairs(output):
    """The figures of each pair in a table."""
    return [[float(cell) for cell in line.split("\t")[2:]] for line in lines(output)[1:]]


def check_matrix(rng, command, wanted, about):
    table = run(*command, "-O", "tsv")
    for got, right in zip(pairs(table), wanted, strict=True):
        assert all(math.isclose(a, b, rel_tol=1e-5 if i > 1 else 1e-9, abs_tol=1e-12)
                   for i, (a, b) in enumerate(zip(got, right, strict=True))), (command, got, right,
                                                                               about)
    assert run(*command, "-O", "tsv", "-t", 3, "-m", "60M") == table, command
    count = rng.choice([2, 3, 7])
    shards = [run(*command, "--shard", f"{i + 1}/{count}") for i in rng.sample(range(count), count)]
    assert run("gmaw-dist", "-q", "--merge", "-O", "tsv", stdin=b"".join(shards)) == table, command


def kmer_distances(texts, letters, k, turns=1, least=1, both=False):
    """A text is a list of fragments, which hold each circle `turns` times."""
    counts = Counter(itertools.chain(*itertools.chain(*texts)))
    collision = sum(n * n for n in counts.values()) / sum(counts.values()) ** 2
    most = max(sum(map(len, text)) // turns for text in texts)
    k = k or (min(most, math.ceil(math.log(100 * most) / -math.log(collision))) if collision < 1
              else 1)
    rows = [Counter(f[i:i + k] for f in text for i in range(len(f) - k + 1)) for text in texts]
    sets = [{word for word, n in counts.items()
             if n >= least * (2 if both and word == oracle.reverse_complement(word) else 1)}
            for counts in rows]
    for a, b in itertools.combinations(sets, 2):
        (low, high), shared = sorted([len(a), len(b)]), len(a & b)
        chance = low * -math.expm1(-high * collision ** k)
        differing = (0 if 0 < shared == low else 1 if shared <= chance else
                     1 - ((shared - chance) / (low - chance)) ** (1 / k))
        yield [corrected(differing, letters)]


def kmers(rng):
    lengths = itertools.cycle([0, 1, 9, 0, 4, 22, 33, 70, 12])
    for count, k in zip(some([70, 65, 17] + [3, 2, 4] * 7), lengths):
        case = gmaw.Case(rng, count, 400 if count < 9 else 90)
        circular = 0 < k < 10 and rng.random() < 0.6
        if circular:
            case.texts = [[s and s + uniform(rng, case.letters, k) for s in t] for t in case.texts]
            case.write()
        texts = [case.fragments([s + s * circular for s in text]) for text in case.texts]
        wanted = list(kmer_distances(texts, len(case.letters), k, 1 + circular))
        command = ["gmaw-dist", "--metric", "kmer", *["--length", k] * bool(k), *case.options]
        check_matrix(rng, [*command, *["--circular"] * circular, *case.files], wanted, case.texts)
        if not circular and count < 9:
            check_matrix(rng, [*command, case.stored()], wanted, case.texts)


def frequent_kmers(rng):
    """--min-count counts places, and a palindrome's place once."""
    lengths = itertools.cycle([10, 4, 0, 9, 2, 34, 60])
    for count, k in zip(some([3, 2, 66, 4] + [2, 3] * 5), lengths):
        case = gmaw.Case(rng, count, 300 if count < 9 else 40, DNA if k in (10, 4, 34) else None)
        genome = uniform(rng, case.letters, 100)
        if case.letters == DNA:
            genome += oracle.reverse_complement(genome[-40:])
        for text in case.texts:
            text += [mutate(rng, genome, case.letters, 2) for _ in range(rng.randint(0, 4))]
        case.write()
        least = rng.choice([2, 2, 3])
        texts = [case.fragments(text) for text in case.texts]
        wanted = list(kmer_distances(texts, len(case.letters), k, 1, least, case.both))
        check_matrix(rng, ["gmaw-dist", "--metric", "kmer", "--min-count", least, *case.options,
                           *["--length", k] * bool(k), *case.files], wanted, case.texts)


def family(rng):
    """Hundreds of relatives, whose k-mers belong to large sets of them.  A figure has the digits
    that printf gives it."""
    genomes = [uniform(rng, DNA, 150)]
    while len(genomes) < 260:
        genomes.append(mutate(rng, rng.choice(genomes[-len(genomes) // 2:]), DNA, 2))
    command = ["gmaw-dist", "-q", "--per-record", "-O", "tsv", "-t", 3, "--metric"]
    got = pairs(run(*command, "kmer", "--length", 12, stdin=fasta(genomes)))
    for a, b in zip(got, kmer_distances([[genome] for genome in genomes], 4, 12), strict=True):
        assert math.isclose(a[0], b[0], rel_tol=1e-9, abs_tol=1e-12), (a, b)
    sets = [set(oracle.absent_words([genome], DNA)) for genome in genomes]
    assert [line.split("\t")[2] for line in lines(run(*command, "jaccard",
                                                      stdin=fasta(genomes)))[1:]] == [
        f"{len(a ^ b) / len(a | b):.12g}" for a, b in itertools.combinations(sets, 2)]


def wide_kmers(rng):
    for size, kind, k in some([(257, "text", 0), (1000, "tokens", 2), (5, "tokens", 3),
                               (1000, "text", 1)]):
        case = wide.Case(rng, size, kind, 3)
        case.texts[1] += [mutate(rng, line, case.letters, 5) for line in case.texts[0]]
        case.write(case.files[1], case.texts[1])
        command = ["gmaw-dist", "-q", "--metric", "kmer", *["--length", k] * bool(k), *case.option]
        check_matrix(rng, [*command, *case.files], list(kmer_distances(case.texts, size, k)), size)


def exponent(base, number):
    return next(n for n in itertools.count() if base ** n >= number)


def walk(first, second, k):
    """Whether the side is linked, and its sites, mismatches and score."""
    best, score, mismatches, matches = (False, 0, 0, 0), 0, 0, 0
    for sites, (a, b) in enumerate(zip(first, second), 1):
        score, mismatches, matches = (score + 1, mismatches, matches +
                                      1) if a == b else (score - 1, mismatches + 1, 0)
        if matches == k:
            return True, sites - k, mismatches, 0
        if score > best[3]:
            best = (False, sites, mismatches, score)
        if score <= best[3] - 16:
            break
    return best


def seeds(first, second, k):
    """Each seed's length, and the two texts' letters on each of its sides, outwards."""
    places = defaultdict(list)
    for g in second:
        for j in range(len(g) - k + 1):
            places[g[j:j + k]].append((g, j))
    wholes = ["|".join(text) for text in (first, second)]
    for f in first:
        for i in range(len(f) - k + 1):
            for g, j in places[f[i:i + k]]:
                if i and j and f[i - 1] == g[j - 1]:
                    continue
                n = k
                while i + n < len(f) and j + n < len(g) and f[i + n] == g[j + n]:
                    n += 1
                if all(whole.find(f[i:i + n]) == whole.rfind(f[i:i + n]) for whole in wholes):
                    yield n, [(f[i + n:], g[j + n:]), (f[:i][::-1], g[:j][::-1])]


def ani_figures(first, second):
    sizes = [sum(map(len, text)) for text in (first, second)]
    k, product = exponent(4, 100 * max(sizes)), math.prod(sizes)
    ml = nl = me = ne = 0
    for length, flanks in seeds(first, second, k):
        sides = [walk(*flank, k) for flank in flanks]
        linked, dead = ([side for side in sides if side[0] == which] for which in (True, False))
        m, n = sum(side[2] for side in linked), 2 * length + sum(side[1] for side in linked)
        if linked or length >= exponent(4, product):
            ml, nl = ml + m, nl + n
        if linked or length + sum(side[3] for side in sides) >= exponent(3, product):
            me, ne = me + m + 2 * sum(side[2] for side in dead), ne + n + 2 * sum(side[1]
                                                                                  for side in dead)
    if not ne:
        return [1, 0, 0, 0]
    weight = 1 - (1 - me / ne) ** k * (1 + k * me / ne)
    sites = nl + weight * (ne - nl)
    p = (ml + weight * (me - ml)) / sites if sites > 0 else 1
    least = 0.35 * (1 - ne / 2 / min(sizes) / 0.1)
    return [corrected(max(p, least), 4), 1 - p] + [min(1, ne / 2 / size) for size in sizes]


def relative(rng, string):
    """A copy with substitutions, indels and breaks, in pieces that may be turned or doubled."""
    string = mutate(rng, string, DNA, int(len(string) * rng.choice([0, 0.002, 0.02, 0.1, 0.3])))
    cuts = sorted(rng.choices(range(len(string)), k=rng.randint(0, 5)))
    pieces = [string[i:j] for i, j in zip([0] + cuts, cuts + [len(string)])]
    pieces = [rng.choice([p, p, p[1:], oracle.reverse_complement(p), p[:90] * 2, p + "N"])
              for p in pieces]
    return pieces if rng.random() < 0.4 else ["".join(pieces)]


def ani(rng):
    for count in some([2, 3, 5, 20] * 5):
        case = gmaw.Case(rng, count, 300 if count < 9 else 60, DNA)
        ancestor = uniform(rng, DNA, rng.choice([30, 300, 3000]) if count < 9 else 200)
        case.texts = [text + relative(rng, ancestor) if rng.random() < 0.8 else text
                      for text in case.texts]
        case.write()
        texts = [oracle.fragments(text, DNA, True) for text in case.texts]
        wanted = [ani_figures(*pair) for pair in itertools.combinations(texts, 2)]
        command = ["gmaw-dist", "--metric", "ani", *case.options]
        check_matrix(rng, [*command, *case.files], wanted, case.texts)
        if count == 3:
            check_matrix(rng, [*command, case.stored()], wanted, case.texts)


def drafts(rng):
    """The distance is near the corrected share of changed sites, in a draft genome too."""
    size = 200000
    genome = uniform(rng, DNA, size)
    Path("genome.fa").write_text(fasta([genome]))
    for rate in some([0.001, 0.03, 0.2]):
        changed = mutate(rng, genome, DNA, int(size * rate * 4 / 3))
        contigs = [changed[i:i + 1000] for i in range(0, size, 1000)]
        for records, sites in (([changed], size), ([changed[:size // 2]], size // 2),
                               (contigs, size),
                               ([changed + uniform(rng, DNA, size // 2)], size)):
            true = corrected(sum(map(str.__ne__, genome[:sites], changed)) / sites, 4)
            table = run("gmaw-dist", "--metric", "ani", "-O", "tsv", "genome.fa", "-",
                        stdin=fasta(records))
            assert math.isclose(pairs(table)[0][0], true, rel_tol=0.07), (rate, len(records),
                                                                          table, true)


if __name__ == "__main__":
    checks = [kmers, frequent_kmers, family, wide_kmers, ani, drafts]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
