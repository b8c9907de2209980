/* What the word-* commands share: their options, their reader and the report of its groups. */
#ifndef CLI_WORD_INPUT_H
#define CLI_WORD_INPUT_H

#include "cli/command.h"
#include "wordlist/word_reader.h"
#include "word/report.h"

int word_input_set_min_gc(struct invocation *call, const char *value);
int word_input_set_max_gc(struct invocation *call, const char *value);
int word_input_set_pool(struct invocation *call, const char *value);
int word_input_set_directory(struct invocation *call, const char *value);

/* Entries for a command's own options. */
/* clang-format off */
#define WORD_INPUT_OPTIONS \
	{"min-gc", 0, "SHARE", "only words with at least this GC content, like 0.4 or 40%", \
	    word_input_set_min_gc}, \
	{"max-gc", 0, "SHARE", "only words with at most this GC content", word_input_set_max_gc}, \
	{"pool", 0, NULL, "ignore >name lines: all words are one group", word_input_set_pool}, \
	{"temp-dir", 'T', "DIR", "put temporary files here, not in $TMPDIR or /tmp", \
	    word_input_set_directory}
/* clang-format on */

#define WORD_FORMATS                                                                               \
	(FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV) | FORMAT_BIT(FORMAT_FASTA) |             \
	    FORMAT_BIT(FORMAT_BIN))

/* -T's argument, or NULL. */
const char *word_input_directory(void);

/* A reader of the command's files, with its alphabet and filters. */
struct word_reader *word_input_open(struct invocation *call);

/* Reads the reader's current group, and writes words to the report's. */
typedef int group_function(void *context, struct word_reader *reader, struct report *report);

/* Makes the command's whole output, by calling the function for each group. */
int word_input_report(
    struct invocation *call, struct word_reader *reader, group_function *function, void *context);

#endif
