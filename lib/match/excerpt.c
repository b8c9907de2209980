/*
 * Cuts a reference down to an excerpt: what matters to small targets.  A bitmap holds the
 * reference's words up to some depth.  The longer words that the texts share lie in stretches of
 * the reference, which a bitmap of the targets finds.  The shorter ones are copied from the
 * targets, each as a fragment of its own.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "match/methods.h"

/* A set is this many bits deeper than its text's size, so that most of its words are absent. */
enum { REFERENCE_SPARE_BITS = 3, TARGET_SPARE_BITS = 7 };

/* The stretches to keep, in order. */
struct stretches {
	struct stretch {
		uint64_t start, end;
	} * items;
	size_t count, capacity;
};

struct cutting {
	struct kmer_set reference_words, target_words;
	struct text excerpt;
	struct stretches *kept; /* by piece */
};

/* A stretch that meets the last is joined to it. */
static int
keep(struct stretches *kept, uint64_t start, uint64_t end)
{
	if (!kept->count || start > kept->items[kept->count - 1].end) {
		if (RESERVE(kept->items, kept->capacity, kept->count + 1))
			return -1;
		kept->items[kept->count++].start = start;
	}
	kept->items[kept->count - 1].end = end;
	return 0;
}

/*
 * Keeps each word of `shared` letters whose probes, its parts of `probe` letters, the targets have.
 */
static int
keep_shared(void *context, const struct slice *slice)
{
	struct cutting *cutting = context;
	const unsigned shared = cutting->reference_words.depth + 1,
		       probe = cutting->target_words.depth;
	const uint64_t end = slice_starts_end(slice, shared);

	/* The probes go from right to left, so a miss rules out all the words that hold it. */
	for (uint64_t start = slice->start, passed = start; start < end;) {
		uint64_t next = start + shared - probe + 1, at = next;

		while (at > passed &&
		    kmer_set_has(
			&cutting->target_words, probe, kmer_at(slice->text, at - 1, probe)))
			at--;
		if (at > passed)
			start = at;
		else if (keep(&cutting->kept[slice->piece], start, start + shared))
			return -1;
		else
			start++;
		passed = next;
	}
	return 0;
}

/* Stretches of neighbouring pieces may overlap, and then make one fragment. */
static int
copy_kept(
    struct text *excerpt, const struct text *text, const struct stretches *kept, size_t pieces)
{
	uint64_t copied = 0;

	for (const struct stretches *own = kept; own < kept + pieces; own++)
		for (size_t i = 0; i < own->count; copied = own->items[i++].end) {
			const uint64_t start = max_u64(own->items[i].start, copied);

			if ((start > copied && text_append_breaks(excerpt, 1)) ||
			    text_append_packed(
				excerpt, text->letters, start, own->items[i].end - start))
				return -1;
		}
	return text_append_breaks(excerpt, 1);
}

/* Copies from each start the longest word that the bitmap has, unless the last copy holds it. */
static int
add_short_words(void *context, const struct slice *slice)
{
	struct cutting *cutting = context;
	const struct kmer_set *set = &cutting->reference_words;

	for (uint64_t start = slice->start, covered = start; start < slice->end; start++) {
		unsigned length = (unsigned)min_u64(set->depth, slice->limit - start);

		covered = max_u64(covered, start);
		while (start + length > covered &&
		    !kmer_set_has(set, length, kmer_at(slice->text, start, length)))
			length--;
		if (start + length <= covered)
			continue;
		covered = start + length;
		if (text_append_packed(&cutting->excerpt, slice->text->letters, start, length) ||
		    text_append_breaks(&cutting->excerpt, 1))
			return -1;
	}
	return 0;
}

static unsigned
depth_for(const struct text *text, unsigned spare_bits, unsigned most)
{
	return (unsigned)max_u64(1,
	    min_u64(min_u64(bit_width(text_span(text)) + spare_bits, KMER_INDEX_BITS) / text->bits,
		most));
}

uint64_t
excerpt_memory(const struct reference *reference, const struct text *targets)
{
	const struct text *text = &reference->text;
	const unsigned depth = depth_for(text, REFERENCE_SPARE_BITS, KMER_DEPTH_MAX);

	return kmer_set_memory(text->bits, depth, reference->plan.threads) +
	    kmer_set_memory(
		text->bits, depth_for(targets, TARGET_SPARE_BITS, depth), reference->plan.threads);
}

int
index_excerpt(struct reference *reference, const struct text *targets)
{
	const struct text *text = &reference->text;
	const unsigned threads = reference->plan.threads,
		       depth = depth_for(text, REFERENCE_SPARE_BITS, KMER_DEPTH_MAX),
		       probe = depth_for(targets, TARGET_SPARE_BITS, depth);
	const struct pieces pieces = pieces_of(text, 0, text->layout.size, depth + 1, threads),
			    of_targets = pieces_of(targets, 0, targets->layout.size, depth, 1);
	struct cutting cutting = {.kept = memory_zeroed(pieces.count, sizeof(*cutting.kept))};
	bool failed = !cutting.kept || text_init(&cutting.excerpt) ||
	    text_clear_like(&cutting.excerpt, text) ||
	    budget_require_briefly(excerpt_memory(reference, targets), "matching") ||
	    bitmap_of_text(&cutting.reference_words, text, depth, threads) ||
	    bitmap_of_text(&cutting.target_words, targets, probe, threads) ||
	    pieces_run(&pieces, threads, keep_shared, &cutting) ||
	    copy_kept(&cutting.excerpt, text, cutting.kept, pieces.count) ||
	    pieces_run(&of_targets, 1, add_short_words, &cutting);

	for (size_t piece = 0; cutting.kept && piece < pieces.count; piece++)
		free(cutting.kept[piece].items);
	free(cutting.kept);
	kmer_set_free(&cutting.reference_words);
	kmer_set_free(&cutting.target_words);
	text_free(&reference->text);
	verbose("indexing only the %" PRIu64 " letters that matter to the targets",
	    cutting.excerpt.letter_count);
	failed = failed || index_build(reference, &cutting.excerpt);
	text_free(&cutting.excerpt);
	return failed ? -1 : 0;
}
