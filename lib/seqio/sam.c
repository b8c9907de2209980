/*
 * SAM text.  htslib refuses aligned reads with no header, which is what samtools view prints, and
 * turns U into N; so the few fields that we need are read here.
 */
#include <ctype.h>
#include <htslib/sam.h>
#include <stdlib.h>

#include "seqio/alignment.h"

enum { NAME, FLAGS, REFERENCE, POSITION, MAPQ, CIGAR, SYMBOLS = 9, QUALITY, FIELDS };

static bool
parse_field(const char *field, uint64_t most, uint64_t *number)
{
	char *end;

	*number = strtoull(field, &end, 10);
	return isdigit((uint8_t)field[0]) && *end == '\0' && *number <= most;
}

/* How many symbols of the read, and of the reference, the alignment covers. */
static bool
measure_cigar(const char *cigar, uint64_t *read, uint64_t *reference)
{
	while (*cigar) {
		char *end;
		uint64_t count = strtoull(cigar, &end, 10);
		const char *operation = *end ? strchr(BAM_CIGAR_STR, *end) : NULL;

		if (!isdigit((uint8_t)*cigar) || !operation || count > UINT32_MAX)
			return false;
		int covers = bam_cigar_type(operation - BAM_CIGAR_STR);

		*read += covers & 1 ? count : 0;
		*reference += covers & 2 ? count : 0;
		cigar = end + 1;
	}
	return true;
}

static bool
is_missing(const char *field)
{
	return strcmp(field, "*") == 0;
}

static int
read_alignment(struct parser *parser, char *line)
{
	char *fields[FIELDS];
	uint64_t flags, position, mapq = 0, read_span = 0, span = 0;

	for (size_t i = 0; i < FIELDS; i++)
		if (!(fields[i] = strsep(&line, "\t")))
			return fail_at(
			    parser->where, "the SAM record is cut short: it needs 11 fields");
	if (!parse_field(fields[FLAGS], UINT16_MAX, &flags) ||
	    !parse_field(fields[POSITION], INT64_MAX, &position) ||
	    (parser->options->min_mapq && !parse_field(fields[MAPQ], UINT8_MAX, &mapq)) ||
	    (!is_missing(fields[CIGAR]) && !measure_cigar(fields[CIGAR], &read_span, &span)))
		return fail_at(
		    parser->where, "the SAM record's FLAG, POS, MAPQ or CIGAR is malformed");

	struct alignment alignment = {.name = fields[NAME],
	    .flags = (unsigned)flags,
	    .mapq = (unsigned)mapq,
	    .symbols = (uint8_t *)fields[SYMBOLS],
	    .quality = is_missing(fields[QUALITY]) ? NULL : (uint8_t *)fields[QUALITY],
	    .length = is_missing(fields[SYMBOLS]) ? 0 : strlen(fields[SYMBOLS])};

	if ((alignment.quality && strlen(fields[QUALITY]) != alignment.length) ||
	    (alignment.length > 0 && !is_missing(fields[CIGAR]) && read_span != alignment.length))
		return fail_at(
		    parser->where, "the SAM record's SEQ, QUAL and CIGAR differ in length");
	if (position > 0)
		alignment.place = (struct region){fields[REFERENCE], strlen(fields[REFERENCE]),
		    position - 1, position - 1 + (flags & BAM_FUNMAP ? 1 : max_u64(span, 1))};
	return alignment_append(parser, &alignment);
}

static int
sam_step(struct parser *parser)
{
	char *line;
	size_t length;
	int more = source_line(parser->source, &line, &length);

	parser->where = source_location(parser->source);
	if (more <= 0 || alignment_check_alphabet(parser))
		return more == 0 ? 0 : -1;
	if (strlen(line) < length)
		return fail_at(parser->where, "a NUL in the SAM record; the file may be damaged");
	if (line[0] == '@') {
		const char *name = strncmp(line, "@SQ\t", 4) == 0 ? strstr(line, "\tSN:") : NULL;
		const char *size = strstr(line, "\tLN:");

		return name &&
			alignment_note_reference(parser, name + 4, strcspn(name + 4, "\t"),
			    size ? strtoull(size + 4, NULL, 10) : 0)
		    ? -1
		    : 1;
	}
	while (length > 0 && isblank((uint8_t)line[length - 1]))
		line[--length] = '\0';
	return length > 0 && read_alignment(parser, line) ? -1 : 1;
}

const struct sequence_format SAM_FORMAT = {
    "SAM", DIALECT_READ, HAS_CASE | HAS_QUALITIES | HAS_ALIGNMENTS, 0, .step = sam_step};
