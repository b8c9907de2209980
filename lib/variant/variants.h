/* The variants of a VCF or BCF file, through htslib. */
#ifndef VARIANT_VARIANTS_H
#define VARIANT_VARIANTS_H

#include <stdbool.h>
#include <stdint.h>

#include "io/source.h"

/* One ALT of a site. */
struct variant {
	const char *chromosome, *reference, *alternative;
	int64_t position; /* from 1 */
	struct location where;
	uint64_t sv_length; /* the site's SVLEN without its sign, or 0 */
	bool of_one_sample; /* one was chosen, or the file has only one */
};

struct variant_filter {
	bool passing;       /* only sites whose FILTER is PASS or missing */
	const char *sample; /* if not NULL, only the alleles of its genotype */
};

/* Takes a `variant` for the caller whose `context` it is.  Returns 0 or -1. */
typedef int variant_function(void *context, const struct variant *variant);

/*
 * Reads `source` to its end, and calls `function` with `context` for each variant that `filter`
 * takes.  Malformed lines are skipped with a warning, unless all are, or the last is cut short.  A
 * warning also says why `filter` took nothing.  Returns 0 or -1.
 */
int variants_each(
    struct source *source, struct variant_filter filter, variant_function *function, void *context);

#endif
