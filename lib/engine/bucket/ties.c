/*
 * Finds the ties of a sorted range that need another round.  A tie is mixed if it has two different
 * left letters; no maximal repeat lies below any other.
 */
#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

int
defer_tie(struct worker *worker, struct suffix_range range, size_t start, size_t end)
{
	const struct item_format *format = &worker->job->format;
	struct suffix_range tie = {
	    range.items + start, end - start, range.depth + format->key_letters};

	return item_room(format, tie.items[0]) == format->key_letters
	    ? worker_defer(worker, tie, range)
	    : 0;
}

/* Whether one of two texts has two left letters in a tie. */
static bool
text_is_mixed(const struct job *job, const uint64_t *items, size_t count)
{
	unsigned lefts[2] = {0, 0};

	for (size_t i = 0; i < count; i++)
		lefts[text_map_find(&job->texts, item_position(&job->format, items[i]))] |= 1U
		    << item_left(&job->format, items[i]);
	return (lefts[0] & (lefts[0] - 1)) | (lefts[1] & (lefts[1] - 1));
}

/* Masks of neighbouring items. */
struct tie_bits {
	uint64_t ties;  /* bit i is set if item i + 1 ties with item i */
	uint64_t mixed; /* and here if it also has another left letter */
};

#ifdef HAVE_X86_VECTORS
TARGET_AVX2 static struct tie_bits
find_ties_avx2(const struct item_format *format, const uint64_t *items, size_t count)
{
	typedef uint64_t vector __attribute__((vector_size(32), aligned(8), may_alias));
	const uint64_t keys = ~low_bits(format->room_shift), lefts = ~low_bits(format->left_shift);
	uint64_t ties = 0, alike = 0;

	for (size_t i = 0; i < count; i += 4) {
		const vector differ =
		    *(const vector *)(items + i) ^ *(const vector *)(items + i + 1);

		ties |= (uint64_t)_mm256_movemask_pd((__m256d)((differ & keys) == 0)) << i;
		alike |= (uint64_t)_mm256_movemask_pd((__m256d)((differ & lefts) == 0)) << i;
	}
	return (struct tie_bits){ties, ties & ~alike};
}
#endif

/* Returns the masks of the first `count` pairs of neighbours in `items`, at most 64. */
ALWAYS_INLINE struct tie_bits
find_ties(const struct item_format *format, const uint64_t *items, size_t count)
{
	struct tie_bits bits = {0, 0};
	size_t i = 0;

#ifdef HAVE_X86_VECTORS
	if (count >= 4 && machine_vector_level() >= VECTOR_AVX2)
		bits = find_ties_avx2(format, items, i = count / 4 * 4);
#endif
	for (; i < count; i++) {
		const uint64_t tie = items_tie(format, items[i], items[i + 1]);

		bits.ties |= tie << i;
		bits.mixed |= (tie & ((items[i] ^ items[i + 1]) >> format->left_shift != 0)) << i;
	}
	return bits;
}

int
defer_mixed_ties(struct worker *worker, struct suffix_range range)
{
	const struct item_format format = worker->job->format;
	const uint64_t *items = range.items;
	size_t open_start = 0; /* of the tie that the first item of a block is in */
	bool carry = false;

	for (size_t first = 0; first < range.count; first += 64) {
		const struct tie_bits bits =
		    find_ties(&format, items + first, min_u64(range.count - 1 - first, 64));
		uint64_t lasts;

		/* A mixed pair's bit is carried to its tie's last item. */
		carry = __builtin_add_overflow(bits.ties, bits.mixed | carry, &lasts);
		for (lasts &= ~bits.ties; lasts; lasts &= lasts - 1) {
			const uint64_t earlier = ~bits.ties & (lasts - 1) & ~lasts;
			const size_t start = earlier ? first + bit_width(earlier) : open_start,
				     end = first + trailing_zeros(lasts) + 1;

			if ((!worker->job->label_words ||
				text_is_mixed(worker->job, items + start, end - start)) &&
			    defer_tie(worker, range, start, end))
				return -1;
		}
		open_start = ~bits.ties ? first + bit_width(~bits.ties) : open_start;
	}
	return 0;
}

/* Without a depth to reach, those are the mixed ties and the ties that start fragments. */
int
defer_consumer_ties(struct worker *worker, struct suffix_range range)
{
	const struct item_format format = worker->job->format;
	const uint64_t depth = worker->job->consumer->depth;

	if (depth && range.depth + format.key_letters >= depth)
		return 0;
	for (size_t start = 0, end; start < range.count; start = end) {
		end = start + 1;
		if ((depth || item_left(&format, range.items[start]) == format.no_letter) &&
		    (start == 0 ||
			!items_tie(&format, range.items[start - 1], range.items[start])) &&
		    (end = end_of_tie(&format, range, start)) - start > 1 &&
		    defer_tie(worker, range, start, end))
			return -1;
	}
	return depth ? 0 : defer_mixed_ties(worker, range);
}
