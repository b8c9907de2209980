/*
 * Where a list keeps its words: first on each line, in some column of a table, or wrapped over the
 * lines of a FASTA record.  The lines that are handed on have the word first in every case.
 */
#ifndef WORDLIST_LIST_LAYOUT_H
#define WORDLIST_LIST_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/buffer.h"
#include "io/source.h"
#include "seq/alphabet.h"

/* What follows a >name line: a word a line, or one word. */
enum list_format { LIST_AUTO, LIST_LINES, LIST_FASTA };

struct list_layout {
	bool wrapped;
	char separator;  /* 0 unless the word is cut out of a table */
	unsigned column; /* from 0 */
	uint64_t title_lines;
	bool drops; /* there are further columns, such as counts or masks */

	enum alphabet_kind kind;
	const char *doubt; /* why it may not be the text that it seems; else NULL */
	bool labelled;     /* it is FASTA with a numbered record for each word */
	bool counted;      /* and the numbers are counts, as Jellyfish writes them */
};

struct list_choices {
	enum list_format format;
	enum alphabet_kind kind; /* unknown if it is to be detected */
	bool patterns;           /* groups mean nothing to the reader, so FASTA is likelier */
};

/*
 * Finds where `layout` has the words of `file`, from its first `size` bytes, `data`, and the user's
 * `choices`.  If they could be read in two ways, a warning says which was taken.  Returns 0 or -1.
 */
int list_layout_detect(const char *file, const uint8_t *data, size_t size,
    struct list_choices choices, struct list_layout *layout);

/*
 * Finds the whole `layout` of the list in `source`, given the user's `choices`, and consumes
 * nothing.  The alphabet is chosen as word-view(1) says, leaving out a heading.  Returns 0 or -1.
 */
int list_detect(struct source *source, struct list_choices choices, struct list_layout *layout);

/* Reads a list's lines by its layout.  Set the first two members, and leave the rest zero. */
struct list_lines {
	struct source *source;
	struct list_layout layout;
	struct buffer word, next_header;
	size_t titles, count_column; /* of a table's header: how many, and which is the count's */
	const char *count_cell;      /* of the last row that a word was cut out of, or NULL */
};

/* Learns which column of `lines` has the counts from the `header` of a table, which it spoils. */
void list_lines_read_titles(struct list_lines *lines, char *header);

/*
 * Returns what stands in place of a count in `line`, the last of `lines`, which it spoils.  That is
 * the cell under a title like "count" or, with no titles, all from `word_end` on.  NULL for
 * nothing.
 */
const char *list_lines_note(struct list_lines *lines, char *line, size_t word_end);

/* Gives the next `line` of `lines` and its `length`, as source_line does.  Returns 1, 0 or -1. */
int list_lines_next(struct list_lines *lines, char **line, size_t *length);

/* Releases the buffers of `lines`. */
void list_lines_free(struct list_lines *lines);

#endif
