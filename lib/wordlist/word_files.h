/* The entries of all of a command's word streams and word lists, in one alphabet. */
#ifndef WORDLIST_WORD_FILES_H
#define WORDLIST_WORD_FILES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "io/inputs.h"
#include "seq/alphabet.h"
#include "word/word.h"
#include "word/word_stream.h"
#include "wordlist/word_list.h"

/*
 * Callers read the first paragraph.  An open alphabet grows, unsorted, so that the width of its
 * codes is not known: its words come as strings of 8 bits, which hold a varint for each letter.
 */
struct word_files {
	struct alphabet alphabet;
	unsigned bits;
	bool from_stream, both_strands; /* of the first stream or list; and of all so far */
	const char *joined;             /* the last file that held several streams, or NULL */
	const char *dropping;           /* the last list with more than words in it, or NULL */

	struct inputs *inputs;
	struct source *source;
	struct list_choices choices;
	const struct pattern_sink *sink;
	bool detected; /* the user gave no alphabet */
	bool notes;    /* lists give notes, as streams always do */
	enum { READING_NOTHING, READING_LIST, READING_STREAM } reading;
	bool fresh_part; /* no entry of the current stream or list has been read */
	bool grouped;    /* a group has begun */
	bool holding;    /* `held` is the next entry */
	struct word held;
	struct word_list list;
	struct word_decoder decoder;
	bool recoding;
	int32_t *new_codes;
	size_t code_capacity;
	struct buffer codes, letters;
};

/*
 * Starts `files` on `inputs`, with lists in `format` that give `notes` or not.  If `alphabet` is of
 * unknown kind, the first part decides.  Returns 0 or -1; either way, call word_files_free.
 */
int word_files_open(struct word_files *files, struct inputs *inputs,
    const struct alphabet *alphabet, enum list_format format, bool notes);

/*
 * Gives the next `entry` of `files`, until the next call.  Ungrouped words after another file's
 * groups get a group with their file's name.  Returns 1, 0 at the end, or -1.
 */
int word_files_next(struct word_files *files, struct word *entry);

/* Gives `sink` the words of `inputs`, lists in `format`, as patterns for `alphabet`.  0 or -1. */
int word_files_read_patterns(struct inputs *inputs, const struct alphabet *alphabet,
    enum list_format format, const struct pattern_sink *sink);

/* Releases what `files` holds. */
void word_files_free(struct word_files *files);

#endif
