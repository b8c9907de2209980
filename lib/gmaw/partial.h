/* The sums of one shard of gmaw-dist, as lines of text.  mawstream(5) gives the format. */
#ifndef GMAW_PARTIAL_H
#define GMAW_PARTIAL_H

#include "gmaw/matrix.h"
#include "io/inputs.h"

/*
 * Writes the sums of `matrix`, which are those of `shard`, to `output`.  `run` is a digest that the
 * shards of one input and one set of options have in common.  Returns 0 or -1.
 */
int partial_write(
    const struct matrix *matrix, struct shard shard, uint64_t run, struct output *output);

/* Adds up `inputs`, which hold every shard of one run once, in an empty `matrix`.  0 or -1. */
int partials_merge(struct inputs *inputs, struct matrix *matrix);

#endif
