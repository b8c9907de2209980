/* Options, as tables from which they are parsed and their help is printed. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct invocation;

/* The sections of the help, in their order. */
enum option_section {
	SECTION_MAIN,
	SECTION_OUTPUT,
	SECTION_INPUT,
	SECTION_RESOURCES,
	SECTION_MESSAGES,
	SECTIONS
};

/*
 * An option names the one variable that it sets, whose type says how the value is read:
 *
 *	{"max-nodes", 'n', "N", "draw only N nodes (default: all)",
 *	    .number = &max_nodes, .least = 1}
 *
 * The shell completion offers the words of a help of the form "a, b (the default) or c".
 */
struct option_spec {
	const char *name;     /* without the dashes; NULL ends a table */
	char letter;          /* 0 for none */
	const char *argument; /* its name in the help; NULL if there is none */
	const char *help;
	enum option_section section;
	unsigned
	    set; /* for a shared option: the enum option_set that it belongs to, or 0 for all */

	bool *flag;
	uint64_t *number;
	unsigned *small_number;
	uint64_t least, most; /* of either; a `most` of 0 is no bound */
	uint64_t *size;       /* bytes, with an optional K, M, G or T for powers of 1024 */
	double *real, *share; /* a share is from 0 to 1, or a percentage */
	unsigned *choice; /* an index into `choices`, or `least` for an option with no argument */
	const char *const *choices; /* ends with NULL */
	const char **string;
	struct string_list *list; /* for an option that may be repeated */

	/* For anything else.  An option with no argument has its name for a value. */
	int (*parse)(struct invocation *call, const char *value);

	/* As `parse`, for an option that may be repeated, and whose every value counts. */
	int (*add)(struct invocation *call, const char *value);

	bool *given; /* may be NULL; it is set beside any of those */
};

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

enum { OPTIONS_MAX = 48 };

struct option_table {
	struct option_spec specs[OPTIONS_MAX];
	size_t count;
	const char *values[OPTIONS_MAX], *replaced[OPTIONS_MAX]; /* the last, and an earlier one */
};

/* Fills `table` with the own options of `call`'s command, then the shared ones that it takes. */
void options_collect(struct option_table *table, struct invocation *call);

/*
 * Sets the variables that `table` names, most of them in `call`, from the command line `argv`, and
 * leaves `optind` at the operands.  Returns 0 or -1; the table needs options_free either way.
 */
int options_parse(struct option_table *table, struct invocation *call, int argc, char **argv);

/* Warns of each option in `table` whose value another has replaced, if both could be meant. */
void options_warn_of_repeats(const struct option_table *table);

/* Frees the lists that repeated options in `table` have filled. */
void options_free(const struct option_table *table);

/* Checks `call`'s shared options against each other.  Returns 0, or -1 with a usage error. */
int options_check(const struct invocation *call);

/* Writes the text of -h for `table` to `call`'s output.  Returns 0 or -1. */
int options_print_help(const struct option_table *table, const struct invocation *call);

/* Reads `value`, from `least` to `most`, into `number`.  Returns 0, or -1 blaming `option`. */
int parse_number(
    const char *option, const char *value, uint64_t least, uint64_t most, uint64_t *number);

/* Sets `choice` to the index of `value` in `choices`.  Returns 0, or -1 blaming `option`. */
int parse_choice(
    const char *option, const char *value, const char *const *choices, unsigned *choice);

/* Fills `names` with the values that -O takes in `call`'s command, and a NULL. */
enum { OUTPUT_TYPES_MAX = 16 };
void options_output_types(const struct invocation *call, const char *names[OUTPUT_TYPES_MAX]);

#endif
