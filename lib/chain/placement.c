/*
 * Most chains hold one small change, and two seeds find every place where that could be.  The
 * chains that are left get a second pass over the genome, with seeds all over.
 */
#include "chain/placement.h"

#include <inttypes.h>
#include <stdlib.h>

#include "chain/beyond.h"

/* What one thread has and finds. */
struct worker {
	_Alignas(CACHE_LINE) struct fitter fitter;
	struct sightings sightings;
	uint64_t old_words;
};

struct placing {
	struct placement *placement;
	const struct chains *chains;
	struct worker *workers;
	bool *settled; /* by chain */
	enum seed_layout layout;
};

static void
note_ends(struct chain_outcome *outcome, struct chain chain, const struct chain_matches *matches)
{
	for (const struct seed_match *match = matches->items;
	     match < matches->items + matches->count; match++) {
		const bool leftmost = 2 * match->middle.offset + 1 < chain.length;

		if (match->at_end && match->unique)
			outcome->ends[leftmost == match->reverse] =
			    (struct chain_end){match->middle.position - match->length / 2 +
				    (leftmost ? 0 : match->length - 1),
				match->reverse};
	}
}

static int
place_chain(void *context, const struct chain_matches *matches, unsigned thread)
{
	const struct placing *placing = context;
	struct worker *worker = &placing->workers[thread];
	const struct chain chain = chains_get(placing->chains, matches->chain);
	struct fitter *fitter = &worker->fitter;
	const size_t before = worker->sightings.count;

	if (fit_chain(fitter, chain, matches))
		return -1;
	if (placing->layout == SEEDS_ALL_OVER) {
		note_ends(&placing->placement->outcomes[matches->chain], chain, matches);
		worker->old_words += fitter->least_cost == 0 ? chain.word_count : 0;
	} else if (fitter->least_cost >= 2 * edit_cost(SUBSTITUTION, 1)) {
		return 0; /* two changes could hide a better place from these seeds */
	}
	if (sightings_add(&worker->sightings, fitter, matches->chain))
		return -1;
	placing->settled[matches->chain] = worker->sightings.count > before;
	return 0;
}

/* Moves what `worker` found into `placement`. */
static int
collect(struct placement *placement, struct worker *worker)
{
	struct sightings *all = &placement->sightings, *own = &worker->sightings;

	if (RESERVE(all->items, all->capacity, all->count + own->count + 1))
		return -1;
	for (; own->count > 0; own->count--)
		all->items[all->count++] = own->items[own->count - 1];
	placement->old_words += worker->old_words;
	return 0;
}

static int
sight_changes(struct placement *placement, const struct text *genome, const struct chains *chains,
    struct chain_plan plan)
{
	struct placing placing = {placement, chains,
	    memory_aligned(plan.threads, sizeof(struct worker)),
	    memory_zeroed(chains->count, sizeof(bool)), SEEDS_AT_ENDS};

	*placement = (struct placement){
	    .outcomes = memory_zeroed(chains->count, sizeof(struct chain_outcome))};
	bool failed = !placing.workers || !placing.settled || !placement->outcomes;

	for (unsigned i = 0; !failed && i < plan.threads; i++)
		placing.workers[i].fitter.aligner.genome = genome;
	for (; !failed && placing.layout <= SEEDS_ALL_OVER; placing.layout++)
		failed = seeds_match(
		    genome, chains, placing.settled, placing.layout, plan, place_chain, &placing);
	for (unsigned i = 0; placing.workers && i < plan.threads; i++) {
		failed = failed || collect(placement, &placing.workers[i]);
		sightings_free(&placing.workers[i].sightings);
		fitter_free(&placing.workers[i].fitter);
	}
	free(placing.workers);
	free(placing.settled);
	return failed ? -1 : 0;
}

int
placement_find(struct placement *placement, const struct text *genome, const struct chains *chains,
    struct chain_plan plan)
{
	struct sightings *sightings = &placement->sightings;

	if (sight_changes(placement, genome, chains, plan) ||
	    find_words_beyond(sightings, genome, chains, plan.threads))
		return -1;
	calls_choose_fits(sightings);
	for (size_t i = 0; i < sightings->count; i++)
		placement->outcomes[sightings->items[i].chain].explained =
		    sightings->items[i].explained;
	for (size_t i = 0; i < chains->count; i++)
		placement->explained_words += placement->outcomes[i].explained;
	return 0;
}

/* Appends " left=NAME:POSITION:STRAND", or the same for `side` "right", if `end` has a place. */
static int
describe_end(struct buffer *note, const struct text *genome, const char *side, struct chain_end end)
{
	if (!end.position)
		return 0;
	const struct place place = layout_place(&genome->layout, end.position, 1);

	return buffer_format(
	    note, " %s=%s:%" PRIu64 ":%c", side, place.name, place.end, end.reverse ? '-' : '+');
}

int
placement_write_unplaced(const struct placement *placement, const struct text *genome,
    const struct chains *chains, struct fasta_writer *writer)
{
	struct buffer note = {0};
	bool failed = false;

	for (size_t i = 0; !failed && i < chains->count; i++) {
		const struct chain_outcome *outcome = &placement->outcomes[i];

		note.size = 0;
		failed = outcome->explained < chains_get(chains, i).word_count &&
		    (describe_end(&note, genome, "left", outcome->ends[0]) ||
			describe_end(&note, genome, "right", outcome->ends[1]) ||
			chain_write(chains, i, note.size ? (const char *)note.data : "", writer));
	}
	buffer_free(&note);
	return failed ? -1 : 0;
}

void
placement_free(struct placement *placement)
{
	sightings_free(&placement->sightings);
	free(placement->outcomes);
}
