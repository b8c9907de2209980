/* What the files of the bucket engine share.  bucket.c tells how they work together. */
#ifndef ENGINE_BUCKET_PRIVATE_H
#define ENGINE_BUCKET_PRIVATE_H

#include <pthread.h>
#include <stdatomic.h>

#include "base/budget.h"
#include "base/memory.h"
#include "engine/bucket/bucket.h"
#include "engine/bucket/lanes.h"
#include "seq/text_map.h"
#include "word/context.h"

/* lce.c */

/*
 * To compare long repeats quickly, lce.c sorts a sample of the suffixes: 2 * side - 1 of them in
 * each period of side * side positions.  A greater side takes less memory and more time.
 *
 * Returns the least side whose sample of `text` is built within `memory` bytes.  If none is, it
 * returns the greatest side that is of use for `text`.
 */
unsigned cover_side_for(const struct text *text, uint64_t memory);

/* Returns the bytes that building a sample of `text` with this `side` takes. */
uint64_t cover_memory(const struct text *text, unsigned side);

struct lce {
	const struct text *text;
	unsigned side;
	uint64_t direct; /* letters that are always compared: at least a period */
	uint64_t quota;  /* of letters compared beyond those, before the sample is built */
	_Atomic uint64_t spent;
	struct difference_cover *_Atomic cover;
	pthread_mutex_t lock;
};

/* Readies `lce` for `text`.  A sample, if it comes to need one, will have this `side`. */
void lce_init(struct lce *lce, const struct text *text, unsigned side);

/* Frees the sample of `lce`. */
void lce_free(struct lce *lce);

/*
 * Sets `length` to the letters, up to `limit`, that the suffixes at `a` and `b` share.  Safe on any
 * thread.  Returns 0 or -1.
 */
int lce_query(struct lce *lce, uint64_t a, uint64_t b, uint64_t limit, uint64_t *length);

/* The text at hand and what is asked of it.  Fixed while tasks run. */
struct job {
	const struct text *text;
	const struct query *query;
	unsigned threads;

	unsigned prefix_letters; /* that choose a suffix's bucket */
	struct item_format format;
	bool by_lanes; /* the query suits lanes.c, so that sorted ranges need no tree */
	const struct suffix_consumer *consumer; /* if the suffixes are wanted, and no words */
	bool counts_circles; /* a place counts only in the first of a circle's two rounds */
	struct lce *lce;

	size_t label_words;
	struct text_map texts; /* for labels */
};

/* Returns the number of buckets of `job`. */
static inline size_t
job_buckets(const struct job *job)
{
	return (size_t)1 << job->prefix_letters * job->format.bits;
}

/* Returns the code at `position`, or no_letter at a break. */
ALWAYS_INLINE unsigned
job_letter_at(const struct job *job, uint64_t position)
{
	return text_is_break(job->text, position) ? job->format.no_letter
						  : text_code(job->text, position);
}

/* Adds the text that holds `position` to `label`. */
ALWAYS_INLINE void
job_add_to_label(const struct job *job, uint64_t *label, uint64_t position)
{
	const size_t text = text_map_find(&job->texts, position);

	label[query_label_word(job->query, text)] |= query_label_bits(job->query, text);
}

/* census.c */

/* The text is cut into chunks, each of which one thread counts and, later, scatters. */
struct census {
	const struct job *job;
	size_t chunks;
	size_t entries;         /* in a table of the words of every length */
	uint32_t *chunk_counts; /* a table a chunk, for the forward strand */
	uint64_t *counts;
	uint64_t *circle_counts; /* only if the job counts circles */
	uint64_t *positions;     /* of a first occurrence; only for witnesses and places */
	uint64_t *labels;        /* only for generalized and private words */
};

/* Fills `census` for `job`.  Returns 0 or -1, and needs census_free either way. */
int census_take(struct census *census, const struct job *job);

/* Frees the tables of `census`. */
void census_free(struct census *census);

/* Returns the first position of `chunk`. */
uint64_t census_chunk_start(const struct census *census, size_t chunk);

/* Returns the number of suffixes in `bucket`. */
uint64_t census_bucket_size(const struct census *census, size_t bucket);

/* Returns the suffixes of `bucket` whose prefix, on the forward strand, starts in `chunk`. */
uint64_t census_chunk_share(const struct census *census, size_t chunk, size_t bucket);

/* Gives `report` the letters, and each aub whose u is shorter than a prefix.  Returns 0 or -1. */
int census_report(const struct census *census, struct report *report);

/* Returns the index in a table of a `word` of `length` letters, of `bits` bits each. */
static inline size_t
census_entry(unsigned bits, unsigned length, uint64_t word)
{
	return (low_bits(length * bits) / low_bits(bits)) + word;
}

/* plan.c */

/*
 * Sets the item format of `job` and its prefix letters, 0 for a text that is one bucket.  The order
 * of the words follows from these, so they depend neither on the threads nor on the memory.
 */
void plan_items(struct job *job);

struct plan {
	uint32_t *buckets; /* those of the query's shard that hold a repeat */
	size_t bucket_count;
	uint64_t total_items, pass_items;
	unsigned cover_side;
};

/* Fills `plan` from `census`.  Returns 0, or -1 if it cannot fit.  Free `buckets` either way. */
int plan_passes(struct plan *plan, const struct census *census);

/* Returns how many buckets of `plan`, from number `first`, go into one pass. */
size_t plan_pass_length(const struct plan *plan, const struct census *census, size_t first);

/* select.c */

enum {
	SELECT_LETTERS = 4,
	SELECT_STEP = 128, /* a block starts at a multiple of this, and is a multiple long */
	SELECT_SLACK = 64  /* offsets that may be written past the last */
};

/* Bit w % 8 of byte w / 8 stands for the word w. */
struct quad_set {
	uint8_t bytes[32];
};

/*
 * `block` is packed text of two bits a letter, and `positions` is how many of its positions to try.
 * Writes to `offsets` those at which a four-letter word of `set` starts, and returns their number.
 * The offsets ascend only with AVX-512.
 */
size_t select_positions(
    const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets);

/* gather.c */

enum { GATHER_MAX = 4096 };

/* A block of the forward strand.  gather_items fills `buckets` and `items` from the rest. */
struct gathered {
	uint64_t first;    /* the position of the block, from which `offsets` count */
	size_t count;      /* of the offsets */
	uint64_t from, to; /* only the positions in [from, to) are wanted */
	bool mending;      /* some offsets may be outside that range, or near a break */
	bool reverse; /* a suffix begins with the reverse complement of the four letters there */
	uint16_t offsets[GATHER_MAX + SELECT_SLACK];
	uint32_t buckets[GATHER_MAX + SELECT_SLACK];
	uint64_t items[GATHER_MAX + SELECT_SLACK];
};

/*
 * Writes to `gathered` the item and the bucket of the suffix at each wanted offset, unless the
 * suffix is shorter than a bucket's prefix.  Returns the number of items.
 */
size_t gather_items(const struct job *job, struct gathered *gathered);

/* scatter.c */

struct pass {
	const uint32_t *buckets; /* ascending */
	size_t bucket_count;
	uint64_t *items;
	uint64_t *starts; /* filled here: buckets[i] is the items from starts[i] to starts[i + 1] */
};

/* Returns the bytes that scatter_pass takes for itself. */
uint64_t scatter_memory(const struct census *census);

/* Fills the items and starts of `pass`, by the sizes in `census`.  Returns 0 or -1. */
int scatter_pass(const struct census *census, const struct pass *pass);

/* tree.c */

/* A stack of subtrees, which builds a range's suffix tree bottom up and reports its nodes. */
struct tree;

/* Returns a tree for the alphabet and the labels of `job`, or NULL. */
struct tree *tree_new(const struct job *job);

/* Returns whether `tree`, which may be NULL, fits the alphabet and the labels of `job`. */
bool tree_serves(const struct tree *tree, const struct job *job);

/* Frees `tree`, which may be NULL. */
void tree_free(struct tree *tree);

/* Returns the most bytes that a tree for `job` takes. */
uint64_t tree_memory(const struct job *job);

/* Empties the stack of `tree`, which from now on reports to `emitter`. */
void tree_start(struct tree *tree, const struct job *job, struct emitter *emitter);

/*
 * Pushes `count` `items`, ordered by left letter, as one subtree.  Returns 1 if it may hold a
 * maximal repeat, because one text has two left letters in it; else 0, or -1.
 */
int tree_push(struct tree *tree, const uint64_t *items, size_t count);

/* Sets the `letter` that leads to the top subtree from its parent. */
void tree_set_letter(struct tree *tree, unsigned letter);

/* Joins the top `subtrees` into a repeat of `length` letters, and reports it.  Returns 0 or -1. */
int tree_join(struct tree *tree, size_t subtrees, uint64_t length);

/* Returns a speller whose handles are positions in the text of `job`. */
struct speller tree_speller(const struct job *job);

/* worker.c */

struct deferred_range {
	struct suffix_range range;
	bool stalled; /* the last round split little off it */
};

/* An all-zero struct is a new worker. */
struct worker {
	_Alignas(CACHE_LINE) const struct job *job;
	struct emitter *emitter;
	struct lanes lanes;
	struct tree *tree;
	struct pages spare, keys; /* each grows to a number for each item of a range */
	struct buffer codes;      /* the word being spelled, or the rows that a consumer encoded */
	struct pages lcp;         /* for a consumer: a number for each item of the bucket */
	const uint64_t *bucket;
	struct deferred_range *deferred;
	size_t deferred_count, deferred_capacity;
};

/* The most memory that a worker takes for each item of its largest bucket. */
enum { WORKER_BYTES_AN_ITEM = 2 * sizeof(uint64_t) + sizeof(struct deferred_range) / 2 };

/* Returns the LCPs of `range`, which is part of the bucket of `worker`. */
static inline uint64_t *
worker_lcp(const struct worker *worker, struct suffix_range range)
{
	return (uint64_t *)worker->lcp.data + (range.items - worker->bucket);
}

/* Reports to `emitter` each word whose u starts with the prefix of `bucket`.  Returns 0 or -1. */
int worker_run(struct worker *worker, const struct job *job, struct suffix_range bucket,
    struct emitter *emitter);

/* Frees what `worker` holds, and leaves it new. */
void worker_free(struct worker *worker);

/*
 * Queues `part` for another round, unless its words would all exceed the query's greatest length.
 * `whole` is the range that `part` was split from; if `part` is nearly all of that, it is marked as
 * stalled.  Returns 0 or -1.
 */
int worker_defer(struct worker *worker, struct suffix_range part, struct suffix_range whole);

/* Splits `range` by the keys that its items have.  Returns 0 or -1. */
int key_round(struct worker *worker, struct suffix_range range);

/* Splits `range`, ordered by left letter and position, around index `pivot`.  Returns 0 or -1. */
int pivot_round(struct worker *worker, struct suffix_range range, size_t pivot);

/* ties.c */

/* Defers the tie [start, end) of `range`, unless it has reached a break.  Returns 0 or -1. */
int defer_tie(struct worker *worker, struct suffix_range range, size_t start, size_t end);

/* Defers the sorted `range`'s mixed ties, where one text has two left letters.  Returns 0 or -1. */
int defer_mixed_ties(struct worker *worker, struct suffix_range range);

/* Defers the ties of the sorted `range` whose order the consumer needs.  Returns 0 or -1. */
int defer_consumer_ties(struct worker *worker, struct suffix_range range);

/* pivot_keys.c */

struct pivot_round {
	struct worker *worker;
	const struct job *job;
	struct suffix_range range;
	uint64_t pivot; /* not an index: the pivot suffix's text position plus range.depth */
	uint64_t reach; /* the most letters that are compared */
	unsigned letter_shift, distance_shift;
};

/*
 * Compares each item of `round` with the pivot, and writes a sort key to `keys`.  If they share n
 * letters past range.depth, the key has reach - n at distance_shift, the item's next letter at
 * letter_shift, and the item's index in the lowest bits.  For a consumer the first field is n if
 * the item sorts before the pivot, and else 2 * reach - n.  Returns 0 or -1.
 */
int pivot_make_keys(const struct pivot_round *round, uint64_t *keys);

/* masks.c */

/* Returns whether masks_report can answer `job`, whose items and labels are planned. */
bool masks_suit(const struct job *job);

/* As lanes_report, for generalized words.  It also defers the ties that may hold more. */
int masks_report(struct worker *worker, struct suffix_range range);

/* order.c */

struct ordering {
	const struct job *job;
	struct worker *workers;
	struct ordered *ordered;
	const struct pass *pass;

	/* The suffixes that are shorter than a bucket's prefix, in order. */
	uint64_t *short_suffixes;
	size_t short_count;
	size_t buckets_done;
};

/* Returns the bytes of encoded rows that may pile up while the consumer waits for fresh pages. */
static inline uint64_t
order_backlog(void)
{
	return min_u64(budget_cap() / 256, 1 << 25);
}

/* Sorts the short suffixes of `ordering`, which the caller frees.  Returns 0 or -1. */
int order_begin(struct ordering *ordering);

/* Sorts the buckets of `pass`, and hands their suffixes over.  Returns 0 or -1. */
int order_pass(struct ordering *ordering, const struct pass *pass);

/* Hands over the short suffixes that follow the last pass.  Returns 0 or -1. */
int order_finish(struct ordering *ordering);

/* Sorts and hands over `all` the suffixes of a text that is one bucket.  Returns 0 or -1. */
int order_whole_text(struct ordering *ordering, struct suffix_range all);

#endif
