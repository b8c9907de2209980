/* Which of several texts, laid end to end in one, a position belongs to. */
#ifndef SEQ_TEXT_MAP_H
#define SEQ_TEXT_MAP_H

#include "seq/text.h"

/* An all-zero struct may be freed or filled.  Text i runs from starts[i] to the next start. */
struct text_map {
	const struct text *text;
	const uint64_t *starts;
	size_t count;
	const uint32_t *table; /* the text at every 2^shift positions */
	unsigned shift;
	struct pages pages;
};

/*
 * Fills `map`, reusing its memory, for the `count` texts that begin at `starts` in `text`.  Those
 * two must outlive the map.  Returns 0 or -1.
 */
int text_map_fill(
    struct text_map *map, const struct text *text, const uint64_t *starts, size_t count);

/* Frees `map`'s table. */
void text_map_free(struct text_map *map);

/* Returns the letters on one strand of text `index`, and counts its unbroken `fragments`. */
uint64_t text_map_letters(const struct text_map *map, size_t index, uint64_t *fragments);

/* Returns `map`'s text at `position`, on either strand.  A record's final break counts with it. */
ALWAYS_INLINE size_t
text_map_find(const struct text_map *map, uint64_t position)
{
	const uint64_t at =
	    text_forward(map->text, position) + (position >= map->text->layout.size);
	size_t low = map->table[at >> map->shift], high = map->table[(at >> map->shift) + 1];

	while (high - low > 1) {
		size_t middle = high - (high - low) / 2;

		if (map->starts[middle] <= at)
			low = middle;
		else
			high = middle - 1;
	}
	return map->starts[high] <= at ? high : low;
}

#endif
