/* What the targets are matched against, and its stream. */
#ifndef MATCH_REFERENCE_H
#define MATCH_REFERENCE_H

#include <stdbool.h>
#include <stdint.h>

#include "engine/cdawg/cdawg.h"
#include "engine/kmer/kmer.h"
#include "io/output.h"
#include "io/source.h"
#include "match/anchors.h"
#include "match/fm_index.h"
#include "seqio/batches.h"

/* An all-zero struct may be freed. */
struct reference {
	struct alphabet alphabet;
	bool both_strands;
	uint64_t longest_word; /* no longer one is looked for */

	struct cdawg *graph;         /* if it is not NULL; or else */
	struct kmer_set short_words; /* if its depth is not 0; or else */
	struct fm_index index;
	struct anchors anchors; /* for DNA, if there is room for them */
};

struct reference_plan {
	uint64_t max_length; /* of the words that will be looked for */
	unsigned threads;
	uint64_t memory;  /* for the whole process */
	uint64_t to_come; /* that the caller will need beside the reference */
};

/* Whether a bitmap of the short words will do, so that the sequences need not be kept. */
bool reference_can_stream(const struct text *text, struct reference_plan plan);
int reference_stream(
    struct reference *reference, struct batches *batches, struct reference_plan plan);

/*
 * It may take the text over, and leave it all zero.  With `targets`, which are small, the reference
 * serves only them, and is much smaller for it.
 */
enum { SMALL_TARGETS = 32 };
int reference_build(struct reference *reference, struct text *text, const struct text *targets,
    struct reference_plan plan);

/* Takes the graph over, whatever happens. */
int reference_adopt_graph(
    struct reference *reference, struct cdawg *graph, struct reference_plan plan);

/* Writes a reference stream as its index is built, so that the index need not fit in memory. */
int reference_write(const struct text *text, struct reference_plan plan, struct output *output);

/* Reads one stream to its end. */
int reference_read(struct reference *reference, struct source *source, struct reference_plan plan);

/* Checks one stream, and appends its facts for stream-info. */
int reference_describe(struct source *source, struct buffer *lines);

void reference_free(struct reference *reference);

/* An error that gives the need, unless the process can take this many more bytes. */
int reference_check_memory(struct reference_plan plan, uint64_t bytes);

#endif
