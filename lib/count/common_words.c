#include "count/common_words.h"

#include <stdlib.h>

int
common_words_init(struct common_words *words)
{
	return pages_reserve(
	    &words->pages, 1 << COMMON_SLOT_BITS, sizeof(struct common_word), PAGES_SPARSE);
}

static int
by_word(const void *first, const void *second)
{
	const uint64_t a = ((const struct common_word *)first)->word,
		       b = ((const struct common_word *)second)->word;

	return (a > b) - (a < b);
}

void
common_words_sort(struct common_words *words)
{
	struct common_word *slots = words->pages.data;
	size_t count = 0;

	if (!slots)
		return;
	for (size_t i = 0; i < 1 << COMMON_SLOT_BITS; i++)
		if (slots[i].word)
			memmove(&slots[count++], &slots[i], sizeof(*slots));
	qsort(slots, count, sizeof(*slots), by_word);
	words->next = slots;
	words->end = slots + count;
}
