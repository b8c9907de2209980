/* Cuts seeds from chains, finds them with a word set, and sorts their matches by chain. */
#include "chain/seeding.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/budget.h"
#include "base/tasks.h"
#include "sorter/tuple_sorter.h"
#include "wordset/word_set.h"

enum {
	/*
	 * A seed with more matches than the first says too little, and keeps only those where the
	 * whole chain is close: one substitution away.  With more than the second it keeps none.
	 */
	MATCHES_MAX = 1000,
	CHECKED_MATCHES_MAX = 1 << 18,

	SEED_STEP = 4,        /* between the starts of short seeds */
	SEED_SPARE_BASES = 2, /* beyond the length at which a word occurs once by chance */
	BATCH_MATCHES = 1 << 18,
	SORTER_BYTES = 1 << 30
};

enum seed_kind { END_SEED, HALF_SEED, SHORT_SEED };

struct seed {
	uint32_t chain, offset;
	_Atomic uint32_t matches, close_matches; /* each counted until there are too many */
	enum seed_kind kind;
};

struct seeding {
	const struct text *genome;
	const struct chains *chains;
	struct word_set set;
	struct seed *seeds; /* by the set's word */
	size_t seed_capacity;
	struct tuple_sorter
	    *sorter; /* of a pattern's `word`, and twice a position plus 1 if close */

	/* The matches of some whole chains, which are handed out together. */
	struct seed_match *matches;
	struct chain_matches *batch;
	size_t match_count, match_capacity, batch_count, batch_capacity;
	matches_function *function;
	void *context;
};

/* An odd length keeps a seed from being its own reverse complement. */
static uint64_t
odd_length(uint64_t most)
{
	return most > 1 ? (most - 1) | 1 : 1;
}

static int
add_seed(
    struct seeding *seeding, size_t chain, uint64_t offset, uint64_t length, enum seed_kind kind)
{
	if (RESERVE(seeding->seeds, seeding->seed_capacity, seeding->set.count + 1))
		return -1;
	seeding->seeds[seeding->set.count] =
	    (struct seed){(uint32_t)chain, (uint32_t)offset, .kind = kind};
	return word_set_add(
	    &seeding->set, chains_get(seeding->chains, chain).codes + offset, length);
}

static int
add_ends(struct seeding *seeding, size_t chain, uint64_t length, enum seed_kind kind)
{
	return add_seed(seeding, chain, 0, length, kind)
	    ? -1
	    : add_seed(
		  seeding, chain, chains_get(seeding->chains, chain).length - length, length, kind);
}

/*
 * The genome has a chain's first and last K - 1 letters, unless words are missing from the list.
 * A single change in a shorter chain leaves at least one of its halves as it is.
 */
static int
cut_seeds(struct seeding *seeding, size_t chain, enum seed_layout layout)
{
	const uint64_t length = chains_get(seeding->chains, chain).length;
	const uint64_t end = odd_length(seeding->chains->word_length - 1),
		       half = odd_length(length / 2);
	const uint64_t small = min_u64(
	    end, ((bit_width(2 * seeding->genome->letter_count) + 1) / 2 + SEED_SPARE_BASES) | 1);

	if ((layout == SEEDS_ALL_OVER || half >= end) && add_ends(seeding, chain, end, END_SEED))
		return -1;
	if (half < end && add_ends(seeding, chain, half, HALF_SEED))
		return -1;
	for (uint64_t at = 0; layout == SEEDS_ALL_OVER && at + small < length + SEED_STEP;
	     at += SEED_STEP)
		if (add_seed(seeding, chain, min_u64(at, length - small), small, SHORT_SEED))
			return -1;
	return 0;
}

/* Returns whether the chain of `pattern`, which starts at `position`, is close there. */
static bool
is_close(const struct seeding *seeding, const struct pattern *pattern, uint64_t position)
{
	const struct seed *seed = &seeding->seeds[pattern->word / 2];
	const struct text *genome = seeding->genome;

	if (seed->kind == SHORT_SEED)
		return false;
	const struct chain chain = chains_get(seeding->chains, seed->chain);
	const uint64_t size = genome->layout.size,
		       length = word_set_length(&seeding->set, pattern->word / 2);
	const uint64_t strand_start = pattern->word % 2 ? size : 0,
		       in_strand = pattern->word % 2 ? size - position - length : position;
	unsigned mismatches = 0;
	uint64_t window = 0;

	if (in_strand < seed->offset || in_strand - seed->offset + chain.length > size)
		return false;
	for (uint64_t i = 0; i < chain.length && mismatches <= 1; i++, window <<= 2) {
		if (i % (TEXT_WINDOW_BITS / 2) == 0)
			window = text_window(genome, strand_start + in_strand - seed->offset + i);
		mismatches += window >> 62 != chain.codes[i];
	}
	return mismatches <= 1;
}

/* Notes each seed that starts at `position`: `longest`, and those that it starts with. */
static int
note_matches(void *context, const struct slice *slice, uint64_t position, uint32_t longest)
{
	const struct seeding *seeding = context;
	const struct pattern *patterns = seeding->set.patterns;

	for (uint32_t at = longest; at != NO_PATTERN; at = patterns[at].prefix) {
		struct seed *seed = &seeding->seeds[patterns[at].word / 2];

		/* Its copies and prefixes, which may be many, have at least as many matches. */
		if (seed->matches > CHECKED_MATCHES_MAX + THREADS_MAX)
			break;
		const bool few = ++seed->matches <= MATCHES_MAX;
		const bool close = seed->close_matches <= MATCHES_MAX &&
		    is_close(seeding, &patterns[at], position) &&
		    ++seed->close_matches <= MATCHES_MAX;

		if (!few && !close)
			continue;
		uint64_t *tuple = tuple_sorter_add(seeding->sorter, slice->thread, 0);

		if (!tuple)
			return -1;
		tuple[0] = patterns[at].word;
		tuple[1] = position << 1 | close;
	}
	return 0;
}

static int
search_slice(void *context, const struct slice *slice)
{
	struct seeding *seeding = context;

	return word_set_search(&seeding->set, slice, note_matches, seeding);
}

static int
find_seeds(struct seeding *seeding, struct chain_plan plan)
{
	const struct pieces pieces = pieces_of(
	    seeding->genome, 1, seeding->genome->layout.size, seeding->set.longest, plan.threads);

	seeding->sorter = tuple_sorter_new(&(struct tuple_sorter_plan){
	    {2}, plan.threads, min_u64(budget_left(0) / 4, SORTER_BYTES), plan.directory});
	if (!seeding->sorter || word_set_finish(&seeding->set, plan.threads) ||
	    pieces_run(&pieces, plan.threads, search_slice, seeding) ||
	    tuple_sorter_close(seeding->sorter))
		return -1;
	return tuple_sorter_start(seeding->sorter, 0);
}

static int
compare_matches(const void *first, const void *second)
{
	const struct seed_match *a = first, *b = second;
	const uint64_t of_a[] = {a->reverse, a->middle.offset, a->middle.position, a->length},
		       of_b[] = {b->reverse, b->middle.offset, b->middle.position, b->length};

	return compare_tuples(of_a, of_b, COUNT_OF(of_a));
}

static int
hand_out_chain(void *context, size_t task, unsigned thread)
{
	const struct seeding *seeding = context;
	const struct chain_matches *matches = &seeding->batch[task];

	qsort(seeding->matches + (matches->items - seeding->matches), matches->count,
	    sizeof(*matches->items), compare_matches);
	return seeding->function(seeding->context, matches, thread);
}

static int
hand_out_batch(struct seeding *seeding, unsigned threads)
{
	const size_t count = seeding->batch_count;

	for (size_t i = 0, first = 0; i < count; first += seeding->batch[i++].count)
		seeding->batch[i].items = seeding->matches + first;
	seeding->match_count = seeding->batch_count = 0;
	return tasks_run(threads, count, hand_out_chain, seeding);
}

static int
batch_match(struct seeding *seeding, const uint64_t *tuple, unsigned threads)
{
	const struct seed *seed = &seeding->seeds[tuple[0] / 2];
	const uint64_t length = word_set_length(&seeding->set, tuple[0] / 2),
		       middle = seed->offset + length / 2;
	const bool reverse = tuple[0] % 2;

	if (!seeding->batch_count ||
	    seeding->batch[seeding->batch_count - 1].chain != seed->chain) {
		if ((seeding->match_count >= BATCH_MATCHES && hand_out_batch(seeding, threads)) ||
		    RESERVE(seeding->batch, seeding->batch_capacity, seeding->batch_count + 1))
			return -1;
		seeding->batch[seeding->batch_count++] =
		    (struct chain_matches){.chain = seed->chain};
	}
	if (RESERVE(seeding->matches, seeding->match_capacity, seeding->match_count + 1))
		return -1;
	seeding->matches[seeding->match_count++] = (struct seed_match){
	    {reverse ? chains_get(seeding->chains, seed->chain).length - 1 - middle : middle,
		tuple[1] / 2 + length / 2},
	    (uint32_t)length, reverse, seed->matches == 1, seed->kind == END_SEED};
	seeding->batch[seeding->batch_count - 1].count++;
	return 0;
}

static int
hand_out_matches(struct seeding *seeding, unsigned threads)
{
	const uint64_t *tuple;
	int more;

	while ((more = tuple_sorter_next(seeding->sorter, &tuple)) > 0) {
		const struct seed *seed = &seeding->seeds[tuple[0] / 2];
		const bool kept = seed->matches <= MATCHES_MAX ||
		    (tuple[1] % 2 && seed->matches <= CHECKED_MATCHES_MAX &&
			seed->close_matches <= MATCHES_MAX);

		if (kept && batch_match(seeding, tuple, threads))
			return -1;
	}
	return more < 0 ? -1 : hand_out_batch(seeding, threads);
}

int
seeds_match(const struct text *genome, const struct chains *chains, const bool *skipped,
    enum seed_layout layout, struct chain_plan plan, matches_function *function, void *context)
{
	struct seeding seeding = {genome, chains, .function = function, .context = context};
	bool failed = word_set_init(&seeding.set, &genome->alphabet, true);

	for (size_t chain = 0; !failed && chain < chains->count; chain++)
		failed = !skipped[chain] && cut_seeds(&seeding, chain, layout);
	failed = failed ||
	    (seeding.set.count &&
		(find_seeds(&seeding, plan) || hand_out_matches(&seeding, plan.threads)));
	word_set_free(&seeding.set);
	tuple_sorter_free(seeding.sorter);
	free(seeding.seeds);
	free(seeding.matches);
	free(seeding.batch);
	return failed ? -1 : 0;
}
