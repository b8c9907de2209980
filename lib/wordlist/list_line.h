/* The parts of a word list's lines, for the list's reader and for detecting its alphabet. */
#ifndef WORDLIST_LIST_LINE_H
#define WORDLIST_LIST_LINE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/alphabet.h"

/* A line's first column. */
struct column {
	const char *start, *end;
};

/* Returns whether `alphabet` is DNA, RNA or protein, whose words hold no blanks or punctuation. */
bool alphabet_is_biological(const struct alphabet *alphabet);

/* Returns the `length` bytes of `line` up to its first tab. */
struct column exact_column(const char *line, size_t length);

/* Returns the first stretch of `line`, of `length` bytes, with no blank, quote, comma or ';'. */
struct column loose_column(const char *line, size_t length);

enum { TABLE_COLUMNS_MAX = 63 };

/* Cuts `line` at `separator` into `cells`, less their blanks and quotes.  Returns how many. */
size_t line_split(char *line, char separator, char *cells[TABLE_COLUMNS_MAX]);

/* Returns whether `line` has only blanks and empty cells, or starts with #. */
bool line_is_filler(const char *line);

/* Returns whether `line` is the header of our own tables, which recurs when they are joined. */
bool line_is_our_header(const char *line);

/* Returns whether `line`, of `length` bytes, starts with a usual title for words, like "kmer". */
bool line_is_title(const char *line, size_t length);

/* Returns whether `cell` is a usual title for counts, or ours for notes, which may be counts. */
bool cell_is_count_title(const char *cell);

/* A label is the FASTA header of a single word: >SERIAL or >GROUP_SERIAL, and any note. */
struct label {
	struct column group;
	uint64_t serial;
};

/* Returns whether `line` is a label, and if so fills `label`. */
bool line_is_label(const char *line, struct label *label);

#endif
