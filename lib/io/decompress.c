/* Recognises compressed files, and reads bzip2, xz and zstd through their libraries. */
#include "io/layer.h"

#include <bzlib.h>
#include <lzma.h>
#include <zstd.h>
#include <zstd_errors.h>

#include "base/bits.h"
#include "base/error.h"
#include "base/memory.h"

enum outcome { OUTCOME_INSIDE, OUTCOME_WHOLE, OUTCOME_CORRUPT, OUTCOME_NO_MEMORY };

/* One call of a library: it lowers the sizes by what it has used.  No input after `last`. */
struct transfer {
	const uint8_t *from;
	uint8_t *to;
	size_t size, room;
	bool last;
};

struct decoder {
	struct layer layer;
	const struct codec *codec;
	bool started; /* the library's state is set up */
	bool whole;   /* the input may end here */
	bool full;    /* the last call filled its room, so it may have more to give */
	bz_stream bzip2;
	lzma_stream xz;
	ZSTD_DCtx *zstd;
};

struct codec {
	const char *name, *magic;
	size_t magic_size;
	enum outcome (*run)(struct decoder *decoder, struct transfer *transfer);
};

int
layer_cut(const struct layer *layer, const char *format)
{
	return fail("%s: the %s data is cut short", source_name(layer->below), format);
}

int
layer_corrupt(const struct layer *layer, const char *format)
{
	return fail("%s: the %s data is corrupt", source_name(layer->below), format);
}

bool
layer_skip_zeros(const struct layer *layer, const uint8_t *data, size_t size)
{
	size_t zeros = 0;

	while (zeros < size && data[zeros] == 0)
		zeros++;
	source_skip(layer->below, zeros);
	return zeros > 0;
}

static enum outcome
run_bzip2(struct decoder *decoder, struct transfer *transfer)
{
	bz_stream *stream = &decoder->bzip2;

	if (!decoder->started && BZ2_bzDecompressInit(stream, 0, 0) != BZ_OK)
		return OUTCOME_NO_MEMORY;
	stream->next_in = (char *)transfer->from;
	stream->avail_in = (unsigned)transfer->size;
	stream->next_out = (char *)transfer->to;
	stream->avail_out = (unsigned)transfer->room;

	int result = BZ2_bzDecompress(stream);

	transfer->size = stream->avail_in;
	transfer->room = stream->avail_out;
	decoder->started = result != BZ_STREAM_END;
	if (result == BZ_STREAM_END) {
		BZ2_bzDecompressEnd(stream);
		return OUTCOME_WHOLE;
	}
	if (result == BZ_OK)
		return OUTCOME_INSIDE;
	return result == BZ_MEM_ERROR ? OUTCOME_NO_MEMORY : OUTCOME_CORRUPT;
}

static enum outcome
run_xz(struct decoder *decoder, struct transfer *transfer)
{
	lzma_stream *stream = &decoder->xz;

	/* This knows xz, and the older lzma and lzip. */
	if (!decoder->started &&
	    lzma_auto_decoder(stream, UINT64_MAX, LZMA_CONCATENATED) != LZMA_OK)
		return OUTCOME_NO_MEMORY;
	decoder->started = true;
	stream->next_in = transfer->from;
	stream->avail_in = transfer->size;
	stream->next_out = transfer->to;
	stream->avail_out = transfer->room;

	lzma_ret result = lzma_code(stream, transfer->last ? LZMA_FINISH : LZMA_RUN);

	transfer->size = stream->avail_in;
	transfer->room = stream->avail_out;
	if (result == LZMA_STREAM_END)
		return OUTCOME_WHOLE;
	if (result == LZMA_OK || result == LZMA_BUF_ERROR)
		return OUTCOME_INSIDE;
	return result == LZMA_MEM_ERROR ? OUTCOME_NO_MEMORY : OUTCOME_CORRUPT;
}

static enum outcome
run_zstd(struct decoder *decoder, struct transfer *transfer)
{
	ZSTD_inBuffer in = {transfer->from, transfer->size, 0};
	ZSTD_outBuffer out = {transfer->to, transfer->room, 0};

	if (!decoder->started) {
		if (!(decoder->zstd = ZSTD_createDCtx()))
			return OUTCOME_NO_MEMORY;
		/* Genomes are often compressed with zstd --long. */
		ZSTD_DCtx_setParameter(decoder->zstd, ZSTD_d_windowLogMax,
		    ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
		decoder->started = true;
	}
	size_t result = ZSTD_decompressStream(decoder->zstd, &out, &in);

	transfer->size -= in.pos;
	transfer->room -= out.pos;
	if (!ZSTD_isError(result))
		return result == 0 ? OUTCOME_WHOLE : OUTCOME_INSIDE;
	return ZSTD_getErrorCode(result) == ZSTD_error_memory_allocation ? OUTCOME_NO_MEMORY
									 : OUTCOME_CORRUPT;
}

static ssize_t
decoder_read(struct layer *layer, uint8_t *to)
{
	struct decoder *decoder = (struct decoder *)layer;

	for (;;) {
		bool wait = decoder->whole || !decoder->full;
		const uint8_t *data;
		size_t size;

		if (source_peek(layer->below, wait, &data, &size))
			return -1;
		if (size == 0 && decoder->whole)
			return 0;
		if (decoder->whole && layer_skip_zeros(layer, data, size))
			continue;
		size = min_u64(size, LAYER_ROOM);
		struct transfer transfer = {data, to, size, LAYER_ROOM, wait && size == 0};
		enum outcome outcome = decoder->codec->run(decoder, &transfer);

		if (outcome == OUTCOME_NO_MEMORY)
			return memory_exhausted();
		if (outcome == OUTCOME_CORRUPT)
			return layer_corrupt(layer, decoder->codec->name);
		source_skip(layer->below, size - transfer.size);
		decoder->whole = outcome == OUTCOME_WHOLE;
		decoder->full = transfer.room == 0;
		if (transfer.room < LAYER_ROOM)
			return (ssize_t)(LAYER_ROOM - transfer.room);
		if (transfer.last && !decoder->whole)
			return layer_cut(layer, decoder->codec->name);
	}
}

/* Each library accepts the state that it has not set up. */
static void
decoder_finish(struct layer *layer)
{
	struct decoder *decoder = (struct decoder *)layer;

	BZ2_bzDecompressEnd(&decoder->bzip2);
	lzma_end(&decoder->xz);
	ZSTD_freeDCtx(decoder->zstd);
}

static const struct codec CODECS[] = {
    {"gzip", "\x1f\x8b", 2, NULL},
    {"bzip2", "BZh", 3, run_bzip2},
    {"xz", "\xfd\x37zXZ", 6, run_xz},
    {"zstd", "\x28\xb5\x2f\xfd", 4, run_zstd},
    {"lzma", "\x5d\0\0", 3, run_xz},
    {"lzip", "LZIP\1", 5, run_xz},
};

/* zstd data may start with a frame that is to be skipped, whose first byte is any from P to _. */
static int
starts_with_codec(struct source *source, const struct codec *codec)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, 1, &data, &size))
		return -1;
	if (codec->run == run_zstd && size > 0 && data[0] >> 4 == 5)
		return source_starts_with(source, (uint8_t[]){data[0], 0x2a, 0x4d, 0x18}, 4);
	return source_starts_with(source, codec->magic, codec->magic_size);
}

/* A line of text could start with BZh, but hardly go on with a level and more. */
static int
confirm_bzip2(struct source *source)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(source, 4, &data, &size))
		return -1;
	if (size < 4 || data[3] < '1' || data[3] > '9')
		return 0;
	if (source_peek(source, 5, &data, &size))
		return -1;
	return size < 5 || (data[4] != '\n' && data[4] != '\r');
}

int
layer_decompress(struct source *source, unsigned threads, const char **compression)
{
	for (const struct codec *codec = CODECS; codec < CODECS + COUNT_OF(CODECS); codec++) {
		int found = starts_with_codec(source, codec);

		if (found > 0 && codec->run == run_bzip2)
			found = confirm_bzip2(source);
		if (found < 0)
			return -1;
		if (!found)
			continue;
		*compression = codec->name;
		if (!codec->run)
			return layer_gzip(source, threads);

		struct decoder *decoder = memory_zeroed(1, sizeof(*decoder));

		if (!decoder)
			return -1;
		decoder->layer = (struct layer){.read = decoder_read, .finish = decoder_finish};
		decoder->codec = codec;
		return source_stack(source, &decoder->layer);
	}
	return 0;
}
