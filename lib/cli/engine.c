#include "cli/engine.h"

#include <stdlib.h>

#include "sort/sort.h"

struct engines {
	struct sort_engine *sort;
};

struct engines *
engines_new(const struct invocation *call)
{
	struct engines *engines = memory_zeroed(1, sizeof(*engines));

	if (engines && !(engines->sort = sort_engine_new(call->threads, call->memory))) {
		free(engines);
		return NULL;
	}
	return engines;
}

void
engines_free(struct engines *engines)
{
	if (engines)
		sort_engine_free(engines->sort);
	free(engines);
}

int
engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report)
{
	return sort_engine_run(engines->sort, text, text_starts, report);
}
