/* ISAW streams: described, written again, and asked about ranges of every size. */
#include "fuzz.h"

#include <stdlib.h>

#include "engine/isaw/isaw.h"

enum { STARTS = 24 };

static void
check_answer(const struct isaw *isaw, struct isaw_range range)
{
	struct isaw_answer answer = {0};

	isaw_query(isaw, range, &answer);
	for (uint64_t i = 0; i < min_u64(answer.length, ORDER_LIMIT); i++)
		if (answer.codes[i] >= isaw_text(isaw)->alphabet.size)
			abort();
}

static int
use_index(struct isaw *isaw, struct fuzz *fuzz)
{
	if (!isaw || isaw_prepare(isaw))
		return -1;
	uint64_t size = isaw_text(isaw)->layout.size;

	for (uint64_t start = 1; start < size; start += size / STARTS + 1)
		for (uint64_t length = 0; length < 2 * size; length += length / 2 + 1)
			check_answer(
			    isaw, (struct isaw_range){start, min_u64(start + length, size - 1)});
	return isaw_write(isaw, fuzz->output);
}

int
fuzz_target(struct fuzz *fuzz)
{
	struct buffer facts = {0};

	int result = isaw_describe(fuzz->source, &facts);

	buffer_free(&facts);
	if (result == 0) {
		fuzz_load(fuzz, fuzz->data, fuzz->size);
		struct isaw *isaw = isaw_read(fuzz->source);

		result = use_index(isaw, fuzz);
		isaw_free(isaw);
	}
	return result;
}
