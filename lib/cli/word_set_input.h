/* For the commands whose first file is words, to be found in the others. */
#ifndef CLI_WORD_SET_INPUT_H
#define CLI_WORD_SET_INPUT_H

#include "cli/command.h"
#include "wordset/word_set.h"

enum {
	WORD_SET_OPTIONS =
	    OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_LENGTH | OPTIONS_LISTS | OPTIONS_TEMPORARY
};

/* How loosely the words of a list match. */
struct looseness {
	uint64_t mismatches;
	bool degenerate; /* IUPAC codes in them are sets of bases */
};

/* The options that set the struct looseness `to`. */
#define MISMATCHES_OPTION(to)                                                                      \
	{                                                                                          \
		"mismatches", 0, "D", "a word matches with up to D other letters (default: 0)",    \
		    .number = &(to).mismatches, .most = NEAR_MISMATCHES_MAX                        \
	}
#define DEGENERATE_OPTION(to)                                                                      \
	{                                                                                          \
		"degenerate", 0, NULL,                                                             \
		    "IUPAC codes in the words, like N and Y, are sets of bases",                   \
		    .flag = &(to).degenerate                                                       \
	}

/* Takes the first file out of the inputs of `call`, and returns its path; or NULL. */
const char *word_set_take_path(struct invocation *call);

/*
 * Fills `set` from `path`, in the alphabet of `text`, the start of the sequences, to match with
 * `looseness`.  `remedy` ends the messages that say that the list is a genome or an index.  Returns
 * 0 or -1.
 */
int word_set_load(struct word_set *set, const struct invocation *call, const char *path,
    const struct text *text, struct looseness looseness, const char *remedy);

#endif
