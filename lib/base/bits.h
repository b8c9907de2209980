/* Arithmetic on 64-bit numbers, bitmaps, and unaligned loads and stores in either byte order. */
#ifndef BASE_BITS_H
#define BASE_BITS_H

#include <endian.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

__extension__ typedef unsigned __int128 uint128;

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Returns the smaller of `a` and `b`. */
ALWAYS_INLINE uint64_t
min_u64(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

/* Returns the greater of `a` and `b`. */
ALWAYS_INLINE uint64_t
max_u64(uint64_t a, uint64_t b)
{
	return a > b ? a : b;
}

/* Returns `a` / `b`, rounded up. */
ALWAYS_INLINE uint64_t
divide_up(uint64_t a, uint64_t b)
{
	return a / b + (a % b != 0);
}

/* Returns the number of set bits in `x`. */
ALWAYS_INLINE unsigned
count_ones(uint64_t x)
{
	return (unsigned)__builtin_popcountll(x);
}

/* Returns the number of zeros below the lowest set bit of `x`, which is not 0. */
ALWAYS_INLINE unsigned
trailing_zeros(uint64_t x)
{
	return (unsigned)__builtin_ctzll(x);
}

/* Returns the number of zeros above the highest set bit of `x`, which is not 0. */
ALWAYS_INLINE unsigned
leading_zeros(uint64_t x)
{
	return (unsigned)__builtin_clzll(x);
}

/* Returns the number of bits needed to write `x`: 0 for 0. */
ALWAYS_INLINE unsigned
bit_width(uint64_t x)
{
	return x ? 64 - leading_zeros(x) : 0;
}

/* Returns a mask of the lowest `count` bits, for a count below 64. */
ALWAYS_INLINE uint64_t
low_bits(unsigned count)
{
	return (UINT64_C(1) << count) - 1;
}

/* Returns a mask of the highest `count` bits, for a count below 64. */
ALWAYS_INLINE uint64_t
high_bits(unsigned count)
{
	return ~(UINT64_MAX >> count);
}

/* Returns bit `index` of the bitmap `set`. */
ALWAYS_INLINE bool
bit_get(const uint64_t *set, uint64_t index)
{
	return set[index / 64] >> index % 64 & 1;
}

/* Sets bit `index` of the bitmap `set`. */
ALWAYS_INLINE void
bit_set(uint64_t *set, uint64_t index)
{
	set[index / 64] |= UINT64_C(1) << index % 64;
}

/* Returns a hash of `x`: a bijection in which every bit moves every bit of the result. */
ALWAYS_INLINE uint64_t
mix_bits(uint64_t x)
{
	x = (x ^ x >> 32) * UINT64_C(0x9e3779b97f4a7c15);
	x = (x ^ x >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
	return x ^ x >> 32;
}

/* Returns the 8 bytes at `from` as a little-endian number. */
ALWAYS_INLINE uint64_t
load_le64(const void *from)
{
	uint64_t x;

	memcpy(&x, from, sizeof(x));
	return le64toh(x);
}

/* Returns the 4 bytes at `from` as a little-endian number. */
ALWAYS_INLINE uint32_t
load_le32(const void *from)
{
	uint32_t x;

	memcpy(&x, from, sizeof(x));
	return le32toh(x);
}

/* Returns the 8 bytes at `from` as a big-endian number. */
ALWAYS_INLINE uint64_t
load_be64(const void *from)
{
	return __builtin_bswap64(load_le64(from));
}

/* Writes `x` at `to` as 8 little-endian bytes. */
ALWAYS_INLINE void
store_le64(void *to, uint64_t x)
{
	x = htole64(x);
	memcpy(to, &x, sizeof(x));
}

/* Writes `x` at `to` as 4 little-endian bytes. */
ALWAYS_INLINE void
store_le32(void *to, uint32_t x)
{
	x = htole32(x);
	memcpy(to, &x, sizeof(x));
}

/* Writes `x` at `to` as 8 big-endian bytes. */
ALWAYS_INLINE void
store_be64(void *to, uint64_t x)
{
	store_le64(to, __builtin_bswap64(x));
}

#endif
