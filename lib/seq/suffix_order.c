/* The order of a text's suffixes by way of a suffix array, for alphabets of any width. */
#include "seq/suffix_order.h"

#include <stdlib.h>

#include "algo/suffix_array.h"
#include "base/budget.h"

enum { SUFFIX_ARRAY_BYTES = 16, LEFT_SHIFT = 32, LOOK_AHEAD = 16 };

/* Each break is a symbol of its own, below all letters, so that no common prefix passes one. */
struct array_order {
	const struct text *text;
	uint32_t size, breaks;
	uint32_t *symbols, *suffixes, *plcp;
	uint64_t *numbers, *lcp; /* of the rows at hand */
	size_t number_capacity, lcp_capacity;
	struct buffer encoded;
};

static void
list_symbols(const struct array_order *order)
{
	for (uint32_t at = 0, breaks = 0; at < order->size; at++)
		order->symbols[at] = text_is_break(order->text, at)
		    ? breaks++
		    : order->breaks + text_code(order->text, at);
}

static int
list_rows(struct array_order *order, const struct suffix_consumer *consumer, uint32_t *rank,
    struct suffix_rows *rows)
{
	for (rows->count = 0; *rank < order->size; ++*rank) {
		const uint32_t at = order->suffixes[*rank],
			       ahead =
				   order->suffixes[min_u64(*rank + LOOK_AHEAD, order->size - 1)];
		const uint32_t left = at ? order->symbols[at - 1] : 0;

		if (rows->count >= SUFFIX_ROWS_MAX &&
		    !(consumer->together && order->plcp[at] >= consumer->together))
			break;
		if (RESERVE(order->numbers, order->number_capacity, rows->count + 1) ||
		    RESERVE(order->lcp, order->lcp_capacity, rows->count + 1))
			return -1;
		__builtin_prefetch(order->symbols + ahead);
		__builtin_prefetch(order->plcp + ahead);
		order->numbers[rows->count] =
		    (uint64_t)(left < order->breaks ? order->text->alphabet.size
						    : left - order->breaks)
			<< LEFT_SHIFT |
		    at;
		order->lcp[rows->count] = order->plcp[at];
		rows->count += left >= order->breaks || *rank >= order->breaks;
	}
	*rows =
	    (struct suffix_rows){rows->count, order->numbers, order->lcp, LEFT_SHIFT, UINT32_MAX};
	return 0;
}

static int
hand_over(struct array_order *order, const struct suffix_consumer *consumer)
{
	struct suffix_rows rows;

	for (uint32_t rank = 0; rank < order->size; order->encoded.size = 0)
		if (list_rows(order, consumer, &rank, &rows) ||
		    (rows.count &&
			consumer->encode(consumer->context, &rows, 0, &order->encoded)) ||
		    (order->encoded.size &&
			consumer->take(
			    consumer->context, order->encoded.data, order->encoded.size)))
			return -1;
	return 0;
}

int
order_suffixes_by_array(
    const struct text *text, unsigned threads, const struct suffix_consumer *consumer)
{
	const uint32_t size = (uint32_t)text_span(text);
	struct array_order order = {
	    text, size, .breaks = size - (uint32_t)(text->letter_count << text->both_strands)};

	/* The work cannot be divided, so one thread of the first shard does all of it. */
	(void)threads;
	if (consumer->shard_index > 0)
		return 0;
	if (text_span(text) > INT32_MAX)
		return fail(
		    "a text of over %d different letters may have at most 2^31", NARROW_LETTERS);
	if (budget_require((uint64_t)size * SUFFIX_ARRAY_BYTES + consumer->memory, "this text") ||
	    !(order.symbols = memory_alloc(size, sizeof(*order.symbols))))
		return -1;
	list_symbols(&order);
	bool failed = !(order.suffixes = memory_alloc(size, sizeof(*order.suffixes))) ||
	    suffix_array_of_integers(
		order.symbols, size, order.breaks + text->alphabet.size, order.suffixes) ||
	    !(order.plcp = memory_alloc(size, sizeof(*order.plcp)));

	if (!failed)
		plcp_of_integers(order.symbols, size, order.suffixes, order.plcp);
	failed = failed || hand_over(&order, consumer);
	free(order.symbols);
	free(order.suffixes);
	free(order.plcp);
	free(order.numbers);
	free(order.lcp);
	buffer_free(&order.encoded);
	return failed ? -1 : 0;
}
