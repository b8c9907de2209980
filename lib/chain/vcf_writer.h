/* Writes calls as VCF or BCF, through htslib. */
#ifndef CHAIN_VCF_WRITER_H
#define CHAIN_VCF_WRITER_H

#include <stdbool.h>

#include "chain/calls.h"
#include "io/output.h"

struct vcf_writer;

/*
 * Starts a VCF on `output`, or with `binary` a BCF, whose contigs are the records of `genome`.  A
 * record's name that is empty, repeated or not allowed in VCF is an error.  Returns NULL on
 * failure.
 */
struct vcf_writer *vcf_writer_new(struct output *output, const struct text *genome, bool binary);

/* Writes `call` as one line.  Returns 0 or -1. */
int vcf_writer_put(struct vcf_writer *writer, const struct call *call);

/* Ends the file after its last call.  Returns 0 or -1. */
int vcf_writer_finish(struct vcf_writer *writer);

/* Releases `writer`, which may be NULL.  A file that was not finished is left without its end. */
void vcf_writer_free(struct vcf_writer *writer);

#endif
