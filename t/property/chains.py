"""word-chain against the definition of a unitig, and word-place against planted changes."""
import random
import re
import subprocess
import sys
from collections import Counter, defaultdict
from pathlib import Path
from statistics import median_low

from effort import share
from oracle import reverse_complement
from texts import DNA, PROTEIN, fasta, lines, record, run, uniform


def windows(string, length):
    return [string[i:i + length] for i in range(len(string) - length + 1)]


def canonical(word):
    return min(word, reverse_complement(word))


def unitigs(words, name):
    """The sets of words that are joined by overlaps with one way in and one way out."""
    arriving, leaving = defaultdict(list), defaultdict(list)
    for word in words:
        arriving[word[1:]].append(word)
        leaving[word[:-1]].append(word)
    parts = {name(word): frozenset([name(word)]) for word in words}
    for overlap, before in arriving.items():
        if len(before) == 1 and len(leaving[overlap]) == 1:
            joined = parts[name(before[0])] | parts[name(leaving[overlap][0])]
            parts.update(dict.fromkeys(joined, joined))
    return set(parts.values())


def chains(rng):
    for _ in range(share(200)):
        letters = rng.choice([DNA, DNA, DNA, PROTEIN])
        both = letters == DNA and rng.random() < 0.7
        length = rng.choice([1, 2, 3, 4, 5, 6, 12, 13, 31, 32, 33, 34, 64, 65, 70])
        strings = [record(rng, letters, 300) for _ in range(3)] + [uniform(rng, letters, length)]
        strings.append(strings[0] + (reverse_complement(strings[0]) if both else strings[0]))
        listed = [(word, rng.randint(1, 9)) for string in strings
                  for word in windows(string, length) if rng.random() < 0.98] or [(strings[3], 1)]
        sums = Counter()
        for word, count in listed:
            sums[word] += count
        name = canonical if both else str
        command = ["word-chain", "-w", 0, "-a", "dna" if letters == DNA else "protein"]
        outputs = []
        for _ in range(2):
            rng.shuffle(listed)
            outputs.append(run(*command, *["-r"] * both,
                               stdin="".join(f"{word}\t{count}\n" for word, count in listed)))
        assert outputs[0] == outputs[1], "the order of the list matters"
        found = []
        for i, (header, chain) in enumerate(zip(*[iter(lines(outputs[0]))] * 2)):
            words = windows(chain, length)
            counts = [max(sums[word], both and sums[reverse_complement(word)]) for word in words]
            assert header == f">{i + 1} words={len(words)} count={median_low(counts)}", header
            found.append(sorted(map(name, words)))
        words = set(sums) | {reverse_complement(word) for word in sums if both}
        assert sorted(found) == sorted(map(sorted, unitigs(words, name))), (length, both, strings)


def moved_left(genome, at, deleted, inserted):
    """A change as (position, bases deleted, bases inserted), with an indel moved to the left."""
    while at > 0 and not (deleted and inserted) and \
            genome[at - 1] == (inserted or genome[at:at + deleted])[-1]:
        at, inserted = at - 1, inserted and genome[at - 1] + inserted[:-1]
    return at, deleted, inserted


def substitution(rng, genome, at):
    return at, 1, rng.choice(DNA.replace(genome[at], ""))


def plant(rng, genome, at):
    """The changes of the two haplotypes at one spot."""
    def snp(offset=0):
        return substitution(rng, genome, at + offset)

    def indel(offset=0, most=12):
        size = rng.randint(1, most)
        return rng.choice([(at + offset, size, ""), (at + offset, 0, uniform(rng, DNA, size))])

    run_at = re.compile(r"(.)\1{7}").search(genome, at).start()
    first = snp()
    second = at, 1, rng.choice(DNA.replace(genome[at], "").replace(first[2], ""))
    return rng.choice([
        ([snp()], []), ([indel()], []), ([indel(most=90)], []), ([first], [second]),
        ([snp(), snp(1)], []), ([snp(), snp(1), snp(2)], []),
        ([snp(), snp(rng.randint(2, 40))], []),
        ([snp()], [snp(rng.randint(1, 20))]), ([snp(), indel(rng.randint(25, 40), 4)], []),
        ([snp(offset) for offset in range(0, 150, 15)], []),
        ([(run_at, 1, "")], [(run_at, 0, genome[run_at])]),
        ([(at, 0, genome[at:at + rng.randint(2, 100)])], [])])


def mutated(genome, changes):
    for at, deleted, inserted in sorted(changes, reverse=True):
        genome = genome[:at] + inserted + genome[at + deleted:]
    return genome


def planted_record(rng):
    """A record with a homopolymer in each block, and the changes of its two haplotypes."""
    genome = "".join(uniform(rng, DNA, 250) + rng.choice(DNA) * rng.randint(8, 12) +
                     uniform(rng, DNA, 140) for _ in range(25))
    haplotypes = [[substitution(rng, genome, at)
                   for at in (rng.randrange(8), len(genome) - 1 - rng.randrange(8))], []]
    for at in range(500, 8000, 800):
        for haplotype, changes in zip(haplotypes, plant(rng, genome, at)):
            haplotype += changes
    haplotypes[1].append(rng.choice([(8400, 1200, ""), (8400, 0, uniform(rng, DNA, 1200))]))
    return genome, haplotypes


def calls(vcf):
    """Each line's record, change and filter."""
    for line in lines(vcf):
        if line[0] != "#":
            name, position, _, ref, alt, _, doubts, info = line.split("\t")
            at = int(position)
            if alt == "<DEL>":
                change = at, int(re.search(r"END=(\d+)", info)[1]) - at, ""
            elif ref[0] == alt[0] and not (at == 1 and ref[-1] == alt[-1]):
                change = at, len(ref) - 1, alt[1:]
            else:
                cut = len(ref) != len(alt)
                change = at - 1, len(ref) - cut, alt[:len(alt) - cut]
            yield int(name[1:]), change, doubts


def changes(rng):
    for _ in range(share(24)):
        length = rng.choice([21, 31, 32, 45])
        records = [planted_record(rng) for _ in range(2)]
        Path("genome.fa").write_text(fasta(genome for genome, _ in records))
        known = {canonical(word) for genome, _ in records for word in windows(genome, length)}
        words = {canonical(word) for genome, haplotypes in records for haplotype in haplotypes
                 for word in windows(mutated(genome, haplotype), length)} - known
        vcf = run("word-place", "-t", rng.randint(1, 3), "genome.fa",
                  stdin="".join(f"{word}\n" for word in sorted(words)))
        truth = {(i, moved_left(genome, *change)) for i, (genome, haplotypes) in enumerate(records)
                 for haplotype in haplotypes for change in haplotype}
        passed = {(i, change) for i, change, doubts in calls(vcf) if doubts == "PASS"}
        assert passed == truth, (length, "false", passed - truth, "missed", truth - passed)
        Path("genome.fa.fai").unlink(missing_ok=True)
        normal = subprocess.run(["bcftools", "norm", "--no-version", "-c", "e", "-f", "genome.fa"],
                                input=vcf, capture_output=True, check=True).stdout
        assert normal == vcf


{"chains": chains, "changes": changes}[sys.argv[1]](random.Random(int((sys.argv + [1])[2])))
