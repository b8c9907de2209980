/*
 * The starts or the ends of the minimal fragments of all orders: the paper's SP or EP. An endpoint
 * is kept as its offset in a block of positions.  Each block has a column that holds the number of
 * earlier endpoints in every order, so that one comparison of columns serves all the orders.
 */
#include "engine/isaw/private.h"

#include <string.h>

/* Sixteen offsets, compared at once on any processor that has vectors. */
typedef uint8_t offset_vector __attribute__((vector_size(16)));
enum { LANES = sizeof(offset_vector) };

static const offset_vector lane_numbers = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};

_Static_assert(BLOCK_SIZE == UINT8_MAX + 1, "an offset is a byte");
_Static_assert((UINT64_C(1) << TEXT_POSITION_BITS) / BLOCK_SIZE - 1 <= UINT32_MAX, "block numbers");

int
endpoints_init(struct endpoints *points, unsigned orders, uint64_t size)
{
	*points = (struct endpoints){.orders = orders, .blocks = size / BLOCK_SIZE + 1};
	for (unsigned i = 0; i < orders; i++)
		if (pages_reserve(&points->lists[i].block_counts, points->blocks, sizeof(uint16_t),
			PAGES_DENSE))
			return -1;
	return 0;
}

void
endpoints_free(struct endpoints *points)
{
	for (unsigned i = 0; i < points->orders; i++) {
		pages_free(&points->lists[i].offsets);
		pages_free(&points->lists[i].block_counts);
	}
	pages_free(&points->columns);
	pages_free(&points->next_blocks);
}

int
endpoints_add(struct endpoint_list *list, const uint64_t *descending, size_t count)
{
	if (pages_reserve(&list->offsets, list->count + count + LANES, 1, PAGES_DENSE))
		return -1;
	uint8_t *offset = (uint8_t *)list->offsets.data + list->count;
	uint16_t *block_counts = list->block_counts.data;

	list->count += count;
	while (count--) {
		uint64_t position = descending[count];

		*offset++ = (uint8_t)position;
		block_counts[position / BLOCK_SIZE]++;
	}
	return 0;
}

int
endpoints_finish(struct endpoints *points)
{
	unsigned orders = points->orders;

	if (pages_reserve(
		&points->columns, (points->blocks + 1) * orders + 1, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	uint64_t *column = points->columns.data;

	for (uint64_t block = 0; block < points->blocks; block++, column += orders)
		for (unsigned i = 0; i < orders; i++)
			column[orders + i] = column[i] +
			    ((const uint16_t *)points->lists[i].block_counts.data)[block];
	for (unsigned i = 0; i < orders; i++)
		pages_free(&points->lists[i].block_counts);
	return 0;
}

/* Notes, for each block and order, the first block from there on that holds an endpoint. */
int
endpoints_enable_select(struct endpoints *points)
{
	unsigned orders = points->orders;

	if (pages_reserve(&points->next_blocks, (points->blocks + 1) * orders + 1, sizeof(uint32_t),
		PAGES_DENSE))
		return -1;
	for (uint64_t block = points->blocks; block--;) {
		const uint64_t *column = endpoints_column(points, block);
		uint32_t *next = (uint32_t *)points->next_blocks.data + block * orders;

		for (unsigned i = 0; i < orders; i++)
			next[i] =
			    column[orders + i] > column[i] ? (uint32_t)block : next[orders + i];
	}
	return 0;
}

unsigned
endpoints_compare(
    const struct endpoints *a, uint64_t a_block, const struct endpoints *b, uint64_t b_block)
{
	const uint64_t *a_ranks = endpoints_column(a, a_block),
		       *b_ranks = endpoints_column(b, b_block);
	unsigned count = 0;

	for (unsigned i = 0; i < a->orders; i++)
		count += a_ranks[i] < b_ranks[i];
	return count;
}

static inline offset_vector
load_offsets(const uint8_t *from)
{
	offset_vector offsets;

	memcpy(&offsets, from, sizeof(offsets));
	return offsets;
}

/* All ones in the first `count` lanes. */
static inline offset_vector
first_lanes(uint64_t count)
{
	return (offset_vector)(lane_numbers < (uint8_t)min_u64(count, LANES));
}

/* For lanes that add up to less than 256. */
static inline uint64_t
sum_lanes(offset_vector lanes)
{
	uint64_t halves[2];

	memcpy(halves, &lanes, sizeof(halves));
	return (halves[0] + halves[1]) * UINT64_C(0x0101010101010101) >> 56;
}

uint64_t
endpoints_rank(const struct endpoints *points, unsigned index, uint64_t position)
{
	const uint64_t *column = endpoints_column(points, position / BLOCK_SIZE) + index;
	const uint8_t *offsets = points->lists[index].offsets.data;
	uint64_t end = column[points->orders];
	offset_vector below = {0};

	for (uint64_t at = column[0]; at < end; at += LANES)
		below -= (offset_vector)(load_offsets(offsets + at) < (uint8_t)position) &
		    first_lanes(end - at);
	return column[0] + sum_lanes(below);
}

uint64_t
endpoints_select(const struct endpoints *points, unsigned index, uint64_t rank, uint64_t position)
{
	const uint32_t *next_blocks = points->next_blocks.data;
	uint64_t block = position / BLOCK_SIZE;

	if (rank == endpoints_column(points, block + 1)[index])
		block = next_blocks[(block + 1) * points->orders + index];
	return block * BLOCK_SIZE + ((const uint8_t *)points->lists[index].offsets.data)[rank];
}

/* A list is its number of points, their offsets, and then each block's number of endpoints. */
static int
write_list(struct stream_writer *writer, const struct endpoints *points, unsigned index)
{
	const struct endpoint_list *list = &points->lists[index];

	if (stream_write_number(writer, list->count) ||
	    stream_write(writer, list->offsets.data, list->count))
		return -1;
	for (uint64_t block = 0; block < points->blocks; block++) {
		const uint64_t *column = endpoints_column(points, block) + index;

		if (stream_write_number(writer, column[points->orders] - column[0]))
			return -1;
	}
	return 0;
}

int
endpoints_write(struct stream_writer *writer, const struct endpoints *points)
{
	for (unsigned i = 0; i < points->orders; i++)
		if (write_list(writer, points, i))
			return -1;
	return 0;
}

static bool
ascend(const uint8_t *offsets, uint64_t count)
{
	offset_vector wrong = {0};

	for (uint64_t i = 1; i < count; i += LANES)
		wrong |=
		    (offset_vector)(load_offsets(offsets + i) <= load_offsets(offsets + i - 1)) &
		    first_lanes(count - i);
	return sum_lanes(wrong & 1) == 0;
}

static int
read_list(struct stream_reader *reader, struct endpoint_list *list, uint64_t blocks)
{
	uint16_t *block_counts = list->block_counts.data;
	uint64_t done = 0, count;

	if (stream_read_bounded(
		reader, blocks * BLOCK_SIZE, "a number of fragments", &list->count) ||
	    stream_read_pages(reader, &list->offsets, list->count, 1) ||
	    pages_reserve(&list->offsets, list->count + LANES, 1, PAGES_DENSE))
		return -1;
	for (uint64_t block = 0; block < blocks; block++, done += count) {
		if (stream_read_bounded(reader, min_u64(BLOCK_SIZE, list->count - done),
			"a block's number of fragments", &count))
			return -1;
		if (!ascend((const uint8_t *)list->offsets.data + done, count))
			return stream_damaged(reader, "fragments are out of order");
		block_counts[block] = (uint16_t)count;
	}
	return done == list->count ? 0 : stream_damaged(reader, "fragments lie in no block");
}

int
endpoints_read(struct stream_reader *reader, struct endpoints *points)
{
	for (unsigned i = 0; i < points->orders; i++)
		if (read_list(reader, &points->lists[i], points->blocks))
			return -1;
	return 0;
}
