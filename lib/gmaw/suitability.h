/* Warnings of texts that do not suit a metric, and whose distances would therefore mislead. */
#ifndef GMAW_SUITABILITY_H
#define GMAW_SUITABILITY_H

#include "gmaw/matrix.h"
#include "seq/text_map.h"

/* Returns whether one of `texts` is DNA in many short fragments, as reads are. */
bool texts_look_like_reads(const struct text_map *texts);

/* Warns if `texts` differ in size so much that `metric`, one of absent words, mostly shows that. */
void warn_of_sizes(const struct text_map *texts, enum metric metric);

/*
 * Warns of those of `texts`, which are DNA and have `names`, that hold most of their sequence more
 * than once, and so lack the unique words that ani needs.  Returns 0 or -1.
 */
int warn_of_copies(const struct text_map *texts, char *const *names);

#endif
