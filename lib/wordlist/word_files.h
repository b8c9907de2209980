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
 * Callers read the first four lines.  An open alphabet grows, unsorted, so that the width of its
 * codes is not known: its words come as strings of 8 bits, which hold a varint for each letter.
 */
struct word_files {
	struct alphabet alphabet;
	unsigned bits;
	bool from_stream, both_strands; /* of the first part; and of every part so far */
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
	struct entry held;
	struct word_list list;
	struct word_decoder decoder;
	bool recoding;
	int32_t *new_codes;
	size_t code_capacity;
	struct buffer codes, letters;
};

/*
 * With an alphabet of unknown kind, the first stream or list decides.  Empty files get a warning.
 * Needs word_files_free whatever happens.
 */
int word_files_open(struct word_files *files, struct inputs *inputs,
    const struct alphabet *alphabet, enum list_format format, bool notes);

/*
 * Returns 1, 0 at the end, or -1.  The entry lasts until the next call.  Ungrouped words that come
 * after another file's groups get a group with their file's name.
 */
int word_files_next(struct word_files *files, struct entry *entry);

/*
 * Reads the same files as patterns for a text of this alphabet: each as it was written, whatever
 * symbols it holds, and without the groups.
 */
int word_files_read_patterns(struct inputs *inputs, const struct alphabet *alphabet,
    enum list_format format, const struct pattern_sink *sink);

void word_files_free(struct word_files *files);

#endif
