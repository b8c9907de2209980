/* Reads the entries of one plain word list. */
#ifndef WORDLIST_WORD_LIST_H
#define WORDLIST_WORD_LIST_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "io/source.h"
#include "seq/alphabet.h"
#include "word/word.h"
#include "wordlist/list_layout.h"

/* Where patterns go: words as they were written, whatever symbols they hold. */
struct pattern_sink {
	int (*take)(void *context, const char *pattern);
	int (*idle)(void *context); /* unless NULL, called before a wait for a pipe's next line */
	void *context;
};

struct list_options {
	struct alphabet *alphabet; /* an open alphabet grows as the list is read */
	unsigned bits;

	/*
	 * A word that holds a break, such as N, is skipped with a warning; but if the alphabet was
	 * only detected, the break puts it in doubt and is an error.
	 */
	bool detected;
	bool notes; /* a word's note is what stands where its count would; else it has none */
	struct list_layout layout;
	const struct pattern_sink *patterns; /* if set, a word is given as its text, in `codes` */
};

/* Starts all zero, and may be opened again for the next list. */
struct word_list {
	struct source *source;
	struct list_lines lines;
	struct list_options options;
	bool biological;
	bool plain;                /* a line may be a word and no more */
	int16_t code_of_byte[256]; /* -1 for a byte that needs a closer look */

	char *line;
	size_t length;
	bool has_words, has_heading;
	struct buffer name, codes, letters, token;
	struct buffer label_note; /* from the next word's FASTA header, with its NUL */
	uint64_t skipped, first_skipped_line;
	uint8_t plain_letters[sizeof(uint64_t) + WORD_PADDING];
};

/* Starts `list` on `source`, to be read by `options`. */
void word_list_open(
    struct word_list *list, struct source *source, const struct list_options *options);

/* Gives the next `entry` of `list`, until the next call.  Returns 1, 0 at the end, or -1. */
int word_list_next(struct word_list *list, struct word *entry);

/* Releases what `list` holds. */
void word_list_free(struct word_list *list);

/* Appends `code` to `codes`: as a byte or, in an open `alphabet`, a varint.  Returns 0 or -1. */
static inline int
list_append_code(struct buffer *codes, const struct alphabet *alphabet, unsigned code)
{
	return alphabet_is_open(alphabet) ? buffer_varint(codes, code)
					  : buffer_byte(codes, (uint8_t)code);
}

#endif
