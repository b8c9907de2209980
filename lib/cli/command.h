/* What every command shares: its options, its help, its output and its exit status. */
#ifndef CLI_COMMAND_H
#define CLI_COMMAND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seqio/reader.h"
#include "io/inputs.h"
#include "io/output.h"
#include "word/query.h"

/* The shared options that a command takes, beyond -o, -t, -v, -q, -h and --version. */
enum option_set {
	OPTIONS_ALPHABET = 1 << 0,   /* -a, --letters */
	OPTIONS_MASKING = 1 << 1,    /* --skip-lowercase, --min-quality, --reference */
	OPTIONS_REGION = 1 << 2,     /* --region */
	OPTIONS_STRANDS = 1 << 3,    /* -r */
	OPTIONS_CANONICAL = 1 << 4,  /* --canonical */
	OPTIONS_PER_RECORD = 1 << 5, /* --per-record */
	OPTIONS_CIRCULAR = 1 << 6,   /* --circular */
	OPTIONS_LENGTH = 1 << 7,     /* -k, -K */
	OPTIONS_COUNT = 1 << 8,      /* -c, --histogram */
	OPTIONS_DEVIATION = 1 << 9,  /* --min-deviation, --max-deviation */
	OPTIONS_ENGINE = 1 << 10,    /* --engine */
	OPTIONS_SHARD = 1 << 11,     /* --shard */
	OPTIONS_MEMORY = 1 << 12,    /* -m */

	OPTIONS_INPUT = OPTIONS_ALPHABET | OPTIONS_MASKING | OPTIONS_REGION
};

#define FORMAT_BIT(format) (1U << (format))

enum engine { ENGINE_AUTO, ENGINE_SORT, ENGINE_CDAWG };

struct command;

/* One run of a command: its parsed options, its files and its open output. */
struct invocation {
	const struct command *command;
	struct read_options read;
	struct query query;
	bool per_record, circular;
	bool format_given, help, version;
	enum engine engine;
	unsigned threads;
	uint64_t memory; /* -m, or what the process may use */
	const char *output_path;
	struct output *output;
	struct inputs inputs;
};

struct option_spec {
	const char *name;     /* without the dashes; NULL ends a list */
	char letter;          /* 0 for none */
	const char *argument; /* its name in the help; NULL for a flag */
	const char *help;
	int (*set)(struct invocation *call, const char *value);
};

struct command {
	const char *name, *operands, *summary;
	unsigned options; /* of enum option_set */
	unsigned formats; /* FORMAT_BIT of each that -O takes; 0 for no -O */
	const struct option_spec *own_options;
	void (*set_defaults)(struct invocation *call); /* may be NULL */
	int (*run)(struct invocation *call);
};

/* Parses, runs, commits or discards the output, and reports.  Returns the exit status. */
int command_main(const struct command *command, int argc, char **argv);

/*
 * An index fixes its alphabet and strands, and its input has been read: a usage error if -a,
 * --letters or -r disagrees, or if an option that acts on sequence files was given.
 */
int invocation_check_index(const struct invocation *call, const char *file,
    const struct alphabet *alphabet, bool both_strands);

#endif
