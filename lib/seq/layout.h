/*
 * Where the records lie in a text.  A break is a position that holds no letter, and that no word
 * spans.  Position 0 is one, and each record is followed by one.  On both strands, position p from
 * `size` up is the complement of position 2 * size - 1 - p.
 */
#ifndef SEQ_LAYOUT_H
#define SEQ_LAYOUT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"
#include "io/stream.h"

struct record {
	uint64_t start;  /* the position of its first symbol */
	uint64_t length; /* letters and breaks */
	uint64_t origin; /* the coordinate of its first symbol: 0 unless it is a part of a record */
	size_t name;     /* for layout_name */
};

/* An input file: the positions from `start`, and the records from `first_record`, to the next's. */
struct part {
	uint64_t start;
	size_t first_record;
	size_t name;
};

/* An all-zero struct is an empty layout. */
struct layout {
	uint64_t size; /* positions on one strand */
	bool circular; /* each record is a circle, written twice */
	struct record *records;
	size_t record_count, record_capacity;
	struct part *parts;
	size_t part_count, part_capacity;
	struct buffer names;
};

/* An interval of a record, as in BED: from 0, half open, and on the forward strand. */
struct place {
	const char *name;
	uint64_t start, end;
	bool reverse;
};

/* Returns the string that a record's or part's `name` stands for in `layout`. */
static inline const char *
layout_name(const struct layout *layout, size_t name)
{
	return (const char *)layout->names.data + name;
}

/* Starts a part called `name` at the end of `layout`.  Returns 0 or -1. */
int layout_add_part(struct layout *layout, const char *name);

/*
 * Starts an empty record at the end of `layout`, called by the `name_length` bytes of `name`, whose
 * first coordinate is `origin`.  Returns 0 or -1.
 */
int layout_add_record(struct layout *layout, const char *name, size_t name_length, uint64_t origin);

/* Returns the index of `layout`'s last record that starts by the forward `position`, else 0. */
size_t layout_record_at(const struct layout *layout, uint64_t position);

/*
 * Returns the place in `layout` of `length` symbols from a `position` on either strand.  On a
 * circle it starts in the first of the two copies, and may end in the second.
 */
struct place layout_place(const struct layout *layout, uint64_t position, uint64_t length);

/* Returns the shortest of `layout`'s records `first` to `end` that is not empty, or NULL. */
const struct record *layout_shortest(const struct layout *layout, size_t first, size_t end);

/*
 * Returns whether `position`, on either strand of the circular `layout`, lies from 1 to a circle's
 * length into its record.  These positions go round the circle once.
 */
bool layout_in_first_round(const struct layout *layout, uint64_t position);

/* Writes `layout`, whose records must all be in parts, to `writer`.  Returns 0 or -1. */
int layout_write(struct stream_writer *writer, const struct layout *layout);

/* Replaces `layout` by the one that `reader` has next, and checks it.  Returns 0 or -1. */
int layout_read(struct stream_reader *reader, struct layout *layout);

/* Replaces `layout` by a copy of `from`.  Returns 0 or -1. */
int layout_copy(struct layout *layout, const struct layout *from);

/* Leaves `layout` with only the break at position 0, and keeps its memory. */
void layout_clear(struct layout *layout);

/* Frees `layout`'s arrays, and leaves it all zero. */
void layout_free(struct layout *layout);

#endif
