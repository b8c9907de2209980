/* What the word-* commands share: their reader and the report of its groups. */
#ifndef CLI_WORD_INPUT_H
#define CLI_WORD_INPUT_H

#include "cli/command.h"
#include "word/report.h"
#include "wordlist/word_reader.h"

enum {
	WORD_INPUT_OPTIONS =
	    OPTIONS_ALPHABET | OPTIONS_LENGTH | OPTIONS_WORDS | OPTIONS_LISTS | OPTIONS_TEMPORARY
};

/* A reader of the command's files, with its alphabet and filters. */
struct word_reader *word_input_open(struct invocation *call);

/* Reads the reader's current group, and writes words to the report's. */
typedef int group_function(void *context, struct word_reader *reader, struct report *report);

/* Makes the command's whole output, by calling the function for each group. */
int word_input_report(
    struct invocation *call, struct word_reader *reader, group_function *function, void *context);

#endif
