/* Builds the header and the lines of a VCF of calls; htslib formats them into our output. */
#include "chain/vcf_writer.h"

#include <htslib/vcf.h>
#include <inttypes.h>
#include <stdlib.h>

#include "io/hts_output.h"

static const struct {
	const char *name, *description;
} FILTERS[DOUBTS] = {
    [DOUBT_AMBIGUOUS] = {"ambiguous", "Another place in the genome fits about as well"},
    [DOUBT_FEW_WORDS] = {"few_words", "Too few words cover the change to be sure what it is"},
    [DOUBT_PASSED_BY] = {"passed_by", "Its words are listed only where they cover another change"},
};

static const char *const HEADER_LINES[] = {
    ("##source=word-place (mawtools) " MAWTOOLS_VERSION),
    "##ALT=<ID=DEL,Description=\"A deletion of over 1,000 bases\">",
    "##INFO=<ID=WORDS,Number=1,Type=Integer,Description=\"Listed words that cover the change\">",
    "##INFO=<ID=COUNT,Number=1,Type=Integer,Description=\"Median count of those words\">",
    "##INFO=<ID=END,Number=1,Type=Integer,Description=\"Last deleted base\">",
    "##INFO=<ID=SVTYPE,Number=1,Type=String,Description=\"Type of structural variant\">",
    "##INFO=<ID=SVLEN,Number=.,Type=Integer,Description=\"Length of ALT less that of REF\">",
};

struct vcf_writer {
	const struct text *genome;
	struct hts_output out;
	bcf_hdr_t *header;
	bcf1_t *line;
	struct buffer text;
};

static int
cannot_write(void)
{
	return errno == ENOMEM ? memory_exhausted() : fail("cannot write the calls");
}

/* Appends the line in the writer's text to the header, and empties the text. */
static int
declare(struct vcf_writer *writer)
{
	writer->text.size = 0;
	return bcf_hdr_append(writer->header, (const char *)writer->text.data) < 0 ? cannot_write()
										   : 0;
}

/* A record that is a region of a longer one does not know the contig's length. */
static int
declare_contig(struct vcf_writer *writer, const struct record *record)
{
	const char *name = layout_name(&writer->genome->layout, record->name);
	const char *fault = !*name || strchr("#*=", *name) || strpbrk(name, ",<>\"")
	    ? "is no valid name in a VCF"
	    : bcf_hdr_name2id(writer->header, name) >= 0 ? "names two records"
							 : NULL;

	if (fault)
		return fail("in the genome, '%s' %s; rename it", name, fault);
	return (record->origin ? buffer_format(&writer->text, "##contig=<ID=%s>", name)
			       : buffer_format(&writer->text, "##contig=<ID=%s,length=%" PRIu64 ">",
				     name, record->length))
	    ? -1
	    : declare(writer);
}

static int
make_header(struct vcf_writer *writer)
{
	const struct layout *layout = &writer->genome->layout;

	for (size_t i = 0; i < DOUBTS; i++)
		if (buffer_format(&writer->text, "##FILTER=<ID=%s,Description=\"%s\">",
			FILTERS[i].name, FILTERS[i].description) ||
		    declare(writer))
			return -1;
	for (size_t i = 0; i < COUNT_OF(HEADER_LINES); i++)
		if (bcf_hdr_append(writer->header, HEADER_LINES[i]) < 0)
			return cannot_write();
	for (size_t i = 0; i < layout->record_count; i++)
		if (declare_contig(writer, &layout->records[i]))
			return -1;
	/* htslib leaves out a line for which it has no memory, and tells only by errno. */
	return bcf_hdr_sync(writer->header) < 0 || errno == ENOMEM ? cannot_write() : 0;
}

struct vcf_writer *
vcf_writer_new(struct output *output, const struct text *genome, bool binary)
{
	struct vcf_writer *writer = memory_alloc(1, sizeof(*writer));

	if (!writer)
		return NULL;
	errno = 0;
	*writer = (struct vcf_writer){genome, .header = bcf_hdr_init("w"), .line = bcf_init()};
	if ((writer->header && writer->line ? make_header(writer) : memory_exhausted()) ||
	    (binary && output_expect_binary(output)) ||
	    hts_output_open(&writer->out, output, binary ? "wb" : "w") ||
	    ((bcf_hdr_write(writer->out.file, writer->header) < 0 || errno == ENOMEM) &&
		cannot_write())) {
		vcf_writer_free(writer);
		return NULL;
	}
	return writer;
}

static int
append_base(struct buffer *text, unsigned code)
{
	return buffer_byte(text, (uint8_t) "ACGTN"[code]);
}

static int
append_genome(struct vcf_writer *writer, uint64_t start, uint64_t end)
{
	for (uint64_t position = start; position < end; position++)
		if (append_base(&writer->text, genome_base(writer->genome, position)))
			return -1;
	return 0;
}

/* Makes the writer's text "REF,ALT".  An indel takes along the base before it, or else after it. */
static int
spell_alleles(struct vcf_writer *writer, const struct change *change)
{
	const uint64_t start = change_start(change), end = change->position + change->deleted,
		       after = change->at_start && change->deleted != change->inserted;
	struct buffer *text = &writer->text;

	text->size = 0;
	if (change->deleted > SPELLED_GAP_MAX)
		return append_genome(writer, start, start + 1) ? -1 : buffer_format(text, ",<DEL>");
	if (append_genome(writer, start, end + after) || buffer_byte(text, ',') ||
	    append_genome(writer, start, change->position))
		return -1;
	for (uint64_t i = 0; i < change->inserted; i++)
		if (append_base(text, change->codes[i]))
			return -1;
	return append_genome(writer, end, end + after) ? -1 : buffer_byte(text, '\0');
}

/* Returns false if htslib fails.  VCF's integers have 32 bits, so a greater one is cut to that. */
static bool
set_number(const struct vcf_writer *writer, const char *key, int64_t number)
{
	const int32_t value = number > INT32_MAX ? INT32_MAX : (int32_t)number;

	return bcf_update_info_int32(writer->header, writer->line, key, &value, 1) >= 0;
}

/* Returns false if htslib fails. */
static bool
describe_deletion(const struct vcf_writer *writer, const struct change *change)
{
	const int64_t size = (int64_t)change->deleted, end = writer->line->pos + 1 + size;

	return (end > INT32_MAX || set_number(writer, "END", end)) &&
	    bcf_update_info_string(writer->header, writer->line, "SVTYPE", "DEL") >= 0 &&
	    set_number(writer, "SVLEN", -size);
}

/* Returns false if htslib fails. */
static bool
set_filters(const struct vcf_writer *writer, const struct call *call)
{
	int ids[DOUBTS] = {bcf_hdr_id2int(writer->header, BCF_DT_ID, "PASS")}, count = 0;

	for (size_t i = 0; i < DOUBTS; i++)
		if (call->doubts[i])
			ids[count++] = bcf_hdr_id2int(writer->header, BCF_DT_ID, FILTERS[i].name);
	return bcf_update_filter(writer->header, writer->line, ids, count ? count : 1) >= 0;
}

int
vcf_writer_put(struct vcf_writer *writer, const struct call *call)
{
	const struct layout *layout = &writer->genome->layout;
	const uint64_t start = change_start(call->change);
	const size_t record = layout_record_at(layout, start);
	bcf1_t *line = writer->line;

	errno = 0;
	bcf_clear(line);
	line->rid = (int32_t)record;
	line->pos = (hts_pos_t)layout_place(layout, start, 1).start;
	if (spell_alleles(writer, call->change))
		return -1;
	const bool written =
	    bcf_update_alleles_str(writer->header, line, (const char *)writer->text.data) >= 0 &&
	    set_filters(writer, call) && set_number(writer, "WORDS", (int64_t)call->words) &&
	    set_number(writer, "COUNT", (int64_t)call->count) &&
	    (call->change->deleted <= SPELLED_GAP_MAX || describe_deletion(writer, call->change)) &&
	    bcf_write(writer->out.file, writer->header, line) >= 0;

	return written && errno != ENOMEM && !error_pending() ? 0 : cannot_write();
}

int
vcf_writer_finish(struct vcf_writer *writer)
{
	return hts_output_finish(&writer->out);
}

void
vcf_writer_free(struct vcf_writer *writer)
{
	if (!writer)
		return;
	hts_output_abandon(&writer->out);
	if (writer->header)
		bcf_hdr_destroy(writer->header);
	if (writer->line)
		bcf_destroy(writer->line);
	buffer_free(&writer->text);
	free(writer);
}
