/* The output type bin: a word stream, as word_stream.h describes it. */
#include "word/private.h"

static int
put_string(struct buffer *to, const char *string)
{
	return buffer_varint(to, strlen(string)) ? -1 : buffer_string(to, string);
}

static int
write_entry(struct emitter *emitter, const struct found_word *word)
{
	const unsigned bits = emitter->report->bits;
	const uint64_t length = word->length;
	const uint8_t *codes = word->codes;
	struct buffer *to = &emitter->pending;
	unsigned pending = 0, filled = 0;

	if (buffer_varint(to, 2 * length + (word->note != NULL)) ||
	    buffer_reserve(to, divide_up(length * bits, 8)))
		return -1;
	uint8_t *out = to->data + to->size;

	for (uint64_t i = 0; i < length; i++) {
		pending = pending << bits | code_get(codes, bits, i);
		for (filled += bits; filled >= 8; filled -= 8)
			*out++ = (uint8_t)(pending >> (filled - 8));
	}
	if (filled)
		*out++ = (uint8_t)(pending << (8 - filled));
	to->size = (size_t)(out - to->data);
	emitter->words++;
	emitter->letters += length;
	return word->note ? put_string(to, word->note) : 0;
}

static int
write_key_entries(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	const unsigned bits = emitter->report->bits;
	struct buffer *to = &emitter->pending;
	uint64_t letters = 0;

	if (buffer_reserve(to, count * sizeof(uint64_t)))
		return -1;
	uint8_t *out = to->data + to->size;

	for (size_t i = 0; i < count; i++) {
		unsigned length = key_length(keys[i]);

		store_be64(out, (uint64_t)length << 57 | key_letters(keys[i]) >> 8);
		out += 1 + (length * bits + 7) / 8;
		letters += length;
	}
	to->size = (size_t)(out - to->data);
	emitter->words += count;
	emitter->letters += letters;
	return 0;
}

static int
end_stream(struct report *report)
{
	struct stream_totals totals = {0};

	for (struct emitter *emitter = report->emitters;
	     emitter < report->emitters + report->threads; emitter++) {
		totals.items += emitter->words;
		totals.letters += emitter->letters;
		emitter->words = emitter->letters = 0;
	}
	int result = report->writer ? stream_write_end(report->writer, totals) : 0;

	stream_writer_free(report->writer);
	report->writer = NULL;
	return result;
}

/* A stream has one alphabet, so a group with another starts a new stream after the first. */
static int
begin_stream(struct report *report)
{
	if (end_stream(report) || !(report->writer = stream_create(report->output, STREAM_WORDS)))
		return -1;
	return alphabet_write(report->writer, &report->alphabet, report->both_strands);
}

static int
write_group_entry(struct report *report, const char *name)
{
	if (!name)
		return 0;
	return stream_write_number(report->writer, 0) ? -1
						      : stream_write_string(report->writer, name);
}

static int
write_body(struct report *report, const uint8_t *data, size_t size)
{
	return stream_write(report->writer, data, size);
}

const struct output_type STREAM_OUTPUT = {"bin", SUPPLY_WORDS, {.lengths = true, .letters = true},
    .binary = true, .write = write_entry, .write_keys = write_key_entries,
    .begin_alphabet = begin_stream, .begin_group = write_group_entry, .pass_on = write_body,
    .finish = end_stream};
