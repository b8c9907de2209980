/* Finding the minimal fragments of every order, each order in linear time (Lemma 1). */
#include "engine/isaw/private.h"

#include <stdlib.h>

#include "base/progress.h"
#include "base/tasks.h"

enum { CHUNK_LEAST = 4096, CHUNK_PER_WORD = 2 };

/* In place of a position: no word ends here, or no scan gives this rank. */
#define NEVER UINT64_MAX

/*
 * One order's pass over the text.  A word is known by the position of its last letter, and 0, where
 * none ends, stands for "not yet".  The paper's PRE array is held a chunk at a time: its minimum
 * beyond a chunk is the least of the words' latest positions, so a chunk is as long as that table.
 */
struct order_pass {
	struct isaw *isaw;
	unsigned order;
	uint64_t words, chunk;
	uint64_t *latest;   /* by rank */
	uint64_t *previous; /* PRE, for the chunk */
	uint64_t *starts, *ends;
};

/* Fills `previous` for the words that end in [start, end). */
static void
link_occurrences(struct order_pass *pass, uint64_t start, uint64_t end)
{
	uint64_t *restrict latest = pass->latest, *restrict previous = pass->previous;
	uint64_t filled = start;
	struct rank_scan scan;

	rank_scan_start(
	    &scan, &pass->isaw->text, pass->order, start - min_u64(start, pass->order - 1), end);
	while (rank_scan_next(&scan)) {
		for (; filled < scan.first; filled++)
			previous[filled - start] = NEVER;
		for (size_t i = 0, count = scan.count; i < count; i++, filled++) {
			previous[filled - start] = latest[scan.ranks[i]];
			latest[scan.ranks[i]] = filled;
		}
	}
	for (; filled < end; filled++)
		previous[filled - start] = NEVER;
}

static uint64_t
oldest_word(const struct order_pass *pass)
{
	uint64_t oldest = 0, least = NEVER;

	for (uint64_t rank = 0; rank < pass->words; rank++)
		if (pass->latest[rank] < least) {
			least = pass->latest[rank];
			oldest = rank;
		}
	return oldest;
}

/*
 * A minimal fragment ends wherever PRE is less than all that follows, and starts with the word at
 * that minimum (Fact 7).  The fragments come last first.
 */
static int
list_fragments(struct order_pass *pass, uint64_t start, uint64_t end)
{
	uint64_t least = pass->latest[oldest_word(pass)], overlap = pass->order - 1;
	size_t found = 0;

	for (uint64_t position = end; position-- > start;) {
		uint64_t previous = pass->previous[position - start];

		pass->starts[found] = least - overlap;
		pass->ends[found] = position;
		found += previous < least;
		least = min_u64(least, previous);
	}
	if (endpoints_add(&pass->isaw->starts.lists[overlap], pass->starts, found))
		return -1;
	return endpoints_add(&pass->isaw->ends.lists[overlap], pass->ends, found);
}

static int
run_pass(struct order_pass *pass)
{
	const struct text *text = &pass->isaw->text;

	for (uint64_t rank = 0; rank < pass->words; rank++)
		pass->latest[rank] = rank_class(text, pass->order, rank) == rank ? 0 : NEVER;
	for (uint64_t start = 0; start < text->layout.size; start += pass->chunk) {
		uint64_t end = min_u64(start + pass->chunk, text->layout.size);

		link_occurrences(pass, start, end);
		if (list_fragments(pass, start, end))
			return -1;
		progress_advance(end - start);
	}
	pass->isaw->final_words[pass->order - 1] = oldest_word(pass);
	return 0;
}

/* The highest order, whose table is the largest, goes first. */
static int
index_order(void *context, size_t task, unsigned thread)
{
	struct isaw *isaw = context;
	struct order_pass pass = {.isaw = isaw, .order = isaw->orders - (unsigned)task};
	struct pages work = {0};

	(void)thread;
	pass.words = rank_total(&isaw->text, pass.order);
	pass.chunk = max_u64(CHUNK_LEAST, CHUNK_PER_WORD * pass.words);
	if (pages_reserve(&work, pass.words + 3 * pass.chunk, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	pass.latest = work.data;
	pass.previous = pass.latest + pass.words;
	pass.starts = pass.previous + pass.chunk;
	pass.ends = pass.starts + pass.chunk;
	int result = run_pass(&pass);

	pages_free(&work);
	return result;
}

/* Finds the least length with an absent word.  Of any n + 1 words, n positions lack one. */
static int
count_orders(struct isaw *isaw)
{
	const struct text *text = &isaw->text;
	struct rank_set set = {0};

	for (isaw->orders = 0;; isaw->orders++) {
		unsigned length = isaw->orders + 1;
		uint64_t limit = min_u64(rank_total(text, length), text_span(text));

		if (rank_set_collect(&set, text, length, limit, 0, text->layout.size))
			return -1;
		isaw->final_words[isaw->orders] = rank_set_next_absent(&set, 0);
		rank_set_free(&set);
		if (isaw->final_words[isaw->orders] < limit)
			return 0;
	}
}

static int
index_text(struct isaw *isaw, unsigned threads)
{
	uint64_t size = isaw->text.layout.size;

	if (isaw->text.alphabet.size == 0)
		return fail("the input has no letters, so no word is absent; give --letters");
	if (isaw->text.alphabet.size > 1 && count_orders(isaw))
		return -1;
	progress_phase("indexing", isaw->orders * size);
	if (endpoints_init(&isaw->starts, isaw->orders, size) ||
	    endpoints_init(&isaw->ends, isaw->orders, size) ||
	    tasks_run(threads, isaw->orders, index_order, isaw) || endpoints_finish(&isaw->starts))
		return -1;
	return endpoints_finish(&isaw->ends);
}

struct isaw *
isaw_build(struct text *text, unsigned threads)
{
	struct isaw *isaw = memory_zeroed(1, sizeof(*isaw));

	if (!isaw) {
		text_free(text);
		return NULL;
	}
	isaw->text = *text;
	if (index_text(isaw, threads)) {
		isaw_free(isaw);
		return NULL;
	}
	if (isaw->text.alphabet.size > 1)
		verbose("the whole text's shortest absent words have length %u", isaw->orders + 1);
	return isaw;
}

const struct text *
isaw_text(const struct isaw *isaw)
{
	return &isaw->text;
}

int
isaw_prepare(struct isaw *isaw)
{
	return isaw->text.alphabet.size == 1 ? unary_build(&isaw->unary, &isaw->text)
					     : endpoints_enable_select(&isaw->ends);
}

void
isaw_free(struct isaw *isaw)
{
	if (!isaw)
		return;
	text_free(&isaw->text);
	endpoints_free(&isaw->starts);
	endpoints_free(&isaw->ends);
	unary_free(&isaw->unary);
	rank_set_free(&isaw->seen);
	free(isaw);
}
