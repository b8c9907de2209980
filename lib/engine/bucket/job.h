/* What all parts of the bucket engine know about the text at hand.  Fixed while tasks run. */
#ifndef ENGINE_BUCKET_JOB_H
#define ENGINE_BUCKET_JOB_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "engine/bucket/item.h"
#include "seq/text.h"
#include "word/query.h"

struct lce;

struct job {
	const struct text *text;
	const struct query *query;
	unsigned threads;

	unsigned prefix_letters; /* that choose a suffix's bucket */
	struct item_format format;
	bool by_lanes; /* the query suits lanes.c, so that sorted groups need no tree */
	struct lce *lce;

	/* For generalized words: where each text starts, and the text at every 2^owner_shift
	 * positions. */
	size_t label_words;
	const uint64_t *text_starts;
	const uint32_t *owners;
	unsigned owner_shift;
};

static inline size_t
job_buckets(const struct job *job)
{
	return (size_t)1 << job->prefix_letters * job->format.bits;
}

/* The text of a suffix.  On either strand, the break after a record counts with that record. */
ALWAYS_INLINE size_t
job_owner(const struct job *job, uint64_t position)
{
	uint64_t at = text_forward(job->text, position) + (position >= job->text->layout.size);
	size_t low = job->owners[at >> job->owner_shift],
	       high = job->owners[(at >> job->owner_shift) + 1];

	while (low < high) {
		size_t middle = high - (high - low) / 2;

		if (job->text_starts[middle] <= at)
			low = middle;
		else
			high = middle - 1;
	}
	return low;
}

#endif
