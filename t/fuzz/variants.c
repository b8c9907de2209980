/* VCF and BCF, with the genotypes of a sample and without. */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "variant/variants.h"

static int
check_variant(void *context, const struct variant *variant)
{
	size_t *letters = context;

	*letters +=
	    strlen(variant->chromosome) + strlen(variant->reference) + strlen(variant->alternative);
	if (variant->where.number == 0)
		abort();
	return 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	size_t all = 0, chosen = 0;

	if (variants_each(fuzz->source, (struct variant_filter){0}, check_variant, &all))
		return -1;
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	int result =
	    variants_each(fuzz->source, (struct variant_filter){true, "s"}, check_variant, &chosen);

	if (chosen > all)
		abort();
	return result;
}
