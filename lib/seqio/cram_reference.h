/* Giving htslib a CRAM's reference, and no way to look for one on the network. */
#ifndef SEQIO_CRAM_REFERENCE_H
#define SEQIO_CRAM_REFERENCE_H

#include <htslib/sam.h>

int cram_keep_search_local(void);

/* The reference must have every sequence of `header`, unless that is NULL. */
int cram_set_reference(samFile *file, const char *path, const sam_hdr_t *header);

#endif
