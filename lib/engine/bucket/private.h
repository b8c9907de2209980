/* What the files of the bucket engine share, in the order of its work. */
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

/*
 * difference_cover.c: A difference-cover sample of a text's suffixes.  With a period of side *
 * side, it holds the positions whose remainder is below `side` or a multiple of it; so any two
 * positions, moved on together by less than a period, are both in it.  Between two sampled suffixes
 * it tells in constant time how many whole periods they share.  It reads a break as a letter, and
 * lists the breaks apart.
 */

struct difference_cover;

/* The least side whose sample can be built in this much memory, else the greatest there is. */
unsigned cover_side_for(const struct text *text, uint64_t memory);
uint64_t cover_memory(const struct text *text, unsigned side);

struct difference_cover *cover_new(const struct text *text, unsigned side);
void cover_free(struct difference_cover *cover);

/*
 * For two different positions that share at least a period: a number of letters that they share,
 * and that is less than a period short of all that they do.
 */
uint64_t cover_lce(const struct difference_cover *cover, uint64_t a, uint64_t b);

/*
 * lce.c: Longest common extensions of two suffixes.  They are found by comparing, until that has
 * cost as much as building a sample would; then the sample is built, and bounds the cost of each.
 */

struct lce {
	const struct text *text;
	unsigned side;
	uint64_t direct; /* letters that are always compared: at least a period */
	uint64_t budget; /* of letters compared beyond those */
	_Atomic uint64_t spent;
	struct difference_cover *_Atomic cover;
	pthread_mutex_t lock;
};

/* `side` is that of the sample. */
void lce_init(struct lce *lce, const struct text *text, unsigned side);
void lce_free(struct lce *lce);

/* How many letters two different positions share, up to `limit`.  Safe on any thread. */
int lce_query(struct lce *lce, uint64_t a, uint64_t b, uint64_t limit, uint64_t *length);

/* What all parts of the bucket engine know about the text at hand.  Fixed while tasks run. */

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

static inline size_t
job_buckets(const struct job *job)
{
	return (size_t)1 << job->prefix_letters * job->format.bits;
}

ALWAYS_INLINE unsigned
job_letter_at(const struct job *job, uint64_t position)
{
	return text_is_break(job->text, position) ? job->format.no_letter
						  : text_code(job->text, position);
}

ALWAYS_INLINE void
job_add_to_label(const struct job *job, uint64_t *label, uint64_t position)
{
	const size_t text = text_map_find(&job->texts, position);

	label[query_label_word(job->query, text)] |= query_label_bits(job->query, text);
}

/*
 * census.c: Counts of all words up to one letter longer than a bucket's prefix.  They give the
 * sizes of the buckets, and the repeats that are too short to lie within one.
 */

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

/* The census needs census_free even if this fails. */
int census_take(struct census *census, const struct job *job);
void census_free(struct census *census);

uint64_t census_chunk_start(const struct census *census, size_t chunk);

/*
 * The suffixes in a bucket: all, or those whose prefix, on the forward strand, starts in a chunk.
 */
uint64_t census_bucket_size(const struct census *census, size_t bucket);
uint64_t census_chunk_share(const struct census *census, size_t chunk, size_t bucket);

/* Reports the letters, and the words aub whose u is shorter than a bucket's prefix. */
int census_report(const struct census *census, struct report *report);

/* The entry of a word, which is packed in the lowest bits. */
static inline size_t
census_entry(unsigned bits, unsigned length, uint64_t word)
{
	return (low_bits(length * bits) / low_bits(bits)) + word;
}

/*
 * plan.c: The engine's choices for a text: its buckets, its items, and its passes within the
 * memory.
 */

/*
 * Sets the prefix letters, 0 for a text that is one bucket, and the item format.  The order of the
 * words follows from these, so they depend neither on the threads nor on the memory.
 */
void plan_items(struct job *job);

struct plan {
	uint32_t *buckets; /* those of the query's shard that hold a repeat */
	size_t bucket_count;
	uint64_t total_items, pass_items;
	unsigned cover_side;
};

/*
 * Fails if the process cannot keep within `memory` bytes.  The caller frees `buckets` regardless.
 */
int plan_passes(struct plan *plan, const struct census *census);

/* The number of buckets, from the plan's `first`, that go into one pass. */
size_t plan_pass_length(const struct plan *plan, const struct census *census, size_t first);

/* select.c: Finding the few positions of a two-bit text whose next four letters are in a set. */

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
 * Writes the offsets of such positions in a block, and returns their number.  At the AVX-512 level
 * they ascend.
 */
size_t select_positions(
    const uint8_t *block, size_t positions, const struct quad_set *set, uint16_t *offsets);

/* gather.c: Making the items of selected suffixes. */

enum { GATHER_MAX = 4096 };

/* Positions on the forward strand, as select_positions gives them, and then their suffixes. */
struct gathered {
	uint64_t first;
	size_t count;
	uint64_t from, to; /* the positions that are wanted */
	bool mending;      /* some may be outside those, or near a break */
	bool reverse; /* a suffix begins with the reverse complement of the four letters there */
	uint16_t offsets[GATHER_MAX + SELECT_SLACK];
	uint32_t buckets[GATHER_MAX + SELECT_SLACK];
	uint64_t items[GATHER_MAX + SELECT_SLACK];
};

/*
 * Fills in the buckets and the items of those that are wanted and have a whole prefix.  Returns
 * their number.
 */
size_t gather_items(const struct job *job, struct gathered *gathered);

/* scatter.c: One pass over the text, which deals the suffixes of some buckets into a buffer. */

struct pass {
	const uint32_t *buckets; /* ascending */
	size_t bucket_count;
	uint64_t *items;
	uint64_t *starts; /* filled here: buckets[i] is the items from starts[i] to starts[i + 1] */
};

/* The memory that scatter_pass uses beside the pass's own. */
uint64_t scatter_memory(const struct census *census);

int scatter_pass(const struct census *census, const struct pass *pass);

/*
 * tree.c: Builds the nodes of a range's suffix tree from the bottom up, and reports each as
 * contexts.  A finished subtree is remembered only by its cells: for each left letter, its suffixes
 * with that letter.  Subtrees wait on a stack until their parent is joined.
 */

struct tree;

/* A tree serves jobs with this number of letters and of words in a label. */
struct tree *tree_new(const struct job *job);
bool tree_serves(const struct tree *tree, const struct job *job);
void tree_free(struct tree *tree);
uint64_t tree_memory(const struct job *job);

/* Empties the stack. */
void tree_start(struct tree *tree, const struct job *job, struct emitter *emitter);

/*
 * Pushes suffixes, ordered by left letter, as one subtree.  Returns 1 if it may hold a maximal
 * repeat, because one text has two left letters in it; else 0, or -1.
 */
int tree_push(struct tree *tree, const uint64_t *items, size_t count);

/* Sets the letter that leads to the top subtree from its parent. */
void tree_set_letter(struct tree *tree, unsigned letter);

/* Replaces the top subtrees by their parent, a repeat of `length` letters, and reports that. */
int tree_join(struct tree *tree, size_t subtrees, uint64_t length);

/* Handles are positions in the job's text. */
struct speller tree_speller(const struct job *job);

/*
 * worker.c: One thread's work on a bucket.  A range of suffixes is split by one of two rounds,
 * which reports the repeats that it finds and defers the parts that may hold longer ones.
 */

struct deferred_range {
	struct suffix_range range;
	bool stalled; /* the last round split nothing off it */
};

/* An all-zero struct is a new worker. */
struct worker {
	_Alignas(CACHE_LINE) const struct job *job;
	struct emitter *emitter;
	struct lanes lanes;
	struct tree *tree;
	struct pages spare, keys; /* each grows to a number for each item of a range */
	struct buffer codes;      /* or, for a consumer, what it has encoded */
	struct pages lcp;         /* for a consumer: a number for each item of the bucket */
	const uint64_t *bucket;
	struct deferred_range *deferred;
	size_t deferred_count, deferred_capacity;
};

/* The most memory that a worker takes for each item of its largest bucket. */
enum { WORKER_BYTES_AN_ITEM = 2 * sizeof(uint64_t) + sizeof(struct deferred_range) / 2 };

static inline uint64_t *
worker_lcp(const struct worker *worker, struct suffix_range range)
{
	return (uint64_t *)worker->lcp.data + (range.items - worker->bucket);
}

/* Reports the words whose u starts with a bucket's prefix.  The items have their first keys. */
int worker_run(struct worker *worker, const struct job *job, struct suffix_range bucket,
    struct emitter *emitter);
void worker_free(struct worker *worker);

/* For the rounds: `part` of `whole` is to be split further, unless its words would be too long. */
int worker_defer(struct worker *worker, struct suffix_range part, struct suffix_range whole);

/* Sorts the items by the keys that they have. */
int key_round(struct worker *worker, struct suffix_range range);

/* Splits the items, ordered by left letter and position, by where each leaves the chosen one. */
int pivot_round(struct worker *worker, struct suffix_range range, size_t pivot);

/* ties.c: Finding the ties of a sorted range that need their next letters. */

/* Suffixes that tie and have not reached a break go on to the next key. */
int defer_tie(struct worker *worker, struct suffix_range range, size_t start, size_t end);

/* Defers the ties that have two left letters: with only one, no maximal repeat lies below. */
int defer_mixed_ties(struct worker *worker, struct suffix_range range);

/* Defers the ties whose order the job's consumer needs. */
int defer_consumer_ties(struct worker *worker, struct suffix_range range);

/*
 * pivot_keys.c: A key holds, from the top: how far short of `reach` a suffix leaves the pivot, its
 * letter, its index. For a consumer of suffixes the keys are in their order: the distance is taken
 * from `reach` for those below the pivot and added to it for the others, and a break is letter 0.
 */
struct pivot_round {
	struct worker *worker;
	const struct job *job;
	struct suffix_range range;
	uint64_t pivot; /* its position, past the letters that the range shares */
	uint64_t reach;
	unsigned letter_shift, distance_shift;
};

int pivot_make_keys(const struct pivot_round *round, uint64_t *keys);

/*
 * masks.c: The masks and lengths of the generalized words of a sorted range, for a comparison that
 * needs no more.  With four letters and up to 64 texts, a subtree is four labels and a node takes
 * no search: its own labels are the OR of its children's, and each child ub gives four masks.
 */

/* The job has its format, its prefix_letters and its label_words. */
bool masks_suit(const struct job *job);

/* Hands over the words whose u ends within the keys, and defers the ties that may hold more. */
int masks_report(struct worker *worker, struct suffix_range range);

/* order.c: Handing the suffixes to the job's consumer, a pass at a time. */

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

/* Before the first pass.  Release `short_suffixes` with free(). */
int order_begin(struct ordering *ordering);

int order_pass(struct ordering *ordering, const struct pass *pass);

/* After the last pass, for the short suffixes that are left. */
int order_finish(struct ordering *ordering);

/* For a text that is one bucket, in place of both. */
int order_whole_text(struct ordering *ordering, struct suffix_range all);

#endif
