/* Choosing the engine for a text, and running it. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include <stdint.h>

#include "cli/command.h"
#include "seq/text.h"
#include "word/report.h"
#include "word/unique.h"

/* Whether a bitmap of the words of up to `depth` letters, and batches of input, fit the memory. */
bool kmers_fit(const struct invocation *call, const struct text *text, uint64_t depth);

/* Whether the k-mer engine serves the invocation, so that its input need not be kept. */
bool kmers_suit(const struct invocation *call, const struct text *text, const struct query *query);

/* The others need the whole text. */
struct engines;

struct engines *engines_new(const struct invocation *call);
void engines_free(struct engines *engines);

/* As bucket_engine_run, on the engine that --engine names or that suits the text. */
int engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report);

/*
 * Finds where the minimal unique substrings lie that are within the query's bounds on length and
 * deviation.  The places need freeing whatever happens.
 */
int engines_find_unique(struct engines *engines, const struct text *text, const struct query *query,
    struct unique_places *places);

#endif
