/* Keeps the bytes of the records that a reader parses, and where each record starts. */
#include "seqio/originals.h"

#include <htslib/sam.h>
#include <stdlib.h>

#include "seqio/parser.h"

void
originals_free(struct originals *originals)
{
	buffer_free(&originals->sam_header);
	sam_hdr_destroy(originals->header);
	buffer_free(&originals->bytes);
	free(originals->starts);
}

int
originals_begin_file(
    struct originals *originals, const struct sequence_format *format, const char *file)
{
	const struct sequence_format *before =
	    originals->format == &EMPTY_FORMAT ? NULL : originals->format;
	struct buffer *bytes = &originals->bytes;

	if (format->traits & IS_PACKED)
		return fail_usage("%s: a stream does not keep its records as they were; put "
				  "seq-unpack in between",
		    file);
	if (before && before != format)
		return fail_usage(
		    "%s: it is %s, but the file before it is %s; give each a run of its own", file,
		    format->name, before->name);
	if (before && format->traits & HAS_ALIGNMENTS)
		return fail_usage(
		    "%s: one header cannot serve two files; join them with samtools merge or cat",
		    file);
	if (!before)
		originals->format = format;
	originals->in_header = format == &SAM_FORMAT;
	return format != &BYTES_FORMAT && bytes->size &&
		!strchr("\r\n", bytes->data[bytes->size - 1])
	    ? buffer_byte(bytes, '\n')
	    : 0;
}

/* The header of a SAM file is the first `size` bytes. */
static int
end_header(struct originals *originals, size_t size)
{
	originals->in_header = false;
	return buffer_append(&originals->sam_header, originals->bytes.data, size);
}

int
originals_end_file(struct originals *originals)
{
	if (!originals->in_header)
		return 0;
	const size_t size = originals->bytes.size;

	originals->bytes.size = 0;
	return end_header(originals, size);
}

int
originals_begin_record(struct originals *originals, size_t start)
{
	if (RESERVE(originals->starts, originals->capacity, originals->count + 1) ||
	    (originals->in_header && end_header(originals, start)))
		return -1;
	originals->starts[originals->count++] = start;
	return 0;
}

/* `to` and `from` trade their memory, so that only what stays behind is copied. */
int
originals_move(struct originals *to, struct originals *from, size_t count)
{
	const struct originals all = *from;
	const size_t cut = count < all.count ? all.starts[count] : all.bytes.size;

	from->bytes = (struct buffer){to->bytes.data, 0, to->bytes.capacity};
	from->starts = to->starts;
	from->capacity = to->capacity;
	from->count = 0;
	to->bytes = (struct buffer){all.bytes.data, cut, all.bytes.capacity};
	to->starts = all.starts;
	to->capacity = all.capacity;
	to->count = count;
	for (size_t i = count; i < all.count; i++)
		if (originals_begin_record(from, all.starts[i] - cut))
			return -1;
	return cut < all.bytes.size
	    ? buffer_append(&from->bytes, all.bytes.data + cut, all.bytes.size - cut)
	    : 0;
}
