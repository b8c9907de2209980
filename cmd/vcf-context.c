/* vcf-context: writes each allele of a VCF between its flanks from the genome. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "cli/command.h"
#include "seqio/fasta_writer.h"
#include "variant/footprints.h"
#include "variant/genome.h"
#include "variant/odd_lines.h"
#include "variant/variants.h"

/* If one line in this many does not fit the genome, the file is of another assembly. */
enum { MISFITS_ONE_IN = 10 };

static uint64_t length;
static struct variant_filter filter;

/* The lines of the file at hand. */
struct line_counts {
	uint64_t fitting, last_fitting;
	struct odd_lines bad_alleles, unknown_chromosomes, misfits;
};

struct contexts {
	struct invocation *call;
	const char *genome_file;
	struct genome *genome;
	struct buffer name, bases, record;
	uint64_t skipped;
	struct line_counts lines;
	struct footprint *footprints; /* of the variants that belong to one sample */
	size_t footprint_count, footprint_capacity;
};

/*
 * A chromosome that the genome only spells otherwise is an error, since renaming saves its lines.
 */
static int
skip_chromosome(struct contexts *contexts, const struct variant *variant)
{
	const char *name = variant->chromosome;
	const bool prefixed = strncmp(name, "chr", 3) == 0;

	contexts->name.size = 0;
	if (buffer_format(&contexts->name, "%s%s", prefixed ? "" : "chr",
		strcmp(name, "MT") == 0         ? "M"
		    : strcmp(name, "chrM") == 0 ? "MT"
						: name + 3 * prefixed))
		return -1;
	if (genome_find(
		contexts->genome, (const char *)contexts->name.data, &(struct chromosome){0}))
		return fail_at(variant->where,
		    "%s has no '%s', but it has '%s'; rename with bcftools annotate --rename-chrs",
		    contexts->genome_file, name, (const char *)contexts->name.data);
	return odd_lines_note(&contexts->lines.unknown_chromosomes, variant->where,
	    "%s has no record named '%s', or several", contexts->genome_file, name);
}

static uint8_t
base_of(char symbol)
{
	return (uint8_t)(toupper((uint8_t)symbol) == 'U' ? 'T' : toupper((uint8_t)symbol));
}

/* Whether the `bases` of the genome spell `reference`.  An N in either stands for any base. */
static bool
spells(const uint8_t *bases, const char *reference)
{
	for (; *reference; bases++, reference++)
		if (*bases != 'N' && base_of(*reference) != 'N' && *bases != base_of(*reference))
			return false;
	return true;
}

static bool
is_only_n(const char *allele)
{
	return base_of(allele[0]) == 'N' && !allele[1];
}

/* What a variant does at its POS: it keeps `kept` bases of REF, and puts `letters` for the rest. */
struct edit {
	size_t kept;
	const char *letters;
};

/*
 * Callers of structural variants write N for the base before the event, which is the genome's
 * `first`; or for no base at all, and then the other allele is as long as SVLEN.
 */
static struct edit
edit_of(const struct variant *variant, uint8_t first)
{
	const char *reference = variant->reference, *alternative = variant->alternative;

	if (is_only_n(alternative) && reference[1])
		return (struct edit){variant->sv_length != strlen(reference), ""};
	if (!is_only_n(reference) || !alternative[1])
		return (struct edit){0, alternative};
	const bool padded = variant->sv_length
	    ? variant->sv_length != strlen(alternative)
	    : base_of(alternative[0]) == 'N' || base_of(alternative[0]) == first || first == 'N';

	return padded && base_of(alternative[0]) != 'N' ? (struct edit){0, alternative}
							: (struct edit){1, alternative + padded};
}

static int
write_record(struct contexts *contexts, const struct variant *variant, size_t before)
{
	struct buffer *name = &contexts->name, *record = &contexts->record,
		      *bases = &contexts->bases;
	const struct edit edit = edit_of(variant, bases->data[before]);
	const size_t size = strlen(edit.letters), at = before + edit.kept,
		     after = before + strlen(variant->reference);
	const uint64_t width = contexts->call->width ? contexts->call->width : UINT64_MAX;

	name->size = 0;
	if (buffer_format(name, "%s:%" PRId64 ":%s:%s", variant->chromosome, variant->position,
		variant->reference, variant->alternative) ||
	    fasta_append_header(record, (const char *)name->data) || buffer_reserve(bases, size))
		return -1;
	memmove(bases->data + at + size, bases->data + after, bases->size - after);
	bases->size = at + size + (bases->size - after);
	for (size_t i = 0; i < size; i++)
		bases->data[at + i] = base_of(edit.letters[i]);
	for (size_t done = 0, part; done < bases->size; done += part)
		if (buffer_append(
			record, bases->data + done, part = min_u64(bases->size - done, width)) ||
		    buffer_byte(record, '\n'))
			return -1;
	return output_drain(contexts->call->output, record);
}

/* Writes `variant` if its REF is what the genome has at `place`. */
static int
apply_variant(struct contexts *contexts, const struct variant *variant, struct footprint place)
{
	struct line_counts *lines = &contexts->lines;
	const uint64_t size = place.end - place.start, before = min_u64(place.start, length - 1);

	if (genome_fetch(contexts->genome, variant->chromosome, place.start - before,
		place.end + length - 1, &contexts->bases))
		return -1;
	if (before + size > contexts->bases.size)
		return odd_lines_note(&lines->misfits, variant->where,
		    "%s:%" PRId64 " lies outside that record of %s", variant->chromosome,
		    variant->position, contexts->genome_file);
	if (!spells(contexts->bases.data + before, variant->reference))
		return odd_lines_note(&lines->misfits, variant->where,
		    "REF is %.20s, but %s has %.*s at %s:%" PRId64 "; is it another assembly?",
		    variant->reference, contexts->genome_file, (int)min_u64(size, 20),
		    (const char *)contexts->bases.data + before, variant->chromosome,
		    variant->position);
	lines->fitting += variant->where.number != lines->last_fitting;
	lines->last_fitting = variant->where.number;
	if (variant->of_one_sample) {
		if (RESERVE(contexts->footprints, contexts->footprint_capacity,
			contexts->footprint_count + 1))
			return -1;
		contexts->footprints[contexts->footprint_count++] = place;
	}
	return write_record(contexts, variant, before);
}

static bool
is_spelled(const char *allele)
{
	return *allele && !allele[strspn(allele, "ACGTUNRYSWKMBDHVacgtunryswkmbdhv")];
}

/* VCF puts a telomere at POS 0, or as an N just past the chromosome's end. */
static int
take_variant(void *context, const struct variant *variant)
{
	struct contexts *contexts = context;
	const char *allele = variant->alternative;
	const uint64_t start = (uint64_t)variant->position - 1;
	struct chromosome chromosome;
	const bool known = genome_find(contexts->genome, variant->chromosome, &chromosome);

	if ((!is_spelled(allele) && (strpbrk(allele, "<[].") || strcmp(allele, "*") == 0)) ||
	    variant->position < 1 ||
	    (known && start == chromosome.length && is_only_n(variant->reference))) {
		contexts->skipped++;
		return 0;
	}
	if (!is_spelled(allele) || !is_spelled(variant->reference))
		return odd_lines_note(
		    &contexts->lines.bad_alleles, variant->where, "REF or ALT is no allele of VCF");
	if (!known)
		return skip_chromosome(contexts, variant);
	return apply_variant(contexts, variant,
	    (struct footprint){chromosome.number, start, start + strlen(variant->reference)});
}

static int
read_file(void *context, const struct input *input)
{
	struct contexts *contexts = context;
	struct line_counts *lines = &contexts->lines;

	*lines = (struct line_counts){0};
	if (variants_each(input->source, filter, take_variant, contexts) ||
	    odd_lines_report(
		&lines->misfits, lines->misfits.count * (MISFITS_ONE_IN - 1) >= lines->fitting) ||
	    odd_lines_report(&lines->unknown_chromosomes, !lines->fitting) ||
	    odd_lines_report(&lines->bad_alleles, !lines->fitting))
		return -1;
	inputs_skip_file(&contexts->call->inputs);
	return 0;
}

static void
warn_of_missing_words(struct contexts *contexts)
{
	const uint64_t close =
	    footprints_count_close(contexts->footprints, contexts->footprint_count, length);

	if (contexts->skipped)
		warning("skipped %" PRIu64
			" symbolic, breakend, telomere or * alleles, which spell no sequence",
		    contexts->skipped);
	if (close)
		warning("%" PRIu64 " of the sample's variants follow another closer than --length; "
			"each is applied alone, so the words that hold both are missing",
		    close);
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

	if (!failed)
		warn_of_missing_words(&contexts);
	free(contexts.footprints);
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
