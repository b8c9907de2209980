/* Spells a text's codes as symbols, and wraps them into lines. */
#include "seqio/fasta_writer.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/escape.h"

enum { BATCH = 1 << 12 };

struct glyph {
	uint8_t bytes[UTF8_MAX];
	uint8_t size;
};

struct fasta_writer {
	struct output *output;
	bool has_headers, has_lines, single; /* single: every glyph is one byte */
	uint64_t width, column;
	struct glyph letters[NARROW_LETTERS], gap;

	/* In place of `letters`, for tokens and wide alphabets. */
	const struct dictionary *dictionary;
	unsigned bits;
	bool spaced;
	struct buffer pending;
};

static struct glyph
glyph_of(uint32_t symbol, enum alphabet_kind kind)
{
	struct glyph glyph = {{(uint8_t)symbol}, 1};

	if (kind != ALPHABET_BYTES)
		glyph.size = (uint8_t)utf8_encode(symbol, glyph.bytes);
	return glyph;
}

uint32_t
fasta_break_symbol(const struct alphabet *alphabet)
{
	uint32_t symbol = 0x100;

	for (const char *usual = "NX*?"; *usual; usual++)
		if (alphabet_code(alphabet, (uint8_t)*usual) < 0)
			return (uint8_t)*usual;
	while (alphabet_code(alphabet, symbol) >= 0)
		symbol++;
	return symbol;
}

void
fasta_writer_learn(struct fasta_writer *writer, const struct alphabet *alphabet)
{
	writer->bits = alphabet_bits(alphabet);
	writer->spaced = alphabet->kind == ALPHABET_TOKENS;
	writer->dictionary =
	    writer->spaced || alphabet_is_wide(alphabet) ? alphabet->dictionary : NULL;
	writer->single = true;
	for (unsigned code = 0; !writer->dictionary && code < alphabet->size; code++) {
		writer->letters[code] = glyph_of(alphabet_symbol(alphabet, code), alphabet->kind);
		writer->single &= writer->letters[code].size == 1;
	}
}

struct fasta_writer *
fasta_writer_new(struct output *output, const struct alphabet *alphabet, uint64_t width)
{
	enum alphabet_kind kind = alphabet->kind;
	struct fasta_writer *writer;

	if ((kind == ALPHABET_BYTES && output_expect_binary(output)) ||
	    !(writer = memory_zeroed(1, sizeof(*writer))))
		return NULL;
	writer->output = output;
	writer->has_lines = kind != ALPHABET_BYTES;
	writer->has_headers = !alphabet_is_open(alphabet) && alphabet_code(alphabet, '>') < 0;
	writer->width = writer->has_headers && width > 0 ? width : UINT64_MAX;
	writer->gap = glyph_of(fasta_break_symbol(alphabet), kind);
	fasta_writer_learn(writer, alphabet);
	return writer;
}

void
fasta_writer_free(struct fasta_writer *writer)
{
	if (writer)
		buffer_free(&writer->pending);
	free(writer);
}

int
fasta_append_header(struct buffer *to, const char *name)
{
	if (!name)
		return 0;
	if (buffer_byte(to, '>') || escape_append(to, name, ESCAPE_NAME))
		return -1;
	return buffer_byte(to, '\n');
}

int
fasta_append_range_header(struct buffer *to, const char *name, uint64_t start, uint64_t end)
{
	if (fasta_append_header(to, name))
		return -1;
	to->size -= end > 0;
	return end > 0 ? buffer_format(to, ":%" PRIu64 "-%" PRIu64 "\n", start + 1, end) : 0;
}

int
fasta_begin_range(struct fasta_writer *writer, const char *name, uint64_t start, uint64_t end)
{
	if (writer->has_headers && fasta_append_range_header(&writer->pending, name, start, end))
		return -1;
	return output_drain(writer->output, &writer->pending);
}

int
fasta_end(struct fasta_writer *writer)
{
	bool needs_newline = writer->has_headers ? writer->column > 0 : writer->has_lines;

	writer->column = 0;
	return needs_newline ? output_write(writer->output, "\n", 1) : 0;
}

/* Writes at most BATCH symbols. */
static int
write_batch(struct fasta_writer *writer, const struct glyph *glyphs, bool single,
    const uint8_t *codes, size_t count)
{
	uint8_t bytes[BATCH * (UTF8_MAX + 1)], *out = bytes;

	while (count > 0) {
		size_t part = min_u64(count, writer->width - writer->column);

		if (single) {
			for (size_t i = 0; i < part; i++)
				*out++ = glyphs[codes[i]].bytes[0];
		} else {
			for (size_t i = 0; i < part; out += glyphs[codes[i++]].size)
				memcpy(out, glyphs[codes[i]].bytes, UTF8_MAX);
		}
		codes += part;
		count -= part;
		writer->column += part;
		if (writer->column == writer->width) {
			*out++ = '\n';
			writer->column = 0;
		}
	}
	return output_write(writer->output, bytes, (size_t)(out - bytes));
}

static int
write_entry(struct fasta_writer *writer, unsigned code)
{
	const struct letter letter = dictionary_letter(writer->dictionary, code);

	if ((writer->column++ && writer->spaced && buffer_byte(&writer->pending, ' ')) ||
	    buffer_append(&writer->pending, letter.bytes, letter.size))
		return -1;
	return output_drain(writer->output, &writer->pending);
}

int
fasta_write_codes(struct fasta_writer *writer, const uint8_t *codes, size_t count)
{
	for (size_t at = 0; writer->dictionary && at < count; at++)
		if (write_entry(writer, code_get(codes, writer->bits, at)))
			return -1;
	for (size_t at = 0; !writer->dictionary && at < count; at += BATCH)
		if (write_batch(writer, writer->letters, writer->single, codes + at,
			min_u64(count - at, BATCH)))
			return -1;
	return 0;
}

static int
repeat(struct fasta_writer *writer, const struct glyph *glyph, uint64_t count)
{
	static const uint8_t ZEROS[BATCH];

	for (uint64_t part; count > 0; count -= part) {
		part = min_u64(count, BATCH);
		if (write_batch(writer, glyph, glyph->size == 1, ZEROS, part))
			return -1;
	}
	return 0;
}

int
fasta_write_run(struct fasta_writer *writer, unsigned code, uint64_t count)
{
	if (!writer->dictionary)
		return repeat(writer, &writer->letters[code], count);
	for (; count > 0; count--)
		if (write_entry(writer, code))
			return -1;
	return 0;
}

int
fasta_write_breaks(struct fasta_writer *writer, uint64_t count)
{
	return repeat(writer, &writer->gap, count);
}

int
fasta_write_text(
    struct fasta_writer *writer, const struct text *text, uint64_t position, uint64_t count)
{
	uint8_t codes[BATCH * CODE_SIZE_MAX];

	for (uint64_t end = position + count; position < end;) {
		uint64_t gap = text_next_break(text, position, min_u64(end, position + BATCH));
		uint64_t next = text_next_letter(text, gap, end);

		text_unpack(text, position, gap - position, codes);
		if (fasta_write_codes(writer, codes, gap - position) ||
		    fasta_write_breaks(writer, next - gap))
			return -1;
		position = next;
	}
	return 0;
}
