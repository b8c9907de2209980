/* A pipeline whose items are chunks of whole records. */
#include "seqio/record_queue.h"

#include <stdlib.h>

#include "base/pipeline.h"
#include "seqio/parser.h"

enum { CHUNKS_AHEAD = 4 };

/* All but `pipeline` and `shared_seen` is the thread's until it has stopped. */
struct record_queue {
	struct pipeline *pipeline;
	struct inputs inputs;
	struct read_options options;
	struct input_traits seen, *shared_seen;
	struct reader *reader;
	struct text text;
	struct originals originals;
	bool begun; /* a chunk has been filled */
};

static int
fill_chunk(void *context, void *item)
{
	struct record_queue *queue = context;
	struct chunk *chunk = item;
	struct text *text = &queue->text;
	int more;

	do
		more = reader_fill(queue->reader);
	while (more > 0 && text->layout.record_count == text->open);
	if (more < 0 || (more == 0 && queue->begun))
		return more;
	queue->begun = true;
	if ((!chunk->text.letters && text_init(&chunk->text)) || text_copy(&chunk->text, text) ||
	    originals_move(
		&chunk->records, &queue->originals, text->layout.record_count - text->open))
		return -1;
	return text_drop(text, UINT64_MAX) ? -1 : 1;
}

static void
release_chunk(void *item)
{
	struct chunk *chunk = item;

	text_free(&chunk->text);
	originals_free(&chunk->records);
}

struct record_queue *
record_queue_start(
    const char *const *paths, size_t count, const struct read_options *options, unsigned threads)
{
	static const struct producer CHUNKS = {
	    fill_chunk, release_chunk, sizeof(struct chunk), .needs_thread = true};
	struct record_queue *queue = memory_alloc(1, sizeof(*queue));

	if (!queue)
		return NULL;
	const struct read_plan plan = {.converting = true,
	    .may_be_empty = true,
	    .more_follow = true,
	    .originals = &queue->originals};

	*queue = (struct record_queue){
	    .options = *options, .shared_seen = options->seen, .originals.format = &EMPTY_FORMAT};
	queue->options.seen = &queue->seen;
	queue->originals.inputs = &queue->inputs;
	inputs_init(&queue->inputs, paths, count, threads);
	if (text_init(&queue->text) == 0 &&
	    (queue->reader = reader_open(&queue->inputs, &queue->options, plan, &queue->text))) {
		reader_share_threads(queue->reader);
		if ((queue->pipeline = pipeline_start(&CHUNKS, queue, CHUNKS_AHEAD)))
			return queue;
	}
	record_queue_stop(queue);
	return NULL;
}

void
record_queue_stop(struct record_queue *queue)
{
	if (!queue)
		return;
	pipeline_stop(queue->pipeline);
	if (queue->shared_seen)
		queue->shared_seen->traits |= queue->seen.traits;
	reader_close(queue->reader);
	inputs_close(&queue->inputs);
	text_free(&queue->text);
	originals_free(&queue->originals);
	free(queue);
}

int
record_queue_next(struct record_queue *queue, struct record_queue *mate, const struct chunk **chunk)
{
	void *item;
	const int more = pipeline_next(queue->pipeline, mate ? mate->pipeline : NULL, &item);

	*chunk = item;
	return more;
}

const struct originals *
record_queue_origin(const struct record_queue *queue)
{
	return &queue->originals;
}
