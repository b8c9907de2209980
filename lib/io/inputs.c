/* Opens the files in turn, passes over empty ones, and tells streams from other content. */
#include "io/inputs.h"

#include <string.h>
#include <sys/stat.h>

void
inputs_init(struct inputs *inputs, const char *const *paths, size_t count, unsigned threads)
{
	static const char *const standard_input[] = {"-"};

	*inputs = (struct inputs){.paths = count ? paths : standard_input,
	    .count = count ? count : 1,
	    .threads = threads};
}

void
inputs_close(struct inputs *inputs)
{
	source_close(inputs->source);
	inputs->source = NULL;
}

const char *
inputs_take_first(struct inputs *inputs)
{
	const char *first = inputs->paths[0];

	inputs_init(inputs, inputs->paths + 1, inputs->count - 1, inputs->threads);
	return first;
}

size_t
inputs_from_standard_input(const struct inputs *inputs)
{
	size_t count = 0;

	for (size_t i = 0; i < inputs->count; i++)
		count += strcmp(inputs->paths[i], "-") == 0;
	return count;
}

void
inputs_skip_file(struct inputs *inputs)
{
	inputs_close(inputs);
	inputs->index++;
	if (inputs->content != FILE_UNSEEN)
		inputs->first_empty = inputs->index;
	inputs->content = FILE_UNSEEN;
}

int
inputs_peek(struct inputs *inputs, struct input *input)
{
	for (; inputs->index < inputs->count; inputs_skip_file(inputs)) {
		const uint8_t *data;
		size_t size;

		if ((!inputs->source &&
			!(inputs->source =
				source_open(inputs->paths[inputs->index], inputs->threads))) ||
		    source_peek(inputs->source, 1, &data, &size))
			return -1;
		if (size == 0) {
			inputs->any_of_no_bytes |= inputs->content == FILE_UNSEEN &&
			    !source_facts(inputs->source).compression;
			continue;
		}
		input->source = inputs->source;
		if (stream_sniff(input->source, &input->kind, &input->version))
			return -1;
		if (input->kind == STREAM_NONE && inputs->content == FILE_OF_STREAMS)
			return fail_damaged(
			    source_name(input->source), "other bytes follow its end");
		inputs->content = input->kind == STREAM_NONE ? FILE_OF_OTHER : FILE_OF_STREAMS;
		inputs->any_found = true;
		return 1;
	}
	return 0;
}

int
inputs_look_ahead(const struct inputs *inputs, enum stream_kind kind)
{
	int found = 0;

	for (size_t i = inputs->index + 1; i < inputs->count && found == 0; i++) {
		struct stat status;
		struct input input;

		if (strcmp(inputs->paths[i], "-") == 0 || stat(inputs->paths[i], &status) ||
		    !S_ISREG(status.st_mode))
			continue;
		input.source = source_open(inputs->paths[i], 1);
		found = !input.source || stream_sniff(input.source, &input.kind, &input.version)
		    ? -1
		    : input.kind == kind;
		source_close(input.source);
	}
	return found;
}

const char *
inputs_take_empty(struct inputs *inputs)
{
	if (inputs->first_empty == inputs->index)
		return NULL;
	return source_name_of(inputs->paths[inputs->first_empty++]);
}

void
inputs_warn_of_empty(struct inputs *inputs)
{
	for (const char *name; (name = inputs_take_empty(inputs));)
		warning("%s: the file is empty", name);
}

int
inputs_each(struct inputs *inputs, input_function *function, void *context)
{
	struct input input;
	int more;

	while ((more = inputs_peek(inputs, &input)) >= 0) {
		if (!inputs->any_found)
			return fail(
			    "%s: nothing to read; is it empty, or did the command before fail?",
			    inputs->count == 1 ? inputs_take_empty(inputs) : "the input files");
		inputs_warn_of_empty(inputs);
		if (!more)
			return 0;
		if (function(context, &input))
			return -1;
	}
	return -1;
}
