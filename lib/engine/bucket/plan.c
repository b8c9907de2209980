/* Chooses the buckets and items for a text, and passes that fit the memory budget. */
#include "engine/bucket/private.h"

#include <math.h>
#include <stdlib.h>

#include "algo/number_sort.h"

enum {
	ONE_BUCKET_MAX = 1 << 15, /* positions */
	BUCKET_ITEMS = 1 << 14,   /* on average at most: a bucket and its copy stay in the cache */
	STREAM_BITS = 14,         /* more buckets cost more to fill than larger ones to sort */
	PREFIX_BITS_MAX = 16,
	CENSUS_BITS_MAX = 21,
	PASSES = 8, /* fewer are no faster: their larger buffer must first be paged in */
	LARGE_TEXT = 1 << 27,
	PASS_BUCKETS = 2560, /* more at once would outgrow the processor's cache of pages */
	PASSES_MAX = 512,
	PASS_ITEMS_MIN = 1 << 20,
	SLACK = 6 << 20 /* for stacks, and for rounding up to huge pages */
};

struct bucket_tuning bucket_tuning;

static unsigned
choose_prefix(const struct job *job)
{
	const struct text *text = job->text;
	unsigned bits = text->bits, letters = bucket_tuning.prefix_letters;
	uint64_t size = text_span(text);

	if (!letters && size <= ONE_BUCKET_MAX && !(job->consumer && job->query->shard.count > 1))
		return 0;
	for (; !bucket_tuning.prefix_letters &&
	     size > (uint64_t)BUCKET_ITEMS << (letters * bits >= STREAM_BITS ? 2 : 0) &&
	     (letters + 1) * bits <= PREFIX_BITS_MAX && (letters + 2) * bits <= CENSUS_BITS_MAX;
	     letters++)
		size /= max_u64(text->alphabet.size, 2);
	if (job->consumer && job->consumer->together)
		letters = (unsigned)min_u64(letters, job->consumer->together);
	if (job->query->shard.count > 1)
		letters = (unsigned)max_u64(letters, shard_letters(bits));
	return bits == 2 ? (unsigned)max_u64(letters, SELECT_LETTERS) : letters;
}

void
plan_items(struct job *job)
{
	const struct text *text = job->text;
	unsigned bits = text->bits, left_bits = bit_width(text->alphabet.size);
	unsigned free_bits = 64 - bit_width(text_span(text)) - left_bits;

	job->prefix_letters = choose_prefix(job);

	/* A window holds the left letter, the prefix and the key. */
	unsigned letters = (unsigned)min_u64(
	    bucket_tuning.key_letters ? bucket_tuning.key_letters : KEY_LETTERS_MAX,
	    TEXT_WINDOW_BITS / bits - job->prefix_letters - 1);

	while (letters * bits + bit_width(letters) > free_bits)
		letters--;
	unsigned room_shift = 64 - letters * bits - bit_width(letters);

	job->format = (struct item_format){.bits = bits,
	    .key_letters = letters,
	    .room_shift = room_shift,
	    .left_shift = room_shift - left_bits,
	    .room_mask = (unsigned)low_bits(bit_width(letters)),
	    .left_mask = (unsigned)low_bits(left_bits),
	    .no_letter = text->alphabet.size};
}

/* Lists the plan's buckets, and gives their sizes in ascending order. */
static void
list_buckets(struct plan *plan, const struct census *census, uint64_t *sizes)
{
	const struct job *job = census->job;
	const struct shard shard = job->query->shard;
	unsigned bits = job->format.bits;

	for (uint32_t bucket = 0; bucket < job_buckets(job); bucket++) {
		uint64_t size = census_bucket_size(census, bucket);

		if (size < (job->consumer ? 1 : 2) ||
		    (shard.count > 1 &&
			!shard_owns_prefix(
			    shard, bucket >> (job->prefix_letters - shard_letters(bits)) * bits)))
			continue;
		sizes[plan->bucket_count] = size;
		plan->buckets[plan->bucket_count++] = bucket;
		plan->total_items += size;
	}
	sort_numbers(sizes, sizes + plan->bucket_count, plan->bucket_count);
}

/* All but the buffer of items and the sample.  At worst the threads hold the largest buckets. */
static uint64_t
fixed_memory(const struct plan *plan, const struct census *census, const uint64_t *sizes)
{
	const struct job *job = census->job;
	uint64_t bytes =
	    budget_used() + SLACK + scatter_memory(census) + job->threads * tree_memory(job);

	if (job->query->needs.lengths)
		bytes += report_memory(job->threads);
	for (size_t i = 1; i <= min_u64(job->threads, plan->bucket_count); i++)
		bytes += sizes[plan->bucket_count - i] *
		    (WORKER_BYTES_AN_ITEM + (job->consumer ? sizeof(uint64_t) : 0));
	return bytes + (job->consumer ? job->consumer->memory + order_backlog() : 0);
}

/* A large buffer takes long to page in, and more passes spare that where selecting is cheap. */
static uint64_t
count_passes(const struct job *job)
{
	if (job->format.bits != 2 || text_span(job->text) < LARGE_TEXT ||
	    machine_vector_level() < VECTOR_AVX2)
		return PASSES;
	return max_u64(PASSES + PASSES / 2, job_buckets(job) / PASS_BUCKETS);
}

static int
share_memory(struct plan *plan, const struct census *census, const uint64_t *sizes)
{
	const struct text *text = census->job->text;
	uint64_t memory = budget_cap(), span = text_span(text),
		 fixed = fixed_memory(plan, census, sizes);
	uint64_t fewest = max_u64(
	    plan->bucket_count ? sizes[plan->bucket_count - 1] : 0, plan->total_items / PASSES_MAX);
	uint64_t needed =
	    fixed + fewest * sizeof(uint64_t) + cover_memory(text, cover_side_for(text, 0));

	if (needed > memory)
		return budget_refuse(needed, "this text", "lower -t");
	plan->cover_side = cover_side_for(text, min_u64((memory - needed) / 4, 2 * span + SLACK));
	uint64_t rest = memory - min_u64(memory, fixed + cover_memory(text, plan->cover_side));

	/*
	 * A pass costs by the text's length and the buffer by its own, so a shard takes their mean.
	 */
	uint64_t ideal =
	    (uint64_t)sqrt((double)span * (double)plan->total_items) / count_passes(census->job);

	/*
	 * Equal passes, with room for each to fall a little short: a small last one would idle
	 * threads.
	 */
	ideal =
	    plan->total_items / divide_up(plan->total_items + 1, max_u64(ideal, PASS_ITEMS_MIN));
	plan->pass_items = min_u64(ideal + ideal / 40, rest / sizeof(uint64_t));
	if (bucket_tuning.pass_items)
		plan->pass_items = bucket_tuning.pass_items;
	plan->pass_items = min_u64(max_u64(plan->pass_items, fewest), plan->total_items);
	return 0;
}

int
plan_passes(struct plan *plan, const struct census *census)
{
	size_t buckets = job_buckets(census->job);
	uint64_t *sizes = memory_alloc(2 * buckets, sizeof(*sizes));
	int result = -1;

	*plan = (struct plan){.buckets = memory_alloc(buckets, sizeof(*plan->buckets))};
	if (sizes && plan->buckets) {
		list_buckets(plan, census, sizes);
		result = share_memory(plan, census, sizes);
	}
	free(sizes);
	return result;
}

size_t
plan_pass_length(const struct plan *plan, const struct census *census, size_t first)
{
	uint64_t items = 0;
	size_t end = first;

	while (end < plan->bucket_count &&
	    (items += census_bucket_size(census, plan->buckets[end])) <= plan->pass_items)
		end++;
	return end - first;
}
