/*
 * Aligns a chain to one record of a genome, between and beyond points that are known to agree.
 *
 * A cost is in bits: how unlikely a change is, with 2 bits for each letter that the genome does not
 * supply.  So the costs of one chain at different places can be compared.
 */
#ifndef CHAIN_ALIGN_H
#define CHAIN_ALIGN_H

#include <stdbool.h>
#include <stdint.h>

#include "base/buffer.h"
#include "seq/text.h"

enum {
	UNKNOWN_BASE = 4,      /* the code of a break in the genome, which matches nothing */
	SHORT_GAP_MAX = 12,    /* the cost of a longer deletion hardly grows with its length */
	SPELLED_GAP_MAX = 1000 /* a longer deletion is a <DEL>, and no duplication is longer */
};

/* A duplication inserts a second copy of the `length` bases before its position. */
enum edit_kind { SUBSTITUTION, INSERTION, DELETION, DUPLICATION };

/* The place between two letters: before letter `offset` of the chain and `position` of the text. */
struct point {
	uint64_t offset, position;
};

/* One difference between the chain and the genome, which starts at the point `at`. */
struct edit {
	enum edit_kind kind;
	struct point at;
	uint64_t length;
};

/* A growing list of edits, and the sum of their costs.  Release `items` with free(). */
struct edits {
	struct edit *items;
	size_t count, capacity;
	uint64_t cost;
};

/* One thread's work space.  Set the members down to `record_end`, and leave the rest zero. */
struct aligner {
	const struct text *genome;
	const uint8_t *codes; /* of the chain, turned to lie on the forward strand */
	uint64_t length;
	uint64_t record_start, record_end; /* the positions that may be used */

	struct edits edits; /* in no order */
	struct buffer table;
};

/* Returns the code at a forward `position` of `genome`, or UNKNOWN_BASE. */
ALWAYS_INLINE unsigned
genome_base(const struct text *genome, uint64_t position)
{
	return text_is_break(genome, position) ? UNKNOWN_BASE : text_code(genome, position);
}

/* Returns whether the chain and the record of `aligner` have the same letter after `point`. */
ALWAYS_INLINE bool
agrees_after(const struct aligner *aligner, struct point point)
{
	return point.offset < aligner->length && point.position < aligner->record_end &&
	    aligner->codes[point.offset] == genome_base(aligner->genome, point.position);
}

/* As agrees_after, for the letters before `point`. */
ALWAYS_INLINE bool
agrees_before(const struct aligner *aligner, struct point point)
{
	return point.offset > 0 && point.position > aligner->record_start &&
	    aligner->codes[point.offset - 1] == genome_base(aligner->genome, point.position - 1);
}

/* Returns the point at which `edit` ends. */
struct point edit_end(const struct edit *edit);

/* Returns the cost of an edit of this `kind` and `length`. */
uint64_t edit_cost(enum edit_kind kind, uint64_t length);

/*
 * Adds to the edits of `aligner` the cheapest way from the point `from` to the point `to`, which is
 * later in the chain.  Returns 1 on success, 0 if there is no way that keeps their cost within
 * `bound`, and -1 on failure.
 */
int align_between(struct aligner *aligner, struct point from, struct point to, uint64_t bound);

/*
 * As align_between, from the point `from` to the chain's end, or with `backwards` to its start,
 * wherever in the genome that comes to lie.  Letters that fit nowhere become an insertion.
 */
int align_outwards(struct aligner *aligner, struct point from, bool backwards, uint64_t bound);

#endif
