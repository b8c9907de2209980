/* The FASTA reader.  With --region it fetches by way of an index, if the file has one that fits. */
#include "seqio/parser.h"

#include <ctype.h>

#include "base/escape.h"
#include "seqio/fasta_index.h"
#include "seqio/sections.h"

enum { FETCH_SIZE = 1 << 20, LONG_LINE = 1 << 14 };

struct fasta {
	bool inside_line; /* more than blanks has come since the last line end */
	bool after_blank, warned;
};

/* Bytes over 127 may be those of a byte-order mark. */
static void
track_line(struct fasta *fasta, const uint8_t *data, size_t size)
{
	if (size > 0)
		fasta->after_blank = isblank(data[size - 1]);
	while (
	    size > 0 && (data[size - 1] == ' ' || data[size - 1] == '\t' || data[size - 1] > 0x7f))
		size--;
	if (size > 0)
		fasta->inside_line = data[size - 1] != '\n' && data[size - 1] != '\r';
}

/* A semicolon starts a comment only at the start of a line.  Elsewhere it is a break. */
static int
read_semicolon(struct parser *parser, const struct fasta *fasta, struct source *source)
{
	char *line;
	size_t length;

	if (!fasta->inside_line)
		return source_line(source, &line, &length);
	source_skip_text(source, 1);
	return parser_break(parser) ? -1 : 1;
}

/*
 * A region counts every symbol but blanks, as samtools faidx does.  Numbers that stand apart, as at
 * the start of a line from GenBank, are an exception: faidx cannot find its way in such files.
 */
static int
read_gap(struct parser *parser, struct fasta *fasta, struct source *source)
{
	enum { NUMBER_MAX = 24 };
	const uint8_t *data;
	size_t size, count = 0;

	if (source_peek(source, NUMBER_MAX, &data, &size))
		return -1;
	while (count < size && parser->encoder.stops[data[count]] == STOP_GAP &&
	    !isdigit(data[count]) == !isdigit(data[0]))
		count++;
	const bool apart =
	    isdigit(data[0]) && (fasta->after_blank || (count < size && isblank(data[count])));

	parser->encoder.met_gap |= !isdigit(data[0]) && !parser->encoder.ignoring;
	track_line(fasta, data, count);
	source_skip_text(source, count);
	if (apart || parser->encoder.ignoring)
		return 1;
	return (parser->target == parser->text ? text_append_breaks(parser->text, count)
					       : region_filter_add_gap(parser->filter, count))
	    ? -1
	    : 1;
}

static int
read_odd_symbol(struct parser *parser, struct fasta *fasta, struct source *source)
{
	struct location where = source_location(source);
	const bool starts_line = !fasta->inside_line;

	where.number++;
	fasta->inside_line = true;
	fasta->after_blank = false;
	return parser_odd_symbol(parser, source, where, starts_line) ? -1 : 1;
}

/* Reads on within a record.  Returns 1, 0 at the next header or the end of the file, or -1. */
static int
read_sequence(struct parser *parser, struct fasta *fasta, struct source *source)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, UTF8_MAX, &data, &size))
		return -1;
	if (size == 0 || data[0] == '>')
		return 0;
	if (parser->encoder.stops[data[0]] == STOP_SYNTAX)
		return read_semicolon(parser, fasta, source);
	if (parser->encoder.stops[data[0]])
		return (parser->encoder.stops[data[0]] == STOP_GAP ? read_gap : read_odd_symbol)(
		    parser, fasta, source);
	ssize_t used = parser_symbols(parser, data, size, size < UTF8_MAX);

	if (used < 0)
		return -1;
	track_line(fasta, data, (size_t)used);
	source_skip_text(source, (size_t)used);
	return 1;
}

static int
read_header(struct parser *parser, struct fasta *fasta)
{
	char *line;
	size_t length;
	int more = source_line(parser->source, &line, &length);

	if (more <= 0)
		return more;
	parser->where.number++;
	if (fasta->inside_line && !fasta->warned) {
		warning_at(parser->where,
		    "taking a > inside a line as its header, as if a file with no final newline "
		    "had been joined to another");
		fasta->warned = true;
	}
	fasta->inside_line = false;
	return parser_begin_header(parser, line + 1, length - 1) ? -1 : 1;
}

/* Detection has seen that only blank lines and comments come before the first header. */
static int
read_first_header(struct parser *parser)
{
	char *line;
	size_t length;
	int more;

	while ((more = source_line(parser->source, &line, &length)) > 0) {
		size_t indent = strspn(line, " \t\v\f");

		if (line[indent] == '>') {
			parser->where.number++;
			return parser_begin_header(parser, line + indent + 1, length - indent - 1)
			    ? -1
			    : 1;
		}
	}
	return more;
}

static int
parse_fetched(struct parser *parser, const struct buffer *symbols)
{
	struct source *source =
	    source_open_memory(source_name(parser->source), symbols->data, symbols->size);
	struct fasta state = {.inside_line = true};
	int more = source ? 1 : -1;

	while (more > 0)
		more = read_sequence(parser, &state, source);
	source_close(source);
	return more;
}

/* Reads what the regions want of a record.  Returns as fasta_index_fetch. */
static int
fetch_record(struct parser *parser, struct fasta_index *index, const struct record *record)
{
	const char *name = layout_name(&index->layout, record->name);
	struct buffer symbols = {0};
	struct region hull;

	parser->where.number++;
	if (!region_filter_wants(parser->filter, name, strlen(name), &hull))
		return 1;
	const uint64_t start = min_u64(hull.start, record->length),
		       end = min_u64(hull.end, record->length);
	int fits = parser_begin_record(parser, name, strlen(name), start) ? -1 : 1;

	for (uint64_t at = start; at < end && fits > 0; at += FETCH_SIZE)
		if ((fits = fasta_index_fetch(
			 index, record, at, min_u64(end, at + FETCH_SIZE), &symbols)) > 0 &&
		    parse_fetched(parser, &symbols))
			fits = -1;
	buffer_free(&symbols);
	return fits;
}

/* Returns 1; 0, having read nothing, if there is no index that fits the file; or -1. */
static int
read_indexed(struct parser *parser)
{
	struct fasta_index index = {0};
	int fits = fasta_index_open(&index, parser->source);

	/* What is fetched has no lines that a warning could name. */
	parser->doubted = true;
	for (size_t i = 0; i < index.layout.record_count && fits > 0; i++)
		fits = fetch_record(parser, &index, &index.layout.records[i]);
	if (fits == 0) {
		region_filter_clear(parser->filter);
		parser->in_record = parser->doubted = false;
		parser->where.number = parser->encoder.letters = parser->encoder.breaks = 0;
	}
	fasta_index_close(&index);
	return fits;
}

static int
fasta_step(struct parser *parser)
{
	struct fasta *fasta = parser->state;

	if (!parser->in_record) {
		const bool cut = parser->target != parser->text;

		if (cut || parser->plan.gaps_are_breaks)
			encoder_stop_at_gaps(&parser->encoder, "-.0123456789");
		int indexed = cut ? read_indexed(parser) : 0;

		if (indexed != 0)
			return indexed < 0 ? -1 : 0;
		return read_first_header(parser);
	}
	int more = read_sequence(parser, fasta, parser->source);

	return more != 0 ? more : read_header(parser, fasta);
}

/* The next line's start; or, in a long line, which is hardly a header, any place. */
static size_t
find_section(const uint8_t *data, size_t size, size_t at)
{
	const uint8_t *end = memchr(data + at, '\n', min_u64(size - at, LONG_LINE));

	return end ? (size_t)(end + 1 - data) : at;
}

/* Plain FASTA is symbols that the encoder takes, and whole headers that start their lines. */
static int
parse_section(struct section *section)
{
	for (size_t used;; section->used += used) {
		const enum halt halt = encoder_append(&section->encoder,
		    section->data + section->used, section->size - section->used, &used);
		const uint8_t *next = section->data + (section->used += used);

		if (halt != HALT_BYTE || *next != '>' ||
		    !(section->used ? next[-1] == '\n' : section->starts_line))
			return halt == HALT_ERROR ? -1 : 0;
		used = line_length(next, section->size - section->used);
		const int begun = section->used + used < section->size
		    ? section_begin_record(section, used++)
		    : 0;

		if (begun <= 0)
			return begun;
	}
}

static bool
at_line_start(const struct parser *parser)
{
	return !((const struct fasta *)parser->state)->inside_line;
}

static void
resume(struct parser *parser, const struct section *section)
{
	parser->where.number += section->record_count;
	track_line(parser->state, section->data, section->used);
}

static const struct section_format SECTIONS = {find_section, parse_section, at_line_start, resume};

const struct sequence_format FASTA_FORMAT = {"FASTA", DIALECT_FASTA, HAS_CASE | IS_UNALIGNED,
    sizeof(struct fasta), fasta_step, NULL, &SECTIONS};
