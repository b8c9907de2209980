/* Giving htslib a CRAM's reference, and no way to look for one on the network. */
#ifndef SEQIO_CRAM_REFERENCE_H
#define SEQIO_CRAM_REFERENCE_H

#include <htslib/sam.h>

/* Sets REF_PATH so that htslib asks no server for a reference.  0 or -1. */
int cram_keep_search_local(void);

/* Gives `file` the FASTA at `path`, which must have the sequences of any `header`.  0 or -1. */
int cram_set_reference(samFile *file, const char *path, const sam_hdr_t *header);

#endif
