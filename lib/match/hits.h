/*
 * The hits of a batch of targets: the places where a minimal absent word of the reference starts.
 * No hit lies within another, so they end in the order in which they start.
 */
#ifndef MATCH_HITS_H
#define MATCH_HITS_H

#include <stddef.h>
#include <stdint.h>

#include "match/reference.h"
#include "seq/slices.h"

/* The length that stands for itself and for all greater ones. */
enum { LONG_HIT = 255 };

struct long_hit {
	uint64_t start, length;
	uint64_t name; /* with the length, it tells one word from another */
	uint64_t target;
	uint64_t first, times; /* see struct find */
};

struct long_hits {
	_Alignas(CACHE_LINE) struct long_hit *items;
	size_t count, capacity;
};

/* Which words are wanted of the hits. */
struct hit_filter {
	uint64_t min_length;
	uint64_t window; /* if not 0: every word of this length that holds a hit */
	bool per_record; /* each record is a target */
};

/* Set the first three members, and leave the rest zero. */
struct hits {
	const struct reference *reference;
	struct hit_filter filter;
	unsigned threads;

	struct batch batch;
	uint64_t end;     /* of the text that the batch's words can reach */
	uint64_t base;    /* added to a position, it gives one that runs on through all batches */
	uint8_t *lengths; /* by position, from the batch's start; 0 for no hit */
	int32_t *codes;   /* the reference's for each letter of the targets, or -1 */
	bool same_codes;
	struct agreement agreement; /* if the reference has anchors */
	struct pages length_pages, agreement_pages;

	/* By thread while they are found; then all in the first, in order. */
	struct long_hits *long_hits;
};

/* The bytes that the hits of this batch will take beyond those of the last. */
uint64_t hits_growth(const struct hits *hits, const struct batch *batch);

/* In time linear in the batch's length. */
int hits_find(struct hits *hits, const struct batch *batch);
void hits_free(struct hits *hits);

/*
 * Words at `count` neighbouring starts.  A tandem repeat may have a long word at every period, and
 * spelling each would take quadratic time.  So `first` is where the batch first has the word in
 * this target; there `times` counts all its occurrences, and elsewhere it is 0.
 */
struct find {
	uint64_t start, length, count;
	uint64_t first, times;
};

typedef int find_function(void *context, const struct slice *slice, const struct find *find);

/* Visits the wanted words that start in the batch; with one thread, in their order. */
int hits_visit(const struct hits *hits, unsigned threads, find_function *function, void *context);

/* The number, from 0, of the target that a position of the batch is in. */
uint64_t hits_target(const struct hits *hits, uint64_t position);

/* For hits_find: each fills in the lengths and the threads' long hits. */
int scan_with_index(struct hits *hits);
int scan_with_bitmap(struct hits *hits);
int scan_with_graph(struct hits *hits);

/* For those: notes a hit.  `name` is that of a long one. */
ALWAYS_INLINE int
hits_add(const struct hits *hits, unsigned thread, uint64_t start, uint64_t length, uint64_t name)
{
	struct long_hits *own = &hits->long_hits[thread];

	if (length > hits->reference->longest_word)
		return 0;
	hits->lengths[start - hits->batch.start] = (uint8_t)min_u64(length, LONG_HIT);
	if (length < LONG_HIT)
		return 0;
	if (RESERVE(own->items, own->capacity, own->count + 1))
		return -1;
	own->items[own->count++] = (struct long_hit){start, length, .name = name};
	return 0;
}

#endif
