/* The words of one length that occur in exactly one text, minimal or not. */
#ifndef GMAW_PRIVATE_KMERS_H
#define GMAW_PRIVATE_KMERS_H

#include <stdint.h>

#include "gmaw/groups.h"
#include "seq/text.h"
#include "word/report.h"

struct private_kmers {
	const struct text *text;
	const struct groups *groups;
	uint64_t length;
	uint64_t memory; /* for the whole process */
	const char *directory;
};

/* Reports them into the current group in alphabetical order, as the query's `owners` say. */
int private_kmers_report(const struct private_kmers *kmers, struct report *report);

#endif
