"""Alphabets of many letters, as characters and as tokens, against the brute force."""
import itertools
import math
import random
import sys
from collections import Counter, defaultdict

import effort
import oracle
from texts import FAMILIES, check_words, lines, run, uniform

SIZES = [5, 257, 1000, 70000]


class Case:
    """Texts as lists of strings.  A letter is a character, which may be written as a token."""

    def __init__(self, rng, size, kind, count=1):
        self.letters = [chr(0x10000 + i) for i in range(size)]
        self.kind, self.option = kind, ["-a", kind]
        stems = ["a", "B", "é", "long-" * 20, "x^", "q,"]
        tokens = sorted((f"{rng.choice(stems)}{i:x}" for i in range(size)), key=str.encode)
        self.names = dict(zip(self.letters, tokens if kind == "tokens" else self.letters))
        self.letter_of = {name: letter for letter, name in self.names.items()}
        common = rng.sample(self.letters, 4)
        rare = rng.sample(self.letters, min(size, 300))
        self.texts = [self.make_text(rng, common, rare, 330 // count) for _ in range(count)]
        filler = "".join(rng.sample(self.letters, size))
        for start in range(0, size, 9000):
            rng.choice(self.texts).append(filler[start:start + 9000])
        self.files = [self.write(f"text{i}", text) for i, text in enumerate(self.texts)]

    @staticmethod
    def make_text(rng, common, rare, size):
        """Repeats of a few letters, and words that have very many letters beside them."""
        hub = "".join(common[0] + c for c in rng.sample(rare, min(len(rare), size + 40)))
        pairs = "".join(c + common[1] * rng.randint(1, 3)
                        for c in uniform(rng, rare, size // 4 + 1))
        text = [rng.choice(FAMILIES)(rng, common, rng.randint(1, 40)) for _ in range(3)]
        return text + [hub, pairs, text[0]]

    def spell(self, word):
        return (" " if self.kind == "tokens" else "").join(self.names[c] for c in word)

    def write(self, name, text):
        with open(name, "w", encoding="utf-8") as file:
            file.writelines(self.spell(line) + "\n" for line in text)
        return name


class Words:
    """The oracle's kinds, by way of the letters beside each word, as there are too many to try."""

    def __init__(self, text):
        self.occ = occ = oracle.occurrences(text)
        self.before, self.after = defaultdict(list), defaultdict(list)
        for word in filter(None, occ):
            self.before[word[1:]].append(word[0])
            self.after[word[:-1]].append(word[-1])

    def long_absent(self):
        return {a + u + b for u, count in self.occ.items() if u and count > 1
                for a in self.before[u] for b in self.after[u] if a + u + b not in self.occ}

    def bispecial(self):
        return {w for w in self.occ if len(w) > 1 and
                len(self.before[w[1:-1]]) > 1 and len(self.after[w[1:-1]]) > 1}

    def rare(self):
        occ = self.occ
        return {w for w in occ if len(w) == 1 or w and occ[w] < min(occ[w[1:]], occ[w[:-1]])}


def every_case(rng, count=1):
    plans = [(size, kind) for size in SIZES for kind in ("text", "tokens")]
    return (Case(rng, size, kind, count)
            for size, kind in (plans[3::3] if effort.SANITIZED else plans))


def histogram(output):
    return {int(a): int(b) for a, b in map(str.split, lines(output))}


def emitters(rng):
    for case in every_case(rng):
        words, size = Words(case.texts[0]), len(case.letters)
        absent, rare = words.long_absent(), words.rare()
        lengths = Counter(map(len, absent))
        lengths[2] = size * size - sum(len(w) == 2 for w in words.occ)
        sequences = run("seq-pack", *case.option, *case.files)
        graphs = [run("cdawg-build", "--method", method, "--direction", way, stdin=sequences)
                  for way in ("forward", "reverse") for method in ("online", "sort")]
        assert graphs[0] == graphs[1] and graphs[2] == graphs[3]
        runs = run("rle-encode", *case.option, *case.files)
        for stream in sequences, graphs[0], graphs[2], runs:
            check_words(lines(run("maw-emit", "-k", 3, stdin=stream)),
                        list(map(case.spell, absent)))
            assert histogram(run("maw-emit", "--histogram", stdin=stream)) == +lengths
            assert sum(int(run("maw-emit", "-c", "--shard", f"{i}/3", stdin=stream))
                       for i in (1, 2, 3)) == sum(lengths.values())
            if size < 300:
                check_words(lines(run("maw-emit", "-K", 2, stdin=stream)),
                            [case.spell(a + b) for a in case.letters for b in case.letters
                             if a + b not in words.occ])
        unique = {w for w in rare if words.occ[w] == 1}
        for stream in sequences, graphs[2]:
            for command, wanted in ("ebf", words.bispecial()), ("mrw", rare), ("mus", unique):
                check_words(lines(run(f"{command}-emit", stdin=stream)),
                            list(map(case.spell, wanted)))
        rows = [row.split("\t") for row in lines(run("mus-emit", "-O", "bed", stdin=sequences))]
        check_words([case.texts[0][int(row[0]) - 1][int(row[1]):int(row[2])] for row in rows],
                    unique)
        for row in lines(run("maw-emit", "-k", 4, "-O", "witness", stdin=graphs[2])):
            name, start, end, _, last = row.split("\t")
            stretch = case.texts[0][int(name) - 1][int(start):int(end)]
            assert stretch + case.letter_of[last] in absent


def streams(rng):
    for case in every_case(rng):
        text, words = case.texts[0], Words(case.texts[0])
        plain = "".join(case.spell(line) + "\n" for line in text).encode()
        for pack, unpack in [("seq-pack", "seq-unpack"), ("rle-encode", "rle-decode"),
                             ("cdawg-build", "cdawg-extract")]:
            stream = run(pack, *case.option, *case.files)
            assert run(unpack, stdin=stream + stream) == plain + plain, pack
            assert f"alphabet_size\t{len(case.letters)}" in lines(run("stream-info", stdin=stream))
        notation = run("rle-decode", "--runs", *case.option, *case.files)
        assert run("rle-decode",
                   stdin=run("rle-encode", "--runs", *case.option, stdin=notation)) == plain
        assert lines(run("cdawg-extract", "--region", "4:3-9",
                         stdin=stream)) == [case.spell(text[3][2:9])]
        assert lines(run("seq-unpack", "--region", "4:3-9", *case.option,
                         *case.files)) == [case.spell(text[3][2:9])]

        patterns = rng.sample(sorted(filter(None, words.occ)), 20) + sorted(words.long_absent())[:5]
        answers = run("cdawg-query", "-f", case.write("patterns", patterns), stdin=stream)
        assert lines(answers) == [f"{case.spell(p)}\t{words.occ[p]}" for p in patterns]

        rare = sorted(words.rare(), key=lambda w: (len(w), w))
        listed = run("mrw-emit", "-O", "bin", stdin=stream)
        as_list = run("word-view", stdin=listed)
        assert as_list == run("mrw-emit", stdin=stream)
        for options, source in ([], listed), (case.option, as_list), (["-u", "-m", "16M"],
                                                                      listed * 2):
            assert lines(run("word-sort", *options, stdin=source)) == list(map(case.spell, rare))
        table = [row.split("\t")[:2] for row in lines(run("word-stats", stdin=listed))[1:]]
        assert {int(a): int(b) for a, b in table} == Counter(map(len, rare))


def ranges(rng):
    for case in every_case(rng):
        text = ["".join(rng.sample(case.letters, len(case.letters))) + "".join(case.texts[0])
                for _ in range(2)]
        index = run("isaw-build", *case.option, case.write("long", text))
        for start, end in [(0, len(text[1])), (0, len(case.letters)), (1, len(case.letters)),
                           (2, 4)]:
            stretch = text[1][start:end]
            length = 1 if len(set(stretch)) < len(case.letters) else 2
            row = lines(run("isaw-query", "--region", f"2:{start + 1}-{end}",
                            stdin=index))[0].split("\t")
            word = "".join(case.letter_of[n]
                           for n in (row[4].split() if case.kind == "tokens" else row[4]))
            assert word not in stretch and int(row[3]) == len(word), row
            assert len(word) == length or len(case.letters) < 9, row


def masks_of(case):
    """The mask of each word of three letters or more, and how many shorter words have each."""
    words = [Words(text) for text in case.texts]
    masks, short = defaultdict(int), Counter()
    holders = defaultdict(int)
    for i, own in enumerate(words):
        for word in own.long_absent():
            masks[word] |= 1 << i
        for word in own.occ:
            holders[word] |= 1 << i
    labels = Counter(holders[c] for c in case.letters)
    for label, number in labels.items():
        short[1, ~label & (1 << len(words)) - 1] += number
    for (a, m), (b, n) in itertools.product(labels.items(), repeat=2):
        short[2, a & b] += m * n
    for word in [w for w in holders if len(w) == 2]:
        short[2, holders[word[0]] & holders[word[1]]] -= 1
        short[2, holders[word[0]] & holders[word[1]] & ~holders[word]] += 1
    return masks, short + Counter((len(w), mask) for w, mask in masks.items())


def comparisons(rng):
    for count in effort.cases([2, 9, 70]):
        for case in itertools.islice(every_case(rng, count), count % 2, None, 1 if count == 2
                                     else 3):
            masks, totals = masks_of(case)
            every = (1 << count) - 1
            bits = {mask: f"{mask:0{count}b}"[::-1] for _, mask in totals}
            chosen = rng.choice(sorted(masks.values()))
            graph = run("cdawg-build", "--label", "--direction", "reverse", *case.option,
                        *case.files)
            for option, takes in ((["--op", "and"], lambda m: m == every), (["--op", "or"], bool),
                                  ([], lambda m: 0 < m < every),
                                  (["--mask", bits[chosen]], lambda m: m == chosen)):
                wanted = Counter()
                for (length, mask), number in totals.items():
                    wanted[length] += number * takes(mask)
                assert histogram(run("gmaw-diff", *option, "--histogram", *case.option,
                                     *case.files)) == +wanted
                check_words(lines(run("gmaw-diff", *option, "-k", 3, stdin=graph)),
                            [f"{case.spell(w)}\t{bits[m]}" for w, m in masks.items() if takes(m)])
            command = ["gmaw-dist", *case.option, *case.files]
            matrix = run(*command)
            distance = sum(n / length ** 2 for (length, m), n in totals.items() if m & 3 in (1, 2))
            assert math.isclose(float(lines(matrix)[1].split()[2]), distance, rel_tol=1e-10)
            shards = b"".join(run(*command, "--shard", f"{i}/2") for i in (1, 2))
            assert run("gmaw-dist", "--merge", stdin=shards) == matrix


def specific(rng):
    for case in every_case(rng, 2):
        reference = "\n".join(case.texts[0])
        known = {line[i:i + n] for line in case.texts[0] for i in range(len(line)) for n in (1, 2)}

        def has(word):
            return word in known if len(word) < 3 else word in reference

        hits = Counter()
        for line in case.texts[1]:
            for start in range(len(line)):
                end = next((e for e in range(start + 1, len(line) + 1) if not has(line[start:e])),
                           0)
                if end and (end == start + 1 or has(line[start + 1:end])):
                    hits[line[start:end]] += 1
        wanted = [f"{case.spell(w)}\t{hits[w]}" for w in sorted(hits, key=lambda w: (len(w), w))]
        assert lines(run("gmaw-specific", *case.option, *case.files)) == wanted
        for way in ("forward",
                    "reverse") if case.kind == "tokens" or len(set(reference)) > 257 else ():
            graph = run("cdawg-build", "--direction", way, *case.option, case.files[0])
            assert lines(run("gmaw-specific", "-", case.files[1], stdin=graph)) == wanted
        for row in lines(run("gmaw-specific", "-O", "bed", "--min-count", 2, *case.option,
                             *case.files)):
            name, start, end, word = row.split("\t")[:4]
            stretch = case.texts[1][int(name) - 1][int(start):int(end)]
            assert word == case.spell(stretch) and hits[stretch] > 1
        triples = [{line[i:i + 3] for line in text for i in range(len(line) - 2)}
                   for text in case.texts]
        assert int(run("gmaw-specific", "-c", "--length", 3, *case.option,
                       *case.files)) == len(triples[1] - triples[0])
        check_words(lines(run("gmaw-private", "--length", 3, *case.option, *case.files)),
                    [f"{case.spell(w)}\ttext{i}" for i in (0, 1)
                     for w in triples[i] - triples[1 - i]])
        found = lines(run("gmaw-private", *case.option, *case.files))
        check_words([row for row in found if row.endswith("1")],
                    [f"{case.spell(w)}\ttext1" for w in hits])


if __name__ == "__main__":
    checks = [emitters, streams, ranges, comparisons, specific]
    {check.__name__: check for check in checks}[sys.argv[1]](random.Random(sys.argv[-1]))
