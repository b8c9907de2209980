/*
 * A command's inputs, one at a time.  An input is one stream, or a file that holds anything else;
 * so joining streams with cat is the same as naming them in turn.  An empty file is no input.
 */
#ifndef IO_INPUTS_H
#define IO_INPUTS_H

#include <stddef.h>

#include "io/source.h"
#include "io/stream.h"

struct input {
	struct source *source;
	enum stream_kind kind; /* STREAM_NONE for anything else */
	unsigned version;
};

struct inputs {
	const char *const *paths;
	size_t count;
	unsigned threads;

	size_t index;       /* of the file at hand */
	size_t first_empty; /* the files from here to `index` were empty, and are unreported */
	struct source *source;
	enum { FILE_UNSEEN, FILE_OF_STREAMS, FILE_OF_OTHER } content;
	bool any_found;
	bool any_of_no_bytes; /* an empty file was not even compressed, so nothing shows it whole */
};

/* Readies `inputs` for `count` `paths`, or standard input if none, to decompress on `threads`. */
void inputs_init(struct inputs *inputs, const char *const *paths, size_t count, unsigned threads);

/* Closes the file at hand in `inputs`, if any. */
void inputs_close(struct inputs *inputs);

/*
 * Removes and returns the first path of unread `inputs`; with none left, they are standard input.
 */
const char *inputs_take_first(struct inputs *inputs);

/* Returns how many of the files of `inputs` are standard input. */
size_t inputs_from_standard_input(const struct inputs *inputs);

/* Reads `input` to its end, and perhaps those after it, for `context`.  Returns 0 or -1. */
typedef int input_function(void *context, const struct input *input);

/*
 * Calls `function` with `context` for each of `inputs`, and warns of empty files.  Returns 0 or -1;
 * having no input at all is an error.
 */
int inputs_each(struct inputs *inputs, input_function *function, void *context);

/*
 * Sets `input` to the one at hand in `inputs` or, once that has been read, to the next.  Returns 1,
 * 0 at the end, or -1.
 */
int inputs_peek(struct inputs *inputs, struct input *input);

/* Returns 1 if a later file of `inputs`, not a pipe, starts with a stream of `kind`; 0; or -1. */
int inputs_look_ahead(const struct inputs *inputs, enum stream_kind kind);

/* Returns the name of an empty file that `inputs` has passed over, each once; then NULL. */
const char *inputs_take_empty(struct inputs *inputs);

/* Warns of each empty file that inputs_take_empty has yet to give for `inputs`. */
void inputs_warn_of_empty(struct inputs *inputs);

/* Moves `inputs` past the rest of the file at hand. */
void inputs_skip_file(struct inputs *inputs);

#endif
