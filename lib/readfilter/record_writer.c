/* Copies originals to an output, or converts them, through htslib if they are alignments. */
#include "readfilter/record_writer.h"

#include <ctype.h>
#include <htslib/cram.h>
#include <htslib/hfile.h>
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

/* Tags are a letter and then a letter or digit, with commas between them. */
static int
check_tags(const char *tags)
{
	for (const char *tag = tags; strcmp(tags, "*") != 0; tag += 3) {
		if (!isalpha((uint8_t)tag[0]) || !isalnum((uint8_t)tag[1]) ||
		    (tag[2] && tag[2] != ','))
			return fail_usage(
			    "--tags: give tags of two characters, as in MM,ML, or * for all");
		if (!tag[2])
			break;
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
	faidx_t *genome = cram_set_reference(writer->hts.file, reference);
	int result = genome ? 0 : -1;

	for (int i = 0; i < sam_hdr_nref(writer->header) && result == 0; i++)
		result = cram_check_sequence(genome, reference, writer->header, i);
	fai_destroy(genome);
	return result;
}

static int
set_options(struct record_writer *writer, struct record_writer_plan plan)
{
	samFile *file = writer->hts.file;
	bool failed = false;

	if (writer->to == AS_CRAM)
		return prepare_cram(writer, plan.read->reference);
	if (writer->to >= AS_FASTQ)
		failed = hts_set_opt(file, FASTQ_OPT_RNUM, 1) < 0 ||
		    (plan.tags &&
			hts_set_opt(file, FASTQ_OPT_AUX, plan.tags[0] == '*' ? NULL : plan.tags) <
			    0);
	else if (writer->to == AS_BAM && plan.threads > 1)
		failed = hts_set_threads(file, (int)plan.threads) < 0;
	return failed ? cannot_write(writer) : 0;
}

static int
open_htslib(
    struct record_writer *writer, const struct originals *origin, struct record_writer_plan plan)
{
	static const char *const MODES[] = {"w", "wb", "wc", "wf", "wF"};

	if (!(writer->header = originals_header(origin)))
		return -1;
	if (!(writer->record = bam_init1()))
		return memory_exhausted();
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

	if (choose_format(writer, plan) || (plan.tags && check_tags(plan.tags)))
		return -1;
	if (plan.tags && !empty && (!aligned || record_writer_writes_alignments(writer)))
		warning(
		    "--tags has no effect on %s: it serves alignments that become FASTQ or FASTA",
		    plan.path ? plan.path : "the output");
	if (empty && !record_writer_writes_alignments(writer))
		return 0;
	if (!aligned && !empty)
		return start_sequences(writer, plan);
	if (origin->clashing_file && record_writer_writes_alignments(writer))
		return fail("%s: one of its read groups has the ID of another in an earlier file; "
			    "join the files with samtools merge, which renames them",
		    origin->clashing_file);
	return writer->from == &SAM_FORMAT && writer->to == AS_SAM
	    ? output_write(writer->output, origin->sam_header.data, origin->sam_header.size)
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

/* htslib would leave it out of FASTQ and FASTA, and so put the mates out of step. */
static int
put_empty_read(struct record_writer *writer)
{
	const unsigned flags = writer->record->core.flag & (BAM_FPAIRED | BAM_FREAD1 | BAM_FREAD2);
	const char *mate = flags == (BAM_FPAIRED | BAM_FREAD1) ? "/1"
	    : flags == (BAM_FPAIRED | BAM_FREAD2)              ? "/2"
							       : "";
	struct buffer *copy = &writer->copy;

	copy->size = 0;
	if (buffer_format(copy, writer->to == AS_FASTQ ? "@%s%s\n\n+\n\n" : ">%s%s\n\n",
		bam_get_qname(writer->record), mate))
		return -1;
	return hwrite(writer->hts.file->fp.hfile, copy->data, copy->size) < 0 ? cannot_write(writer)
									      : 0;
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
	if (writer->to >= AS_FASTQ && writer->record->core.l_qseq == 0)
		return put_empty_read(writer);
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
	    append_lines(&writer->copy, header, (size_t)(end - header)))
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
