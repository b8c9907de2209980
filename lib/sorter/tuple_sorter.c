/*
 * The external sorter.  A chunk is what a thread has added and not yet sorted.  Once it is full and
 * sorted, each kind's part of it is a run.  Runs are merged through a heap of their first tuples.
 */
#include "sorter/tuple_sorter.h"

#include <pthread.h>
#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "io/temp_file.h"

/*
 * Of the memory, half keeps sorted runs, and an eighth holds the threads' unsorted tuples, which
 * take three times their size to sort.  An eighth is for reading runs back.
 */
enum {
	SHARES = 8,
	FIRST_CHUNK =
	    32 << 20, /* larger ones sort no faster, but make fewer runs of a huge input */
	RUNS_A_GROWTH = 64,
	WINDOW = 1 << 15 /* the bytes of a run in the file that are read at once */
};

struct sorted_run {
	struct pages kept;     /* empty if the run is in the file */
	uint64_t offset, size; /* in bytes */
};

struct run_list {
	struct sorted_run *runs;
	size_t first, count, capacity; /* those before the first have been merged into later ones */
};

struct chunk {
	_Alignas(CACHE_LINE) struct pages tuples[TUPLE_KINDS];
	size_t sizes[TUPLE_KINDS], total, limit; /* in bytes */
	struct pages spare, sorted;              /* for sorting */
};

/* What is left of a run: in memory from `next` to `end`, and then in the file. */
struct run_reader {
	const uint64_t *next, *end;
	size_t width;
	struct temp_cursor cursor;
};

struct run_head {
	uint64_t first; /* the first number of the run's next tuple */
	struct run_reader *reader;
};

struct tuple_sorter {
	struct tuple_sorter_plan plan;
	struct chunk *threads;

	pthread_mutex_t lock;
	struct run_list kinds[TUPLE_KINDS];
	struct temp_file file;
	uint64_t kept; /* the bytes of runs in memory */

	/* The merge at hand. */
	size_t reader_count, heap_size;
	struct run_reader *readers;
	struct run_head *heap;
	bool narrow; /* every tuple is one number */
	bool taken;  /* the tuple on top has been handed out */
};

static size_t
chunk_limit(const struct tuple_sorter *sorter, size_t runs)
{
	return min_u64(sorter->plan.memory / SHARES / sorter->plan.threads,
	    min_u64((1 + runs / RUNS_A_GROWTH) * FIRST_CHUNK, UINT32_MAX));
}

/* Huge pages would round each array up by more than a small budget can spare. */
static int
reserve(const struct tuple_sorter *sorter, struct pages *pages, size_t size)
{
	return pages_reserve(
	    pages, size, 1, chunk_limit(sorter, 0) < FIRST_CHUNK / 4 ? PAGES_SPARSE : PAGES_DENSE);
}

struct tuple_sorter *
tuple_sorter_new(const struct tuple_sorter_plan *plan)
{
	struct tuple_sorter *sorter = memory_alloc(1, sizeof(*sorter));

	if (!sorter)
		return NULL;
	*sorter = (struct tuple_sorter){.plan = *plan,
	    .threads = memory_aligned(plan->threads, sizeof(*sorter->threads)),
	    .lock = PTHREAD_MUTEX_INITIALIZER,
	    .file.directory = plan->directory};
	if (!sorter->threads) {
		free(sorter);
		return NULL;
	}
	sorter->plan.memory = max_u64(plan->memory, TUPLE_SORTER_LEAST);
	for (unsigned thread = 0; thread < plan->threads; thread++)
		sorter->threads[thread].limit = chunk_limit(sorter, 0);
	return sorter;
}

static void
end_merge(struct tuple_sorter *sorter)
{
	for (size_t i = 0; i < sorter->reader_count; i++)
		temp_cursor_free(&sorter->readers[i].cursor);
	free(sorter->readers);
	free(sorter->heap);
	sorter->readers = NULL;
	sorter->heap = NULL;
	sorter->reader_count = sorter->heap_size = 0;
	sorter->taken = false;
}

void
tuple_sorter_clear(struct tuple_sorter *sorter)
{
	end_merge(sorter);
	for (struct run_list *list = sorter->kinds; list < sorter->kinds + TUPLE_KINDS; list++)
		for (list->first = 0; list->count > 0;)
			pages_free(&list->runs[--list->count].kept);
	temp_clear(&sorter->file);
	sorter->kept = 0;
}

void
tuple_sorter_free(struct tuple_sorter *sorter)
{
	if (!sorter)
		return;
	tuple_sorter_clear(sorter);
	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		free(sorter->kinds[kind].runs);
	for (unsigned thread = 0; thread < sorter->plan.threads; thread++) {
		for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
			pages_free(&sorter->threads[thread].tuples[kind]);
		pages_free(&sorter->threads[thread].spare);
		pages_free(&sorter->threads[thread].sorted);
	}
	free(sorter->threads);
	free(sorter);
}

/* Frees `pages`, unless they are so few that mapping them anew would cost more than using them. */
static void
release(struct pages *pages)
{
	if (pages->size > WINDOW)
		pages_free(pages);
}

/* Sorts the tuples of `kind` in `chunk`.  Returns 0 or -1. */
static int
sort_kind(const struct tuple_sorter *sorter, struct chunk *chunk, unsigned kind)
{
	const size_t size = chunk->sizes[kind], width = sorter->plan.widths[kind];
	const size_t count = size / sizeof(uint64_t) / width;
	const struct pages unsorted = chunk->tuples[kind];

	if (count == 1)
		return 0;
	if (reserve(sorter, &chunk->spare, (width == 1 ? 1 : 2) * count * sizeof(uint64_t)) ||
	    (width > 1 && reserve(sorter, &chunk->sorted, size)))
		return -1;
	if (width == 1) {
		sort_numbers(unsorted.data, chunk->spare.data, count);
	} else {
		sort_tuples(unsorted.data, chunk->sorted.data, chunk->spare.data, count, width);
		chunk->tuples[kind] = chunk->sorted;
		chunk->sorted = unsorted;
	}
	release(&chunk->spare);
	release(&chunk->sorted);
	return 0;
}

/*
 * Adds `size` bytes of sorted `tuples` to `list` as a run, under the lock.  The first small runs go
 * to the file, whose buffer is in memory, so that their pages can be used again.  Returns 0 or -1.
 */
static int
add_run(struct tuple_sorter *sorter, struct run_list *list, struct pages *tuples, size_t size)
{
	struct sorted_run run = {.offset = temp_size(&sorter->file), .size = size};
	const uint64_t taken = min_u64(tuples->size, size + (2 << 20));

	if (RESERVE(list->runs, list->capacity, list->count + 1))
		return -1;
	if (run.offset + size > WINDOW && sorter->kept + taken <= sorter->plan.memory / 2) {
		sorter->kept += taken;
		run.kept = *tuples;
		*tuples = (struct pages){0};
	} else if (temp_append(&sorter->file, tuples->data, size)) {
		return -1;
	}
	release(tuples);
	list->runs[list->count++] = run;
	return 0;
}

/* Turns the chunk of the thread `owner` into runs.  Returns 0 or -1. */
static int
flush_thread(void *context, size_t owner, unsigned thread)
{
	struct tuple_sorter *sorter = context;
	struct chunk *own = &sorter->threads[owner];
	int result = 0;

	(void)thread;
	for (unsigned kind = 0; kind < TUPLE_KINDS && result == 0; kind++) {
		if (own->sizes[kind] == 0)
			continue;
		if (sort_kind(sorter, own, kind))
			return -1;
		pthread_mutex_lock(&sorter->lock);
		result =
		    add_run(sorter, &sorter->kinds[kind], &own->tuples[kind], own->sizes[kind]);
		own->limit = max_u64(own->limit, chunk_limit(sorter, sorter->kinds[kind].count));
		pthread_mutex_unlock(&sorter->lock);
		own->sizes[kind] = 0;
	}
	own->total = 0;
	return result;
}

uint64_t *
tuple_sorter_add(struct tuple_sorter *sorter, unsigned thread, unsigned kind)
{
	struct chunk *own = &sorter->threads[thread];
	struct pages *tuples = &own->tuples[kind];
	const size_t size = sorter->plan.widths[kind] * sizeof(uint64_t);

	if ((own->total + size > own->limit && flush_thread(sorter, thread, thread)) ||
	    (own->sizes[kind] + size > tuples->size &&
		reserve(sorter, tuples, own->sizes[kind] + size)))
		return NULL;
	own->total += size;
	own->sizes[kind] += size;
	return (uint64_t *)tuples->data + (own->sizes[kind] - size) / sizeof(uint64_t);
}

int
tuple_sorter_close(struct tuple_sorter *sorter)
{
	if (tasks_run(sorter->plan.threads, sorter->plan.threads, flush_thread, sorter))
		return -1;
	if (sorter->file.has_file)
		verbose("%zu MiB of sorted runs are in a temporary file",
		    (size_t)(temp_size(&sorter->file) >> 20));
	return 0;
}

uint64_t
tuple_sorter_memory(const struct tuple_sorter *sorter)
{
	return sorter->kept + min_u64(temp_size(&sorter->file), sorter->plan.memory / SHARES);
}

/* Once the tuples in memory are used up.  Returns 1, 0 at the end of the run, or -1. */
static int
refill(struct run_reader *reader)
{
	struct temp_cursor *cursor = &reader->cursor;
	const size_t size = reader->width * sizeof(uint64_t);

	if (temp_cursor_ended(cursor))
		return 0;
	if (!(reader->next = (const void *)temp_cursor_peek(cursor, size)))
		return -1;
	const size_t count = (cursor->window.size - cursor->used) / size;

	reader->end = reader->next + count * reader->width;
	cursor->used += count * size;
	return 1;
}

ALWAYS_INLINE bool
comes_before(struct run_head a, struct run_head b, bool narrow)
{
	if (narrow || a.first != b.first)
		return a.first < b.first;
	const struct run_reader *first = a.reader, *second = b.reader;
	const int order =
	    compare_tuples(first->next, second->next, min_u64(first->width, second->width));

	return order ? order < 0 : first->width < second->width;
}

ALWAYS_INLINE void
sift_down(struct run_head *heap, size_t size, size_t at, bool narrow)
{
	const struct run_head moved = heap[at];

	for (size_t child; (child = 2 * at + 1) < size; at = child) {
		child += child + 1 < size && comes_before(heap[child + 1], heap[child], narrow);
		if (!comes_before(heap[child], moved, narrow))
			break;
		heap[at] = heap[child];
	}
	heap[at] = moved;
}

/* Adds a reader of `run`, whose tuples have `width`, to the heap.  Returns 0 or -1. */
static int
open_run(struct tuple_sorter *sorter, const struct sorted_run *run, size_t width)
{
	struct run_reader *reader = &sorter->readers[sorter->reader_count++];

	*reader = (struct run_reader){run->kept.data, .width = width};
	if (run->kept.data) {
		reader->end = reader->next + run->size / sizeof(uint64_t);
	} else {
		reader->cursor = (struct temp_cursor){.file = &sorter->file,
		    .next = run->offset,
		    .end = run->offset + run->size,
		    .chunk = WINDOW};
		if (refill(reader) <= 0)
			return -1;
	}
	sorter->heap[sorter->heap_size++] = (struct run_head){*reader->next, reader};
	sorter->narrow &= width == 1;
	return 0;
}

/* Begins to merge the first `count` runs of the kinds from `kind` on.  Returns 0 or -1. */
static int
start_merge(struct tuple_sorter *sorter, unsigned kind, size_t count)
{
	end_merge(sorter);
	if (!(sorter->readers = memory_alloc(count, sizeof(*sorter->readers))) ||
	    !(sorter->heap = memory_alloc(count, sizeof(*sorter->heap))))
		return -1;
	for (sorter->narrow = true; sorter->heap_size < count; kind++) {
		const struct run_list *list = &sorter->kinds[kind];

		for (size_t i = list->first; i < list->count && sorter->heap_size < count; i++)
			if (open_run(sorter, &list->runs[i], sorter->plan.widths[kind]))
				return -1;
	}
	for (size_t at = count / 2; at-- > 0;)
		sift_down(sorter->heap, count, at, false);
	return 0;
}

/* Replaces the first `count` runs of `kind` by one at the end of its list.  Returns 0 or -1. */
static int
merge_some(struct tuple_sorter *sorter, unsigned kind, size_t count)
{
	struct run_list *list = &sorter->kinds[kind];
	struct sorted_run merged = {.offset = temp_size(&sorter->file)};
	const uint64_t *tuple;
	int more;

	if (RESERVE(list->runs, list->capacity, list->count + 1) ||
	    start_merge(sorter, kind, count))
		return -1;
	while ((more = tuple_sorter_next(sorter, &tuple)) > 0)
		if (temp_append(&sorter->file, tuple, sorter->plan.widths[kind] * sizeof(*tuple)))
			return -1;
	merged.size = temp_size(&sorter->file) - merged.offset;
	list->first += count;
	list->runs[list->count++] = merged;
	return more;
}

/* Merges runs of `kind` until their windows fit one of `parts` of the memory for reading. */
static int
reduce_runs(struct tuple_sorter *sorter, unsigned kind, unsigned parts)
{
	const struct run_list *list = &sorter->kinds[kind];
	const size_t most = max_u64(2,
	    sorter->plan.memory / SHARES / 2 /
		max_u64(WINDOW, sorter->plan.widths[kind] * sizeof(uint64_t)));
	const size_t left = divide_up(most, parts);

	while (list->count - list->first > left)
		if (merge_some(sorter, kind, min_u64(most, list->count - list->first - left + 1)))
			return -1;
	return 0;
}

int
tuple_sorter_start(struct tuple_sorter *sorter, unsigned kind)
{
	const unsigned first = kind % TUPLE_ALL_KINDS, end = kind + (kind < TUPLE_KINDS);
	unsigned kinds = 0;
	size_t runs = 0;

	for (kind = first; kind < end; kind++)
		kinds += sorter->kinds[kind].count > 0;
	for (kind = first; kind < end; kind++) {
		if (sorter->kinds[kind].count > 1 && reduce_runs(sorter, kind, kinds))
			return -1;
		runs += sorter->kinds[kind].count - sorter->kinds[kind].first;
	}
	return start_merge(sorter, first, runs);
}

int
tuple_sorter_next(struct tuple_sorter *sorter, const uint64_t **tuple)
{
	struct run_head *top = sorter->heap;

	if (sorter->taken) {
		struct run_reader *reader = top->reader;
		int more = (reader->next += reader->width) < reader->end ? 1 : refill(reader);

		if (more < 0)
			return -1;
		*top = more ? (struct run_head){*reader->next, reader}
			    : sorter->heap[--sorter->heap_size];
		if (sorter->narrow)
			sift_down(top, sorter->heap_size, 0, true);
		else
			sift_down(top, sorter->heap_size, 0, false);
	}
	sorter->taken = sorter->heap_size > 0;
	if (sorter->taken)
		*tuple = top->reader->next;
	return sorter->taken;
}

size_t
tuple_sorter_width(const struct tuple_sorter *sorter)
{
	return sorter->heap->reader->width;
}
