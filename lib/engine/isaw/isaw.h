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
#include "seq/text.h"

/* No text holds every word of this length over two letters or more. */
enum { ORDER_LIMIT = TEXT_POSITION_BITS };

struct isaw;

/* Returns the index of `text`, built on `threads`, or NULL. It takes over the text either way. */
struct isaw *isaw_build(struct text *text, unsigned threads);

/* Returns the index in the next stream of `source`, or NULL. */
struct isaw *isaw_read(struct source *source);

/* Writes `isaw` to `output`.  Returns 0 or -1. */
int isaw_write(const struct isaw *isaw, struct output *output);

/* Frees `isaw`, which may be NULL. */
void isaw_free(struct isaw *isaw);

/* Returns the text of `isaw`. */
const struct text *isaw_text(const struct isaw *isaw);

/* Readies `isaw` for queries.  Returns 0 or -1. */
int isaw_prepare(struct isaw *isaw);

/* Positions [start, end) of the text. */
struct isaw_range {
	uint64_t start, end;
};

/* A shortest absent word.  Over one letter it may be longer than `codes`, which is then unset. */
struct isaw_answer {
	uint64_t length;
	uint8_t codes[ORDER_LIMIT]; /* a wide word of four bytes a letter fits too */
};

/* Starts to fetch what a query of `range` in `isaw` reads first.  It pays if other work follows. */
void isaw_prefetch_columns(const struct isaw *isaw, struct isaw_range range);

/* A while after isaw_prefetch_columns: starts to fetch what that query reads next. */
void isaw_prefetch_offsets(const struct isaw *isaw, struct isaw_range range);

/* Sets `answer` to a shortest absent word of `range`, in constant time. */
void isaw_query(const struct isaw *isaw, struct isaw_range range, struct isaw_answer *answer);

/* Takes one `answer`, which lasts only for the call.  Returns 0, or -1 to stop with an error. */
typedef int isaw_answer_function(void *context, const struct isaw_answer *answer);

/*
 * Reads `range`, and calls `function` for every shortest absent word, in order.  Returns 0 or -1.
 */
int isaw_query_all(
    struct isaw *isaw, struct isaw_range range, isaw_answer_function *function, void *context);

/* Checks a stream of `source`, and appends stream-info's `lines`.  Returns 0 or -1. */
int isaw_describe(struct source *source, struct buffer *lines);

#endif
