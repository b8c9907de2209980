"""Runs commands, measures them, and judges their answers and figures."""
import os
import statistics
import subprocess
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from inputs import RECIPES, Inputs

MIB = 1 << 20

# A run longer than this is not repeated: its noise is small beside it.
REPEAT_SECONDS = 4

# Commands whose ratio is close to its goal take this many turns, so that drift hits all alike.
TURNS = 11

# So does a run shorter than this, with a release's.
BRIEF_SECONDS = 1.2

# How much slower than an earlier release a command may be.
RELEASE_GOAL = 1.05


class CommandFailed(Exception):
    pass


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak: int  # bytes, in the largest process
    output: str


def typical(runs: Sequence[Run]) -> Run:
    """The median times and the highest peak."""
    return Run(statistics.median(run.seconds for run in runs),
               statistics.median(run.cpu_seconds for run in runs), max(run.peak for run in runs),
               runs[0].output)


def shown(command: str, run: Run) -> Run:
    print(f"  {run.seconds:8.3f} s {run.peak / MIB:6.0f} MiB  {command}", flush=True)
    return run


class Bench:
    """Commands run in `scratch`, where each input that they name is linked."""

    def __init__(self, inputs: Inputs, scratch: Path, peers: dict[str, Path], repeats: int,
                 release: Path | None) -> None:
        self.release = release
        self.inputs = inputs
        self.scratch = scratch
        self.peers = peers
        self.repeats = repeats
        self.verdicts: Counter[str] = Counter()
        self.runs: dict[tuple[str, bool], Run] = {}
        self.release_runs: dict[str, Run] = {}

        # What starting the shell takes, which is no part of a command's time.
        self.overhead = 0.0
        self.overhead = min(self.once(":").seconds for _ in range(TURNS))

    def once(self, command: str, release: bool = False) -> Run:
        """Runs a command without reporting it, with our programs or with the release's."""
        for name in RECIPES.keys() & command.split():
            if not (self.scratch / name).exists():
                (self.scratch / name).symlink_to(self.inputs.path(name))
        usage = self.scratch / "usage"
        path = f"{self.release}:" * release + os.environ["PATH"]
        start = time.perf_counter()
        done = subprocess.run(
            ["time", "-f", "%M %U %S", "-o", usage, "bash", "-eo", "pipefail", "-c", command],
            cwd=self.scratch, stdin=subprocess.DEVNULL, capture_output=True, text=True,
            errors="replace", env=os.environ | {"PATH": path})
        seconds = time.perf_counter() - start - self.overhead
        if done.returncode != 0:
            message = done.stderr[-300:].strip()
            raise CommandFailed(f"{command}: status {done.returncode}: {message}")
        peak, user, system = usage.read_text().split()
        return Run(seconds, float(user) + float(system), int(peak) * 1024, done.stdout.strip())

    def turns(self, first: Run, racing: bool) -> int:
        if racing and first.seconds < BRIEF_SECONDS:
            return max(self.repeats, TURNS)
        return self.repeats if first.seconds < REPEAT_SECONDS else 1

    def run(self, command: str, repeat: bool = True, alone: bool = False) -> Run:
        """A command is measured only the first time.  If it is repeated, it takes turns with the
        release, unless it runs `alone`, as a peer or a new command must."""
        if (command, repeat) in self.runs:
            return shown(command, self.runs[command, repeat])
        racing = bool(self.release and repeat and not alone)
        runs: list[Run] = []
        old: list[Run] = []
        while not runs or (repeat and len(runs) < self.turns(runs[0], racing)):
            if racing:
                old.append(self.once(command, release=True))
            runs.append(self.once(command))
        ours = self.runs[command, repeat] = shown(command, typical(runs))
        if racing:
            self.release_runs[command] = shown("  the release", typical(old))
            self.slower(ours, self.release_runs[command], RELEASE_GOAL, "the release")
        return ours

    def in_turns(self, *commands: str, turns: int = TURNS) -> list[Run]:
        rounds = [[self.once(command) for command in commands] for _ in range(turns)]
        return [shown(command, typical(runs)) for command, runs in zip(commands, zip(*rounds))]

    def race_release(self, command: str, yardstick: str, goal: float) -> tuple[Run, Run]:
        """Holds a command to a multiple of another's time: the release's, if there is one.
        Returns the runs of both."""
        turns = [(self.once(command), self.once(yardstick, release=bool(self.release)))
                 for _ in range(self.repeats)]
        ours, other = (typical(runs) for runs in zip(*turns))
        self.slower(shown(command, ours), shown(yardstick, other), goal,
                    "the release's run of that" if self.release else "that")
        return ours, other

    def size(self, name: str) -> int:
        return (self.scratch / name).stat().st_size

    def say(self, verdict: str, text: str) -> None:
        self.verdicts[verdict] += 1
        print(f"  {verdict:>21}  {text}", flush=True)

    def same(self, got: object, wanted: object) -> None:
        if str(got) == str(wanted):
            self.say("right", str(got))
        else:
            self.say("WRONG", f"{got}, not {wanted}")

    def agree(self, *runs: Run) -> None:
        outputs = sorted({run.output for run in runs})
        self.say("right" if len(outputs) == 1 else "WRONG", " and ".join(outputs))

    def answer(self, command: str, wanted: object, repeat: bool = True, alone: bool = False) -> Run:
        run = self.run(command, repeat, alone)
        self.same(run.output, wanted)
        return run

    def at_most(self, figure: float, goal: float, unit: str) -> None:
        self.say("met" if figure <= goal else "MISSED", f"{figure:.3g} {unit} (at most {goal:g})")

    def at_least(self, figure: float, goal: float, unit: str) -> None:
        self.say("met" if figure >= goal else "MISSED", f"{figure:.3g} {unit} (at least {goal:g})")

    def slower(self, ours: Run, other: Run, goal: float, what: str) -> None:
        self.at_most(ours.seconds / other.seconds, goal, f"times the time of {what}")
