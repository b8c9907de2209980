/*
 * The part of a network that is the same for any vector.  The file that includes this defines
 * TARGET, KERNEL, LANES, the type `vector`, and the functions on one or two vectors that are called
 * here.
 */
#ifndef ALGO_BITONIC_BODY_H
#define ALGO_BITONIC_BODY_H

enum { BLOCK = BITONIC_VECTORS * LANES };

/* Sorts each bitonic stretch of twice `run` vectors. */
KERNEL void
finish_merges(vector *v, unsigned vectors, unsigned run)
{
#pragma GCC unroll 4
	for (unsigned distance = BITONIC_VECTORS / 2; distance; distance /= 2) {
#pragma GCC unroll 16
		for (unsigned i = 0; i < vectors; i++)
			if (distance <= run && !(i & distance))
				order_vectors(&v[i], &v[i + distance]);
	}
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = merge_vector(v[i]);
}

/* Merges each two neighbouring sorted runs of `run` vectors. */
KERNEL void
merge_runs(vector *v, unsigned vectors, unsigned run)
{
	vector turned[BITONIC_VECTORS];

#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		turned[i] = i & run ? reversed(v[i ^ (run - 1)]) : v[i];
	finish_merges(turned, vectors, run);
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = turned[i];
}

/* The numbers fill more than half of the vectors. */
KERNEL void
sort_vectors(const uint64_t *from, uint64_t *to, size_t count, unsigned vectors)
{
	const size_t full = vectors / 2;
	vector v[BITONIC_VECTORS];

#pragma GCC unroll 16
	for (size_t i = 0; i < vectors; i++)
		v[i] = sort_vector(i < full
			? load_part(from + LANES * i, LANES, 0)
			: load_part(from + LANES * i, count - LANES * full, LANES * (i - full)));
#pragma GCC unroll 4
	for (unsigned run = 1; run < vectors; run *= 2)
		merge_runs(v, vectors, run);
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

		a = mirrored ? reversed(a) : a;
		order_vectors(&a, &b);
		store_part(lower, LANES, 0, mirrored ? reversed(a) : a);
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
	finish_merges(v, BITONIC_VECTORS, BITONIC_VECTORS / 2);
#pragma GCC unroll 16
	for (size_t i = 0; i < BITONIC_VECTORS; i++)
		store_part(numbers + LANES * i, LANES, 0, v[i]);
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
