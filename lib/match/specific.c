#include "match/specific.h"

#include "base/tasks.h"
#include "match/occurrences.h"
#include "match/reference.h"

/* Targets this many times smaller than the reference are read before it is indexed. */
enum { SMALL_TARGETS = 4 };

struct matching {
	const struct specific_search *search;
	struct batches *batches;
	const struct query *query;
	size_t first_target; /* among the reader's files */
	struct reference reference;
	bool indexed;
	struct counter *counter;         /* NULL if nothing needs counting */
	struct occurrences *occurrences; /* NULL unless places are needed */
	struct report *report;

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

	if (word.length < job->query->min_length)
		return 0;
	if (job->counter &&
	    counter_add(job->counter, scanner->thread, word, found.count, job->target))
		return -1;
	for (uint64_t i = 0; job->occurrences && i < found.count; i++, word.start += found.period)
		if (occurrences_add(job->occurrences, scanner->thread, scanner->piece, word))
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

	return job->occurrences
	    ? occurrences_end_piece(job->occurrences, thread, piece, result != 0)
	    : result;
}

static int
take_batch(void *context, struct batch *batch)
{
	struct matching *job = context;
	const unsigned threads = job->batches->threads;

	if (batch->file < job->first_target)
		return kmer_set_add(
		    &job->reference.short_words, batch->text, batch->start, batch->end);
	if (!job->indexed && kmer_set_close(&job->reference.short_words, batch->text->both_strands))
		return -1;
	job->indexed = true;
	job->target = batch->file - job->first_target;
	job->pieces =
	    pieces_of(batch->text, batch->start, batch->end, job->reference.reach, threads);
	if (job->occurrences)
		occurrences_begin_batch(job->occurrences);
	if (tasks_run(threads, job->pieces.count, scan_piece, job))
		return -1;
	return job->counter ? counter_flush(job->counter, job->target) : 0;
}

/* Reads the reference, and some of the targets.  Returns 1, 0 if that was all of them, or -1. */
static int
read_ahead(const struct matching *job, struct batch *reference, struct batch *targets)
{
	const struct text *text = &job->batches->text, *given = job->search->reference;
	int more;

	do
		more = batches_read_ahead(job->batches, 0);
	while (more > 0 && text->layout.part_count <= job->first_target);
	if (more < 0)
		return -1;
	*targets =
	    (struct batch){.text = text, .start = text->layout.parts[job->first_target].start};
	*reference = given ? (struct batch){.text = given, .end = given->layout.size}
			   : (struct batch){.text = text, .end = targets->start};
	more = batches_read_ahead(job->batches, targets->start + reference->end / SMALL_TARGETS);
	targets->end = text->layout.size;
	return more;
}

/* With a small bound, the reference too passes through in batches, into a set of k-mers. */
static int
prepare_reference(struct matching *job)
{
	const struct specific_search *search = job->search;
	const struct reference_plan plan = {
	    job->query->max_length, job->batches->threads, search->memory};
	const unsigned bits = search->batches->text.bits;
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

	job->batches->first_file = job->first_target;
	job->indexed = true;
	return reference_build(&job->reference, &reference, small ? &targets : NULL, plan);
}

static int
prepare_output(struct matching *job)
{
	const struct specific_search *search = job->search;
	const struct text *text = &job->batches->text;
	const struct group group = {
	    .alphabet = &text->alphabet, .both_strands = text->both_strands};
	const bool occurrences = job->query->needs.positions;
	const bool filtered = search->filter.min_count > 1 || search->filter.in_all > 1;

	if ((filtered || !occurrences) &&
	    !(job->counter = counter_new(
		  text->bits, text->both_strands, search->filter, job->batches->threads)))
		return -1;
	if (occurrences && !(job->occurrences = occurrences_new(job->report, text, filtered)))
		return -1;
	return report_begin_group(job->report, &group);
}

static int
check_alphabets(const struct specific_search *search)
{
	const struct alphabet *targets = &search->batches->text.alphabet;
	const struct layout *layout = &search->batches->text.layout;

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
	if (check_alphabets(job->search) || prepare_output(job) || prepare_reference(job))
		return -1;
	job->batches->reach = job->reference.reach;
	if (batches_run(job->batches, take_batch, job))
		return -1;
	reference_free(&job->reference);
	if (job->occurrences ? occurrences_finish(job->occurrences, job->counter)
			     : counter_report(job->counter, job->report))
		return -1;
	return report_end_group(job->report);
}

int
specific_run(const struct specific_search *search, struct report *report)
{
	struct matching job = {.search = search,
	    .batches = search->batches,
	    .query = report_query(report),
	    .report = report,
	    .first_target = search->reference ? 0 : 1};
	int result = run_job(&job);

	reference_free(&job.reference);
	counter_free(job.counter);
	occurrences_free(job.occurrences);

	return result;
}
