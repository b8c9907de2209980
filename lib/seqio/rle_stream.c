#include "seqio/rle_stream.h"

#include "base/escape.h"
#include "seq/describe.h"

enum { ENTRY_RECORD, ENTRY_LETTER };
enum { KIND_BREAK = 1, KIND_LETTER = 2, SHORT_LENGTHS = 16, RUN_SIZE_MAX = 2 + VARINT_MAX };

#define ORIGIN_MAX (UINT64_MAX / 2)

static int
write_start(struct feed *feed)
{
	struct rle_writer *writer = feed->context;

	writer->stream = stream_create(writer->output, STREAM_RLE);
	writer->announced = feed->alphabet.size;
	return writer->stream ? alphabet_write(writer->stream, &feed->alphabet, feed->both_strands)
			      : -1;
}

static int
write_record(struct feed *feed, const char *name, uint64_t origin)
{
	struct rle_writer *writer = feed->context;

	if (stream_write_number(writer->stream, ENTRY_RECORD) ||
	    stream_write_string(writer->stream, name))
		return -1;
	return stream_write_number(writer->stream, origin);
}

/* Announces the letters below `count` that are new. */
static int
announce_letters(struct feed *feed, unsigned count)
{
	struct rle_writer *writer = feed->context;

	for (; writer->announced < count; writer->announced++)
		if (stream_write_number(writer->stream, ENTRY_LETTER) ||
		    stream_write_number(writer->stream, feed->alphabet.symbols[writer->announced]))
			return -1;
	return 0;
}

static int
write_runs(struct feed *feed, const struct fed_run *runs, size_t count)
{
	struct rle_writer *writer = feed->context;
	uint8_t bytes[FEED_BATCH * RUN_SIZE_MAX];
	size_t size = 0;
	unsigned needed = 0;

	for (size_t i = 0; i < count; i++) {
		unsigned letter = runs[i].letter;
		uint64_t kind = letter == RUN_BREAK ? KIND_BREAK : KIND_LETTER + letter;
		bool is_short = runs[i].length < SHORT_LENGTHS;

		size += varint_encode(
		    bytes + size, kind * SHORT_LENGTHS + (is_short ? runs[i].length : 0));
		if (!is_short)
			size += varint_encode(bytes + size, runs[i].length);
		if (letter >= needed && letter != RUN_BREAK)
			needed = letter + 1;
	}
	return announce_letters(feed, needed) ? -1 : stream_write(writer->stream, bytes, size);
}

const struct consumer rle_stream_consumer = {write_start, write_record, write_runs, NULL};

int
rle_write_end(struct feed *feed)
{
	struct rle_writer *writer = feed->context;

	if (announce_letters(feed, feed->alphabet.size))
		return -1;
	return stream_write_end(writer->stream, (struct stream_totals){feed->runs, feed->letters});
}

int
rle_read_start(struct rle_reader *reader, struct source *source)
{
	*reader = (struct rle_reader){0};
	if (stream_open(&reader->stream, source, STREAM_RLE))
		return -1;
	return alphabet_read(&reader->stream, &reader->alphabet, &reader->both_strands);
}

static int
pool_letter(struct rle_reader *reader, struct feed *feed, unsigned code)
{
	int pooled = feed_letter(feed, reader->alphabet.symbols[code]);

	reader->codes[code] = (uint8_t)pooled;
	return pooled < 0 ? -1 : 0;
}

static int
read_letter(struct rle_reader *reader, struct feed *feed)
{
	unsigned code = reader->alphabet.size;
	uint64_t symbol;

	if (stream_read_number(&reader->stream, &symbol))
		return -1;
	if (reader->alphabet.kind != ALPHABET_TEXT || !utf8_can_encode(symbol) ||
	    alphabet_add(&reader->alphabet, (uint32_t)symbol) != (int)code)
		return stream_damaged(&reader->stream, "a new letter does not fit the alphabet");
	return pool_letter(reader, feed, code);
}

static int
read_record(struct rle_reader *reader, struct feed *feed, struct buffer *name)
{
	uint64_t origin;

	name->size = 0;
	reader->previous = 0;
	if (stream_read_string(&reader->stream, name) ||
	    stream_read_bounded(&reader->stream, ORIGIN_MAX, "a record's origin", &origin))
		return -1;
	return feed_begin_record(feed, (const char *)name->data, origin);
}

static int
read_run(struct rle_reader *reader, struct feed *feed, uint64_t entry)
{
	uint64_t kind = entry / SHORT_LENGTHS, length = entry % SHORT_LENGTHS;

	if (length == 0 &&
	    stream_read_bounded(&reader->stream, EXPONENT_MAX, "a run's length", &length))
		return -1;
	if (!feed->open || length == 0 || kind == 0 || kind == reader->previous ||
	    kind >= KIND_LETTER + reader->alphabet.size)
		return stream_damaged(&reader->stream, "a run is malformed");
	reader->previous = (unsigned)kind;
	if (kind == KIND_BREAK)
		return feed_run(feed, RUN_BREAK, length);
	reader->totals.items++;
	reader->totals.letters += length;
	return feed_run(feed, reader->codes[kind - KIND_LETTER], length);
}

static int
read_entries(struct rle_reader *reader, struct feed *feed, struct buffer *name)
{
	int more;

	while ((more = stream_more(&reader->stream)) > 0) {
		uint64_t entry;

		if (stream_read_number(&reader->stream, &entry))
			return -1;
		if (entry == ENTRY_RECORD       ? read_record(reader, feed, name)
			: entry == ENTRY_LETTER ? read_letter(reader, feed)
						: read_run(reader, feed, entry))
			return -1;
	}
	if (more == 0 && !feed->open)
		return stream_damaged(&reader->stream, "it has no record");
	return more;
}

int
rle_read_runs(struct rle_reader *reader, struct feed *feed)
{
	struct buffer name = {0};

	feed->file = source_name(reader->stream.source);
	feed->line = 0;
	if (feed_begin_input(feed, &reader->alphabet, reader->both_strands))
		return -1;
	for (unsigned code = 0; code < reader->alphabet.size; code++)
		if (pool_letter(reader, feed, code))
			return -1;
	int result = read_entries(reader, feed, &name);

	buffer_free(&name);
	if (result || stream_read_end(&reader->stream, reader->totals))
		return -1;
	return feed_end_record(feed);
}

static int
ignore_runs(struct feed *feed, const struct fed_run *runs, size_t count)
{
	(void)feed, (void)runs, (void)count;
	return 0;
}

int
rle_describe(struct source *source, struct buffer *facts)
{
	static const struct consumer nobody = {.add_runs = ignore_runs};
	struct feed feed = {.consumer = &nobody};
	struct rle_reader reader;
	uint8_t new_code[ALPHABET_MAX];

	if (rle_read_start(&reader, source) || rle_read_runs(&reader, &feed))
		return -1;
	alphabet_sort(&feed.alphabet, new_code);
	if (describe_text(facts, &feed.alphabet, feed.both_strands) ||
	    describe_number(facts, "records", feed.records) ||
	    describe_number(facts, "letters", feed.letters))
		return -1;
	return describe_number(facts, "runs", feed.runs);
}
