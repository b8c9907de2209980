/*
 * Seed matches that lie in the same order in the chain and the genome are joined into paths.  The
 * likeliest paths are then aligned.
 */
#include "chain/fit.h"

#include <stdlib.h>

#include "algo/number_sort.h"

enum {
	MARGIN = 6,     /* a fit that costs this much more than another is dropped */
	LOOK_BACK = 48, /* the earlier seeds that a path may come from, beside the first */
	NEARBY = 64     /* letters on each side of a match that rank it among its equals */
};

/* The best path that ends with a seed match. */
struct path {
	const struct seed_match *match;
	const struct path *before;     /* the path without this match, or NULL */
	const struct path *seed_start; /* the first path that ends with a match of the same seed */
	int64_t score;                 /* 2 for each letter in a seed, less a penalty for gaps */
	uint64_t mismatches;           /* nearby, if there were no gaps */
	bool continued;                /* a longer path goes through it */
	bool has_long_gap;
};

/* Returns how far the genome advances beyond the chain from match `a` to match `b`. */
static int64_t
gap_between(const struct seed_match *a, const struct seed_match *b)
{
	return (int64_t)(b->middle.position - a->middle.position) -
	    (int64_t)(b->middle.offset - a->middle.offset);
}

void
fitter_aim(struct fitter *fitter, bool reverse, uint64_t position)
{
	struct aligner *aligner = &fitter->aligner;
	const struct layout *layout = &aligner->genome->layout;
	const struct record *record = &layout->records[layout_record_at(layout, position)];

	aligner->codes = reverse ? fitter->turned.data : fitter->chain.codes;
	aligner->length = fitter->chain.length;
	aligner->record_start = record->start;
	aligner->record_end = record->start + record->length;
}

/* Lets `path` come from `before` if that scores higher, across a gap that `long_gaps` allows. */
static void
try_step(
    const struct aligner *aligner, struct path *path, const struct path *before, bool long_gaps)
{
	const struct seed_match *from = before->match, *to = path->match;
	const int64_t gap = gap_between(from, to);
	const uint64_t size = (uint64_t)llabs(gap);

	if (from->middle.position < aligner->record_start ||
	    from->middle.position >= aligner->record_end ||
	    size > (long_gaps ? DELETION_MAX : SHORT_GAP_MAX) ||
	    (to->middle.position < from->middle.position && size > SPELLED_GAP_MAX))
		return;
	const int64_t score = before->score +
	    2 * (int64_t)min_u64(to->length, to->middle.offset - from->middle.offset) -
	    (int64_t)(gap ? edit_cost(DELETION, size) : 0);

	if (score > path->score) {
		path->score = score;
		path->before = before;
		path->has_long_gap = before->has_long_gap || size > SHORT_GAP_MAX;
	}
}

/* Tries the two matches that need the least gap, among those of the seed whose last is `last`. */
static void
try_seed(const struct aligner *aligner, struct path *path, const struct path *last, bool long_gaps)
{
	const struct path *low = last->seed_start, *high = last + 1;

	while (low < high) {
		const struct path *middle = low + (high - low) / 2;

		if (gap_between(middle->match, path->match) > 0)
			low = middle + 1;
		else
			high = middle;
	}
	if (low <= last)
		try_step(aligner, path, low, long_gaps);
	if (low > last->seed_start)
		try_step(aligner, path, low - 1, long_gaps);
}

/* Finds the best path to each of the `matches`. */
static void
find_paths(struct fitter *fitter, const struct chain_matches *matches, bool long_gaps)
{
	const struct path *strand_start = fitter->paths, *first_seed_end = fitter->paths;

	for (size_t i = 0; i < matches->count; i++) {
		const struct seed_match *match = &matches->items[i];
		struct path *path = &fitter->paths[i];

		*path =
		    (struct path){match, .seed_start = path, .score = 2 * (int64_t)match->length};
		/* To start late leaves letters unexplained, which makes a long gap worth trying. */
		if (long_gaps && match->middle.offset > match->length / 2)
			path->score -= (int64_t)edit_cost(INSERTION, 1);
		if (match->reverse != strand_start->match->reverse)
			strand_start = path;
		if (path > strand_start && match[-1].middle.offset == match->middle.offset)
			path->seed_start = path[-1].seed_start;
		if (path->seed_start == strand_start)
			first_seed_end = path;
		const struct path *seed = path->seed_start;

		fitter_aim(fitter, match->reverse, match->middle.position);
		for (unsigned n = 0; n < LOOK_BACK && seed > strand_start; n++) {
			try_seed(&fitter->aligner, path, seed - 1, long_gaps);
			seed = seed[-1].seed_start;
		}
		if (seed > strand_start)
			try_seed(&fitter->aligner, path, first_seed_end, long_gaps);
		if (path->before)
			fitter->paths[path->before - fitter->paths].continued = true;
	}
}

static uint64_t
mismatches_nearby(const struct aligner *aligner, struct point middle)
{
	uint64_t count = 0;

	for (uint64_t i = 0; i < NEARBY; i++) {
		count += middle.offset + i < aligner->length &&
		    !agrees_after(aligner, (struct point){middle.offset + i, middle.position + i});
		count += i < middle.offset &&
		    (i >= middle.position ||
			!agrees_before(
			    aligner, (struct point){middle.offset - i, middle.position - i}));
	}
	return count;
}

static int
compare_candidates(const void *first, const void *second)
{
	const struct path *a = *(struct path *const *)first, *b = *(struct path *const *)second;
	const uint64_t of_a[] = {(a->score < b->score), a->mismatches, (a > b)},
		       of_b[] = {(b->score < a->score), b->mismatches, (b > a)};

	return compare_tuples(of_a, of_b, COUNT_OF(of_a));
}

/* Lists the paths that are worth aligning, the likeliest first, and returns their number. */
static size_t
rank_candidates(struct fitter *fitter, size_t path_count, bool long_gaps)
{
	size_t count = 0;

	for (struct path *path = fitter->paths; path < fitter->paths + path_count; path++)
		if (!path->continued && path->has_long_gap == long_gaps)
			fitter->candidates[count++] = path;
	for (size_t i = 0; count > CANDIDATES_MAX && i < count; i++) {
		const struct seed_match *match = fitter->candidates[i]->match;

		fitter_aim(fitter, match->reverse, match->middle.position);
		fitter->candidates[i]->mismatches =
		    mismatches_nearby(&fitter->aligner, match->middle);
	}
	qsort(fitter->candidates, count, sizeof(struct path *), compare_candidates);
	return min_u64(count, CANDIDATES_MAX);
}

static int
compare_edits(const void *first, const void *second)
{
	const struct edit *a = first, *b = second;
	const uint64_t of_a[] = {a->at.offset, edit_end(a).offset, a->at.position},
		       of_b[] = {b->at.offset, edit_end(b).offset, b->at.position};

	return compare_tuples(of_a, of_b, COUNT_OF(of_a));
}

/*
 * Returns whether `path` has a <DEL> with a repeat on either side, by the share of the seeds there
 * that occur elsewhere too.  Another copy of that side, out of reach, might do as well.
 */
static bool
deletes_beside_repeat(const struct path *path)
{
	int64_t balance = 0; /* a third of repeated seeds brings it to 0 */
	bool any = false;

	for (; path; path = path->before) {
		balance += path->match->unique ? 1 : -2;
		if (path->before &&
		    gap_between(path->before->match, path->match) > SPELLED_GAP_MAX) {
			if (balance <= 0)
				return true;
			balance = 0;
			any = true;
		}
	}
	return any && balance <= 0;
}

/*
 * Aligns the whole chain along `path` into the edits of `aligner`, and fills in the rest of `fit`.
 * Returns as align_between.
 */
static int
align_path(struct aligner *aligner, const struct path *path, uint64_t bound, struct fit *fit)
{
	const struct point last = path->match->middle;
	struct edits *edits = &aligner->edits;

	*fit = (struct fit){
	    .span.reverse = path->match->reverse, .ambiguous = deletes_beside_repeat(path)};
	edits->count = edits->cost = 0;
	int result = align_outwards(aligner, last, false, bound);

	for (; result > 0 && path->before; path = path->before)
		result =
		    align_between(aligner, path->before->match->middle, path->match->middle, bound);
	if (result <= 0 ||
	    (result = align_outwards(aligner, path->match->middle, true, bound)) <= 0)
		return result;
	if (edits->count)
		qsort(edits->items, edits->count, sizeof(*edits->items), compare_edits);
	const struct point start = edits->count ? edits->items[0].at : last,
			   end = edits->count ? edit_end(&edits->items[edits->count - 1]) : last;

	fit->span.start = start.position - start.offset;
	fit->span.end = end.position + aligner->length - end.offset;
	return 1;
}

/* Aligns `path`, and keeps the fit if it is cheap enough, and the cheapest with its span. */
static int
try_path(struct fitter *fitter, const struct path *path)
{
	struct fit *kept = fitter->fits, *end = kept + fitter->fit_count, fit;

	fitter_aim(fitter, path->match->reverse, path->match->middle.position);
	const int result =
	    align_path(&fitter->aligner, path, fitter->least_cost + MARGIN - 1, &fit);

	if (result <= 0)
		return result;
	fit.edits = fitter->aligner.edits;
	while (kept < end &&
	    (kept->span.start != fit.span.start || kept->span.end != fit.span.end ||
		kept->span.reverse != fit.span.reverse))
		kept++;
	if (kept == end || fit.edits.cost < kept->edits.cost) {
		fitter->fit_count += kept == end;
		fitter->aligner.edits = kept->edits;
		*kept = fit;
	}
	fitter->least_cost = min_u64(fitter->least_cost, fit.edits.cost);
	return 0;
}

/* Drops the fits that a later one has beaten.  Their memory stays in the array, for reuse. */
static void
drop_beaten_fits(struct fitter *fitter)
{
	const size_t count = fitter->fit_count;

	fitter->fit_count = 0;
	for (size_t i = 0; i < count; i++) {
		const struct fit fit = fitter->fits[i];

		if (fit.edits.cost < fitter->least_cost + MARGIN) {
			fitter->fits[i] = fitter->fits[fitter->fit_count];
			fitter->fits[fitter->fit_count++] = fit;
		}
	}
	for (size_t i = 0; fitter->fit_count >= CANDIDATES_MAX && i < fitter->fit_count; i++)
		fitter->fits[i].ambiguous = true;
}

int
fit_chain(struct fitter *fitter, struct chain chain, const struct chain_matches *matches)
{
	if (buffer_reserve(&fitter->turned, chain.length) ||
	    RESERVE(fitter->paths, fitter->path_capacity, matches->count) ||
	    memory_reserve(&fitter->candidates, &fitter->candidate_capacity, matches->count,
		sizeof(struct path *)))
		return -1;
	for (uint64_t i = 0; i < chain.length; i++)
		fitter->turned.data[i] = (uint8_t)(3 - chain.codes[chain.length - 1 - i]);
	fitter->chain = chain;
	fitter->fit_count = 0;
	fitter->least_cost = UINT64_MAX / 2;

	/* Short gaps go first, so that a copy far away cannot draw a path from its true place. */
	for (unsigned long_gaps = 0; long_gaps <= 1; long_gaps++) {
		if (fitter->least_cost + MARGIN <= edit_cost(DELETION, SHORT_GAP_MAX + 1))
			break;
		find_paths(fitter, matches, long_gaps);
		const size_t count = rank_candidates(fitter, matches->count, long_gaps);

		for (size_t i = 0; i < count; i++)
			if (try_path(fitter, fitter->candidates[i]))
				return -1;
	}
	drop_beaten_fits(fitter);
	return 0;
}

void
fitter_free(struct fitter *fitter)
{
	free(fitter->aligner.edits.items);
	buffer_free(&fitter->aligner.table);
	for (size_t i = 0; i < COUNT_OF(fitter->fits); i++)
		free(fitter->fits[i].edits.items);
	buffer_free(&fitter->turned);
	free(fitter->paths);
	free(fitter->candidates);
}
