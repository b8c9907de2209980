/* What every command shares: its options, its help, its output and its exit status. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cli/options.h"
#include "io/inputs.h"
#include "io/output.h"
#include "seqio/reader.h"
#include "word/report.h"
#include "wordlist/word_reader.h"

/* The shared options that not every command takes. */
enum option_set {
	OPTIONS_ALPHABET = 1 << 0,   /* -a, --letters */
	OPTIONS_MASKING = 1 << 1,    /* --skip-lowercase, --min-quality, and those for alignments */
	OPTIONS_REGION = 1 << 2,     /* --region */
	OPTIONS_STRANDS = 1 << 3,    /* -r */
	OPTIONS_CANONICAL = 1 << 4,  /* --canonical */
	OPTIONS_PER_RECORD = 1 << 5, /* --per-record */
	OPTIONS_CIRCULAR = 1 << 6,   /* --circular */
	OPTIONS_LENGTH = 1 << 7,     /* -k, -K */
	OPTIONS_DEVIATION = 1 << 8,  /* --min-deviation, --max-deviation */
	OPTIONS_WORDS = 1 << 9,      /* --min-gc, --max-gc, --pool */
	OPTIONS_COUNT = 1 << 10,     /* -c */
	OPTIONS_HISTOGRAM = 1 << 11, /* --histogram */
	OPTIONS_OUTPUT_TYPE = 1 << 12, /* -O; implied by `supplies` or `formats` */
	OPTIONS_WIDTH = 1 << 13,       /* -w */
	OPTIONS_ENGINE = 1 << 14,      /* --engine */
	OPTIONS_SHARD = 1 << 15,       /* --shard */
	OPTIONS_MEMORY = 1 << 16,      /* -m */
	OPTIONS_TEMPORARY = 1 << 17,   /* -T */
	OPTIONS_LISTS = 1 << 18,       /* --list-format */

	OPTIONS_INPUT = OPTIONS_ALPHABET | OPTIONS_MASKING | OPTIONS_REGION,
	OPTIONS_TOTALS = OPTIONS_COUNT | OPTIONS_HISTOGRAM
};

enum engine { ENGINE_AUTO, ENGINE_BUCKET, ENGINE_CDAWG };

struct command;

/* One run of a command: its parsed options, its files and its open output. */
struct invocation {
	const struct command *command;
	struct read_options read;
	struct word_options words;
	struct query query;
	struct output_form form; /* how words are written */
	unsigned format; /* how anything else is: the index of -O in the command's `formats` */
	bool per_record, circular, help, version;
	bool type_given, format_given, memory_given, shard_given;
	enum verbosity verbosity;
	enum engine engine;
	unsigned threads;
	uint64_t memory; /* -m, or what the process may use; plan with base/budget.h */
	uint64_t width;
	const char *temporary_directory, *output_path;
	struct compression compression; /* of every output */
	struct string_list file_lists;

	struct output *output;
	struct inputs inputs;
};

/* What a file in cmd declares about its command. */
struct command {
	const char *name, *summary, *example;
	const char *operands;       /* NULL for any number of files */
	unsigned options;           /* of enum option_set */
	unsigned supplies;          /* of enum word_supply */
	const char *const *formats; /* the values of -O, where the output is no list of words */
	const char *formats_help;   /* the line of help that explains them */
	unsigned
	    compression_level; /* the default of --compression-level; 0 for each format's own */
	const struct option_spec *own_options;
	int (*run)(struct invocation *call);
};

/* Each file in cmd defines this, and lib/cli/main.c runs it. */
extern const struct command this_command;

/* Parses `argv`, runs `command`, and commits or discards its output.  Returns the exit status. */
int command_main(const struct command *command, int argc, char **argv);

/* Warns if the name of `call`'s output promises another format than it holds. */
void invocation_warn_of_output_name(const struct invocation *call);

/* Gives words to `report`.  Returns 0 or -1. */
typedef int report_function(void *context, struct report *report);

/* Opens a report of `call`'s query, has `function` fill it, and finishes it.  Returns 0 or -1. */
int invocation_report(const struct invocation *call, report_function *function, void *context);

/*
 * Checks `call`'s options against the index in `file`, which has fixed its `alphabet` and whether
 * it holds `both_strands`.  Returns 0, or -1 if -a, --letters or -r disagrees, or if an option that
 * acts on sequence files suits no input.
 */
int invocation_check_index(const struct invocation *call, const char *file,
    const struct alphabet *alphabet, bool both_strands);

#endif
