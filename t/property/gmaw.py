"""gmaw-diff and gmaw-dist against the definitions."""
import itertools
import math
import random
import sys
from pathlib import Path

import oracle
from effort import some
from texts import DNA, PROTEIN, check_words, fasta, lines, mutate, record, run, uniform

ENGINES = ["sort", "cdawg"]


class Case:
    """Some texts, each a list of records, written to files."""

    def __init__(self, rng, count, longest, letters=None, records=None):
        self.letters = letters or rng.choice([DNA, DNA, DNA, PROTEIN, "ab", "abcdef"])
        self.both = self.letters == DNA and rng.random() < 0.5
        self.texts = []
        for _ in range(count):
            self.texts.append(self.draw_text(rng, longest, records or rng.randint(1, 2)))
        self.options = ["-q", "-t", rng.choice([1, 2, 7]), *["-r"] * self.both]
        self.options += {DNA: ["-a", "dna"], PROTEIN: ["-a", "protein"]}.get(
            self.letters, ["--letters", self.letters])
        self.write()

    def draw_text(self, rng, longest, records):
        choice = rng.random()
        if self.texts and choice < 0.1:
            return [""]
        if self.texts and choice < 0.55:
            return [mutate(rng, string, self.letters, rng.choice([0, 0, 1, 3]))
                    for string in rng.choice(self.texts)]
        return [record(rng, self.letters, longest, "X") for _ in range(records)]

    def write(self):
        self.files = [f"t{i}.fa" for i in range(len(self.texts))]
        for i, (name, text) in enumerate(zip(self.files, self.texts)):
            Path(name).write_text("" if text == [""] and i % 2 else fasta(text))

    def fragments(self, text):
        return oracle.fragments(text, self.letters, self.both)

    def absent_sets(self, least=1, most=math.inf, circular=False, pairwise=False):
        if circular and not pairwise:
            most = min([most] + [shortest(text) for text in self.texts])
        sets = [oracle.absent_words(self.fragments([s + s * circular for s in text]), self.letters)
                for text in self.texts]
        return [{w for w in words if least <= len(w) <= most} for words in sets]

    def stored(self):
        Path("all.cdawg").write_bytes(run("cdawg-build", "--label", *self.options, *self.files))
        return "all.cdawg"


def shortest(text):
    return min([len(string) for string in text if string], default=math.inf)


def masked(sets, keep):
    masks = {w: "".join("01"[w in words] for words in sets) for w in set().union(*sets)}
    return [f"{word}\t{mask}" for word, mask in masks.items() if keep(mask)]


OPERATIONS = {"xor": lambda mask: "0" in mask, "and": lambda mask: "0" not in mask, "or": bool}


def every_mask(rng):
    for count, letters in some([(2, PROTEIN), (2, DNA), (3, PROTEIN), (1, DNA), (3, "ab"),
                                (4, DNA)]):
        case = Case(rng, count, 50, letters)
        if letters == PROTEIN:
            case.texts = [text + [uniform(rng, letters, 150)] for text in case.texts]
            case.write()
        sets = case.absent_sets()
        inputs = [["--engine", engine, *case.files] for engine in ENGINES] + [[case.stored()]]
        for mask in map("".join, itertools.product("01", repeat=count)):
            for given in inputs if "1" in mask else []:
                got = lines(run("gmaw-diff", "--mask", mask, *case.options, *given))
                check_words(got, masked(sets, mask.__eq__), mask, given, case.options, case.texts)


def bounds(rng, circles=0.25):
    least, most = rng.choice([(1, 999), (1, 999), (2, 5), (4, 999)])
    circular = rng.random() < circles
    return ["-k", least, "-K", most, *["--circular"] * circular], (least, most, circular)


def operations(rng):
    for count in some([70, 65, 64, 17, 8, 3, 2, 2, 1]):
        case = Case(rng, count, 120 if count < 9 else 25)
        options, limits = bounds(rng)
        sets = case.absent_sets(*limits)
        for engine, (name, keep) in itertools.product(ENGINES, OPERATIONS.items()):
            command = ["gmaw-diff", "--op", name, "--engine", engine, *options, *case.options]
            check_words(lines(run(*command, *case.files)), masked(sets, keep), command, case.texts)
        mask = rng.choice(masked(sets, bool) or ["\t" + "1" * count]).split("\t")[1]
        command = ["gmaw-diff", "--mask", mask, "--engine", rng.choice(ENGINES), *options]
        got = [line for i in (1, 2)
               for line in lines(run(*command, "--shard", f"{i}/2", *case.options, *case.files))]
        check_words(got, masked(sets, mask.__eq__), command, case.texts)
        assert int(run(*command, "-c", *case.options, *case.files)) == len(got), command


def per_record(rng):
    for count, engine in itertools.product([2, 6, 70], ENGINES):
        case = Case(rng, count, 25, records=1)
        joined = fasta(text[0] for text in case.texts)
        command = ["gmaw-diff", "--per-record", "--engine", engine, *case.options]
        wanted = masked(case.absent_sets(), OPERATIONS["xor"])
        check_words(lines(run(*command, stdin=joined)), wanted, command, case.texts)


def two_texts(rng):
    """Counts and distances of two genomes come from the sweeps, where no suffix starts a record."""
    for size in some([40000, 3000]):
        case = Case(rng, 2, 10, DNA)
        genome = uniform(rng, DNA, size)
        case.texts = [[genome], [mutate(rng, genome[size // 9:], DNA + "X", size // 30)]]
        case.write()
        first, second = case.absent_sets()
        command = ["--engine", "sort", *case.options, *case.files]
        for mask, wanted in ("10", first - second), ("01", second - first), ("11", first & second):
            assert int(run("gmaw-diff", "-c", "--mask", mask, *command)) == len(wanted), mask
        distance = float(run("gmaw-dist", *command).split()[3])
        assert math.isclose(distance, METRICS["lw"](first, second), rel_tol=1e-10)


METRICS = {
    "lw": lambda a, b: math.fsum(1 / len(word) ** 2 for word in a ^ b),
    "jaccard": lambda a, b: 1 - len(a & b) / len(a | b),
    "cosine": lambda a, b: 1 - len(a & b) / math.sqrt(len(a) * len(b) or 1),
}


def distances(rng):
    for count, metric in zip(some([70, 65, 64, 17, 16, 3, 2, 2, 1]), itertools.cycle(METRICS)):
        case = Case(rng, count, 120 if count < 9 else 25)
        options, limits = bounds(rng, 0.6)
        sets = case.absent_sets(*limits, pairwise=True)
        if case.both and rng.random() < 0.5:
            options.append("--canonical")
            sets = [{w for w in words if w <= oracle.reverse_complement(w)} for words in sets]
        command = ["gmaw-dist", "--metric", metric, *options, *case.options, *case.files]
        matrix = run(*command, "--engine", "sort")
        rows = [line.split() for line in lines(matrix)]
        assert rows[0] == [str(count)] and [row[0] for row in rows[1:]] == case.files, rows
        for (i, first), (j, second) in itertools.product(enumerate(sets), repeat=2):
            assert len(rows[i + 1]) == count + 1
            cell = rows[i + 1][j + 1]
            most = min(shortest(case.texts[i]), shortest(case.texts[j])) if limits[2] else 999
            a, b = ({w for w in words if len(w) <= most} for words in (first, second))
            wanted = METRICS[metric](a, b) if a != b else 0
            assert math.isclose(float(cell), wanted, rel_tol=1e-10), (command, case.texts)
        assert run(*command, "--engine", "cdawg", "-t", 3) == matrix, command
        shards = [run(*command, "--engine", rng.choice(ENGINES), "--shard", f"{i}/3")
                  for i in (2, 3, 1)]
        assert run("gmaw-dist", "-q", "--merge", stdin=b"".join(shards)) == matrix, command


if __name__ == "__main__":
    checks = [every_mask, operations, per_record, two_texts, distances]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
