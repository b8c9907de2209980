/* The input of the word-* commands: groups of words, filtered, in one sorted alphabet. */
#ifndef WORDLIST_WORD_READER_H
#define WORDLIST_WORD_READER_H

#include <stdbool.h>
#include <stdint.h>

#include "io/inputs.h"
#include "seq/alphabet.h"
#include "word/word.h"
#include "wordlist/list_layout.h"

/* Whether notes are read as counts, and then whether a word without one is an error. */
enum count_use { COUNTS_IGNORED, COUNTS_WANTED, COUNTS_NEEDED };

struct word_options {
	struct alphabet alphabet; /* ALPHABET_UNKNOWN to detect it */
	uint64_t min_length, max_length;
	double min_gc, max_gc; /* shares of a word's letters, from 0 to 1 */
	bool pool;             /* all words are one unnamed group */
	enum count_use counts; /* unless ignored, a word has a note only if that is its count */
	enum list_format format;
	const char *temporary_directory;
};

/* What is known before the first word is handed out. */
struct word_facts {
	struct alphabet alphabet;
	unsigned bits;
	bool from_stream; /* the first word comes from a stream; a list does not tell its strands */
	bool both_strands; /* of that stream; once all is read, of every input */
	bool noted;        /* the first word has a note */
	bool has_gc;       /* the letters are bases, or N */
};

struct word_reader;

/*
 * Returns a reader of `inputs` that follows `options`, or NULL.  Words of an open alphabet are all
 * read here, into a temporary file, since any of them may add a letter.
 */
struct word_reader *word_reader_open(struct inputs *inputs, const struct word_options *options);

/* Releases `reader`, which may be NULL. */
void word_reader_close(struct word_reader *reader);

/* Returns what `reader` knows of its words. */
const struct word_facts *word_reader_facts(const struct word_reader *reader);

/*
 * Starts the first group of `reader` or, once its words are read, the next.  There is always one.
 * Its `name`, NULL if no >name came first, lasts until the next call.  Returns 1, 0 or -1.
 */
int word_reader_group(struct word_reader *reader, const char **name);

/* Gives the next `word` of `reader`, until the next call.  Returns 1, 0 at a group's end, or -1. */
int word_reader_next(struct word_reader *reader, struct word *word);

/*
 * Once all is read, warns if `reader` has dropped counts or masks, or if the output will: written
 * `as_table`, it has a column for notes only if the first word has one.
 */
void word_reader_warn_of_losses(const struct word_reader *reader, bool as_table);

/* Returns the name of a file in which `reader` has met several streams, or NULL. */
const char *word_reader_joined_file(const struct word_reader *reader);

/* Returns how many letters of `word`, which came from `reader`, are G or C. */
uint64_t word_reader_gc(const struct word_reader *reader, const struct word *word);

#endif
