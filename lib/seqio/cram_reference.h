/* Giving htslib a CRAM's reference, and no way to look for one on the network. */
#ifndef SEQIO_CRAM_REFERENCE_H
#define SEQIO_CRAM_REFERENCE_H

#include <htslib/faidx.h>
#include <htslib/sam.h>

/* Sets REF_PATH so that htslib asks no server for a reference.  0 or -1. */
int cram_keep_search_local(void);

/* Gives `file` the FASTA at `path`.  Returns an index of it, for fai_destroy, or NULL. */
faidx_t *cram_set_reference(samFile *file, const char *path);

/*
 * Returns 0 if `genome`, the index of the FASTA at `path`, has sequence `number` of `header`, with
 * its length and any M5 checksum; and else -1.
 */
int cram_check_sequence(const faidx_t *genome, const char *path, sam_hdr_t *header, int number);

#endif
