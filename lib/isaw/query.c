/*
 * Minimal fragments do not nest, so a range holds one exactly if more of them end before its end
 * than start before its start: two ranks (Fact 8, Lemma 2).
 */
#include "isaw/isaw.h"

/* The number of orders with a fragment from one block's start to another's: all lanes at once. */
static unsigned
orders_between(const struct isaw *isaw, uint64_t first_block, uint64_t end_block)
{
	const uint64_t *started = marks_column(&isaw->starts, first_block);
	const uint64_t *ended = marks_column(&isaw->ends, end_block);
	uint64_t orders = 0;

	for (unsigned i = 0; i < isaw->orders; i++)
		orders += (started[i] - ended[i]) >> 63;
	return (unsigned)orders;
}

/*
 * The number of orders that a range holds a fragment of.  The range rounded inwards and outwards to
 * blocks gives bounds that differ by a constant (Lemma 5), and the orders between them are tested.
 */
static unsigned
orders_within(const struct isaw *isaw, struct isaw_range range)
{
	uint64_t first = range.start / BLOCK_SIZE, last = range.end / BLOCK_SIZE;
	unsigned least = orders_between(isaw, first + 1, last);
	unsigned most = orders_between(isaw, first, last + 1);

	while (most > least &&
	    marks_rank(&isaw->ends, most - 1, range.end) <=
		marks_rank(&isaw->starts, most - 1, range.start))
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
		uint64_t rank = marks_rank(&isaw->ends, index, end);

		if (rank < isaw->ends.lists[index].count) {
			text_unpack(&isaw->text,
			    marks_select(&isaw->ends, index, rank, end) - index, length, codes);
			return;
		}
	}
	word_spell(&isaw->text, length, isaw->final_words[index], codes);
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

static void
prefetch_columns(const struct marks *marks, uint64_t position)
{
	const char *from = (const char *)marks_column(marks, position / BLOCK_SIZE);

	for (size_t at = 0; at < 2 * marks->orders * sizeof(uint64_t) + CACHE_LINE;
	     at += CACHE_LINE)
		__builtin_prefetch(from + at);
}

void
isaw_prefetch(const struct isaw *isaw, struct isaw_range range)
{
	prefetch_columns(&isaw->starts, range.start);
	prefetch_columns(&isaw->ends, range.end);
	__builtin_prefetch(isaw->text.letters + range.end * isaw->text.bits / 8);
}
