/* Copies originals to an output, or converts them, through htslib if they are alignments. */
#include "readfilter/record_writer.h"

#include <ctype.h>
#include <htslib/cram.h>
#include <htslib/hfile.h>
#include <htslib/sam.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "io/pump.h"
#include "seqio/cram_reference.h"
#include "seqio/parser.h"

static const char *const FORMAT_NAMES[] = {"SAM", "BAM", "CRAM", "FASTQ", "FASTA"};

struct record_writer {
	struct output *output;
	const struct sequence_format *from;
	enum record_format to;
	bool inside_line;
	struct buffer copy;

	/* For alignments that go through htslib, which writes to a pipe. */
	struct drain drain;
	samFile *file;
	sam_hdr_t *header;
	bam1_t *record;
};

unsigned
original_flags(const struct originals *origin, const uint8_t *original)
{
	bam1_core_t core;

	if (!(origin->format->traits & HAS_ALIGNMENTS))
		return 0;
	if (origin->format == &SAM_FORMAT)
		return (unsigned)strtoul((const char *)rawmemchr(original, '\t') + 1, NULL, 10);
	memcpy(&core, original, sizeof(core));
	return core.flag;
}

static enum record_format
format_of_alignments(const struct output *output, const char *path)
{
	static const struct {
		const char *suffix;
		enum record_format format;
	} SUFFIXES[] = {{".sam", AS_SAM}, {".cram", AS_CRAM}, {".fq", AS_FASTQ},
	    {".fastq", AS_FASTQ}, {".fa", AS_FASTA}, {".fasta", AS_FASTA}};

	/* A compressor's suffix may follow. */
	for (size_t i = 0; path && i < COUNT_OF(SUFFIXES); i++)
		for (const char *dot = path; (dot = strchr(dot, '.')); dot++) {
			const char *rest = dot + strlen(SUFFIXES[i].suffix);

			if (strncasecmp(dot, SUFFIXES[i].suffix, (size_t)(rest - dot)) == 0 &&
			    (!*rest ||
				(*rest == '.' && !strchr(rest, '/') &&
				    strcasecmp(rest, ".bam") != 0)))
				return SUFFIXES[i].format;
		}
	return output_is_terminal(output) ? AS_SAM : AS_BAM;
}

static int
cannot_write(const struct record_writer *writer)
{
	return errno == ENOMEM
	    ? memory_exhausted()
	    : fail("cannot write the alignments as %s", FORMAT_NAMES[writer->to]);
}

/* Appends lines to the writer's copy, each with an LF, and leaves out blank ones. */
static int
put_lines(struct record_writer *writer, const uint8_t *data, size_t size)
{
	for (size_t at = 0, length; at < size; at += length + 1) {
		length = line_length(data + at, size - at);
		if (length &&
		    (buffer_append(&writer->copy, data + at, length) ||
			buffer_byte(&writer->copy, '\n')))
			return -1;
	}
	return 0;
}

/* For any sequence that the reference lacks, htslib would look elsewhere. */
static int
prepare_cram(struct record_writer *writer, const char *reference)
{
	if (cram_keep_search_local())
		return -1;
	if (!reference)
		return hts_set_opt(writer->file, CRAM_OPT_NO_REF, 1) < 0 ? cannot_write(writer) : 0;
	return cram_set_reference(writer->file, reference, writer->header);
}

static int
open_htslib(
    struct record_writer *writer, const struct originals *origin, struct record_writer_plan plan)
{
	static const char *const MODES[] = {"w", "wb", "wc", "wf", "wF"};

	errno = 0;
	writer->header = origin->header
	    ? sam_hdr_dup(origin->header)
	    : sam_hdr_parse(writer->copy.size, writer->copy.size ? (char *)writer->copy.data : "");
	if (!writer->header || !(writer->record = bam_init1()))
		return errno == ENOMEM
		    ? memory_exhausted()
		    : fail("htslib cannot take this SAM header; -O sam passes it on");
	const int fd = drain_start(&writer->drain, writer->output);
	hFILE *stream = fd < 0 ? NULL : hdopen(fd, "w");

	if (!stream || !(writer->file = hts_hopen(stream, "-", MODES[writer->to]))) {
		if (stream)
			hclose_abruptly(stream);
		else if (fd >= 0)
			close(fd);
		return cannot_write(writer);
	}
	if ((writer->to == AS_CRAM && prepare_cram(writer, plan.read->reference)) ||
	    (writer->to >= AS_FASTQ && hts_set_opt(writer->file, FASTQ_OPT_RNUM, 1) < 0) ||
	    (writer->to == AS_BAM && plan.threads > 1 &&
		hts_set_threads(writer->file, (int)plan.threads) < 0) ||
	    sam_hdr_write(writer->file, writer->header) < 0)
		return cannot_write(writer);
	return 0;
}

static int
start(struct record_writer *writer, const struct originals *origin, struct record_writer_plan plan)
{
	if (!(origin->format->traits & HAS_ALIGNMENTS)) {
		if (writer->to != AS_GIVEN &&
		    strcmp(FORMAT_NAMES[writer->to], origin->format->name) == 0)
			writer->to = AS_GIVEN;
		if (writer->to == AS_GIVEN ||
		    (writer->to == AS_FASTA && origin->format == &FASTQ_FORMAT))
			return 0;
		return fail_usage("-O: the input is %s, which lacks what %s needs",
		    origin->format->name, FORMAT_NAMES[writer->to]);
	}
	if (writer->to == AS_GIVEN)
		writer->to = format_of_alignments(writer->output, plan.path);
	if (((writer->to == AS_BAM || writer->to == AS_CRAM) &&
		output_expect_binary(writer->output)) ||
	    put_lines(writer, origin->sam_header.data, origin->sam_header.size))
		return -1;
	return origin->format == &SAM_FORMAT && writer->to == AS_SAM
	    ? output_drain(writer->output, &writer->copy)
	    : open_htslib(writer, origin, plan);
}

struct record_writer *
record_writer_new(
    struct output *output, const struct originals *origin, struct record_writer_plan plan)
{
	struct record_writer *writer = memory_alloc(1, sizeof(*writer));

	if (!writer)
		return NULL;
	*writer = (struct record_writer){output, origin->format, .to = plan.format};
	if (start(writer, origin, plan)) {
		record_writer_free(writer);
		return NULL;
	}
	plan.read->seen->traits |= writer->to == AS_CRAM ? IS_CRAM : 0;
	return writer;
}

/* htslib would make a read unmapped whose reference the header lacks. */
static int
parse_sam(struct record_writer *writer, const uint8_t *original, size_t size)
{
	struct buffer *copy = &writer->copy;
	const int name = (int)((const uint8_t *)rawmemchr(original, '\t') - original);
	const char *reference = rawmemchr(original + name + 1, '\t');

	copy->size = 0;
	if (buffer_append(copy, original, line_length(original, size)) || buffer_byte(copy, '\0'))
		return -1;
	kstring_t line = {copy->size - 1, copy->capacity, (char *)copy->data};

	if (sam_parse1(&line, writer->header, writer->record) >= 0 &&
	    (writer->record->core.tid >= 0 || reference[1] == '*'))
		return 0;
	return errno == ENOMEM ? memory_exhausted()
			       : fail("read '%.*s': it is malformed, or the header lacks its "
				      "reference; -O sam passes it on",
				     name, (const char *)original);
}

static int
put_alignment(struct record_writer *writer, const uint8_t *original, size_t size)
{
	bam1_t stored = {.data = (uint8_t *)original + sizeof(stored.core)};

	errno = 0;
	if (writer->from == &SAM_FORMAT) {
		if (parse_sam(writer, original, size))
			return -1;
	} else {
		memcpy(&stored.core, original, sizeof(stored.core));
		stored.l_data = (int)(size - sizeof(stored.core));
		if (!bam_copy1(writer->record, &stored))
			return memory_exhausted();
	}
	if (writer->to >= AS_FASTQ &&
	    writer->record->core.flag & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY))
		return 0;
	return sam_write1(writer->file, writer->header, writer->record) < 0 || error_pending()
	    ? cannot_write(writer)
	    : 0;
}

/* The lines of a FASTQ record up to its +. */
static int
put_as_fasta(struct record_writer *writer, const uint8_t *original, size_t size)
{
	const uint8_t *header = (const uint8_t *)rawmemchr(original, '@') + 1,
		      *end = header + line_length(header, size - (size_t)(header - original));

	while (end[0] != '+' || (end[-1] != '\n' && end[-1] != '\r'))
		end++;
	writer->copy.size = 0;
	if (buffer_byte(&writer->copy, '>') ||
	    (isspace(*header) && !isblank(*header) && buffer_byte(&writer->copy, '\n')) ||
	    put_lines(writer, header, (size_t)(end - header)))
		return -1;
	return output_drain(writer->output, &writer->copy);
}

int
record_writer_put(struct record_writer *writer, const uint8_t *original, size_t size)
{
	if (writer->file)
		return put_alignment(writer, original, size);
	if (writer->to == AS_FASTA)
		return put_as_fasta(writer, original, size);
	if (writer->inside_line && output_write(writer->output, "\n", 1))
		return -1;
	writer->inside_line = writer->from != &BYTES_FORMAT && original[size - 1] != '\n' &&
	    original[size - 1] != '\r';
	return output_write(writer->output, original, size);
}

int
record_writer_finish(struct record_writer *writer)
{
	errno = 0;
	const int closed = writer->file ? sam_close(writer->file) : 0;

	writer->file = NULL;
	if (drain_stop(&writer->drain))
		return -1;
	return closed < 0 ? cannot_write(writer) : 0;
}

/* What failed must not get the EOF block that would make it look whole. */
void
record_writer_free(struct record_writer *writer)
{
	if (!writer)
		return;
	drain_abandon(&writer->drain);
	if (writer->file)
		sam_close(writer->file);
	drain_stop(&writer->drain);
	sam_hdr_destroy(writer->header);
	bam_destroy1(writer->record);
	buffer_free(&writer->copy);
	free(writer);
}
