/*
 * The part of a network that is the same for any vector.  The file that includes this defines
 * KERNEL, LANES, the type `vector`, and the functions on one or two vectors that are called here.
 */
#ifndef ALGO_BITONIC_BODY_H
#define ALGO_BITONIC_BODY_H

/* Merges each two neighbouring sorted runs of `run` vectors. */
KERNEL void
merge_runs(vector *v, unsigned vectors, unsigned run)
{
	vector turned[BITONIC_VECTORS];

#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		turned[i] = i & run ? reversed(v[i ^ (run - 1)]) : v[i];
#pragma GCC unroll 4
	for (unsigned distance = BITONIC_VECTORS / 2; distance; distance /= 2) {
#pragma GCC unroll 16
		for (unsigned i = 0; i < vectors; i++)
			if (distance <= run && !(i & distance))
				order_vectors(&turned[i], &turned[i + distance]);
	}
#pragma GCC unroll 16
	for (unsigned i = 0; i < vectors; i++)
		v[i] = merge_vector(turned[i]);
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

KERNEL void
bitonic_sort(const uint64_t *from, uint64_t *to, size_t count)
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

#endif
