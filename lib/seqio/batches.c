/* Cuts the input into overlapping batches, which a pipeline reads ahead. */
#include "seqio/batches.h"

#include "base/pipeline.h"

enum { BATCH_SIZE = 1 << 22 };

/* A stretch of the input, which is one batch for each file in it.  Its words start before `end`. */
struct stretch {
	const struct text *text;
	struct text copy; /* what `text` points to, if the reader goes on meanwhile */
	uint64_t end;
	size_t files_before;
	uint64_t records_before;
};

/* The reading side of the pipeline. */
struct cutter {
	struct batches *batches;
	struct stretch read; /* the reader's own text; `end` is 0 before the first stretch */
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

/* Drops the last stretch from the reader's text, and reads the next.  Returns as reader_fill. */
static int
read_stretch(struct cutter *cutter)
{
	struct batches *batches = cutter->batches;
	struct text *text = &batches->text;
	struct stretch *read = &cutter->read;
	int more;

	if (read->end > 0) {
		read->files_before += text->layout.part_count - 1;
		read->records_before +=
		    text->layout.record_count - (text->open && !text->anonymous);
		if (text_drop(text, text->layout.size - read->end))
			return -1;
	}
	/* A stretch is no smaller than what it leaves to the next, so copying takes linear time. */
	do
		more = batches_read_ahead(batches, max_u64(batches->size, BATCH_SIZE));
	while (more > 0 && text->layout.size < 2 * unfinished(batches));
	read->end = text->layout.size - (more > 0 ? unfinished(batches) : 0);
	return more;
}

/* The last stretch does not go through the pipeline, but stays in the reader's text. */
static int
fill_stretch(void *context, void *item)
{
	struct cutter *cutter = context;
	struct stretch *stretch = item;
	const struct stretch *read = &cutter->read;
	const int more = read_stretch(cutter);

	*stretch = (struct stretch){
	    read->text, stretch->copy, read->end, read->files_before, read->records_before};
	if (more <= 0 || cutter->batches->threads == 1)
		return more;
	stretch->text = &stretch->copy;
	return (!stretch->copy.letters && text_init(&stretch->copy)) ||
		text_copy(&stretch->copy, read->text)
	    ? -1
	    : 1;
}

static void
release_stretch(void *item)
{
	text_free(&((struct stretch *)item)->copy);
}

static int
use_stretch(const struct stretch *stretch, batch_function *function, void *context)
{
	const struct layout *layout = &stretch->text->layout;

	for (size_t part = 0; part < layout->part_count; part++) {
		struct batch batch = {stretch->text, layout->parts[part].start,
		    part + 1 < layout->part_count ? layout->parts[part + 1].start : stretch->end,
		    stretch->files_before + part, stretch->records_before};

		if (function(context, &batch))
			return -1;
	}
	return 0;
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
	static const struct producer STRETCHES = {
	    fill_stretch, release_stretch, .item_size = sizeof(struct stretch)};

	if (batches->reach == 0)
		return run_whole_batches(batches, function, context);
	reader_share_threads(batches->reader);
	struct cutter cutter = {batches, .read.text = &batches->text};
	struct pipeline *pipeline = pipeline_start(&STRETCHES, &cutter, batches->threads != 1);
	int more = pipeline ? 1 : -1;

	for (void *stretch; more > 0 && (more = pipeline_next(pipeline, NULL, &stretch)) > 0;)
		more = use_stretch(stretch, function, context) ? -1 : 1;
	pipeline_stop(pipeline);
	return more < 0 ? -1 : use_stretch(&cutter.read, function, context);
}
