/*
 * The part of a network that is the same for any vector.  The file that includes this defines
 * TARGET, KERNEL, LANES, the type `vector`, and the functions on one or two vectors that are called
 * here.
 */
#ifndef ALGO_BITONIC_BODY_H
#define ALGO_BITONIC_BODY_H

enum { BLOCK = BITONIC_VECTORS * LANES };

/* Lanes meet at each distance below `span`, the greatest first. */
KERNEL vector
merge_lanes(vector v, unsigned span)
{
#pragma GCC unroll 4
	for (unsigned distance = LANES / 2; distance; distance /= 2)
		if (distance < span)
			v = exchange(v, partners(v, distance), distance);
	return v;
}

/* Vectors meet at each distance, the greatest first. */
KERNEL void
merge_vectors(vector *v, unsigned vectors)
{
#pragma GCC unroll 4
	for (unsigned distance = BITONIC_VECTORS / 2; distance; distance /= 2) {
#pragma GCC unroll 16
		for (unsigned i = 0; i < vectors; i++)
			if (distance < vectors && !(i & distance))
				order_vectors(&v[i], &v[i + distance]);
	}
}

/* A column is one lane of all the vectors.  This is Batcher's odd-even merge sort. */
KERNEL void
sort_columns(vector *v, unsigned vectors)
{
#pragma GCC unroll 4
	for (unsigned run = 1; run < vectors; run *= 2) {
#pragma GCC unroll 4
		for (unsigned distance = BITONIC_VECTORS / 2; distance; distance /= 2) {
#pragma GCC unroll 16
			for (unsigned i = 0; i + distance < vectors; i++)
				if (distance <= run && !(i & distance) == (distance == run) &&
				    i % (2 * run) + distance < 2 * run)
					order_vectors(&v[i], &v[i + distance]);
		}
	}
}

/* Merges each two neighbouring sorted runs of `run` columns. */
KERNEL void
merge_columns(vector *v, unsigned vectors, unsigned run)
{
#pragma GCC unroll 8
	for (unsigned i = 0; i < (vectors + 1) / 2; i++) {
		const vector other = partners(v[vectors - 1 - i], 2 * run - 1),
			     kept = exchange(v[i], other, run);

		v[vectors - 1 - i] = partners(v[i] ^ other ^ kept, 2 * run - 1);
		v[i] = kept;
	}
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = merge_lanes(v[i], run);
	merge_vectors(v, vectors);
}

/* What ran down the columns comes to run along the vectors. */
KERNEL void
transpose(vector *v, unsigned vectors)
{
#pragma GCC unroll 4
	for (unsigned distance = BITONIC_VECTORS / 2; distance; distance /= 2) {
#pragma GCC unroll 16
		for (unsigned i = 0; i < vectors; i++)
			if (distance < vectors && !(i & distance))
				interleave(&v[i], &v[i + distance]);
	}
}

/*
 * The numbers fill more than half of the vectors.  They are sorted down the columns, where most
 * steps move nothing between lanes.
 */
KERNEL void
sort_vectors(const uint64_t *from, uint64_t *to, size_t count, unsigned vectors)
{
	const size_t full = vectors / 2;
	vector v[BITONIC_VECTORS];

#pragma GCC unroll 16
	for (size_t i = 0; i < vectors; i++)
		v[i] = i < full
		    ? load_part(from + LANES * i, LANES, 0)
		    : load_part(from + LANES * i, count - LANES * full, LANES * (i - full));
	sort_columns(v, vectors);
#pragma GCC unroll 4
	for (unsigned run = 1; run < LANES; run *= 2)
		merge_columns(v, vectors, run);
	transpose(v, vectors);
#pragma GCC unroll 16
	for (size_t i = 0; i < vectors; i++) {
		if (i < full)
			store_part(to + LANES * i, LANES, 0, v[i]);
		else
			store_part(to + LANES * i, count - LANES * full, LANES * (i - full), v[i]);
	}
}

static __attribute__((noinline)) TARGET void
sort_block(const uint64_t *from, uint64_t *to, size_t count)
{
	if (count > 8 * LANES)
		sort_vectors(from, to, count, 16);
	else if (count > 4 * LANES)
		sort_vectors(from, to, count, 8);
	else if (count > 2 * LANES)
		sort_vectors(from, to, count, 4);
	else if (count > LANES)
		sort_vectors(from, to, count, 2);
	else
		sort_vectors(from, to, count, 1);
}

/* The `count` numbers from `high` on meet those from `low` on or, if mirrored, those before. */
KERNEL void
order_stretches(uint64_t *low, uint64_t *high, size_t count, bool mirrored)
{
	for (size_t i = 0; i < count; i += LANES) {
		uint64_t *lower = mirrored ? high - i - LANES : low + i;
		const size_t lanes = min_u64(count - i, LANES);
		vector a = load_part(lower, LANES, 0), b = load_part(high + i, lanes, 0);

		a = mirrored ? partners(a, LANES - 1) : a;
		order_vectors(&a, &b);
		store_part(lower, LANES, 0, mirrored ? partners(a, LANES - 1) : a);
		store_part(high + i, lanes, 0, b);
	}
}

/* The last steps of a merge, within a whole block. */
KERNEL void
merge_block(uint64_t *numbers)
{
	vector v[BITONIC_VECTORS];

#pragma GCC unroll 16
	for (size_t i = 0; i < BITONIC_VECTORS; i++)
		v[i] = load_part(numbers + LANES * i, LANES, 0);
	merge_vectors(v, BITONIC_VECTORS);
#pragma GCC unroll 16
	for (size_t i = 0; i < BITONIC_VECTORS; i++)
		store_part(numbers + LANES * i, LANES, 0, merge_lanes(v[i], LANES));
}

/* Merges the sorted `run` numbers with the others, which are sorted and no more. */
KERNEL void
merge_in_memory(uint64_t *numbers, size_t run, size_t count)
{
	size_t at;

	order_stretches(numbers, numbers + run, count - run, true);
	for (size_t distance = run / 2; distance >= BLOCK; distance /= 2)
		for (at = 0; at + distance < count; at += 2 * distance)
			order_stretches(numbers + at, numbers + at + distance,
			    min_u64(count - at - distance, distance), false);
	for (at = 0; at + BLOCK <= count; at += BLOCK)
		merge_block(numbers + at);
	if (at < count)
		sort_block(numbers + at, numbers + at, count - at);
}

/* Beyond a block the network runs in memory.  Missing numbers are the greatest, and never move. */
KERNEL void
bitonic_sort(const uint64_t *from, uint64_t *to, size_t count)
{
	for (size_t at = 0; at < count; at += BLOCK)
		sort_block(from + at, to + at, min_u64(count - at, BLOCK));
	for (size_t run = BLOCK; run < count; run *= 2)
		for (size_t at = 0; at + run < count; at += 2 * run)
			merge_in_memory(to + at, run, min_u64(count - at, 2 * run));
}

#endif
