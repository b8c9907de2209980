/*
 * Answers queries.  Minimal fragments do not nest, so a range holds one exactly if more of them end
 * before its end than start before its start (Fact 8, Lemma 2).
 */
#include <inttypes.h>

#include "engine/isaw/private.h"

/* So many times more words than positions take a wide alphabet. */
enum { MANY_WORDS = 1 << 10 };

enum { LINE_NUMBERS = 8 }; /* in a cache line */

/*
 * Returns the number of orders that `range` holds a fragment of.  The range is first rounded
 * inwards and outwards to blocks, whose answers differ by a constant (Lemma 5).
 */
static unsigned
orders_within(const struct isaw *isaw, struct isaw_range range)
{
	const uint64_t first = range.start / BLOCK_SIZE, last = range.end / BLOCK_SIZE;
	const unsigned least = endpoints_compare(&isaw->starts, first + 1, &isaw->ends, last);
	unsigned most = endpoints_compare(&isaw->starts, first, &isaw->ends, last + 1);

	while (most > least &&
	    endpoints_rank(&isaw->ends, most - 1, range.end) <=
		endpoints_rank(&isaw->starts, most - 1, range.start))
		most--;
	return most;
}

/*
 * Of the words of one length, take the one whose last occurrence before the range's end comes
 * first: if any is absent, it is.  Its next occurrence is what ends the next minimal fragment.
 */
static void
spell_witness(const struct isaw *isaw, unsigned length, uint64_t end, uint8_t *codes)
{
	unsigned index = length - 1;

	if (index < isaw->orders) {
		uint64_t rank = endpoints_rank(&isaw->ends, index, end);

		if (rank < isaw->ends.lists[index].count) {
			text_unpack(&isaw->text,
			    endpoints_select(&isaw->ends, index, rank, end) - index, length, codes);
			return;
		}
	}
	rank_spell(&isaw->text, length, isaw->final_words[index], codes);
}

void
isaw_query(const struct isaw *isaw, struct isaw_range range, struct isaw_answer *answer)
{
	if (isaw->text.alphabet.size == 1) {
		answer->length = unary_longest(&isaw->unary, range.start, range.end) + 1;
	} else if (range.start == range.end) {
		*answer = (struct isaw_answer){.length = 1};
	} else {
		answer->length = orders_within(isaw, range) + 1;
		spell_witness(isaw, (unsigned)answer->length, range.end, answer->codes);
	}
}

void
isaw_prefetch_columns(const struct isaw *isaw, struct isaw_range range)
{
	const uint64_t *start = endpoints_column(&isaw->starts, range.start / BLOCK_SIZE),
		       *end = endpoints_column(&isaw->ends, range.end / BLOCK_SIZE);

	for (unsigned i = 0; i <= 2 * isaw->orders; i += LINE_NUMBERS) {
		__builtin_prefetch(start + i);
		__builtin_prefetch(end + i);
	}
	__builtin_prefetch(isaw->text.letters + range.end * isaw->text.bits / 8);
}

void
isaw_prefetch_offsets(const struct isaw *isaw, struct isaw_range range)
{
	const uint64_t first = range.start / BLOCK_SIZE, last = range.end / BLOCK_SIZE;
	const unsigned most = endpoints_compare(&isaw->starts, first, &isaw->ends, last + 1);

	for (unsigned i = endpoints_compare(&isaw->starts, first + 1, &isaw->ends, last);
	     i <= most && i < isaw->orders; i++) {
		__builtin_prefetch((const uint8_t *)isaw->starts.lists[i].offsets.data +
		    endpoints_column(&isaw->starts, first)[i]);
		__builtin_prefetch((const uint8_t *)isaw->ends.lists[i].offsets.data +
		    endpoints_column(&isaw->ends, last)[i]);
	}
}

int
isaw_query_all(
    struct isaw *isaw, struct isaw_range range, isaw_answer_function *function, void *context)
{
	const struct text *text = &isaw->text;
	struct isaw_answer answer = {0};

	isaw_query(isaw, range, &answer);
	if (text->alphabet.size == 1)
		return function(context, &answer);
	const unsigned length = (unsigned)answer.length;

	if (!isaw->warned && length > 1 &&
	    rank_total(text, length) / MANY_WORDS > range.end - range.start) {
		isaw->warned = true;
		warning("the list may be enormous: a range lacks nearly all the %" PRIu64
			" words of its length",
		    rank_total(text, length));
	}
	if (rank_set_collect(
		&isaw->seen, text, length, rank_total(text, length), range.start, range.end))
		return -1;
	for (uint64_t rank = 0; (rank = rank_set_next_absent(&isaw->seen, rank)) < isaw->seen.limit;
	     rank++) {
		rank_spell(text, length, rank, answer.codes);
		if (function(context, &answer))
			return -1;
	}
	return 0;
}
