/*
 * Foreign sequence at a chain's end, such as an adapter, also aligns, with edits that mean nothing.
 * So an edit is believed only if it has a flank on both sides: a stretch in which the chain follows
 * the genome for longer than it would by chance.
 */
#include "chain/sightings.h"

#include <stdlib.h>

/* The letters of a flank.  An indel needs more, since it can choose its length to fit. */
enum {
	SUBSTITUTION_FLANK = 3,
	INDEL_FLANK = 7,
	FLANK_AN_EDIT = 6, /* more for each other edit that comes before the flank */
	SURE_FLANK = 16    /* enough after any number of them */
};

/*
 * The letters of the chain that show an edit.  Read from the left, the chain leaves the genome at
 * the letter `first`; read from the right, at the letter before `end`.  In a repeat `first` may lie
 * beyond `end`.  A word covers the edit if it starts before `end` and reaches `first`.
 */
struct extent {
	uint64_t first, end;
};

struct range {
	uint64_t start, end;
};

/* What is known about one fitted chain. */
struct reading {
	const struct aligner *aligner;
	const struct fit *fit;
	struct chain chain;
	uint64_t word_length;
};

static struct extent
extent_of(const struct reading *reading, size_t index)
{
	const struct edit *edit = &reading->fit->edits.items[index];
	struct point left = edit->at, right = edit_end(edit);
	const uint64_t end = right.offset;

	while (left.offset - edit->at.offset < reading->word_length &&
	    agrees_after(reading->aligner, left))
		left = (struct point){left.offset + 1, left.position + 1};
	while (end - right.offset < reading->word_length && agrees_before(reading->aligner, right))
		right = (struct point){right.offset - 1, right.position - 1};
	return (struct extent){left.offset, right.offset};
}

static uint64_t
less(uint64_t a, uint64_t b)
{
	return a - min_u64(a, b);
}

/* Returns the numbers of the chain's words that cover the edit number `index`. */
static struct range
covering_words(const struct reading *reading, size_t index)
{
	const struct extent extent = extent_of(reading, index);

	return (struct range){less(extent.first + 1, reading->word_length),
	    min_u64(extent.end, reading->chain.word_count)};
}

/* Counts in `beyond` the words past the chain's ends that would cover the edit number `index`. */
static void
count_words_beyond(const struct reading *reading, size_t index, uint32_t beyond[2])
{
	const struct extent extent = extent_of(reading, index);
	const struct text *genome = reading->aligner->genome;
	const struct span *span = &reading->fit->span;

	beyond[0] = beyond[1] = 0;
	while (beyond[0] < less(reading->word_length, extent.first + 1) &&
	    !text_is_break(genome, span->start - 1 - beyond[0]))
		beyond[0]++;
	while (beyond[1] < less(extent.end, reading->chain.word_count) &&
	    !text_is_break(genome, span->end + beyond[1]))
		beyond[1]++;
}

/* Returns the letters between the edits number `index` - 1 and `index`, or an end of the chain. */
static struct range
matched_before(const struct reading *reading, size_t index)
{
	const struct edits *edits = &reading->fit->edits;

	return (struct range){index ? edit_end(&edits->items[index - 1]).offset : 0,
	    index < edits->count ? edits->items[index].at.offset : reading->chain.length};
}

/* Returns whether the edit number `index` has a flank on its `right` side, or else its left. */
static bool
has_flank(const struct reading *reading, size_t index, bool right)
{
	const struct fit *fit = reading->fit;
	const bool substitution = fit->edits.items[index].kind == SUBSTITUTION;
	const struct extent extent = extent_of(reading, index);
	const uint64_t overlap = reading->word_length - 1;
	struct range run = matched_before(reading, index + right);
	uint64_t needed = substitution ? SUBSTITUTION_FLANK : INDEL_FLANK;

	/* Letters that fit with and without the edit, as in a tandem repeat, prove nothing. */
	if ((right ? less(run.end, max_u64(run.start, extent.first))
		   : less(min_u64(run.end, extent.end), run.start)) >= needed ||
	    (right ? less(run.end, extent.end) : less(extent.first, run.start)) >= overlap)
		return true;
	for (size_t at = index + right; right ? at < fit->edits.count : at > 0;) {
		run = matched_before(reading, right ? ++at : --at);
		needed += FLANK_AN_EDIT;
		if (run.end - run.start >= min_u64(needed, min_u64(SURE_FLANK, overlap)))
			return true;
	}
	/* A record's end will do, unless the chain hangs over it. */
	const struct edit *outermost = &fit->edits.items[right ? fit->edits.count - 1 : 0];

	return (run.end > run.start || outermost->kind == SUBSTITUTION) &&
	    needed <= INDEL_FLANK + FLANK_AN_EDIT &&
	    (right ? fit->span.end == reading->aligner->record_end
		   : fit->span.start == reading->aligner->record_start);
}

/* Moves an indel left through a repeat.  A deletion that is not spelled keeps a base before it. */
static void
move_left(const struct aligner *aligner, struct change *change)
{
	const uint64_t size = change->inserted, first = change->position,
		       limit = aligner->record_start + (change->deleted > SPELLED_GAP_MAX);

	while (change->position > limit &&
	    genome_base(aligner->genome, change->position - 1) ==
		(size ? change->codes[size - 1 - (first - change->position) % size]
		      : genome_base(aligner->genome, change->position + change->deleted - 1)))
		change->position--;
	if (size) {
		/* Three reversals rotate the inserted bases. */
		const uint64_t turn = (first - change->position) % size;

		reverse_codes(change->codes, aligner->genome->bits, size);
		reverse_codes(change->codes, aligner->genome->bits, turn);
		reverse_codes(change->codes + turn, aligner->genome->bits, size - turn);
	}
}

static int
make_change(const struct aligner *aligner, const struct edit *edit, struct change *change)
{
	*change = (struct change){edit->at.position,
	    edit->kind == SUBSTITUTION || edit->kind == DELETION ? edit->length : 0,
	    .inserted = edit->kind == DELETION ? 0 : edit->length};
	if (!(change->codes = memory_alloc(change->inserted, 1)))
		return -1;
	for (uint64_t i = 0; i < change->inserted; i++)
		change->codes[i] = edit->kind == DUPLICATION
		    ? (uint8_t)genome_base(aligner->genome, change->position - edit->length + i)
		    : aligner->codes[edit->at.offset + i];
	if (edit->kind != SUBSTITUTION)
		move_left(aligner, change);
	change->at_start = change->position == aligner->record_start;
	return 0;
}

/* Returns whether one of `words`, which cover the edit number `index`, covers neither neighbour. */
static bool
is_covered_alone(const struct reading *reading, size_t index, struct range words)
{
	if (index > 0)
		words.start = max_u64(words.start, covering_words(reading, index - 1).end);
	if (index + 1 < reading->fit->edits.count)
		words.end = min_u64(words.end, covering_words(reading, index + 1).start);
	return words.start < words.end;
}

/* Adds the sightings of one fit, each of which starts as a copy of `model`.  Returns 0 or -1. */
static int
add_fit(struct sightings *sightings, const struct reading *reading, struct sighting model)
{
	const struct edits *edits = &reading->fit->edits;
	const size_t first = sightings->count;
	uint64_t covered = 0, covered_end = 0;

	for (size_t i = 0; i < edits->count; i++) {
		const struct range words = covering_words(reading, i);

		/* A lone substitution is kept without flanks, as other chains may supply them. */
		model.flanked = has_flank(reading, i, false) && has_flank(reading, i, true);
		if (words.start >= words.end ||
		    (!model.flanked && (edits->count > 1 || edits->items[i].kind != SUBSTITUTION)))
			continue;
		model.counts = reading->chain.counts +
		    (model.span.reverse ? reading->chain.word_count - words.end : words.start);
		model.words = (uint32_t)(words.end - words.start);
		model.alone = is_covered_alone(reading, i, words);
		count_words_beyond(reading, i, model.beyond);
		if (RESERVE(sightings->items, sightings->capacity, sightings->count + 1) ||
		    make_change(reading->aligner, &edits->items[i], &model.change))
			return -1;
		sightings->items[sightings->count++] = model;
		covered += less(words.end, max_u64(words.start, covered_end));
		covered_end = max_u64(covered_end, words.end);
	}
	for (size_t i = first; i < sightings->count; i++)
		sightings->items[i].explained = (uint32_t)covered;
	return 0;
}

/* A fit with no change to show cannot be weighed against the others, so it leaves them in doubt. */
int
sightings_add(struct sightings *sightings, struct fitter *fitter, size_t chain)
{
	const size_t first = sightings->count;
	bool unweighed = false;

	for (uint32_t i = 0; i < fitter->fit_count; i++) {
		const struct fit *fit = &fitter->fits[i];
		const struct reading reading = {&fitter->aligner, fit, fitter->chain,
		    fitter->chain.length - fitter->chain.word_count + 1};
		const size_t before = sightings->count;

		fitter_aim(fitter, fit->span.reverse, fit->span.start);
		if (add_fit(sightings, &reading,
			(struct sighting){
			    .chain = (uint32_t)chain, i, fit->span, .ambiguous = fit->ambiguous}))
			return -1;
		unweighed |= sightings->count == before;
	}
	for (size_t i = first; i < sightings->count; i++)
		sightings->items[i].ambiguous |= unweighed;
	return 0;
}

void
sightings_free(struct sightings *sightings)
{
	for (size_t i = 0; i < sightings->count; i++)
		free(sightings->items[i].change.codes);
	free(sightings->items);
	*sightings = (struct sightings){0};
}
