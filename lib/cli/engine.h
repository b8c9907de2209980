/* Choosing the engine for a text, and running it. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include <stdint.h>

#include "base/budget.h"
#include "cli/command.h"
#include "seq/text.h"
#include "word/report.h"
#include "word/unique.h"

/*
 * Returns whether the cap on memory has room for a bitmap of the words of up to `depth` letters in
 * `text`'s alphabet, for `call`'s threads to stream the input, and for `beside` bytes more.
 */
bool kmer_bitmap_fits(
    const struct invocation *call, const struct text *text, uint64_t depth, uint64_t beside);

/* Returns whether the k-mer engine, which need not keep `text`, can answer `call`'s `query`. */
bool kmers_suit(const struct invocation *call, const struct text *text, const struct query *query);

/* The engines that need the whole text, with the buffers that they keep from text to text. */
struct engines;

/* Returns engines that follow `call`'s options, or NULL. */
struct engines *engines_new(const struct invocation *call);

/* Frees `engines`, which may be NULL. */
void engines_free(struct engines *engines);

/*
 * Gives the words of `text` to `report`, by the one of `engines` that --engine names or that suits
 * the text.  `text_starts` has the first position of each text of a collection, or is NULL.
 * Returns 0 or -1.
 */
int engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report);

/*
 * Fills `places` with the minimal unique substrings of `text` that are within `query`'s bounds on
 * length and deviation.  Returns 0 or -1; `places` needs freeing either way.
 */
int engines_find_unique(struct engines *engines, const struct text *text, const struct query *query,
    struct unique_places *places);

#endif
