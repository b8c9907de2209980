/* The table of the output types. */
#include "word/output_type.h"

#include <string.h>

extern const struct output_type TEXT_OUTPUT, TSV_OUTPUT, FASTA_OUTPUT, WITNESS_OUTPUT,
    STREAM_OUTPUT, RUNS_OUTPUT, BED_OUTPUT, REGIONS_OUTPUT, REGION_FASTA_OUTPUT, COUNT_OUTPUT,
    HISTOGRAM_OUTPUT;

const struct output_type *const output_types[] = {&TEXT_OUTPUT, &TSV_OUTPUT, &FASTA_OUTPUT,
    &WITNESS_OUTPUT, &STREAM_OUTPUT, &RUNS_OUTPUT, &BED_OUTPUT, &REGIONS_OUTPUT,
    &REGION_FASTA_OUTPUT, &COUNT_OUTPUT, &HISTOGRAM_OUTPUT, NULL};

const struct output_type *
output_type_named(const char *name)
{
	const struct output_type *const *type = output_types;

	while (*type && strcmp((*type)->name, name) != 0)
		type++;
	return *type;
}
