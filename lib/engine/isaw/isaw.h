/*
 * Shortest absent words of any range of a text, after Badkobeh, Charalampopoulos, Kosolobov and
 * Pissis.  An order-j fragment holds every word of j letters; a range lacks a word of j letters
 * exactly if it holds no minimal order-j fragment.
 */
#ifndef ENGINE_ISAW_ISAW_H
#define ENGINE_ISAW_ISAW_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "engine/isaw/marks.h"
#include "engine/isaw/unary.h"
#include "seq/text.h"

/* An all-zero struct may be freed. */
struct isaw {
	struct text text;
	unsigned orders;           /* the text holds every word of up to this many letters */
	struct marks starts, ends; /* the first and last positions of the minimal fragments */

	/*
	 * At j - 1, the rank of the word of j letters whose last occurrence comes first.  At
	 * `orders`, that of a word which does not occur.
	 */
	uint64_t final_words[ORDER_LIMIT];

	struct unary_index unary; /* in place of all these, for an alphabet of one letter */
};

/* Indexes `isaw->text`, whose alphabet is closed; the rest of the struct is zero. */
int isaw_build(struct isaw *isaw, unsigned threads);

/* Readies an index that has been built or read for queries. */
int isaw_prepare(struct isaw *isaw);
void isaw_free(struct isaw *isaw);

/* Positions [start, end) of the text. */
struct isaw_range {
	uint64_t start, end;
};

/* A shortest absent word.  Over one letter it may be longer than `codes`, which is then unset. */
struct isaw_answer {
	uint64_t length;
	uint8_t codes[ORDER_LIMIT];
};

/* Each starts to fetch what the next step will read.  They pay if other work comes in between. */
void isaw_prefetch_early(const struct isaw *isaw, struct isaw_range range);
void isaw_prefetch_late(const struct isaw *isaw, struct isaw_range range);

/* In constant time. */
void isaw_query(const struct isaw *isaw, struct isaw_range range, struct isaw_answer *answer);

int isaw_write(const struct isaw *isaw, struct output *output);

/* Reads one stream to its end into an all-zero struct, which needs isaw_free whatever happens. */
int isaw_read(struct isaw *isaw, struct source *source);

/* Checks one stream, and appends its facts for stream-info. */
int isaw_describe(struct source *source, struct buffer *facts);

#endif
