/*
 * gzip, of any number of members.  Those that are BGZF blocks state their sizes, so libdeflate
 * inflates them side by side; the others are streamed, by ISA-L if it is installed and else by
 * zlib.
 */
#include "io/layer.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>
#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include "base/bits.h"
#include "base/buffer.h"
#include "base/memory.h"
#include "base/tasks.h"

enum {
	BGZF_HEADER = 18,
	BGZF_TRAILER = 8,
	BGZF_BLOCK_MAX = 1 << 16,
	BLOCKS_PER_THREAD = 16,
	INFLATERS_MAX = 8
};

/* zlib's way to ask for a gzip header, and to say that it has just read one. */
enum { GZIP_WINDOW = 16 + MAX_WBITS, BEFORE_BLOCK = 128 };

struct block {
	const uint8_t *from;
	size_t size, inflated_at, inflated_size;
};

struct gzip {
	struct layer layer;
	z_stream stream;
#ifdef HAVE_ISAL
	struct inflate_state body;
#endif
	bool in_member;
	bool full;      /* the last chunk was, so there may be more without any input */
	bool needs_end; /* the last member was a BGZF block, and not the empty last one */
	unsigned threads;
	struct libdeflate_decompressor *inflaters[INFLATERS_MAX];
	struct block blocks[INFLATERS_MAX * BLOCKS_PER_THREAD];
	struct buffer inflated;
	size_t given; /* of the inflated bytes */
};

/* The size of the BGZF block that starts here, or 0 if none does. */
static size_t
block_size(const uint8_t *data, size_t size)
{
	if (size < BGZF_HEADER || memcmp(data, "\x1f\x8b\x08\x04", 4) != 0 ||
	    memcmp(data + 10, "\6\0BC\2\0", 6) != 0)
		return 0;
	return (size_t)(data[16] | data[17] << 8) + 1;
}

static int
inflate_block(void *context, size_t task, unsigned thread)
{
	struct gzip *gzip = context;
	const struct block *block = &gzip->blocks[task];
	size_t used;

	if (!gzip->inflaters[thread] &&
	    !(gzip->inflaters[thread] = libdeflate_alloc_decompressor()))
		return memory_exhausted();
	if (libdeflate_gzip_decompress_ex(gzip->inflaters[thread], block->from, block->size,
		gzip->inflated.data + block->inflated_at, block->inflated_size, &used,
		NULL) != LIBDEFLATE_SUCCESS ||
	    used != block->size)
		return layer_corrupt(&gzip->layer, "BGZF");
	return 0;
}

/* Inflates the block that starts here, and those after it that have arrived. */
static int
inflate_blocks(struct gzip *gzip, size_t first_size)
{
	struct source *below = gzip->layer.below;
	size_t most = (size_t)gzip->threads * BLOCKS_PER_THREAD, count = 0, used = 0, total = 0;
	size_t want = source_facts(below).size ? most * BGZF_BLOCK_MAX / 4 : first_size, size;
	const uint8_t *data;

	if (source_peek(below, want, &data, &size))
		return -1;
	if (size < first_size)
		return layer_cut(&gzip->layer, "BGZF");
	for (size_t next = first_size; count < most && next > 0 && next <= size - used;
	     next = block_size(data + used, size - used)) {
		if (next < BGZF_HEADER + BGZF_TRAILER)
			return layer_corrupt(&gzip->layer, "BGZF");
		size_t inflated_size = load_le32(data + used + next - 4);

		if (inflated_size > BGZF_BLOCK_MAX)
			return layer_corrupt(&gzip->layer, "BGZF");
		gzip->blocks[count++] = (struct block){data + used, next, total, inflated_size};
		gzip->needs_end = inflated_size > 0;
		used += next;
		total += inflated_size;
	}
	gzip->inflated.size = gzip->given = 0;
	if (buffer_reserve(&gzip->inflated, total) ||
	    tasks_run(gzip->threads, count, inflate_block, gzip))
		return -1;
	gzip->inflated.size = total;
	source_skip(below, used);
	return 0;
}

/* Inflates from `from` to `to`, whose sizes `used` and `made` become the bytes read and written. */
static int
run_zlib(struct gzip *gzip, int flush, const uint8_t *from, size_t *used, uint8_t *to, size_t *made)
{
	z_stream *stream = &gzip->stream;

	stream->next_in = (Bytef *)from;
	stream->avail_in = (uInt)*used;
	stream->next_out = to;
	stream->avail_out = (uInt)*made;
	const int result = inflate(stream, flush);

	*used -= stream->avail_in;
	*made -= stream->avail_out;
	gzip->in_member = result != Z_STREAM_END;
	if (result == Z_OK || result == Z_BUF_ERROR || result == Z_STREAM_END)
		return 0;
	return result == Z_MEM_ERROR ? memory_exhausted() : layer_corrupt(&gzip->layer, "gzip");
}

/* As run_zlib, by the faster library.  No byte after the member is read. */
static int
run_inflater(struct gzip *gzip, const uint8_t *from, size_t *used, uint8_t *to, size_t *made)
{
#ifdef HAVE_ISAL
	struct inflate_state *body = &gzip->body;

	/* zlib checks the header, however it is cut, and stops before the first block. */
	if (!(gzip->stream.data_type & BEFORE_BLOCK)) {
		isal_inflate_init(body);
		body->crc_flag = ISAL_GZIP_NO_HDR_VER;
		return run_zlib(gzip, Z_BLOCK, from, used, to, made);
	}
	body->next_in = (uint8_t *)from;
	body->avail_in = (uint32_t)*used;
	body->next_out = to;
	body->avail_out = (uint32_t)*made;
	if (isal_inflate(body) != ISAL_DECOMP_OK)
		return layer_corrupt(&gzip->layer, "gzip");
	*used -= body->avail_in;
	*made -= body->avail_out;
	gzip->in_member = body->block_state != ISAL_BLOCK_FINISH;
	return 0;
#else
	return run_zlib(gzip, Z_NO_FLUSH, from, used, to, made);
#endif
}

static ssize_t
inflate_member(struct gzip *gzip, uint8_t *to)
{
	const uint8_t *data;
	size_t size, made = LAYER_ROOM;

	if (source_peek(gzip->layer.below, !gzip->full, &data, &size))
		return -1;
	if (!gzip->full && size == 0)
		return layer_cut(&gzip->layer, "gzip");
	size = min_u64(size, LAYER_ROOM);
	if (run_inflater(gzip, data, &size, to, &made))
		return -1;
	gzip->full = made == LAYER_ROOM;
	source_skip(gzip->layer.below, size);
	return (ssize_t)made;
}

/* Returns 1, 0 at the end of the file, or -1. */
static int
start_member(struct gzip *gzip)
{
	struct source *below = gzip->layer.below;
	const uint8_t *data;
	size_t size;

	if (source_peek(below, BGZF_HEADER, &data, &size))
		return -1;
	size_t block = block_size(data, size);

	if (block > 0)
		return inflate_blocks(gzip, block) ? -1 : 1;
	if (size == 0)
		return gzip->needs_end ? source_lacks_eof_block(below) : 0;
	if (layer_skip_zeros(&gzip->layer, data, size))
		return 1;
	gzip->in_member = true;
	gzip->needs_end = false;
	inflateReset(&gzip->stream);
	gzip->stream.data_type = 0;
	return 1;
}

static ssize_t
gzip_read(struct layer *layer, uint8_t *to)
{
	struct gzip *gzip = (struct gzip *)layer;

	while (gzip->given == gzip->inflated.size) {
		if (gzip->in_member) {
			ssize_t made = inflate_member(gzip, to);

			if (made != 0)
				return made;
			continue;
		}
		int more = start_member(gzip);

		if (more <= 0)
			return more;
	}
	size_t size = min_u64(gzip->inflated.size - gzip->given, LAYER_ROOM);

	memcpy(to, gzip->inflated.data + gzip->given, size);
	gzip->given += size;
	return (ssize_t)size;
}

static void
gzip_finish(struct layer *layer)
{
	struct gzip *gzip = (struct gzip *)layer;

	inflateEnd(&gzip->stream);
	for (unsigned thread = 0; thread < gzip->threads; thread++)
		libdeflate_free_decompressor(gzip->inflaters[thread]);
	buffer_free(&gzip->inflated);
}

int
layer_gzip(struct source *source, unsigned threads)
{
	struct gzip *gzip = memory_zeroed(1, sizeof(*gzip));

	if (!gzip)
		return -1;
	gzip->layer = (struct layer){.read = gzip_read, .finish = gzip_finish};
	gzip->threads = (unsigned)min_u64(max_u64(threads, 1), INFLATERS_MAX);
	if (source_stack(source, &gzip->layer))
		return -1;
	return inflateInit2(&gzip->stream, GZIP_WINDOW) == Z_OK ? 0 : memory_exhausted();
}
