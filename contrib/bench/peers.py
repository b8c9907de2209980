"""Other programs that do the same jobs.  The benchmark races those whose paths it is given."""
import shlex
from dataclasses import dataclass

from measure import Bench, Run

PEERS = {
    "bwtmaw": "the directory of Bwtmaw's buildIndex and run_MAWs_single (String-Kernel, branch v2)",
    "maw": "MAW's maw",
    "scmaw": "scMAW's sc-maw",
    "eagle": "EAGLE's EAGLE",
    "kmc": "the directory of KMC's kmc and kmc_tools",
    "locate-cdawg": "locate-cdawg's cdawg_build",
    "andi": "andi",
    "mash": "Mash's mash",
    "phylonium": "phylonium",
    "genmap": "GenMap's genmap",
    "bowtie": "the directory of bowtie and bowtie-build",
    "counter": "any program for which `PROGRAM FILE count|list` counts or lists absent words",
}


@dataclass(frozen=True)
class Job:
    peer: str
    command: str  # {} stands for the peer's path


def bwtmaw(file: str, unique: bool = False) -> Job:
    """Indexes the file, and prints the number of its absent or unique words."""
    program, counts = ("run_MRWs_single", " 1 2") if unique else ("run_MAWs_single", "")
    return Job("bwtmaw", f"{{}}/buildIndex {file} 1 0 index >/dev/null; "
               f"{{}}/{program} index $(nproc) 0 1000000000{counts} 0 0 0 0 0 0 | "
               "sed 's/.*|//; s/,.*//'")


def maw(file: str, alphabet: str) -> Job:
    return Job("maw", f"{{}} -a {alphabet} -i {file} -o /dev/null -k 2 -K 1000000")


def scmaw(file: str) -> Job:
    return Job("scmaw", f"{{}} -a DNA -i {file} -o matrix -k 2 -K 1000000")


def eagle(reference: str, target: str, shortest: int, longest: int) -> Job:
    return Job("eagle", f"{{}} -f -c -min {shortest} -max {longest} {reference} {target}")


def kmc(reference: str, reads: str, length: int, least: int) -> Job:
    """Counts the k-mers of both, subtracts, and prints how many are left."""
    count = f"{{}}/kmc -hp -t$(nproc) -k{length}"
    return Job("kmc", f"{count} -ci1 -fm {reference} known . >/dev/null; "
               f"{count} -ci{least} {reads} seen . >/dev/null; "
               "{}/kmc_tools -hp -t$(nproc) simple seen known kmers_subtract new; "
               "{}/kmc_tools info new | awk '/total k-mers/ { print $NF }'")


def genmap(file: str, length: int, mismatches: int) -> Job:
    """Indexes the file, and prints the number of starts whose word has no other place."""
    return Job("genmap", f"rm -rf index; {{}} index -F {file} -I index >/dev/null; "
               f"{{}} map -K {length} -E {mismatches} -T $(nproc) -I index -O places -bg -fs "
               ">/dev/null; awk '$4 == 1 { n += $3 - $2 } END { print n }' places.bedgraph")


def bowtie(references: list[str], words: str, mismatches: int) -> Job:
    """Indexes the references, and prints how many lines of `words` align nowhere."""
    return Job("bowtie", f"cat {' '.join(references)} >joined.fa; "
               "{}/bowtie-build -q --threads $(nproc) joined.fa joined; "
               f"{{}}/bowtie --quiet -p $(nproc) -v {mismatches} -r --un unaligned -x joined "
               f"{words} >/dev/null; wc -l <unaligned")


def locate_cdawg(file: str) -> Job:
    return Job("locate-cdawg", f"{{}} {file} >/dev/null")


def distances(files: str) -> list[Job]:
    """Each prints a matrix.  andi and phylonium exit with 1 if they doubt a distance."""
    return [Job("phylonium", f"{{}} -t $(nproc) {files} || [ $? = 1 ]"),
            Job("andi", f"{{}} -j -t $(nproc) {files} || [ $? = 1 ]"),
            Job("mash", f"{{}} triangle -p $(nproc) {files}")]


def counter(file: str, listing: bool = False) -> Job:
    return Job("counter", f"{{}} {file} {'list >/dev/null' if listing else 'count'}")


def command_of(bench: Bench, job: Job) -> str | None:
    if job.peer not in bench.peers:
        bench.say("not raced", f"give --{job.peer} PATH")
        return None
    return job.command.replace("{}", shlex.quote(str(bench.peers[job.peer])))


def race(bench: Bench, ours: Run, job: Job, goal: float | None) -> Run | None:
    """Checks that we are `goal` times as fast.  Returns the peer's run, if it is at hand."""
    if not (command := command_of(bench, job)):
        return None
    theirs = bench.run(command, alone=True)
    speed, unit = theirs.seconds / ours.seconds, f"times as fast as {job.peer}"
    if goal:
        bench.at_least(speed, goal, unit)
    else:
        bench.say("measured", f"{speed:.3g} {unit}")
    return theirs


def race_count(bench: Bench, ours: Run, job: Job, goal: float) -> None:
    """The same, for a peer that prints the count that we do."""
    if theirs := race(bench, ours, job, goal):
        bench.same(theirs.output, ours.output)
