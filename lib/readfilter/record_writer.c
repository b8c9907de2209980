/* Copies originals to an output, or converts them, through htslib if they are alignments. */
#include "readfilter/record_writer.h"

#include <ctype.h>
#include <htslib/cram.h>
#include <htslib/sam.h>
#include <stdlib.h>

#include "io/hts_output.h"
#include "seqio/cram_reference.h"
#include "seqio/parser.h"

static const char *const FORMAT_NAMES[] = {"SAM", "BAM", "CRAM", "FASTQ", "FASTA"};

struct record_writer {
	struct output *output;
	const struct sequence_format *from;
	enum record_format to;
	bool inside_line;
	struct buffer copy;

	/* For alignments that go through htslib. */
	struct hts_output hts;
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

/* Returns AS_GIVEN if `path` names no format of reads. */
static enum record_format
format_of_name(const char *path)
{
	static const struct {
		const char *suffix;
		enum record_format format;
	} SUFFIXES[] = {{".sam", AS_SAM}, {".bam", AS_BAM}, {".ubam", AS_BAM}, {".cram", AS_CRAM},
	    {".fq", AS_FASTQ}, {".fastq", AS_FASTQ}, {".fa", AS_FASTA}, {".fasta", AS_FASTA},
	    {".fna", AS_FASTA}, {".faa", AS_FASTA}, {".fas", AS_FASTA}};

	for (size_t i = 0; i < COUNT_OF(SUFFIXES); i++)
		if (output_name_has_suffix(path, SUFFIXES[i].suffix))
			return SUFFIXES[i].format;
	return AS_GIVEN;
}

/* -O comes first, then the output's name, and then the input's format. */
static int
choose_format(struct record_writer *writer, struct record_writer_plan plan)
{
	static const char *const FOREIGN[] = {".vcf", ".bcf", ".bed"};
	const enum record_format named = format_of_name(plan.path);
	const bool compressed = output_is_compressed(writer->output);

	for (size_t i = 0; i < COUNT_OF(FOREIGN) && plan.format == AS_GIVEN; i++)
		if (output_name_has_suffix(plan.path, FOREIGN[i]))
			return fail_usage(
			    "%s: reads cannot be written in that format; choose another name",
			    plan.path);
	writer->to = plan.format == AS_GIVEN ? named : plan.format;
	if (named != AS_GIVEN && named != writer->to)
		warning("%s will hold %s, as -O says", plan.path, FORMAT_NAMES[writer->to]);
	if (writer->to == AS_GIVEN && writer->from->traits & HAS_ALIGNMENTS)
		writer->to = compressed || output_is_terminal(writer->output) ? AS_SAM : AS_BAM;
	if (writer->to != AS_BAM && writer->to != AS_CRAM)
		return 0;
	if (compressed)
		return fail_usage("%s: %s is compressed already; drop the last suffix", plan.path,
		    FORMAT_NAMES[writer->to]);
	return output_expect_binary(writer->output);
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
		return hts_set_opt(writer->hts.file, CRAM_OPT_NO_REF, 1) < 0 ? cannot_write(writer)
									     : 0;
	return cram_set_reference(writer->hts.file, reference, writer->header);
}

static int
set_options(struct record_writer *writer, struct record_writer_plan plan)
{
	samFile *file = writer->hts.file;
	bool failed = false;

	if (writer->to == AS_CRAM)
		return prepare_cram(writer, plan.read->reference);
	if (writer->to >= AS_FASTQ)
		failed = hts_set_opt(file, FASTQ_OPT_RNUM, 1) < 0;
	else if (writer->to == AS_BAM && plan.threads > 1)
		failed = hts_set_threads(file, (int)plan.threads) < 0;
	return failed ? cannot_write(writer) : 0;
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
	if (hts_output_open(&writer->hts, writer->output, MODES[writer->to]) ||
	    set_options(writer, plan))
		return -1;
	return sam_hdr_write(writer->hts.file, writer->header) < 0 ? cannot_write(writer) : 0;
}

/* Records that are no alignments stay as they are, except that FASTQ can lose its qualities. */
static int
start_sequences(struct record_writer *writer, struct record_writer_plan plan)
{
	if (writer->to != AS_GIVEN && strcmp(FORMAT_NAMES[writer->to], writer->from->name) == 0)
		writer->to = AS_GIVEN;
	if (writer->to == AS_GIVEN || (writer->to == AS_FASTA && writer->from == &FASTQ_FORMAT))
		return 0;
	return fail_usage("%s: the input is %s, which lacks what %s needs",
	    plan.format == AS_GIVEN ? plan.path : "-O", writer->from->name,
	    FORMAT_NAMES[writer->to]);
}

static int
start(struct record_writer *writer, const struct originals *origin, struct record_writer_plan plan)
{
	const bool aligned = writer->from->traits & HAS_ALIGNMENTS,
		   empty = writer->from == &EMPTY_FORMAT;

	if (choose_format(writer, plan))
		return -1;
	if (empty && !record_writer_writes_alignments(writer))
		return 0;
	if (!aligned && !empty)
		return start_sequences(writer, plan);
	if (put_lines(writer, origin->sam_header.data, origin->sam_header.size))
		return -1;
	return writer->from == &SAM_FORMAT && writer->to == AS_SAM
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
	*writer = (struct record_writer){.output = output, .from = origin->format};
	if (start(writer, origin, plan)) {
		record_writer_free(writer);
		return NULL;
	}
	plan.read->seen->traits |= writer->to == AS_CRAM ? IS_CRAM : 0;
	return writer;
}

bool
record_writer_writes_alignments(const struct record_writer *writer)
{
	return writer->to <= AS_CRAM;
}

/* BAM has no code for U, and htslib would take it for N.  The reader has seen all the fields. */
static void
spell_as_dna(char *line)
{
	enum { SEQUENCE_FIELD = 9 };

	for (int field = 0; field < SEQUENCE_FIELD; field++)
		line = (char *)rawmemchr(line, '\t') + 1;
	while (*(line += strcspn(line, "Uu\t")) != '\t')
		*line = 'T';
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

	spell_as_dna(line.s);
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
	return sam_write1(writer->hts.file, writer->header, writer->record) < 0 || error_pending()
	    ? cannot_write(writer)
	    : 0;
}

/* The lines of a FASTQ record up to its +.  A dot is an N there, but would be a gap in FASTA. */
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
	const uint8_t *last = writer->copy.data + writer->copy.size;

	for (uint8_t *at = rawmemchr(writer->copy.data, '\n');
	     (at = memchr(at, '.', (size_t)(last - at)));)
		*at = 'N';
	return output_drain(writer->output, &writer->copy);
}

int
record_writer_put(struct record_writer *writer, const uint8_t *original, size_t size)
{
	if (writer->hts.file)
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
	return hts_output_finish(&writer->hts);
}

void
record_writer_free(struct record_writer *writer)
{
	if (!writer)
		return;
	hts_output_abandon(&writer->hts);
	sam_hdr_destroy(writer->header);
	bam_destroy1(writer->record);
	buffer_free(&writer->copy);
	free(writer);
}
