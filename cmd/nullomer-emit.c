/* nullomer-emit: every absent word of one length, minimal or not. */
#include <math.h>

#include "base/budget.h"
#include "cli/command.h"
#include "engine/bucket/bucket.h"
#include "engine/kmer/kmer.h"
#include "seqio/fasta_writer.h"

enum {
	LENGTH_MAX = 32,
	/* A text is sorted if that takes less than a bitmap: this many bits for each position. */
	SORTED_BITS = 64,

	/* In the search for the shortest words, a text of DNA is kept up to this many positions. */
	HELD_SIZE = 1 << 28,
	FIRST_TRY_BITS = 24,

	BATCH_MEMORY = 20 << 20 /* for the reader and two batches */
};

#define TERABYTE 1e12

static unsigned given_length, mismatches;
static bool shortest;

struct nullomer_job {
	struct invocation *call;
	struct batches input;
	const struct text *text; /* the input's, or one of its records */
	bool whole;              /* all the input has been read, and is kept */
	struct report *report;   /* NULL for -c */

	struct kmer_set set;
	struct nullomers nullomers;
};

static unsigned
longest_length(const struct text *text)
{
	return 64 / text->bits;
}

static void
drop_set(struct nullomer_job *job)
{
	kmer_set_free(&job->set);
	job->set = (struct kmer_set){0};
}

/* Makes a set of the text, which is whole and stays. */
static int
collect_text(struct nullomer_job *job, unsigned depth)
{
	const struct text *text = job->text;

	if (kmer_set_init(&job->set, text->bits, depth, job->call->threads) ||
	    kmer_set_add(&job->set, text, 0, text->layout.size))
		return -1;
	return kmer_set_close(&job->set, text->both_strands);
}

/* Returns the bytes that a set of `depth` takes, with the input that is still to be read for it. */
static uint64_t
set_memory(const struct nullomer_job *job, unsigned depth)
{
	const unsigned bits = job->text->bits, threads = job->call->threads;
	const uint64_t level = kmer_cells(bits, depth) * sizeof(uint64_t);

	return kmer_set_memory(bits, depth, threads) + report_memory(threads) +
	    (mismatches ? level : 0) +
	    (job->whole ? 0 : BATCH_MEMORY + level / SORTED_BITS * (bits + 1));
}

/* Returns the size of text from which a set of `depth` beats sorting; UINT64_MAX if none fits. */
static uint64_t
least_size_for_set(const struct nullomer_job *job, unsigned depth)
{
	if (depth > KMER_INDEX_BITS / job->text->bits || !budget_fits(set_memory(job, depth)))
		return UINT64_MAX;
	return mismatches ? 0 : (UINT64_C(1) << job->text->bits * depth) / SORTED_BITS;
}

/*
 * Returns the length, from `length` up, at which --shortest is sure to stop: where the words near
 * those of the input are fewer than all words, or where the sets end.
 */
static unsigned
last_length(const struct text *input, unsigned length)
{
	const double letters = input->alphabet.size;

	for (; length < KMER_INDEX_BITS / input->bits; length++) {
		double near = 0, term = 1;

		for (unsigned i = 0; i <= min_u64(mismatches, length); i++) {
			near += term;
			term *= (letters - 1) * (length - i) / (i + 1);
		}
		if (near * (double)text_span(input) < pow(letters, length))
			break;
	}
	return length;
}

/* Reads until the text has `size` positions; or for UINT64_MAX all of it, within the budget. */
static int
read_ahead(struct nullomer_job *job, uint64_t size)
{
	if (job->whole)
		return 0;
	const int more = size == UINT64_MAX ? reader_finish(job->input.reader)
					    : batches_read_ahead(&job->input, size);

	job->whole = more == 0;
	return more < 0 ? -1 : 0;
}

static int
choose_length(struct nullomer_job *job, unsigned length)
{
	const struct invocation *call = job->call;

	job->nullomers = (struct nullomers){.text = job->text,
	    .set = length <= job->set.depth ? &job->set : NULL,
	    .length = length,
	    .threads = call->threads,
	    .order = order_suffixes};
	if (!mismatches)
		return 0;
	if (length > KMER_INDEX_BITS / job->text->bits)
		return fail_usage("--mismatches: with %u letters, the length is at most %u",
		    job->text->alphabet.size, KMER_INDEX_BITS / job->text->bits);
	if (!job->nullomers.set)
		return budget_refuse(budget_used() +
			set_memory(job, shortest ? last_length(&job->input.text, length) : length),
		    "--mismatches", NULL);
	return kmer_set_add_neighbours(&job->set, length, job->text->alphabet.size, mismatches);
}

static int
prepare_length(struct nullomer_job *job, unsigned length)
{
	const struct text *text = job->text;
	const uint64_t least = least_size_for_set(job, length);

	if (length > longest_length(text))
		return fail_usage(
		    "-k: with %u letters, the length is at most %u; maw-emit finds longer words",
		    text->alphabet.size, longest_length(text));
	if (read_ahead(job, mismatches ? 0 : least))
		return -1;
	if (job->whole
		? text->layout.size >= least_size_for_set(job, length) && collect_text(job, length)
		: least < UINT64_MAX && kmer_set_read(&job->set, &job->input, length))
		return -1;
	return choose_length(job, length);
}

/* A text that was streamed is gone, so its set must do; one that is held gets deeper sets. */
static int
prepare_shortest(struct nullomer_job *job)
{
	const struct text *text = job->text;
	const bool can_stream = !job->whole && alphabet_has_strands(&text->alphabet) &&
	    budget_fits(set_memory(job, KMER_DEPTH_MAX) + HELD_SIZE / 2);

	if (read_ahead(job, can_stream ? HELD_SIZE : UINT64_MAX))
		return -1;
	const bool streamed = !job->whole;
	const unsigned longest = streamed ? KMER_DEPTH_MAX : longest_length(text);

	if (streamed && kmer_set_read(&job->set, &job->input, KMER_DEPTH_MAX))
		return -1;
	for (unsigned length = 1; length <= longest; length++) {
		unsigned depth =
		    (unsigned)max_u64(length, mismatches ? 0 : FIRST_TRY_BITS / text->bits);
		uint128 count;

		if (length > job->set.depth)
			drop_set(job);
		if (length > job->set.depth &&
		    text->layout.size >= least_size_for_set(job, depth) && collect_text(job, depth))
			return -1;
		if (choose_length(job, length) || nullomers_count(&job->nullomers, false, &count))
			return -1;
		if (count)
			return 0;
	}
	return fail("every word of up to %u letters occurs; maw-emit finds longer ones", longest);
}

/* A streamed text's size is unknown here, but a bitmap's words could never fill a terabyte. */
static void
warn_of_size(const struct nullomer_job *job)
{
	const struct nullomers *nullomers = &job->nullomers;
	const struct query *query = &job->call->query;
	const double words = (double)nullomers_possible(nullomers, query->canonical) -
	    (double)text_span(nullomers->text);
	const double each = job->call->form.type->binary
	    ? (double)divide_up(nullomers->length * nullomers->text->bits, 8)
	    : nullomers->length;

	if (words * (each + 1) >= TERABYTE)
		warning(
		    "this will print at least %.0f terabytes; -c counts the words, and maw-emit "
		    "lists the minimal ones, which imply the rest",
		    words * (each + 1) / TERABYTE);
}

static int
write_count(const struct nullomer_job *job, const char *name)
{
	struct buffer heading = {0};
	uint128 count;
	bool failed = nullomers_count(&job->nullomers, job->call->query.canonical, &count) ||
	    fasta_append_header(&heading, name) || output_drain(job->call->output, &heading) ||
	    output_number(job->call->output, count);

	buffer_free(&heading);
	return failed ? -1 : 0;
}

static int
search_text(void *context, struct text *text, const char *name)
{
	struct nullomer_job *job = context;

	job->text = text;
	drop_set(job);
	if (shortest ? prepare_shortest(job) : prepare_length(job, given_length))
		return -1;
	verbose("the words have %u letters", job->nullomers.length);
	if (!job->report)
		return write_count(job, name);
	warn_of_size(job);
	if (report_begin_group(job->report,
		&(struct group){name, &text->alphabet, .both_strands = text->both_strands}) ||
	    nullomers_report(&job->nullomers, job->report))
		return -1;
	return report_end_group(job->report);
}

static int
search_input(void *context, struct report *report)
{
	struct nullomer_job *job = context;
	struct invocation *call = job->call;

	job->report = report;
	if (batches_open(&job->input, &call->inputs, &call->read) ||
	    alphabet_need_narrow(
		&job->input.text.alphabet, "maw-emit lists the minimal absent words"))
		return -1;
	if (!call->per_record)
		return search_text(job, &job->input.text, NULL);
	return read_ahead(job, UINT64_MAX) ? -1
					   : text_each_record(&job->input.text, search_text, job);
}

static int
run(struct invocation *call)
{
	struct nullomer_job job = {.call = call, .input.threads = call->threads};

	if (shortest == (given_length != 0))
		return fail_usage("give either -k or --shortest");
	if (call->query.canonical && !call->read.both_strands)
		return fail_usage("--canonical needs both strands; add -r");
	job.input.plan.anonymous = !call->per_record;
	call->form.uncounted = true;
	int result = needs_each_word(call->form.type->needs)
	    ? invocation_report(call, search_input, &job)
	    : search_input(&job, NULL);

	kmer_set_free(&job.set);
	batches_close(&job.input);
	return result;
}

static const struct option_spec own_options[] = {
    {"length", 'k', "N", "the length of the words", .small_number = &given_length, .least = 1,
	.most = LENGTH_MAX},
    {"shortest", 0, NULL, "the least length that has an absent word", .flag = &shortest},
    {"mismatches", 0, "D",
	"only words that differ in more than D places from the text's (default: 0)",
	.small_number = &mismatches, .most = LENGTH_MAX},
    {0},
};

const struct command this_command = {
    .name = "nullomer-emit",
    .summary = "List every absent word of one length, minimal or not.",
    .example = "nullomer-emit -r --canonical -k 8 genome.fa",
    .operands = "-k N | --shortest [file ...]",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_PER_RECORD |
	OPTIONS_COUNT | OPTIONS_MEMORY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};
