/* FASTQ, wrapped or not.  A quality line may start with @ or +, so only its length ends it. */
#include "seqio/parser.h"

#include <ctype.h>

#include "seqio/sections.h"

struct fastq {
	struct buffer symbols, quality;
	bool begun;
};

typedef uint8_t byte_lanes __attribute__((vector_size(16), aligned(1), may_alias));
typedef uint64_t word_lanes __attribute__((vector_size(16)));

/* Returns whether any of the `length` bytes of `line` is below `least` or above `most`. */
ALWAYS_INLINE bool
any_outside(const char *line, size_t length, uint8_t least, uint8_t most)
{
	const uint8_t range = most - least;
	word_lanes outside = {0};

	for (size_t at = 0; length < sizeof(byte_lanes); at++)
		if (at == length || (uint8_t)((uint8_t)line[at] - least) > range)
			return at < length;
	for (size_t at = 0; at < length; at += sizeof(byte_lanes)) {
		const char *next = line + min_u64(at, length - sizeof(byte_lanes));

		outside |= (word_lanes)(*(const byte_lanes *)next - least > range);
	}
	return (outside[0] | outside[1]) != 0;
}

/* Leaves out blanks, and digits if `table` drops them: neither has a quality. */
static size_t
strip(char *line, size_t length, const uint8_t *table)
{
	size_t kept = 0;

	if (!any_outside(line, length, table ? 'A' : '!', UINT8_MAX))
		return length;
	for (size_t i = 0; i < length; i++) {
		uint8_t byte = (uint8_t)line[i];

		if (!isspace(byte) && !(table && isdigit(byte) && table[byte] == CLASS_DROP))
			line[kept++] = line[i];
	}
	return kept;
}

/* Only the number of `where` changes within a file; a copy of the whole stalls the processor. */
static int
next_line(struct parser *parser, char **line, size_t *length)
{
	int more = source_line(parser->source, line, length);

	parser->where.number = source_location(parser->source).number;
	return more;
}

static int
expect_line(struct parser *parser, char **line, size_t *length)
{
	int more = next_line(parser, line, length);

	if (more == 0)
		return fail_at(parser->where, "the FASTQ record is cut short");
	return more < 0 ? -1 : 0;
}

static int
read_symbols(struct parser *parser, struct buffer *symbols)
{
	char *line;
	size_t length;

	symbols->size = 0;
	while (expect_line(parser, &line, &length) == 0) {
		if (line[0] == '+')
			return 0;
		if (line[0] == '@')
			return fail_at(
			    parser->where, "the FASTQ record before this line is cut short");
		if (buffer_append(symbols, line, strip(line, length, parser->encoder.table)))
			break;
	}
	return -1;
}

static int
read_quality(struct parser *parser, struct buffer *quality, size_t wanted)
{
	char *line;
	size_t length, count = 0;

	for (quality->size = 0; count < wanted; count += length) {
		if (expect_line(parser, &line, &length))
			return -1;
		if (any_outside(line, length, '!', UINT8_MAX)) {
			if (memchr(line, '\0', length))
				return fail_at(
				    parser->where, "a NUL in the quality; the file may be damaged");
			length = strip(line, length, NULL);
		}
		if (parser->options->min_quality > 0 && buffer_append(quality, line, length))
			return -1;
	}
	return count == wanted
	    ? 0
	    : fail_at(parser->where, "the FASTQ record's sequence and quality differ in length");
}

/*
 * Returns the size of the three lines after a header that start the `size` bytes of `data`, and
 * sets `length` to that of the read.  Returns 0 unless they are plain, as a sequencer writes them:
 * whole, not wrapped, with no blanks, and ended by LF.
 */
ALWAYS_INLINE size_t
measure_plain_lines(const uint8_t *data, size_t size, size_t *length)
{
	const size_t bases = *length = line_length(data, size), plus = bases + 1;

	if (plus + 1 >= size || data[bases] != '\n' || data[plus] != '+')
		return 0;
	const size_t quality =
	    plus + 1 + (data[plus + 1] == '\n' ? 1 : line_length(data + plus, size - plus));

	if (quality + bases >= size || data[quality - 1] != '\n' || data[quality + bases] != '\n' ||
	    any_outside((const char *)data, bases, 'A', '~') ||
	    any_outside((const char *)data + quality, bases, '!', '~'))
		return 0;
	return quality + bases + 1;
}

/* Reads the lines after a header in place.  Returns 1, 0 if they are not plain, or -1. */
static int
read_plain_lines(struct parser *parser)
{
	const uint8_t *data;
	size_t size, length;

	if (source_peek(parser->source, 1, &data, &size))
		return -1;
	if (!(size = measure_plain_lines(data, size, &length)))
		return 0;
	parser->where.number += 3;
	source_skip_counted(parser->source, size, 3);
	return parser_symbols(parser, data, length, true) < 0 ? -1 : 1;
}

static int
fastq_step(struct parser *parser)
{
	struct fastq *fastq = parser->state;
	char *line;
	size_t length;

	if (!fastq->begun) {
		/* Illumina's software writes no EOF block, and a cut within a record shows anyway.
		 */
		source_excuse_eof_block(parser->source);
		parser->where = source_location(parser->source);
		fastq->begun = true;
	}
	int more = next_line(parser, &line, &length);

	if (more == 0 && source_facts(parser->source).lacks_eof_block)
		warning("%s: the BGZF data lacks its EOF block, as Illumina's does; a file that "
			"was cut between two reads would look the same",
		    source_name(parser->source));
	if (more <= 0)
		return more;
	size_t indent = line[0] == '@' ? 0 : strspn(line, " \t\v\f\x1a");

	if (indent == length || line[indent] == ';')
		return 1;
	if (line[indent] != '@')
		return fail_at(parser->where, "a FASTQ record should start here, with @");
	if (parser_begin_header(parser, line + indent + 1, length - indent - 1))
		return -1;
	if (parser->options->min_quality == 0 && (more = read_plain_lines(parser)) != 0)
		return more;
	if (read_symbols(parser, &fastq->symbols) ||
	    read_quality(parser, &fastq->quality, fastq->symbols.size) ||
	    parser_read(parser, fastq->symbols.data, fastq->quality.data, fastq->symbols.size))
		return -1;
	return 1;
}

static void
fastq_finish(void *state)
{
	struct fastq *fastq = state;

	buffer_free(&fastq->symbols);
	buffer_free(&fastq->quality);
}

/*
 * Returns the size of the plain record that starts the `size` bytes of `data`, or 0.  It sets
 * `header` and `length` to those of its first two lines.
 */
ALWAYS_INLINE size_t
measure_plain_record(const uint8_t *data, size_t size, size_t *header, size_t *length)
{
	if ((*header = line_length(data, size)) == size || data[0] != '@' || data[*header] != '\n')
		return 0;
	const size_t rest = measure_plain_lines(data + *header + 1, size - *header - 1, length);

	return rest ? *header + 1 + rest : 0;
}

/* One of any four lines starts a plain record. */
static size_t
find_section(const uint8_t *data, size_t size, size_t at)
{
	for (size_t lines = 0, header, length; lines < 4; lines++) {
		const uint8_t *end = memchr(data + at, '\n', size - at);

		at = end ? (size_t)(end + 1 - data) : size;
		if (measure_plain_record(data + at, size - at, &header, &length))
			break;
	}
	return at;
}

/* The encoder refuses no byte from A to a tilde, so it can only fail for want of memory. */
static int
parse_section(struct section *section)
{
	for (size_t size, header, length, used;; section->used += size) {
		const uint8_t *next = section->data + section->used;

		size = measure_plain_record(next, section->size - section->used, &header, &length);
		const int begun = size ? section_begin_record(section, header) : 0;

		if (begun <= 0)
			return begun;
		if (encoder_append(&section->encoder, next + header + 1, length, &used) != HALT_END)
			return -1;
	}
}

static const struct section_format SECTIONS = {find_section, parse_section, NULL, NULL};

const struct sequence_format FASTQ_FORMAT = {"FASTQ", DIALECT_READ,
    HAS_CASE | HAS_QUALITIES | IS_UNALIGNED, sizeof(struct fastq), fastq_step, fastq_finish,
    &SECTIONS};
