#include "cli/distances.h"

#include <inttypes.h>

#include "cli/collection.h"
#include "gmaw/overlap.h"

/* A digest of the options that choose the words, and of the texts' sizes. */
static uint64_t
run_number(const struct invocation *call, const struct collection *texts)
{
	const struct group *group = &texts->group;
	const uint64_t facts[] = {call->query.min_length, call->query.max_length,
	    call->query.canonical, group->both_strands, group->layout->size,
	    call->read.skip_lowercase, call->read.min_quality};
	uint64_t digest = 0;

	for (size_t i = 0; i < COUNT_OF(facts); i++)
		digest = mix_bits(digest + facts[i]);
	for (unsigned i = 0; i < group->alphabet->size; i++)
		digest = mix_bits(digest + group->alphabet->symbols[i]);
	for (size_t i = 0; i < group->layout->part_count; i++)
		digest = mix_bits(digest + group->layout->parts[i].start);
	return digest;
}

/* Each thread has a triangle of its own, and together they may take half of the memory. */
static int
limit_threads(struct invocation *call, size_t text_count)
{
	const uint64_t each = overlap_memory(text_count);

	if (each > call->memory / 2)
		return fail("the distances of %zu texts need %" PRIu64
			    " MiB; raise -m, or compare fewer",
		    text_count, divide_up(each, 1 << 19));
	call->threads = (unsigned)min_u64(call->threads, call->memory / 2 / each);
	return 0;
}

static int
measure(struct invocation *call, const struct collection *texts, struct matrix *matrix)
{
	if (limit_threads(call, texts->count))
		return -1;
	for (size_t i = 0; i < texts->count; i++) {
		const char *name = collection_name(texts, i);

		if (matrix_add_name(matrix, strcmp(name, STANDARD_INPUT) == 0 ? "stdin" : name))
			return -1;
	}
	struct overlap *overlap = overlap_new(&call->query, matrix->metric, call->threads);
	struct report *report =
	    overlap ? report_open(call->output, &call->query, call->threads) : NULL;

	if (report && collection_compare(call, texts, report) == 0)
		matrix->shared = overlap_finish(overlap);
	report_free(report);
	overlap_free(overlap);
	return matrix->shared ? 0 : -1;
}

int
distances_measure(struct invocation *call, struct matrix *matrix, uint64_t *run)
{
	struct collection texts;
	bool failed = collection_read(call, &texts) || measure(call, &texts, matrix);

	if (!failed)
		*run = run_number(call, &texts);
	collection_free(&texts);
	return failed ? -1 : 0;
}
