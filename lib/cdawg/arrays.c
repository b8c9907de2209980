#include "cdawg/arrays.h"

#include <sys/mman.h>

#include <stdlib.h>

enum { LARGE_ARRAY = 1 << 22, PAGE_ALIGNMENT = 1 << 16, NUMBERS_PADDING = 16 };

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

int
numbers_write(struct stream_writer *writer, const struct numbers *numbers)
{
	return stream_write(writer, numbers->bytes, divide_up(numbers->bits, 8));
}

int
numbers_read(struct stream_reader *reader, struct numbers *numbers, uint64_t count, unsigned width)
{
	*numbers = (struct numbers){.mask = low_bits(width), .width = width, .bits = count * width};
	if (stream_read_pages(reader, &numbers->pages, divide_up(numbers->bits, 8), 1) ||
	    pages_reserve(&numbers->pages, numbers->bits / 8 + NUMBERS_PADDING, 1, PAGES_DENSE))
		return -1;
	numbers->bytes = numbers->pages.data;
	return 0;
}
