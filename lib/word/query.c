/* The default query, and the dealing of words to shards. */
#include "word/query.h"
#include "seq/codes.h"

#include <math.h>

void
query_init(struct query *query)
{
	*query = (struct query){.min_length = 1,
	    .max_length = UINT64_MAX,
	    .min_count = 1,
	    .max_count = UINT64_MAX,
	    .min_deviation = -INFINITY,
	    .max_deviation = INFINITY,
	    .shard.count = 1};
}

unsigned
shard_letters(unsigned bits)
{
	return (unsigned)divide_up(8, bits);
}

/* Multiplying modulo a prime deals prefixes of like composition, and so like weight, far apart. */
bool
shard_owns_prefix(struct shard shard, uint64_t prefix)
{
	return (prefix / 256 * 257 + ((prefix % 256 + 1) * 101 % 257 - 1)) % shard.count ==
	    shard.index;
}

bool
shard_owns_word(struct shard shard, unsigned bits, const uint8_t *codes, uint64_t length)
{
	unsigned letters = shard_letters(bits);
	uint64_t prefix = 0;

	if (length < letters + 2)
		return shard.index == 0;
	for (unsigned i = 1; i <= letters; i++)
		prefix = prefix << bits | code_get(codes, bits, i);
	return shard_owns_prefix(shard, prefix);
}
