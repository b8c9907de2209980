/* The inside of a counter, for the files that make up counter.h. */
#ifndef MATCH_COUNTER_STATE_H
#define MATCH_COUNTER_STATE_H

#include <pthread.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "match/counter.h"

/* A long word's key has this for its length, and a hash for its letters. */
enum { LONG_WORD = (1 << KEY_LENGTH_BITS) - 1, TABLES = 64 };

struct slot {
	uint64_t key; /* 0 in an empty slot */
	uint64_t count;
	uint32_t files;    /* how many files, from the first on, all hold the word */
	uint32_t spelling; /* of a long word: where it is in `spellings`, in units of 8 bytes */
};

/* Each word belongs to one table, so that threads seldom want the same lock. */
struct table {
	_Alignas(CACHE_LINE) pthread_mutex_t lock;
	struct pages slots;
	size_t size, used;       /* the size is a power of two */
	struct buffer spellings; /* each a length in 8 bytes, and a byte a letter */
};

/* On both strands, it holds the lesser of a word and its reverse complement. */
struct counter {
	struct table tables[TABLES];
	struct count_filter filter;
	unsigned bits, threads;
	bool both_strands;
	struct key_queue *queues; /* by thread */
};

static inline bool
slot_is_wanted(const struct counter *counter, const struct slot *slot)
{
	return slot->key && slot->count >= counter->filter.min_count &&
	    slot->files >= counter->filter.in_all;
}

static inline const uint8_t *
slot_spelling(const struct table *table, const struct slot *slot, uint64_t *length)
{
	const uint8_t *stored = table->spellings.data + (size_t)slot->spelling * 8;

	*length = load_le64(stored);
	return stored + 8;
}

/* The count of a short word that was added, on either strand. */
uint64_t counter_count_of(const struct counter *counter, uint64_t key);

#endif
