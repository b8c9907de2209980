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
};

struct list_choices {
	enum list_format format;
	enum alphabet_kind kind; /* unknown if it is to be detected */
	bool patterns;           /* groups mean nothing to the reader, so FASTA is likelier */
};

/* From the list's first bytes.  Where they could be read in two ways, it warns which it took. */
int list_layout_detect(const char *file, const uint8_t *data, size_t size,
    struct list_choices choices, struct list_layout *layout);

/* Set the first two members, and leave the rest zero. */
struct list_lines {
	struct source *source;
	struct list_layout layout;
	struct buffer word, next_header;
};

/* As source_line. */
int list_lines_next(struct list_lines *lines, char **line, size_t *length);
void list_lines_free(struct list_lines *lines);

#endif
