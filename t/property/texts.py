"""Seeded texts, random and hostile, and the running of commands on them."""
import subprocess

DNA = "ACGT"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"


def uniform(rng, letters, size):
    return "".join(rng.choices(letters, k=size))


def skewed(rng, letters, size):
    return uniform(rng, rng.sample(letters, rng.randint(1, min(3, len(letters)))), size)


def mutate(rng, string, letters, changes):
    symbols = list(string)
    for _ in range(changes if symbols else 0):
        symbols[rng.randrange(len(symbols))] = rng.choice(letters)
    return "".join(symbols)


def periodic(rng, letters, size):
    unit = uniform(rng, letters, rng.randint(1, 7))
    return mutate(rng, (unit * size)[:size], letters, rng.randint(0, 3))


def runs(rng, letters, size):
    return "".join(rng.choice(letters) * rng.randint(1, 9) for _ in range(size))[:size]


def fibonacci(rng, letters, size):
    a, b = rng.choice(letters), uniform(rng, letters, 2)
    while len(b) < size:
        a, b = b, b + a
    return b[:size]


def de_bruijn(rng, letters, size):
    used = rng.sample(letters, min(len(letters), rng.randint(2, 4)))
    order = 1
    while max(len(used), 2) ** (order + 1) <= size:
        order += 1
    string, seen = used[0] * (order - 1), set()
    while True:
        tail = string[len(string) - order + 1:]
        fresh = [c for c in reversed(used) if tail + c not in seen]
        if not fresh:
            return string
        seen.add(tail + fresh[0])
        string += fresh[0]


def near_copies(rng, letters, size):
    copies = rng.randint(2, 6)
    unit = uniform(rng, letters, size // copies + 1)
    return "".join(mutate(rng, unit, letters, rng.randint(0, 2)) for _ in range(copies))


FAMILIES = [uniform, skewed, periodic, runs, fibonacci, de_bruijn, near_copies]


def record(rng, letters, longest, gap=None):
    """A string of some family.  `gap` is a symbol outside the alphabet, for breaks and repeats."""
    string = rng.choice(FAMILIES)(rng, letters, rng.randint(1, longest))
    if gap and rng.random() < 0.3:
        string = mutate(rng, string, gap, rng.randint(1, 4))
    if gap and rng.random() < 0.15:
        string = gap.join([string[:len(string) // 2 + 1]] * rng.randint(2, 3))
    return string


def fasta(records):
    return "".join(f">r{i}\n{string}\n" for i, string in enumerate(records))


def run(*command, stdin=b""):
    """The standard output, as bytes, of a command that must succeed."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run([str(word) for word in command], input=data, capture_output=True)
    assert done.returncode == 0, (command, done.returncode, done.stderr.decode(errors="replace"))
    return done.stdout


def lines(output):
    return output.decode().split("\n")[:-1]


def groups(output):
    """The lines under each >name."""
    found = []
    for line in lines(output):
        if line.startswith(">"):
            found.append([])
        else:
            found[-1].append(line)
    return found


def check_words(got, wanted, *about):
    assert sorted(got) == sorted(wanted), (
        about, "missing", sorted(set(wanted) - set(got))[:9],
        "extra", sorted(set(got) - set(wanted))[:9], len(got), len(wanted))
