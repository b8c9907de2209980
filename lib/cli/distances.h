/* The body of gmaw-dist. */
#ifndef CLI_DISTANCES_H
#define CLI_DISTANCES_H

#include <stdint.h>

#include "cli/command.h"
#include "gmaw/matrix.h"

/*
 * Reads the texts, and fills a matrix that has only its metric with the sums of the query's shard.
 * `run` is for partial_write.
 */
int distances_measure(struct invocation *call, struct matrix *matrix, uint64_t *run);

#endif
