#include "engine/bucket/private.h"

#include "base/machine.h"

/* The lanes that stand for letters: the code of no letter may fall in a lane too. */
static uint64_t
wanted_bits(const struct sweep *sweep)
{
	unsigned bits = (sweep->format->no_letter - sweep->first_letter) * sweep->lanes->width;

	return bits < 64 ? sweep->wanted & low_bits(bits) : sweep->wanted;
}

/*
 * What an item shares with the next.  The next one's room needs no look: a key cut short by a break
 * sorts before every key that it begins.
 */
ALWAYS_INLINE uint64_t
link_of(const struct lanes *lanes, const struct item_format *format, uint64_t item, uint64_t next)
{
	return lanes->by_zeros[leading_zeros((item ^ next) | 1)] &
	    lanes->up_to[item_room(format, item)];
}

/*
 * `lcp` is the longest prefix shared with another suffix, for each left letter.  A word belongs
 * to the first suffix that starts with ub: the one whose link `before` falls short of it.
 */
ALWAYS_INLINE uint64_t
hits_of(uint64_t lcp, uint64_t own, uint64_t room, uint64_t before, uint64_t after, bool unique)
{
	uint64_t longest = lcp & ~(lcp >> 1);

	return unique ? longest & own & (before | after) >> 1
		      : longest & ~own & (room & ~before) >> 1;
}

ALWAYS_INLINE uint64_t
sweep_scalar(const struct sweep *sweep, bool unique)
{
	const struct lanes *lanes = sweep->lanes;
	const struct item_format format = *sweep->format;
	const uint64_t *items = sweep->group.items,
		       *own = lanes->own + NARROW_LETTERS - sweep->first_letter;
	const uint64_t wanted = wanted_bits(sweep);
	const size_t last = sweep->group.count - 1;
	uint64_t *hits = sweep->hits, lcp = 0, after = 0, count = 0;

	for (size_t i = 0; i < last; i++) {
		hits[i] = lcp;
		lcp = (lcp | own[item_left(&format, items[i])]) &
		    link_of(lanes, &format, items[i], items[i + 1]);
	}
	hits[last] = lcp;
	lcp = 0;
	for (size_t i = last + 1; i--;) {
		uint64_t item = items[i], lane = own[item_left(&format, item)];
		uint64_t before = i ? link_of(lanes, &format, items[i - 1], item) : 0;

		hits[i] = hits_of(hits[i] | lcp, lane, lanes->up_to[item_room(&format, item)],
			      before, after, unique) &
		    wanted;
		count += count_ones(hits[i]);
		lcp = (lcp | lane) & before;
		after = before;
	}
	return count;
}

ALWAYS_INLINE uint64_t
sweep_body(const struct sweep *sweep)
{
	return sweep->unique ? sweep_scalar(sweep, true) : sweep_scalar(sweep, false);
}

WITH_AVX2_CLONE(uint64_t, sweep_any, sweep_body, (const struct sweep *sweep), (sweep))

#ifdef HAVE_X86_VECTORS
#include <immintrin.h>

#define KERNEL ALWAYS_INLINE TARGET_AVX512

/* Truth tables for three operands. */
enum { A = 0xf0, B = 0xcc, C = 0xaa };

/* For two-bit letters in four lanes of 16 bits.  Eight items are swept in three doubling steps. */
struct wide_sweep {
	__m512i room_shift, left_shift, low_lanes, high_lanes, own_table;
};

struct eight {
	__m512i own, room, link; /* each item's link is with the next */
};

KERNEL struct eight
load_eight(const struct wide_sweep *wide, const uint64_t *items, size_t left)
{
	uint32_t present = _bzhi_u32(UINT32_MAX, (unsigned)min_u64(left, 9));
	__m512i item = _mm512_maskz_loadu_epi64((__mmask8)present, items);
	__m512i next = _mm512_maskz_loadu_epi64((__mmask8)(present >> 1), items + 1);
	__m512i room = _mm512_srlv_epi64(item, wide->room_shift);
	__m512i lcp = _mm512_srli_epi64(_mm512_lzcnt_epi64(_mm512_xor_si512(item, next)), 1);

	lcp = _mm512_min_epu64(lcp, _mm512_and_si512(room, _mm512_set1_epi64(15)));
	return (struct eight){_mm512_maskz_permutexvar_epi64((__mmask8)present,
				  _mm512_srlv_epi64(item, wide->left_shift), wide->own_table),
	    _mm512_permutex2var_epi64(wide->low_lanes, room, wide->high_lanes),
	    _mm512_maskz_permutex2var_epi64(
		(__mmask8)(present >> 1), wide->low_lanes, lcp, wide->high_lanes)};
}

/* (a & b) | c */
KERNEL __m512i
carry_over(__m512i a, __m512i b, __m512i c)
{
	return _mm512_ternarylogic_epi64(a, b, c, (A & B) | C);
}

#define EARLIER(v, fill, places) _mm512_alignr_epi64(v, fill, 8 - (places))
#define LATER(v, fill, places) _mm512_alignr_epi64(fill, v, places)

/* Leaves in `hits` what each item shares with the earlier ones. */
KERNEL void
sweep_forward(const struct wide_sweep *wide, const uint64_t *items, size_t count, uint64_t *hits)
{
	const __m512i none = _mm512_setzero_si512(), all = _mm512_set1_epi64(-1);
	__m512i carry = none;

	for (size_t i = 0; i < count; i += 8) {
		struct eight eight = load_eight(wide, items + i, count - i);
		__m512i link = eight.link, lcp = _mm512_and_si512(eight.own, link);

		lcp = carry_over(EARLIER(lcp, none, 1), link, lcp);
		link = _mm512_and_si512(link, EARLIER(link, all, 1));
		lcp = carry_over(EARLIER(lcp, none, 2), link, lcp);
		link = _mm512_and_si512(link, EARLIER(link, all, 2));
		lcp = carry_over(EARLIER(lcp, none, 4), link, lcp);
		link = _mm512_and_si512(link, EARLIER(link, all, 4));
		lcp = carry_over(carry, link, lcp);
		_mm512_mask_storeu_epi64(hits + i,
		    (__mmask8)_bzhi_u32(0xff, (unsigned)min_u64(count - i, 8)),
		    EARLIER(lcp, carry, 1));
		carry = _mm512_permutexvar_epi64(_mm512_set1_epi64(7), lcp);
	}
}

KERNEL uint64_t
sweep_avx512_body(const struct sweep *sweep, bool unique)
{
	const __m512i none = _mm512_setzero_si512(), all = _mm512_set1_epi64(-1);
	const __m512i wanted = _mm512_set1_epi64((long long)sweep->wanted);
	const struct wide_sweep wide = {.room_shift = _mm512_set1_epi64(sweep->format->room_shift),
	    .left_shift = _mm512_set1_epi64(sweep->format->left_shift),
	    .low_lanes = _mm512_loadu_si512(sweep->lanes->up_to),
	    .high_lanes = _mm512_loadu_si512(sweep->lanes->up_to + 8),
	    .own_table = _mm512_loadu_si512(sweep->lanes->own + NARROW_LETTERS)};
	const uint64_t *items = sweep->group.items;
	const size_t count = sweep->group.count;
	uint64_t *hits = sweep->hits;
	__m512i carry = none, next_own = none, total = none;
	size_t i = (count - 1) / 8 * 8;

	sweep_forward(&wide, items, count, hits);
	for (struct eight eight = load_eight(&wide, items + i, count - i), earlier;;
	     i -= 8, eight = earlier) {
		__mmask8 present = (__mmask8)_bzhi_u32(0xff, (unsigned)min_u64(count - i, 8));
		__m512i link = eight.link,
			lcp = _mm512_and_si512(LATER(eight.own, next_own, 1), link);

		earlier =
		    i ? load_eight(&wide, items + i - 8, 9) : (struct eight){none, none, none};
		lcp = carry_over(LATER(lcp, none, 1), link, lcp);
		link = _mm512_and_si512(link, LATER(link, all, 1));
		lcp = carry_over(LATER(lcp, none, 2), link, lcp);
		link = _mm512_and_si512(link, LATER(link, all, 2));
		lcp = carry_over(LATER(lcp, none, 4), link, lcp);
		link = _mm512_and_si512(link, LATER(link, all, 4));
		lcp = carry_over(carry, link, lcp);
		carry = _mm512_broadcastq_epi64(_mm512_castsi512_si128(lcp));
		next_own = eight.own;

		lcp = _mm512_or_si512(lcp, _mm512_maskz_loadu_epi64(present, hits + i));
		__m512i before = EARLIER(eight.link, earlier.link, 1),
			fewer = _mm512_srli_epi64(lcp, 1);
		__m512i longest = unique
		    ? _mm512_ternarylogic_epi64(lcp, fewer, eight.own, A & ~B & C)
		    : _mm512_ternarylogic_epi64(lcp, fewer, eight.own, A & ~B & ~C);
		__m512i allowed = unique ? _mm512_or_si512(before, eight.link)
					 : _mm512_andnot_si512(before, eight.room);
		__m512i found = _mm512_ternarylogic_epi64(
		    longest, _mm512_srli_epi64(allowed, 1), wanted, A & B & C);

		_mm512_mask_storeu_epi64(hits + i, present, found);
		total = _mm512_add_epi64(total, _mm512_popcnt_epi64(found));
		if (i == 0)
			return (uint64_t)_mm512_reduce_add_epi64(total);
	}
}

TARGET_AVX512 static uint64_t
sweep_avx512(const struct sweep *sweep)
{
	return sweep->unique ? sweep_avx512_body(sweep, true) : sweep_avx512_body(sweep, false);
}
#endif

uint64_t
lanes_sweep(const struct sweep *sweep)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX512 && sweep->format->no_letter == 4 &&
	    sweep->format->room_mask == 15)
		return sweep_avx512(sweep);
#endif
	return sweep_any(sweep);
}
