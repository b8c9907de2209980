"""The cases that need gigabytes of disk and many minutes, and run only when asked for."""
import mmap
import random

from cases import CHRX_BASES, Case, count_chrx
from cores import deep_sample
from measure import Bench

SHARDS = 3
SAMPLES = 100


def scaling(bench: Bench) -> None:
    """Ten times the bases"""
    small, large = count_chrx(bench), bench.run("maw-emit -c made-660M.fa")
    growth = large.seconds / small.seconds * CHRX_BASES / bench.size("made-660M.fa")
    bench.at_most(growth, 1.5, "times chrX's time a base")


def both_strands(word: str) -> set[str]:
    return {word, word[::-1].translate(str.maketrans("ACGT", "TGCA"))}


def search_directly(bench: Bench, file: str, words: list[str]) -> None:
    """Checks that each word is absent, and occurs less its first letter and less its last."""
    parts = [part for word in words for part in (word[1:], word[:-1])]
    (bench.scratch / "absent").write_text("\n".join(s for w in words for s in both_strands(w)))
    (bench.scratch / "present").write_text("\n".join(s for p in parts for s in both_strands(p)))
    bench.answer(f"grep -cF -f absent {file} || [ $? = 1 ]", 0, repeat=False)
    seen = set(bench.once(f"grep -oF -f present {file} | sort -u").output.split())

    # grep passes over a match that overlaps another.
    with (bench.scratch / file).open("rb") as opened:
        text = mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ)
        found = [part for part in parts if both_strands(part) & seen or
                 any(text.find(strand.encode()) >= 0 for strand in both_strands(part))]
    bench.same(f"{len(found)} parts occur", f"{2 * SAMPLES} parts occur")


def genome(bench: Bench) -> None:
    """A genome of human size, on both strands, in 4 GB"""
    file = "made-3100M.fa"
    whole = bench.run(f"maw-emit -c -r -m 4G {file}")
    bench.at_most(whole.seconds, 300, "s")
    bench.at_most(whole.peak / 2**30, 4, "GiB")
    bench.run(f"seq-pack {file} >genome.seq", repeat=False)
    shards = [bench.run(f"maw-emit -c -r -m 4G --shard {i + 1}/{SHARDS} genome.seq", repeat=False)
              for i in range(SHARDS)]
    bench.same(sum(int(shard.output) for shard in shards), whole.output)
    listed = bench.run("maw-emit -r -m 4G -K 1000 --shard 7/256 genome.seq | awk 'NR % 100 == 0'",
                       repeat=False).output.split()
    search_directly(bench, file, random.Random(1).sample(listed, min(SAMPLES, len(listed))))


def human_sample(bench: Bench) -> None:
    """A virus, 3 Gb of reads and 4 million variants against a genome of human size, in 16 GB"""
    built = bench.run("ref-build -r -m 14G made-3100M.fa >genome.ref", repeat=False)
    bench.at_most(built.seconds, 600, "s")
    matched = bench.run("gmaw-specific -c --min-count 3 -m 14G -T . genome.ref made-reads.fq",
                        repeat=False)
    bench.at_most(matched.seconds * 90 / 3 / 60, 60, "minutes for 90 Gb")
    small = bench.run("gmaw-specific -c --length 31 -m 3G genome.ref lambda.fa", repeat=False)
    bench.at_most(small.peak / 2**30, 3, "GiB")
    bench.run("gmaw-specific --length 31 -O bin -m 14G -T . genome.ref made-variants.fa >new.words",
              repeat=False)
    placed = bench.run("word-place -T . genome.ref new.words | cut -f 7 | grep -cx PASS",
                       repeat=False)
    bench.at_most(placed.seconds, 600, "s")
    bench.at_least(int(placed.output) / 4e6 * 100, 90, "% of the variants pass")
    bench.at_most(max(built.peak, matched.peak, placed.peak) / 1e9, 16, "GB")


def human_track(bench: Bench) -> None:
    """The unique lengths of a genome of human size, in 8 GB"""
    track = bench.run("mus-track -r -m 7G made-3100M.fa >/dev/null", repeat=False)
    bench.at_most(track.seconds, 600, "s")
    bench.at_most(track.peak / 1e9, 8, "GB")


def human_primers(bench: Bench) -> None:
    """A thousand primers, with 3 mismatches, against a genome of human size"""
    scan = bench.run("word-scan -r --mismatches 3 primers.txt made-3100M.fa >/dev/null",
                     repeat=False)
    bench.at_most(scan.seconds, 120, "s")
    bench.at_most(scan.peak / 1e6, 500, "MB")


LARGE_CASES: list[Case] = [scaling, deep_sample, genome, human_sample, human_track, human_primers]
