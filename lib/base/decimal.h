/* Numbers in decimal. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/bits.h"

/*
 * Reads a number as samtools does: 1,500 or 1.5k or 15e2.  The suffixes k, M and G are powers of
 * 1000.  With no digit it gives 0, and moves on all the same.
 */
long double read_decimal(const char *string, const char **end);

enum { DECIMAL_ROOM = 24, DECIMAL_EIGHT = 100000000 };

/*
 * The digits of a number below 10^8, a byte each, the first in the lowest.  Each step halves all
 * parts at once.
 */
ALWAYS_INLINE uint64_t
eight_digits(uint64_t number)
{
	const uint64_t fours = number / 10000 | number % 10000 << 32;
	const uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007f0000007f);
	const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
	const uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000f000f000f000f);

	return tens | (twos - 10 * tens) << 8;
}

/* Returns the end of the digits.  It may write DECIMAL_ROOM bytes. */
ALWAYS_INLINE uint8_t *
write_decimal(uint8_t *to, uint64_t number)
{
	const uint64_t zeros = UINT64_MAX / 0xff * '0';
	uint64_t rest[2];
	unsigned count = 0;

	for (; number >= DECIMAL_EIGHT; number /= DECIMAL_EIGHT)
		rest[count++] = number % DECIMAL_EIGHT;
	const uint64_t digits = eight_digits(number);
	const unsigned leading = trailing_zeros(digits | UINT64_C(1) << 56) / 8;

	store_le64(to, (digits | zeros) >> 8 * leading);
	for (to += 8 - leading; count > 0; to += 8)
		store_le64(to, eight_digits(rest[--count]) | zeros);
	return to;
}

#endif
