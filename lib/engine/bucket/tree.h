/*
 * Builds the nodes of a group's suffix tree from the bottom up, and reports each as contexts.  A
 * finished subtree is remembered only by its cells: for each left letter, its suffixes with that
 * letter.  Subtrees wait on a stack until their parent is joined.
 */
#ifndef ENGINE_BUCKET_TREE_H
#define ENGINE_BUCKET_TREE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "engine/bucket/job.h"
#include "word/context.h"

struct tree;

/* A tree serves jobs with this number of letters and of words in a label. */
struct tree *tree_new(const struct job *job);
bool tree_serves(const struct tree *tree, const struct job *job);
void tree_free(struct tree *tree);
uint64_t tree_memory(const struct job *job);

/* Empties the stack. */
void tree_start(struct tree *tree, const struct job *job, struct emitter *emitter);

/*
 * Pushes suffixes, ordered by left letter, as one subtree.  Returns 1 if it may hold a maximal
 * repeat, because one text has two left letters in it; else 0, or -1.
 */
int tree_push(struct tree *tree, const uint64_t *items, size_t count);

/* Sets the letter that leads to the top subtree from its parent. */
void tree_set_letter(struct tree *tree, unsigned letter);

/* Replaces the top subtrees by their parent, a repeat of `length` letters, and reports that. */
int tree_join(struct tree *tree, size_t subtrees, uint64_t length);

/* Handles are positions in the job's text. */
struct speller tree_speller(const struct job *job);

#endif
