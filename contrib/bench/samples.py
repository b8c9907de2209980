"""The benchmark's cases that match samples against a reference."""
import peers
from cases import Case, bytes_a_base
from inputs import PERIODS, STRETCH_START
from measure import MIB, Bench
from peers import race


def specific(bench: Bench) -> None:
    """Target-specific words"""
    command = "gmaw-specific -r -K 14 ecoli.fa {} >/dev/null"
    race(bench, bench.run(command.format("lambda.fa")),
         peers.eagle("ecoli.fa", "lambda.fa", 11, 14), 1)
    few, many = (bench.run(command.format(file)) for file in ("reads-1M.fq", "reads-10M.fq"))
    bench.slower(many, few, 10, "a tenth of the reads")
    bench.at_most(many.peak / few.peak, 1.1, "times its memory")


def sample(bench: Bench) -> None:
    """A sample's reads against a chromosome"""
    built = bench.run("ref-build -r chrX-noN.fa >chrX.ref")
    bench.slower(built, bench.run("maw-emit -r -c chrX-noN.fa"), 3, "counting its words")
    bytes_a_base(bench, built.peak, 5)
    bytes_a_base(bench, bench.size("chrX.ref"), 5)
    command = "gmaw-specific -r -c --min-count 3 {} {}"
    for reads in "short-reads.fq", "long-reads.fq":
        direct = bench.run(command.format("chrX-noN.fa", reads))
        bench.answer(command.format("chrX.ref", reads), direct.output)
    command = "gmaw-specific -r -c --canonical --length 31 --min-count 3 chrX-noN.fa short-reads.fq"
    ours = bench.run(command)
    if theirs := race(bench, ours, peers.kmc("chrX-noN.fa", "short-reads.fq", 31, 3), 4):
        bench.agree(ours, theirs)
        bench.at_most(ours.peak / theirs.peak, 0.25, "times its memory")
    capped = bench.answer(f"{command} -m 500M -T .", ours.output)
    bench.at_most(capped.peak / MIB, 500, "MiB")


def markers(bench: Bench) -> None:
    """Words of 31 bases that tell strains apart; the answers are KMC's and unikmer's"""
    viruses = "gmaw-specific -r --canonical --length 31 -c dwv.fa vdv1.fa"
    strains = ("gmaw-specific -r --canonical --length 31 --in-all --against N315.fa "
               "--against RF122.fa JKD6008.fa COL.fa USA300_FPR3757.fa")
    regions = "-O regions --min-region 200 | awk '/NC_002951/ {n++; s += $3 - $2} END {print n, s}'"
    for command, wanted in [(viruses, 9863), (f"{strains} -c", 113481),
                            (f"{strains} {regions}", "52 38041")]:
        bench.answer(command, wanted)


def reads(bench: Bench) -> None:
    """From words back to reads; the count of the bees' reads is KMC's and BBDuk's"""
    words = "gmaw-specific -r --canonical --length 31 -O bin"
    bench.answer(f"{words} dwv.fa vdv1.fa | word-grep -c - bee-reads.fq", 30423)
    bench.once(f"{words} --min-count 3 chrX-noN.fa short-reads.fq >new.words")
    whole = bench.run("word-grep new.words short-reads.fq >/dev/null")
    tenth = bench.run("head -n 800000 short-reads.fq | word-grep new.words >/dev/null")
    bench.at_most(whole.peak / tenth.peak, 1.1, "times the memory for a tenth of the reads")
    bench.run("word-scan new.words short-reads.fq >/dev/null")


def periodic(bench: Bench) -> None:
    """Targets that have a long specific word at every letter"""
    runs = [bench.answer(f"gmaw-specific -c periods-{n}.fa periods-twice-{n}.fa", 2)
            for n in PERIODS]
    for short, long in zip(runs, runs[1:]):
        bench.slower(long, short, 15, "a tenth of the length")


def host(bench: Bench) -> None:
    """Filtering reads by all the k-mers of a genome; the counts are BBDuk's"""
    bench.answer("word-grep -r --length 31 -c dwv.fa bee-reads.fq", 50710, alone=True)
    bench.once("ref-build -r chrX-noN.fa >chrX.ref")
    ours, words = bench.race_release(
        "word-grep --length 31 --invert chrX.ref short-reads.fq >/dev/null",
        "gmaw-specific -c --length 31 chrX.ref short-reads.fq", 0.7)
    bench.at_most(ours.peak / words.peak, 1, "times its memory")


def score_substitutions(bench: Bench, vcf: str, before: str, after: str) -> None:
    """Compares the calls that pass with the differences between two versions of the stretch."""
    old, new = (bench.inputs.letters(name).decode() for name in (before, after))
    true = {(STRETCH_START + i + 1, b) for i, (a, b) in enumerate(zip(old, new)) if a != b}
    lines = (line.split("\t") for line in vcf.splitlines() if not line.startswith("#"))
    called = {(int(line[1]), line[4]) for line in lines if line[6] == "PASS"}
    bench.at_least(100 * len(true & called) / len(true), 95, f"% of {len(true)} changes found")
    bench.at_most(len(called - true), len(true) // 100, "false")


def changes(bench: Bench) -> None:
    """From a tumour's reads to a VCF"""
    bench.once("ref-build -r chrX-noN.fa >chrX.ref")
    words = "gmaw-specific --length 31 --min-count 5 -O bin"
    ours, _ = bench.race_release(
        f"{words} --control normal-reads.fq --control-max 2 chrX.ref tumour-reads.fq | "
        "word-place chrX.ref",
        f"{words} --against normal-reads.fq chrX.ref tumour-reads.fq >/dev/null", 2)
    score_substitutions(bench, ours.output, "normal.fa", "tumour.fa")


def joining(bench: Bench) -> None:
    """Joining and chaining lists of 31-mers"""
    for name in "ecoli", "ecoli-dh1":
        bench.once(f"gmaw-specific -r --length 31 -O bin lambda.fa {name}.fa >{name}.words")
    command = "word-join {} ecoli.words ecoli-dh1.words | cksum"
    capped = bench.run(command.format("-m 40M -T ."), alone=True)
    bench.agree(capped, bench.run(command.format(""), alone=True))
    bench.at_most(capped.peak / MIB, 40, "MiB")
    bench.run("word-chain ecoli.words >/dev/null", alone=True)


SAMPLE_CASES: list[Case] = [specific, sample, markers, periodic, reads, host, changes, joining]
