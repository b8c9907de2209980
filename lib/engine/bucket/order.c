/*
 * Hands the sorted suffixes to a consumer, a pass at a time.  Short suffixes, which reach a break
 * within a prefix's length, are in no bucket; they are sorted apart, and put in their places here.
 */
#include <stdlib.h>

#include "algo/number_sort.h"
#include "engine/bucket/private.h"

#include "base/progress.h"
#include "base/tasks.h"

enum { SHORT_ROWS = 512, PASSED_ON = 1 << 18 };

/* A short suffix is a number: its letters, filled up with zeros; its length; and its position. */
enum { LENGTH_SHIFT = TEXT_POSITION_BITS, PREFIX_SHIFT = LENGTH_SHIFT + 4 };

struct row_writer {
	const struct ordering *ordering;
	struct worker *worker;
	size_t task;
	/*
	 * The start of the last suffix: a bucket's prefix, or a short suffix with zeros after it.
	 */
	uint64_t previous;
	unsigned previous_length;
	size_t count;
	uint64_t suffixes[SHORT_ROWS], lcp[SHORT_ROWS];
};

static int
encode_rows(struct row_writer *writer, const uint64_t *suffixes, const uint64_t *lcp, size_t count)
{
	const struct job *job = writer->ordering->job;
	struct buffer *to = &writer->worker->codes;

	for (size_t done = 0, end; done < count; done = end) {
		end = suffix_rows_end(job->consumer, lcp, done, count);
		struct suffix_rows rows = {end - done, suffixes + done, lcp + done,
		    job->format.left_shift, job->format.left_mask};

		if (job->consumer->encode(job->consumer->context, &rows,
			(unsigned)(writer->worker - writer->ordering->workers), to) ||
		    (to->size >= PASSED_ON &&
			ordered_put(writer->ordering->ordered, writer->task, to, false)))
			return -1;
	}
	return 0;
}

static int
flush_short_rows(struct row_writer *writer)
{
	const size_t count = writer->count;

	writer->count = 0;
	return encode_rows(writer, writer->suffixes, writer->lcp, count);
}

/* Makes a word the previous one, and returns how many letters it shares with the one before. */
static unsigned
move_to(struct row_writer *writer, uint64_t padded, unsigned length)
{
	const struct job *job = writer->ordering->job;
	const unsigned same = job->prefix_letters -
	    (unsigned)divide_up(bit_width(padded ^ writer->previous), job->format.bits);
	const unsigned lcp = (unsigned)min_u64(same, min_u64(length, writer->previous_length));

	writer->previous = padded;
	writer->previous_length = length;
	return lcp;
}

/* A short suffix comes just before the bucket whose prefix it is when filled up with zeros. */
static int
write_short_between(struct row_writer *writer, size_t first_bucket, size_t end_bucket)
{
	const struct ordering *ordering = writer->ordering;
	const struct job *job = ordering->job;
	const uint64_t *keys = ordering->short_suffixes;

	writer->previous = first_bucket ? first_bucket - 1 : 0;
	writer->previous_length = first_bucket ? job->prefix_letters : 0;
	for (size_t i =
		 count_below(keys, ordering->short_count, (uint64_t)first_bucket << PREFIX_SHIFT);
	     i < ordering->short_count && keys[i] >> PREFIX_SHIFT < end_bucket; i++) {
		writer->suffixes[writer->count] =
		    item_make(&job->format, job->text, keys[i] & low_bits(LENGTH_SHIFT), 0);
		writer->lcp[writer->count++] = move_to(writer, keys[i] >> PREFIX_SHIFT,
		    (unsigned)((keys[i] & low_bits(PREFIX_SHIFT)) >> LENGTH_SHIFT));
		if (writer->count == SHORT_ROWS && flush_short_rows(writer))
			return -1;
	}
	return flush_short_rows(writer);
}

static int
write_bucket(struct row_writer *writer, struct suffix_range bucket, uint64_t first_lcp)
{
	struct worker *worker = writer->worker;

	if (pages_reserve(&worker->lcp, bucket.count, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	worker->bucket = bucket.items;
	*worker_lcp(worker, bucket) = first_lcp;
	if (worker_run(worker, writer->ordering->job, bucket, NULL))
		return -1;
	progress_advance(bucket.count);
	return encode_rows(writer, bucket.items, worker->lcp.data, bucket.count);
}

static int
end_task(struct row_writer *writer, bool failed)
{
	if (!failed)
		return ordered_put(
		    writer->ordering->ordered, writer->task, &writer->worker->codes, true);
	ordered_cancel(writer->ordering->ordered);
	return -1;
}

static int
order_bucket(void *context, size_t task, unsigned thread)
{
	const struct ordering *ordering = context;
	const struct pass *pass = ordering->pass;
	const unsigned depth = ordering->job->prefix_letters;
	const uint32_t prefix = pass->buckets[task];
	struct row_writer writer = {ordering, &ordering->workers[thread], .task = task};
	struct suffix_range bucket = {
	    pass->items + pass->starts[task], pass->starts[task + 1] - pass->starts[task], depth};

	return end_task(&writer,
	    write_short_between(
		&writer, task ? pass->buckets[task - 1] + 1 : ordering->buckets_done, prefix + 1) ||
		write_bucket(&writer, bucket, move_to(&writer, prefix, depth)));
}

int
order_begin(struct ordering *ordering)
{
	const struct text *text = ordering->job->text;
	const unsigned letters = ordering->job->prefix_letters;
	const uint64_t span = text_span(text);
	size_t capacity = 0;

	/* Suffixes that are shorter than those that come together are of no use. */
	for (uint64_t start, end = ordering->job->consumer->together ? span : 0;
	     (start = text_next_letter(text, end, span)) < span;) {
		end = text_next_break(text, start, span);
		if (RESERVE(ordering->short_suffixes, capacity, ordering->short_count + letters))
			return -1;
		for (unsigned length = 0; length < letters && length <= end - start; length++)
			ordering->short_suffixes[ordering->short_count++] =
			    (text_window(text, end - length) & high_bits(length * text->bits)) >>
				(64 - letters * text->bits) << PREFIX_SHIFT |
			    (uint64_t)length << LENGTH_SHIFT | (end - length);
	}
	uint64_t *spare = memory_alloc(ordering->short_count, sizeof(*spare));

	if (!spare)
		return -1;
	sort_numbers(ordering->short_suffixes, spare, ordering->short_count);
	free(spare);
	return 0;
}

int
order_pass(struct ordering *ordering, const struct pass *pass)
{
	ordering->pass = pass;
	ordered_restart(ordering->ordered);
	if (tasks_run(ordering->job->threads, pass->bucket_count, order_bucket, ordering))
		return -1;
	ordering->buckets_done = pass->buckets[pass->bucket_count - 1] + 1;
	return 0;
}

int
order_finish(struct ordering *ordering)
{
	struct row_writer writer = {ordering, .worker = ordering->workers};

	ordered_restart(ordering->ordered);
	return end_task(&writer,
	    write_short_between(&writer, ordering->buckets_done, job_buckets(ordering->job)));
}

int
order_whole_text(struct ordering *ordering, struct suffix_range all)
{
	struct row_writer writer = {ordering, .worker = ordering->workers};

	return end_task(&writer, write_bucket(&writer, all, 0));
}
