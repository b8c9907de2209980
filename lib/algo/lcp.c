/*
 * Permuted LCP arrays in linear time: a suffix shares at most one symbol fewer with its predecessor
 * than the suffix to its left does.
 */
#include "algo/suffix_array.h"

#include "base/bits.h"
#include "base/tasks.h"

/* Each task compares its first suffix from the start, so there are few. */
enum { TASKS_MAX = 16, LEAST_FOR_TASKS = 1 << 16, LOOK_AHEAD = 24 };

struct plcp_work {
	plcp_function *function;
	const void *text;
	uint32_t size, tasks;
	const uint32_t *suffixes;
	uint32_t *plcp;
};

static uint32_t
task_start(const struct plcp_work *work, size_t task)
{
	return (uint32_t)(work->size * task / work->tasks);
}

static int
link_predecessors(void *context, size_t task, unsigned thread)
{
	const struct plcp_work *work = context;
	const uint32_t *suffixes = work->suffixes, end = task_start(work, task + 1);

	(void)thread;
	for (uint32_t rank = task_start(work, task); rank < end; rank++) {
		if (rank + LOOK_AHEAD < end)
			__builtin_prefetch(&work->plcp[suffixes[rank + LOOK_AHEAD]], 1);
		work->plcp[suffixes[rank]] = suffixes[rank ? rank - 1 : 0];
	}
	return 0;
}

static int
compare_predecessors(void *context, size_t task, unsigned thread)
{
	const struct plcp_work *work = context;

	(void)thread;
	work->function(work->text, task_start(work, task), task_start(work, task + 1), work->plcp);
	return 0;
}

int
plcp_build(plcp_function *function, const void *text, uint32_t size, const uint32_t *suffixes,
    unsigned threads, uint32_t *plcp)
{
	struct plcp_work work = {function, text, size,
	    size < LEAST_FOR_TASKS ? 1 : (uint32_t)min_u64(threads, TASKS_MAX), suffixes, plcp};

	if (tasks_run(threads, work.tasks, link_predecessors, &work))
		return -1;
	return tasks_run(threads, work.tasks, compare_predecessors, &work);
}

static void
compare_integers(const void *text, uint32_t first, uint32_t end, uint32_t *plcp)
{
	const uint32_t *symbols = text;

	for (uint32_t p = first, length = 0; p < end; p++) {
		while (plcp[p] != p && symbols[p + length] == symbols[plcp[p] + length])
			length++;
		plcp[p] = length;
		length -= length > 0;
	}
}

int
plcp_of_integers(const uint32_t *symbols, uint32_t size, const uint32_t *suffixes, unsigned threads,
    uint32_t *plcp)
{
	return plcp_build(compare_integers, symbols, size, suffixes, threads, plcp);
}
