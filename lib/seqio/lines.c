/*
 * Files with no headers: a record a line, of characters or tokens, named by its number; or all the
 * bytes as one record.
 */
#include "seqio/parser.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/escape.h"

enum line_state { LINE_NEW, LINE_INDENT, LINE_START, LINE_RECORD, LINE_COMMENT };

struct lines {
	enum line_state state;
	bool after_return;
};

static int
begin_numbered_record(struct parser *parser, uint64_t number)
{
	char name[sizeof("18446744073709551615")] = "";

	if (!parser->target->anonymous)
		snprintf(name, sizeof(name), "%" PRIu64, number);
	return parser_begin_record(parser, name, strlen(name), 0);
}

/* Begins a record unless the line may yet be blank.  Returns the number of bytes used, or -1. */
static ssize_t
start_line(struct parser *parser, struct lines *lines, const uint8_t *data, size_t size)
{
	const struct encoder *encoder = &parser->encoder;
	size_t mark = lines->state == LINE_NEW ? byte_order_mark(data, size) : 0;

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
	return begin_numbered_record(parser, parser->where.number);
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
	} else if (lines->state != LINE_COMMENT && parser->encoder.stops[data[0]] == STOP_ODD) {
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
append_token(struct parser *parser, struct letter token)
{
	if (!letter_is_token(token))
		return fail_at(parser->where, "%s, or try -a bytes",
		    memchr(token.bytes, 0, token.size) ? "binary data; check the file"
						       : "not valid UTF-8; convert it with iconv");
	parser->encoder.letters += !parser->encoder.ignoring;
	return !parser->encoder.ignoring && text_append_letter(parser->target, token) < 0 ? -1 : 0;
}

static int
tokens_step(struct parser *parser)
{
	char *line;
	size_t length;
	bool begun = false;
	int more = source_line(parser->source, &line, &length);

	parser->where = source_location(parser->source);
	for (size_t start = 0, end; more > 0 && start < length; start = end + 1) {
		for (end = start; end < length && !ends_token((uint8_t)line[end]);)
			end++;
		if (end == start)
			continue;
		if ((!begun && begin_numbered_record(parser, parser->where.number)) ||
		    append_token(parser, (struct letter){(uint8_t *)line + start, end - start}))
			return -1;
		begun = true;
	}
	return more;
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
    "lines", DIALECT_LINE, HAS_CASE | IS_UNALIGNED, sizeof(struct lines), .step = lines_step};
const struct sequence_format TOKENS_FORMAT = {
    "lines of tokens", DIALECT_LINE, IS_UNALIGNED, 0, .step = tokens_step};
const struct sequence_format BYTES_FORMAT = {
    "bytes", DIALECT_LINE, IS_UNALIGNED, 0, .step = bytes_step};
