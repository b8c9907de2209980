/* Reports the hits of a sweep (see lanes.h): as a total, as words, as places or as masks. */
#include "engine/bucket/private.h"

#include "word/unique.h"

enum { BATCH = 1024 };

/* A text that is one bucket has the empty u in it, and words of every shard. */
bool
lanes_suit(const struct job *job)
{
	const struct query *query = job->query;
	const bool unique =
	    query->kind == WORD_RARE && query->min_count == 1 && query->max_count == 1;
	const bool four_letters = job->format.bits == 2;

	if (job->consumer ||
	    (job->prefix_letters == 0 && (query->shard.count > 1 || query->needs.counts)) ||
	    job->counts_circles)
		return false;
	if (query->kind == WORD_GENERALIZED)
		return masks_suit(job) && query->text_count == 2;
	if (query->kind == WORD_BISPECIAL)
		return four_letters;
	return (query->kind == WORD_ABSENT || unique) && !(query->places && query->needs.counts) &&
	    (four_letters || (!query->needs.counts && !query->needs.positions));
}

void
lanes_init(struct lanes *lanes, const struct item_format *format)
{
	const unsigned width = format->bits == 2 ? KEY_LETTERS_MAX + 1 : format->key_letters + 1;
	uint64_t lowest = 0;

	if (lanes->key_letters == format->key_letters && lanes->bits == format->bits)
		return;
	*lanes = (struct lanes){.width = width,
	    .count = 64 / width,
	    .bits = format->bits,
	    .key_letters = format->key_letters};
	for (unsigned lane = 0; lane < lanes->count; lane++) {
		lowest |= UINT64_C(1) << lane * width;
		lanes->own[NARROW_LETTERS + lane] = low_bits(width) << lane * width;
	}
	for (unsigned lcp = 0; lcp < width; lcp++)
		lanes->up_to[lcp] = lowest * low_bits(lcp + 1);
	for (unsigned bit = 0; bit < 64; bit++) {
		lanes->by_zeros[bit] =
		    lanes->up_to[min_u64(bit / format->bits, format->key_letters)];
		lanes->lane_of_bit[bit] = (uint8_t)(bit / width);
	}
}

/* The bits of each lane whose words are shorter than `length`. */
static uint64_t
shorter_than(const struct lanes *lanes, uint64_t depth, uint64_t length)
{
	return length <= depth + 2 ? 0
				   : lanes->up_to[min_u64(length - depth - 3, lanes->width - 1)];
}

/* For words that fit a number: the range's shared letters and the keys hold all of them. */
ALWAYS_INLINE int
list_keys_body(const struct sweep *sweep, const struct job *job, struct emitter *emitter)
{
	const struct lanes *lanes = sweep->lanes;
	const struct suffix_range range = sweep->range;
	const unsigned bits = job->format.bits, depth = (unsigned)range.depth;
	const uint64_t prefix =
	    text_window(job->text, item_position(&job->format, range.items[0])) &
	    high_bits(depth * bits);
	uint64_t words[BATCH + 64], keep[64], ends[64];
	size_t count = 0;

	for (unsigned bit = 0; bit < 64; bit++) {
		uint64_t lane = lanes->lane_of_bit[bit],
			 length = depth + bit - lane * lanes->width + 2;

		keep[bit] =
		    key_make(high_bits((unsigned)min_u64(length * bits, KEY_LETTER_BITS)), 0);
		ends[bit] = key_make((sweep->first_letter + lane) << (64 - bits), length);
	}
	for (size_t i = 0; i < range.count; i++) {
		uint64_t letters =
			     (prefix | range.items[i] >> depth * bits) >> (bits + KEY_LENGTH_BITS),
			 hits = sweep->hits[i];
		uint64_t *to = words + count;

		/* Most items have few words: writing four regardless saves a hard branch. */
		count += count_ones(hits);
		do {
#pragma GCC unroll 4
			for (unsigned j = 0; j < 4; j++, hits &= hits - 1) {
				unsigned bit = trailing_zeros(hits | UINT64_C(1) << 63);

				*to++ = (letters & keep[bit]) | ends[bit];
			}
		} while (hits);
		if (count >= BATCH) {
			if (emit_keys(emitter, words, count))
				return -1;
			count = 0;
		}
	}
	return emit_keys(emitter, words, count);
}

WITH_AVX2_CLONE(int, list_keys, list_keys_body,
    (const struct sweep *sweep, const struct job *job, struct emitter *emitter),
    (sweep, job, emitter))

static int
list_from_text(
    const struct sweep *sweep, const struct job *job, struct buffer *codes, struct emitter *emitter)
{
	const struct lanes *lanes = sweep->lanes;
	const struct suffix_range range = sweep->range;
	const struct item_format *format = &job->format;
	bool counting = emitter_counts_only(emitter);

	if (buffer_reserve(codes, 1 + range.depth + format->key_letters))
		return -1;
	if (!counting)
		text_unpack(
		    job->text, item_position(format, range.items[0]), range.depth, codes->data + 1);
	for (size_t i = 0; i < range.count; i++) {
		if (sweep->hits[i])
			unpack_letters(range.items[i], format->bits, format->key_letters,
			    codes->data + 1 + range.depth);
		for (uint64_t hits = sweep->hits[i]; hits; hits &= hits - 1) {
			unsigned bit = trailing_zeros(hits), lane = lanes->lane_of_bit[bit];
			uint64_t length = range.depth + bit - lane * lanes->width + 2;

			codes->data[0] = (uint8_t)(sweep->first_letter + lane);
			if (counting
				? emit_lengths(emitter, length, length, 1)
				: emit_word(emitter,
				      &(struct found_word){.length = length, .codes = codes->data}))
				return -1;
		}
	}
	return 0;
}

/* A unique word is an item's own left letter and the start of its suffix, so it has one hit. */
static void
mark_places(const struct sweep *sweep, const struct unique_places *places)
{
	enum { AHEAD = 16 };
	const struct lanes *lanes = sweep->lanes;
	uint64_t *words = sweep->hits;
	size_t count = 0;

	for (size_t i = 0; i < sweep->range.count; i++) {
		const uint64_t hits = words[i],
			       start = item_position(sweep->format, sweep->range.items[i]) - 1;

		words[count] = start << 6 | trailing_zeros(hits | high_bits(1));
		count += (hits != 0) & (start < places->text->layout.size);
	}
	for (size_t i = 0; i < count; i++) {
		const unsigned bit = words[i] % 64;

		unique_places_prefetch(places, words[min_u64(i + AHEAD, count - 1)] >> 6);
		unique_places_mark(
		    places, words[i] >> 6, sweep->range.depth + lanes_depth(lanes, bit) + 2);
	}
}

/* Both texts' words belong to the first suffix that starts with ub, so their hits line up. */
ALWAYS_INLINE int
compare_texts_body(struct worker *worker, struct sweep *sweep)
{
	const struct job *job = worker->job;
	const struct suffix_range range = sweep->range;
	const uint64_t *first = sweep->hits, length = job->query->min_length;
	struct masked_length words[BATCH + 64];
	uint64_t totals[2], both = 0;
	size_t count = 0;

	if (pages_reserve(&worker->keys, range.count, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	sweep->second_start = job->texts.starts[1];
	sweep->second_size = 2 * (job->text->layout.size - job->texts.starts[1]) + 1;
	for (unsigned text = 0; text < 2; text++) {
		sweep->of_second = text;
		sweep->hits = text ? worker->keys.data : sweep->hits;
		totals[text] = lanes_sweep(sweep);
	}
	for (size_t i = 0; !job->query->masks_need_lengths && i < range.count; i++)
		both += count_ones(first[i] & sweep->hits[i]);
	if (!job->query->masks_need_lengths)
		return job->query->compare_masks(worker->emitter,
		    (struct masked_length[]){{1, length, totals[0] - both},
			{2, length, totals[1] - both}, {3, length, both}},
		    3);
	for (size_t i = 0; i < range.count; i++) {
		for (uint64_t hits = first[i] | sweep->hits[i]; hits; hits &= hits - 1) {
			const unsigned bit = trailing_zeros(hits);

			words[count++] = (struct masked_length){
			    (first[i] >> bit & 1) | (sweep->hits[i] >> bit & 1) << 1,
			    range.depth + lanes_depth(sweep->lanes, bit) + 2, 1};
		}
		if (count >= BATCH && job->query->compare_masks(worker->emitter, words, count))
			return -1;
		count = count >= BATCH ? 0 : count;
	}
	return job->query->compare_masks(worker->emitter, words, count);
}

WITH_AVX2_CLONE(int, compare_texts, compare_texts_body,
    (struct worker * worker, struct sweep *sweep), (worker, sweep))

int
lanes_report(struct worker *worker, struct suffix_range range)
{
	const struct lanes *lanes = &worker->lanes;
	const struct job *job = worker->job;
	const struct query *query = job->query;
	const struct item_format *format = &job->format;
	struct emitter *emitter = worker->emitter;
	const uint64_t longest = min_u64(query->max_length, range.depth + format->key_letters + 1);
	struct sweep sweep = {.lanes = lanes,
	    .format = format,
	    .range = range,
	    .kind = query->kind == WORD_ABSENT  ? SWEEP_ABSENT
		: query->kind == WORD_RARE      ? SWEEP_UNIQUE
		: query->kind == WORD_BISPECIAL ? SWEEP_BISPECIAL
						: SWEEP_TEXT,
	    .wanted = shorter_than(lanes, range.depth, longest + 1) &
		~shorter_than(lanes, range.depth, query->min_length),
	    .hits = worker->spare.data};

	if (sweep.kind == SWEEP_TEXT)
		return compare_texts(worker, &sweep);
	if (sweep.kind == SWEEP_BISPECIAL &&
	    pages_reserve(&worker->keys, range.count, sizeof(uint16_t), PAGES_DENSE))
		return -1;
	for (sweep.scratch = worker->keys.data;
	     sweep.wanted && sweep.first_letter < format->no_letter;
	     sweep.first_letter += lanes->count) {
		uint64_t count = lanes_sweep(&sweep);
		int result = 0;

		if (query->needs.counts || query->needs.positions)
			result = count ? lanes_report_counts(worker, &sweep) : 0;
		else if (query->places)
			mark_places(&sweep, query->places);
		else if (!query->needs.lengths && !query->canonical)
			result = emit_lengths(emitter, longest, longest, count);
		else if (count && longest * format->bits <= KEY_LETTER_BITS)
			result = list_keys(&sweep, job, emitter);
		else if (count)
			result = list_from_text(&sweep, job, &worker->codes, emitter);
		if (result)
			return -1;
	}
	return 0;
}
