/* Reads a word counter's sorted occurrences, and hands over the words that pass a filter. */
#include "base/tasks.h"
#include "count/private.h"

struct visit {
	struct word_counter *counter;
	struct count_filter filter;
	struct report *report;
	counted_function *function;
	void *context;

	struct kmer_pass pass;

	/* For tuples, which one thread reads. */
	struct tuple_sorter *sorter;
	struct emitter *emitter;
	size_t next_cached;
	struct buffer word;      /* the word at hand, */
	struct temp_file places; /* and its places */
};

/* What the filter must know of a word's occurrences, beside their count. */
struct sample_tally {
	uint64_t samples, controls;
	bool vetoed;
};

/*
 * Adds `times` occurrences in `sample` to `word` and its `tally`.  They come in the order of their
 * samples.  Returns whether they count, which those of a veto or a control do not.
 */
ALWAYS_INLINE bool
tally_sample(struct counted_word *word, struct sample_tally *tally, uint64_t sample, uint64_t times)
{
	if (sample >= SAMPLE_CONTROL) {
		tally->vetoed |= sample == SAMPLE_VETO;
		tally->controls += times;
		return false;
	}
	tally->samples += sample != word->sample;
	word->sample = sample;
	word->count += times;
	return true;
}

/* Hands over `word` if it and its `tally` pass the filter.  Returns 0 or -1. */
ALWAYS_INLINE int
offer_word(const struct visit *visit, const struct counted_word *word, struct sample_tally tally)
{
	const struct count_filter *filter = &visit->filter;

	return word->count >= filter->min_count &&
		tally.samples >= max_u64(filter->min_samples, 1) &&
		!(filter->unshared && tally.samples > 1) && !tally.vetoed &&
		tally.controls <= filter->max_control
	    ? visit->function(visit->context, word)
	    : 0;
}

/* Visits the cached words below `limit`.  If `limit` is cached too, adds its count to `*count`. */
ALWAYS_INLINE int
visit_cached(struct visit *visit, uint64_t limit, uint64_t *count)
{
	const struct cached_word *slots = visit->counter->cache.data;

	while (visit->next_cached < visit->counter->cached &&
	    slots[visit->next_cached].word <= limit) {
		const struct cached_word *slot = &slots[visit->next_cached++];
		const uint64_t word = slot->word;

		if (count && word == limit)
			*count += slot->count;
		else if (slot->count >= visit->filter.min_count &&
		    visit->function(visit->context,
			&(struct counted_word){
			    .tuple = &word, .count = slot->count, .emitter = visit->emitter}))
			return -1;
	}
	return 0;
}

/*
 * Takes the tuples of one word, from `*tuple` on, and visits the word if it passes the filter.
 * Returns 1 with the next word's first tuple in `*tuple`, 0 at the end, or -1.
 */
ALWAYS_INLINE int
visit_word(struct visit *visit, unsigned kind, size_t width, const uint64_t **tuple)
{
	const struct counter_plan *plan = &visit->counter->plan;
	uint64_t *key = (void *)visit->word.data;
	struct counted_word word = {kind, key, 0, SAMPLE_VETO, &visit->places, 0, visit->emitter};
	struct sample_tally tally = {0};
	int more;

	for (size_t i = 0; i < width; i++)
		key[i] = (*tuple)[i];
	do {
		const uint64_t *tags = *tuple + width, sample = plan->by_sample ? *tags++ : 0;

		if (tally_sample(&word, &tally, sample, kind ? tags[plan->by_place] : 1) &&
		    plan->by_place && temp_append(&visit->places, tags, sizeof(*tags)))
			return -1;
	} while ((more = tuple_sorter_next(visit->sorter, tuple)) > 0 &&
	    compare_tuples(*tuple, key, width) == 0);
	if (more < 0 || visit_cached(visit, *key, &word.count) || offer_word(visit, &word, tally))
		return -1;
	if (visit->places.has_file)
		temp_clear(&visit->places);
	visit->places.tail.size = 0;
	return more;
}

static int
visit_kind(struct visit *visit, unsigned kind)
{
	const size_t width = shape_width(&visit->counter->shape, kind);
	const uint64_t *tuple;
	int more =
	    tuple_sorter_start(visit->sorter, kind) ? -1 : tuple_sorter_next(visit->sorter, &tuple);

	if (more > 0 && buffer_reserve(&visit->word, width * sizeof(uint64_t)))
		return -1;
	while (more > 0)
		more = width == 1 ? visit_word(visit, 0, 1, &tuple)
				  : visit_word(visit, kind, width, &tuple);
	return more < 0 ? -1 : visit_cached(visit, UINT64_MAX, NULL);
}

/* Visits all the words of the closed sorter, as the only task of a report or with no `emitter`. */
static int
visit_tuples(void *context, size_t task, struct emitter *emitter)
{
	struct visit *visit = context;

	(void)task;
	visit->emitter = emitter;
	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		if (visit_kind(visit, kind))
			return -1;
	return 0;
}

static int
visit_sorter(struct visit *visit)
{
	return visit->report ? report_run(visit->report, NULL, 1, visit_tuples, visit)
			     : visit_tuples(visit, 0, NULL);
}

/* Sorts and visits the bucket that is number `task` of the pass.  Returns 0 or -1. */
static int
visit_bucket(const struct visit *visit, size_t task, unsigned thread, struct emitter *emitter)
{
	const size_t bucket = visit->pass.first + task;
	const uint64_t mask = item_sample_mask(&visit->counter->plan),
		       least = max_u64(visit->filter.min_count, 1);
	size_t count;
	const uint64_t *items = kmer_pass_sort(visit->counter->passes, bucket, thread, &count);

	if (!items)
		return -1;
	for (size_t at = 0; count - at >= least;) {
		const uint64_t first = items[at];

		if ((first ^ items[at + least - 1]) > mask) {
			at++;
			continue;
		}
		const uint64_t kmer = item_kmer(first, mask, bucket);
		struct counted_word word = {0, &kmer, 0, SAMPLE_VETO, NULL, thread, emitter};
		struct sample_tally tally = {0};

		for (; at < count && (first ^ items[at]) <= mask; at++)
			tally_sample(&word, &tally, item_sample(items[at], mask), 1);
		if (offer_word(visit, &word, tally))
			return -1;
	}
	return 0;
}

static int
report_bucket(void *visit, size_t task, struct emitter *emitter)
{
	return visit_bucket(visit, task, emitter->thread, emitter);
}

static int
bucket_task(void *visit, size_t task, unsigned thread)
{
	return visit_bucket(visit, task, thread, NULL);
}

struct sorter_feed {
	const struct visit *visit;
	unsigned thread;
};

static int
feed_kmers(void *context, const uint64_t *kmers, size_t count, uint64_t sample)
{
	const struct sorter_feed *feed = context;

	for (size_t i = 0; i < count; i++) {
		uint64_t *tuple = tuple_sorter_add(feed->visit->sorter, feed->thread, 0);

		if (!tuple)
			return -1;
		tuple[0] = kmers[i];
		if (feed->visit->counter->plan.by_sample)
			tuple[1] = sample;
	}
	return 0;
}

static int
feed_part(void *context, size_t part, unsigned thread)
{
	const struct visit *visit = context;

	return kmer_store_read(visit->counter->store, (unsigned)part, visit->pass.least,
	    visit->pass.most, feed_kmers, &(struct sorter_feed){visit, thread});
}

/* Visits the words of one pass.  One that does not fit goes through the external sorter. */
static int
visit_pass(struct visit *visit)
{
	const struct word_counter *counter = visit->counter;
	const unsigned threads = counter->plan.threads;
	const size_t buckets = visit->pass.end - visit->pass.first;

	if (visit->pass.fits) {
		if (kmer_pass_deal(counter->passes, &visit->pass))
			return -1;
		return visit->report
		    ? report_run(visit->report, NULL, buckets, report_bucket, visit)
		    : tasks_run(threads, buckets, bucket_task, visit);
	}
	kmer_passes_release(counter->passes);
	const bool failed =
	    !(visit->sorter = counter_sorter(&counter->plan, counter->pass_memory)) ||
	    tasks_run(threads, threads, feed_part, visit) || tuple_sorter_close(visit->sorter) ||
	    visit_sorter(visit);

	tuple_sorter_free(visit->sorter);
	return failed ? -1 : 0;
}

int
word_counter_visit(struct word_counter *counter, struct count_filter filter, struct report *report,
    counted_function *function, void *context)
{
	struct visit visit = {counter, filter, report, function, context, .sorter = counter->sorter,
	    .places.directory = counter->plan.directory};
	bool failed = !word_counter_close(counter) || (counter->sorter && visit_sorter(&visit));

	if (counter->passes) {
		while (!failed && kmer_pass_next(counter->passes, &visit.pass))
			failed = visit_pass(&visit);
		kmer_passes_release(counter->passes);
	}
	buffer_free(&visit.word);
	temp_clear(&visit.places);
	return failed ? -1 : 0;
}
