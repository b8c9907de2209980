/* Allocates, packs and reads the arrays of arrays.h. */
#include "engine/cdawg/arrays.h"

#include <sys/mman.h>

#include <stdlib.h>

enum {
	SMALL_ARRAY = 1 << 16,
	LARGE_ARRAY = 1 << 22,
	PAGE_ALIGNMENT = 1 << 16,
	NUMBERS_PADDING = 16
};

void *
array_new(size_t count, size_t size)
{
	uint8_t *array = memory_zeroed(count, size);

	if (array && count * size >= LARGE_ARRAY) {
		size_t before = -(uintptr_t)array % PAGE_ALIGNMENT;

		madvise(array + before, (count * size - before) / PAGE_ALIGNMENT * PAGE_ALIGNMENT,
		    MADV_HUGEPAGE);
	}
	return array;
}

int
numbers_init(struct numbers *numbers, uint64_t count, unsigned width)
{
	*numbers = (struct numbers){.mask = low_bits(width), .width = width};
	numbers->bytes = array_new(count * width / 8 + NUMBERS_PADDING, 1);
	return numbers->bytes ? 0 : -1;
}

void
numbers_free(struct numbers *numbers)
{
	if (!numbers->pages.data)
		free(numbers->bytes);
	pages_free(&numbers->pages);
	numbers->bytes = NULL;
}

/* Packed, the values take less room than they do, so they are packed where they lie. */
void
numbers_put(struct numbers *numbers, uint64_t first, uint64_t *values, size_t count)
{
	struct numbers packed = {(uint8_t *)values, .width = numbers->width};

	for (size_t i = 0; i < count; i++)
		numbers_append(&packed, values[i]);
	memcpy(numbers_byte(numbers, first * numbers->width), values, divide_up(packed.bits, 8));
}

/* A large array grows as its bytes arrive, so that a false size claims no memory. */
int
numbers_read(struct stream_reader *reader, struct numbers *numbers, uint64_t count, unsigned width)
{
	uint64_t size = divide_up(count * width, 8);

	if (size < SMALL_ARRAY)
		return numbers_init(numbers, count, width)
		    ? -1
		    : stream_read(reader, numbers->bytes, size);
	*numbers = (struct numbers){.mask = low_bits(width), .width = width};
	if (stream_read_pages(reader, &numbers->pages, size, 1) ||
	    pages_reserve(&numbers->pages, size + NUMBERS_PADDING, 1, PAGES_DENSE))
		return -1;
	numbers->bytes = numbers->pages.data;
	return 0;
}
