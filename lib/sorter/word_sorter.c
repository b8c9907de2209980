#include "sorter/word_sorter.h"

#include <stdlib.h>

#include "base/memory.h"
#include "sorter/word_merge.h"
#include "wordlist/word_queue.h"

enum { WORDS_A_TASK = 1 << 14 };

void
sorter_init(struct word_sorter *sorter, const struct sorter_options *options)
{
	*sorter = (struct word_sorter){
	    .options = *options,
	    .batch = {.bits = options->bits, .budget = options->budget},
	    .spool = {.file.directory = options->temporary_directory, .bits = options->bits},
	};
}

static int
put_in_spool(void *spool, const struct word *word)
{
	return spool_put(spool, &(struct entry){.word = *word});
}

static int
put_in_queue(void *queue, const struct word *word)
{
	return word_queue_put(queue, word);
}

ALWAYS_INLINE int
pass_words(const struct word_batch *batch, size_t start, size_t end, word_sink *sink, void *context)
{
	uint8_t letters[sizeof(uint64_t) + WORD_PADDING] = {0};
	struct word word;

	for (size_t i = start; i < end; i++) {
		word_batch_word(batch, i, &word, letters);
		if (sink(context, &word) < 0)
			return -1;
	}
	return 0;
}

/* Moves the batch to the spool, as one run. */
static int
spill(struct word_sorter *sorter)
{
	struct word_batch *batch = &sorter->batch;

	if (RESERVE(sorter->bounds, sorter->bound_capacity, sorter->run_count + 2) ||
	    word_batch_sort(batch, sorter->options.unique) ||
	    pass_words(batch, 0, word_batch_count(batch), put_in_spool, &sorter->spool))
		return -1;
	sorter->bounds[0] = 0;
	sorter->bounds[++sorter->run_count] = temp_size(&sorter->spool.file);
	word_batch_clear(batch);
	return 0;
}

int
sorter_add(struct word_sorter *sorter, const struct word *word)
{
	int status = word_batch_add(&sorter->batch, word);

	if (status == 0)
		status = spill(sorter) ? -1 : word_batch_add(&sorter->batch, word);
	return status < 0 ? -1 : 0;
}

/* Replaces every `width` runs with one, in a new spool. */
static int
merge_pass(struct word_sorter *sorter, size_t width)
{
	struct spool merged = {
	    .file.directory = sorter->spool.file.directory, .bits = sorter->spool.bits};
	size_t merged_count = 0;
	int status = 0;

	for (size_t first = 0; status == 0 && first < sorter->run_count; first += width) {
		uint64_t start = temp_size(&merged.file);

		status = words_merge(&sorter->spool, sorter->bounds + first,
		    min_u64(width, sorter->run_count - first), sorter->options.unique, put_in_spool,
		    &merged);
		sorter->bounds[merged_count++] = start;
	}
	sorter->bounds[merged_count] = temp_size(&merged.file);
	sorter->run_count = merged_count;
	temp_clear(&sorter->spool.file);
	sorter->spool = merged;
	return status;
}

static int
print_runs(void *context, size_t task, struct emitter *emitter)
{
	const struct word_sorter *sorter = context;
	struct word_queue queue;

	(void)task;
	word_queue_start(&queue, emitter, sorter->options.bits);
	return word_queue_finish(&queue,
	    words_merge(&sorter->spool, sorter->bounds, sorter->run_count, sorter->options.unique,
		put_in_queue, &queue));
}

static int
report_runs(struct word_sorter *sorter, struct report *report)
{
	size_t width = sorter->options.budget / MERGE_RUN_BYTES;

	if (spill(sorter))
		return -1;
	verbose("merging %zu sorted runs", sorter->run_count);
	while (sorter->run_count > width)
		if (merge_pass(sorter, width) < 0)
			return -1;
	return report_run(report, NULL, 1, print_runs, sorter);
}

static int
print_slice(void *context, size_t task, struct emitter *emitter)
{
	const struct word_batch *batch = context;
	size_t start = task * WORDS_A_TASK,
	       end = min_u64(start + WORDS_A_TASK, word_batch_count(batch));
	struct word_queue queue;

	word_queue_start(&queue, emitter, batch->bits);
	return word_queue_finish(&queue, pass_words(batch, start, end, put_in_queue, &queue));
}

static int
report_batch(struct word_sorter *sorter, struct report *report)
{
	struct word_batch *batch = &sorter->batch;

	if (word_batch_sort(batch, sorter->options.unique))
		return -1;
	return report_run(
	    report, NULL, divide_up(word_batch_count(batch), WORDS_A_TASK), print_slice, batch);
}

int
sorter_report(struct word_sorter *sorter, struct report *report)
{
	int status = sorter->run_count ? report_runs(sorter, report) : report_batch(sorter, report);

	word_batch_clear(&sorter->batch);
	temp_clear(&sorter->spool.file);
	sorter->run_count = 0;
	return status;
}

void
sorter_free(struct word_sorter *sorter)
{
	word_batch_free(&sorter->batch);
	temp_clear(&sorter->spool.file);
	free(sorter->bounds);
}
