/* vcf-context: writes each allele of a VCF between its flanks from the genome. */
#include <ctype.h>
#include <inttypes.h>

#include "cli/command.h"
#include "seqio/fasta_writer.h"
#include "variant/genome.h"
#include "variant/variants.h"

static uint64_t length;
static struct variant_filter filter;

struct contexts {
	struct invocation *call;
	const char *genome_file;
	struct genome *genome;
	struct buffer name, bases, record;
	uint64_t skipped;
};

static int
refuse_chromosome(struct contexts *contexts, const struct variant *variant)
{
	const char *name = variant->chromosome;
	const bool prefixed = strncmp(name, "chr", 3) == 0;

	contexts->name.size = 0;
	if (buffer_format(&contexts->name, "%s%s", prefixed ? "" : "chr",
		strcmp(name, "MT") == 0         ? "M"
		    : strcmp(name, "chrM") == 0 ? "MT"
						: name + 3 * prefixed))
		return -1;
	if (genome_has(contexts->genome, (const char *)contexts->name.data))
		return fail_at(variant->where,
		    "%s has no '%s', but it has '%s'; rename with bcftools annotate --rename-chrs",
		    contexts->genome_file, name, (const char *)contexts->name.data);
	return fail_at(
	    variant->where, "%s has no record named '%s', or several", contexts->genome_file, name);
}

static uint8_t
base_of(char symbol)
{
	return (uint8_t)(toupper((uint8_t)symbol) == 'U' ? 'T' : toupper((uint8_t)symbol));
}

/* Where the genome has an ambiguity code, VCF writes one of its bases. */
static int
check_reference(const struct contexts *contexts, const struct variant *variant, size_t before)
{
	const size_t size = strlen(variant->reference);

	if (variant->position < 1 || before + size > contexts->bases.size)
		return fail_at(variant->where, "%s:%" PRId64 " lies outside that record of %s",
		    variant->chromosome, variant->position, contexts->genome_file);
	const uint8_t *bases = contexts->bases.data + before;

	for (size_t i = 0; i < size; i++)
		if (bases[i] != 'N' && bases[i] != base_of(variant->reference[i]))
			return fail_at(variant->where,
			    "REF is %.20s, but %s has %.*s at %s:%" PRId64
			    "; is it another assembly?",
			    variant->reference, contexts->genome_file, (int)min_u64(size, 20),
			    (const char *)bases, variant->chromosome, variant->position);
	return 0;
}

static int
write_record(struct contexts *contexts, const struct variant *variant, size_t before)
{
	struct buffer *name = &contexts->name, *record = &contexts->record,
		      *bases = &contexts->bases;
	const size_t size = strlen(variant->alternative),
		     after = before + strlen(variant->reference);
	const uint64_t width = contexts->call->width ? contexts->call->width : UINT64_MAX;

	name->size = 0;
	if (buffer_format(name, "%s:%" PRId64 ":%s:%s", variant->chromosome, variant->position,
		variant->reference, variant->alternative) ||
	    fasta_append_header(record, (const char *)name->data) || buffer_reserve(bases, size))
		return -1;
	memmove(bases->data + before + size, bases->data + after, bases->size - after);
	bases->size = before + size + (bases->size - after);
	for (size_t i = 0; i < size; i++)
		bases->data[before + i] = base_of(variant->alternative[i]);
	for (size_t done = 0, part; done < bases->size; done += part)
		if (buffer_append(
			record, bases->data + done, part = min_u64(bases->size - done, width)) ||
		    buffer_byte(record, '\n'))
			return -1;
	return output_drain(contexts->call->output, record);
}

static bool
is_spelled(const char *allele)
{
	return *allele && !allele[strspn(allele, "ACGTUNRYSWKMBDHVacgtunryswkmbdhv")];
}

static int
take_variant(void *context, const struct variant *variant)
{
	struct contexts *contexts = context;
	const char *allele = variant->alternative;
	const uint64_t start = variant->position > 0 ? (uint64_t)variant->position - 1 : 0,
		       before = min_u64(start, length - 1);

	if (!is_spelled(allele) && (strpbrk(allele, "<[].") || strcmp(allele, "*") == 0)) {
		contexts->skipped++;
		return 0;
	}
	if (!is_spelled(allele) || !is_spelled(variant->reference))
		return fail_at(variant->where, "REF or ALT is no allele of VCF");
	if (!genome_has(contexts->genome, variant->chromosome))
		return refuse_chromosome(contexts, variant);
	if (genome_fetch(contexts->genome, variant->chromosome, start - before,
		start + strlen(variant->reference) + length - 1, &contexts->bases) ||
	    check_reference(contexts, variant, before))
		return -1;
	return write_record(contexts, variant, before);
}

static int
read_file(void *context, const struct input *input)
{
	struct contexts *contexts = context;

	if (variants_each(input->source, filter, take_variant, contexts))
		return -1;
	inputs_skip_file(&contexts->call->inputs);
	return 0;
}

static int
run(struct invocation *call)
{
	const char *path = inputs_take_first(&call->inputs);
	struct contexts contexts = {call, .genome_file = source_name_of(path)};

	if (!length)
		return fail_usage("give --length, the length of the words that you will look for");
	if ((strcmp(path, "-") == 0) + inputs_from_standard_input(&call->inputs) > 1)
		return fail_usage(
		    "give the genome, and then the variants; only one can be standard input");
	bool failed = !(contexts.genome = genome_open(path, call->threads)) ||
	    inputs_each(&call->inputs, read_file, &contexts);

	if (!failed && contexts.skipped)
		warning("skipped %" PRIu64
			" symbolic, breakend or * alleles, which spell no sequence",
		    contexts.skipped);
	genome_close(contexts.genome);
	buffer_free(&contexts.name);
	buffer_free(&contexts.bases);
	buffer_free(&contexts.record);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"length", 0, "K", "give each allele K - 1 bases of the genome on each side", .number = &length,
	.least = 1, .most = INT32_MAX},
    {"pass", 0, NULL, "only sites whose FILTER is PASS or a dot", .flag = &filter.passing},
    {"sample", 0, "NAME", "only the alleles in this sample's genotype", .string = &filter.sample},
    {0},
};

const struct command this_command = {
    .name = "vcf-context",
    .summary = "Write each allele of a VCF or BCF file as FASTA, with the bases around it.",
    .example =
	"vcf-context --length 16 genome.fa calls.vcf | gmaw-specific -r --length 16 genome.fa",
    .operands = "--length K genome [file ...]",
    .options = OPTIONS_WIDTH,
    .own_options = own_options,
    .run = run,
};
