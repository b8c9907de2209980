/* The order of a text's suffixes by way of a suffix array, for alphabets of any width. */
#include "seq/suffix_order.h"

#include <stdlib.h>

#include "algo/suffix_array.h"

enum { LEFT_SHIFT = 32, LOOK_AHEAD = 16 };

/* Each break is a symbol of its own, below all letters, so that no common prefix passes one. */
struct array_order {
	const struct text *text;
	uint32_t size, breaks;
	uint32_t *symbols, *suffixes, *plcp;
	uint64_t *numbers; /* room for the suffixes of some rows, and then for their LCPs */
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
hand_over(struct array_order *order, const struct suffix_consumer *consumer)
{
	uint64_t *lcp = order->numbers + SUFFIX_ROWS_MAX;

	for (uint32_t rank = 0; rank < order->size;) {
		struct suffix_rows rows = {0, order->numbers, lcp, LEFT_SHIFT, UINT32_MAX};

		for (; rank < order->size && rows.count < SUFFIX_ROWS_MAX; rank++) {
			const uint32_t
			    at = order->suffixes[rank],
			    ahead = order->suffixes[min_u64(rank + LOOK_AHEAD, order->size - 1)];
			const uint32_t left = at ? order->symbols[at - 1] : 0;

			__builtin_prefetch(order->symbols + ahead);
			__builtin_prefetch(order->plcp + ahead);
			order->numbers[rows.count] =
			    (uint64_t)(left < order->breaks ? order->text->alphabet.size
							    : left - order->breaks)
				<< LEFT_SHIFT |
			    at;
			lcp[rows.count] = order->plcp[at];
			rows.count += left >= order->breaks || rank >= order->breaks;
		}
		order->encoded.size = 0;
		if (rows.count &&
		    (consumer->encode(consumer->context, &rows, 0, &order->encoded) ||
			consumer->take(
			    consumer->context, order->encoded.data, order->encoded.size)))
			return -1;
	}
	return 0;
}

int
array_order_suffixes(const struct text *text, unsigned threads, uint64_t memory,
    const struct suffix_consumer *consumer)
{
	const uint32_t size = (uint32_t)text_span(text);
	struct array_order order = {
	    text, size, .breaks = size - (uint32_t)(text->letter_count << text->both_strands)};

	if (memory_check(
		memory, (uint64_t)size * SUFFIX_ARRAY_BYTES + consumer->memory, "this text") ||
	    !(order.symbols = memory_alloc(size, sizeof(*order.symbols))))
		return -1;
	list_symbols(&order);
	bool failed = !(order.suffixes = memory_alloc(size, sizeof(*order.suffixes))) ||
	    suffix_array_of_integers(
		order.symbols, size, order.breaks + text->alphabet.size, order.suffixes) ||
	    !(order.plcp = memory_alloc(size, sizeof(*order.plcp))) ||
	    plcp_of_integers(order.symbols, size, order.suffixes, threads, order.plcp) ||
	    !(order.numbers = memory_alloc((size_t)2 * SUFFIX_ROWS_MAX, sizeof(*order.numbers))) ||
	    hand_over(&order, consumer);

	free(order.symbols);
	free(order.suffixes);
	free(order.plcp);
	free(order.numbers);
	buffer_free(&order.encoded);
	return failed ? -1 : 0;
}
