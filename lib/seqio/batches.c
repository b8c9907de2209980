#include "seqio/batches.h"

#include "base/tasks.h"

enum { BATCH_SIZE = 1 << 22 };

struct pipeline {
	struct batches *batches;
	batch_function *function;
	void *context;
	int more; /* as reader_fill last returned */

	/* The batch in use, whose words start before `end`. */
	const struct text *text;
	struct text copy;
	uint64_t end;
	size_t files_before;
	uint64_t records_before;
};

int
batches_open(struct batches *batches, struct inputs *inputs, const struct read_options *options)
{
	if (text_init(&batches->text) ||
	    !(batches->reader = reader_open(inputs, options, batches->plan, &batches->text)) ||
	    reader_fill(batches->reader) < 0)
		return -1;
	return alphabet_is_open(&batches->text.alphabet) && !batches->growing
	    ? reader_finish(batches->reader)
	    : 0;
}

void
batches_close(struct batches *batches)
{
	reader_close(batches->reader);
	text_free(&batches->text);
}

int
batches_read_ahead(struct batches *batches, uint64_t size)
{
	int more;

	do
		more = reader_fill(batches->reader);
	while (more > 0 && batches->text.layout.size < size);
	return more;
}

/* The letters at the end of the text that may start a word which goes on in what is unread. */
static uint64_t
unfinished(const struct batches *batches)
{
	const uint64_t size = batches->text.layout.size;

	/* The reverse strand starts where the text ends. */
	return text_next_break(&batches->text, size, size + min_u64(batches->reach - 1, size)) -
	    size;
}

/* A batch is no smaller than what it leaves to the next, so that copying that takes linear time. */
static int
read_batch(struct pipeline *pipeline)
{
	struct batches *batches = pipeline->batches;

	do
		pipeline->more = batches_read_ahead(batches, BATCH_SIZE);
	while (pipeline->more > 0 && batches->text.layout.size < 2 * unfinished(batches));
	return pipeline->more < 0 ? -1 : 0;
}

static int
use_batch(const struct pipeline *pipeline)
{
	const struct layout *layout = &pipeline->text->layout;

	for (size_t part = 0; part < layout->part_count; part++) {
		struct batch batch = {pipeline->text, layout->parts[part].start,
		    part + 1 < layout->part_count ? layout->parts[part + 1].start : pipeline->end,
		    pipeline->files_before + part, pipeline->records_before};

		if (pipeline->function(pipeline->context, &batch))
			return -1;
	}
	return 0;
}

static int
read_or_use(void *context, size_t task, unsigned thread)
{
	(void)thread;
	return task == 0 ? use_batch(context) : read_batch(context);
}

/* Uses what has been read, and reads the next batch. */
static int
advance(struct pipeline *pipeline)
{
	struct batches *batches = pipeline->batches;
	struct text *text = &batches->text;
	const uint64_t keep = unfinished(batches);

	pipeline->end = text->layout.size - keep;

	if (batches->threads == 1) {
		pipeline->text = text;
		return use_batch(pipeline) || text_drop(text, keep) || read_batch(pipeline) ? -1
											    : 0;
	}
	pipeline->text = &pipeline->copy;
	if (text_copy(&pipeline->copy, text) || text_drop(text, keep))
		return -1;
	return tasks_run(2, 2, read_or_use, pipeline);
}

static int
run_pipeline(struct pipeline *pipeline)
{
	struct text *text = &pipeline->batches->text;

	while (pipeline->more) {
		size_t ended_files = text->layout.part_count - 1;
		size_t ended_records = text->layout.record_count - (text->open && !text->anonymous);

		if (advance(pipeline))
			return -1;
		pipeline->files_before += ended_files;
		pipeline->records_before += ended_records;
	}
	pipeline->text = text;
	pipeline->end = text->layout.size;
	return use_batch(pipeline);
}

static int
run_whole_batches(struct batches *batches, batch_function *function, void *context)
{
	struct text *text = &batches->text;

	for (int more = 1; more >= 0;
	     more = batches_read_ahead(batches, 2 * text->layout.size - 2)) {
		struct batch batch = {.text = text, .start = 1, .end = text->layout.size};

		if (function(context, &batch) || text_drop(text, text->layout.size - batch.end))
			return -1;
		if (!more)
			return 0;
	}
	return -1;
}

int
batches_run(struct batches *batches, batch_function *function, void *context)
{
	if (batches->reach == 0)
		return run_whole_batches(batches, function, context);
	struct pipeline pipeline = {.batches = batches, .function = function, .context = context};
	bool failed = text_init(&pipeline.copy) || read_batch(&pipeline) || run_pipeline(&pipeline);

	text_free(&pipeline.copy);
	return failed ? -1 : 0;
}
