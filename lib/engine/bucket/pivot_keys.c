/*
 * Compares each suffix of a range with the pivot.  Its key holds, from the top: how far short of
 * `reach` it leaves the pivot, its next letter, and its index.  For a consumer the keys are in the
 * suffixes' order: the first field is the LCP below the pivot, and 2 * reach - LCP above it.
 */
#include "engine/bucket/private.h"
#include "engine/bucket/vectors.h"

/*
 * Most suffixes soon leave the pivot, so its first windows are kept at hand.  Without vectors,
 * fewer are worth comparing one by one.
 */
enum { PREFETCH_ITEMS = 16, NEAR_WINDOWS = 256, PLAIN_WINDOWS = 32 };

/* A suffix that starts this soon after the one before may lie in a simple tandem repeat. */
enum { SHORT_PERIOD = 512 };

struct follower {
	const struct pivot_round *round;
	const struct text *text;
	uint64_t windows[NEAR_WINDOWS];
	unsigned window_count;       /* that have been read */
	uint8_t rooms[NEAR_WINDOWS]; /* the letters from each on that precede a break */

	/* The suffix before the one at hand, and how far it follows the pivot. */
	uint64_t previous, previous_lcp;

	/* The last periodic stretch seen: from `run_start`, a letter equals that a period on. */
	uint64_t period, run_start, run_end;
};

/* How many letters a suffix shares with the pivot, and its next one. */
struct parting {
	uint64_t lcp;
	unsigned letter;
};

/*
 * A suffix that starts inside the previous one's match lies in a tandem repeat.  It shares with the
 * previous one all up to the repeat's end, which is found once; and of the three pairs among them
 * and the pivot, the two that share least share equally much.
 */
static int
follow_far(struct follower *follower, uint64_t position, uint64_t *lcp)
{
	const struct pivot_round *round = follower->round;
	struct lce *lce = round->job->lce;
	uint64_t previous = follower->previous, known = 0;

	if (position > previous && position - previous <= follower->previous_lcp) {
		if (position - previous != follower->period || previous < follower->run_start ||
		    previous > follower->run_end) {
			follower->period = position - previous;
			follower->run_start = previous;
			if (lce_query(lce, previous, position, UINT64_MAX, &follower->run_end))
				return -1;
			follower->run_end += previous;
		}
		uint64_t in_run = min_u64(follower->run_end - previous, round->reach);

		*lcp = known = min_u64(in_run, follower->previous_lcp);
		if (in_run != follower->previous_lcp)
			return 0;
	}
	if (lce_query(lce, round->pivot + known, position + known, round->reach - known, lcp))
		return -1;
	*lcp += known;
	return 0;
}

/* Returns whether follow_far is likely to be the quicker way for the suffix at `position`. */
ALWAYS_INLINE bool
seems_tandem(const struct follower *follower, uint64_t position)
{
	const uint64_t period = position - follower->previous;

	return period <= follower->previous_lcp &&
	    (period <= SHORT_PERIOD ||
		follower->previous_lcp >= NEAR_WINDOWS * TEXT_WINDOW_BITS / 2);
}

typedef bool near_follower(struct follower *follower, uint64_t position, struct parting *parting);

/* Returns whether the suffix leaves the pivot within PLAIN_WINDOWS, and sets `parting` if so. */
ALWAYS_INLINE bool
follow_by_windows(
    struct follower *follower, uint64_t position, struct parting *parting, unsigned bits)
{
	const struct text *text = follower->text;
	const unsigned step = TEXT_WINDOW_BITS / bits;

	for (uint64_t i = 0, done = 0; i < PLAIN_WINDOWS; i++, done += step) {
		if (i == follower->window_count) {
			follower->windows[follower->window_count++] =
			    text_window(text, follower->round->pivot + done);
			follower->rooms[i] =
			    (uint8_t)text_room(text, follower->round->pivot + done);
		}
		const uint64_t window = text_window(text, position + done),
			       room = text_room(text, position + done);
		const uint64_t same =
		    min_u64(leading_zeros((window ^ follower->windows[i]) | 1) / bits,
			min_u64(room, follower->rooms[i]));

		if (same < step) {
			*parting = (struct parting){done + same,
			    same == room ? text->alphabet.size
					 : (unsigned)(window << same * bits >> (64 - bits))};
			return true;
		}
	}
	return false;
}

ALWAYS_INLINE bool
follow_near(struct follower *follower, uint64_t position, struct parting *parting)
{
	return follower->text->bits == 2
	    ? follow_by_windows(follower, position, parting, 2)
	    : follow_by_windows(follower, position, parting, follower->text->bits);
}

#ifdef HAVE_X86_VECTORS
/* Smaller ranges than this are seldom near copies, and part within a window or two. */
enum { VECTOR_RANGE = 8, WINDOW_BASES = TEXT_WINDOW_BITS / 2, VECTOR_BASES = 8 * WINDOW_BASES };

enum { FOUR_WINDOWS = 4 * WINDOW_BASES, PREFETCH_BYTES = 192 };

/*
 * Four windows of bases, one after another.  They start `done` letters after the position that lies
 * over `at`, on the strand that `forward` tells.
 */
ALWAYS_INLINE TARGET_AVX2 __m256i
load_four_windows(const struct text *text, uint64_t at, bool forward, uint64_t done)
{
	const __m256i order =
	    _mm256_broadcastsi128_si256(_mm_set_epi64x(0x0708090a0b0c0d0e, 0x0001020304050607));
	const uint8_t *letters = text->letters + (forward ? at + done : at - done) / 4;

	__builtin_prefetch(letters + (forward ? PREFETCH_BYTES : -PREFETCH_BYTES));
	if (forward)
		return _mm256_sllv_epi64(
		    _mm256_shuffle_epi8(
			_mm256_loadu2_m128i((const void *)(letters + 14), (const void *)letters),
			order),
		    _mm256_set1_epi64x((long long)(at % 4 * 2)));
	return _mm256_sllv_epi64(
	    turn_bytes_avx2(_mm256_shuffle_epi8(
		_mm256_loadu2_m128i((const void *)(letters - 29), (const void *)(letters - 15)),
		_mm256_sub_epi8(_mm256_set1_epi8(15), order))),
	    _mm256_set1_epi64x((long long)(6 - at % 4 * 2)));
}

/* Returns the letters before a break in the four windows from `position`. */
ALWAYS_INLINE uint64_t
room_of_four(const struct text *text, uint64_t position)
{
	const uint64_t room = text_room(text, position);

	return room < TEXT_ROOM_MAX ? room : room + text_room(text, position + TEXT_ROOM_MAX);
}

/* Reads the pivot's windows from number `i` on, which start `done` letters into it. */
TARGET_AVX2 static void
read_pivot_avx2(struct follower *follower, uint64_t i, uint64_t done)
{
	const struct text *text = follower->text;
	const uint64_t pivot = follower->round->pivot, at = text_forward(text, pivot);

	_mm256_storeu_si256(
	    (void *)(follower->windows + i), load_four_windows(text, at, at == pivot, done));
	follower->rooms[i] = (uint8_t)room_of_four(text, pivot + done);
	follower->window_count += 4;
}

ALWAYS_INLINE TARGET_AVX2 bool
follow_on_strand(
    struct follower *follower, uint64_t position, struct parting *parting, bool forward)
{
	const struct text *text = follower->text;
	const uint64_t at = text_forward(text, position);

	/* The zones tell for how long the suffix surely has no break. */
	const uint64_t zone = at / TEXT_ZONE, zones = text->break_zones[zone / 64];
	const uint64_t clear = TEXT_ZONE *
	    (forward ? trailing_zeros((zones | high_bits(1)) >> zone % 64)
		     : leading_zeros((zones | 1) << (63 - zone % 64)));

	for (uint64_t i = 0, done = 0; i < NEAR_WINDOWS; i += 4, done += FOUR_WINDOWS) {
		uint64_t ours[4];

		if (i == follower->window_count)
			read_pivot_avx2(follower, i, done);
		const __m256i windows = load_four_windows(text, at, forward, done);
		const __m256i differing = _mm256_srli_epi64(
		    _mm256_xor_si256(windows, _mm256_loadu_si256((void *)(follower->windows + i))),
		    64 - TEXT_WINDOW_BITS);
		const uint64_t room = done + FOUR_WINDOWS + TEXT_ZONE <= clear
		    ? FOUR_WINDOWS
		    : room_of_four(text, position + done);

		if (_mm256_testz_si256(differing, differing) &&
		    (room & follower->rooms[i]) == FOUR_WINDOWS)
			continue;
		const unsigned equal = (unsigned)_mm256_movemask_pd(
		    _mm256_castsi256_pd(_mm256_cmpeq_epi64(differing, _mm256_setzero_si256())));
		const uint64_t lane = trailing_zeros(~equal | 8);

		_mm256_storeu_si256((void *)ours, windows);
		const uint64_t same = min_u64(lane * WINDOW_BASES +
			leading_zeros((ours[lane] ^ follower->windows[i + lane]) | 1) / 2,
		    min_u64(room, follower->rooms[i]));

		*parting = (struct parting){done + same,
		    same == room
			? text->alphabet.size
			: (unsigned)(ours[same / WINDOW_BASES] << same % WINDOW_BASES * 2 >> 62)};
		return true;
	}
	return false;
}

ALWAYS_INLINE TARGET_AVX2 bool
follow_near_avx2(struct follower *follower, uint64_t position, struct parting *parting)
{
	return position < follower->text->layout.size
	    ? follow_on_strand(follower, position, parting, true)
	    : follow_on_strand(follower, position, parting, false);
}

/* Eight windows of bases, one after another, and the letters before a break among them. */
ALWAYS_INLINE TARGET_AVX512 __m512i
load_eight_windows(const struct text *text, uint64_t position, uint64_t *room)
{
	const __m512i starts =
	    _mm512_set_epi64(0x3131313131313131, 0x2a2a2a2a2a2a2a2a, 0x2323232323232323,
		0x1c1c1c1c1c1c1c1c, 0x1515151515151515, 0x0e0e0e0e0e0e0e0e, 0x0707070707070707, 0);
	const __m512i order = _mm512_add_epi8(starts, _mm512_set1_epi64(0x0001020304050607));
	const uint64_t at = text_forward(text, position);
	const bool forward = at == position;
	const uint64_t far = forward ? at + VECTOR_BASES : at - min_u64(at, VECTOR_BASES);

	*room = VECTOR_BASES;
	if (text_near_break(text, at) || text_near_break(text, far)) {
		const uint8_t *breaks = text->breaks + at / 8;

#pragma GCC unroll 4
		for (ptrdiff_t part = 3; part >= 0; part--) {
			const uint64_t bits = forward
			    ? load_le64(breaks + 7 * part) >> at % 8
			    : load_le64(breaks - 7 * part - 7) << (7 - at % 8);
			const uint64_t zeros = forward ? _tzcnt_u64(bits) : _lzcnt_u64(bits);

			*room = min_u64(*room,
			    (uint64_t)part * TEXT_ROOM_MAX + zeros + zeros / 64 * VECTOR_BASES);
		}
	}
	if (forward)
		return _mm512_sllv_epi64(
		    _mm512_permutexvar_epi8(order, _mm512_loadu_si512(text->letters + at / 4)),
		    _mm512_set1_epi64((long long)(at % 4 * 2)));
	return _mm512_sllv_epi64(
	    turn_bytes_avx512(_mm512_permutexvar_epi8(_mm512_sub_epi8(_mm512_set1_epi8(63), order),
		_mm512_loadu_si512(text->letters + at / 4 - 63))),
	    _mm512_set1_epi64((long long)(6 - at % 4 * 2)));
}

ALWAYS_INLINE TARGET_AVX512 bool
follow_near_avx512(struct follower *follower, uint64_t position, struct parting *parting)
{
	const struct text *text = follower->text;

	for (uint64_t i = 0, done = 0, room; i < NEAR_WINDOWS; i += 8, done += VECTOR_BASES) {
		uint64_t ours[8];

		if (i == follower->window_count) {
			_mm512_storeu_si512(follower->windows + i,
			    load_eight_windows(text, follower->round->pivot + done, &room));
			follower->rooms[i] = (uint8_t)room;
			follower->window_count += 8;
		}
		const __m512i windows = load_eight_windows(text, position + done, &room);
		const unsigned differing = _mm512_test_epi64_mask(
		    _mm512_xor_si512(windows, _mm512_loadu_si512(follower->windows + i)),
		    _mm512_set1_epi64((long long)high_bits(TEXT_WINDOW_BITS)));
		const uint64_t lane = trailing_zeros(differing | 0x80);

		_mm512_storeu_si512(ours, windows);
		const uint64_t same = min_u64(lane * WINDOW_BASES +
			leading_zeros((ours[lane] ^ follower->windows[i + lane]) | 1) / 2,
		    min_u64(room, follower->rooms[i]));

		if (same < VECTOR_BASES) {
			*parting = (struct parting){done + same,
			    same == room
				? text->alphabet.size
				: (unsigned)(ours[same / WINDOW_BASES] << same % WINDOW_BASES * 2 >>
				      62)};
			return true;
		}
	}
	return false;
}
#endif

/* A break sorts before every letter. */
static uint64_t
sorting_letter(const struct job *job, unsigned letter)
{
	return letter == job->format.no_letter ? 0 : letter + 1;
}

ALWAYS_INLINE uint64_t
key_of(const struct pivot_round *round, struct parting parting)
{
	if (parting.lcp >= round->reach)
		return round->job->consumer ? round->reach << round->distance_shift : 0;
	if (!round->job->consumer)
		return (round->reach - parting.lcp) << round->distance_shift |
		    (uint64_t)parting.letter << round->letter_shift;
	const uint64_t letter = sorting_letter(round->job, parting.letter);
	const bool below = letter <
	    sorting_letter(round->job, job_letter_at(round->job, round->pivot + parting.lcp));

	return (below ? parting.lcp : 2 * round->reach - parting.lcp) << round->distance_shift |
	    letter << round->letter_shift;
}

ALWAYS_INLINE int
make_keys_with(const struct pivot_round *given, uint64_t *restrict keys, near_follower *follow)
{
	const struct pivot_round round = *given;
	const struct item_format format = round.job->format;
	struct follower follower;

	follower.round = given;
	follower.text = round.job->text;
	follower.window_count = 0;
	follower.previous = follower.previous_lcp = follower.period = follower.run_start =
	    follower.run_end = 0;
	for (size_t i = 0; i < round.range.count; i++) {
		const uint64_t position =
		    item_position(&format, round.range.items[i]) + round.range.depth;
		struct parting parting = {round.reach, 0};

		if (i + PREFETCH_ITEMS < round.range.count)
			item_prefetch(&format, follower.text, round.range.items[i + PREFETCH_ITEMS],
			    round.range.depth, true);
		if (position != round.pivot) {
			if (seems_tandem(&follower, position) ||
			    !follow(&follower, position, &parting)) {
				uint64_t lcp;

				if (follow_far(&follower, position, &lcp))
					return -1;
				parting =
				    (struct parting){lcp, job_letter_at(round.job, position + lcp)};
			}
			follower.previous = position;
			follower.previous_lcp = min_u64(parting.lcp, round.reach);
		}
		keys[i] = key_of(&round, parting) | i;
	}
	return 0;
}

ALWAYS_INLINE int
make_keys_body(const struct pivot_round *round, uint64_t *keys)
{
	return make_keys_with(round, keys, follow_near);
}

WITH_AVX2_CLONE(int, make_keys, make_keys_body, (const struct pivot_round *round, uint64_t *keys),
    (round, keys))

#ifdef HAVE_X86_VECTORS
TARGET_AVX2 static int
make_keys_avx2(const struct pivot_round *round, uint64_t *keys)
{
	return make_keys_with(round, keys, follow_near_avx2);
}

TARGET_AVX512 static int
make_keys_avx512(const struct pivot_round *round, uint64_t *keys)
{
	return make_keys_with(round, keys, follow_near_avx512);
}
#endif

int
pivot_make_keys(const struct pivot_round *round, uint64_t *keys)
{
#ifdef HAVE_X86_VECTORS
	if (machine_vector_level() >= VECTOR_AVX2 && round->job->format.bits == 2 &&
	    round->range.count >= VECTOR_RANGE)
		return (machine_vector_level() == VECTOR_AVX2 ? make_keys_avx2 : make_keys_avx512)(
		    round, keys);
#endif
	return make_keys(round, keys);
}
