/* One pass over the text, which deals the suffixes of some buckets into a buffer. */
#include "engine/bucket/private.h"

#include <stdlib.h>

#include "base/tasks.h"

/* Items: a cache line. */
enum { WRITE_AHEAD = 8 };

struct scatter {
	const struct census *census;
	const struct job *job;

	/*
	 * For each chunk and bucket, where the next item goes; NULL for a bucket of another pass.
	 */
	uint64_t **cursors;

	/* On each strand, the forward letters that can begin a suffix of this pass. */
	struct quad_set quads[2];
};

ALWAYS_INLINE void
put(uint64_t **cursor, uint64_t item)
{
	uint64_t *at = *cursor;

	if (!at)
		return;
	__builtin_prefetch(at + WRITE_AHEAD, 1);
	*at = item;
	*cursor = at + 1;
}

/* For alphabets of more than four letters. */
ALWAYS_INLINE size_t
select_by_bucket(const struct job *job, uint64_t *const *cursors, uint64_t first, size_t positions,
    uint16_t *offsets)
{
	const unsigned bits = job->format.bits, drop = 64 - job->prefix_letters * bits;
	const uint8_t *letters = job->text->letters;
	size_t count = 0;

	for (size_t i = 0; i < positions; i++) {
		offsets[count] = (uint16_t)i;
		count += cursors[packed_window(letters, (first + i) * bits) >> drop] != NULL;
	}
	return count;
}

/*
 * Deals the suffixes whose first four letters, read on the forward strand, start in a block and
 * within `from` to `to`.
 */
ALWAYS_INLINE size_t
deal_block_body(const struct scatter *scatter, uint64_t **cursors, uint64_t first, uint64_t from,
    uint64_t to, bool reverse)
{
	const struct job *job = scatter->job;
	const struct text *text = job->text;
	size_t positions = min_u64(GATHER_MAX, divide_up(to - first, SELECT_STEP) * SELECT_STEP);
	struct gathered gathered;

	gathered.first = first;
	gathered.reverse = reverse;
	gathered.count = text->bits == 2 ? select_positions(text->letters + first / 4, positions,
					       &scatter->quads[reverse], gathered.offsets)
					 : select_by_bucket(job, cursors, first,
					       min_u64(positions, to - first), gathered.offsets);
	const uint64_t end = first + positions + TEXT_ROOM_MAX;

	gathered.from = from;
	gathered.to = to;
	gathered.mending = first < max_u64(from, TEXT_ROOM_MAX) || end > to ||
	    text_next_break(text, first - TEXT_ROOM_MAX, end) < end;
	const size_t count = gather_items(job, &gathered);

	for (size_t i = 0; i < count; i++)
		put(&cursors[gathered.buckets[i]], gathered.items[i]);
	return positions;
}

WITH_AVX2_CLONE(size_t, deal_block, deal_block_body,
    (const struct scatter *scatter, uint64_t **cursors, uint64_t first, uint64_t from, uint64_t to,
	bool reverse),
    (scatter, cursors, first, from, to, reverse))

static int
scatter_chunk(void *context, size_t chunk, unsigned thread)
{
	const struct scatter *scatter = context;
	const struct job *job = scatter->job;
	const struct text *text = job->text;
	uint64_t **cursors = scatter->cursors + chunk * job_buckets(job);

	(void)thread;
	for (unsigned strand = 0; strand <= text->both_strands; strand++) {
		/*
		 * On the reverse strand, a prefix's first letters are the last of those it lies
		 * over.
		 */
		uint64_t lead = strand ? job->prefix_letters - SELECT_LETTERS : 0;
		uint64_t from = census_chunk_start(scatter->census, chunk) + lead;
		uint64_t to = min_u64(census_chunk_start(scatter->census, chunk + 1) + lead,
		    text->layout.size - (strand ? SELECT_LETTERS : 0));

		while ((from = text_next_letter(text, from, to)) < to) {
			uint64_t first = from / SELECT_STEP * SELECT_STEP;

			from = first + deal_block(scatter, cursors, first, from, to, strand);
		}
	}
	return 0;
}

static void
add_quad(struct quad_set *set, uint64_t word)
{
	set->bytes[word / 8] |= (uint8_t)(1 << word % 8);
}

uint64_t
scatter_memory(const struct census *census)
{
	return census->chunks * job_buckets(census->job) * sizeof(uint64_t *);
}

int
scatter_pass(const struct census *census, const struct pass *pass)
{
	const struct job *job = census->job;
	struct scatter scatter = {
	    .census = census, .job = job, .cursors = memory_zeroed(scatter_memory(census), 1)};
	uint64_t next = 0;

	if (!scatter.cursors)
		return -1;
	for (size_t i = 0; i < pass->bucket_count; i++) {
		size_t bucket = pass->buckets[i];

		pass->starts[i] = next;
		for (size_t chunk = 0; chunk < census->chunks; chunk++) {
			scatter.cursors[chunk * job_buckets(job) + bucket] = pass->items + next;
			next += census_chunk_share(census, chunk, bucket);
		}
		if (job->format.bits == 2) {
			uint64_t quad = bucket >> 2 * (job->prefix_letters - SELECT_LETTERS);

			add_quad(&scatter.quads[0], quad);
			add_quad(&scatter.quads[1], reverse_complement(quad) >> 56);
		}
	}
	pass->starts[pass->bucket_count] = next;
	int result = tasks_run(job->threads, census->chunks, scatter_chunk, &scatter);

	free(scatter.cursors);
	return result;
}
