/* Writes and reads the run-length encoded (RLE) stream. */
#include <stdlib.h>

#include "base/memory.h"
#include "runs/rle_stream.h"

#include "base/escape.h"
#include "seq/describe.h"

enum { ENTRY_RECORD, ENTRY_LETTER };
enum { KIND_BREAK = 1, KIND_LETTER = 2, SHORT_LENGTHS = 16, RUN_SIZE_MAX = 2 * VARINT_MAX };

#define ORIGIN_MAX (UINT64_MAX / 2)

static int
write_start(struct run_pipe *pipe)
{
	struct rle_writer *writer = pipe->context;

	writer->stream = stream_create(writer->output, STREAM_RLE);
	writer->announced = pipe->alphabet.size;
	return writer->stream ? alphabet_write(writer->stream, &pipe->alphabet, pipe->both_strands)
			      : -1;
}

static int
write_record(struct run_pipe *pipe, const char *name, uint64_t origin)
{
	struct rle_writer *writer = pipe->context;

	if (stream_write_number(writer->stream, ENTRY_RECORD) ||
	    stream_write_string(writer->stream, name))
		return -1;
	return stream_write_number(writer->stream, origin);
}

/* Announces the letters below `count` that are new. */
static int
announce_letters(struct run_pipe *pipe, unsigned count)
{
	struct rle_writer *writer = pipe->context;

	for (; writer->announced < count; writer->announced++)
		if (stream_write_number(writer->stream, ENTRY_LETTER) ||
		    alphabet_write_letter(writer->stream, &pipe->alphabet, writer->announced))
			return -1;
	return 0;
}

static int
write_runs(struct run_pipe *pipe, const struct symbol_run *runs, size_t count)
{
	struct rle_writer *writer = pipe->context;
	uint8_t bytes[RUN_BATCH * RUN_SIZE_MAX];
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
	return announce_letters(pipe, needed) ? -1 : stream_write(writer->stream, bytes, size);
}

const struct run_sink rle_stream_sink = {write_start, write_record, write_runs, NULL};

int
rle_write_end(struct run_pipe *pipe)
{
	struct rle_writer *writer = pipe->context;

	if (announce_letters(pipe, pipe->alphabet.size))
		return -1;
	return stream_write_end(writer->stream, (struct stream_totals){pipe->runs, pipe->letters});
}

int
rle_read_start(struct rle_reader *reader, struct source *source)
{
	*reader = (struct rle_reader){0};
	if (stream_open(&reader->stream, source, STREAM_RLE))
		return -1;
	return alphabet_read(&reader->stream, &reader->alphabet, &reader->both_strands);
}

void
rle_reader_free(struct rle_reader *reader)
{
	alphabet_free(&reader->alphabet);
	free(reader->codes);
}

static int
pool_letter(struct rle_reader *reader, struct run_pipe *pipe, unsigned code)
{
	int pooled = run_pipe_letter(pipe, &reader->alphabet, code);

	if (pooled < 0 || RESERVE(reader->codes, reader->code_capacity, code + 1))
		return -1;
	reader->codes[code] = (uint32_t)pooled;
	return 0;
}

static int
read_letter(struct rle_reader *reader, struct run_pipe *pipe)
{
	if (!alphabet_is_open(&reader->alphabet))
		return stream_damaged(&reader->stream, "a new letter does not fit the alphabet");
	return alphabet_read_letter(&reader->stream, &reader->alphabet)
	    ? -1
	    : pool_letter(reader, pipe, reader->alphabet.size - 1);
}

static int
read_record(struct rle_reader *reader, struct run_pipe *pipe, struct buffer *name)
{
	uint64_t origin;

	name->size = 0;
	reader->previous = 0;
	if (stream_read_string(&reader->stream, name) ||
	    stream_read_bounded(&reader->stream, ORIGIN_MAX, "a record's origin", &origin))
		return -1;
	return run_pipe_begin_record(pipe, (const char *)name->data, origin);
}

static int
read_run(struct rle_reader *reader, struct run_pipe *pipe, uint64_t entry)
{
	uint64_t kind = entry / SHORT_LENGTHS, length = entry % SHORT_LENGTHS;

	if (length == 0 &&
	    stream_read_bounded(&reader->stream, EXPONENT_MAX, "a run's length", &length))
		return -1;
	if (!pipe->open || length == 0 || kind == 0 || kind == reader->previous ||
	    kind >= KIND_LETTER + reader->alphabet.size)
		return stream_damaged(&reader->stream, "a run is malformed");
	reader->previous = (unsigned)kind;
	if (kind == KIND_BREAK)
		return run_pipe_add(pipe, RUN_BREAK, length);
	reader->totals.items++;
	reader->totals.letters += length;
	return run_pipe_add(pipe, reader->codes[kind - KIND_LETTER], length);
}

static int
read_entries(struct rle_reader *reader, struct run_pipe *pipe, struct buffer *name)
{
	int more;

	while ((more = stream_more(&reader->stream)) > 0) {
		uint64_t entry;

		if (stream_read_number(&reader->stream, &entry))
			return -1;
		if (entry == ENTRY_RECORD       ? read_record(reader, pipe, name)
			: entry == ENTRY_LETTER ? read_letter(reader, pipe)
						: read_run(reader, pipe, entry))
			return -1;
	}
	if (more == 0 && !pipe->open)
		return stream_damaged(&reader->stream, "it has no record");
	return more;
}

int
rle_read_runs(struct rle_reader *reader, struct run_pipe *pipe)
{
	struct buffer name = {0};

	pipe->where = (struct location){.file = source_name(reader->stream.source)};
	if (run_pipe_begin_input(pipe, &reader->alphabet, reader->both_strands))
		return -1;
	for (unsigned code = 0; code < reader->alphabet.size; code++)
		if (pool_letter(reader, pipe, code))
			return -1;
	int result = read_entries(reader, pipe, &name);

	buffer_free(&name);
	if (result || stream_read_end(&reader->stream, reader->totals))
		return -1;
	return run_pipe_end_record(pipe);
}

int
rle_describe(struct source *source, struct buffer *facts)
{
	static const struct run_sink nobody;
	struct run_pipe pipe = {.sink = &nobody};
	struct rle_reader reader;
	bool failed = rle_read_start(&reader, source) || rle_read_runs(&reader, &pipe) ||
	    describe_text(facts, &pipe.alphabet, pipe.both_strands) ||
	    describe_number(facts, "records", pipe.records) ||
	    describe_number(facts, "letters", pipe.letters) ||
	    describe_number(facts, "runs", pipe.runs);

	rle_reader_free(&reader);
	alphabet_free(&pipe.alphabet);
	return failed ? -1 : 0;
}
