/* Matches targets batch by batch, and hands their words to the counter and to the places. */
#include "specific/specific.h"

#include <inttypes.h>

#include "base/budget.h"
#include "count/count_report.h"
#include "specific/places.h"
#include "specific/valley.h"

/* For two batches of the usual size, with their records and hits; and the reader's buffers. */
enum { BATCH_MEMORY = 32 << 20 };

struct search {
	const struct specific_plan *plan;
	const struct reference *reference;
	struct hits hits;
	struct word_counter *counter; /* NULL if nothing needs counting */
	struct places *places;        /* NULL unless they are reported */
	uint64_t sample; /* SAMPLE_VETO or SAMPLE_CONTROL while those are read, and else 0 */
	uint64_t targets;
};

uint64_t
specific_memory(unsigned threads)
{
	return BATCH_MEMORY + report_memory(threads) + TUPLE_SORTER_LEAST;
}

/* With mismatches, the counter leaves half of the memory to the joins. */
static int
prepare(struct search *search, struct report *report)
{
	const struct specific_plan *plan = search->plan;
	const struct reference *reference = search->reference;
	const struct text *targets = &plan->targets->text;
	const unsigned threads = search->hits.threads;
	const bool by_place = report_query(report)->needs.positions;
	const bool by_target =
	    plan->in_all || plan->min_targets > 1 || plan->vetoes || plan->controls;
	const bool filtered = by_target || plan->min_count != 1;
	const struct counter_plan counting = {targets->bits, plan->length,
	    reference->both_strands ? COUNT_CANONICAL : COUNT_FORWARD, by_target, by_place,
	    .threads = threads,
	    .memory = budget_left(specific_memory(threads) - TUPLE_SORTER_LEAST) >>
		(reference->plan.mismatches > 0),
	    .directory = plan->directory};
	const struct alphabet *alphabet =
	    alphabet_is_open(&reference->alphabet) ? &targets->alphabet : &reference->alphabet;

	if (budget_require(specific_memory(threads), "matching") ||
	    report_begin_group(report,
		&(struct group){.alphabet = alphabet, .both_strands = reference->both_strands}))
		return -1;
	if ((filtered || !by_place) && !(search->counter = word_counter_new(&counting)))
		return -1;
	if (by_place && !(search->places = places_new(report, plan, filtered)))
		return -1;
	return 0;
}

static int
count_find(void *context, const struct slice *slice, const struct find *find)
{
	const struct search *search = context;

	return word_counter_add(search->counter, slice->thread,
	    &(struct occurrences){slice->text, find->start, find->count, find->length, find->times,
		search->sample ? search->sample : hits_target(&search->hits, find->start),
		search->hits.base});
}

static int
take_batch(void *context, struct batch *batch)
{
	struct search *search = context;

	search->targets = search->plan->per_record
	    ? batch->records_before + batch->text->layout.record_count
	    : batch->file + 1;
	if (batch->start >= batch->end)
		return 0;
	if (reference_match(search->reference, batch, &search->hits) ||
	    (search->counter &&
		hits_visit(&search->hits, search->hits.threads, count_find, search)))
		return -1;
	return search->places && !search->sample ? places_add(search->places, &search->hits) : 0;
}

static int
read_batches(struct search *search, struct batches *batches, uint64_t sample)
{
	const struct specific_plan *plan = search->plan;

	search->sample = sample;
	search->hits.filter.per_record =
	    plan->per_record && !sample && (plan->in_all || plan->min_targets > 1);
	batches->reach = plan->length ? plan->length : search->reference->longest_word;
	batches->size = search->reference->batch_size;
	return batches_run(batches, take_batch, search);
}

/* Reports what had to wait for the counts. */
static int
finish(const struct search *search, struct report *report)
{
	const struct specific_plan *plan = search->plan;
	struct count_filter filter = {.min_count = plan->min_count,
	    .min_samples = plan->in_all ? search->targets : plan->min_targets,
	    .max_control = plan->max_control};
	struct tuple_sorter *wanted = NULL;

	if (filter.min_samples > search->targets)
		warning("no word can be in %" PRIu64 " targets, since there are %" PRIu64 "%s",
		    filter.min_samples, search->targets,
		    plan->per_record ? "" : "; --per-record makes each record one");
	if (search->counter)
		word_counter_grant(
		    search->counter, budget_left(report_memory(report_threads(report))));
	if (!plan->min_count && valley_choose(search->counter, plan->length, &filter))
		return -1;
	if (!search->places)
		return count_report_words(search->counter, filter, report);
	if (search->counter && !(wanted = count_report_places(search->counter, filter)))
		return -1;
	const int result = places_finish(search->places, wanted);

	tuple_sorter_free(wanted);
	return result;
}

int
specific_search(
    struct reference *reference, const struct specific_plan *plan, struct report *report)
{
	struct search search = {plan, reference,
	    .hits = {
		.filter = {.min_length = report_query(report)->min_length, .window = plan->length},
		.threads = report_threads(report)}};
	bool failed = prepare(&search, report) ||
	    (plan->vetoes && read_batches(&search, plan->vetoes, SAMPLE_VETO)) ||
	    (plan->controls && read_batches(&search, plan->controls, SAMPLE_CONTROL)) ||
	    read_batches(&search, plan->targets, 0) || plan->check(plan->context);

	reference_free(reference);
	hits_free(&search.hits);
	failed = failed || finish(&search, report) || report_end_group(report);
	word_counter_free(search.counter);
	places_free(search.places);
	return failed ? -1 : 0;
}
