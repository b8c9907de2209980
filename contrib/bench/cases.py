"""The benchmark's cases, with their right answers and their goals.

The counts are Bwtmaw's; the digest and the protein count are MAW's; the distance is scMAW's.
"""
from collections.abc import Callable

import peers
from measure import MIB, Bench, Run
from peers import race, race_count

Case = Callable[[Bench], None]

CHRX_BASES = 66_239_930
ECOLI_DIGEST = "ab146fe76e192c004b907c8fbd8fab97351647ab8d5d9a559e612b68602d426a"
DIGEST = "sort | sha256sum | cut -c 1-64"

# By a file and the options for reading it: pipelines whose first command takes those, and answers.
ANSWERS: dict[str, dict[str, object]] = {
    "ecoli.fa": {"maw-emit -c": 7973238, "mus-emit -c": 2544849, "maw-emit -K 7": "GCCTAGG",
                 f"maw-emit | {DIGEST}": ECOLI_DIGEST,
                 f"maw-emit -O bin | word-view | {DIGEST}": ECOLI_DIGEST},
    "-r ecoli.fa": {"maw-emit -c": 15854986, "maw-emit -c -K 12": 4736135},
    "saureus5.fa": {"maw-emit -c": 6890791, "mus-emit -c": 617723},
    "outbreak.fa": {"maw-emit -c": 982632, "mus-emit -c": 14756},
    "fibonacci.fa": {"maw-emit -c -k 2": 36, "mus-emit -c -k 2": 2},
    "tandem.fa": {"maw-emit -c": 6000021, "mus-emit -c": 6},
    "proteins-joined.fa": {"maw-emit -c": 41114742},
    "chrX.fa": {"maw-emit -c": 97731236, "mus-emit -c": 29584763,
                "maw-emit --histogram | tail -1 | cut -f 1": 51823},
    "-r chrX.fa": {"maw-emit -c -K 12": 2723580},
    "chrX-noN.fa": {"maw-emit -c": 97731665, "maw-emit | wc -c": 1644843267},
}

OUTPUTS = [
    "maw-emit -c chrX-noN.fa",
    "MAWTOOLS_VECTOR=avx2 maw-emit -c chrX-noN.fa",
    "ebf-emit -c chrX.fa",
    "maw-emit --max-deviation -3 -c chrX.fa",
    "maw-emit -O tsv chrX.fa >/dev/null",
    "mus-emit -r -O witness chrX.fa >/dev/null",
    "gmaw-diff -r -c chrX-noN.fa sample.fa",
    "maw-emit -r -c species.fa",
    "maw-emit -r -c ecoli-reads.fq",
    "gmaw-dist -r --per-record species.fa",
    "cdawg-build chrX.fa >/dev/null",
    "cdawg-build species.fa >/dev/null",
    "cdawg-build clones.fa >/dev/null",
    "maw-emit -c pfal.cdawg",
    "seq-pack short-reads.fq.gz >/dev/null",
]


def with_input(pipeline: str, source: str) -> str:
    first, bar, rest = pipeline.partition(" | ")
    return f"{first} {source}{bar}{rest}"


def count_chrx(bench: Bench) -> Run:
    return bench.answer("maw-emit -c chrX-noN.fa", 97731665)


def bytes_a_base(bench: Bench, size: int, goal: float) -> None:
    bench.at_most(size / CHRX_BASES, goal, "bytes a base")


def answers(bench: Bench) -> None:
    """Known counts and digests, from sequence files"""
    for source, questions in ANSWERS.items():
        for pipeline, wanted in questions.items():
            bench.answer(with_input(pipeline, source), wanted, repeat=False)
    bench.answer(f"seq-pack ecoli.fa | maw-emit | {DIGEST}", ECOLI_DIGEST, repeat=False)


def cdawg_answers(bench: Bench) -> None:
    """The same, from stored CDAWGs"""
    for i, (source, questions) in enumerate(ANSWERS.items()):
        bench.run(f"cdawg-build {source} >{i}.cdawg", repeat=False)
        for pipeline, wanted in questions.items():
            bench.answer(with_input(pipeline, f"{i}.cdawg"), wanted, repeat=False)
        (bench.scratch / f"{i}.cdawg").unlink()


def count(bench: Bench) -> None:
    """Counting a chromosome's absent words"""
    ours = count_chrx(bench)
    bytes_a_base(bench, ours.peak, 2)
    race_count(bench, ours, peers.counter("chrX-noN.fa"), 2.5)
    race_count(bench, ours, peers.bwtmaw("chrX-noN.fa"), 20)


def listing(bench: Bench) -> None:
    """Listing them"""
    ours = bench.run("maw-emit chrX-noN.fa >/dev/null")
    bytes_a_base(bench, ours.peak, 2)
    race(bench, ours, peers.counter("chrX-noN.fa", listing=True), 2)
    race(bench, ours, peers.maw("chrX-noN.fa", "DNA"), 35)


def unique(bench: Bench) -> None:
    """Counting its minimal unique substrings"""
    ours = bench.answer("mus-emit -c chrX.fa", 29584763)
    race_count(bench, ours, peers.bwtmaw("chrX.fa", unique=True), 15)


def short(bench: Bench) -> None:
    """Its short absent words, beside merely reading it"""
    reading = bench.run("seq-pack chrX.fa >/dev/null")
    ours = bench.run("maw-emit -r -K 12 chrX.fa >/dev/null")
    bench.at_most(ours.seconds - 2 * reading.seconds, 0.3, "s beyond twice the time of seq-pack")
    bench.at_most(ours.peak / MIB, 64, "MiB")


def protein(bench: Bench) -> None:
    """Listing a proteome's absent words"""
    ours = bench.run("maw-emit proteins-joined.fa >/dev/null")
    race(bench, ours, peers.maw("proteins-joined.fa", "PROT"), 10)


def repeats(bench: Bench) -> None:
    """Tandem repeats and near copies"""
    chromosome = count_chrx(bench)
    for file in "tandem.fa", "fibonacci.fa", "outbreak.fa":
        for engine in "", "--engine sort ":
            bench.slower(bench.run(f"maw-emit -c {engine}{file}"), chromosome, 15, "chrX")
    ours = bench.answer("maw-emit -c outbreak.fa", 982632)
    race_count(bench, ours, peers.bwtmaw("outbreak.fa"), 10)
    race(bench, ours, peers.counter("chrX-noN.fa"), 1)


def engines(bench: Bench) -> None:
    """The choice of engine"""
    for file in ("ecoli.fa saureus5.fa pfal.fa bacteria16.fa chrX.fa proteins-joined.fa "
                 "outbreak.fa fibonacci.fa tandem.fa").split():
        forced = [bench.run(f"maw-emit -c --engine {name} {file}") for name in ("sort", "cdawg")]
        chosen = bench.run(f"maw-emit -c {file}")
        bench.agree(chosen, *forced)
        bench.slower(chosen, min(forced, key=lambda run: run.seconds), 1.5, "the better engine")


def threads(bench: Bench) -> None:
    """Threads, memory caps and shards"""
    one, two = bench.in_turns(*(f"maw-emit -c -t {n} chrX-noN.fa" for n in (1, 2)))
    bench.agree(one, two, count_chrx(bench))
    bench.at_least(one.seconds / two.seconds, 1.8, "times as fast with two threads")
    bench.agree(*(bench.run(f"maw-emit -O bin {options} chrX-noN.fa | cksum", repeat=False)
                  for options in ("-t 1", "-t 2", "-t 7", "-t 2 -m 100M")))
    bench.once("seq-pack chrX-noN.fa >chrX.seq")
    parts = (f"maw-emit -c --shard {i + 1}/8 chrX.seq" for i in range(8))
    whole, *shards = bench.in_turns("maw-emit -c chrX.seq", *parts)
    bench.same(sum(int(shard.output) for shard in shards), 97731665)
    bench.slower(max(shards, key=lambda run: run.seconds), whole, 0.25, "the whole")


def cdawg(bench: Bench) -> None:
    """Building and querying CDAWGs"""
    ours = bench.run("cdawg-build ecoli.fa >ecoli.cdawg")
    bench.at_most(bench.size("ecoli.cdawg") / 1e6, 54, "MB stored")
    race(bench, ours, peers.locate_cdawg("ecoli.txt"), 3)
    bench.run("maw-emit ecoli.cdawg >/dev/null")
    whole = bench.run("maw-emit --engine cdawg ecoli.cdawg >/dev/null")
    for bound in "-K 8", "-k 1000":
        bench.slower(bench.run(f"maw-emit {bound} ecoli.cdawg >/dev/null"), whole, 0.2,
                     "walking the whole graph")

    ours = bench.run("cdawg-build outbreak.fa >outbreak.cdawg")
    bench.at_most(ours.peak / MIB, 150, "MiB")
    bench.at_most(bench.size("outbreak.cdawg") / 1e6, 17, "MB stored")
    race(bench, ours, peers.locate_cdawg("outbreak.txt"), 1)

    bench.run("cdawg-build fibonacci.fa >fibonacci.cdawg")
    bench.at_most(bench.size("fibonacci.cdawg") / 1e3, 8, "kB stored")
    restores(bench, "cdawg-extract fibonacci.cdawg", "fibonacci.fa")
    bytes_a_base(bench, bench.run("cdawg-build chrX.fa >/dev/null").peak, 30)


def restores(bench: Bench, command: str, file: str) -> None:
    letters = r"grep -v '>' | tr -d '\n' | cksum"
    bench.answer(f"{command} | {letters}", bench.once(f"cat {file} | {letters}").output, False)


def stored_graph(bench: Bench) -> None:
    """A stored CDAWG costs by its edges, and one pattern by less"""
    bench.once("cdawg-build fibonacci.fa >fibonacci.cdawg; cdawg-build pfal.fa >pfal.cdawg")
    for command, goal in [("gmaw-specific -c fibonacci.cdawg lambda.fa", 16),
                          ("maw-emit -c --shard 1/2 fibonacci.cdawg", 10)]:
        bench.at_most(bench.run(command).peak / MIB, goal, "MiB")
    query = bench.run("cdawg-query -p ACGTACGTAC pfal.cdawg")
    bench.at_most(query.peak / bench.size("pfal.cdawg"), 1.2, "times the size of the graph")


def alphabets(bench: Bench) -> None:
    """Tokens beside protein, and 100,000 letters beside 1,000"""
    counts = "maw-emit -c {0} {1}.txt", "gmaw-diff --op and -c {0} {1}-1.txt {1}-2.txt"
    for command in "cdawg-build {0} {1}.txt >/dev/null", *counts:
        engine = "" if command.startswith("cdawg") else " --engine cdawg"
        tokens, protein = bench.in_turns(command.format("-a tokens", "bible"),
                                         command.format(f"-a protein{engine}", "residues"))
        bench.slower(tokens, protein, 3, "protein")
    for command in counts:
        many, few = bench.in_turns(*(command.format("-a text", f"symbols{size}")
                                     for size in (100_000, 1000)))
        bench.slower(many, few, 2, "1,000 letters")


def outputs(bench: Bench) -> None:
    """Every kind of output and of text"""
    bench.once("cdawg-build pfal.fa >pfal.cdawg")
    for command in OUTPUTS:
        ours = bench.run(command)
        if (old := bench.release_runs.get(command)) and not command.endswith(">/dev/null"):
            bench.same(ours.output == old.output and "its output", "its output")


def distances(bench: Bench) -> None:
    """Distances between genomes"""
    ours = bench.run("gmaw-dist --metric lw -k 2 ecoli.fa ecoli-dh1.fa")
    bench.same(f"{float(ours.output.split()[-2]):.9g}", f"{81887.724624:.9g}")
    if theirs := race(bench, ours, peers.scmaw("ecoli-pair.fa"), 30):
        bench.at_most(ours.peak / theirs.peak, 0.1, "of its memory")
    matrix, counting = bench.in_turns("gmaw-dist --per-record bacteria16.fa",
                                      "maw-emit -c bacteria16.fa")
    bench.slower(matrix, counting, 3, "counting")
    bench.at_most(bench.run("gmaw-dist --per-record outbreak500.fa").seconds, 60, "s")


def places(bench: Bench) -> None:
    """Unique and private words; the track's totals are those of GenomeTools' uniquesub"""
    totals = "awk '{n += $3 - $2; s += ($3 - $2) * $4; if ($4 > m) m = $4} END {print n, s, m}'"
    bench.answer(f"mus-track -r ecoli.fa | {totals}", "4639664 118157639 3028", repeat=False)
    bench.run("mus-track -r chrX.fa >/dev/null")
    bench.run("gmaw-private -r --per-record -c 16s.fa")
    few, many = (bench.run(f"head -n {4 * count} short-reads.fq | gmaw-private -r --per-record -c")
                 for count in (100_000, 1_000_000))
    bench.slower(many, few, 15, "a tenth of the records")


def isaw(bench: Bench) -> None:
    """Shortest absent words of ranges"""
    ours = bench.run("isaw-build chrX.fa >chrX.isaw")
    bytes_a_base(bench, bench.size("chrX.isaw"), 2)
    race(bench, ours, peers.counter("chrX.fa"), 1)
    mixed, *sized = (bench.run(f"isaw-query --bed {kind}-ranges.bed chrX.isaw >/dev/null").seconds
                     for kind in ("any", "short", "long"))
    bench.at_most(mixed, 1.2, "s for a million ranges")
    bench.at_most(max(sized) / min(sized), 2, "between short and long ranges")


def rle(bench: Bench) -> None:
    """Run-length encoded text"""
    ours = bench.answer("echo 'a c^1000000000000 b' | rle-encode --runs | maw-emit -c", 10**12 + 6)
    bench.at_most(ours.peak / 1e6, 20, "MB")
    for name in "short", "long":
        bench.once(f"rle-encode --runs {name}.runs >{name}.rle")
    small, large = bench.run("maw-emit -c short.rle"), bench.run("maw-emit -c long.rle")
    bench.slower(large, small, 1.5, "runs a million times shorter")
    bench.at_most(large.peak / small.peak, 1.5, "times their memory")
    race(bench, bench.run("rle-encode ecoli.fa | maw-emit >/dev/null"),
         peers.maw("ecoli.fa", "DNA"), 1)
    bench.answer(f"rle-encode ecoli.fa | maw-emit | {DIGEST}", ECOLI_DIGEST, repeat=False)
    bench.answer("rle-encode tandem.fa | maw-emit -c", 6000021)
    restores(bench, "rle-encode ecoli.fa | rle-decode", "ecoli.fa")


def records(bench: Bench) -> None:
    """Millions of short records"""
    for command, few, many in [("maw-emit -c {}", "reads-1M.fq", "reads-10M.fq"),
                               ("maw-emit -c --per-record {} >/dev/null",
                                "reads-100k.fq", "reads-1M.fq")]:
        tenth = bench.run(command.format(few))
        bench.slower(bench.run(command.format(many)), tenth, 15, "a tenth of the records")


def words(bench: Bench) -> None:
    """Sorting and measuring 98 million words"""
    bench.once("maw-emit -O bin chrX-noN.fa >chrX.words")
    bench.answer("word-stats chrX.words | awk '{ sum += $2 } END { print sum }'", 97731665)
    in_memory = bench.run("word-sort chrX.words | cksum")
    bench.same(in_memory.output.split()[1], 1644843267)
    capped = bench.answer("word-sort -m 200M -T . chrX.words | cksum", in_memory.output)
    bench.at_most(capped.peak / MIB, 200, "MiB")


CASES: list[Case] = [answers, cdawg_answers, count, listing, unique, short, protein, repeats,
                     engines, threads, cdawg, stored_graph, alphabets, outputs, distances, places,
                     isaw, rle, records, words]
