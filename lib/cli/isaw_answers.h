/* Answering the requests of isaw-query: name, start, end, length and word, in the order asked. */
#ifndef CLI_ISAW_ANSWERS_H
#define CLI_ISAW_ANSWERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "cli/command.h"

struct request {
	enum { REQUEST_RECORDS, REQUEST_WINDOWS, REQUEST_REGION, REQUEST_BED } kind;
	const char *argument; /* the region, or the BED file */
	uint64_t size, step;  /* of windows */
};

/* Reads the inputs, then answers.  With `all`, every shortest word of an interval has a line. */
int answer_requests(
    struct invocation *call, const struct request *requests, size_t count, bool all);

#endif
