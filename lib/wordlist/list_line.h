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

/* DNA, RNA and protein: their words hold no blanks or punctuation, so lists may be untidy. */
bool alphabet_is_biological(const struct alphabet *alphabet);

/* Up to the first tab. */
struct column exact_column(const char *line, size_t length);

/* After any blanks and quotes, up to the next blank, quote, comma or semicolon. */
struct column loose_column(const char *line, size_t length);

/*
 * Cuts a row into its cells, without the blanks and the quotes around them, and returns their
 * number.  Blanks as separators may come several together.
 */
enum { TABLE_COLUMNS_MAX = 63 };
size_t line_split(char *line, char separator, char *cells[TABLE_COLUMNS_MAX]);

/* In an untidy list: a line of blanks and empty cells, or one that starts with #. */
bool line_is_filler(const char *line);

/* The header of our own tables, which recurs when they are joined. */
bool line_is_our_header(const char *line);

/* Whether the first column is a usual title for words, like "kmer", in any case. */
bool line_is_title(const char *line, size_t length);

/* Returns whether `cell` is a usual title for counts, or ours for notes, which may be counts. */
bool cell_is_count_title(const char *cell);

/* The FASTA header of a single word: >SERIAL or >GROUP_SERIAL, and then perhaps a note. */
struct label {
	struct column group;
	uint64_t serial;
};

bool line_is_label(const char *line, struct label *label);

#endif
