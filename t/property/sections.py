"""Large files that threads parse in sections, against one thread's parsing and the true records."""
import random
import subprocess
import sys
from pathlib import Path

from effort import some
from texts import DNA, PROTEIN, lines, mutate, run, uniform

SIZE = 3600000


def draw_records(rng, letters, lengths):
    pool, records, size = mutate(rng, uniform(rng, letters, 50000), "X", 40) * 30, [], 0
    while size < SIZE:
        records.append(pool[(start := rng.randrange(50000)):start + rng.choice(lengths)])
        size += len(records[-1]) + 20
    return records


def fasta_record(number, string, width, end="\n"):
    body = "".join(string[at:at + width] + end for at in range(0, len(string), width))
    return f"> r{number}\ta >note{end}{body}"


def fastq_record(number, string):
    return f"@r{number} +x\n{string}\n+\n{('@+I' * len(string))[:len(string)]}\n"


def outcome(*command):
    done = subprocess.run([*map(str, command)], capture_output=True)
    assert done.returncode in (0, 1), done.stderr
    return done.returncode, done.returncode or done.stdout, done.stderr


def same_on_any_threads(*command):
    wanted = outcome(*command, "-t", 1)
    assert outcome(*command, "-t", 2) == wanted == outcome(*command, "-t", 6), (command, wanted[2])
    return wanted


def plain(rng):
    for letters, lengths, width, end in some([
            (DNA, [0, 1, 36, 150], 0, ""), (DNA, [150], 0, ""), (DNA, [20000, 700000], 0, ""),
            (DNA, [0, 9, 3000], 60, "\r\n"), (DNA, [1400000], 10**7, "\n"),
            (PROTEIN, [300], 70, "\n"), (DNA, [1400000, 5], 61, "\n")]):
        records = draw_records(rng, letters, lengths)
        written = [fasta_record(*pair, width, end) if width else fastq_record(*pair)
                   for pair in enumerate(records)]
        Path("in").write_bytes("".join(written).encode())
        unpacked = lines(same_on_any_threads("seq-unpack", "-v", "-w", 0, "in")[1])
        assert unpacked == [line for number, string in enumerate(records) for line in (
            f">r{number}", string.replace("X", "N" if letters == DNA else "X")) if line]
        same_on_any_threads("seq-pack", "in")
        same_on_any_threads("mus-emit", "-c", "in")
        word = max(records, key=len)[:30].replace("X", "")[:7]
        assert run("word-grep", "-t", 6, "-a", "dna" if letters == DNA else "protein", "-", "in",
                   stdin=word + "\n").decode() == "".join(
            text for text, string in zip(written, records) if word in string)


def flawed(rng):
    """Whatever is odd far into a file has the same effect, and the same message and line number."""
    records = draw_records(rng, DNA, [100, 3000])
    forms = ["".join(fastq_record(*pair) for pair in enumerate(records)).encode(),
             "".join(fasta_record(*pair, 60) for pair in enumerate(records)).encode()]
    messages = set()
    for flaw in some([b"\0", b"\n", b">", b"\r", b"-", b"\xff", b"\xc2\xa0", b"\n;note\n", b"\n@",
                      b"\n# a remark, in prose\n", b"\n>\0\n", b"\x7f", b"\n\xef\xbb\xbf>b\n"]):
        for form in forms:
            at = rng.randrange(1100000, 3000000)
            Path("in").write_bytes(form[:at] + flaw + form[at:])
            messages.add(same_on_any_threads("seq-pack", "-v", "in")[2])
    assert len(messages) > 5, messages


if __name__ == "__main__":
    {"plain": plain, "flawed": flawed}[sys.argv[1]](random.Random(sys.argv[-1]))
