/* Puts what a format's reader finds into the text: its alphabet, parts, records and symbols. */
#include "seqio/parser.h"

#include <ctype.h>
#include <inttypes.h>

#include "base/escape.h"
#include "seqio/originals.h"

static bool
is_nucleic(enum alphabet_kind kind)
{
	return kind == ALPHABET_DNA || kind == ALPHABET_RNA;
}

static bool
alphabets_agree(const struct alphabet *have, const struct alphabet *found, bool given)
{
	if (is_nucleic(have->kind) && is_nucleic(found->kind))
		return true;
	if (alphabet_is_open(have) || alphabet_is_open(found))
		return have->kind == found->kind;
	return (given || have->kind == found->kind) && alphabet_equal(have, found);
}

static int
set_alphabet(struct parser *parser, const struct alphabet *alphabet)
{
	struct alphabet start = *alphabet;

	if (parser->options->both_strands && alphabet_need_strands(alphabet, "-r"))
		return -1;
	if (parser->options->skip_lowercase &&
	    (alphabet_is_open(alphabet) || alphabet->kind == ALPHABET_BYTES))
		return fail_usage("--skip-lowercase needs sequences, but the alphabet is %s",
		    alphabet_name(alphabet));
	if (alphabet_is_open(alphabet))
		alphabet_init(&start, alphabet->kind);
	if (parser->filter && text_set_alphabet(region_filter_text(parser->filter), &start))
		return -1;
	return text_set_alphabet(parser->text, &start);
}

int
parser_adopt_alphabet(struct parser *parser, const struct alphabet *alphabet)
{
	const struct alphabet *have = &parser->text->alphabet;
	bool given = parser->options->alphabet.kind != ALPHABET_UNKNOWN;

	if (have->kind == ALPHABET_UNKNOWN)
		return set_alphabet(parser, alphabet);
	if (alphabets_agree(have, alphabet, given))
		return 0;
	if (given)
		return fail_usage("%s: the stream's alphabet is %s, and not the one given",
		    source_name(parser->source), alphabet_name(alphabet));
	return fail(
	    "%s: its alphabet (%s) is not that of the input before it (%s); choose one with -a "
	    "or --letters",
	    source_name(parser->source), alphabet_name(alphabet), alphabet_name(have));
}

int
parser_adopt_strands(struct parser *parser, bool both_strands)
{
	both_strands |= parser->options->both_strands || parser->strands_imposed;
	if (parser->strands_known && both_strands != parser->text->both_strands)
		return fail("%s: only some of the input was packed with -r; give -r here too",
		    source_name(parser->source));
	parser->strands_known = true;
	parser->text->both_strands = both_strands;
	return 0;
}

static int
end_record(struct parser *parser)
{
	bool was_open = parser->in_record && !parser->encoder.ignoring;

	parser->in_record = false;
	return was_open ? text_end_record(parser->target) : 0;
}

int
parser_end_part(struct parser *parser)
{
	const struct layout *layout = &parser->text->layout;

	if (!parser->in_part)
		return 0;
	parser->in_part = false;
	if (end_record(parser) ||
	    (parser->target != parser->text &&
		region_filter_cut(
		    parser->filter, parser->text, &parser->part_records, &parser->cut_letters)))
		return -1;
	parser->total_records += parser->part_records;
	if (parser->part_records > 0)
		return 0;
	const char *name = layout_name(layout, layout->parts[layout->part_count - 1].name);

	return buffer_append(&parser->empty_parts, name, strlen(name) + 1);
}

int
parser_begin_part(struct parser *parser, const char *name)
{
	if (parser_end_part(parser))
		return -1;
	parser->in_part = true;
	parser->part_records = 0;
	return text_begin_part(parser->text, name);
}

/* Where the record that is beginning starts among the originals' bytes. */
static size_t
original_start(const struct parser *parser)
{
	const struct originals *originals = parser->plan.originals;
	size_t start = originals->bytes.size;

	if (originals->format == &BAM_FORMAT || originals->format == &CRAM_FORMAT)
		return parser->original_start;
	if (originals->format->dialect != DIALECT_LINE)
		return source_copied_line(parser->source);
	while (originals->format == &LINES_FORMAT && start > 0 &&
	    !strchr("\r\n", originals->bytes.data[start - 1]))
		start--;
	return start;
}

void
parser_drop_original(const struct parser *parser)
{
	if (parser->plan.originals)
		parser->plan.originals->bytes.size = original_start(parser);
}

int
parser_begin_record(struct parser *parser, const char *name, size_t length, uint64_t origin)
{
	struct region hull;

	if (end_record(parser) ||
	    (parser->plan.originals &&
		originals_begin_record(parser->plan.originals, original_start(parser))))
		return -1;
	parser->in_record = true;
	if (parser->target == parser->text)
		parser->part_records++;
	else
		parser->encoder.ignoring =
		    !region_filter_wants(parser->filter, name, length, &hull);
	return parser->encoder.ignoring ? 0
					: text_begin_record(parser->target, name, length, origin);
}

int
parser_begin_header(struct parser *parser, const char *header, size_t length)
{
	if (memchr(header, '\0', length))
		return fail_at(parser->where, "a NUL in the header; the file may be damaged");
	if (parser->target->anonymous)
		return parser_begin_record(parser, "", 0, 0);
	header += strspn(header, " \t");
	return parser_begin_record(parser, header, strcspn(header, " \t"), 0);
}

ssize_t
parser_symbols(struct parser *parser, const uint8_t *data, size_t size, bool last)
{
	size_t used;

	switch (encoder_append(&parser->encoder, data, size, &used)) {
	case HALT_END:
	case HALT_BYTE:
		return (ssize_t)used;
	case HALT_UTF8:
		if (!last && size - used < UTF8_MAX)
			return (ssize_t)used;
		return fail_at(
		    parser->where, "not valid UTF-8; convert it with iconv, or try -a bytes");
	case HALT_BINARY:
		return fail_at(
		    parser->where, "binary data; the file may be damaged, or need -a bytes");

	default:
		return -1;
	}
}

int
parser_read(struct parser *parser, uint8_t *symbols, const uint8_t *quality, size_t size)
{
	unsigned least = parser->options->min_quality;

	for (size_t i = 0; quality && least > 0 && i < size; i++)
		symbols[i] =
		    quality[i] < least + '!' && symbols[i] != '-' ? MASKED_SYMBOL : symbols[i];
	return parser_symbols(parser, symbols, size, true) < 0 ? -1 : 0;
}

int
parser_break(struct parser *parser)
{
	parser->encoder.breaks++;
	return parser->encoder.ignoring ? 0 : text_append_breaks(parser->target, 1);
}

int
parser_odd_symbol(
    struct parser *parser, struct source *source, struct location where, bool starts_line)
{
	enum { LOOK_AHEAD = 80 };
	const uint8_t *data;
	size_t size, odd = 0, letters = 0;

	if (source_peek(source, parser->doubted ? 1 : LOOK_AHEAD, &data, &size))
		return -1;
	if (starts_line && (data[0] == '@' || data[0] == '+'))
		return fail_at(where,
		    "this is no sequence, but looks like a line of FASTQ; give each format a file "
		    "of its own");
	size = parser->doubted ? 0 : line_length(data, min_u64(size, LOOK_AHEAD));
	for (size_t i = 0; i < size; i++) {
		odd += parser->encoder.stops[data[i]] == STOP_ODD;
		letters += parser->encoder.table[data[i]] < CLASS_BREAK;
	}
	if ((letters > 0 || !starts_line) && (odd > 1 || (starts_line && ispunct(data[0])))) {
		warning_at(where,
		    "this does not look like %s sequence, but its letters are read as such",
		    alphabet_name(&parser->text->alphabet));
		parser->doubted = true;
	}
	source_skip_text(source, 1);
	return parser_break(parser);
}
