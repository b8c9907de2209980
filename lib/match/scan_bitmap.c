/* Finds hits in a bitmap of the reference's short words. */
#include "match/methods.h"

enum { FETCH_DISTANCE = 48, CACHED_BITS = 22 };

int
bitmap_of_text(struct kmer_set *set, const struct text *text, unsigned depth, unsigned threads)
{
	if (kmer_set_init(set, text->bits, depth, threads) ||
	    kmer_set_add(set, text, 0, text->layout.size))
		return -1;
	return kmer_set_close(set, text->both_strands);
}

/* From each start, the shortest absent word is minimal if it occurs without its first letter. */
static int
scan_slice(void *context, const struct slice *slice)
{
	const struct hits *hits = context;
	const struct kmer_set *set = &hits->reference->short_words;
	const struct text *text = slice->text;
	const unsigned depth = set->depth, bits = set->bits;

	for (uint64_t start = slice->start; start < slice->end; start++) {
		const uint64_t window = packed_window(text->letters, start * bits);
		const uint64_t ahead =
		    packed_window(text->letters, (start + FETCH_DISTANCE) * bits);
		unsigned length = (unsigned)min_u64(depth, slice->limit - start);

		__builtin_prefetch(set->levels[depth] + kmer_index(ahead, bits, depth) / 64);
		if (kmer_set_has(set, length, kmer_index(window, bits, length))) {
			if (length < depth)
				break;
			continue;
		}
		for (unsigned shorter = depth - 1; shorter * bits > CACHED_BITS; shorter--)
			__builtin_prefetch(
			    set->levels[shorter] + kmer_index(ahead, bits, shorter) / 64);
		while (length > 1 &&
		    !kmer_set_has(set, length - 1, kmer_index(window, bits, length - 1)))
			length--;
		if (length == 1 ||
		    kmer_set_has(set, length - 1, kmer_index(window << bits, bits, length - 1)))
			hits->lengths[start - hits->batch.start] = (uint8_t)length;
	}
	return 0;
}

int
scan_with_bitmap(struct hits *hits)
{
	const struct pieces pieces = pieces_of(hits->batch.text, hits->batch.start, hits->end,
	    hits->reference->short_words.depth, hits->threads);

	return pieces_run(&pieces, hits->threads, scan_slice, hits);
}
