/* Cuts a stream's body into blocks, and writes them with their checksums. */
#include <libdeflate.h>
#include <stdlib.h>

#include "io/stream.h"
#include "io/stream_frame.h"

struct stream_writer {
	struct output *output;
	uint32_t checksum;
	uint64_t body_size;
	size_t used; /* of the block's data */
	uint8_t block[FRAME_LENGTH_SIZE + FRAME_BLOCK_SIZE + FRAME_CHECKSUM_SIZE];
};

/* Writes the first `size` bytes of the block, and the running checksum after them. */
static int
write_checked(struct stream_writer *writer, size_t size)
{
	writer->checksum = libdeflate_crc32(writer->checksum, writer->block, size);
	store_le32(writer->block + size, writer->checksum);
	return output_write(writer->output, writer->block, size + FRAME_CHECKSUM_SIZE);
}

static int
write_block(struct stream_writer *writer)
{
	size_t size = writer->used;

	writer->used = 0;
	writer->body_size += size;
	store_le32(writer->block, (uint32_t)size);
	return write_checked(writer, FRAME_LENGTH_SIZE + size);
}

struct stream_writer *
stream_create(struct output *output, enum stream_kind kind)
{
	if (output_expect_binary(output))
		return NULL;
	struct stream_writer *writer = memory_zeroed(1, sizeof(*writer));

	if (!writer)
		return NULL;
	writer->output = output;
	memcpy(writer->block, FRAME_MAGIC, FRAME_MAGIC_SIZE);
	store_le32(
	    writer->block + FRAME_VERSION_AT, stream_kind_version(kind) | (uint32_t)kind << 16);

	/* Sent at once, so that if we die, the streams before ours cannot pass as all. */
	if (write_checked(writer, FRAME_HEADER_SIZE) || output_flush(output)) {
		free(writer);
		return NULL;
	}
	return writer;
}

int
stream_write(struct stream_writer *writer, const void *data, size_t size)
{
	const uint8_t *bytes = data;

	while (size) {
		size_t part = min_u64(size, FRAME_BLOCK_SIZE - writer->used);

		memcpy(writer->block + FRAME_LENGTH_SIZE + writer->used, bytes, part);
		writer->used += part;
		bytes += part;
		size -= part;
		if (writer->used == FRAME_BLOCK_SIZE && write_block(writer))
			return -1;
	}
	return 0;
}

int
stream_write_number(struct stream_writer *writer, uint64_t number)
{
	uint8_t bytes[VARINT_MAX];

	if (writer->used + VARINT_MAX < FRAME_BLOCK_SIZE) {
		writer->used +=
		    varint_encode(writer->block + FRAME_LENGTH_SIZE + writer->used, number);
		return 0;
	}
	return stream_write(writer, bytes, varint_encode(bytes, number));
}

int
stream_write_string(struct stream_writer *writer, const char *string)
{
	size_t size = strlen(string);

	return stream_write_number(writer, size) ? -1 : stream_write(writer, string, size);
}

int
stream_write_end(struct stream_writer *writer, struct stream_totals totals)
{
	uint8_t *numbers = writer->block + FRAME_LENGTH_SIZE;

	if (writer->used && write_block(writer))
		return -1;
	store_le32(writer->block, 0);
	store_le64(numbers, writer->body_size);
	store_le64(numbers + 8, totals.items);
	store_le64(numbers + 16, totals.letters);
	return write_checked(writer, FRAME_LENGTH_SIZE + FRAME_TOTALS_SIZE);
}

void
stream_writer_free(struct stream_writer *writer)
{
	free(writer);
}
