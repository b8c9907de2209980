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

	size_t index; /* of the file at hand */
	size_t
	    first_empty; /* the files from here to `index` were empty, and nobody has been told */
	struct source *source;
	enum { FILE_UNSEEN, FILE_OF_STREAMS, FILE_OF_OTHER } content;
	bool any_found;
};

/* With no paths, standard input is the one file. */
void inputs_init(struct inputs *inputs, const char *const *paths, size_t count, unsigned threads);
void inputs_close(struct inputs *inputs);

/* Before any is read: takes out the first path.  If no other is left, standard input is. */
const char *inputs_take_first(struct inputs *inputs);

/* How many of the files are standard input. */
size_t inputs_from_standard_input(const struct inputs *inputs);

/*
 * Calls the function for each input, with a warning for each empty file.  Having no input at all is
 * an error.  The function reads its input to the end, and may read those after it too:
 *
 *	static int
 *	take(void *context, const struct input *input)
 *	{
 *		return input->kind == STREAM_ISAW ? load(context, input->source) : build(context);
 *	}
 */
typedef int input_function(void *context, const struct input *input);
int inputs_each(struct inputs *inputs, input_function *function, void *context);

/*
 * Shows the input at hand or, once that has been read, the next.  Returns 1, 0 at the end, or -1.
 */
int inputs_peek(struct inputs *inputs, struct input *input);

/*
 * Whether a later file starts with a stream of this kind: 1, 0 or -1.  It cannot look into pipes.
 */
int inputs_look_ahead(const struct inputs *inputs, enum stream_kind kind);

/* The name of an empty file that a peek has passed over, each once; then NULL. */
const char *inputs_take_empty(struct inputs *inputs);
void inputs_warn_of_empty(struct inputs *inputs);

/* For a reader that has no use for the rest of the file at hand. */
void inputs_skip_file(struct inputs *inputs);

#endif
