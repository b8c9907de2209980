"""The benchmark's cases for words that are absent, or unique, even with mismatches."""
import peers
from cases import Case
from inputs import NEAR_REPEATS
from measure import MIB, Bench
from peers import race_count

STARTS = "awk '{ n += $3 - $2 } END { print n }'"

# By the length of a word and its mismatches: the starts in ecoli.fa whose word is unique.
UNIQUE_STARTS = {(20, 0): 4507699, (20, 1): 4464929, (36, 2): 4500345, (100, 2): 4534981}


def track(file: str, length: int, mismatches: int) -> str:
    """Returns a command that counts the starts in `file` whose word is unique."""
    return f"mus-track -r --length {length} --mismatches {mismatches} {file} | {STARTS}"


def mappability(bench: Bench) -> None:
    """Where reads map to one place even with mismatches; the answers are GenMap's"""
    for (length, mismatches), wanted in UNIQUE_STARTS.items():
        bench.answer(track("ecoli.fa", length, mismatches), wanted, alone=True)
    for file, length, wanted, goal in [("ecoli.fa", 20, 4204154, 15),
                                       ("chrX-noN.fa", 50, 56724527, 12)]:
        ours = bench.answer(track(file, length, 2), wanted, alone=True)
        bench.at_most(ours.peak / 1e9, 1, "GB")
        race_count(bench, ours, peers.genmap(file, length, 2), goal)


def assay(bench: Bench) -> None:
    """The words of a strain that are far from two relatives; the first answer is bowtie's"""
    command = "gmaw-specific -r --length {} --mismatches {} {} --against RF122.fa N315.fa COL.fa"
    starts = "| awk '{ n += $3 - $2 - 19 } END { print n }'"
    ours = bench.answer(f"{command.format(20, 2, '-O regions')} {starts}", 122607, alone=True)
    bench.once("awk '!/^>/ { s = s $0 } END { for (i = 1; i + 19 <= length(s); i++) "
               "print substr(s, i, 20) }' COL.fa >20-mers")
    race_count(bench, ours, peers.bowtie(["RF122.fa", "N315.fa"], "20-mers", 2), 10)
    regions = command.format(32, 3, "-O regions --min-region 200")
    bench.answer(f"{regions} | awk '{{ s += $3 - $2 }} END {{ print NR, s }}'", "108 113563",
                 alone=True)


def primers(bench: Bench) -> None:
    """Where primers could bind; the answers for the degenerate one are seqkit's"""
    for mismatches, wanted in enumerate([4892, 5007]):
        bench.answer(f"echo GTGYCAGCMGCCGCGGTAA | word-scan -r --degenerate --mismatches "
                     f"{mismatches} - 16s.fa | cut -f 2", wanted, alone=True)
    scan = bench.run("word-scan -r --mismatches 3 primers.txt chrX.fa >/dev/null", alone=True)
    bench.at_most(scan.peak / MIB, 500, "MiB")


def near_repeats(bench: Bench) -> None:
    """Mismatches in satellites, runs of one letter and near copies"""
    for kind in NEAR_REPEATS:
        for command in ("mus-track -r --length 32 --mismatches 2 {} >/dev/null",
                        "gmaw-specific -r -c --length 32 --mismatches 2 {0} changed-{0}"):
            tenth, whole = (bench.run(command.format(f"{kind}-{size}M.fa"), alone=True)
                            for size in (1, 10))
            bench.slower(whole, tenth, 20, "a tenth of it")


MISMATCH_CASES: list[Case] = [mappability, assay, primers, near_repeats]
