/* Reads VCF and BCF.  We cut VCF into lines, as for any untidy text, and htslib parses them. */
#include "variant/variants.h"

#include <htslib/hfile.h>
#include <htslib/vcf.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/pump.h"
#include "variant/odd_lines.h"

/* A header need not declare the contigs and tags that its sites use. */
enum { FIXED_COLUMNS = 8, HARMLESS = BCF_ERR_CTG_UNDEF | BCF_ERR_TAG_UNDEF };

struct variant_reader {
	struct source *source;
	struct location where;
	struct pump pump;
	htsFile *file; /* for BCF */
	bcf_hdr_t *header;
	bcf1_t *site;
	struct buffer text;
	size_t columns;
	int sample;       /* -1 for none */
	int32_t *numbers; /* the genotypes, or the SVLEN of BCF */
	int number_room;
	uint64_t sv_length;

	struct odd_lines odd, without_genotype;
	uint64_t short_line; /* the number of the last that lacked columns */
	uint64_t sites, passed, taken;
};

/* htslib's VCF code goes on without what it could not store, and only errno tells. */
static int
malformed(const struct variant_reader *reader, const char *what)
{
	return errno == ENOMEM ? memory_exhausted()
			       : fail_at(reader->where, "the %s is cut short or malformed", what);
}

static size_t
count_columns(const char *line)
{
	size_t count = 1;

	for (; (line = strchr(line, '\t')); line++)
		count++;
	return count;
}

/* Returns 1, 0 at the end, or -1.  It passes over blank lines. */
static int
next_line(struct variant_reader *reader, char **line, size_t *length)
{
	int more;

	while ((more = source_line(reader->source, line, length)) > 0) {
		reader->where = source_location(reader->source);
		while (*length && strchr(" \t", (*line)[*length - 1]))
			(*line)[--*length] = '\0';
		if (strlen(*line) < *length)
			return fail_at(
			    reader->where, "binary data; this is not VCF or BCF, or it is damaged");
		if (*length)
			break;
	}
	return more;
}

static int
open_vcf(struct variant_reader *reader)
{
	char *line;
	size_t length;
	int more;

	while ((more = next_line(reader, &line, &length)) > 0 && line[0] == '#') {
		const bool is_last = strncmp(line, "#CHROM", 6) == 0;

		if ((is_last || line[1] == '#') && buffer_format(&reader->text, "%s\n", line))
			return -1;
		if (!is_last)
			continue;
		reader->columns = count_columns(line);
		errno = 0;
		return (reader->header = bcf_hdr_init("r")) &&
			bcf_hdr_parse(reader->header, (char *)reader->text.data) == 0 &&
			errno != ENOMEM

		    ? 0
		    : malformed(reader, "VCF header");
	}
	return more < 0
	    ? -1
	    : fail_at(reader->where, "this is not VCF or BCF, or its #CHROM line is missing");
}

static int
open_bcf(struct variant_reader *reader)
{
	const int fd = pump_start(&reader->pump, reader->source);
	hFILE *stream = fd < 0 ? NULL : hdopen(fd, "r");

	errno = 0;
	if (!stream && fd >= 0)
		close(fd);
	if (stream && !(reader->file = hts_hopen(stream, "-", "r")))
		hclose_abruptly(stream);
	if (!reader->file || !(reader->header = bcf_hdr_read(reader->file)) || errno == ENOMEM)
		return stream ? malformed(reader, "BCF header") : memory_exhausted();
	return 0;
}

static int
skip_line(struct variant_reader *reader, const char *reason)
{
	return errno == ENOMEM ? memory_exhausted()
			       : odd_lines_note(&reader->odd, reader->where, "%s", reason);
}

/*
 * Leaves each sample of `line` its genotype alone, so that no other field can spoil the line.  The
 * phase mark that VCF 4.4 allows before the first allele goes too, since older htslib refuses it.
 */
static void
trim_samples(char *line)
{
	for (int i = 0; i < FIXED_COLUMNS && line; i++)
		line = strchr(line + 1, '\t');
	if (!line || strncmp(line, "\tGT", 3) != 0 || !strchr(":\t", line[3]))
		return;
	char *to = line;

	while (*line) {
		*to++ = *line++;
		line += *line == '|' || *line == '/';
		while (*line && *line != ':' && *line != '\t')
			*to++ = *line++;
		line += strcspn(line, "\t");
	}
	*to = '\0';
}

/* Headers often leave SVLEN undeclared, and htslib is spared the rest of INFO. */
static uint64_t
sv_length_in(const char *line)
{
	for (const char *tag = line; (tag = strstr(tag + 1, "SVLEN="));)
		if (tag[-1] == '\t' || tag[-1] == ';')
			return strtoull(tag + 6 + (tag[6] == '-'), NULL, 10);
	return 0;
}

/* Returns 1; 0 if the line is skipped; or -1. */
static int
parse_line(struct variant_reader *reader, char *line)
{
	const char *position = line + strcspn(line, "\t");

	errno = 0;
	if (strncmp(line, "#CHROM", 6) == 0)
		return fail_at(
		    reader->where, "a second header; give each VCF as a file of its own");
	if (line[0] == '#')
		return skip_line(reader, "a comment among the sites");
	if (count_columns(line) < max_u64(reader->columns, FIXED_COLUMNS)) {
		reader->short_line = reader->where.number;
		return skip_line(reader, "the VCF line has too few columns, which tabs must part");
	}
	if (position[1] == '\t' || position[1 + strspn(position + 1, "0123456789")] != '\t')
		return skip_line(reader, "POS is no whole number");
	reader->sv_length = sv_length_in(line);
	if (reader->sample >= 0)
		trim_samples(line);
	const size_t length = strlen(line);

	/* htslib writes a little past the line's end. */
	reader->text.size = 0;
	if (buffer_reserve(&reader->text, length + 2 * sizeof(uint64_t)) ||
	    buffer_append(&reader->text, line, length + 1))
		return -1;
	kstring_t copy = {length, reader->text.capacity, (char *)reader->text.data};

	errno = 0;
	return vcf_parse(&copy, reader->header, reader->site) < 0 ||
		reader->site->errcode & ~HARMLESS
	    ? skip_line(reader, "the VCF line is malformed")
	    : 1;
}

/* This and read_bcf_site return 1, 0 at the end, or -1. */
static int
read_vcf_site(struct variant_reader *reader)
{
	char *line;
	size_t length;
	int more;

	while ((more = next_line(reader, &line, &length)) > 0)
		if ((more = parse_line(reader, line)))
			return more;
	errno = 0;
	return more == 0 && reader->short_line == reader->where.number
	    ? malformed(reader, "VCF line")
	    : more;
}

static int
read_bcf_site(struct variant_reader *reader)
{
	reader->where = (struct location){reader->where.file, "record", reader->where.number + 1};
	errno = 0;
	const int result = bcf_read(reader->file, reader->header, reader->site);

	reader->sv_length = result >= 0 &&
		bcf_get_info_int32(reader->header, reader->site, "SVLEN", &reader->numbers,
		    &reader->number_room) > 0 &&
		reader->numbers[0] != bcf_int32_missing
	    ? (uint64_t)llabs(reader->numbers[0])
	    : 0;
	if (result != -1)
		return result < 0 ? malformed(reader, "BCF data") : 1;
	const int closed = hts_close(reader->file);

	reader->file = NULL;
	return pump_stop(&reader->pump) || closed < 0 ? malformed(reader, "BCF data") : 0;
}

static bool
in_genotype(const struct variant_reader *reader, int count, int allele)
{
	const int ploidy = count > 0 ? count / bcf_hdr_nsamples(reader->header) : 0;

	for (int i = reader->sample * ploidy; i < (reader->sample + 1) * ploidy; i++)
		if (reader->numbers[i] > 0 && bcf_gt_allele(reader->numbers[i]) == allele)
			return true;
	return false;
}

static int
take_site(struct variant_reader *reader, bool passing, variant_function *function, void *context)
{
	bcf1_t *site = reader->site;
	const char *chromosome = bcf_seqname(reader->header, site);

	if (site->errcode & ~HARMLESS || !chromosome ||
	    bcf_unpack(site, BCF_UN_STR | BCF_UN_FLT) < 0 || errno == ENOMEM)
		return malformed(reader, "site");
	reader->sites++;
	if (passing && bcf_has_filter(reader->header, site, (char[]){"PASS"}) != 1)
		return 0;
	reader->passed++;
	const bcf_fmt_t *field =
	    reader->sample < 0 ? NULL : bcf_get_fmt(reader->header, site, "GT");

	/* htslib would end the process at a genotype that is not made of integers. */
	if (field && field->p && (field->type < BCF_BT_INT8 || field->type > BCF_BT_INT32))
		return malformed(reader, "genotype");
	const int count = reader->sample < 0
	    ? 0
	    : bcf_get_genotypes(reader->header, site, &reader->numbers, &reader->number_room);

	if (count == -1 || count == -3)
		return odd_lines_note(&reader->without_genotype, reader->where,
		    "there is no genotype (GT) for --sample to choose alleles by");
	if (count < 0)
		return malformed(reader, "genotype");
	for (int allele = 1; allele < site->n_allele; allele++) {
		if (reader->sample >= 0 && !in_genotype(reader, count, allele))
			continue;
		reader->taken++;
		if (function(context,
			&(struct variant){chromosome, site->d.allele[0], site->d.allele[allele],
			    site->pos + 1, reader->where, reader->sv_length,
			    reader->sample >= 0 || bcf_hdr_nsamples(reader->header) == 1}))
			return -1;
	}
	return 0;
}

/* Tells of what was skipped, and of why the filter took nothing. */
static int
sum_up(const struct variant_reader *reader, struct variant_filter filter)
{
	if (odd_lines_report(&reader->odd, reader->sites == 0))
		return -1;
	if (reader->sites > 0 && reader->passed == 0)
		warning("%s: no site's FILTER is PASS or a dot", reader->where.file);
	else if (filter.sample && !reader->taken && reader->passed > reader->without_genotype.count)
		warning(
		    "%s: no genotype of '%s' has an ALT allele", reader->where.file, filter.sample);
	return odd_lines_report(&reader->without_genotype, false);
}

static int
read_sites(struct variant_reader *reader, struct variant_filter filter, variant_function *function,
    void *context)
{
	int more = source_starts_with(reader->source, "BCF\2", 4);
	const bool is_binary = more > 0;

	if (more < 0 || (is_binary ? open_bcf : open_vcf)(reader))
		return -1;
	if (filter.sample &&
	    (reader->sample = bcf_hdr_id2int(reader->header, BCF_DT_SAMPLE, filter.sample)) < 0)
		return fail("%s: it has no sample '%s'", reader->where.file, filter.sample);
	if (!(reader->site = bcf_init()))
		return memory_exhausted();
	reader->site->max_unpack = filter.sample ? 0 : BCF_UN_FLT;
	while ((more = (is_binary ? read_bcf_site : read_vcf_site)(reader)) > 0)
		if (take_site(reader, filter.passing, function, context))
			return -1;
	return more < 0 ? -1 : sum_up(reader, filter);
}

int
variants_each(
    struct source *source, struct variant_filter filter, variant_function *function, void *context)
{
	struct variant_reader reader = {source, .where.file = source_name(source), .sample = -1};

	int result = read_sites(&reader, filter, function, context);

	if (reader.file)
		hts_close(reader.file);
	pump_stop(&reader.pump);
	if (reader.site)
		bcf_destroy(reader.site);
	if (reader.header)
		bcf_hdr_destroy(reader.header);
	free(reader.numbers);
	buffer_free(&reader.text);
	return result;
}
