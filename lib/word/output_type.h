/* The forms in which words are written: the choices of -O, and -c and --histogram. */
#ifndef WORD_OUTPUT_TYPE_H
#define WORD_OUTPUT_TYPE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/layout.h"
#include "word/query.h"

struct report;

/* What a command can give.  Its -O offers every type that takes one of those. */
enum word_supply {
	SUPPLY_WORDS = 1 << 0,
	SUPPLY_WITNESSES = 1 << 1,
	SUPPLY_RUNS = 1 << 2,
	SUPPLY_OCCURRENCES = 1 << 3, /* a word once for each place where it occurs */
	SUPPLY_REGIONS = 1 << 4
};

/* The last two are NaN where they are not defined. */
struct word_counts {
	uint64_t count;
	double expected, deviation;
};

/* A word that has passed the filters.  What the output type does not need may be unset. */
struct found_word {
	uint64_t length;
	const uint8_t *codes;
	const struct word_counts *counts;
	const struct place *place; /* of the witness, or of the occurrence */
	unsigned last;             /* the letter that follows the witness */
	const char *note;          /* NULL for none */
};

struct run {
	uint64_t length;
	unsigned letter;
};

/*
 * To add a type, define one of these beside its writer, and list it in output_type.c.  Only `write`
 * is required of the functions:
 *
 *	const struct output_type LENGTHS_OUTPUT = {"lengths", SUPPLY_WORDS,
 *	    {.lengths = true, .letters = true}, .write = write_length};
 */
struct output_type {
	const char *name;
	enum word_supply takes; /* 0 for a type that has an option of its own */
	struct needs needs;
	bool binary;

	/* These run on any thread, and append to the emitter's pending bytes. */
	int (*write)(struct emitter *emitter, const struct found_word *word);
	int (*write_keys)(struct emitter *emitter, const uint64_t *keys, size_t count);
	int (*write_runs)(
	    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count);

	/* These run on one thread at a time.  `pass_on` gets the pending bytes in their order. */
	int (*begin_alphabet)(struct report *report); /* before the first group that has it */
	int (*begin_group)(struct report *report, const char *name);
	int (*pass_on)(struct report *report, const uint8_t *data, size_t size);
	int (*end_group)(struct report *report);
	int (*finish)(struct report *report);
};

/* Ends with NULL.  The first is the default. */
extern const struct output_type *const output_types[];

/* Returns the type called `name`, or NULL if there is none. */
const struct output_type *output_type_named(const char *name);

/* A type, and what a table of it holds. */
struct output_form {
	const struct output_type *type;
	bool uncounted;          /* the words come with no counts, so a table has none */
	const char *note_column; /* the title of the words' notes in such a table; may be NULL */
};

#endif
