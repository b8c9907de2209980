/* Drives the libraries for BGZF, bzip2, xz and Zstandard through one interface. */
#include "io/compress.h"

#include <bzlib.h>
#include <htslib/bgzf.h>
#include <lzma.h>
#include <stdlib.h>
#include <string.h>
#include <zstd.h>

#include "base/budget.h"
#include "base/memory.h"
#include "base/tasks.h"

enum {
	BLOCKS_A_THREAD = 8, /* of BGZF, compressed in one batch */
	STEP = 1 << 17,      /* the room that a library gets at a time */
	XZ_WINDOW = 2 << 20, /* that of level 9 would take 674 MiB, which -m could not spare */
	FILLED_AFTER =
	    4 << 20 /* the bytes of input by which a library has written all its memory */
};

struct compressed_block {
	size_t size;
	uint8_t bytes[BGZF_MAX_BLOCK_SIZE];
};

typedef int compress_function(
    struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to);

struct compressor {
	compress_function *run;
	unsigned threads, level;
	bool started;
	uint64_t taken;            /* the bytes of input so far */
	int64_t set_aside;         /* in the budget */
	const struct buffer *from; /* for the threads of BGZF */
	struct compressed_block *blocks;
	bz_stream bzip2;
	lzma_stream xz;
	ZSTD_CCtx *zstd;
};

static int
compress_block(void *context, size_t index, unsigned thread)
{
	const struct compressor *compressor = context;
	struct compressed_block *block = &compressor->blocks[index];
	size_t start = min_u64(index * BGZF_BLOCK_SIZE, compressor->from->size);

	(void)thread;
	block->size = sizeof(block->bytes);
	if (bgzf_compress(block->bytes, &block->size, compressor->from->data + start,
		min_u64(compressor->from->size - start, BGZF_BLOCK_SIZE), (int)compressor->level))
		return memory_exhausted();
	return 0;
}

/* An empty block marks the end of a BGZF file. */
static int
write_bgzf(struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to)
{
	const size_t count = divide_up(from->size, BGZF_BLOCK_SIZE) + last;

	compressor->from = from;
	if ((!compressor->started &&
		!(compressor->blocks = memory_alloc(
		      BLOCKS_A_THREAD * compressor->threads + 1, sizeof(*compressor->blocks)))) ||
	    tasks_run(compressor->threads, count, compress_block, compressor))
		return -1;
	for (size_t i = 0; i < count; i++)
		if (buffer_append(to, compressor->blocks[i].bytes, compressor->blocks[i].size))
			return -1;
	return 0;
}

static int
write_bzip2(struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to)
{
	bz_stream *stream = &compressor->bzip2;
	int result =
	    compressor->started ? BZ_OK : BZ2_bzCompressInit(stream, (int)compressor->level, 0, 0);

	stream->next_in = (char *)from->data;
	stream->avail_in = (unsigned)from->size;
	while (result >= 0 && (last ? result != BZ_STREAM_END : stream->avail_in > 0)) {
		if (buffer_reserve(to, STEP))
			return -1;
		stream->next_out = (char *)to->data + to->size;
		stream->avail_out = STEP;
		result = BZ2_bzCompress(stream, last ? BZ_FINISH : BZ_RUN);
		to->size += STEP - stream->avail_out;
	}
	return result < 0 ? memory_exhausted() : 0;
}

static lzma_ret
start_xz(lzma_stream *stream, unsigned level)
{
	lzma_options_lzma options;
	const lzma_filter filters[] = {{LZMA_FILTER_LZMA2, &options}, {.id = LZMA_VLI_UNKNOWN}};

	if (lzma_lzma_preset(&options, level))
		return LZMA_OPTIONS_ERROR;
	options.dict_size = (uint32_t)min_u64(options.dict_size, XZ_WINDOW);
	return lzma_stream_encoder(stream, filters, LZMA_CHECK_CRC64);
}

static int
write_xz(struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to)
{
	lzma_stream *stream = &compressor->xz;
	lzma_ret result = compressor->started ? LZMA_OK : start_xz(stream, compressor->level);

	stream->next_in = from->data;
	stream->avail_in = from->size;
	while (result == LZMA_OK && (last || stream->avail_in > 0)) {
		if (buffer_reserve(to, STEP))
			return -1;
		stream->next_out = to->data + to->size;
		stream->avail_out = STEP;
		result = lzma_code(stream, last ? LZMA_FINISH : LZMA_RUN);
		to->size += STEP - stream->avail_out;
	}
	return result == LZMA_OK || result == LZMA_STREAM_END ? 0 : memory_exhausted();
}

static int
write_zstd(struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to)
{
	ZSTD_inBuffer in = {from->data, from->size, 0};

	if (!compressor->started &&
	    (!(compressor->zstd = ZSTD_createCCtx()) ||
		ZSTD_isError(ZSTD_CCtx_setParameter(compressor->zstd, ZSTD_c_checksumFlag, 1)) ||
		ZSTD_isError(ZSTD_CCtx_setParameter(
		    compressor->zstd, ZSTD_c_compressionLevel, (int)compressor->level))))
		return memory_exhausted();
	for (size_t left = 1; last ? left > 0 : in.pos < in.size;) {
		if (buffer_reserve(to, STEP))
			return -1;
		ZSTD_outBuffer out = {to->data + to->size, STEP, 0};

		left = ZSTD_compressStream2(
		    compressor->zstd, &out, &in, last ? ZSTD_e_end : ZSTD_e_continue);
		if (ZSTD_isError(left))
			return memory_exhausted();
		to->size += out.pos;
	}
	return 0;
}

struct codec {
	compress_function *run;
	unsigned usual_level;
	uint8_t mebibytes[COMPRESSION_SMALLEST]; /* what its library takes, at levels 1 and up */
};

static const struct codec BGZF_CODEC = {write_bgzf, 6, {0}},
			  BZIP2_CODEC = {write_bzip2, 9, {2, 2, 3, 4, 5, 6, 6, 7, 8}},
			  XZ_CODEC = {write_xz, 2, {9, 17, 17, 25, 25, 25, 25, 25, 25}},
			  ZSTD_CODEC = {write_zstd, 3, {2, 3, 4, 5, 7, 7, 10, 10, 18}};

/* The compressions that we cannot write have no codec. */
static const struct suffix {
	const char *text;
	const struct codec *codec;
} SUFFIXES[] = {{".gz", &BGZF_CODEC}, {".bgz", &BGZF_CODEC}, {".bgzf", &BGZF_CODEC},
    {".gzip", &BGZF_CODEC}, {".bz2", &BZIP2_CODEC}, {".xz", &XZ_CODEC}, {".zst", &ZSTD_CODEC},
    {".zstd", &ZSTD_CODEC}, {".7z", NULL}, {".br", NULL}, {".lz", NULL}, {".lz4", NULL},
    {".lzma", NULL}, {".lzo", NULL}, {".zip", NULL}};

static const struct suffix *
suffix_of(const char *path)
{
	const char *text = strrchr(path, '.');

	for (size_t i = 0; text && i < COUNT_OF(SUFFIXES); i++)
		if (strcasecmp(text, SUFFIXES[i].text) == 0)
			return &SUFFIXES[i];
	return NULL;
}

size_t
compressor_stem_length(const char *path)
{
	const struct suffix *suffix = suffix_of(path);

	return strlen(path) - (suffix ? strlen(suffix->text) : 0);
}

int
compressor_for_name(const char *path, struct compression how, struct compressor **compressor)
{
	const struct suffix *suffix = suffix_of(path);

	*compressor = NULL;
	if (!suffix)
		return 0;
	if (!suffix->codec)
		return fail_usage(
		    "%s: cannot write this compression; use .gz, .bz2, .xz or .zst, or a pipe",
		    path);
	const struct codec *codec = suffix->codec;
	const unsigned level = how.level ? how.level : codec->usual_level;

	if (!(*compressor = memory_alloc(1, sizeof(**compressor))))
		return -1;
	**compressor = (struct compressor){codec->run, how.threads, level,
	    .set_aside = (int64_t)codec->mebibytes[level - 1] << 20};
	budget_set_aside((*compressor)->set_aside);
	return 0;
}

static void
release_set_aside(struct compressor *compressor)
{
	budget_set_aside(-compressor->set_aside);
	compressor->set_aside = 0;
}

/* Each library accepts the state that it has not set up. */
void
compressor_free(struct compressor *compressor)
{
	if (!compressor)
		return;
	release_set_aside(compressor);
	free(compressor->blocks);
	BZ2_bzCompressEnd(&compressor->bzip2);
	lzma_end(&compressor->xz);
	ZSTD_freeCCtx(compressor->zstd);
	free(compressor);
}

size_t
compressor_batch_size(const struct compressor *compressor)
{
	return compressor->run == write_bgzf
	    ? (size_t)BLOCKS_A_THREAD * compressor->threads * BGZF_BLOCK_SIZE
	    : STEP;
}

int
compressor_run(
    struct compressor *compressor, const struct buffer *from, bool last, struct buffer *to)
{
	int result = compressor->run(compressor, from, last, to);

	compressor->started = true;
	if ((compressor->taken += from->size) >= FILLED_AFTER)
		release_set_aside(compressor);
	return result;
}
