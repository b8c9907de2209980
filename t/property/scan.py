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


def chains(rng):
    """Lists in which many words are copies or prefixes of one another."""
    for size in some([12, 40, 100]):
        stem = uniform(rng, DNA, size)
        words = [stem[:rng.randint(1, size)] + rng.choice(["", "", "", "A"]) for _ in range(150)]
        strings = [mutate(rng, stem, DNA + "N", rng.randint(0, 2)) * 2 for _ in range(30)]
        Path("words").write_text("".join(f"{word}\n" for word in words))
        assert lines(run("word-scan", "words", "-", stdin=fasta(strings))) == [
            f"{word}\t{len(re.findall(f'(?={word})', '|'.join(strings)))}" for word in words]


def kmer_lists(rng):
    """Words of one length on both strands, in enough reads to fill several pieces."""
    for length in some([26, 25, 29, 31, 32]):
        genome = uniform(rng, DNA, 3000)
        words = sorted({genome[at:at + length] for at in rng.sample(range(2900), 60)})
        source = genome + reverse_complement(genome)
        reads = [mutate(rng, source[at:at + rng.choice([20, 36, 150, 2500])], DNA + "N", 1)
                 for at in rng.choices(range(5900), k=150)]
        forms = {*words, *map(reverse_complement, words)}
        Path("words").write_text("".join(f"{word}\n" for word in words))
        hits = [sum(read[at:at + length] in forms for at in range(len(read))) for read in reads]
        assert lines(run("word-scan", "-r", "--per-record", "words", "-", stdin=fasta(reads))) == [
            f"r{i}\t{count}" for i, count in enumerate(hits)]
        assert lines(run("word-grep", "-r", "words", "-", stdin=fasta(reads)))[::2] == [
            f">r{i}" for i, count in enumerate(hits) if count]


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


def spans(case, words, string):
    """The number of places where a word starts, and of the symbols that lie within words."""
    found = occurrences(case, words, string)
    return (len({start for start, *_ in found}),
            len({at for start, word, _ in found for at in range(start, start + len(word))}))


def genome_spans(kmers, length, string):
    starts = [at for at in range(len(string)) if string[at:at + length] in kmers]
    return len(starts), len({at + i for at in starts for i in range(length)})


def check_verdicts(rng, command, strings, scores):
    """With any thresholds, the kept records and the rest are the input, as reads and as pairs."""
    records = [written(rng, "fastq", f"p{i // 2}/{i % 2 + 1}", s) for i, s in enumerate(strings)]
    cut = rng.randrange(2, len(records), 2)
    files = {"both": records, "a1": records[:cut:2], "a2": records[1:cut:2],
             "b1": records[cut::2], "b2": records[cut + 1::2]}
    for name, chosen in files.items():
        Path(name).write_bytes("".join(chosen).encode())
    for paired in False, True:
        groups = [{i, i ^ 1} if paired else {i} for i in range(len(strings))]
        hits = [sum(scores[i][0] for i in group) for group in groups]
        shares = [sum(scores[i][1] for i in group) / max(sum(len(strings[i]) for i in group), 1)
                  for group in groups]
        least = rng.choice([1, max(rng.choice(hits), 1), rng.choice(hits) + 1])
        share, invert = rng.choice([0, 0, 0.5, 1, rng.choice(shares)]), rng.random() < 0.4
        keeps = [(h >= least and s >= share) != invert for h, s in zip(hits, shares)]
        kept, rest = ([r for r, keep in zip(records, keeps) if keep == want] for want in (1, 0))
        whole = [*command, "--min-hits", least, "--min-share", f"{share:.25f}", "--rest", "rest",
                 *["--invert"] * invert]
        if paired:
            whole += ["--paired", "--mate-rest", "rest2", "a1", "a2", "b1", "b2"]
        assert run(*whole, *["both"] * (not paired)).decode() == "".join(kept), whole
        assert Path("rest").read_bytes().decode() == "".join(rest[::1 + paired]), whole
        assert not paired or Path("rest2").read_bytes().decode() == "".join(rest[1::2]), whole


def shares(rng):
    for _ in some(range(15)):
        case = Case(rng, 1, 300, records=20)
        strings = (case.texts[0] * 4)[:max(len(case.texts[0]) // 2 * 2, 4)]
        words = [word for word in draw_words(rng, case, strings) if len(word) > 3] or [case.letters]
        Path("words").write_text("".join(f"{word}\n" for word in words))
        check_verdicts(rng, ["word-grep", "-q", *case.options, "words"], strings,
                       [spans(case, words, string) for string in strings])


def genomes(rng):
    for index in some(range(30)):
        letters, options = rng.choice([(DNA, ["-a", "dna"]), *[(DNA, ["-ra", "dna"])] * 3,
                                       ("ACDEFGHIKL", ["-a", "protein"]), ("ab", ["--letters=ab"])])
        both, long = "-ra" in options, index % 10 == 0
        genome = [uniform(rng, letters, 40000 if long else 2000), record(rng, letters, 500, "X")]
        strands = genome + [reverse_complement(string) for string in genome]
        length = rng.choice([1, 6, 12, 15, 21, 31, 31, 32, 64, 300][2 * long:10 - long])
        kmers = {piece[at:at + length] for string in strands[:2 + 2 * both]
                 for piece in re.findall(f"[{letters}]+", string)
                 for at in range(len(piece) - length + 1)}
        strings = []
        for _ in range(6 if long else 40):
            source = rng.choice([*strands[::2] * 3, strands[1], uniform(rng, letters, 400)])
            size = 30000 if long else rng.choice([0, length - 1, length, 150, 150, 700])
            piece = source[rng.randrange(len(source) // 2 + 1):][:size]
            if rng.random() < 0.3:
                at, shared = rng.choice([0, size // 2, size]), length - rng.randint(0, 1)
                foreign = uniform(rng, letters, size)
                piece = foreign[:at] + rng.choice(strands[::2])[99:99 + shared] + foreign[at:]
            strings.append(mutate(rng, piece, letters + "X", rng.choice([0, 1, 3, size // 30])))
        Path("genome").write_text(fasta(genome))
        command = ["word-grep", "-q", "-t", rng.choice([1, 3]), "--length", length, *options]
        builder = rng.choice([None, "ref-build", "ref-build", "cdawg-build"])
        if builder:
            Path("genome").write_bytes(run(builder, *options, "genome"))
        check_verdicts(rng, [*command, "genome"], strings,
                       [genome_spans(kmers, length, string) for string in strings])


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
    checks = [scans, chains, kmer_lists, greps, shares, genomes, contexts]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
