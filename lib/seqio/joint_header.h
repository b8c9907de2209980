/* One header for the alignments of several files, which must have the same references. */
#ifndef SEQIO_JOINT_HEADER_H
#define SEQIO_JOINT_HEADER_H

#include <htslib/sam.h>

#include "io/inputs.h"

/*
 * Returns a copy of `first`, the header of the file that `inputs` is at, with no claim to be sorted
 * and with the read groups and programs of the later files that are not pipes; or NULL.  Sets
 * `clashing_file` if one of those gives the ID of a read group to another.
 */
sam_hdr_t *joint_header_new(
    const sam_hdr_t *first, const struct inputs *inputs, const char **clashing_file);

/*
 * Returns 0 if `header`, of `file`, has the references of `joint`, and else -1.  If it is `unseen`
 * by joint_header_new, a read group that `joint` lacks gets a warning.
 */
int joint_header_check(sam_hdr_t *joint, sam_hdr_t *header, const char *file, bool unseen);

#endif
