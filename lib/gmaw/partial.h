/*
 * The sums of one shard, as lines of tab-separated fields: "gmaw-sums" and the version, the shard,
 * the number of shards, the metric and the run; then for each text, "text", its name, and its row
 * of the triangle; in version 2, then "long" and a row of too_long for each text; then "end" and
 * the CRC-32 of the lines before, each with a newline.
 */
#ifndef GMAW_PARTIAL_H
#define GMAW_PARTIAL_H

#include <stdint.h>

#include "gmaw/matrix.h"
#include "io/inputs.h"

/* `run` is a number that the shards of one input and one set of options have in common. */
int partial_write(
    const struct matrix *matrix, struct shard shard, uint64_t run, struct output *output);

/* Adds up every shard of one run, each given once, into an empty matrix.  Files may be joined. */
int partials_merge(struct inputs *inputs, struct matrix *matrix);

#endif
