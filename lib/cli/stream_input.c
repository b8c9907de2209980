#include "cli/stream_input.h"

/* Returns 1 and the kind of what comes next, 0 at the end of the file, or -1. */
static int
look_ahead(struct source *source, enum stream_kind *kind)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, 1, &data, &size) || stream_sniff(source, kind))
		return -1;
	return size > 0;
}

int
take_streams(
    struct invocation *call, enum stream_kind kind, stream_function *function, void *context)
{
	struct inputs *inputs = &call->inputs;
	struct source *source;
	bool taken = false;
	int more;

	for (; (more = inputs_current(inputs, &source)) > 0; inputs_advance(inputs)) {
		enum stream_kind found;
		bool in_file = false;

		for (; (more = look_ahead(source, &found)) > 0; taken = in_file = true) {
			if (found != kind)
				return in_file ? stream_refuse(source, found, kind) : 1;
			if (function(context, call, source))
				return -1;
		}
		if (more < 0)
			return -1;
		if (!taken && inputs->index + 1 == inputs->count)
			return 1;
		if (!in_file)
			warning("%s: the file is empty", source_name(source));
	}
	return more;
}
