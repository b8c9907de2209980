/* Keeps the bytes of the records that a reader parses, and where each record starts. */
#include "seqio/originals.h"

#include <htslib/sam.h>
#include <stdlib.h>

#include "seqio/joint_header.h"
#include "seqio/parser.h"

void
originals_free(struct originals *originals)
{
	buffer_free(&originals->sam_header);
	sam_hdr_destroy(originals->header);
	sam_hdr_destroy(originals->joint);
	buffer_free(&originals->bytes);
	free(originals->starts);
}

int
append_lines(struct buffer *to, const uint8_t *data, size_t size)
{
	for (size_t at = 0, length; at < size; at += length + 1) {
		length = line_length(data + at, size - at);
		if (length && (buffer_append(to, data + at, length) || buffer_byte(to, '\n')))
			return -1;
	}
	return 0;
}

/* The originals of BAM and CRAM are alike. */
static bool
is_binary(const struct sequence_format *format)
{
	return format == &BAM_FORMAT || format == &CRAM_FORMAT;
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
	if (before && before != format && !(is_binary(before) && is_binary(format)))
		return fail_usage(
		    "%s: it is %s, but the file before it is %s; give each a run of its own", file,
		    format->name, before->name);
	if (!before)
		originals->format = format;
	originals->in_header = format == &SAM_FORMAT;
	return format != &BYTES_FORMAT && bytes->size &&
		!strchr("\r\n", bytes->data[bytes->size - 1])
	    ? buffer_byte(bytes, '\n')
	    : 0;
}

/* Returns a copy of `binary` or, if that is NULL, the header with the lines of `text`; or NULL. */
static sam_hdr_t *
make_header(const sam_hdr_t *binary, const struct buffer *text)
{
	errno = 0;
	sam_hdr_t *header = binary
	    ? sam_hdr_dup(binary)
	    : sam_hdr_parse(text->size, text->size ? (char *)text->data : "");

	if (!header)
		(void)(errno == ENOMEM ? memory_exhausted()
				       : fail("htslib cannot take this SAM header; -O sam passes "
					      "it on, for one file"));
	return header;
}

sam_hdr_t *
originals_header(const struct originals *originals)
{
	return make_header(originals->header, &originals->sam_header);
}

static bool
files_follow(const struct originals *originals)
{
	return originals->inputs && originals->inputs->index + 1 < originals->inputs->count;
}

int
originals_take_header(struct originals *originals, sam_hdr_t *header)
{
	const struct inputs *inputs = originals->inputs;

	if (originals->joint)
		return joint_header_check(originals->joint, header, source_name(inputs->source),
		    !source_facts(inputs->source).path);
	if (files_follow(originals) &&
	    !(header = originals->joint =
		    joint_header_new(header, inputs, &originals->clashing_file)))
		return -1;
	if (is_binary(originals->format))
		return (originals->header = make_header(header, NULL)) ? 0 : -1;
	const size_t size = sam_hdr_length(header);

	return size == SIZE_MAX
	    ? memory_exhausted()
	    : append_lines(&originals->sam_header, (const uint8_t *)sam_hdr_str(header), size);
}

int
originals_check_mate(
    const struct originals *first, const struct originals *second, const char *file)
{
	sam_hdr_t *written = originals_header(first), *other = originals_header(second);
	const int result = written && other ? joint_header_check(written, other, file, true) : -1;

	sam_hdr_destroy(written);
	sam_hdr_destroy(other);
	return result;
}

/* The header of a SAM file is the first `size` bytes.  That of a lone file stays unparsed. */
static int
end_header(struct originals *originals, size_t size)
{
	struct buffer text = {0};

	originals->in_header = false;
	if (!originals->joint && !files_follow(originals))
		return append_lines(&originals->sam_header, originals->bytes.data, size);
	sam_hdr_t *header =
	    append_lines(&text, originals->bytes.data, size) ? NULL : make_header(NULL, &text);
	const int result = header ? originals_take_header(originals, header) : -1;

	sam_hdr_destroy(header);
	buffer_free(&text);
	return result;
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
