/* The bitmap of a text's minimal unique substrings, and listing them in the text's order. */
#include "word/unique.h"

#include <stdlib.h>

#include "base/budget.h"
#include "word/private.h"

int
unique_places_init(struct unique_places *places, const struct text *text)
{
	const uint64_t count = text->layout.size / 32 + 1, bytes = count * sizeof(uint64_t);

	*places =
	    (struct unique_places){text, .blocks = divide_up(text->layout.size, UNIQUE_BLOCK)};
	if (budget_require(bytes, "placing the words") ||
	    pages_reserve(&places->pages, count, sizeof(uint64_t), PAGES_DENSE) ||
	    !(places->firsts = memory_alloc(places->blocks, sizeof(*places->firsts))))
		return -1;

	/* The engine plans around the memory that has been touched. */
	places->bitmap = memset(places->pages.data, 0, bytes);
	return 0;
}

void
unique_places_free(struct unique_places *places)
{
	pages_free(&places->pages);
	free(places->firsts);
}

/* Returns the next first letter (`shift` 0) or last letter (32) from `from`, or the text's size. */
ALWAYS_INLINE uint64_t
next_bit(const struct unique_places *places, uint64_t from, unsigned shift)
{
	const uint64_t size = places->text->layout.size;

	for (; from < size; from = from / 32 * 32 + 32) {
		const uint32_t found = (uint32_t)(atomic_load_explicit(places->bitmap + from / 32,
						      memory_order_relaxed) >>
					   shift) >>
		    from % 32;

		if (found)
			return from + trailing_zeros(found);
	}
	return size;
}

struct unique_word
unique_places_next(const struct unique_places *places, struct unique_word word)
{
	return (struct unique_word){next_bit(places, word.start + 1, 0),
	    min_u64(next_bit(places, word.end, 32) + 1, places->text->layout.size)};
}

void
unique_places_close(struct unique_places *places)
{
	struct unique_word word = unique_places_next(places, (struct unique_word){0, 0});

	for (size_t block = 0; block < places->blocks; block++) {
		while (word.start + 1 < (uint64_t)block * UNIQUE_BLOCK)
			word = unique_places_next(places, word);
		places->firsts[block] = word;
	}
}

static int
emit_on_strand(struct emitter *emitter, const struct text *text, uint64_t start, uint64_t length)
{
	if (codes_reserve(&emitter->codes, text->bits, length))
		return -1;
	const struct place place = layout_place(&text->layout, start, length);
	const struct found_word word = {length, emitter->codes.data, .place = &place};

	text_unpack(text, start, length, emitter->codes.data);
	return shard_owns_word(emitter->query->shard, text->bits, word.codes, length)
	    ? emit_word(emitter, &word)
	    : 0;
}

static int
report_block(void *context, size_t block, struct emitter *emitter)
{
	const struct unique_places *places = context;
	const struct text *text = places->text;
	const uint64_t start = (uint64_t)block * UNIQUE_BLOCK,
		       end = min_u64(start + UNIQUE_BLOCK, text->layout.size);

	for (struct unique_word word = places->firsts[block]; word.start < end;
	     word = unique_places_next(places, word))
		if (word.start >= start &&
		    (emit_on_strand(emitter, text, word.start, word.end - word.start) ||
			(text->both_strands &&
			    emit_on_strand(
				emitter, text, text_span(text) - word.end, word.end - word.start))))
			return -1;
	return 0;
}

int
unique_report_words(const struct unique_places *places, struct report *report)
{
	return report_run(report, NULL, places->blocks, report_block, (void *)places);
}
