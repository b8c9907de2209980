"""The cases for many cores, and for inputs that are far from a single ordinary genome.

A goal that is a share of a release's time is meant for the release before 0.3.0.
"""
from cases import Case
from measure import Bench, Run

SPECIFIC = "gmaw-specific -c --length 31 --min-count 3 chrX.ref short-reads.fq"
PRIVATE = "gmaw-private -r --length 31 -c --per-record bacteria16.fa"

# With the goal for each command's time, as a share of the release's.
THREADED = {"maw-emit -c chrX-noN.fa": 0.85, "maw-emit chrX-noN.fa >/dev/null": 0.75,
            SPECIFIC: 0.6, "word-grep new.words short-reads.fq >/dev/null": 0.65, PRIVATE: 0.4}


def improves(bench: Bench, command: str, goal: float) -> Run:
    """Runs `command`, and holds it to `goal` times the release's time, its output and memory."""
    ours = bench.run(command)
    if old := bench.release_runs.get(command):
        bench.slower(ours, old, goal, "the release")
        bench.at_most(ours.peak / old.peak, 1.02, "times its memory")
        bench.same(ours.output == old.output and "its output", "its output")
    return ours


def serial_share(bench: Bench, run: Run) -> None:
    """On two threads that never spin, a part that is serial leaves one of them idle."""
    bench.at_most(100 * (2 * run.seconds / run.cpu_seconds - 1), 5, "% is serial, on two threads")


def make_index_and_words(bench: Bench) -> None:
    bench.once("ref-build -r chrX-noN.fa >chrX.ref; gmaw-specific --canonical --length 31 "
               "--min-count 3 -O bin chrX.ref short-reads.fq >new.words")


def cores(bench: Bench) -> None:
    """How much is serial, and what 32 threads cost"""
    make_index_and_words(bench)
    for command, goal in THREADED.items():
        serial_share(bench, improves(bench, command, goal))
        few, many = bench.in_turns(f"{command} -t 2", f"{command} -t 32", turns=5)
        bench.at_most(many.cpu_seconds / few.cpu_seconds, 1.15, "times the CPU time, on 32 threads")


def compressed(bench: Bench) -> None:
    """Writing filtered reads with gzip"""
    make_index_and_words(bench)
    command = "word-grep --invert -o out.fq.gz new.words tumour-reads.fq"
    improves(bench, command, 0.25)
    quick = bench.size("out.fq.gz")
    bench.once(f"{command} --compression-level 6")
    bench.at_most(quick / bench.size("out.fq.gz"), 1.12, "times the size at level 6")


def relatives(bench: Bench) -> None:
    """Thousands of small genomes, and a satellite array"""
    for metric, goal in ("ani", 0.3), ("lw", 0.5), ("kmer", 0.5):
        improves(bench, f"gmaw-dist -r --per-record --metric {metric} family.fa | cksum", goal)
    improves(bench, "gmaw-dist -r --per-record --metric ani species.fa", 0.4)
    tenth, whole = (bench.run(f"head -n {2 * count} family.fa | gmaw-private -r --per-record -c")
                    for count in (300, 3000))
    bench.slower(whole, tenth, 15, "a tenth of the genomes")
    improves(bench, "ref-build -r satellite.fa >/dev/null", 0.3)
    tenth, whole = (bench.run(f"head -c {size} satellite.fa | ref-build -r >/dev/null")
                    for size in (600_000, 6_000_000))
    bench.slower(whole, tenth, 20, "a tenth of the array")


def nested_words(bench: Bench) -> None:
    """Lists of many copies of a word, and of words that are prefixes of one another"""
    for recipe in 'print "A"; while (n--) print "AAC"', 'while (n--) print word = word "A"':
        few, many = (bench.run(f"awk -v n={count} 'BEGIN {{ {recipe} }}' | "
                               "word-scan - ecoli.fa >/dev/null") for count in (100, 1000))
        bench.slower(many, few, 1.5, "a tenth of the list")


def deep_sample(bench: Bench) -> None:
    """A chromosome's reads at a depth of 30, in 600 MB"""
    make_index_and_words(bench)
    command = "gmaw-specific -c --length 31 --min-count 5 -m 600M -T . chrX.ref deep-reads.fq"
    bench.once("cat deep-reads.fq >/dev/null")
    serial_share(bench, improves(bench, command, 0.5))
    spilled = f"{command} -v 2>&1 | awk '/temporary file/ {{ sum += $2 }} END {{ print sum + 0 }}'"
    size = int(bench.once(spilled).output)
    bench.say("measured", f"{size} MiB of temporary files")
    if bench.release:
        bench.at_most(size / int(bench.once(spilled, release=True).output), 0.25,
                      "times the release's temporary files")


CORE_CASES: list[Case] = [cores, compressed, relatives, nested_words]
