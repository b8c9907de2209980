"""word-scan, word-grep and vcf-context against the definitions."""
import random
import re
import sys
from collections import Counter
from pathlib import Path

from effort import some
from gmaw import Case
from oracle import reverse_complement
from texts import DNA, fasta, lines, mutate, record, run, uniform


def draw_words(rng, case, strings):
    """Pieces of the text, some changed, with their prefixes, repeats and reverse complements."""
    pieces = re.findall(f"[{case.letters}]+", "X".join(strings)) + [case.letters]
    words = []
    for _ in range(rng.choice([1, 5, 60])):
        piece = rng.choice(pieces)
        length = rng.choice([1, 3, 8, 11, 15, 23, 28, 29, 32, 33, 60, 200])
        word = piece[rng.randrange(len(piece)):][:length]
        words += rng.sample([word, word, word[:-1] or word, mutate(rng, word, case.letters, 1),
                             word + case.letters[0], reverse_complement(word)], 3)
    return [word for word in words if not word.strip(case.letters)] or [case.letters]


def occurrences(case, words, string):
    """Start, word and strand."""
    return [(found.start(), word, strand) for word in words
            for spelled, strand in {reverse_complement(word) if case.both else word: "-",
                                    word: "+"}.items()
            for found in re.finditer(f"(?={spelled})", string)]


def places(case, words, string):
    return len({start for start, *_ in occurrences(case, words, string)})


def scans(rng):
    for _ in some(range(40)):
        case = Case(rng, rng.randint(1, 3), 600, records=3)
        strings = [string for file, text in zip(case.files, case.texts)
                   if Path(file).stat().st_size for string in text]
        names = re.findall(r">(.*)", "".join(Path(file).read_text() for file in case.files))
        words = draw_words(rng, case, strings)
        Path("words").write_text("".join(f"{word}\n" for word in words))
        command = ["word-scan", *case.options, "words", *case.files]
        about = command, words, case.texts
        assert lines(run(*command)) == [
            f"{word}\t{sum(len(occurrences(case, [word], string)) for string in strings)}"
            for word in words], about
        columns = [text if Path(file).stat().st_size else []
                   for file, text in zip(case.files, case.texts)]
        table = ["\t".join([word, *(str(sum(len(occurrences(case, [word], s)) for s in column))
                                    for column in columns)]) for word in words]
        assert lines(run(*command, "--by-file")) == table, about
        assert lines(run(*command, "--by-file", "-O", "tsv")) == [
            "\t".join(["word", *case.files]), *table], about
        assert lines(run(*command, "--per-record")) == [
            f"{name}\t{places(case, words, string)}" for name, string in zip(names, strings)], about
        wanted = [f"{name}\t{start}\t{start + len(word)}\t{word}\t0\t{strand}"
                  for name, string in zip(names, strings)
                  for start, word, strand in sorted(occurrences(case, words, string))]
        got = lines(run(*command, "-O", "bed"))
        assert Counter(got) == Counter(wanted), about
        assert [line.split("\t")[:2] for line in got] == [w.split("\t")[:2] for w in wanted], about


def written(rng, form, name, string):
    """A record in an untidy form."""
    end = rng.choice(["\n", "\r\n"])
    wrapped = end.join(re.findall(".{1,37}", string) if rng.random() < 0.3 else [string])
    if form == "fasta":
        return f">{name} a\tnote{end}{wrapped}{end}" + end * rng.randint(0, 1)
    return f"@{name} a note{end}{wrapped}{end}+{end}{uniform(rng, '@+>I', len(string))}{end}"


def greps(rng):
    for form in some(["fasta", "fastq"] * 12):
        case = Case(rng, 1, 300, records=20)
        strings = case.texts[0]
        words = [word for word in draw_words(rng, case, strings) if len(word) > 3] or [case.letters]
        Path("words").write_text("".join(f"{word}\n" for word in words))
        records = [written(rng, form, f"p{i // 2}/{i % 2 + 1}", s) for i, s in enumerate(strings)]
        for name, chosen in ("both", records), ("one", records[::2]), ("two", records[1::2]):
            Path(name).write_bytes("".join(chosen).encode())
        hits = [places(case, words, string) for string in strings]
        least, invert = rng.choice([1, 1, 2, 9]), rng.random() < 0.4
        command = ["word-grep", "--min-hits", least, *["--invert"] * invert, *case.options, "words"]
        kept = [text for text, count in zip(records, hits) if (count >= least) != invert]
        assert run(*command, "both").decode() == "".join(kept), (command, words, strings)
        assert int(run(*command, "-c", "one", "two")) == len(kept), command
        kept = [text for i, text in enumerate(records)
                if (hits[i] + hits[i ^ 1] >= least) != invert]
        assert run(*command, "--paired", "one", "two").decode() == "".join(kept), command
        assert run(*command, "--paired", "--mate-output", "mates", "both").decode() == "".join(
            kept[::2]), command
        assert Path("mates").read_bytes().decode() == "".join(kept[1::2]), command


def contexts(rng):
    for index in some(range(12)):
        genome = [record(rng, DNA, 150, "N") + "ACGT" for _ in range(3)]
        Path(f"{index}.fa").write_text(fasta(rng.choice([s, s.lower()]) for s in genome))
        if index % 2:
            run("samtools", "faidx", f"{index}.fa")
        length, vcf, alleles = rng.choice([1, 2, 9, 200]), "", []
        for _ in range(30):
            chromosome = rng.randrange(3)
            string = genome[chromosome]
            start = rng.choice([0, len(string) - 1, rng.randrange(len(string))])
            ref = rng.choice([str.upper, str.lower])(string[start:start + rng.choice([1, 1, 6])])
            alts = rng.sample([uniform(rng, DNA, 1), uniform(rng, "acgt", 70), ref[0], "*", "<DEL>",
                               "A[r1:5[", "A."], rng.randint(0, 3))
            verdict = rng.choice(["PASS", ".", "low"])
            genotype = [rng.choice([".", *range(len(alts) + 1)]) for _ in range(rng.randint(1, 3))]
            vcf += (f"r{chromosome}\t{start + 1}\t.\t{ref}\t{','.join(alts) or '.'}"
                    f"\t.\t{verdict}\t.\tGT\t0/0\t"
                    f"{rng.choice('/|').join(map(str, genotype))}\n")
            alleles += [(verdict != "low", i + 1 in genotype,
                         f">r{chromosome}:{start + 1}:{ref}:{alt}\n" +
                         string[max(start - length + 1, 0):start] + alt.upper() +
                         string[start + len(ref):][:length - 1] + "\n")
                        for i, alt in enumerate(alts) if alt.isalpha()]
        vcf = "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\tone\ttwo\n" + vcf
        header = ('##fileformat=VCFv4.2\n##FILTER=<ID=low,Description="">\n'
                  '##FORMAT=<ID=GT,Number=1,Type=String,Description="">\n' +
                  "".join(f"##contig=<ID=r{i}>\n" for i in range(3)))
        for given in vcf, header + vcf, run("bcftools", "view", "-Ob", stdin=header + vcf):
            passing, sampled = rng.random() < 0.4, rng.random() < 0.4
            command = ["vcf-context", "-qw0", "--length", length, *["--pass"] * passing,
                       *["--sample", "two"] * sampled, f"{index}.fa"]
            assert run(*command, stdin=given).decode() == "".join(
                text for passes, held, text in alleles
                if passes >= passing and held >= sampled), (command, genome, vcf)


if __name__ == "__main__":
    checks = [scans, greps, contexts]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
