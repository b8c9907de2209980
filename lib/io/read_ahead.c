/* The layer that reads the source below on a pipeline's thread, to decompress while we parse. */
#include "io/layer.h"

#include <string.h>

#include "base/memory.h"
#include "base/pipeline.h"

enum { BLOCKS_AHEAD = 3 };

struct ahead {
	struct layer layer;
	struct pipeline *pipeline;
};

struct block {
	size_t size;
	uint8_t bytes[LAYER_ROOM];
};

/* Once the bytes that `below` holds are used up, its layer writes straight into the block. */
static int
fill_block(void *context, void *item)
{
	struct source *below = context;
	struct block *block = item;
	const uint8_t *data;

	if (unread(below) == 0 && !below->ended) {
		const ssize_t size = below->layer->read(below->layer, block->bytes);

		block->size = (size_t)size;
		return size < 0 ? -1 : size > 0;
	}
	if (source_peek(below, 1, &data, &block->size))
		return -1;
	block->size = min_u64(block->size, LAYER_ROOM);
	memcpy(block->bytes, data, block->size);
	source_skip(below, block->size);
	return block->size > 0;
}

static ssize_t
ahead_read(struct layer *layer, uint8_t *to)
{
	void *item;
	const int more = pipeline_next(((struct ahead *)layer)->pipeline, NULL, &item);
	const struct block *block = item;

	if (more <= 0)
		return more;
	memcpy(to, block->bytes, block->size);
	return (ssize_t)block->size;
}

static void
ahead_finish(struct layer *layer)
{
	if (layer->below)
		source_interrupt(layer->below);
	pipeline_stop(((struct ahead *)layer)->pipeline);
}

int
layer_read_ahead(struct source *source)
{
	static const struct producer BLOCKS = {fill_block, .item_size = sizeof(struct block)};
	struct ahead *ahead = memory_alloc(1, sizeof(*ahead));

	if (!ahead)
		return -1;
	*ahead = (struct ahead){.layer = {.read = ahead_read, .finish = ahead_finish}};
	if (source_stack(source, &ahead->layer))
		return -1;
	return (ahead->pipeline = pipeline_start(&BLOCKS, ahead->layer.below, BLOCKS_AHEAD)) ? 0
											     : -1;
}
