/* One interface over ISA-L's and zlib's streaming inflaters. */
#include "io/inflate.h"

#include <stdlib.h>
#include <zlib.h>
#ifdef HAVE_ISAL
#include <isa-l/igzip_lib.h>
#endif

#include "base/memory.h"

/* zlib's way to ask for a gzip header, and to say that it has just read one. */
enum { GZIP_WINDOW = 16 + MAX_WBITS, BEFORE_BLOCK = 128 };

struct inflater {
	z_stream stream;
#ifdef HAVE_ISAL
	bool in_body;
	struct inflate_state body;
#endif
};

struct inflater *
inflater_new(void)
{
	struct inflater *inflater = memory_zeroed(1, sizeof(*inflater));

	if (!inflater || inflateInit2(&inflater->stream, GZIP_WINDOW) == Z_OK)
		return inflater;
	free(inflater);
	memory_exhausted();
	return NULL;
}

void
inflater_free(struct inflater *inflater)
{
	if (inflater)
		inflateEnd(&inflater->stream);
	free(inflater);
}

void
inflater_reset(struct inflater *inflater)
{
	inflateReset(&inflater->stream);
#ifdef HAVE_ISAL
	inflater->in_body = false;
#endif
}

static enum inflation
run_zlib(z_stream *stream, int flush, const uint8_t *from, size_t *used, uint8_t *to, size_t *made)
{
	stream->next_in = (Bytef *)from;
	stream->avail_in = (uInt)*used;
	stream->next_out = to;
	stream->avail_out = (uInt)*made;
	const int result = inflate(stream, flush);

	*used -= stream->avail_in;
	*made -= stream->avail_out;
	if (result == Z_MEM_ERROR) {
		memory_exhausted();
		return INFLATION_FAILED;
	}
	return result == Z_STREAM_END                 ? INFLATION_ENDED
	    : result == Z_OK || result == Z_BUF_ERROR ? INFLATION_GOES_ON
						      : INFLATION_CORRUPT;
}

enum inflation
inflater_run(
    struct inflater *inflater, const uint8_t *from, size_t *used, uint8_t *to, size_t *made)
{
#ifdef HAVE_ISAL
	struct inflate_state *body = &inflater->body;

	/* zlib checks the header, however it is cut, and stops before the first block. */
	if (!inflater->in_body) {
		const enum inflation result =
		    run_zlib(&inflater->stream, Z_BLOCK, from, used, to, made);

		inflater->in_body = inflater->stream.data_type & BEFORE_BLOCK;
		isal_inflate_init(body);
		body->crc_flag = ISAL_GZIP_NO_HDR_VER;
		return result;
	}
	body->next_in = (uint8_t *)from;
	body->avail_in = (uint32_t)*used;
	body->next_out = to;
	body->avail_out = (uint32_t)*made;
	if (isal_inflate(body) != ISAL_DECOMP_OK)
		return INFLATION_CORRUPT;
	*used -= body->avail_in;
	*made -= body->avail_out;
	return body->block_state == ISAL_BLOCK_FINISH ? INFLATION_ENDED : INFLATION_GOES_ON;
#else
	return run_zlib(&inflater->stream, Z_NO_FLUSH, from, used, to, made);
#endif
}
