/*
 * Counts words in bounded memory, by sorting their occurrences.  A sample is a numbered source of
 * occurrences, such as a file or a record.  A place is a number that tells where an occurrence
 * starts.
 */
#ifndef COUNT_WORD_COUNTER_H
#define COUNT_WORD_COUNTER_H

#include <stdbool.h>
#include <stdint.h>

#include "count/word_tuple.h"
#include "io/temp_file.h"
#include "seq/text_map.h"
#include "word/report.h"

/* A sample that adds nothing to a count.  A word that it has never passes a filter. */
#define SAMPLE_VETO UINT64_MAX

/* A sample that adds nothing to a count, and is held to a filter's `max_control` instead. */
#define SAMPLE_CONTROL (UINT64_MAX - 1)

/*
 * An occurrence counts for its word; for the lesser of that and its reverse complement; or once for
 * each of those two, and so twice for a palindrome.
 */
enum counted_strands { COUNT_FORWARD, COUNT_CANONICAL, COUNT_EACH_STRAND };

struct counter_plan {
	unsigned bits;   /* of a letter */
	uint64_t length; /* of every word, or 0 if they differ */
	enum counted_strands strands;
	bool by_sample, by_place; /* keep each occurrence's sample, and its place */
	struct shard shard;       /* count only this share of the words, chosen by a hash */
	unsigned threads;
	uint64_t memory;
	const char *directory; /* for temporary files */
};

/* The words of `length` letters at `count` neighbouring forward positions, from `start` on. */
struct occurrences {
	const struct text *text;
	uint64_t start, count, length;

	/*
	 * How often each counts; with 0 they are skipped.  It may be above 1 only where lengths
	 * differ, for a word that is too long for a key (word/key.h).
	 */
	uint64_t times;
	uint64_t sample;
	uint64_t base; /* added to a position, it gives the place */
};

/* Vetoes and controls need a plan that keeps samples, and are never among a word's samples. */
struct count_filter {
	uint64_t min_count, min_samples;
	uint64_t max_control; /* the most occurrences in SAMPLE_CONTROL */
	bool unshared;        /* only words that one sample alone has */
};

struct counted_word {
	unsigned kind;         /* of the tuple; see count/word_tuple.h */
	const uint64_t *tuple; /* the word, in the counter's shape */
	uint64_t count;
	uint64_t sample;                /* the greatest that has the word */
	const struct temp_file *places; /* if kept: a uint64_t for each occurrence of this word */
	unsigned thread;                /* that hands the word over */
	struct emitter *emitter;        /* that thread's, if the visit has a report */
};

/* Returns the layout of the words in the tuples of a counter that has this `plan`. */
static inline struct word_shape
counter_shape(const struct counter_plan *plan)
{
	return (struct word_shape){plan->bits, 64 / plan->bits, plan->length};
}

/* Returns whether `plan` counts the word whose tuple starts with the number `first`. */
ALWAYS_INLINE bool
counter_in_shard(const struct counter_plan *plan, uint64_t first)
{
	return plan->shard.count <= 1 || mix_bits(first) % plan->shard.count == plan->shard.index;
}

/* Returns an empty counter with a copy of `plan`, or NULL. */
struct word_counter *word_counter_new(const struct counter_plan *plan);

/* Frees `counter`, which may be NULL. */
void word_counter_free(struct word_counter *counter);

/* Counts `words`.  Calls with different values of `thread` may run at once.  Returns 0 or -1. */
int word_counter_add(
    struct word_counter *counter, unsigned thread, const struct occurrences *words);

/*
 * Counts every word of the plan's length in `texts`, on threads.  Text i belongs to the sample
 * `samples[i]`.  Returns 0 or -1.
 */
int word_counter_add_texts(
    struct word_counter *counter, const struct text_map *texts, const uint32_t *samples);

/* Tells `counter`, before it is closed, that it may take `memory` bytes beside what it holds. */
void word_counter_grant(struct word_counter *counter, uint64_t memory);

/* Ends the adding.  Returns the plan, whose `memory` is now what `counter` leaves free; or NULL. */
const struct counter_plan *word_counter_close(struct word_counter *counter);

/* Takes one `word`, which lasts only for the call.  Returns 0, or -1 to stop. */
typedef int counted_function(void *context, const struct counted_word *word);

/*
 * Closes `counter`, and calls `function` with `context` for each word that passes `filter`, on up
 * to the plan's threads; on thread 0 alone if the plan keeps places.  `report` is NULL, or has as
 * many threads as the plan.  What is given to its emitters is written in the words' order: by
 * length and then alphabetically.  A counter may be visited again.  Returns 0 or -1.
 */
int word_counter_visit(struct word_counter *counter, struct count_filter filter,
    struct report *report, counted_function *function, void *context);

#endif
