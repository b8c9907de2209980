"""stand_ins.py DIRECTORY: makes the small files that the manual's examples name."""
import gzip
import random
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from texts import DNA, PROTEIN, mutate, uniform

LAMBDA = Path(__file__).parent.parent / "data" / "lambda.fa"


def fasta(records):
    return "".join(f">{name}\n" + textwrap.fill(s, 60) + "\n" for name, s in records.items())


def sequence_files(rng, genome):
    ancestor = uniform(rng, DNA, 4000)
    strains = [ancestor]
    while len(strains) < 8:
        strains.append(mutate(rng, rng.choice(strains), DNA, 12))
    return {
        "genome.fa": genome,
        "host.fa": {"host": uniform(rng, DNA, 40000)},
        "virus.fa": {"virus": uniform(rng, DNA, 2000)},
        "a.fa": {"a": mutate(rng, ancestor, DNA, 20)},
        "b.fa": {"b": mutate(rng, ancestor, DNA, 60)},
        "c.fa": {"c": mutate(rng, ancestor, DNA, 200)},
        "strains.fa": {f"strain{i + 1}": strain for i, strain in enumerate(strains)},
        "proteins.fa": {f"p{i + 1}": "M" + uniform(rng, PROTEIN, 250) for i in range(40)},
    }


def write_reads(rng, genome, directory):
    """Reads of 100 bases with one change each, which pile up on the start of chr1."""
    fastq, sam = "", "@HD\tVN:1.6\tSO:coordinate\n"
    sam += "".join(f"@SQ\tSN:{name}\tLN:{len(s)}\n" for name, s in genome.items())
    for i, start in enumerate(sorted(rng.randrange(3000) for _ in range(300))):
        read = mutate(rng, genome["chr1"][start:start + 100], DNA, 1)
        quality = uniform(rng, "IIIIIIIF5#", 100)
        fastq += f"@r{i}\n{read}\n+\n{quality}\n"
        sam += f"r{i}\t0\tchr1\t{start + 1}\t60\t100M\t*\t0\t0\t{read}\t{quality}\n"
    (directory / "reads.fq").write_text(fastq)
    subprocess.run(["samtools", "view", "--no-PG", "-o", directory / "reads.bam"],
                   input=sam.encode(), check=True)


def write_case_studies(rng, genome, ancestor, directory):
    """Two isolates that share an insert, and a tumour with one more change than its normal."""
    insert = uniform(rng, DNA, 500)
    for name in "isolate1", "isolate2":
        (directory / f"{name}.fa").write_text(
            fasta({name: ancestor[:1000] + insert + ancestor[1000:]}))
    normal = changed(genome["chr1"][:2000], 500)
    for name, cells in ("normal", normal), ("tumour", changed(normal, 1200)):
        (directory / f"{name}.fq").write_text("".join(
            f"@r{start}\n{cells[start:start + 100]}\n+\n{'I' * 100}\n"
            for start in range(0, 1900, 10)))
    for name, source in ("reads_1", "normal"), ("reads_2", "tumour"):
        shutil.copy(directory / f"{source}.fq", directory / f"{name}.fq")
    (directory / "calls.vcf").write_text(
        "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ttumour\n" + "".join(
            f"chr1\t{at + 1}\t.\t{genome['chr1'][at]}\t{changed(genome['chr1'], at)[at]}"
            "\t.\tPASS\t.\tGT\t0/1\n" for at in (500, 1200)))


def changed(string, at):
    return string[:at] + DNA[DNA.index(string[at]) - 1] + string[at + 1:]


def main(directory):
    rng = random.Random(1)
    genome = {
        "chr1": uniform(rng, DNA, 30000) + "N" * 200 + uniform(rng, "acgt", 1000) +
        "TTAGGG" * 50 + uniform(rng, DNA, 28500),
        "chr2": uniform(rng, "AACGTT", 30000),
    }
    directory.mkdir(parents=True, exist_ok=True)
    files = sequence_files(rng, genome)
    for name, records in files.items():
        (directory / name).write_text(fasta(records))
    (directory / "genome.fa.gz").write_bytes(gzip.compress(fasta(genome).encode(), mtime=0))
    (directory / "regions.bed").write_text("chr1\t0\t1000\nchr1\t5000\t40000\nchr2\t100\t2000\n")
    (directory / "adapters.fa").write_text(fasta({"adapter": uniform(random.Random(2), DNA, 60)}))
    (directory / "corpus.txt").write_text("the cat sat on the mat\nthe dog sat by the door\n")
    (directory / "essay.txt").write_text("the dog sat on the sofa\n")
    write_reads(rng, genome, directory)
    write_case_studies(rng, genome, files["strains.fa"]["strain1"], directory)
    shutil.copy(LAMBDA, directory)


main(Path(sys.argv[1]))
