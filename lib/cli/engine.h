/* Choosing the engine for a text, and running it. */
#ifndef CLI_ENGINE_H
#define CLI_ENGINE_H

#include <stdint.h>

#include "cli/command.h"
#include "seq/text.h"
#include "word/report.h"

struct engines;

struct engines *engines_new(const struct invocation *call);
void engines_free(struct engines *engines);

/* As bucket_engine_run, on the engine that --engine names or that suits the text. */
int engines_run(struct engines *engines, const struct text *text, const uint64_t *text_starts,
    struct report *report);

#endif
