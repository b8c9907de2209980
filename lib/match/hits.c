/* Holds the hits that a scan finds, and turns them into the words that a search wants. */
#include <stdlib.h>

#include "algo/number_sort.h"
#include "match/methods.h"

/* The bytes of hits that a plan leaves room for.  A long fragment of a target can take more. */
enum { USUAL_HITS = 8 << 20 };

uint64_t
hits_target(const struct hits *hits, uint64_t position)
{
	const struct batch *batch = &hits->batch;

	return hits->filter.per_record
	    ? batch->records_before + layout_record_at(&batch->text->layout, position)
	    : batch->file;
}

int
hits_add_long(struct long_hits *own, uint64_t start, uint64_t length, uint64_t name)
{
	uint32_t *recent =
	    &own->recent[mix_bits(mix_bits(name + length) + start / 64) % RECENT_HITS];
	struct long_hit *hit = *recent < own->count ? &own->items[*recent] : NULL;

	if (!hit || hit->start / 64 != start / 64 || hit->length != length || hit->name != name) {
		if (RESERVE(own->items, own->capacity, own->count + 1))
			return -1;
		*recent = (uint32_t)own->count;
		hit = &own->items[own->count++];
		*hit = (struct long_hit){start, .length = length, .name = name};
	}
	hit->start = min_u64(hit->start, start);
	hit->starts |= UINT64_C(1) << start % 64;
	return 0;
}

static int
by_start(const void *first, const void *second)
{
	const struct long_hit *a = first, *b = second;

	return (a->start > b->start) - (a->start < b->start);
}

static int
by_word(const void *first, const void *second)
{
	const struct long_hit *a = first, *b = second;

	return compare_tuples((uint64_t[]){a->length, a->name, a->target, a->start},
	    (uint64_t[]){b->length, b->name, b->target, b->start}, 4);
}

int
hits_end(struct hits *hits)
{
	struct long_hits *all = hits->long_hits;

	for (struct long_hits *own = all + 1; own < all + hits->threads; own++) {
		if (RESERVE(all->items, all->capacity, all->count + own->count))
			return -1;
		while (own->count > 0)
			all->items[all->count++] = own->items[--own->count];
	}
	if (all->count == 0)
		return 0;
	for (size_t i = 0; i < all->count; i++)
		all->items[i].target = hits_target(hits, all->items[i].start);
	qsort(all->items, all->count, sizeof(*all->items), by_word);
	for (struct long_hit *hit = all->items, *first = hit; hit < all->items + all->count;
	     hit++) {
		if (hit->length != first->length || hit->name != first->name ||
		    hit->target != first->target)
			first = hit;
		const uint64_t inside =
		    hits->batch.end - min_u64(hits->batch.end, hit->start / 64 * 64);

		hit->first = first->start;
		first->times += count_ones(
		    inside < 64 ? hit->starts & low_bits((unsigned)inside) : hit->starts);
	}
	qsort(all->items, all->count, sizeof(*all->items), by_start);
	return 0;
}

/* An open alphabet is whole before the first batch. */
static int
match_alphabets(struct hits *hits, const struct alphabet *ours, const struct alphabet *theirs)
{
	if (!(hits->codes = memory_zeroed(theirs->size + 1, sizeof(*hits->codes))))
		return -1;
	hits->same_codes = !alphabet_is_open(ours) || alphabet_equal(ours, theirs);
	for (unsigned code = 0; code < theirs->size; code++)
		hits->codes[code] = hits->same_codes
		    ? (int)code
		    : alphabet_find(ours, dictionary_letter(theirs->dictionary, code));
	return 0;
}

int
hits_begin(struct hits *hits, const struct reference *reference, const struct batch *batch)
{
	const struct text *text = batch->text;

	hits->base += hits->batch.end - batch->start;
	hits->batch = *batch;
	hits->reference = reference;
	hits->end = text_is_break(text, batch->end - 1)
	    ? batch->end
	    : text_next_break(text, batch->end, text->layout.size);
	const uint64_t size = hits->end - batch->start + sizeof(uint64_t),
		       growth = (size - min_u64(size, hits->length_pages.size)) * 5 / 4;

	if ((growth > USUAL_HITS && budget_require(growth, "matching")) ||
	    (!hits->codes && match_alphabets(hits, &reference->alphabet, &text->alphabet)) ||
	    (!hits->long_hits &&
		!(hits->long_hits = memory_aligned(hits->threads, sizeof(*hits->long_hits)))) ||
	    pages_reserve(&hits->length_pages, size, 1, PAGES_DENSE))
		return -1;
	hits->lengths = memset(hits->length_pages.data, 0, size);
	hits->long_hits->count = 0;
	return 0;
}

void
hits_free(struct hits *hits)
{
	for (unsigned thread = 0; hits->long_hits && thread < hits->threads; thread++)
		free(hits->long_hits[thread].items);
	free(hits->long_hits);
	free(hits->codes);
	pages_free(&hits->length_pages);
	near_join_free(&hits->join);
}

/* Returns the item that has the long hit at `start`.  `last` is the previous answer, or NULL. */
ALWAYS_INLINE const struct long_hit *
long_hit_at(const struct long_hits *all, uint64_t start, const struct long_hit *last)
{
	const struct long_hit *hit = all->items;

	if (last && last->start / 64 == start / 64 && last->starts >> start % 64 & 1)
		return last;
	for (size_t count = all->count; count > 1; count -= count / 2)
		hit += hit[count / 2].start <= start ? count / 2 : 0;
	while (!(hit->starts >> start % 64 & 1))
		hit--;
	return hit;
}

/* Moves a find to the first hit from its start on, and returns whether that is before `end`. */
ALWAYS_INLINE bool
next_hit(const struct hits *hits, struct find *hit, uint64_t end, const struct long_hit **last)
{
	uint64_t eight = 0;

	while (hit->start < end &&
	    !(eight = load_le64(hits->lengths + (hit->start - hits->batch.start))))
		hit->start += sizeof(eight);
	if (!eight || (hit->start += trailing_zeros(eight) / 8) >= end)
		return false;
	*hit = (struct find){
	    hit->start, hits->lengths[hit->start - hits->batch.start], 1, hit->start, 1};
	if (hit->length == LONG_HIT) {
		const struct long_hit *item = *last =
		    long_hit_at(hits->long_hits, hit->start, *last);

		*hit = (struct find){hit->start, item->length, 1, item->first,
		    item->first == hit->start ? item->times : 0};
	}
	return true;
}

struct hit_visit {
	const struct hits *hits;
	find_function *function;
	void *context;
};

static int
visit_words(void *context, const struct slice *slice)
{
	const struct hit_visit *visit = context;
	const struct long_hit *last = NULL;

	for (struct find hit = {.start = slice->start};
	     next_hit(visit->hits, &hit, slice->end, &last); hit.start++)
		if (hit.length >= visit->hits->filter.min_length &&
		    visit->function(visit->context, slice, &hit))
			return -1;
	return 0;
}

/* Joins the windows that hold a hit into runs.  No hit is longer than a window. */
static int
visit_windows(void *context, const struct slice *slice)
{
	const struct hit_visit *visit = context;
	const struct long_hit *last = NULL;
	const uint64_t length = visit->hits->filter.window, end = slice_starts_end(slice, length);
	struct find run = {slice->start, length, 0, slice->start, 1};

	for (struct find hit = {.start = slice->start};
	     run.start + run.count < end && next_hit(visit->hits, &hit, slice->limit, &last);
	     hit.start++) {
		const uint64_t first = max_u64(hit.start + hit.length, length) - length;

		if (first >= end)
			break;
		if (first > run.start + run.count) {
			if (run.count && visit->function(visit->context, slice, &run))
				return -1;
			run.start = run.first = first;
		}
		run.count = min_u64(hit.start + 1, end) - run.start;
	}
	return run.count ? visit->function(visit->context, slice, &run) : 0;
}

int
hits_visit_windows(
    const struct hits *hits, const struct slice *slice, find_function *function, void *context)
{
	return visit_windows(&(struct hit_visit){hits, function, context}, slice);
}

int
hits_visit(const struct hits *hits, unsigned threads, find_function *function, void *context)
{
	const uint64_t window = hits->filter.window;
	const struct pieces pieces = pieces_of(
	    hits->batch.text, hits->batch.start, hits->batch.end, max_u64(window, 1), threads);

	return pieces_run(&pieces, threads, window ? visit_windows : visit_words,
	    &(struct hit_visit){hits, function, context});
}
