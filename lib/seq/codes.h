/*
 * Letters that are not packed.  An array of codes has a byte for each letter; but four if the
 * alphabet is wide, that is, if a packed code takes more than 8 `bits`.
 */
#ifndef SEQ_CODES_H
#define SEQ_CODES_H

#include <stdbool.h>

#include "base/bits.h"
#include "base/buffer.h"
#include "base/memory.h"

enum { NARROW_BITS = 8, WIDE_BITS = 24, CODE_SIZE_MAX = sizeof(uint32_t) };

/* Returns whether codes that pack into `bits` bits take four bytes each in an array. */
ALWAYS_INLINE bool
bits_are_wide(unsigned bits)
{
	return __builtin_expect(bits > NARROW_BITS, 0);
}

/* Returns the bytes that an array of `count` codes of `bits` bits takes. */
ALWAYS_INLINE size_t
codes_size(unsigned bits, uint64_t count)
{
	return bits_are_wide(bits) ? count * CODE_SIZE_MAX : count;
}

/* Makes room in `codes` for `count` more of `bits` bits, however many.  Returns 0 or -1. */
ALWAYS_INLINE int
codes_reserve(struct buffer *codes, unsigned bits, uint64_t count)
{
	return count > SIZE_MAX / CODE_SIZE_MAX ? memory_exhausted()
						: buffer_reserve(codes, codes_size(bits, count));
}

/* Returns the code at `index` in an array of `codes` of `bits` bits. */
ALWAYS_INLINE unsigned
code_get(const uint8_t *codes, unsigned bits, uint64_t index)
{
	return bits_are_wide(bits) ? load_le32(codes + index * CODE_SIZE_MAX) : codes[index];
}

/* Writes `code` at `index` in an array of `codes` of `bits` bits. */
ALWAYS_INLINE void
code_set(uint8_t *codes, unsigned bits, uint64_t index, unsigned code)
{
	if (bits_are_wide(bits))
		store_le32(codes + index * CODE_SIZE_MAX, code);
	else
		codes[index] = (uint8_t)code;
}

/* Writes `code` into the first `count` places of an array of `codes` of `bits` bits. */
ALWAYS_INLINE void
codes_fill(uint8_t *codes, unsigned bits, unsigned code, uint64_t count)
{
	if (!bits_are_wide(bits))
		memset(codes, (int)code, count);
	for (uint64_t i = 0; bits_are_wide(bits) && i < count; i++)
		code_set(codes, bits, i, code);
}

/* Writes into `codes` the `count` letters of `bits` bits at the top of `packed`. */
ALWAYS_INLINE void
unpack_letters(uint64_t packed, unsigned bits, unsigned count, uint8_t *codes)
{
	unsigned i = 0;

	/*
	 * The product has four copies of a byte, placed so that each byte gets the next of its
	 * letters.
	 */
	for (; bits == 2 && i + 4 <= count; i += 4, packed <<= 8)
		store_le32(codes + i, (uint32_t)((packed >> 56) * 0x40100401 >> 6) & 0x03030303);
	for (; i < count; i++, packed <<= bits)
		code_set(codes, bits, i, (unsigned)(packed >> (64 - bits)));
}

/* Reverses an array of `count` `codes` of `bits` bits. */
void reverse_codes(uint8_t *codes, unsigned bits, uint64_t count);

/* Returns the greatest of `count` `codes` of `bits` bits, or 0. */
unsigned codes_greatest(const uint8_t *codes, unsigned bits, uint64_t count);

/* Returns whether the `count` bases in `codes` are their own reverse complement. */
bool codes_pair_up(const uint8_t *codes, uint64_t count);

#endif
