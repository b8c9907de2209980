/* The arrays that graphs are made of. */
#ifndef ENGINE_CDAWG_ARRAYS_H
#define ENGINE_CDAWG_ARRAYS_H

#include "base/bits.h"
#include "base/memory.h"
#include "io/stream.h"

/* How many items ahead a loop asks for memory that it will reach at random. */
enum { PREFETCH_DISTANCE = 24 };

/* Returns the index to prefetch while at `index` of `count` items. */
ALWAYS_INLINE uint32_t
index_ahead(uint32_t index, uint32_t count)
{
	return (uint32_t)min_u64((uint64_t)index + PREFETCH_DISTANCE, count - 1);
}

/* As memory_zeroed, for `count` items of `size` used at random: a large array gets huge pages. */
void *array_new(size_t count, size_t size);

/* Returns the first member of `set` from `index` on; at least `limit` if none is below that. */
ALWAYS_INLINE uint32_t
next_in_set(const uint64_t *set, uint32_t index, uint32_t limit)
{
	for (; index < limit; index += 64 - index % 64)
		if (set[index / 64] >> index % 64)
			return index + trailing_zeros(set[index / 64] >> index % 64);
	return limit;
}

/* Numbers of up to 56 bits each, the first in the lowest bits.  A stream holds the same bytes. */
struct numbers {
	uint8_t *bytes;
	struct pages pages; /* hold the bytes of a large array that was read */
	uint64_t mask;
	unsigned width;
	uint64_t bits;    /* that have been appended */
	uint64_t pending; /* the bits of the last, unfinished byte */
};

/* Makes room in `numbers` for `count` of `width` bits.  Returns 0 or -1. */
int numbers_init(struct numbers *numbers, uint64_t count, unsigned width);

/* Frees the bytes of `numbers`. */
void numbers_free(struct numbers *numbers);

/* Stores `count` `values`, which it spoils, from index `first`, a multiple of 8.  Thread-safe. */
void numbers_put(struct numbers *numbers, uint64_t first, uint64_t *values, size_t count);

/* Reads `count` `numbers` of `width` bits from `reader`.  Returns 0 or -1. */
int numbers_read(
    struct stream_reader *reader, struct numbers *numbers, uint64_t count, unsigned width);

/* Returns the byte that holds `bit`. */
ALWAYS_INLINE uint8_t *
numbers_byte(const struct numbers *numbers, uint64_t bit)
{
	return numbers->bytes + bit / 8;
}

/* Returns the number at `index`, which may be one past the last. */
ALWAYS_INLINE uint64_t
numbers_get(const struct numbers *numbers, uint64_t index)
{
	uint64_t bit = index * numbers->width;

	return load_le64(numbers_byte(numbers, bit)) >> bit % 8 & numbers->mask;
}

/* Prefetches the number at `index`. */
ALWAYS_INLINE void
numbers_prefetch(const struct numbers *numbers, uint64_t index)
{
	__builtin_prefetch(numbers_byte(numbers, index * numbers->width));
}

/* Appends `value`, for which there is room. */
ALWAYS_INLINE void
numbers_append(struct numbers *numbers, uint64_t value)
{
	uint64_t bit = numbers->bits, word = numbers->pending | value << bit % 8;

	numbers->pending = word >> (bit % 8 + numbers->width) / 8 * 8;
	numbers->bits += numbers->width;
	store_le64(numbers_byte(numbers, bit), word);
}

#endif
