/* Files with no headers: a record a line, named by its number; or all the bytes as one record. */
#include "seqio/parser.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/escape.h"

enum line_state { LINE_NEW, LINE_INDENT, LINE_START, LINE_RECORD, LINE_COMMENT };

struct lines {
	enum line_state state;
	bool after_return;
};

/* Begins a record unless the line may yet be blank.  Returns the number of bytes used, or -1. */
static ssize_t
start_line(struct parser *parser, struct lines *lines, const uint8_t *data, size_t size)
{
	const struct encoder *encoder = &parser->encoder;
	size_t mark = lines->state == LINE_NEW ? byte_order_mark(data, size) : 0;
	char name[sizeof("18446744073709551615")] = "";

	lines->state = LINE_INDENT;
	if (mark > 0)
		return (ssize_t)mark;
	if (encoder->table[data[0]] == CLASS_DROP && data[0] != '-' && data[0] != '.')
		return 1;
	if (encoder->drops_layout && data[0] == '>')
		return fail_at(parser->where,
		    "a FASTA header, with text above it; remove that, or use -a text");
	if (encoder->drops_layout && data[0] == ';') {
		lines->state = LINE_COMMENT;
		return 1;
	}
	lines->state = LINE_START;
	if (!parser->target->anonymous)
		snprintf(name, sizeof(name), "%" PRIu64, parser->where.number);
	return parser_begin_record(parser, name, strlen(name), 0);
}

static int
lines_step(struct parser *parser)
{
	struct lines *lines = parser->state;
	const uint8_t *data;
	size_t size;
	ssize_t used = 1;

	parser->where.unit = "line";
	parser->where.number += parser->where.number == 0;
	if (source_peek(parser->source, UTF8_MAX, &data, &size))
		return -1;
	if (size == 0)
		return 0;
	if (data[0] == '\n' || data[0] == '\r') {
		parser->where.number += data[0] == '\r' || !lines->after_return;
		lines->state = LINE_NEW;
	} else if (lines->state == LINE_NEW || lines->state == LINE_INDENT) {
		used = start_line(parser, lines, data, size);
	} else if (lines->state != LINE_COMMENT && parser->encoder.marks[data[0]] == MARK_ODD) {
		const bool starts_line = lines->state == LINE_START;

		lines->state = LINE_RECORD;
		return parser_odd_symbol(parser, parser->source, parser->where, starts_line) ? -1
											     : 1;
	} else {
		size_t length = line_length(data, size);

		if (lines->state == LINE_START)
			lines->state = LINE_RECORD;

		used = lines->state == LINE_COMMENT
		    ? (ssize_t)length
		    : parser_symbols(parser, data, length, length < size || size < UTF8_MAX);
	}
	if (used < 0)
		return -1;
	lines->after_return = data[0] == '\r';
	source_skip(parser->source, (size_t)used);
	return 1;
}

static int
bytes_step(struct parser *parser)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(parser->source, 1, &data, &size))
		return -1;
	if (size == 0)
		return 0;
	if ((!parser->in_record && parser_begin_record(parser, "1", 1, 0)) ||
	    (!parser->encoder.ignoring && text_append_codes(parser->target, data, size)))
		return -1;
	parser->encoder.letters += size;
	source_skip(parser->source, size);
	return 1;
}

const struct sequence_format LINES_FORMAT = {
    "lines", DIALECT_LINE, HAS_CASE | IS_UNALIGNED, sizeof(struct lines), lines_step, NULL};
const struct sequence_format BYTES_FORMAT = {
    "bytes", DIALECT_LINE, IS_UNALIGNED, 0, bytes_step, NULL};
