/* Reads sequence streams, and the text that a reference stream starts with. */
#include "seqio/sequence_stream.h"

#include <stdlib.h>

#include "seq/describe.h"
#include "seqio/parser.h"

struct unpacker {
	struct stream_reader reader;
	struct alphabet alphabet;
	enum stream_kind kind;
	bool both_strands, in_stream, in_part, in_record;
	struct stream_totals totals;

	/* The last item. */
	enum sequence_tag tag;
	uint64_t value;
	struct buffer name;
	uint8_t packed[SEQUENCE_PACKED_MAX + sizeof(uint64_t) + 1];
	uint8_t codes[SEQUENCE_RUN_MAX * CODE_SIZE_MAX]; /* only where needs_codes() */

	/* For each letter, 1 + its code in the text's open alphabet; 0 until it is there. */
	uint32_t *new_codes;
};

static int
open_stream(struct unpacker *unpacker, struct source *source, enum stream_kind kind)
{
	unpacker->kind = kind;
	unpacker->in_stream = true;
	unpacker->in_part = unpacker->in_record = false;
	unpacker->totals = (struct stream_totals){0};
	if (stream_open(&unpacker->reader, source, kind))
		return -1;
	return alphabet_read(&unpacker->reader, &unpacker->alphabet, &unpacker->both_strands);
}

/* Whether the letters must be seen one by one: to check them, or to give them other codes. */
static bool
needs_codes(const struct alphabet *alphabet)
{
	return alphabet_is_open(alphabet) || alphabet->size < 1U << alphabet_bits(alphabet);
}

static int
read_letters(struct unpacker *unpacker)
{
	unsigned bits = alphabet_bits(&unpacker->alphabet), step = TEXT_WINDOW_BITS / bits;
	uint64_t count = unpacker->value;

	if (stream_read(&unpacker->reader, unpacker->packed, divide_up(count * bits, 8)))
		return -1;
	unpacker->totals.letters += count;
	if (!needs_codes(&unpacker->alphabet))
		return 0;
	for (uint64_t at = 0; at < count; at += step)
		unpack_letters(packed_window(unpacker->packed, at * bits), bits,
		    (unsigned)min_u64(count - at, step), unpacker->codes + codes_size(bits, at));
	return codes_greatest(unpacker->codes, bits, count) < unpacker->alphabet.size
	    ? 0
	    : stream_damaged(&unpacker->reader, "a letter is not in the alphabet");
}

static bool
item_fits(const struct unpacker *unpacker)
{
	enum alphabet_kind kind = unpacker->alphabet.kind;

	if (unpacker->tag == SEQUENCE_PART)
		return unpacker->value == 0;
	if (unpacker->tag == SEQUENCE_RECORD)
		return unpacker->in_part && unpacker->value < UINT64_C(1) << 61;
	if (unpacker->tag == SEQUENCE_BREAKS &&
	    (alphabet_kind_is_open(kind) || kind == ALPHABET_BYTES))
		return false;
	return unpacker->in_record && unpacker->value > 0 && unpacker->value <= SEQUENCE_RUN_MAX;
}

/*
 * Returns 1; 0 once a sequence stream has been found whole, or a reference's text has ended; or -1.
 */
static int
read_item(struct unpacker *unpacker)
{
	struct stream_reader *reader = &unpacker->reader;
	uint64_t number;
	int more = stream_more(reader);

	if (more == 0 && !unpacker->in_part)
		return stream_damaged(reader, "it holds no file");
	if (more == 0 && unpacker->kind == STREAM_SEQUENCE) {
		unpacker->in_stream = false;
		return stream_read_end(reader, unpacker->totals);
	}
	if (more < 0 || stream_read_number(reader, &number))
		return -1;
	unpacker->tag = (enum sequence_tag)(number % SEQUENCE_TAGS);
	unpacker->value = number / SEQUENCE_TAGS;
	if (unpacker->kind == STREAM_REFERENCE && unpacker->in_part &&
	    unpacker->tag == SEQUENCE_PART && unpacker->value == SEQUENCE_TEXT_END)
		return 0;
	if (!item_fits(unpacker))
		return stream_damaged(reader, "an item is out of place or out of range");
	if (unpacker->tag == SEQUENCE_BREAKS)
		return 1;
	if (unpacker->tag == SEQUENCE_LETTERS)
		return read_letters(unpacker) ? -1 : 1;
	unpacker->in_part = true;
	unpacker->in_record = unpacker->tag == SEQUENCE_RECORD;
	unpacker->totals.items += unpacker->in_record;
	unpacker->name.size = 0;
	return stream_read_string(reader, &unpacker->name) ? -1 : 1;
}

static void
unpacker_finish(void *state)
{
	struct unpacker *unpacker = state;

	alphabet_free(&unpacker->alphabet);
	buffer_free(&unpacker->name);
	free(unpacker->new_codes);
}

/* The codes are changed where they lie, for as long as the text's letters are no wider. */
static int
append_open_letters(struct text *text, struct unpacker *unpacker)
{
	const unsigned bits = alphabet_bits(&unpacker->alphabet);
	size_t held = 0;

	for (uint64_t at = 0; at < unpacker->value; at++) {
		const unsigned code = code_get(unpacker->codes, bits, at);
		uint32_t *known = &unpacker->new_codes[code];

		if (*known && codes_size(text->bits, 1) <= codes_size(bits, 1)) {
			code_set(unpacker->codes, text->bits, held++, *known - 1);
			continue;
		}
		if (text_append_codes(text, unpacker->codes, held) ||
		    !(*known = (uint32_t)(1 +
			  text_append_letter(
			      text, dictionary_letter(unpacker->alphabet.dictionary, code)))))
			return -1;
		held = 0;
	}
	return text_append_codes(text, unpacker->codes, held);
}

static int
append_item(struct parser *parser, struct unpacker *unpacker)
{
	const char *name = (const char *)unpacker->name.data;

	if (unpacker->tag == SEQUENCE_PART && parser->plan.one_part_a_file)
		return parser->in_part ? 0 : parser_begin_part(parser, source_name(parser->source));
	if (unpacker->tag == SEQUENCE_PART)
		return parser_begin_part(
		    parser, strcmp(name, STANDARD_INPUT) ? name : source_name(parser->source));
	if (unpacker->tag == SEQUENCE_RECORD) {
		parser->where.number++;
		return parser_begin_record(parser, name, unpacker->name.size - 1, unpacker->value);
	}
	if (parser->encoder.ignoring)
		return 0;
	if (unpacker->tag == SEQUENCE_BREAKS) {
		parser->encoder.breaks += unpacker->value;
		return text_append_breaks(parser->target, unpacker->value);
	}
	parser->encoder.letters += unpacker->value;
	if (alphabet_is_open(&unpacker->alphabet))
		return append_open_letters(parser->target, unpacker);
	return text_append_packed(parser->target, unpacker->packed, 0, unpacker->value);
}

/* A reference stream is an index, so it fixes the strands, for the files after it too. */
static int
adopt_strands(struct parser *parser, const struct unpacker *unpacker)
{
	if (unpacker->kind == STREAM_REFERENCE && parser->options->both_strands &&
	    !unpacker->both_strands)
		return fail_usage("%s: the index holds one strand; drop -r, or build it with -r",
		    source_name(parser->source));
	if (unpacker->kind == STREAM_REFERENCE && !parser->strands_known)
		parser->strands_imposed = unpacker->both_strands;
	return parser_adopt_strands(parser, unpacker->both_strands);
}

/* Each of joined streams begins a part.  Returns 1, 0 after the last, or -1. */
static int
start_stream(struct parser *parser, struct unpacker *unpacker)
{
	enum stream_kind kind;
	unsigned version;

	if (stream_sniff(parser->source, &kind, &version))
		return -1;
	if (!stream_holds_sequences(kind))
		return 0;

	if (parser_end_part(parser) || open_stream(unpacker, parser->source, kind) ||
	    parser_adopt_alphabet(parser, &unpacker->alphabet) || adopt_strands(parser, unpacker))
		return -1;
	free(unpacker->new_codes);
	unpacker->new_codes = memory_zeroed(unpacker->alphabet.size, sizeof(*unpacker->new_codes));
	return unpacker->new_codes ? 1 : -1;
}

/* The index that follows a reference's text is only checked against its checksums. */
static int
skip_index(struct unpacker *unpacker)
{
	struct stream_reader *reader = &unpacker->reader;
	int more;

	while ((more = stream_more(reader)) > 0)
		reader->next = reader->end;
	unpacker->in_stream = false;
	return more < 0 ? -1 : stream_read_end(reader, unpacker->totals);
}

static int
packed_step(struct parser *parser)
{
	struct unpacker *unpacker = parser->state;

	if (!unpacker->in_stream)
		return start_stream(parser, unpacker);
	int more = read_item(unpacker);

	if (more < 0 ||
	    (more > 0 ? append_item(parser, unpacker)
		      : unpacker->in_stream && skip_index(unpacker)))
		return -1;
	return 1;
}

const struct sequence_format PACKED_FORMAT = {"sequence stream", DIALECT_LINE,
    IS_PACKED | IS_UNALIGNED, sizeof(struct unpacker), packed_step, .finish = unpacker_finish};

static int
keep_item(struct text *text, const struct unpacker *unpacker)
{
	return unpacker->tag == SEQUENCE_LETTERS
	    ? text_append_packed(text, unpacker->packed, 0, unpacker->value)
	    : text_append_breaks(text, 1);
}

static int
survey_text(struct source *source, enum stream_kind kind, struct stream_reader *reader,
    struct sequence_facts *facts, struct text *bases)
{
	struct unpacker *unpacker = memory_zeroed(1, sizeof(*unpacker));
	uint64_t fragment = 0;

	*facts = (struct sequence_facts){0};
	if (!unpacker)
		return -1;
	int more = open_stream(unpacker, source, kind) ? -1 : 1;

	alphabet_copy(&facts->alphabet, &unpacker->alphabet);
	facts->both_strands = unpacker->both_strands;
	if (more < 0 || alphabet_is_open(&facts->alphabet))
		bases = NULL;
	if (bases && text_set_alphabet(bases, &facts->alphabet))
		more = -1;
	while (more > 0 && (more = read_item(unpacker)) > 0) {
		if (bases && keep_item(bases, unpacker))
			more = -1;
		facts->files += unpacker->tag == SEQUENCE_PART;
		facts->breaks += unpacker->tag == SEQUENCE_BREAKS ? unpacker->value : 0;
		facts->fragments += unpacker->tag == SEQUENCE_LETTERS && fragment == 0;
		fragment = unpacker->tag == SEQUENCE_LETTERS ? fragment + unpacker->value : 0;
		facts->longest_fragment = max_u64(facts->longest_fragment, fragment);
	}
	if (bases && more == 0) {
		bases->both_strands = facts->both_strands;
		more = text_append_breaks(bases, 1);
	}
	facts->totals = unpacker->totals;
	*reader = unpacker->reader;
	unpacker_finish(unpacker);
	free(unpacker);
	return more;
}

int
sequence_read_text(struct source *source, struct stream_reader *reader,
    struct sequence_facts *facts, struct text *bases)
{
	return survey_text(source, STREAM_REFERENCE, reader, facts, bases);
}

int
sequence_append_facts(const struct sequence_facts *facts, struct buffer *lines)
{
	if (describe_text(lines, &facts->alphabet, facts->both_strands) ||
	    describe_number(lines, "files", facts->files) ||
	    describe_number(lines, "records", facts->totals.items) ||
	    describe_number(lines, "letters", facts->totals.letters))
		return -1;
	return describe_number(lines, "breaks", facts->breaks);
}

int
sequence_describe(struct source *source, struct buffer *lines)
{
	struct stream_reader reader;
	struct sequence_facts facts;

	bool failed = survey_text(source, STREAM_SEQUENCE, &reader, &facts, NULL) ||
	    sequence_append_facts(&facts, lines);

	alphabet_free(&facts.alphabet);
	return failed ? -1 : 0;
}
