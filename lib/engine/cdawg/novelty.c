/*
 * Reads a block from a seeded place in each stretch of the text, and counts the k-mers there whose
 * hash is small.  How many of those came once and twice tells how many were never seen.
 */
#include "engine/cdawg/private.h"

#include <stdlib.h>

enum {
	BLOCK = 256,
	LEAST_READ = 1 << 16, /* positions */
	THINNEST = 64,        /* of a large text, one position in this many is read */
	KMERS_WANTED = 1 << 12,
	TABLE_SIZE = 1 << 15
};

struct kmer_count {
	uint64_t hash;
	uint64_t count;
};

struct sampler {
	const struct text *text;
	unsigned k;
	uint64_t threshold;
	struct kmer_count *table;
	uint64_t distinct;
};

static void
count_kmer(struct sampler *sampler, uint64_t hash)
{
	size_t at = mix_bits(hash) % TABLE_SIZE;

	while (sampler->table[at].count && sampler->table[at].hash != hash)
		at = (at + 1) % TABLE_SIZE;
	if (!sampler->table[at].count && sampler->distinct++ >= TABLE_SIZE / 2)
		return;
	sampler->table[at] = (struct kmer_count){hash, sampler->table[at].count + 1};
}

/* Letters without a break: at most a block, and the k - 1 that follow it. */
static void
read_letters(struct sampler *sampler, uint64_t start, size_t count)
{
	const unsigned bits = sampler->text->bits, k = sampler->k;
	const uint64_t threshold = sampler->threshold;
	const uint8_t *letters = sampler->text->letters;

	for (size_t i = 0; i + k <= count; i++) {
		uint64_t kmer = packed_window(letters, (start + i) * bits) >> (64 - k * bits);
		uint64_t hash = (kmer + 1) * UINT64_C(0x9e3779b97f4a7c15);

		if (hash <= threshold)
			count_kmer(sampler, hash);
	}
}

static void
read_block(struct sampler *sampler, uint64_t start, uint64_t end)
{
	const struct text *text = sampler->text;

	start = text_next_letter(text, start, end);
	for (uint64_t stop; start < end; start = text_next_letter(text, stop, end)) {
		stop =
		    text_next_break(text, start, min_u64(end + sampler->k - 1, text->layout.size));
		read_letters(sampler, start, stop - start);
	}
}

/* Chao's estimate of the k-mers not seen, but no more than if each seen once occurred just once. */
static double
estimate_distinct(const struct sampler *sampler, double thinning)
{
	double once = 0, twice = 0;

	for (size_t i = 0; i < TABLE_SIZE; i++) {
		once += sampler->table[i].count == 1;
		twice += sampler->table[i].count == 2;
	}
	double unseen = once * once / (2 * twice + 1), most = once * (thinning - 1);

	return (double)sampler->distinct + (unseen < most ? unseen : most);
}

static uint64_t
block_start(uint64_t first, uint64_t stretch)
{
	return first + mix_bits(first) % (stretch - BLOCK + 1);
}

int
estimate_novelty(const struct text *text, double enough, double *novelty)
{
	uint64_t size = text->layout.size;
	uint64_t thinning = max_u64(min_u64(size / LEAST_READ, THINNEST), 1);
	uint64_t stretch = thinning * BLOCK, rarity = size / thinning / KMERS_WANTED + 1;
	struct sampler sampler = {.text = text,
	    .k = TEXT_WINDOW_BITS / text->bits,
	    .threshold = UINT64_MAX / rarity,
	    .table = memory_zeroed(TABLE_SIZE, sizeof(struct kmer_count))};

	if (!sampler.table)
		return -1;
	double each = (double)rarity / (double)(text->letter_count + 1);

	for (uint64_t first = 0;
	     first + stretch <= size && (double)sampler.distinct * each <= enough;
	     first += stretch) {
		uint64_t start = block_start(first, stretch),
			 next = min_u64(block_start(first + stretch, stretch), size);

		__builtin_prefetch(text->letters + next * text->bits / 8);
		__builtin_prefetch(text->letters + next * text->bits / 8 + 64);
		read_block(&sampler, start, start + BLOCK);
	}
	*novelty = estimate_distinct(&sampler, (double)thinning) * each;
	free(sampler.table);
	return 0;
}
