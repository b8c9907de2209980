/* Allocation with checked sizes.  Every failure records an error; none returns NULL for size 0. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* Records that memory ran out, for allocations made by other libraries.  Returns -1. */
int memory_exhausted(void);

/*
 * An error that says how much `what` needs, unless the process can take `bytes` more within `cap`.
 */
int memory_check(uint64_t cap, uint64_t bytes, const char *what);

/* Released with free(). */
void *memory_alloc(size_t count, size_t size);
void *memory_zeroed(size_t count, size_t size);
char *memory_string(const char *string);

/* Zeroed and on cache lines of its own, for what threads write side by side. */
enum { CACHE_LINE = 128 };
void *memory_aligned(size_t count, size_t size);

/* Grows the array that `address` points to, by doubling, until it holds `count` items. */
int memory_reserve(void *address, size_t *capacity, size_t count, size_t size);
#define RESERVE(array, capacity, count)                                                            \
	((count) <= (capacity) ? 0                                                                 \
			       : memory_reserve(&(array), &(capacity), (count), sizeof(*(array))))

/*
 * A large zeroed array straight from the kernel: untouched pages cost nothing, and growing copies
 * nothing.  An all-zero struct is an empty array.
 */
struct pages {
	void *data;
	size_t size;
};

enum page_use {
	PAGES_DENSE,  /* all will be written: it is drawn from the budget, in huge pages */
	PAGES_PREFIX, /* written from the start, up to a point that the caller keeps within the cap
		       */
	PAGES_SPARSE  /* written here and there, in small pages */
};

int pages_reserve(struct pages *pages, size_t count, size_t size, enum page_use use);

/* Gives back what lies beyond the first `size` bytes. */
void pages_shrink(struct pages *pages, size_t size);
void pages_free(struct pages *pages);

#endif
