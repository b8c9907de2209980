/* Finding the runs of sequence files, a batch of text at a time. */
#include <stdlib.h>

#include "runs/run_pipe.h"
#include "seqio/batches.h"

enum { UNPACK_BATCH = 4096 };

struct splitter {
	struct run_pipe *pipe;
	const struct text *text;
	unsigned known; /* the text's letters that have their codes */
	uint32_t *codes;
	size_t capacity;
};

/* The runs' ends are listed first, since a branch at each would be guessed wrong. */
static int
split_letters(struct splitter *splitter, uint64_t start, size_t count)
{
	const unsigned bits = splitter->text->bits;
	uint8_t codes[UNPACK_BATCH * CODE_SIZE_MAX];
	uint16_t ends[UNPACK_BATCH];
	size_t runs = 0;

	text_unpack(splitter->text, start, count, codes);
	for (size_t i = 1; i < count; i++) {
		ends[runs] = (uint16_t)i;
		runs += code_get(codes, bits, i) != code_get(codes, bits, i - 1);
	}
	ends[runs++] = (uint16_t)count;
	for (size_t run = 0, at = 0; run < runs; at = ends[run++])
		if (run_pipe_add(
			splitter->pipe, splitter->codes[code_get(codes, bits, at)], ends[run] - at))
			return -1;
	return 0;
}

static int
split_range(struct splitter *splitter, uint64_t start, uint64_t end)
{
	const struct text *text = splitter->text;

	for (uint64_t stop; start < end; start = stop) {
		bool is_break = text_is_break(text, start);

		stop = is_break ? text_next_letter(text, start, end)
				: text_next_break(text, start, min_u64(end, start + UNPACK_BATCH));
		if (is_break ? run_pipe_add(splitter->pipe, RUN_BREAK, stop - start)
			     : split_letters(splitter, start, stop - start))
			return -1;
	}
	return 0;
}

static int
learn_letters(struct splitter *splitter)
{
	const struct text *text = splitter->text;
	const struct layout *layout = &text->layout;

	splitter->pipe->where = (struct location){
	    .file = layout_name(layout, layout->parts[layout->part_count - 1].name)};
	if (run_pipe_begin_input(splitter->pipe, &text->alphabet, text->both_strands) ||
	    RESERVE(splitter->codes, splitter->capacity, text->alphabet.size))
		return -1;
	for (; splitter->known < text->alphabet.size; splitter->known++) {
		int code = run_pipe_letter(splitter->pipe, &text->alphabet, splitter->known);

		if (code < 0)
			return -1;
		splitter->codes[splitter->known] = (uint32_t)code;
	}
	return 0;
}

/* If the pipe has an open record, the batch's first record is the rest of it. */
static int
split_batch(void *context, struct batch *batch)
{
	struct splitter *splitter = context;
	const struct layout *layout = &batch->text->layout;
	struct run_pipe *pipe = splitter->pipe;

	if (layout->record_count && learn_letters(splitter))
		return -1;
	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];
		bool whole = i + 1 < layout->record_count || !splitter->text->open;

		if ((!pipe->open &&
			run_pipe_begin_record(
			    pipe, layout_name(layout, record->name), record->origin)) ||
		    split_range(splitter, record->start, record->start + record->length) ||
		    (whole && run_pipe_end_record(pipe)))
			return -1;
	}
	return 0;
}

int
run_pipe_read_sequences(
    struct run_pipe *pipe, struct inputs *inputs, const struct read_options *options)
{
	struct batches batches = {.growing = true,
	    .plan = {.converting = pipe->converting,
		.coordinates = pipe->coordinates,
		.until = STREAM_RLE}};
	struct splitter splitter = {.pipe = pipe, .text = &batches.text};
	bool failed = batches_open(&batches, inputs, options) ||
	    batches_run(&batches, split_batch, &splitter);

	batches_close(&batches);
	free(splitter.codes);
	return failed ? -1 : 0;
}
