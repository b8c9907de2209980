/* The byte layout that the stream writer and reader share; see mawstream(5). */
#ifndef IO_STREAM_FRAME_H
#define IO_STREAM_FRAME_H

#include <stddef.h>
#include <stdint.h>

#define FRAME_MAGIC "\x89MAW\r\n\x1a\n"

enum {
	FRAME_MAGIC_SIZE = 8,
	FRAME_VERSION_AT = 8,   /* two bytes, and two for the kind */
	FRAME_HEADER_SIZE = 12, /* a checksum follows, as it does each block and the end marker */
	FRAME_LENGTH_SIZE = 4,
	FRAME_CHECKSUM_SIZE = 4,
	FRAME_TOTALS_SIZE = 24,
	FRAME_BLOCK_SIZE = 1 << 18, /* what we write */
	FRAME_BLOCK_MAX = 1 << 24   /* what a reader must accept */
};

#endif
