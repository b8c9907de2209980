/* Reports the minimal absent words of a set of k-mers, level by level. */
#include "engine/kmer/kmer.h"

enum { TASK_CELLS = 1 << 11, BATCH_WORDS = 1 << 10 };

struct level_job {
	const struct kmer_set *set;
	unsigned length, letter_count;
	unsigned shard_letters;
};

static bool
in_shard(const struct level_job *job, struct shard shard, uint64_t index)
{
	const unsigned bits = job->set->bits;

	if (job->length < job->shard_letters + 2)
		return shard.index == 0;
	return shard_owns_prefix(shard,
	    index >> bits * (job->length - 1 - job->shard_letters) &
		low_bits(bits * job->shard_letters));
}

static uint64_t
absent_letters(const struct level_job *job, uint64_t cell)
{
	uint64_t letters = job->letter_count - min_u64(job->letter_count, cell * 64);

	return ~job->set->levels[1][cell] &
	    (letters < 64 ? low_bits((unsigned)letters) : UINT64_MAX);
}

static uint64_t
words_of_cell(const struct level_job *job, struct shard shard, uint64_t cell)
{
	uint64_t words = job->length == 1 ? absent_letters(job, cell)
					  : kmer_set_minimal_absent(job->set, job->length, cell);

	for (uint64_t rest = shard.count > 1 ? words : 0; rest; rest &= rest - 1)
		if (!in_shard(job, shard, cell * 64 + trailing_zeros(rest)))
			words ^= rest & -rest;
	return words;
}

static int
report_cells(void *context, size_t task, struct emitter *emitter)
{
	const struct level_job *job = context;
	const unsigned length = job->length, shift = 64 - job->set->bits * length;
	const uint64_t end = min_u64((task + 1) * TASK_CELLS, kmer_cells(job->set->bits, length));
	const struct shard shard = emitter->query->shard;
	uint64_t batch[BATCH_WORDS + 64], count = 0;

	if (emitter_counts_only(emitter)) {
		for (uint64_t cell = task * TASK_CELLS; cell < end; cell++)
			count += count_ones(words_of_cell(job, shard, cell));
		return emit_lengths(emitter, length, length, count);
	}
	for (uint64_t cell = task * TASK_CELLS; cell < end; cell++) {
		for (uint64_t words = words_of_cell(job, shard, cell); words; words &= words - 1)
			batch[count++] =
			    key_make((cell * 64 + trailing_zeros(words)) << shift, length);
		if (count >= BATCH_WORDS || cell + 1 == end) {
			if (emit_keys(emitter, batch, count))
				return -1;
			count = 0;
		}
	}
	return 0;
}

int
kmer_report_absent(
    const struct kmer_set *set, const struct alphabet *alphabet, struct report *report)
{
	for (unsigned length = 1; length <= set->depth; length++) {
		struct level_job job = {set, length, alphabet->size, shard_letters(set->bits)};
		size_t tasks = divide_up(kmer_cells(set->bits, length), TASK_CELLS);

		if (query_takes_length(report_query(report), length) &&
		    report_run(report, NULL, tasks, report_cells, &job))
			return -1;
	}
	return 0;
}
