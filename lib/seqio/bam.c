/*
 * BAM and CRAM, through htslib.  It is given descriptors and absolute or ./ paths only, and no way
 * to find a reference elsewhere, so that it never opens a connection.
 */
#include <fcntl.h>
#include <htslib/cram.h>

#include <htslib/hfile.h>
#include <htslib/sam.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/pump.h"
#include "seqio/alignment.h"
#include "seqio/cram_reference.h"
#include "seqio/originals.h"
#include "seqio/sidecar.h"

enum { NO_QUALITY = 0xff };

struct bam {
	struct pump pump;
	samFile *file;
	sam_hdr_t *header;
	bam1_t *record;
	hts_idx_t *index;
	hts_itr_t *iterator;
	int next_reference; /* to look up in the index */
	bool is_cram;
	faidx_t *genome; /* of a CRAM, if --reference is given */
	bool *checked;   /* by reference: it has been compared with the genome */
	struct buffer symbols;
};

static int
damaged(const struct parser *parser, const struct bam *bam)
{
	if (errno == ENOMEM)
		return memory_exhausted();
	if (!bam->header)
		return fail("%s: the header is cut short or corrupt", source_name(parser->source));
	if (!bam->is_cram)
		return fail_at(parser->where, "the BAM data is cut short or corrupt");
	if (parser->options->reference)
		return fail_at(parser->where,
		    "the CRAM data is cut short or corrupt, or --reference is not its reference");
	return fail_at(parser->where,
	    "the CRAM's reference is not at hand, or it is cut short or corrupt; "
	    "give --reference FASTA");
}

static int
prepare_cram(const struct parser *parser, struct bam *bam)
{
	sam_hdr_t *live = cram_fd_get_header(bam->file->fp.cram);

	for (int i = 0; i < sam_hdr_nref(live); i++) {
		kstring_t address = KS_INITIALIZE;
		const char *name = sam_hdr_tid2name(live, i);

		while (sam_hdr_remove_tag_id(live, "SQ", "SN", name, "UR") > 0)
			;
		int found = sam_hdr_find_tag_id(live, "SQ", "SN", name, "UR", &address);

		ks_free(&address);
		if (found != -1)
			return damaged(parser, bam);
	}
	if (!parser->plan.originals && hts_set_opt(bam->file, CRAM_OPT_DECODE_MD, 0) < 0)
		return damaged(parser, bam);
	if (!parser->options->reference)
		return 0;
	bam->checked = memory_zeroed((size_t)sam_hdr_nref(bam->header) + 1, sizeof(bool));
	return bam->checked &&
		(bam->genome = cram_set_reference(bam->file, parser->options->reference))
	    ? 0
	    : -1;
}

/* htslib checks no slice that spans several references, and would give other bases in silence. */
static int
check_genome(const struct parser *parser, const struct bam *bam)
{
	const int number = bam->record->core.tid;
	const char *name = sam_hdr_tid2name(bam->header, number);

	if (!name || bam->checked[number])
		return 0;
	bam->checked[number] = true;
	return faidx_has_seq(bam->genome, name)
	    ? cram_check_sequence(bam->genome, parser->options->reference, bam->header, number)
	    : 0;
}

static bool
find_index(const struct parser *parser, char found[PATH_MAX])
{
	static const char *const NAMES[][2] = {
	    {"", ".bai"}, {"", ".csi"}, {".bam", ".bai"}, {"", ".crai"}, {".cram", ".crai"}};
	struct source_facts facts = source_facts(parser->source);

	if (!parser->filter || region_filter_wants_unplaced(parser->filter) || !facts.path ||
	    strstr(facts.path, HTS_IDX_DELIM))
		return false;
	for (size_t i = 0; i < COUNT_OF(NAMES); i++)
		if (sidecar_find(facts.path, NAMES[i][0], NAMES[i][1], found))
			return true;
	return false;
}

/* Takes over the descriptor. */
static int
open_descriptor(const struct parser *parser, struct bam *bam, int fd)
{
	hFILE *stream = hdopen(fd, "r");

	if (!stream) {
		close(fd);
		return memory_exhausted();
	}
	errno = 0;
	if (!(bam->file = hts_hopen(stream, "-", "r"))) {
		int result = damaged(parser, bam);

		hclose_abruptly(stream);
		return result;
	}
	bam->is_cram = hts_get_format(bam->file)->format == cram;
	if (!(bam->header = sam_hdr_read(bam->file)) || !(bam->record = bam_init1()))
		return damaged(parser, bam);
	return bam->is_cram ? prepare_cram(parser, bam) : 0;
}

static int
load_index(const struct parser *parser, struct bam *bam, const char *index)
{
	const char *file = source_name(parser->source);

	if (hts_check_EOF(bam->file) <= 0)
		return fail("%s: the file is cut short: it lacks its EOF block; if it is known to "
			    "be whole, pipe it through gzip -dc",
		    file);
	if (!(bam->index = sam_index_load3(bam->file, index, index, HTS_IDX_SILENT_FAIL)))
		return fail("%s: cannot read this index; remake it with samtools index", index);
	verbose("%s: read by way of %s", file, index);
	return 0;
}

static int
open_bam(struct parser *parser, struct bam *bam)
{
	char index[PATH_MAX];
	bool indexed = find_index(parser, index);

	if (alignment_check_alphabet(parser) || cram_keep_search_local())
		return -1;

	int fd = indexed ? open(source_facts(parser->source).path, O_RDONLY | O_CLOEXEC)
			 : pump_start(&bam->pump, parser->source);

	if (fd < 0)
		return fail_errno("%s", source_name(parser->source));
	if (open_descriptor(parser, bam, fd) || !bam->file)
		return -1;
	if (parser->plan.originals && originals_take_header(parser->plan.originals, bam->header))
		return -1;
	for (int i = 0; i < sam_hdr_nref(bam->header); i++) {
		const char *name = sam_hdr_tid2name(bam->header, i);

		if (alignment_note_reference(
			parser, name, strlen(name), (uint64_t)sam_hdr_tid2len(bam->header, i)))
			return -1;
	}
	return indexed ? load_index(parser, bam, index) : 0;
}

/* As sam_read1: 0 or more for a record, -1 at the end, and less for an error. */
static int
read_indexed(const struct parser *parser, struct bam *bam)
{
	int result = bam->iterator ? sam_itr_next(bam->file, bam->iterator, bam->record) : -1;

	while (result == -1 && bam->next_reference < sam_hdr_nref(bam->header)) {
		int reference = bam->next_reference++;
		const char *name = sam_hdr_tid2name(bam->header, reference);
		struct region hull;

		if (!region_filter_wants(parser->filter, name, strlen(name), &hull))
			continue;
		hts_itr_destroy(bam->iterator);
		bam->iterator = sam_itr_queryi(bam->index, reference, (hts_pos_t)hull.start,
		    (hts_pos_t)min_u64(hull.end, HTS_POS_MAX));
		result = bam->iterator ? sam_itr_next(bam->file, bam->iterator, bam->record) : -2;
	}
	return result;
}

static int
keep_original(struct parser *parser, const bam1_t *record)
{
	struct buffer *bytes = &parser->plan.originals->bytes;

	parser->original_start = bytes->size;
	return buffer_append(bytes, &record->core, sizeof(record->core))
	    ? -1
	    : buffer_append(bytes, record->data, (size_t)record->l_data);
}

static int
append_record(struct parser *parser, struct bam *bam)
{
	bam1_t *record = bam->record;
	const uint8_t *nibbles = bam_get_seq(record);
	size_t length = (size_t)record->core.l_qseq;

	if (buffer_reserve(&bam->symbols, length + 1) ||
	    (parser->plan.originals && keep_original(parser, record)))
		return -1;
	struct alignment alignment = {.name = bam_get_qname(record),
	    .flags = record->core.flag,
	    .mapq = record->core.qual,
	    .symbols = bam->symbols.data,
	    .length = length};

	for (size_t i = 0; i < length; i += 2) {
		alignment.symbols[i] = (uint8_t)seq_nt16_str[nibbles[i / 2] >> 4];
		alignment.symbols[i + 1] = (uint8_t)seq_nt16_str[nibbles[i / 2] & 0xf];
	}
	if (parser->options->min_quality > 0 && length > 0 &&
	    bam_get_qual(record)[0] != NO_QUALITY) {
		alignment.quality = bam_get_qual(record);
		for (size_t i = 0; i < length; i++)
			alignment.quality[i] =
			    (uint8_t)min_u64(alignment.quality[i] + (unsigned)'!', 0xff);
	}
	const char *reference = sam_hdr_tid2name(bam->header, record->core.tid);

	if (parser->filter && reference && record->core.pos >= 0)
		alignment.place = (struct region){reference, strlen(reference),
		    (uint64_t)record->core.pos, (uint64_t)bam_endpos(record)};
	return alignment_append(parser, &alignment);
}

/* A CRAM that was cut between containers reads like a whole one, except for its EOF container. */
static int
close_bam(const struct parser *parser, struct bam *bam)
{
	const htsFormat *format = hts_get_format(bam->file);
	bool has_marker =
	    format->version.major > 2 || (format->version.major == 2 && format->version.minor > 0);

	if (bam->is_cram && !bam->index && has_marker && cram_eof(bam->file->fp.cram) != 1)
		return fail("%s: the CRAM data is cut short: it lacks its EOF container",
		    source_name(parser->source));
	/* A CRAM's index points into its file. */
	hts_idx_destroy(bam->index);
	bam->index = NULL;

	int closed = sam_close(bam->file);

	bam->file = NULL;
	return pump_stop(&bam->pump) || closed < 0 ? damaged(parser, bam) : 0;
}

static int
bam_step(struct parser *parser)
{
	struct bam *bam = parser->state;

	if (!bam->file && open_bam(parser, bam))
		return -1;
	parser->where.number++;
	errno = 0;

	int result =
	    bam->index ? read_indexed(parser, bam) : sam_read1(bam->file, bam->header, bam->record);

	if (result < 0)
		return result == -1 ? close_bam(parser, bam) : damaged(parser, bam);
	return (bam->genome && check_genome(parser, bam)) || append_record(parser, bam) ? -1 : 1;
}

static void
bam_finish(void *state)
{
	struct bam *bam = state;

	hts_itr_destroy(bam->iterator);
	hts_idx_destroy(bam->index);
	if (bam->file)
		sam_close(bam->file);
	pump_stop(&bam->pump);
	sam_hdr_destroy(bam->header);
	bam_destroy1(bam->record);
	fai_destroy(bam->genome);
	free(bam->checked);
	buffer_free(&bam->symbols);
}

const struct sequence_format BAM_FORMAT = {"BAM", DIALECT_READ, HAS_QUALITIES | HAS_ALIGNMENTS,
    sizeof(struct bam), bam_step, .finish = bam_finish};
const struct sequence_format CRAM_FORMAT = {"CRAM", DIALECT_READ,
    HAS_QUALITIES | HAS_ALIGNMENTS | IS_CRAM, sizeof(struct bam), bam_step, .finish = bam_finish};
