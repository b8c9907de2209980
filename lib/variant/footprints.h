/* Counts the variants that lie so close to another that one word can hold both. */
#ifndef VARIANT_FOOTPRINTS_H
#define VARIANT_FOOTPRINTS_H

#include <stddef.h>
#include <stdint.h>

/* The bases that a variant replaces, from 0 and half open. */
struct footprint {
	size_t chromosome;
	uint64_t start, end;
};

/*
 * Sorts the `count` `footprints`, and returns at how many starts a word of `length` bases can reach
 * back to a footprint that starts earlier.  Those with one start are alternatives, and count once.
 */
uint64_t footprints_count_close(struct footprint *footprints, size_t count, uint64_t length);

#endif
