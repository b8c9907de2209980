#include "match/excerpt.h"

#include <stdlib.h>

#include "engine/kmer/kmer.h"
#include "seq/slices.h"

struct kept_range {
	uint64_t start, end;
};

struct intervals {
	struct kept_range *items;
	size_t count, capacity;
};

struct sieve {
	struct excerpt_plan plan;
	struct kmer_set target_words;
	struct intervals *kept; /* by piece */
};

/* Intervals come in order, and one that meets the last is joined to it. */
static int
keep(struct intervals *kept, struct kept_range interval)
{
	if (kept->count && interval.start <= kept->items[kept->count - 1].end) {
		kept->items[kept->count - 1].end = interval.end;
		return 0;
	}
	if (RESERVE(kept->items, kept->capacity, kept->count + 1))
		return -1;
	kept->items[kept->count++] = interval;
	return 0;
}

/* Keeps each word of the shared length whose probes are all in the target. */
static int
sift_slice(void *context, const struct slice *slice)
{
	struct sieve *sieve = context;
	const unsigned shared = sieve->plan.shared, probe = sieve->plan.probe;
	const uint64_t end = slice_starts_end(slice, shared);

	/* The probes go from right to left, so a miss rules out all the words that hold it. */
	for (uint64_t start = slice->start, passed = start; start < end;) {
		uint64_t next = start + shared - probe + 1, at = next;

		while (at > passed &&
		    kmer_set_has(&sieve->target_words, probe, kmer_at(slice->text, at - 1, probe)))
			at--;
		if (at > passed)
			start = at;
		else if (keep(&sieve->kept[slice->piece],
			     (struct kept_range){start, start + shared}))
			return -1;
		else
			start++;
		passed = next;
	}
	return 0;
}

static int
copy_kept(
    struct text *excerpt, const struct text *text, const struct intervals *kept, size_t pieces)
{
	struct intervals all = {0};
	bool failed = false;

	for (size_t piece = 0; piece < pieces; piece++)
		for (size_t i = 0; i < kept[piece].count && !failed; i++)
			failed = keep(&all, kept[piece].items[i]);
	for (size_t i = 0; i < all.count && !failed; i++)
		failed = text_append_packed(excerpt, text->letters, all.items[i].start,
			     all.items[i].end - all.items[i].start) ||
		    text_append_breaks(excerpt, 1);
	free(all.items);
	return failed ? -1 : 0;
}

static int
collect_target(struct sieve *sieve, const struct batch *target)
{
	const struct text *text = target->text;

	if (kmer_set_init(
		&sieve->target_words, text->bits, sieve->plan.probe, sieve->plan.threads) ||
	    kmer_set_add(&sieve->target_words, text, target->start, target->end))
		return -1;
	return kmer_set_close(&sieve->target_words, text->both_strands);
}

int
excerpt_shared(struct text *excerpt, const struct batch *reference, const struct batch *target,
    struct excerpt_plan plan)
{
	struct pieces pieces =
	    pieces_of(reference->text, reference->start, reference->end, plan.shared, plan.threads);
	struct sieve sieve = {
	    .plan = plan, .kept = memory_zeroed(pieces.count, sizeof(*sieve.kept))};
	bool failed = !sieve.kept || collect_target(&sieve, target) ||
	    pieces_run(&pieces, plan.threads, sift_slice, &sieve) ||
	    copy_kept(excerpt, reference->text, sieve.kept, pieces.count);

	for (size_t piece = 0; sieve.kept && piece < pieces.count; piece++)
		free(sieve.kept[piece].items);
	free(sieve.kept);
	kmer_set_free(&sieve.target_words);
	return failed ? -1 : 0;
}
