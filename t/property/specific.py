"""gmaw-specific and ref-build against the definitions."""
import os
import random
import re
import sys
from collections import Counter, namedtuple
from pathlib import Path

from effort import some
from gmaw import Case
from oracle import reverse_complement
from texts import DNA, PROTEIN, lines, mutate, record, run, uniform

WIDEST = "".join(map(chr, range(0x100, 0x200)))

Place = namedtuple("Place", "file record start word")


def draw(rng, count, longest, letters=None):
    """A case whose first text is the reference.  Every text has a letter."""
    case = Case(rng, count, longest, letters)
    case.texts = [text + [case.letters[0]] for text in case.texts]
    return case


def absent_starts(fragment, reference, length):
    """The start and the end of each absent word of this length, or of each minimal one."""
    end = 0
    for start in range(len(fragment)):
        end = start + length if length else max(end, start + 1)
        while not length and end <= len(fragment) and fragment[start:end] in reference:
            end += 1
        if end <= len(fragment) and (
                fragment[start:end] not in reference if length
                else fragment[start + 1:end] in reference):
            yield start, end


def places(case, references, length):
    reference = "|".join(case.fragments(sum(case.texts[:references], [])))
    return [Place(file, index, fragment.start() + start, fragment[0][start:end])
            for file, text in enumerate(case.texts[references:])
            for index, string in enumerate(text)
            for fragment in re.finditer(f"[{case.letters}]+", string)
            for start, end in absent_starts(fragment[0], reference, length)]


def regions(found, length):
    merged = []
    for place in found:
        end = place.start + len(place.word)
        if merged and merged[-1][0] == place[:2] and (
                end == merged[-1][2] + 1 if length else place.start < merged[-1][2]):
            merged[-1][2] = end
        else:
            merged.append([place[:2], place.start, end])
    return merged


def check(rng, case, operands, references=1, lengths=(0, 0, 1, 4, 12, 29, 32, 33, 70),
          allowed=lambda word: True):
    """`operands` name the first `references` texts, and the others are the targets.
    Words that are not `allowed` are ones that the operands drop."""
    length = rng.choice(lengths)
    least, most = (length, length) if length else rng.choice(
        [(1, 99999)] * 5 + [(3, 99999), (1, 3), (2, 5), (1, 9), (5, 33)])
    targets = case.texts[references:]
    per_record, canonical = rng.random() < 0.3, case.both and rng.random() < 0.4
    min_count, min_region = rng.choice([1, 1, 2]), rng.choice([1, 1, 9])
    min_targets, sharing = rng.choice([(1, [])] * 3 + [
        (2, ["--in-at-least", 2]), (sum(map(len, targets)) if per_record else len(targets),
                                    ["--in-all"])])

    def strands(word):
        return [(word, "+"), (reverse_complement(word), "-")] if case.both else [(word, "+")]

    found = [place for place in places(case, references, length)
             if least <= len(place.word) <= most]
    counts = Counter(word for place in found for word, _ in strands(place.word))
    sites = Counter(word for place in found for word in dict(strands(place.word)))
    holders = Counter(word for _, word in {
        (place[:1 + per_record], word) for place in found for word, _ in strands(place.word)})
    passing = {word for word in counts
               if sites[word] >= min_count and holders[word] >= min_targets and allowed(word)}
    wanted = {word for word in passing if not canonical or word <= reverse_complement(word)}
    stretches = [(where, start, end) for where, start, end in
                 regions([place for place in found if place.word in passing], length)
                 if end - start >= min_region]
    outputs = {
        "-O text": [f"{w}\t{counts[w]}" for w in sorted(wanted, key=lambda w: (len(w), w))],
        "-c": [str(len(wanted))],
        "-O bed": [f"r{place.record}\t{place.start}\t{place.start + len(word)}\t{word}\t0\t{strand}"
                   for place in found for word, strand in strands(place.word) if word in wanted],
        f"-O regions --min-region {min_region}":
            [f"r{index}\t{start}\t{end}" for (_, index), start, end in stretches],
        f"-O region-fasta --min-region {min_region}":
            [line for (file, index), start, end in stretches
             for line in (f">r{index}:{start + 1}-{end}",
                          *re.findall(".{1,60}", targets[file][index][start:end]))]}
    command = ["gmaw-specific", *(["--length", length] if length else ["-k", least, "-K", most]),
               "--min-count", min_count, *sharing, *["--per-record"] * per_record,
               *["--canonical"] * canonical, *case.options, *operands, *case.files[references:]]
    os.environ["MAWTOOLS_VECTOR"] = rng.choice(["portable", "best"])
    for output in ["-O text", rng.choice(list(outputs)[1:3]), rng.choice(list(outputs)[3:])]:
        got = lines(run(*command, *output.split()))
        assert got == outputs[output], (command, output, set(got) ^ set(outputs[output]))


def stored(case, builder, file, *options):
    Path(f"{file}.index").write_bytes(run(builder, *options, *case.options, file))
    return f"{file}.index"


def from_file_and_index(rng, case, **choices):
    case.write()
    check(rng, case, case.files[:1], **choices)
    check(rng, case, [stored(case, "ref-build", case.files[0])], **choices)


def words(rng):
    for index, count in enumerate(some([2] * 12 + [3, 4, 5] * 3 + [70])):
        case = draw(rng, count, 300 if count < 9 else 40, WIDEST if index % 9 == 0 else None)
        case.texts[-1].append("")
        from_file_and_index(rng, case)
        if rng.random() < 0.3:
            direction = "--direction", rng.choice(["forward", "reverse"])
            check(rng, case, [stored(case, "cdawg-build", case.files[0], *direction)])


def several_references(rng):
    for _ in some(range(18)):
        case = draw(rng, 5, 150)
        case.write()
        forms = [rng.choice([None, "ref-build", "ref-build", "cdawg-build"]), None, "ref-build"]
        first, second, third = (stored(case, builder, file) if builder else file
                                for builder, file in zip(forms, case.files))
        check(rng, case, ["--against", second, "--against", third, first], 3)


def controls(rng):
    """Controls that share pieces with the targets, some of them tandem repeats."""
    for builder in some([None, "ref-build", "cdawg-build"] * 4):
        case = draw(rng, 3, 200, rng.choice([DNA, DNA, PROTEIN, "ab"]))
        unit = uniform(rng, case.letters, rng.choice([1, 3]))
        case.texts[0].append((unit * 300)[:300])
        case.texts[1].append((unit * 400)[:400])
        case.write()
        strings = sum(case.texts[1:], [])
        strings += [reverse_complement(string) for string in strings if case.both]
        held, options = [], []
        for index in range(rng.choice([1, 2])):
            own = [mutate(rng, string[rng.randrange(len(string) + 1):], case.letters + "X", 1)
                   for string in rng.sample(strings, 3)] + [case.letters, (unit * 303)[:303]]
            Path(f"control{index}").write_text("".join(f">c\n{string}\n" for string in own))
            held += own
            options += ["--control", f"control{index}"]
        most = rng.choice([0, 1, 2, 9])

        def allowed(word):
            forms = (word, reverse_complement(word)) if case.both else word
            return most >= sum(string.startswith(forms, start)
                               for string in held for start in range(len(string)))

        reference = stored(case, builder, case.files[0]) if builder else case.files[0]
        check(rng, case, [*options, "--control-max", most, reference], allowed=allowed)


def small_targets(rng):
    """Targets made of pieces of a much larger reference, from both of its strands."""
    for _ in some(range(14)):
        case = draw(rng, 1, 200)
        unit = uniform(rng, case.letters, 90)
        source = "".join(mutate(rng, unit, case.letters, 2) + record(rng, case.letters, 200, "X")
                         for _ in range(rng.choice([10, 10, 100])))
        case.texts[0] += [source, source[::-1]]
        strands = source + reverse_complement(source)
        starts = [rng.randrange(len(strands)) for _ in range(3)]
        case.texts.append([mutate(rng, strands[i:i + 70] + unit[:60], case.letters, 2)
                           for i in starts])
        from_file_and_index(rng, case)


def tandem_repeats(rng):
    """Targets that repeat a unit more often than the reference does, some for several spans."""
    for held, size in some([(60, 700)] * 4 + [(254, 900), (300, 5000), (4500, 4600), (5000, 5100)]):
        case = draw(rng, 1, 40)
        unit = uniform(rng, case.letters, rng.choice([1, 2, 5, 40]))
        case.texts[0].append((unit * held)[:held])
        case.texts.append([mutate(rng, (unit * size)[:size], case.letters + "X", changes)
                           for changes in (0, 2, 0)])
        from_file_and_index(rng, case, lengths=(0, 0, 0, held + 3))


def sequenced(rng, source, letters, length):
    """A read with substitutions, insertions, deletions or a jump, or with none."""
    start = rng.randrange(len(source))
    read = source[start:start + length]
    for _ in range(rng.choice([0, 0, 1, 2, 5])):
        at = rng.randrange(len(read) + 1)
        read = read[:at] + rng.choice([
            uniform(rng, letters + "X", 1) + read[at + 1:], uniform(rng, letters, 2) + read[at:],
            read[at + 3:], source[rng.randrange(len(source)):][:length - at]])
    return read


def reads(rng):
    """Short and long reads of a genome that has gaps, and near and exact repeats."""
    for letters, length in some([(DNA, 150), (DNA, 150), (PROTEIN, 5000), (DNA, 9000), (DNA, 600),
                                 (DNA, 9000), (DNA, 15000)]):
        case = draw(rng, 1, 40, letters)
        units = [uniform(rng, letters, size) for size in (90, 400, 5000)]
        genome = "".join(mutate(rng, unit, letters + "X", rng.choice([0, 1, 3])) +
                         record(rng, letters, 300) + uniform(rng, letters, 200)
                         for unit in units * 2 + units[:2] * 2)
        case.texts[0].append(genome)
        source = genome + reverse_complement(genome)
        case.texts.append([sequenced(rng, source, letters, length)
                           for _ in range(12000 // length + 2)])
        from_file_and_index(rng, case, lengths=(0, 0, 0, 31, 300))
        check(rng, case, case.files[:1], lengths=(15, 21, 31, 32, 100, 254, 255))


def tuned_orders(rng):
    """The index is right whichever paths the suffixes took through the bucket engine."""
    for tuning in some(["1 2 0 0", "2 1 2 0", "3 3 3 40", "1 1 2 9", "4 0 0 100", "2 4 3 30"] * 2):
        case = draw(rng, 3, 400, rng.choice([DNA, DNA, "ab", "abcde"]))
        case.texts[0] += [record(rng, case.letters, 6, "X") for _ in range(20)]
        case.write()
        Path("tuned.ref").write_bytes(
            run("sort-tuned", "--kind", "ref", "--tuning", tuning, *case.options, case.files[0]))
        check(rng, case, ["tuned.ref"], lengths=[0])


if __name__ == "__main__":
    checks = [words, several_references, controls, small_targets, tandem_repeats, reads,
              tuned_orders]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
