#include "match/specific.h"

#include "base/tasks.h"
#include "match/occurrences.h"
#include "match/reference.h"

/* Targets this many times smaller than the reference are read before it is indexed. */
enum { SMALL_TARGETS = 4 };

struct matching {
	const struct specific_search *search;
	struct batches batches;
	size_t first_target; /* among the reader's files */
	struct reference reference;
	bool indexed;
	struct counter *counter; /* NULL if nothing needs counting */
	struct bed *bed;         /* NULL unless that is the format */
	struct report *report;   /* NULL if it is */

	struct pieces pieces; /* of the batch at hand */
	size_t target;
};

struct scanner {
	const struct matching *job;
	size_t piece;
	unsigned thread;
};

static int
take_series(void *context, struct series found)
{
	struct factor word = found.first;
	const struct scanner *scanner = context;
	const struct matching *job = scanner->job;

	if (word.length < job->search->query->min_length)
		return 0;
	if (job->counter &&
	    counter_add(job->counter, scanner->thread, word, found.count, job->target))
		return -1;
	for (uint64_t i = 0; job->bed && i < found.count; i++, word.start += found.period)
		if (bed_add(job->bed, scanner->thread, scanner->piece, word))
			return -1;
	return 0;
}

static int
scan_slice(void *context, const struct slice *slice)
{
	const struct scanner *scanner = context;

	return reference_scan(&scanner->job->reference, slice, take_series, context);
}

static int
scan_piece(void *context, size_t piece, unsigned thread)
{
	const struct matching *job = context;
	struct scanner scanner = {job, piece, thread};
	int result = pieces_visit(&job->pieces, piece, thread, scan_slice, &scanner);

	return job->bed ? bed_end_piece(job->bed, thread, piece, result != 0) : result;
}

static int
take_batch(void *context, const struct batch *batch)
{
	struct matching *job = context;
	const unsigned threads = job->search->threads;

	if (batch->file < job->first_target)
		return kmer_set_add(
		    &job->reference.short_words, batch->text, batch->start, batch->end);
	if (!job->indexed && kmer_set_close(&job->reference.short_words, batch->text->both_strands))
		return -1;
	job->indexed = true;
	job->target = batch->file - job->first_target;
	job->pieces =
	    pieces_of(batch->text, batch->start, batch->end, job->reference.reach, threads);
	if (job->bed)
		bed_begin_batch(job->bed);
	if (tasks_run(threads, job->pieces.count, scan_piece, job))
		return -1;
	return job->counter ? counter_flush(job->counter, job->target) : 0;
}

/* Reads the reference, and some of the targets.  Returns 1, 0 if that was all of them, or -1. */
static int
read_ahead(const struct matching *job, struct batch *reference, struct batch *targets)
{
	const struct text *text = job->search->text, *given = job->search->reference;
	int more;

	do
		more = batches_read_ahead(&job->batches, 0);
	while (more > 0 && text->layout.part_count <= job->first_target);
	if (more < 0)
		return -1;
	*targets =
	    (struct batch){.text = text, .start = text->layout.parts[job->first_target].start};
	*reference = given ? (struct batch){.text = given, .end = given->layout.size}
			   : (struct batch){.text = text, .end = targets->start};
	more = batches_read_ahead(&job->batches, targets->start + reference->end / SMALL_TARGETS);
	targets->end = text->layout.size;
	return more;
}

/* With a small bound, the reference too passes through in batches, into a set of k-mers. */
static int
prepare_reference(struct matching *job)
{
	const struct specific_search *search = job->search;
	const struct reference_plan plan = {
	    search->query->max_length, search->threads, search->memory};
	const unsigned bits = search->text->bits;
	struct batch reference, targets;

	if (!search->reference && plan.max_length <= KMER_QUICK_BITS / bits) {
		job->reference.reach = plan.max_length;
		return kmer_set_init(
		    &job->reference.short_words, bits, (unsigned)plan.max_length, plan.threads);
	}
	int more = read_ahead(job, &reference, &targets);

	if (more < 0)
		return -1;
	bool small = !more && targets.end - targets.start <= reference.end / SMALL_TARGETS;

	job->batches.first_file = job->first_target;
	job->indexed = true;
	return reference_build(&job->reference, &reference, small ? &targets : NULL, plan);
}

static int
prepare_output(struct matching *job)
{
	const struct specific_search *search = job->search;
	const struct text *text = search->text;
	const struct group group = {
	    .alphabet = &text->alphabet, .both_strands = text->both_strands};
	const bool bed = search->query->format == FORMAT_BED;
	const bool filtered = search->filter.min_count > 1 || search->filter.in_all > 1;

	if ((filtered || !bed) &&
	    !(job->counter =
		    counter_new(text->bits, text->both_strands, search->filter, search->threads)))
		return -1;
	if (bed) {
		job->bed = bed_new(search->output,
		    (struct bed_plan){text, search->query->canonical, filtered, search->threads});
		return job->bed ? 0 : -1;
	}
	job->report = report_open(search->output, search->query, search->threads);
	return job->report ? report_begin_group(job->report, &group) : -1;
}

static int
check_alphabets(const struct specific_search *search)
{
	const struct alphabet *targets = &search->text->alphabet;
	const struct layout *layout = &search->text->layout;

	/* Given letters are the reference's own. */
	if (!search->reference || targets->kind == ALPHABET_LETTERS ||
	    targets->kind == search->reference->alphabet.kind)
		return 0;
	return fail("%s: its alphabet is %s, but the reference's is %s; -a reads it as that",
	    layout_name(layout, layout->parts[layout->part_count - 1].name), alphabet_name(targets),
	    alphabet_name(&search->reference->alphabet));
}

static int
run_job(struct matching *job)
{
	if (batches_read_ahead(&job->batches, 0) < 0 || check_alphabets(job->search) ||
	    prepare_output(job) || prepare_reference(job))
		return -1;
	job->batches.reach = job->reference.reach;
	if (batches_run(&job->batches, take_batch, job))
		return -1;
	reference_free(&job->reference);
	if (job->bed)
		return bed_finish(job->bed, job->counter);
	if (counter_report(job->counter, job->report) || report_end_group(job->report))
		return -1;
	return report_finish(job->report);
}

int
specific_run(const struct specific_search *search)
{
	struct matching job = {.search = search,
	    .batches = {.reader = search->reader, .text = search->text, .threads = search->threads},
	    .first_target = search->reference ? 0 : 1};
	int result = run_job(&job);

	reference_free(&job.reference);
	counter_free(job.counter);
	bed_free(job.bed);
	report_free(job.report);
	return result;
}
