/*
 * Compares the name of -o with the format that was written.  The name does not choose the
 * format, since scripts rely on getting the default under any name; but a mismatch is pointed out.
 */
#include "cli/command.h"

#include <string.h>

/* `special` formats are written only by commands whose -O offers them. */
static const struct suffix {
	const char *suffix, *format;
	bool special;
} suffixes[] = {{".fa", "fasta", false}, {".fasta", "fasta", false}, {".fna", "fasta", false},
    {".faa", "fasta", false}, {".tsv", "tsv", false}, {".bed", "bed", false},
    {".bedgraph", "bedgraph", false}, {".bg", "bedgraph", false}, {".bin", "bin", false},
    {".wig", "wig", true}, {".bw", "bigwig", true}, {".bigwig", "bigwig", true},
    {".fq", "fastq", true}, {".fastq", "fastq", true}, {".sam", "sam", true}, {".vcf", "vcf", true},
    {".bcf", "bcf", true}};

static bool
has_format(const char *const *formats, const char *format)
{
	while (*formats && strcmp(*formats, format) != 0)
		formats++;
	return *formats != NULL;
}

static void
warn_of_suffix(
    const struct invocation *call, const char *const *formats, const struct suffix *named)
{
	if (!has_format(formats, named->format)) {
		if (named->special)
			warning("%s: this command writes no %s, whatever the file is called",
			    call->output_path, named->format);
		return;
	}

	/* A plain list of words is a table of tab-separated values already. */
	if (call->type_given || call->format_given || strcmp(formats[0], named->format) == 0 ||
	    (call->command->supplies && strcmp(named->format, "tsv") == 0))
		return;
	warning("%s holds %s; for what its name says, add -O %s", call->output_path, formats[0],
	    named->format);
}

void
invocation_warn_of_output_name(const struct invocation *call)
{
	const char *formats[OUTPUT_TYPES_MAX];

	options_output_types(call, formats);

	/* Commands that write reads or variants go by the name. */
	if (has_format(formats, "bam") || has_format(formats, "vcf"))
		return;
	for (size_t i = 0; i < COUNT_OF(suffixes); i++)
		if (output_name_has_suffix(call->output_path, suffixes[i].suffix))
			warn_of_suffix(call, formats, &suffixes[i]);
}
