/*
 * Runs the bucket engine.  A bucket holds the suffixes that start with one prefix of a few letters.
 * A census counts them (census.c), and a plan deals the buckets to passes that fit in memory
 * (plan.c).  Each pass picks its suffixes out of the text (scatter.c), and threads then sort a
 * bucket each and report its words (worker.c).
 */
#include "engine/bucket/private.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/progress.h"

enum { KEPT_BYTES_MAX = 1 << 21 };

struct bucket_engine {
	unsigned threads;
	struct worker *workers;
	struct pages items;
	struct text_map texts;

	struct job job;
	struct lce lce;
	struct pass pass;
	struct ordering ordering; /* for a consumer of suffixes, which has no report */
};

struct bucket_engine *
bucket_engine_new(unsigned threads)
{
	struct bucket_engine *engine = memory_zeroed(1, sizeof(*engine));

	if (!engine || !(engine->workers = memory_aligned(threads, sizeof(*engine->workers)))) {
		free(engine);
		return NULL;
	}
	engine->threads = threads;
	return engine;
}

void
bucket_engine_free(struct bucket_engine *engine)
{
	if (!engine)
		return;
	for (unsigned i = 0; i < engine->threads; i++)
		worker_free(&engine->workers[i]);
	free(engine->workers);
	pages_free(&engine->items);
	text_map_free(&engine->texts);
	free(engine);
}

static int
prepare_labels(struct bucket_engine *engine, const uint64_t *text_starts)
{
	struct job *job = &engine->job;

	if (text_map_fill(&engine->texts, job->text, text_starts, job->query->text_count))
		return -1;
	job->label_words = query_label_words(job->query);
	job->texts = engine->texts;
	return 0;
}

static void
start_lce(struct bucket_engine *engine, unsigned side)
{
	lce_init(&engine->lce, engine->job.text,
	    bucket_tuning.cover_side ? bucket_tuning.cover_side : side);
	if (bucket_tuning.cover_side) {
		engine->lce.direct = (uint64_t)bucket_tuning.cover_side * bucket_tuning.cover_side;
		engine->lce.quota = 0;
	}
}

static int
report_letters(const struct job *job, struct suffix_range all, struct emitter *emitter)
{
	struct branch letters[NARROW_LETTERS + 1];
	unsigned size = job->format.no_letter, count = 0;
	uint64_t *texts = NULL;

	if (job->label_words &&
	    !(texts = memory_zeroed((size + 1) * job->label_words, sizeof(*texts))))
		return -1;
	for (unsigned code = 0; code <= size; code++)
		letters[code] = (struct branch){
		    .texts = texts ? texts + code * job->label_words : NULL, .letter = code};
	for (size_t i = 0; i < all.count; i++) {
		unsigned code = item_left(&job->format, all.items[i]);
		const uint64_t position = item_position(&job->format, all.items[i]);

		letters[code].count++;
		letters[code].handle = position - 1;
		if (texts)
			job_add_to_label(job, texts + code * job->label_words, position);
	}
	for (unsigned code = 0; code < size; code++)
		if (letters[code].count)
			letters[count++] = letters[code];
	int result = emit_letters(emitter, letters, count);

	free(texts);
	return result;
}

/*
 * A small text needs no census.  The empty suffix at a fragment's end stands for its last letter.
 */
static struct suffix_range
every_suffix(const struct bucket_engine *engine)
{
	const struct job *job = &engine->job;
	struct suffix_range all = {.items = engine->items.data};

	for (uint64_t position = 1; position < text_span(job->text); position++)
		if (!text_is_break(job->text, position) || !text_is_break(job->text, position - 1))
			all.items[all.count++] = item_make(&job->format, job->text, position, 0);
	return all;
}

static int
sort_whole_text(void *context, size_t task, struct emitter *emitter)
{
	struct bucket_engine *engine = context;
	const struct suffix_range all = every_suffix(engine);

	(void)task;
	if (report_letters(&engine->job, all, emitter))
		return -1;
	return worker_run(&engine->workers[emitter->thread], &engine->job, all, emitter);
}

static int
run_in_one_bucket(struct bucket_engine *engine, struct report *report)
{
	const struct speller speller = tree_speller(&engine->job);

	start_lce(engine, cover_side_for(engine->job.text, UINT64_MAX));
	if (pages_reserve(
		&engine->items, text_span(engine->job.text), sizeof(uint64_t), PAGES_DENSE))
		return -1;
	return report ? report_run(report, &speller, 1, sort_whole_text, engine)
		      : order_whole_text(&engine->ordering, every_suffix(engine));
}

static int
sort_bucket(void *context, size_t task, struct emitter *emitter)
{
	struct bucket_engine *engine = context;
	const struct pass *pass = &engine->pass;
	struct suffix_range bucket = {pass->items + pass->starts[task],
	    pass->starts[task + 1] - pass->starts[task], engine->job.prefix_letters};
	int result = worker_run(&engine->workers[emitter->thread], &engine->job, bucket, emitter);

	progress_advance(bucket.count);
	return result;
}

static int
run_passes(struct bucket_engine *engine, const struct census *census, const struct plan *plan,
    struct report *report)
{
	struct pass *pass = &engine->pass;
	const struct speller speller = tree_speller(&engine->job);
	size_t passes = 0;

	start_lce(engine, plan->cover_side);
	pass->starts = memory_alloc(plan->bucket_count + 1, sizeof(*pass->starts));
	bool failed = !pass->starts ||
	    pages_reserve(&engine->items, plan->pass_items, sizeof(uint64_t), PAGES_DENSE);

	pass->items = engine->items.data;
	progress_phase("sorting", plan->total_items);
	for (size_t first = 0; first < plan->bucket_count && !failed;
	     first += pass->bucket_count, passes++) {
		pass->buckets = plan->buckets + first;
		pass->bucket_count = plan_pass_length(plan, census, first);
		failed = scatter_pass(census, pass) ||
		    (report ? report_run(report, &speller, pass->bucket_count, sort_bucket, engine)
			    : order_pass(&engine->ordering, pass));
	}
	free(pass->starts);
	if (!failed)
		verbose("bucket engine: suffixes %" PRIu64 ", buckets %zu, passes %zu",
		    plan->total_items, plan->bucket_count, passes);
	return failed ? -1 : 0;
}

/* The next text's plan counts all that is in memory as taken, so large buffers must not linger. */
static void
release_large_buffers(struct bucket_engine *engine)
{
	if (engine->items.size <= KEPT_BYTES_MAX)
		return;
	pages_free(&engine->items);
	for (unsigned i = 0; i < engine->threads; i++)
		worker_free(&engine->workers[i]);
}

static int
run_in_buckets(struct bucket_engine *engine, struct report *report)
{
	const struct job *job = &engine->job;
	bool deep = job->consumer || job->query->max_length > job->prefix_letters + 1;
	struct plan plan = {0};
	struct census census;
	bool failed = census_take(&census, job) || (!report && order_begin(&engine->ordering)) ||
	    (deep && plan_passes(&plan, &census)) || (report && census_report(&census, report)) ||
	    (deep && run_passes(engine, &census, &plan, report)) ||
	    (!report && order_finish(&engine->ordering));

	release_large_buffers(engine);
	free(plan.buckets);
	census_free(&census);
	return failed ? -1 : 0;
}

static int
run_job(struct bucket_engine *engine, const uint64_t *text_starts, struct report *report)
{
	plan_items(&engine->job);
	if (text_starts && prepare_labels(engine, text_starts))
		return -1;
	engine->job.by_lanes = lanes_suit(&engine->job);
	int result = engine->job.prefix_letters ? run_in_buckets(engine, report)
						: run_in_one_bucket(engine, report);

	lce_free(&engine->lce);
	return result;
}

int
bucket_engine_run(struct bucket_engine *engine, const struct text *text,
    const uint64_t *text_starts, struct report *report)
{
	const struct query *query = report_query(report);

	engine->job = (struct job){.text = text,
	    .query = query,
	    .threads = engine->threads,
	    .counts_circles = text->layout.circular && query->needs.counts,
	    .lce = &engine->lce};
	return run_job(engine, text_starts, report);
}

int
order_suffixes(const struct text *text, unsigned threads, const struct suffix_consumer *consumer)
{
	if (bits_are_wide(text->bits))
		return order_suffixes_by_array(text, threads, consumer);
	struct bucket_engine *engine = bucket_engine_new(threads);
	struct query query;

	if (!engine)
		return -1;
	query_init(&query);
	query.needs.lengths = true;
	query.max_length = consumer->depth ? consumer->depth + 1 : UINT64_MAX;
	query.shard = (struct shard){
	    consumer->shard_index, consumer->shard_count ? consumer->shard_count : 1};
	engine->job = (struct job){.text = text,
	    .query = &query,
	    .threads = threads,
	    .consumer = consumer,
	    .lce = &engine->lce};
	engine->ordering = (struct ordering){&engine->job, engine->workers,
	    .ordered = ordered_new(
		consumer->take, consumer->context, report_memory(threads) / 2 + order_backlog())};
	int result = engine->ordering.ordered ? run_job(engine, NULL, NULL) : -1;

	ordered_free(engine->ordering.ordered);
	free(engine->ordering.short_suffixes);
	bucket_engine_free(engine);
	return result;
}
