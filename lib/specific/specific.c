/* Matches targets batch by batch, and hands their words to the counter and to the places. */
#include "specific/specific.h"

#include <inttypes.h>

#include "base/machine.h"
#include "count/counter.h"
#include "specific/places.h"

/* For two batches of the usual size, with their records and hits; and the reader's buffers. */
enum { BATCH_MEMORY = 32 << 20 };

struct search {
	const struct specific_plan *plan;
	const struct reference *reference;
	struct hits hits;
	struct counter *counter; /* NULL if nothing needs counting */
	struct places *places;   /* NULL unless they are reported */
	bool vetoing;
	uint64_t targets;
};

uint64_t
specific_memory(unsigned threads)
{
	return BATCH_MEMORY + report_memory(threads) + TUPLE_SORTER_LEAST;
}

static int
prepare(struct search *search, struct report *report)
{
	const struct specific_plan *plan = search->plan;
	const struct reference *reference = search->reference;
	const struct text *targets = &plan->targets->text;
	const unsigned threads = search->hits.threads;
	const bool by_place = report_query(report)->needs.positions;
	const bool by_target = plan->in_all || plan->min_targets > 1 || plan->vetoes;
	const bool filtered = by_target || plan->min_count > 1;
	const uint64_t memory = reference->plan.memory,
		       taken = machine_resident() + specific_memory(threads) - TUPLE_SORTER_LEAST;
	const struct alphabet *alphabet =
	    alphabet_is_open(&reference->alphabet) ? &targets->alphabet : &reference->alphabet;

	if (memory_check(memory, specific_memory(threads), "matching") ||
	    report_begin_group(report,
		&(struct group){.alphabet = alphabet, .both_strands = reference->both_strands}))
		return -1;
	if ((filtered || !by_place) &&
	    !(search->counter = counter_new(&(struct counter_plan){targets->bits,
		  reference->both_strands, plan->length, by_target, by_place, threads,
		  memory - min_u64(memory, taken), plan->directory})))
		return -1;
	if (by_place &&
	    !(search->places = places_new(report,
		  (struct places_plan){reference->both_strands, plan->length > 0, filtered,
		      targets->bits, plan->min_region, plan->directory})))
		return -1;
	return 0;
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
	    (search->counter && counter_add(search->counter, &search->hits, search->vetoing)))
		return -1;
	return search->places && !search->vetoing ? places_add(search->places, &search->hits) : 0;
}

static int
read_batches(struct search *search, struct batches *batches, bool vetoing)
{
	const struct specific_plan *plan = search->plan;

	search->vetoing = vetoing;
	search->hits.filter.per_record = plan->per_record && !vetoing;
	batches->reach = plan->length ? plan->length : search->reference->longest_word;
	return batches_run(batches, take_batch, search);
}

/* Reports what had to wait for the counts. */
static int
finish(const struct search *search, struct report *report)
{
	const struct specific_plan *plan = search->plan;
	const struct count_filter filter = {
	    plan->min_count, plan->in_all ? search->targets : plan->min_targets};
	struct tuple_sorter *wanted = NULL;

	if (filter.min_targets > search->targets)
		warning("no word can be in %" PRIu64 " targets, since there are %" PRIu64 "%s",
		    filter.min_targets, search->targets,
		    plan->per_record ? "" : "; --per-record makes each record one");
	if (!search->places)
		return counter_report(search->counter, filter, report);
	if (search->counter && !(wanted = counter_places(search->counter, filter)))
		return -1;
	return places_finish(search->places, wanted);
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
	    (plan->vetoes && read_batches(&search, plan->vetoes, true)) ||
	    read_batches(&search, plan->targets, false) || plan->check(plan->context);

	reference_free(reference);
	hits_free(&search.hits);
	failed = failed || finish(&search, report) || report_end_group(report);
	counter_free(search.counter);
	places_free(search.places);
	return failed ? -1 : 0;
}
