/* Chooses a scheme of keys, lists its masks, and makes the keys of a text. */
#include "near/keys.h"

#include <math.h>

#include "base/error.h"
#include "base/machine.h"

/* Real sequences are less varied than random ones, so a key's letters count as this much each. */
#define LETTER_WORTH 0.85

static double
count_masks(const struct key_scheme *scheme)
{
	double masks = 1;

	for (unsigned i = 1; i <= scheme->blocks; i++)
		masks = masks * (double)(scheme->mismatches + i) / i;
	return masks;
}

double
key_scheme_choose(struct key_scheme *scheme, unsigned letters, struct key_costs costs)
{
	const unsigned window = 64 / scheme->bits;
	struct key_scheme tried = *scheme;
	double least = costs.each_mask + costs.all_pairs;

	scheme->blocks = 0;
	for (tried.blocks = 1;
	     tried.blocks <= KEY_BLOCKS_MAX && tried.mismatches + tried.blocks <= tried.length;
	     tried.blocks++) {
		const double block =
		    fmin((double)tried.length / (double)(tried.mismatches + tried.blocks), window);
		const double cost = count_masks(&tried) *
		    (costs.each_mask +
			costs.all_pairs / pow(letters, LETTER_WORTH * block * tried.blocks));

		if (cost < least && count_masks(&tried) <= costs.masks_max) {
			least = cost;
			*scheme = tried;
		}
	}
	return least / 1e9;
}

bool
warn_of_days(double seconds, const char *work)
{
	const double days = seconds / (24 * 60 * 60);

	if (days >= 1)
		warning("--mismatches: %s may take about %.2g days; fewer mismatches or longer "
			"words are much quicker",
		    work, days);
	return days >= 1;
}

/* Of a block that is longer than a window, the key takes only the start. */
static void
make_parts(const struct key_scheme *scheme, struct key_mask *mask)
{
	const uint64_t window = 64 / scheme->bits, total = scheme->mismatches + scheme->blocks;

	mask->part_count = 0;
	for (unsigned i = 0; i < scheme->blocks; i++) {
		const uint64_t start =
				   (uint64_t)((uint128)scheme->length * mask->chosen[i] / total),
			       end = min_u64(start + window,
				   (uint64_t)((uint128)scheme->length * (mask->chosen[i] + 1) /
				       total));

		if (!i || end - mask->parts[mask->part_count - 1].offset > window) {
			mask->parts[mask->part_count].offset = start;
			mask->parts[mask->part_count++].bits = 0;
		}
		mask->parts[mask->part_count - 1].bits |= UINT64_MAX
			<< (64 - (end - start) * scheme->bits) >>
		    (start - mask->parts[mask->part_count - 1].offset) * scheme->bits;
	}
}

void
key_mask_first(const struct key_scheme *scheme, struct key_mask *mask)
{
	for (unsigned i = 0; i < scheme->blocks; i++)
		mask->chosen[i] = i;
	make_parts(scheme, mask);
}

bool
key_mask_next(const struct key_scheme *scheme, struct key_mask *mask)
{
	unsigned i = scheme->blocks;

	while (i > 0 && mask->chosen[i - 1] == scheme->mismatches + i - 1)
		i--;
	if (i == 0)
		return false;
	for (mask->chosen[i - 1]++; i < scheme->blocks; i++)
		mask->chosen[i] = mask->chosen[i - 1] + 1;
	make_parts(scheme, mask);
	return true;
}

typedef uint64_t four_keys __attribute__((vector_size(32), aligned(8), may_alias));

/*
 * Does key_extend for four keys at a time.  Two windows give those of the positions between them.
 */
ALWAYS_INLINE int
make_keys_body(const struct key_mask *mask, struct strand strand, uint64_t position, size_t count,
    uint64_t *keys)
{
	const uint64_t bits = strand.text->bits, step = 64 / bits / 4 * 4;

	for (unsigned i = 0; i < mask->part_count; i++) {
		const uint64_t start = position + mask->parts[i].offset,
			       chosen = mask->parts[i].bits, earlier = i ? UINT64_MAX : 0;
		uint64_t next = strand_window(strand, start);

		for (size_t first = 0; first < count; first += step) {
			const uint64_t window = next;
			four_keys shifts = (four_keys){0, 1, 2, 3} * bits;

			next = strand_window(strand, start + first + step);
			for (size_t at = first; at < min_u64(first + step, count);
			     at += 4, shifts += 4 * bits) {
				four_keys *four = (four_keys *)(keys + at);
				const four_keys part = (*four & earlier) +
				    ((window << shifts | next >> 1 >> (step * bits - 1 - shifts)) &
					chosen);

				*four = (part ^ part >> 32) * KEY_FACTOR;
			}
		}
	}
	return 0;
}

WITH_AVX2_CLONE(int, make_keys, make_keys_body,
    (const struct key_mask *mask, struct strand strand, uint64_t position, size_t count,
	uint64_t *keys),
    (mask, strand, position, count, keys))

void
keys_of_text(const struct key_mask *mask, struct strand strand, uint64_t position, size_t count,
    uint64_t *keys)
{
	if (mask->part_count)
		make_keys(mask, strand, position, count, keys);
	else
		memset(keys, 0, count * sizeof(*keys));
}
