/* Checked allocation, drawn from the budget.  A failure records an error; size 0 is no failure. */
#ifndef BASE_MEMORY_H
#define BASE_MEMORY_H

#include <stddef.h>
#include <stdint.h>

/* Records that memory ran out, for allocations made by other libraries.  Returns -1. */
int memory_exhausted(void);

/* Returns an array of `count` items of `size` bytes, for free(); or NULL. */
void *memory_alloc(size_t count, size_t size);

/* As memory_alloc, with the `count` items of `size` bytes zeroed. */
void *memory_zeroed(size_t count, size_t size);

/* Returns a copy of `string`, for free(); or NULL. */
char *memory_string(const char *string);

/* What threads write side by side must lie this far apart. */
enum { CACHE_LINE = 128 };

/* As memory_zeroed, with the `count` items of `size` bytes on cache lines of their own. */
void *memory_aligned(size_t count, size_t size);

/*
 * Grows the array that `address` points to, and its `capacity`, to hold at least `count` items of
 * `size` bytes.  Returns 0 or -1.  RESERVE is the usual way to call it.
 */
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

/* Grows `pages` to hold `count` items of `size` bytes, for `use`.  Returns 0 or -1. */
int pages_reserve(struct pages *pages, size_t count, size_t size, enum page_use use);

/* Brings all of the fresh `pages` into memory, on `threads`.  Returns 0 or -1. */
int pages_touch(const struct pages *pages, unsigned threads);

/* Gives back what lies beyond the first `size` bytes of `pages`. */
void pages_shrink(struct pages *pages, size_t size);

/* Unmaps `pages`, and leaves it empty. */
void pages_free(struct pages *pages);

#endif
