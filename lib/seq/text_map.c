/* The table that finds a position's text in a step or two. */
#include "seq/text_map.h"

enum {
	ENTRIES_A_TEXT = 128,
	CACHED_ENTRIES = 1 << 17 /* beyond these, two for each text are quicker */
};

int
text_map_fill(struct text_map *map, const struct text *text, const uint64_t *starts, size_t count)
{
	const unsigned shift = bit_width(text->layout.size /
	    max_u64(min_u64(ENTRIES_A_TEXT * count, CACHED_ENTRIES), 2 * count));
	const size_t entries = (text->layout.size >> shift) + 2;

	if (pages_reserve(&map->pages, entries, sizeof(uint32_t), PAGES_DENSE))
		return -1;
	uint32_t *table = map->pages.data, index = 0;

	for (size_t i = 0; i < entries; i++) {
		while (index + 1 < count && starts[index + 1] <= (uint64_t)i << shift)
			index++;
		table[i] = index;
	}
	*map = (struct text_map){text, starts, count, table, shift, map->pages};
	return 0;
}

void
text_map_free(struct text_map *map)
{
	pages_free(&map->pages);
}

uint64_t
text_map_letters(const struct text_map *map, size_t index, uint64_t *fragments)
{
	const uint64_t limit =
	    index + 1 < map->count ? map->starts[index + 1] : map->text->layout.size;
	uint64_t letters = 0;

	*fragments = 0;
	for (uint64_t start, end = map->starts[index];
	     (start = text_next_letter(map->text, end, limit)) < limit; ++*fragments) {
		end = text_next_break(map->text, start, limit);
		letters += end - start;
	}
	return letters;
}
