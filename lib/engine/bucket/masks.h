/*
 * The masks and lengths of the generalized words of a sorted group, for a comparison that needs no
 * more.  With four letters and up to 64 texts, a subtree is four labels and a node takes no search:
 * its own labels are the OR of its children's, and each child ub gives four masks.
 */
#ifndef ENGINE_BUCKET_MASKS_H
#define ENGINE_BUCKET_MASKS_H

#include <stdbool.h>

#include "engine/bucket/worker.h"

/* The job has its format, its prefix_letters and its label_words. */
bool masks_suit(const struct job *job);

/* Hands over the words whose u ends within the keys, and defers the ties that may hold more. */
int masks_report(struct worker *worker, struct suffix_group group);

#endif
