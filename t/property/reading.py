"""Random records, written in every way that users write them, must come back from seq-unpack."""
import bz2
import gzip
import lzma
import os
import random
import subprocess
import sys
from pathlib import Path

LETTERS = {"dna": "ACGT", "protein": "ACDEFGHIKLMNPQRSTVWY"}
BREAKS = {"dna": "NNNRYK*", "protein": "XBZU*"}
LEVELS = ["portable", "avx2", ""]


def run(command, data, level="", dribble=None):
    """The command's output.  With `dribble`, a random source, the input comes in ragged pieces."""
    with open("output", "w+b") as output:
        process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=output, bufsize=0,
                                   env={**os.environ, "MAWTOOLS_VECTOR": level})
        at = 0
        while at < len(data):
            size = dribble.choice([1, 3, 100, 5000, 70000]) if dribble else len(data)
            at += process.stdin.write(data[at:at + size])
        process.stdin.close()
        assert process.wait() == 0, command
        output.seek(0)
        return output.read()


def make_records(rng, alphabet, longest):
    records = []
    for number in range(rng.randint(1, 12)):
        pieces = [rng.choices(LETTERS[alphabet], k=rng.randint(40, longest))]
        for _ in range(rng.randint(0, 4)):
            pieces.append(rng.choices(BREAKS[alphabet], k=rng.randint(0, 3)))
            pieces.append(rng.choices(LETTERS[alphabet], k=rng.choice([0, 1, 31, 64, 129])))
        sequence = "".join(sum(pieces, []))
        records.append((f"r{number}", sequence if number == 0 or rng.random() < 0.8 else ""))
    return records


def clean(records, alphabet):
    table = str.maketrans(dict.fromkeys(BREAKS[alphabet], BREAKS[alphabet][0]))
    return "".join(f">{name}\n" + (sequence.translate(table) + "\n" if sequence else "")
                   for name, sequence in records).encode()


def wrap(sequence, width):
    return [sequence[at:at + width] for at in range(0, len(sequence), width)]


def litter(rng, line, choices):
    if rng.random() < 0.2:
        at = rng.randint(0, len(line))
        line = line[:at] + rng.choice(choices) + line[at:]
    return line.lower() if rng.random() < 0.3 else line


def fasta_lines(rng, records, choices=(" ", "\t", "--", " 120 ", "\u00a0")):
    for name, sequence in records:
        yield from rng.choice([[], [""], ["; a comment > ACGT"]])
        yield f">{name}" + rng.choice(["", " a > b", "\tc"])
        for line in wrap(sequence, rng.choice([7, 60, 64, 1000, 10 ** 9])):
            yield litter(rng, line, choices)


def fastq_lines(rng, records):
    for name, sequence in records:
        quality = "".join(rng.choices("@+>;I!", k=len(sequence)))
        width = rng.choice([50, 10 ** 9])
        yield from [f"@{name} x", *wrap(sequence, width), rng.choice(["+", "+" + name])]
        yield from wrap(quality, width) + rng.choice([[], [""]])


def save(rng, lines):
    end = rng.choice(["\n", "\r\n", "\r"])
    data = (end.join(lines) + rng.choice(["", end])).encode(
        rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16"]))
    cut = rng.randint(0, len(data))
    compress = rng.choice([bytes, bytes, lambda part: gzip.compress(part, 1), bz2.compress,
                           lambda part: lzma.compress(part, preset=0)])
    return compress(data[:cut]) + compress(data[cut:])


def check_formats(rng, longest):
    alphabet = rng.choice(["dna", "dna", "protein"])
    records = make_records(rng, alphabet, longest)
    wanted = clean(records, alphabet)
    data = save(rng, rng.choice([fasta_lines, fasta_lines, fastq_lines])(rng, records))
    packed = run(["seq-pack", "-t", rng.choice("13")], data, rng.choice(LEVELS), rng)
    assert packed == run(["seq-pack"], wanted), "the stream depends on how the file was written"
    assert run(["seq-unpack", "-w", "0"], packed, dribble=rng) == wanted


def check_gapped_regions(rng):
    """Gaps have coordinates, as for samtools faidx, with its index or without."""
    rows = {name: "".join(rng.choices("ACGTN--.1", k=rng.randint(1, 400))) for name in "abc"}
    Path("rows.fa").write_text("".join(
        f">{name}\n" + "\n".join(wrap(row, 50)) + "\n" for name, row in rows.items()))
    Path("rows.fa.fai").unlink(missing_ok=True)
    starts = [(name, rng.randint(1, len(rows[name]))) for name in rng.choices("abc", k=6)]
    regions = [f"{name}:{start}-{start + rng.randint(0, 99)}" for name, start in starts]
    command = ["seq-unpack", "-q", "-a", "dna", "-w", "0", "rows.fa"]
    command += [f"--region={region}" for region in regions]
    unindexed = run(command, b"")
    theirs = run(["samtools", "faidx", "-n", "999", "rows.fa", *regions], b"")
    assert run(command, b"") == unindexed
    ours = [record.partition(b"\n")[2].strip() for record in unindexed.split(b">")]
    assert ours == [record.partition(b"\n")[2].translate(None, b"-.1\n")
                    for record in theirs.split(b">")], regions


def check_regions(rng):
    records = [record for record in make_records(rng, "dna", 500) if record[1]]
    options, parts = [], []
    for name, sequence in rng.choices(records, k=8):
        start = rng.randint(0, len(sequence) - 1)
        end = rng.randint(start + 1, len(sequence))
        options += ["--region", f"{name}:{start + 1}-{end}"]
        parts.append((f"{name}:{start + 1}-{end}" if start else name, sequence[start:end]))
    data = save(rng, fasta_lines(rng, records, [" ", "\t", " 120 ", "\u00a0"]))
    for source in data, run(["seq-pack"], data):
        assert run(["seq-unpack", "-w", "0", *options], source) == clean(parts, "dna")


def check_text(rng):
    symbols = [chr(code) for code in rng.sample(range(33, 127), 60) + rng.sample(
        range(0x3b1, 0x900), rng.choice([0, 3, 190]))] + [" ", "\U0001f9ec"]
    lines = ["".join(rng.choices(symbols, k=rng.choice([1, 9, 200, 30000]))) for _ in range(9)]
    packed = run(["seq-pack", "-a", "text"], save(rng, ["a"] + lines), rng.choice(LEVELS), rng)
    assert run(["seq-unpack"], packed).decode() == "\n".join(["a"] + lines) + "\n"


def main():
    for seed in range(int(sys.argv[1])):
        print("seed", seed, flush=True)
        rng = random.Random(seed)
        check_formats(rng, 400000 if seed % 10 == 9 else 300)
        if seed % 3 == 0:
            check_regions(rng)
            check_gapped_regions(rng)
            check_text(rng)


main()
