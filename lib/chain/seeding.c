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
	 * A seed with more matches than this says too little, and keeps only those that are close:
	 * the letters beside the seed fit too, but for one.  If those are more too, it keeps none.
	 */
	MATCHES_MAX = 1000,
	BESIDE_LETTERS = TEXT_WINDOW_BITS / 2,

	SEED_STEP = 4,        /* between the starts of short seeds */
	SEED_SPARE_BASES = 2, /* beyond the length at which a word occurs once by chance */
	BATCH_MATCHES = 1 << 18,
	SORTER_BYTES = 1 << 30
};

enum seed_kind { END_SEED, HALF_SEED, SHORT_SEED };

struct seed {
	uint32_t chain, offset;
	uint32_t matches, close_matches; /* once the search is over; if too many, not all of them */
	enum seed_kind kind;
};

/*
 * What the search needs of a pattern.  In a repeat thousands of chains have one seed, whose
 * patterns are neighbours.  So that these are read in order, each has the chain's letters beside
 * the seed.
 */
struct probe {
	/* They lie in the highest bits if they follow the seed, and else in the lowest. */
	uint64_t beside, mask;
	uint32_t first_copy;      /* the first pattern that equals this one */
	_Atomic uint32_t matches; /* of all the copies; it is kept in the last one */
	_Atomic uint32_t close_matches;
	bool any_mask; /* among the copies up to this one */
};

struct seeding {
	const struct text *genome;
	const struct chains *chains;
	struct word_set set;
	struct seed *seeds; /* by the set's word */
	size_t seed_capacity;
	struct probe *probes; /* by pattern */

	/* A tuple is a pattern's `word`, then twice a position, plus 1 if the chain is close. */
	struct tuple_sorter *sorter;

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

/* A short pattern's head has its length, which saves a cache miss. */
static uint64_t
pattern_length(const struct word_set *set, const struct pattern *pattern)
{
	return (pattern->head & 0xff) <= TEXT_WINDOW_BITS / 2
	    ? pattern->head & 0xff
	    : word_set_length(set, pattern->word / 2);
}

/* Gives `probe` the letters beside the seed of `pattern`, unless that lies within its chain. */
static void
fill_probe(const struct seeding *seeding, const struct pattern *pattern, struct probe *probe)
{
	const struct seed *seed = &seeding->seeds[pattern->word / 2];

	if (seed->kind == SHORT_SEED)
		return;
	const struct chain chain = chains_get(seeding->chains, seed->chain);
	const uint64_t length = word_set_length(&seeding->set, pattern->word / 2);
	const unsigned count = (unsigned)min_u64(chain.length - length, BESIDE_LETTERS);
	const uint8_t *codes = chain.codes + (seed->offset ? seed->offset - count : length);
	uint64_t letters = 0;

	for (unsigned i = 0; i < count; i++)
		letters = letters << 2 | (pattern->word % 2 ? 3U - codes[count - 1 - i] : codes[i]);
	const unsigned shift = (seed->offset == 0) != pattern->word % 2 ? (64 - 2 * count) % 64 : 0;

	probe->beside = letters << shift;
	probe->mask = low_bits(2 * count) << shift;
	probe->any_mask = true;
}

static int
make_probes(struct seeding *seeding)
{
	const struct word_set *set = &seeding->set;
	struct probe *probes = seeding->probes = memory_zeroed(set->pattern_count, sizeof(*probes));

	for (uint32_t i = 0; probes && i < set->pattern_count; i++) {
		const struct pattern *pattern = &set->patterns[i];
		const bool copy = i && pattern->prefix == i - 1 &&
		    pattern_length(set, pattern) == pattern_length(set, pattern - 1);

		probes[i].first_copy = copy ? probes[i - 1].first_copy : i;
		probes[i].any_mask = copy && probes[i - 1].any_mask;
		fill_probe(seeding, pattern, &probes[i]);
	}
	return probes ? 0 : -1;
}

/* Counts one more in `matches`, unless they are too many already.  Returns whether they are few. */
static bool
count_match(_Atomic uint32_t *matches)
{
	return *matches <= MATCHES_MAX && ++*matches <= MATCHES_MAX;
}

/* Notes the match at `position` of the pattern number `last` and its copies. */
static int
note_copies(const struct seeding *seeding, unsigned thread, uint32_t last, uint64_t position)
{
	struct probe *probes = seeding->probes;
	const bool few = count_match(&probes[last].matches);

	if (!few && !probes[last].any_mask)
		return 0;
	const struct text *genome = seeding->genome;
	const struct pattern *patterns = seeding->set.patterns;
	const uint64_t end = position + pattern_length(&seeding->set, &patterns[last]);
	const uint64_t sides[] = {
	    text_window(genome, end), packed_window_whole(genome->letters - 8, 2 * position)};

	for (uint32_t at = probes[last].first_copy; at <= last; at++) {
		const uint64_t mask = probes[at].mask,
			       difference = (probes[at].beside ^ sides[mask & 1]) & mask,
			       mismatches = (difference | difference >> 1) & UINT64_MAX / 3;

		const bool close = mask && !(mismatches & (mismatches - 1)) &&
		    count_match(&probes[at].close_matches);

		if (!few && !close)
			continue;
		uint64_t *tuple = tuple_sorter_add(seeding->sorter, thread, 0);

		if (!tuple)
			return -1;
		tuple[0] = patterns[at].word;
		tuple[1] = position << 1 | close;
	}
	return 0;
}

/* Notes each seed that starts at `position`: `longest`, and those that it starts with. */
static int
note_matches(void *context, const struct slice *slice, uint64_t position, uint32_t longest)
{
	const struct seeding *seeding = context;

	for (uint32_t last = longest; last != NO_PATTERN;
	     last = seeding->set.patterns[seeding->probes[last].first_copy].prefix)
		if (note_copies(seeding, slice->thread, last, position))
			return -1;
	return 0;
}

/* Gives each seed the matches of both of its strands. */
static void
add_up_matches(struct seeding *seeding)
{
	for (uint32_t end = seeding->set.pattern_count; end > 0;
	     end = seeding->probes[end - 1].first_copy)
		for (uint32_t at = seeding->probes[end - 1].first_copy; at < end; at++) {
			struct seed *seed = &seeding->seeds[seeding->set.patterns[at].word / 2];

			seed->matches += seeding->probes[end - 1].matches;
			seed->close_matches += seeding->probes[at].close_matches;
		}
}

static int
search_slice(void *context, const struct slice *slice)
{
	struct seeding *seeding = context;

	return word_set_search(&seeding->set, slice, NULL, note_matches, seeding);
}

static int
find_seeds(struct seeding *seeding, struct chain_plan plan)
{
	const struct pieces pieces = pieces_of(
	    seeding->genome, 1, seeding->genome->layout.size, seeding->set.longest, plan.threads);

	seeding->sorter = tuple_sorter_new(&(struct tuple_sorter_plan){
	    {2}, plan.threads, min_u64(budget_left(0) / 4, SORTER_BYTES), plan.directory});
	if (!seeding->sorter || word_set_finish(&seeding->set, plan.threads) ||
	    make_probes(seeding) || pieces_run(&pieces, plan.threads, search_slice, seeding) ||
	    tuple_sorter_close(seeding->sorter))
		return -1;
	add_up_matches(seeding);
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
		    (tuple[1] % 2 && seed->close_matches <= MATCHES_MAX);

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
	free(seeding.probes);
	free(seeding.matches);
	free(seeding.batch);
	return failed ? -1 : 0;
}
