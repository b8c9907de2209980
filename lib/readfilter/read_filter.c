/* Gives each record, or each template, its verdict, and sends it to its destination. */
#include "readfilter/read_filter.h"

#include <bsd/string.h>
#include <inttypes.h>

#include "seqio/parser.h"

#define STRAYS_WARNING                                                                             \
	"%" PRIu64 " secondary or supplementary alignments were judged apart from their reads"

static enum verdict
judge(const struct read_filter *filter, struct read_score score)
{
	const bool passes = score.places >= filter->min_hits &&
	    (double)score.covered / (double)score.symbols >= filter->min_share;

	return passes != filter->invert ? KEPT : REST;
}

/* The start of the FASTQ file at hand, cut short if need be. */
struct file_start {
	char file[PATH_MAX], name[256];
};

/* If `read` starts a file with the mate of the last file's first read, --paired was forgotten. */
static void
watch_for_mate_files(struct file_start *last, const struct read *read)
{
	if (strcmp(last->file, read->file) == 0)
		return;
	if (*last->name && are_mates(last->name, read->name))
		warning("%s: it seems to have the mates of %s, but they are judged apart; give "
			"--paired",
		    read->file, last->file);
	strlcpy(last->file, read->file, sizeof(last->file));
	strlcpy(last->name, read->name, sizeof(last->name));
}

static int
filter_records(
    struct read_filter *filter, struct read_input *input, struct destinations *destinations)
{
	const bool watching =
	    input->origin->format == &FASTQ_FORMAT && input->sides[0].path_count > 1;
	struct file_start last = {0};
	uint64_t strays = 0;
	struct read read;
	int more;

	for (; (more = read_input_peek(input, 0, &read)) > 0; read_input_take(input, 0)) {
		const enum verdict verdict = judge(filter, read.score);
		struct record_writer *writer =
		    destinations_choose(destinations, verdict, FIRST_MATE);

		if (watching)
			watch_for_mate_files(&last, &read);
		filter->kept += verdict == KEPT;
		strays += (read.flags & NOT_PRIMARY) != 0;
		if (writer && record_writer_put(writer, read.original, read.size))
			return -1;
	}
	if (more == 0 && strays)
		warning(STRAYS_WARNING "; group them by name and give --paired, or drop them with "
				       "--exclude-flags SECONDARY,SUPPLEMENTARY",
		    strays);
	return more;
}

/*
 * Alignments keep their order, which their header may promise.  FASTQ and FASTA tell the mates by
 * their order, so there the first mate comes first, then the second, and then any lone read.
 */
static int
write_template(
    const struct pairing *pairing, struct destinations *destinations, enum verdict verdict)
{
	const struct record_writer *first = destinations->to[verdict][FIRST_MATE].writer;
	const bool in_order = !first || record_writer_writes_alignments(first);

	for (enum mate round = FIRST_MATE; round < MATE_KINDS; round++)
		for (size_t i = 0; i < pairing->count; i++) {
			const struct member *member = &pairing->members[i];
			struct record_writer *writer =
			    round == (in_order ? FIRST_MATE : member->mate)
			    ? destinations_choose(destinations, verdict, member->mate)
			    : NULL;

			if (writer &&
			    record_writer_put(
				writer, pairing->bytes.data + member->start, member->size))
				return -1;
		}
	return 0;
}

/*
 * Tells of the reads that were judged without their template.  A file of first mates alone may show
 * a few pairs by chance, as with the names r.1 and r.2; leaving out nearly all of it is an error.
 */
static int
explain_lone_reads(const struct pairing *pairing, const struct destinations *destinations)
{
	const bool unpaired = !pairing->input->aligned && pairing->widows > 100 * pairing->pairs;

	if (unpaired && (destinations->left_out[KEPT] || destinations->left_out[REST]))
		return fail(
		    "%s: the mates are out of step: hardly a read has its mate next to it; is "
		    "the second mate file missing?",
		    (const char *)pairing->file.data);
	if (pairing->widows)
		warning("%" PRIu64 " reads had no mate beside them, and were judged alone%s",
		    pairing->widows, unpaired ? "; is the second mate file missing?" : "");
	if (pairing->strays)
		warning(STRAYS_WARNING ", which were not beside them", pairing->strays);
	return 0;
}

static int
filter_templates(
    struct read_filter *filter, struct read_input *input, struct destinations *destinations)
{
	struct pairing pairing = {.input = input};
	int more;

	while ((more = pairing_next(&pairing)) > 0) {
		const enum verdict verdict = judge(filter, pairing_score(&pairing));

		filter->kept += verdict == KEPT ? pairing.count : 0;
		if (write_template(&pairing, destinations, verdict))
			break;
	}
	const bool failed = more != 0 || explain_lone_reads(&pairing, destinations);

	pairing_free(&pairing);
	return failed ? -1 : 0;
}

int
read_filter_run(
    struct read_filter *filter, struct read_input *input, struct destinations *destinations)
{
	input->matcher->enough = filter->min_hits;
	input->matcher->covering = filter->min_share > 0;
	if ((filter->paired ? filter_templates : filter_records)(filter, input, destinations))
		return -1;
	read_matcher_explain(input->matcher);
	return 0;
}
