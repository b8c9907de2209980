/* Reading and writing numbers in decimal. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

#include "base/bits.h"

/*
 * Returns the number that starts `string`, read as samtools does: 1,500 or 1.5k or 15e2, with k, M
 * and G for powers of 1000.  Sets `end` past it.  With no digit it returns 0.
 */
long double read_decimal(const char *string, const char **end);

enum { DECIMAL_ROOM = 24, DECIMAL_EIGHT = 100000000 };

/*
 * Returns the digits of `number`, which is below 10^8, a byte each, the first in the lowest.  Each
 * step splits all parts at once: into fours, twos, and single digits.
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

/* Writes `number` at `to`, which has DECIMAL_ROOM bytes.  Returns the end of the digits. */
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
