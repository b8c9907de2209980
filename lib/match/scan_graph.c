/* Finds hits in a CDAWG.  A task takes the fragments that start in its part of the batch. */
#include "base/tasks.h"
#include "match/methods.h"

enum { TASK_POSITIONS = 1 << 16 };

struct graph_scan {
	const struct hits *hits;
	unsigned thread;
};

static int
add_hit(void *context, uint64_t start, uint64_t length, uint64_t name)
{
	const struct graph_scan *scan = context;

	return hits_add(scan->hits, scan->thread, start, length, name);
}

static int
scan_task(void *context, size_t task, unsigned thread)
{
	const struct hits *hits = context;
	const struct text *text = hits->batch.text;
	const struct cdawg_target target = {
	    text, hits->codes, add_hit, &(struct graph_scan){hits, thread}};
	const uint64_t first = hits->batch.start + task * TASK_POSITIONS,
		       last = min_u64(first + TASK_POSITIONS, hits->batch.end);

	for (uint64_t start, end = task ? text_next_break(text, first - 1, last) : first;
	     (start = text_next_letter(text, end, last)) < last;) {
		end = text_next_break(text, start, hits->end);
		if (cdawg_match(hits->reference->graph, &target, start, end))
			return -1;
	}
	return 0;
}

int
scan_with_graph(struct hits *hits)
{
	return tasks_run(hits->threads,
	    divide_up(hits->batch.end - hits->batch.start, TASK_POSITIONS), scan_task, hits);
}
