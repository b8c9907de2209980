/*
 * Counts of all words up to one letter longer than a bucket's prefix.  They give the sizes of the
 * buckets, and the repeats that are too short to lie within one.
 */
#ifndef ENGINE_BUCKET_CENSUS_H
#define ENGINE_BUCKET_CENSUS_H

#include <stddef.h>
#include <stdint.h>

#include "base/memory.h"
#include "engine/bucket/job.h"
#include "word/report.h"

/* The text is cut into chunks, each of which one thread counts and, later, scatters. */
struct census {
	const struct job *job;
	size_t chunks;
	size_t entries;         /* in a table of the words of every length */
	uint32_t *chunk_counts; /* a table a chunk, for the forward strand */
	uint64_t *counts;
	uint64_t *positions; /* of a first occurrence; only for witnesses */
	uint64_t *labels;    /* only for generalized words */
};

/* The census needs census_free even if this fails. */
int census_take(struct census *census, const struct job *job);
void census_free(struct census *census);

uint64_t census_chunk_start(const struct census *census, size_t chunk);

/* The suffixes in a bucket: all, or those whose prefix, on the forward strand, starts in a chunk.
 */
uint64_t census_bucket_size(const struct census *census, size_t bucket);
uint64_t census_chunk_share(const struct census *census, size_t chunk, size_t bucket);

/* Reports the letters, and the words aub whose u is shorter than a bucket's prefix. */
int census_report(const struct census *census, struct report *report);

/* The entry of a word, which is packed in the lowest bits. */
static inline size_t
census_entry(unsigned bits, unsigned length, uint64_t word)
{
	return (low_bits(length * bits) / low_bits(bits)) + word;
}

#endif
