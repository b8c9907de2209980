/* What the word-* commands share: their reader and the report of its groups. */
#ifndef CLI_WORD_INPUT_H
#define CLI_WORD_INPUT_H

#include "cli/command.h"
#include "sorter/word_sorter.h"
#include "word/report.h"
#include "wordlist/word_reader.h"

enum {
	WORD_INPUT_OPTIONS =
	    OPTIONS_ALPHABET | OPTIONS_LENGTH | OPTIONS_WORDS | OPTIONS_LISTS | OPTIONS_TEMPORARY
};

/* Returns the alphabet and the filters that the options of `call` give a reader. */
struct word_options word_input_options(const struct invocation *call);

/* Returns a reader of the files of `call`, with those options; or NULL. */
struct word_reader *word_input_open(struct invocation *call);

/* As word_input_open, and opens `sorter` with the memory that is left, less `beside` bytes. */
struct word_reader *word_input_open_sorting(
    struct invocation *call, struct word_sorter *sorter, uint64_t beside);

/* Reads the current group of `reader`, and writes words to that of `report`.  Returns 0 or -1. */
typedef int group_function(void *context, struct word_reader *reader, struct report *report);

/* Makes the output of `call`: `function` gets `context` and each group of `reader`.  0 or -1. */
int word_input_report(
    struct invocation *call, struct word_reader *reader, group_function *function, void *context);

#endif
