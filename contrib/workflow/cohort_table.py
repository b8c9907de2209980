"""cohort_table.py OUTPUT TABLE...: joins tables of `gmaw-specific -O tsv` into one.

It has a row for each word and a column of counts for each table.  A table's file name, less its
suffix, is its sample's name with URL escapes.  The tables are sorted, so no table is held whole.
"""
import bz2
import gzip
import heapq
import itertools
import lzma
import re
import resource
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TextIO
from urllib.parse import unquote


class Count(NamedTuple):
    length: int
    letters: str  # with the escapes undone, since the words are in the order of these
    word: str
    column: int
    times: str


def read_counts(path: Path, column: int) -> Iterator[Count]:
    with path.open(encoding="utf-8", newline="\n") as file:
        if file.readline() != "word\tlength\tcount\n":
            sys.exit(f"{path}: this is not a table of gmaw-specific -O tsv")
        for line in file:
            word, length, times = line.rstrip("\n").split("\t")
            letters = re.sub(r"\\x(..)", lambda escape: chr(int(escape[1], 16)), word)
            yield Count(int(length), letters, word, column, times)


def title(path: Path) -> str:
    """Escaped as in the commands' tables, so that it stays one cell and is no formula."""
    return re.sub(r'^[-=+@"]|[\x00-\x1f\x7f\\]', lambda found: f"\\x{ord(found[0]):02x}",
                  unquote(path.stem))


def create(path: Path) -> TextIO:
    if path.suffix == ".gz":
        return gzip.open(path, "wt", compresslevel=3, encoding="utf-8")
    if path.suffix == ".bz2":
        return bz2.open(path, "wt", encoding="utf-8")
    if path.suffix == ".xz":
        return lzma.open(path, "wt", encoding="utf-8")
    if path.suffix in (".zst", ".bgz", ".lz4", ".zip"):
        sys.exit(f"{path}: cannot write this compression; use .gz, .bz2 or .xz")
    return path.open("w", encoding="utf-8")


def join(output: Path, tables: list[Path]) -> None:
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    merged = heapq.merge(*(read_counts(path, column) for column, path in enumerate(tables)))
    with create(output) as file:
        print("word", *map(title, tables), sep="\t", file=file)
        for word, counts in itertools.groupby(merged, lambda count: count.word):
            row = ["0"] * len(tables)
            for count in counts:
                row[count.column] = count.times
            file.write("\t".join([word, *row]) + "\n")


if __name__ == "__main__":
    join(Path(sys.argv[1]), [Path(table) for table in sys.argv[2:]])
