/* Operations on whole arrays of codes. */
#include "seq/codes.h"

void
reverse_codes(uint8_t *codes, unsigned bits, uint64_t count)
{
	for (uint64_t i = 0; 2 * i + 1 < count; i++) {
		const unsigned code = code_get(codes, bits, i);

		code_set(codes, bits, i, code_get(codes, bits, count - 1 - i));
		code_set(codes, bits, count - 1 - i, code);
	}
}

unsigned
codes_greatest(const uint8_t *codes, unsigned bits, uint64_t count)
{
	uint64_t greatest = 0;

	for (uint64_t i = 0; i < count; i++)
		greatest = max_u64(greatest, code_get(codes, bits, i));
	return (unsigned)greatest;
}

bool
codes_pair_up(const uint8_t *codes, uint64_t count)
{
	for (uint64_t i = 0; 2 * i < count; i++)
		if (codes[i] + codes[count - 1 - i] != 3)
			return false;
	return true;
}
