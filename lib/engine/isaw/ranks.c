/*
 * The words of one length in a range, each as its rank among all words of that length: the paper's
 * RNK array, a batch at a time.  On both strands a word and its reverse complement share the
 * smaller rank.
 */
#include "engine/isaw/private.h"

#include <stdlib.h>

uint64_t
rank_total(const struct text *text, unsigned length)
{
	uint64_t total = 1;

	while (length--)
		if (__builtin_mul_overflow(total, text->alphabet.size, &total))
			return UINT64_MAX;
	return total;
}

static inline uint64_t
first_strand(uint64_t rank, unsigned length)
{
	return min_u64(rank, reverse_complement(rank) >> (64 - 2 * length));
}

uint64_t
rank_class(const struct text *text, unsigned length, uint64_t rank)
{
	return text->both_strands ? first_strand(rank, length) : rank;
}

void
rank_spell(const struct text *text, unsigned length, uint64_t rank, uint8_t *codes)
{
	for (; length--; rank /= text->alphabet.size)
		code_set(codes, text->bits, length, (unsigned)(rank % text->alphabet.size));
}

void
rank_scan_start(
    struct rank_scan *scan, const struct text *text, unsigned length, uint64_t start, uint64_t end)
{
	scan->text = text;
	scan->length = length;
	scan->next = start;
	scan->end = end;
}

/*
 * With four letters a word's bits are its rank, and one window holds RANKS_PER_WINDOW words.  The
 * count is rounded up, which the batch and the text's padding allow.
 */
enum { RANKS_PER_WINDOW = 8 };
_Static_assert(2 * (ORDER_LIMIT / 2 + RANKS_PER_WINDOW - 1) <= TEXT_WINDOW_BITS, "window");
_Static_assert(RANK_BATCH % RANKS_PER_WINDOW == 0, "batch");

ALWAYS_INLINE void
rank_packed(struct rank_scan *scan, uint64_t start, bool both_strands)
{
	const uint8_t *letters = scan->text->letters;
	unsigned bits = 2 * scan->length;
	uint64_t mask = low_bits(bits);

	for (size_t i = 0, count = scan->count; i < count; i += RANKS_PER_WINDOW) {
		uint64_t window = packed_window(letters, 2 * (start + i));
		uint64_t forward = window >> (64 - bits - 2 * (RANKS_PER_WINDOW - 1));
		uint64_t backward = reverse_complement(window);

#pragma GCC unroll 8
		for (unsigned k = 0; k < RANKS_PER_WINDOW; k++) {
			uint64_t rank = forward >> 2 * (RANKS_PER_WINDOW - 1 - k) & mask;

			scan->ranks[i + k] =
			    both_strands ? min_u64(rank, backward >> 2 * k & mask) : rank;
		}
	}
}

static void
rank_rolling(struct rank_scan *scan, uint64_t start)
{
	uint8_t codes[(RANK_BATCH + ORDER_LIMIT) * CODE_SIZE_MAX];
	const unsigned bits = scan->text->bits;
	unsigned overlap = scan->length - 1;
	uint64_t base = scan->text->alphabet.size, top = rank_total(scan->text, overlap), rank = 0;

	text_unpack(scan->text, start, scan->count + overlap, codes);
	for (unsigned i = 0; i < overlap; i++)
		rank = rank * base + code_get(codes, bits, i);
	for (size_t i = 0, count = scan->count; i < count; i++) {
		rank = rank * base + code_get(codes, bits, i + overlap);
		scan->ranks[i] = rank;
		rank -= top * code_get(codes, bits, i);
	}
}

bool
rank_scan_next(struct rank_scan *scan)
{
	const struct text *text = scan->text;
	unsigned overlap = scan->length - 1;
	uint64_t start, stop = scan->next;

	do {
		start = text_next_letter(text, stop, scan->end);
		if (start == scan->end)
			return false;
		stop =
		    text_next_break(text, start, min_u64(scan->end, start + RANK_BATCH + overlap));
	} while (stop - start <= overlap);
	scan->first = start + overlap;
	scan->count = stop - scan->first;
	scan->next = start + scan->count;
	if (text->alphabet.size != 4 || text->bits != 2)
		rank_rolling(scan, start);
	else if (text->both_strands)
		rank_packed(scan, start, true);
	else
		rank_packed(scan, start, false);
	return true;
}

int
rank_set_collect(struct rank_set *set, const struct text *text, unsigned length, uint64_t limit,
    uint64_t start, uint64_t end)
{
	struct rank_scan scan;
	uint64_t absent = 0;

	rank_set_free(set);
	*set = (struct rank_set){.text = text, .length = length, .limit = limit};
	set->seen = memory_zeroed(limit / 64 + 1, sizeof(*set->seen));
	if (!set->seen)
		return -1;
	rank_scan_start(&scan, text, length, start, end);
	while (absent < limit && rank_scan_next(&scan)) {
		for (size_t i = 0; i < scan.count; i++)
			bit_set(set->seen, min_u64(scan.ranks[i], limit));
		absent = rank_set_next_absent(set, absent);
	}
	return 0;
}

uint64_t
rank_set_next_absent(const struct rank_set *set, uint64_t rank)
{
	while (rank < set->limit && bit_get(set->seen, rank_class(set->text, set->length, rank)))
		rank++;
	return rank;
}

void
rank_set_free(struct rank_set *set)
{
	free(set->seen);
	set->seen = NULL;
}
