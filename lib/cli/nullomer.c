#include "cli/nullomer.h"

#include "base/machine.h"
#include "cli/kmer_input.h"
#include "engine/kmer/nullomers.h"
#include "seqio/batches.h"

enum {
	/* A text is sorted if that takes less than a bitmap: this many bits for each position. */
	SORTED_BITS = 64,

	/* In the search for the shortest words, a text of DNA is kept up to this many positions. */
	HELD_SIZE = 1 << 28,
	FIRST_TRY_BITS = 24
};

#define TERABYTE 1e12

struct job {
	struct invocation *call;
	struct batches input;
	struct kmer_set set;
	struct nullomers nullomers;
};

static unsigned
longest_length(const struct text *text)
{
	return 64 / text->bits;
}

/* Makes a set of the text, which is whole and stays. */
static int
collect_text(struct job *job, unsigned depth)
{
	const struct text *text = job->input.text;

	kmer_set_free(&job->set);
	if (kmer_set_init(&job->set, text->bits, depth, job->call->threads) ||
	    kmer_set_add(&job->set, text, 0, text->layout.size))
		return -1;
	return kmer_set_close(&job->set, text->both_strands);
}

static int
collect_stream(struct job *job, unsigned depth)
{
	return kmers_read(job->call, job->input.reader, job->input.text, depth, &job->set);
}

/* The size from which a text is better served by a set of this depth. */
static uint64_t
least_size_for_set(const struct job *job, unsigned depth)
{
	const struct text *text = job->input.text;

	return kmers_fit(job->call, text, depth) ? (UINT64_C(1) << text->bits * depth) / SORTED_BITS
						 : UINT64_MAX;
}

static void
choose_length(struct job *job, unsigned length)
{
	const struct invocation *call = job->call;
	uint64_t taken = machine_resident() + report_memory(call->threads);

	job->nullomers = (struct nullomers){.text = job->input.text,
	    .set = length <= job->set.depth ? &job->set : NULL,
	    .length = length,
	    .threads = call->threads,
	    .memory = call->memory - min_u64(call->memory, taken)};
}

static int
prepare_length(struct job *job, unsigned length)
{
	const struct text *text = job->input.text;
	const uint64_t least = least_size_for_set(job, length);

	if (length > longest_length(text))
		return fail_usage(
		    "-k: with %u letters, the length is at most %u; maw-emit finds longer words",
		    text->alphabet.size, longest_length(text));
	if (batches_read_ahead(&job->input, least) < 0 ||
	    (text->layout.size >= least && collect_stream(job, length)))
		return -1;
	choose_length(job, length);
	return 0;
}

/* A text that was streamed is gone, so its set must do; one that is held gets deeper sets. */
static int
prepare_shortest(struct job *job)
{
	const struct text *text = job->input.text;
	const bool can_stream =
	    alphabet_has_strands(&text->alphabet) && kmers_fit(job->call, text, KMER_DEPTH_MAX);

	if (batches_read_ahead(&job->input, can_stream ? HELD_SIZE : UINT64_MAX) < 0)
		return -1;
	const bool streamed = can_stream && text->layout.size >= HELD_SIZE;
	const unsigned longest = streamed ? KMER_DEPTH_MAX : longest_length(text);

	if (streamed && collect_stream(job, KMER_DEPTH_MAX))
		return -1;
	for (unsigned length = 1; length <= longest; length++) {
		unsigned depth = (unsigned)max_u64(length, FIRST_TRY_BITS / text->bits);
		uint128 count;

		if (length > job->set.depth &&
		    text->layout.size >= least_size_for_set(job, depth) && collect_text(job, depth))
			return -1;
		choose_length(job, length);
		if (nullomers_count(&job->nullomers, false, &count))
			return -1;
		if (count)
			return 0;
	}
	return fail("every word of up to %u letters occurs; maw-emit finds longer ones", longest);
}

/* No more words occur than there are positions; a set is too shallow to come near. */
static void
warn_of_size(const struct job *job)
{
	const struct nullomers *nullomers = &job->nullomers;
	const struct query *query = &job->call->query;
	const double words = (double)nullomers_possible(nullomers, query->canonical) -
	    (double)text_span(nullomers->text);
	const double each = query->format == FORMAT_BIN
	    ? (double)divide_up(nullomers->length * nullomers->text->bits, 8)
	    : nullomers->length;

	if (words * (each + 1) >= TERABYTE)
		warning(
		    "this will print at least %.0f terabytes; -c counts the words, and maw-emit "
		    "lists the minimal ones, which imply the rest",
		    words * (each + 1) / TERABYTE);
}

static int
write_count(const struct job *job)
{
	struct buffer line = {0};
	uint128 count;
	bool failed = nullomers_count(&job->nullomers, job->call->query.canonical, &count) ||
	    buffer_decimal(&line, count) || buffer_byte(&line, '\n') ||
	    output_write(job->call->output, line.data, line.size);

	buffer_free(&line);
	return failed ? -1 : 0;
}

static int
write_words(const struct job *job)
{
	const struct invocation *call = job->call;
	const struct text *text = job->input.text;
	struct group group = {.alphabet = &text->alphabet, .both_strands = text->both_strands};
	struct report *report = report_open(call->output, &call->query, call->threads);

	warn_of_size(job);
	bool failed = !report || report_begin_group(report, &group) ||
	    nullomers_report(&job->nullomers, report) || report_end_group(report) ||
	    report_finish(report);

	report_free(report);
	return failed ? -1 : 0;
}

static int
run_job(struct job *job, unsigned length)
{
	if (batches_read_ahead(&job->input, 0) < 0 ||
	    (length ? prepare_length(job, length) : prepare_shortest(job)))
		return -1;
	verbose("the words have %u letters", job->nullomers.length);
	return job->call->query.format == FORMAT_COUNT ? write_count(job) : write_words(job);
}

int
emit_nullomers(struct invocation *call, unsigned length)
{
	struct text text;
	struct job job = {.call = call, .input = {.text = &text, .threads = call->threads}};

	if (call->query.canonical && !call->read.both_strands)
		return fail_usage("--canonical needs both strands; add -r");
	call->read.anonymous = call->query.plain = true;
	bool failed = text_init(&text) ||
	    !(job.input.reader = reader_open(&call->inputs, &call->read, &text)) ||
	    run_job(&job, length);

	kmer_set_free(&job.set);
	reader_close(job.input.reader);
	text_free(&text);
	return failed ? -1 : 0;
}
