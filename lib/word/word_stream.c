/* Decoding and checking the entries of a word stream. */
#include "word/word_stream.h"

#include "seq/describe.h"
#include "seq/text.h"

/* Keeps a word's bits well within 64; no text holds a word as long. */
#define LENGTH_MAX (UINT64_C(1) << TEXT_POSITION_BITS)

int
word_decoder_open(struct word_decoder *decoder, struct source *source)
{
	if (stream_open(&decoder->reader, source, STREAM_WORDS) ||
	    alphabet_read(&decoder->reader, &decoder->alphabet, &decoder->both_strands))
		return -1;
	decoder->bits = alphabet_bits(&decoder->alphabet);
	decoder->totals = (struct stream_totals){0};
	return 0;
}

static int
read_string(struct word_decoder *decoder, const char **string)
{
	decoder->string.size = 0;
	if (stream_read_string(&decoder->reader, &decoder->string))
		return -1;
	*string = (const char *)decoder->string.data;
	return 0;
}

/* Leaves the letters in the block if it holds them and no note can move it on. */
static int
read_letters(struct word_decoder *decoder, struct word *word, bool noted)
{
	static const uint8_t padding[WORD_PADDING];
	struct stream_reader *reader = &decoder->reader;
	size_t size = word_size(word->length, decoder->bits);

	if (!noted && (size_t)(reader->end - reader->next) >= size + WORD_PADDING) {
		word->letters = reader->next;
		reader->next += size;
		return 0;
	}
	decoder->letters.size = 0;
	if (stream_read_append(reader, &decoder->letters, size) ||
	    buffer_append(&decoder->letters, padding, sizeof(padding)))
		return -1;
	word->letters = decoder->letters.data;
	return 0;
}

static int
check_letters(const struct word_decoder *decoder, const struct word *word)
{
	unsigned bits = decoder->bits, spare = (unsigned)(-(word->length * bits) % 8);

	if (word->letters[word_size(word->length, bits) - 1] & low_bits(spare))
		return stream_damaged(&decoder->reader, "a word is not padded with zeros");
	if (decoder->alphabet.size == 1U << bits)
		return 0;
	for (uint64_t i = 0; i < word->length; i++)
		if (word_code(word, bits, i) >= decoder->alphabet.size)
			return stream_damaged(&decoder->reader, "a letter is outside the alphabet");
	return 0;
}

static int
read_word(struct word_decoder *decoder, bool noted, struct word *word)
{
	if (word->length == 0 || word->length > LENGTH_MAX)
		return stream_damaged(&decoder->reader, "a word's length is out of range");
	if (read_letters(decoder, word, noted) || check_letters(decoder, word) ||
	    (noted && read_string(decoder, &word->note)))
		return -1;
	for (const char *next = word->note; next && *next; next++)
		if ((uint8_t)*next < ' ' || *next == 0x7f)
			return stream_damaged(&decoder->reader, "a note holds a control character");
	decoder->totals.items++;
	decoder->totals.letters += word->length;
	return 0;
}

int
word_decoder_next(struct word_decoder *decoder, struct word *entry)
{
	struct stream_reader *reader = &decoder->reader;
	int more = reader->next < reader->end ? 1 : stream_more(reader);
	uint64_t tag;

	if (more <= 0)
		return more < 0 || stream_read_end(reader, decoder->totals) ? -1 : 0;
	if (*reader->next < 0x80)
		tag = *reader->next++;
	else if (stream_read_number(reader, &tag))
		return -1;
	*entry = (struct word){.length = tag / 2};
	return (tag ? read_word(decoder, tag % 2, entry) : read_string(decoder, &entry->note)) ? -1
											       : 1;
}

void
word_decoder_free(struct word_decoder *decoder)
{
	alphabet_free(&decoder->alphabet);
	buffer_free(&decoder->letters);
	buffer_free(&decoder->string);
}

int
words_describe(struct source *source, struct buffer *facts)
{
	struct word_decoder decoder = {0};
	struct word entry = {0};
	uint64_t groups = 0, shortest = 0, longest = 0;
	int status = word_decoder_open(&decoder, source) ? -1 : 1;

	while (status > 0 && (status = word_decoder_next(&decoder, &entry)) > 0) {
		if (starts_group(&entry)) {
			groups++;
			continue;
		}
		shortest = shortest ? min_u64(shortest, entry.length) : entry.length;
		longest = max_u64(longest, entry.length);
	}
	word_decoder_free(&decoder);
	if (status < 0 || describe_text(facts, &decoder.alphabet, decoder.both_strands) ||
	    describe_number(facts, "groups", groups) ||
	    describe_number(facts, "words", decoder.totals.items) ||
	    describe_number(facts, "letters", decoder.totals.letters) ||
	    describe_number(facts, "shortest", shortest))
		return -1;
	return describe_number(facts, "longest", longest);
}
