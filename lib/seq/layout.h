/*
 * Where the records lie in a text.  Position 0 is a break, and each record is followed by one.  On
 * both strands, position p from `size` up is the complement of position 2 * size - 1 - p.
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

static inline const char *
layout_name(const struct layout *layout, size_t name)
{
	return (const char *)layout->names.data + name;
}

/* Each starts at position `size`; a new record has length 0. */
int layout_add_part(struct layout *layout, const char *name);
int layout_add_record(struct layout *layout, const char *name, size_t name_length, uint64_t origin);

/* The last record that starts at or before a forward position, else the first. */
size_t layout_record_at(const struct layout *layout, uint64_t position);

/*
 * The place of `length` symbols from a position on either strand.  On a circle it starts in the
 * first round, and may end in the second.
 */
struct place layout_place(const struct layout *layout, uint64_t position, uint64_t length);

/* Of the records from `first` to `end`, the shortest that is not empty; NULL if all are. */
const struct record *layout_shortest(const struct layout *layout, size_t first, size_t end);

/*
 * Of circles: whether a position on either strand is from 1 to a circle's length into its record.
 */
bool layout_in_first_round(const struct layout *layout, uint64_t position);

/* For an index: the parts and the records, each of which is in a part.  Reading checks them. */
int layout_write(struct stream_writer *writer, const struct layout *layout);
int layout_read(struct stream_reader *reader, struct layout *layout);

int layout_copy(struct layout *layout, const struct layout *from);

/* Leaves only the break at position 0, and keeps the memory. */
void layout_clear(struct layout *layout);
void layout_free(struct layout *layout);

#endif
