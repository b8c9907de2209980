/* The length of the common prefix of two positions of a packed text. */
#include "seq/text_compare.h"

#include "base/machine.h"

/* How far codes are compared before the breaks are looked for. */
enum { STRIDE = 1024 };

typedef uint8_t bytes __attribute__((vector_size(32), aligned(1), may_alias));
typedef uint64_t words __attribute__((vector_size(32)));

/* On the forward strand: a number of codes that are sure to agree, given that the first 8 do. */
ALWAYS_INLINE uint64_t
skip_agreeing(const struct text *text, uint64_t a, uint64_t b, uint64_t limit)
{
	const uint64_t lead = -a % 8, bits = text->bits, shift = (b + lead) * bits % 8;
	const uint8_t *aligned = text->letters + (a + lead) * bits / 8,
		      *other = text->letters + (b + lead) * bits / 8;
	const uint64_t kept = UINT64_C(0x0101010101010101) * (uint8_t)(0xff << shift);
	uint64_t done = 0;

	for (; 8 * (done + sizeof(bytes)) <= (limit - lead) * bits; done += sizeof(bytes)) {
		words ours = (words) * (const bytes *)(other + done),
		      next = (words) * (const bytes *)(other + done + 1);
		words differ = (words) * (const bytes *)(aligned + done) ^
		    ((ours << shift & kept) | (next >> (8 - shift) & ~kept));

		if (differ[0] | differ[1] | differ[2] | differ[3])
			break;
	}
	return lead + 8 * done / bits;
}

ALWAYS_INLINE uint64_t
compare_body(const struct text *text, uint64_t a, uint64_t b, uint64_t limit)
{
	const unsigned bits = text->bits, step = TEXT_WINDOW_BITS / bits;
	const uint64_t size = text->layout.size, filled = high_bits(step * bits);
	bool forward = max_u64(a, b) + limit <= size;

	for (uint64_t done = 0; done < limit;) {
		uint64_t differ = forward
		    ? packed_window(text->letters, (a + done) * bits) ^
			packed_window(text->letters, (b + done) * bits)
		    : text_window(text, a + done) ^ text_window(text, b + done);
		uint64_t valid = step;

		/* A window does not see from the end of one strand into the start of the other. */
		if (!forward && a + done < size)
			valid = min_u64(valid, size - a - done);
		if (!forward && b + done < size)
			valid = min_u64(valid, size - b - done);
		if (differ & filled && leading_zeros(differ) < valid * bits)
			return min_u64(done + leading_zeros(differ) / bits, limit);
		done += valid;
		if (forward && done == 2 * (uint64_t)step && done < limit)
			done = max_u64(done, skip_agreeing(text, a, b, limit));
	}
	return limit;
}

WITH_AVX2_CLONE(uint64_t, compare_any, compare_body,
    (const struct text *text, uint64_t a, uint64_t b, uint64_t limit), (text, a, b, limit))

uint64_t
compare_codes(const struct text *text, uint64_t a, uint64_t b, uint64_t limit)
{
	return compare_any(text, a, b, limit);
}

uint64_t
compare_letters(const struct text *text, uint64_t a, uint64_t b, uint64_t limit)
{
	uint64_t done = 0;

	limit = min_u64(limit, text_span(text) - max_u64(a, b));
	while (done < limit) {
		uint64_t stride = min_u64(limit - done, STRIDE),
			 agreed = compare_any(text, a + done, b + done, stride);

		agreed = text_next_break(text, a + done, a + done + agreed) - a - done;
		agreed = text_next_break(text, b + done, b + done + agreed) - b - done;
		done += agreed;
		if (agreed < stride)
			break;
	}
	return done;
}
