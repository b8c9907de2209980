/*
 * Longest common extensions (LCE) of two suffixes.  They are found by comparing, until that has
 * cost as much as building a sample would; then the sample is built, and bounds the cost of each.
 *
 *  The sample is a difference cover.  With a period of side * side, it holds the positions whose
 * remainder is below `side` or a multiple of it; so any two positions, moved on together by less
 * than a period, are both in it.  Between two sampled suffixes it tells in constant time how many
 * whole periods they share.  It reads a break as a letter, and lists the breaks apart.
 */
#include "engine/bucket/private.h"

#include <stdlib.h>

#include "algo/range_min.h"
#include "algo/suffix_array.h"
#include "seq/text_compare.h"

enum {
	SIDE_MIN = 32,
	SIDE_MAX = 1 << 13,
	BYTES_A_POSITION = 28, /* at the peak: a name, a suffix, and the work space of sorting */
	POSITIONS_MAX = INT32_MAX / 4
};

/* Sampled positions are numbered a remainder at a time, so that a period on is the next number. */
struct difference_cover {
	const struct text *text;
	uint64_t side, period, rows, count;
	uint32_t *ranks;
	uint32_t *lcp;           /* periods shared with the suffix of the rank before */
	struct range_min minima; /* of `lcp` */
	uint64_t *next_breaks;   /* from the start of each period */
};

/* The last row lies past the end, so that each remainder ends with a name of its own. */
static uint64_t
count_rows(const struct text *text, uint64_t side)
{
	return text_span(text) / (side * side) + 2;
}

static uint64_t
count_positions(const struct text *text, uint64_t side)
{
	return (2 * side - 1) * count_rows(text, side);
}

uint64_t
cover_memory(const struct text *text, unsigned side)
{
	return count_positions(text, side) * BYTES_A_POSITION + (1 << 19);
}

unsigned
cover_side_for(const struct text *text, uint64_t memory)
{
	unsigned side = SIDE_MIN;

	while (side < SIDE_MAX && (uint64_t)side * side < text_span(text) &&
	    (cover_memory(text, side) > memory || count_positions(text, side) > POSITIONS_MAX))
		side *= 2;
	return side;
}

static uint64_t
position_of(const struct difference_cover *cover, uint64_t number)
{
	uint64_t column = number / cover->rows;

	return number % cover->rows * cover->period +
	    (column < cover->side ? column : (column - cover->side + 1) * cover->side);
}

static uint64_t
number_of(const struct difference_cover *cover, uint64_t position)
{
	uint64_t rest = position % cover->period;
	uint64_t column = rest < cover->side ? rest : cover->side - 1 + rest / cover->side;

	return column * cover->rows + position / cover->period;
}

static uint64_t
hash_period(const struct difference_cover *cover, uint64_t position)
{
	const unsigned bits = cover->text->bits, step = TEXT_WINDOW_BITS / bits;
	uint64_t hash = 0;

	for (uint64_t done = 0; done < cover->period; done += step) {
		uint64_t window = text_window(cover->text, position + done) &
		    high_bits((unsigned)min_u64(step, cover->period - done) * bits);

		hash = (hash ^ hash >> 29) * UINT64_C(0x9e3779b97f4a7c15) + (window >> 8);
	}
	return mix_bits(hash);
}

/* A period's name is the number of the first sampled position with the same letters. */
static uint32_t
name_period(
    const struct difference_cover *cover, uint32_t number, uint64_t *slots, uint64_t slot_count)
{
	uint64_t position = position_of(cover, number);

	if (position + cover->period > text_span(cover->text))
		return number;
	uint64_t hash = hash_period(cover, position), tag = hash << 32;

	for (uint64_t slot = hash % slot_count;; slot = (slot + 1) % slot_count) {
		if (!slots[slot])
			slots[slot] = tag | (number + 1);
		uint32_t other = (uint32_t)slots[slot] - 1;

		if (other == number ||
		    ((slots[slot] ^ tag) >> 32 == 0 &&
			compare_codes(cover->text, position, position_of(cover, other),
			    cover->period) == cover->period))
			return other;
	}
}

static int
name_periods(const struct difference_cover *cover, uint32_t *names)
{
	uint64_t slot_count = 2 * cover->count + 1,
		 *slots = memory_zeroed(slot_count, sizeof(*slots));

	if (!slots)
		return -1;
	for (uint32_t number = 0; number < cover->count; number++)
		names[number] = name_period(cover, number, slots, slot_count);
	free(slots);
	return 0;
}

/* Sorts the suffixes of the string of names.  `ranks` holds their LCPs by position for a while. */
static int
rank_suffixes(struct difference_cover *cover, const uint32_t *names)
{
	const uint32_t count = (uint32_t)cover->count;
	uint32_t *suffixes = cover->lcp = memory_alloc(count, sizeof(*suffixes));

	if (!suffixes || suffix_array_of_integers(names, count, count, suffixes) ||
	    !(cover->ranks = memory_alloc(count, sizeof(*cover->ranks))))
		return -1;
	plcp_of_integers(names, count, suffixes, cover->ranks);
	for (uint32_t rank = 0; rank < count; rank++) {
		uint32_t number = suffixes[rank];

		cover->lcp[rank] = cover->ranks[number];
		cover->ranks[number] = rank;
	}
	return 0;
}

static uint64_t
least_lcp(const void *context, size_t from, size_t to)
{
	const struct difference_cover *cover = context;
	uint64_t least = UINT64_MAX;

	for (; from < to; from++)
		least = min_u64(least, cover->lcp[from]);
	return least;
}

static void
list_breaks(struct difference_cover *cover)
{
	uint64_t span = text_span(cover->text), next = 0;

	for (uint64_t row = 0; row < cover->rows; row++)
		cover->next_breaks[row] = next =
		    text_next_break(cover->text, max_u64(next, row * cover->period), span);
}

static void
cover_free(struct difference_cover *cover)
{
	if (!cover)
		return;
	free(cover->ranks);
	free(cover->lcp);
	free(cover->minima.table);
	free(cover->next_breaks);
	free(cover);
}

static struct difference_cover *
cover_new(const struct text *text, unsigned side)
{
	struct difference_cover *cover = memory_alloc(1, sizeof(*cover));

	if (!cover)
		return NULL;
	*cover = (struct difference_cover){.text = text,
	    .minima = {.scan = least_lcp, .values = cover},
	    .side = side,
	    .period = (uint64_t)side * side,
	    .rows = count_rows(text, side),
	    .count = count_positions(text, side)};
	uint32_t *names = memory_alloc(cover->count, sizeof(*names));
	bool failed = !names || name_periods(cover, names) || rank_suffixes(cover, names) ||
	    range_min_init(&cover->minima, cover->count) ||
	    !(cover->next_breaks = memory_alloc(cover->rows, sizeof(uint64_t)));

	free(names);
	if (failed) {
		cover_free(cover);
		return NULL;
	}
	list_breaks(cover);
	return cover;
}

/* The first period from the position is known to have no break. */
static uint64_t
room_after(const struct difference_cover *cover, uint64_t position)
{
	return cover->next_breaks[position / cover->period + 1] - position;
}

/*
 * Returns a lower bound, less than a period short, on the letters that the suffixes at `a` and `b`
 * share.  They must share a period at least.
 */
static uint64_t
cover_lce(const struct difference_cover *cover, uint64_t a, uint64_t b)
{
	uint64_t move = ((a - b) % cover->side - a) % cover->period;
	uint64_t rank_a = cover->ranks[number_of(cover, a + move)],
		 rank_b = cover->ranks[number_of(cover, b + move)];
	uint64_t periods =
	    range_min_of(&cover->minima, min_u64(rank_a, rank_b) + 1, max_u64(rank_a, rank_b) + 1);

	return min_u64(
	    move + periods * cover->period, min_u64(room_after(cover, a), room_after(cover, b)));
}

/*
 * Comparing this many more letters costs about as much as the cache misses of a look in the sample.
 */
enum { DIRECT_EXTRA = 1 << 13 };

void
lce_init(struct lce *lce, const struct text *text, unsigned side)
{
	/* Naming the sample's periods reads each letter 2 * side times, and some twice as often. */
	*lce = (struct lce){.text = text,
	    .side = side,
	    .direct = 2 * (uint64_t)side * side + DIRECT_EXTRA,
	    .quota = text_span(text) * 8 * side,
	    .lock = PTHREAD_MUTEX_INITIALIZER};
}

void
lce_free(struct lce *lce)
{
	cover_free(lce->cover);
	lce->cover = NULL;
}

static int
build_sample(struct lce *lce)
{
	pthread_mutex_lock(&lce->lock);
	if (!lce->cover && !error_pending()) {
		verbose("long repeats: sampling the suffixes with a period of %u",
		    lce->side * lce->side);
		lce->cover = cover_new(lce->text, lce->side);
	}
	pthread_mutex_unlock(&lce->lock);
	return lce->cover ? 0 : -1;
}

int
lce_query(struct lce *lce, uint64_t a, uint64_t b, uint64_t limit, uint64_t *length)
{
	uint64_t direct = lce->direct;
	uint64_t done = *length = compare_letters(lce->text, a, b, min_u64(limit, direct));

	if (done < direct || done == limit)
		return 0;
	if (!lce->cover && lce->spent >= lce->quota && build_sample(lce))
		return -1;
	const struct difference_cover *cover = lce->cover;

	if (cover)
		done = min_u64(max_u64(done, cover_lce(cover, a, b)), limit);
	uint64_t rest = compare_letters(lce->text, a + done, b + done, limit - done);

	if (!cover)
		lce->spent += rest;
	*length = done + rest;
	return 0;
}
