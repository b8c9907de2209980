/* Allocation from the heap and straight from the kernel. */
#include "base/memory.h"

#include <sys/mman.h>

#include <stdlib.h>
#include <string.h>

#include "base/bits.h"
#include "base/budget.h"
#include "base/error.h"
#include "base/tasks.h"

enum { SMALL_PAGE = 1 << 12, HUGE_PAGE = 1 << 21 };

int
memory_exhausted(void)
{
	return fail(
	    "out of memory; try a smaller input, fewer threads (-t), or a cap (-m) where the "
	    "command takes one");
}

static void *
checked(void *allocation)
{
	if (!allocation)
		memory_exhausted();
	return allocation;
}

/* The product, at least 1; or 0 if no memory could hold it. */
static size_t
total_size(size_t count, size_t size)
{
	size_t total;

	if (__builtin_mul_overflow(count, size, &total) || total > PTRDIFF_MAX / 2)
		return 0;
	return total ? total : 1;
}

/* Returns the bytes of `count` items of `size`, drawn from the budget; or 0 after an error. */
static size_t
draw(size_t count, size_t size)
{
	const size_t total = total_size(count, size);

	return total && budget_draw(total, 0) == 0 ? total : 0;
}

void *
memory_alloc(size_t count, size_t size)
{
	size_t total = draw(count, size);

	return checked(total ? malloc(total) : NULL);
}

void *
memory_zeroed(size_t count, size_t size)
{
	size_t total = draw(count, size);

	return checked(total ? calloc(total, 1) : NULL);
}

void *
memory_aligned(size_t count, size_t size)
{
	size_t total = divide_up(draw(count, size), CACHE_LINE) * CACHE_LINE;
	void *allocation = checked(total ? aligned_alloc(CACHE_LINE, total) : NULL);

	return allocation ? memset(allocation, 0, total) : NULL;
}

char *
memory_string(const char *string)
{
	return checked(strdup(string));
}

int
memory_reserve(void *address, size_t *capacity, size_t count, size_t size)
{
	const size_t doubled = max_u64(max_u64(count, 2 * *capacity), 16);
	void *array;

	if (count <= *capacity)
		return 0;
	if (!total_size(doubled, size))
		return memory_exhausted();
	const int64_t spare = budget_draw((count - *capacity) * size, (doubled - count) * size);

	if (spare < 0)
		return -1;
	const size_t wanted = count + (size_t)spare / size;

	memcpy(&array, address, sizeof(array));
	if (!(array = checked(realloc(array, wanted * size))))
		return -1;
	memcpy(address, &array, sizeof(array));
	*capacity = wanted;
	return 0;
}

int
pages_reserve(struct pages *pages, size_t count, size_t size, enum page_use use)
{
	size_t total = total_size(count, size);

	if (!total)
		return memory_exhausted();
	if (total <= pages->size)
		return 0;
	const size_t grown = max_u64(
	    total, pages->size < HUGE_PAGE / 4 ? 4 * pages->size : pages->size + pages->size / 2);

	/* The kernel aligns a mapping to huge pages when its size is a multiple of them. */
	const bool huge = use != PAGES_SPARSE && grown >= HUGE_PAGE;
	const size_t unit = huge ? HUGE_PAGE : SMALL_PAGE, least = divide_up(total, unit) * unit,
		     most = divide_up(grown, unit) * unit;
	const int64_t spare = use == PAGES_DENSE ? budget_draw(least - pages->size, most - least)
						 : (int64_t)(most - least);

	if (spare < 0)
		return -1;
	total = least + (size_t)spare / unit * unit;
	void *data = pages->data
	    ? mremap(pages->data, pages->size, total, MREMAP_MAYMOVE)
	    : mmap(NULL, total, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (data == MAP_FAILED)
		return memory_exhausted();
	madvise(data, total, huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
	*pages = (struct pages){data, total};
	return 0;
}

static int
touch_huge_page(void *context, size_t number, unsigned thread)
{
	const struct pages *pages = context;

	(void)thread;
	for (size_t at = number * HUGE_PAGE; at < min_u64((number + 1) * HUGE_PAGE, pages->size);
	     at += SMALL_PAGE)
		((volatile uint8_t *)pages->data)[at] = 0;
	return 0;
}

int
pages_touch(const struct pages *pages, unsigned threads)
{
	struct pages copy = *pages;

	return tasks_run(threads, divide_up(pages->size, HUGE_PAGE), touch_huge_page, &copy);
}

void
pages_shrink(struct pages *pages, size_t size)
{
	size = (size / HUGE_PAGE + 1) * HUGE_PAGE;
	if (size < pages->size && munmap((uint8_t *)pages->data + size, pages->size - size) == 0)
		pages->size = size;
}

void
pages_free(struct pages *pages)
{
	if (pages->data)
		munmap(pages->data, pages->size);
	*pages = (struct pages){0};
}
