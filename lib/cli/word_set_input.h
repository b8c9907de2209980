/* For the commands whose first file is words, to be found in the others. */
#ifndef CLI_WORD_SET_INPUT_H
#define CLI_WORD_SET_INPUT_H

#include "cli/command.h"
#include "wordset/word_set.h"

enum {
	WORD_SET_OPTIONS =
	    OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_LENGTH | OPTIONS_LISTS | OPTIONS_TEMPORARY
};

/* Takes the first file out of the inputs of `call`, and returns its path; or NULL. */
const char *word_set_take_path(struct invocation *call);

/*
 * Fills `set` from `path`, in the alphabet of `text`, the start of the sequences.  `remedy` ends
 * the messages that say that the list is a genome or an index.  Returns 0 or -1.
 */
int word_set_load(struct word_set *set, const struct invocation *call, const char *path,
    const struct text *text, const char *remedy);

#endif
