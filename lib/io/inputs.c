#include "io/inputs.h"

void
inputs_init(struct inputs *inputs, char *const *paths, size_t count, unsigned threads)
{
	static char *const standard_input[] = {"-"};

	*inputs = (struct inputs){.paths = count ? paths : standard_input,
	    .count = count ? count : 1,
	    .threads = threads};
}

int
inputs_current(struct inputs *inputs, struct source **source)
{
	if (inputs->index >= inputs->count)
		return 0;
	if (!inputs->current)
		inputs->current = source_open(inputs->paths[inputs->index], inputs->threads);
	*source = inputs->current;
	return *source ? 1 : -1;
}

void
inputs_advance(struct inputs *inputs)
{
	inputs_close(inputs);
	inputs->index++;
}

void
inputs_close(struct inputs *inputs)
{
	source_close(inputs->current);
	inputs->current = NULL;
}
