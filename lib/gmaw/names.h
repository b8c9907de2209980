/* Names that can stand in a PHYLIP matrix, and in the Newick tree that is made from it. */
#ifndef GMAW_NAMES_H
#define GMAW_NAMES_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Replaces, with one warning, those of `count` `names` that would break either format or that
 * clash. With `shorten`, long ones keep only the part that tells them apart.  Returns 0 or -1.
 */
int names_make_safe(char **names, size_t count, bool shorten);

#endif
