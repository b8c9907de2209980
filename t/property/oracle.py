"""The word kinds by brute force, from their definitions.  A text is a list of fragments."""
import math
import re
from collections import Counter


def reverse_complement(word):
    return word[::-1].translate(str.maketrans("ACGT", "TGCA"))


def fragments(records, letters, both_strands=False):
    found = [f for record in records for f in re.findall(f"[{re.escape(letters)}]+", record)]
    return found + [reverse_complement(f) for f in found] if both_strands else found


def occurrences(text):
    """The count of every word, except those aub whose u is unique: no kind looks at them."""
    occ = Counter({"": sum(map(len, text))})
    length, starts = 0, [(f, i) for f in text for i in range(len(f))]
    while starts:
        length += 1
        starts = [(f, i) for f, i in starts if i + length <= len(f) and
                  (length < 3 or occ[f[i + 1:i + length - 1]] > 1)]
        occ.update([f[i:i + length] for f, i in starts])
    return occ


def candidates(occ, letters):
    """Each aub where au and ub occur and u repeats.  For a unique u, no kind holds of aub."""
    for u in list(occ):
        if occ[u] > 1 or u == "":
            before = [a for a in letters if a + u in occ]
            after = [b for b in letters if u + b in occ]
            for a in before:
                for b in after:
                    yield a + u + b, len(before), len(after)


def words(kind, occ, letters):
    """The set of words of a kind: maw, ebf, mrw (those that occur) or mus."""
    def rare(w):
        return len(w) == 1 or occ[w] < occ[w[:-1]] and occ[w] < occ[w[1:]]

    holds = {
        "maw": lambda w, before, after: occ[w] == 0,
        "ebf": lambda w, before, after: occ[w] > 0 and before > 1 and after > 1,
        "mrw": lambda w, before, after: occ[w] > 0 and rare(w),
        "mus": lambda w, before, after: occ[w] == 1 and rare(w),
    }[kind]
    singles = [(letter, 0, 0) for letter in letters]
    return {c[0] for c in singles + list(candidates(occ, letters)) if holds(*c)}


def absent_words(text, letters):
    return words("maw", occurrences(text), letters)


def circle_occurrences(records, letters, both_strands=False):
    """The counts of the words that start in the first round of each circle."""
    twice, once = (occurrences_of_all(fragments([s * rounds for s in records], letters,
                                                both_strands)) for rounds in (2, 1))
    return twice - once


def occurrences_of_all(text):
    return Counter([f[i:j] for f in text for i in range(len(f)) for j in range(i, len(f) + 1)])


def expected_and_deviation(word, occ, both_strands=False):
    copies = 2 if both_strands and word == reverse_complement(word) else 1
    expected = occ[word[:-1]] * occ[word[1:]] / occ[word[1:-1]] / copies
    return expected, (occ[word] / copies - expected) / max(math.sqrt(expected), 1)
