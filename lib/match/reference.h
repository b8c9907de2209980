/*
 * A reference: the sequences that targets are matched against, held in whichever form suits the
 * search.  Set its plan; give it sequences with reference_read_sequences, reference_read_stream or
 * reference_take_text, or else set its alphabet, strands and graph (a CDAWG); and prepare it.
 * cli/reference_input.h does all that for a command.  A reference stream is the file that ref-build
 * writes: a text, and then its FM-index.  The functions return 0 or -1.
 */
#ifndef MATCH_REFERENCE_H
#define MATCH_REFERENCE_H

#include "engine/cdawg/cdawg.h"
#include "engine/kmer/kmer.h"
#include "match/anchors.h"
#include "match/fm_index.h"
#include "match/hits.h"
#include "seqio/sequence_stream.h"

struct reference_plan {
	uint64_t max_length; /* of the words that will be looked for */

	/*
	 * If not 0, a hit is a word of `max_length` letters that differs from every word of the
	 * reference at more than this many places.
	 */
	uint64_t mismatches;
	unsigned threads;
	bool capped;           /* the user limits the memory, so a build may use a temporary file */
	const char *directory; /* for that file */
};

/* An all-zero struct may be freed.  It must not be moved once it is prepared. */
struct reference {
	struct reference_plan plan;
	struct alphabet alphabet;
	bool both_strands;
	uint64_t longest_word; /* no hit is longer */
	struct text text;      /* kept after preparing only for the anchors or for mismatches */

	/* With mismatches: its unread sequences, or NULL; and the best size of a target batch. */
	struct batches *streamed;
	uint64_t batch_size;

	struct stream_reader stream; /* has a source if a stored index comes next in it */
	struct sequence_facts facts; /* of that stream's text */

	struct cdawg *graph;         /* serves if it is not NULL; or else */
	struct kmer_set short_words; /* if its depth is not 0; or else */
	struct fm_index index;
	struct anchors anchors; /* speed up the index, if they have slots */
};

/* Reads the rest of `batches`, which are open. */
int reference_read_sequences(struct reference *reference, struct batches *batches);

/* Reads the text of the reference stream in `source`, which must stay open until preparing. */
int reference_read_stream(struct reference *reference, struct source *source);

/* Passes over the index after that text, and only checks the stream's checksums. */
int reference_skip_index(struct reference *reference);

/* Takes `text` over, and leaves it all zero. */
void reference_take_text(struct reference *reference, struct text *text);

/*
 * Chooses how to match, and builds or loads what that needs.  Unless `targets` is NULL, it reads
 * ahead in them; if they are small, the reference is then right only for their words.
 */
int reference_prepare(struct reference *reference, struct batches *targets);

/* Finds the hits of `batch`, in time linear in its length unless there are mismatches. */
int reference_match(
    const struct reference *reference, const struct batch *batch, struct hits *hits);

/* Releases what `reference` holds.  It may be called again. */
void reference_free(struct reference *reference);

/* Writes `text` and its index to `output` as a reference stream, without holding the index. */
int reference_write(const struct text *text, unsigned threads, struct output *output);

/* Checks the reference stream in `source`, and appends what stream-info prints to `lines`. */
int reference_describe(struct source *source, struct buffer *lines);

#endif
