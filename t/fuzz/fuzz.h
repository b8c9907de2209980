/*
 * A fuzz target is a file t/fuzz/NAME.c that defines fuzz_target.  Its seeds, and the inputs that
 * once broke it, are in t/data/fuzz/NAME.  Streams' checksums and totals are not checked here, so
 * that changed bytes reach the decoders.
 */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stddef.h>
#include <stdint.h>

#include "io/inputs.h"
#include "io/output.h"
#include "io/source.h"

/* The harness owns all of these. */
struct fuzz {
	const uint8_t *data;
	size_t size;
	struct source *source; /* over those bytes */
	struct inputs inputs;  /* whose one file is that source, until they advance */
	struct output *output; /* to /dev/null */
};

/* Returns 0, or -1 with an error recorded.  Calls abort() on a wrong result. */
int fuzz_target(struct fuzz *fuzz);

/* Starts the inputs and the source afresh, over any bytes. */
void fuzz_load(struct fuzz *fuzz, const void *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
