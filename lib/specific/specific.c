#include "specific/specific.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/machine.h"
#include "count/counter.h"
#include "specific/places.h"

/*
 * For two batches of the usual size, with their records and their hits; and the reader's buffers.
 */
enum { BATCH_MEMORY = 32 << 20, USUAL_HITS = 8 << 20 };

struct specific {
	struct specific_plan plan;
	struct report *report;

	struct hits hits;
	struct counter *counter; /* NULL if nothing needs counting */
	struct places *places;   /* NULL unless they are reported */
	bool vetoing;
	uint64_t targets;
};

uint64_t
specific_memory(unsigned threads)
{
	return BATCH_MEMORY + report_memory(threads) + RECORD_SORTER_LEAST;
}

static int
prepare(struct specific *specific, const struct text *targets)
{
	const struct specific_plan *plan = &specific->plan;
	const struct reference *reference = specific->hits.reference;
	const unsigned threads = specific->hits.threads;
	const bool by_place = report_query(specific->report)->needs.positions;
	const bool by_target = plan->in_all || plan->min_targets > 1 || plan->has_vetoes;
	const bool filtered = by_target || plan->min_count > 1;
	const uint64_t taken = machine_resident() + specific_memory(threads) - RECORD_SORTER_LEAST;

	const struct alphabet *alphabet =
	    alphabet_is_open(&reference->alphabet) ? &targets->alphabet : &reference->alphabet;

	if (reference_check_memory(
		(struct reference_plan){.memory = plan->memory}, specific_memory(threads)) ||
	    report_begin_group(specific->report,
		&(struct group){.alphabet = alphabet, .both_strands = reference->both_strands}))
		return -1;
	if ((filtered || !by_place) &&
	    !(specific->counter = counter_new(&(struct counter_plan){targets->bits,
		  reference->both_strands, plan->length, by_target, by_place, threads,
		  plan->memory - min_u64(plan->memory, taken), plan->directory})))
		return -1;
	if (by_place &&
	    !(specific->places = places_new(specific->report,
		  (struct places_plan){reference->both_strands, plan->length > 0, filtered,
		      targets->bits, plan->min_region, plan->directory})))
		return -1;
	return 0;
}

struct specific *
specific_new(const struct reference *reference, const struct text *targets,
    const struct specific_plan *plan, struct report *report)
{
	struct specific *specific = memory_alloc(1, sizeof(*specific));

	if (!specific)
		return NULL;
	*specific = (struct specific){*plan, report,
	    .hits = {reference, {report_query(report)->min_length, plan->length, plan->per_record},
		.threads = report_threads(report)}};
	if (prepare(specific, targets)) {
		specific_free(specific);
		return NULL;
	}
	return specific;
}

void
specific_free(struct specific *specific)
{
	if (!specific)
		return;
	hits_free(&specific->hits);
	counter_free(specific->counter);
	places_free(specific->places);
	free(specific);
}

/* A long fragment of a target makes a batch of its own size, which the plan could not foresee. */
static int
take_batch(void *context, struct batch *batch)
{
	struct specific *specific = context;
	const struct layout *layout = &batch->text->layout;
	const uint64_t growth = hits_growth(&specific->hits, batch);

	specific->targets = specific->plan.per_record ? batch->records_before + layout->record_count
						      : batch->file + 1;
	if (batch->start >= batch->end)
		return 0;
	if ((growth > USUAL_HITS &&
		reference_check_memory(
		    (struct reference_plan){.memory = specific->plan.memory}, growth)) ||
	    hits_find(&specific->hits, batch) ||
	    (specific->counter &&
		counter_add(specific->counter, &specific->hits, specific->vetoing)))
		return -1;
	return specific->places && !specific->vetoing
	    ? places_add(specific->places, &specific->hits)
	    : 0;
}

static int
read_batches(struct specific *specific, struct batches *batches, bool vetoing)
{
	specific->vetoing = vetoing;
	specific->hits.filter.per_record = specific->plan.per_record && !vetoing;
	batches->reach =
	    specific->plan.length ? specific->plan.length : specific->hits.reference->longest_word;
	return batches_run(batches, take_batch, specific);
}

int
specific_read_vetoes(struct specific *specific, struct batches *batches)
{
	return read_batches(specific, batches, true);
}

int
specific_read_targets(struct specific *specific, struct batches *batches)
{
	return read_batches(specific, batches, false);
}

int
specific_finish(struct specific *specific)
{
	const struct specific_plan *plan = &specific->plan;
	const struct count_filter filter = {
	    plan->min_count, plan->in_all ? specific->targets : plan->min_targets};
	struct record_sorter *wanted = NULL;

	if (filter.min_targets > specific->targets)
		warning("no word can be in %" PRIu64 " targets, since there are %" PRIu64 "%s",
		    filter.min_targets, specific->targets,
		    plan->per_record ? "" : "; --per-record makes each record one");
	if (specific->places
		? (specific->counter && !(wanted = counter_places(specific->counter, filter))) ||
		    places_finish(specific->places, wanted)
		: counter_report(specific->counter, filter, specific->report))
		return -1;
	return report_end_group(specific->report);
}
