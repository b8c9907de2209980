"""Checks mawtools' answers on real genomes, and measures its time and memory against its goals.

Inputs that the data directory lacks are made, from Debian's example packages (105 MB to download).
A goal that compares times takes both from this run.  The status is 1 if an answer is wrong or a
command fails; a missed goal is only reported, since times vary with the machine.
"""
import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from cases import CASES, Case
from cores import CORE_CASES
from inputs import Inputs
from large import LARGE_CASES
from measure import Bench, CommandFailed
from mismatches import MISMATCH_CASES
from peers import PEERS
from samples import SAMPLE_CASES
from trees import TREE_CASES

USUAL_CASES = CASES + SAMPLE_CASES + MISMATCH_CASES + TREE_CASES + CORE_CASES


def name_of(case: Case) -> str:
    return case.__name__.replace("_", "-")


def absolute(path: str) -> Path:
    return Path(path).expanduser().absolute()


def existing(path: str) -> Path:
    if not absolute(path).exists():
        raise argparse.ArgumentTypeError(f"{path} does not exist")
    return absolute(path)


def positive(number: str) -> int:
    if int(number) < 1:
        raise argparse.ArgumentTypeError(f"{number} is not positive")
    return int(number)


def parse_arguments() -> argparse.Namespace:
    known = {name_of(case): case for case in USUAL_CASES + LARGE_CASES}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="cases:\n" + "\n".join(
            f"  {name:15} {case.__doc__}{' (large)' * (case in LARGE_CASES)}"
            for name, case in known.items()))
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help="default: all but the large ones")
    add("--large", action="store_true", help="add the large cases, which need 30 GB of disk")
    add("--data", type=absolute, required=True, metavar="DIR", help="where the inputs are kept")
    add("--programs", type=existing, metavar="DIR", help="where mawtools is, if not on the PATH")
    add("--release", type=existing, metavar="DIR",
        help="the programs of an earlier release, to take turns with")
    add("--threads", type=positive, default=2, metavar="N", help="processors to use (default 2)")
    add("--repeat", type=positive, default=3, metavar="N",
        help="a short run's time is the median of this many (default 3)")
    for peer, description in PEERS.items():
        add(f"--{peer}", dest=peer, type=existing, metavar="PATH", help=description)
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.cases) - known.keys():
        parser.error(f"there is no case {name}; --help lists them")
    chosen = [known[name] for name in arguments.cases] or USUAL_CASES
    arguments.cases = list(dict.fromkeys(chosen + LARGE_CASES * arguments.large))
    return arguments


def prepare_environment(arguments: argparse.Namespace) -> None:
    """Every program, ours or a peer, inherits the same processors."""
    processors = sorted(os.sched_getaffinity(0))[:arguments.threads]
    os.sched_setaffinity(0, processors)
    os.environ.update(LC_ALL="C", OMP_NUM_THREADS=str(len(processors)), OMP_SCHEDULE="guided")
    if arguments.programs:
        os.environ["PATH"] = f"{arguments.programs}:{os.environ['PATH']}"
    models = [line.partition(": ")[2] for line in Path("/proc/cpuinfo").read_text().splitlines()
              if line.startswith("model name")]
    print(f"{len(processors)} processors: {models[0] if models else os.uname().machine}")


def main() -> int:
    arguments = parse_arguments()
    prepare_environment(arguments)
    peers = {peer: path for peer in PEERS if (path := getattr(arguments, peer))}
    with tempfile.TemporaryDirectory(prefix="mawtools-bench-") as scratch:
        bench = Bench(Inputs(arguments.data), Path(scratch), peers, arguments.repeat,
                      arguments.release)
        for case in arguments.cases:
            print(f"\n{name_of(case)}: {case.__doc__}", flush=True)
            try:
                case(bench)
            except (CommandFailed, OSError, subprocess.CalledProcessError) as error:
                bench.say("FAILED", str(error))
    print("\n" + ", ".join(f"{count} {verdict}" for verdict, count in bench.verdicts.items()))
    return int(bench.verdicts["WRONG"] + bench.verdicts["FAILED"] > 0)


if __name__ == "__main__":
    sys.exit(main())
