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

/*
 * The shared options that a command takes, beyond --files-from, -o, -t, -v, -q, -h and --version.
 */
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
	OPTIONS_OUTPUT_TYPE = 1 << 12, /* -O, for any command that supplies words */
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
	struct output_form form;
	bool per_record, circular, help, version;
	bool type_given, memory_given, shard_given;
	enum verbosity verbosity;
	enum engine engine;
	unsigned threads;
	uint64_t memory; /* -m, or what the process may use */
	uint64_t width;
	const char *temporary_directory, *output_path;
	struct string_list file_lists;

	struct output *output;
	struct inputs inputs;
};

struct command {
	const char *name, *summary, *example;
	const char *operands; /* NULL for any number of files */
	unsigned options;     /* of enum option_set */
	unsigned supplies;    /* of enum word_supply */
	const struct option_spec *own_options;
	int (*run)(struct invocation *call);
};

/* Parses, runs, commits or discards the output, and reports.  Returns the exit status. */
int command_main(const struct command *command, int argc, char **argv);

/* Opens a report of the invocation's query, has the function fill it, and finishes it. */
typedef int report_function(void *context, struct report *report);
int invocation_report(const struct invocation *call, report_function *function, void *context);

/*
 * An index fixes its alphabet and strands, and its input has been read: a usage error if -a,
 * --letters or -r disagrees, or if an option that acts on sequence files suits no input.
 */
int invocation_check_index(const struct invocation *call, const char *file,
    const struct alphabet *alphabet, bool both_strands);

#endif
