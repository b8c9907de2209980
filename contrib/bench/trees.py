"""The cases for distances in substitutions per site: how near the truth they are, and how quick."""
import itertools
import math
import random

import peers
from cases import Case
from inputs import STRAINS, TO_LETTERS, record, substituted
from measure import Bench, Run
from peers import race

# For each pair of STRAINS: from nucmer's one-to-one alignments, with Jukes and Cantor's correction.
NUCMER = [0.00472, 0.00925, 0.01860, 0.00091, 0.01116, 0.01860, 0.00482, 0.01830, 0.00949, 0.01865]
RATES = 0.0001, 0.001, 0.01, 0.05, 0.1, 0.2, 0.3


def distances_in(run: Run) -> list[float]:
    """The distance of each pair, from a square or a triangular PHYLIP matrix."""
    rows = [line.split()[1:] for line in run.output.splitlines()[1:]]
    return [float(rows[j][i]) for i, j in itertools.combinations(range(len(rows)), 2)]


def shares(run: Run, truths: list[float]) -> list[float]:
    return [got / true for got, true in zip(distances_in(run), truths, strict=True)]


def span(figures: list[float]) -> str:
    known = [figure for figure in figures if not math.isnan(figure)]
    missing = len(figures) - len(known)
    return (f"{min(known, default=math.nan):.3f} to {max(known, default=math.nan):.3f} "
            f"times the true distance{f'; no number for {missing}' * bool(missing)}")


def strains(bench: Bench) -> None:
    """Distances between five strains of S. aureus, beside those of their alignments"""
    files = " ".join(f"{strain}.fa" for strain in STRAINS)
    ours = bench.run(f"gmaw-dist --metric ani {files}")
    bench.say("measured", span(shares(ours, NUCMER)))
    bench.at_most(max(abs(share - 1) for share in shares(ours, NUCMER)), 0.12, "off at worst")
    by_kmers = bench.run(f"gmaw-dist -r --metric kmer {files}")
    bench.say("measured", span(shares(by_kmers, NUCMER)))
    for job in peers.distances(files):
        if theirs := race(bench, ours, job, 1 if job.peer == "phylonium" else None):
            bench.say("measured", span(shares(theirs, NUCMER)))


def species(bench: Bench) -> None:
    """Distances between 50 genomes"""
    command = "gmaw-dist -r --per-record --metric {} species.fa"
    ours = bench.run(command.format("ani"))
    by_kmers, by_words = (bench.run(command.format(metric))
                          for metric in ("kmer", "lw"))
    bench.slower(by_kmers, by_words, 1.2, "lw")
    bench.once("awk '/^>/ { file = \"copy-\" ++n \".fa\" } { print >file }' species.fa")
    for job in peers.distances("copy-*.fa"):
        race(bench, ours, job, 5 if job.peer == "andi" else None)


def true_distance(first: bytes, second: bytes) -> float:
    """Over the sites that both have, which are the first ones."""
    differing = sum(a != b for a, b in zip(first, second)) / min(len(first), len(second))
    return -0.75 * math.log1p(-differing / 0.75)


def drafts(bench: Bench) -> None:
    """E. coli against changed copies: whole, half missing, with foreign sequence, in contigs"""
    rng = random.Random(8)
    genome = bench.inputs.letters("ecoli.fa")
    copies = [substituted(rng, genome, rate) for rate in RATES]
    foreign = rng.randbytes(len(genome) // 2).translate(TO_LETTERS)
    commands = {"ani": "gmaw-dist --metric ani ecoli.fa draft.fa"} | {
        job.peer: command for job in peers.distances("ecoli.fa draft.fa")
        if (command := peers.command_of(bench, job))}
    for name, size, extra, contig, goal in [
            ("whole", len(genome), b"", 0, 0.05), ("half missing", len(genome) // 2, b"", 0, 0.05),
            ("with foreign sequence", len(genome), foreign, 0, 0.05),
            ("in contigs of 1 kb", len(genome), b"", 1000, 0.07)]:
        found: dict[str, list[float]] = {}
        for copy in copies:
            draft = copy[:size] + extra
            step = contig or len(draft)
            (bench.scratch / "draft.fa").write_bytes(b"".join(
                record(f"c{at}", draft[at:at + step]) for at in range(0, len(draft), step)))
            truth = true_distance(genome, copy[:size])
            for program, command in commands.items():
                found.setdefault(program, []).extend(shares(bench.once(command), [truth]))
        for program, figures in found.items():
            bench.say("measured", f"{program}, {name}: {span(figures)}")
        bench.at_most(max(abs(share - 1) for share in found["ani"]), goal, "off at worst, by ani")


TREE_CASES: list[Case] = [strains, species, drafts]
