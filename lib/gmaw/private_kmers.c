/* Each occurrence becomes a record of the word and its text, and sorting brings them together. */
#include "gmaw/private_kmers.h"

#include <stdlib.h>

#include "base/machine.h"
#include "seq/slices.h"
#include "sorter/word_record.h"

struct kmer_job {
	const struct private_kmers *kmers;
	const struct query *query;
	struct word_shape shape;
	size_t width, stride; /* the numbers in a word, and in a thread's room for two */
	uint64_t *words;
	struct record_sorter *sorter;
};

static uint64_t
group_at(const struct groups *groups, uint64_t position)
{
	size_t member = 0;

	for (size_t count = groups->members; count > 1; count -= count / 2)
		if (groups->starts[member + count / 2] <= position)
			member += count / 2;
	return groups->of_member[member];
}

ALWAYS_INLINE int
add_word(const struct kmer_job *job, unsigned thread, const uint64_t *word, uint64_t group)
{
	const struct shard shard = job->query->shard;

	if (shard.count > 1 && mix_bits(word[0]) % shard.count != shard.index)
		return 0;
	uint64_t *record = record_sorter_add(job->sorter, thread, 0);

	if (!record)
		return -1;
	for (size_t i = 0; i < job->width; i++)
		record[i] = word[i];
	record[job->width] = group;
	return 0;
}

static int
add_slice(void *context, const struct slice *slice)
{
	const struct kmer_job *job = context;
	const uint64_t length = job->shape.length,
		       group = group_at(job->kmers->groups, slice->start);
	uint64_t *word = job->words + slice->thread * job->stride, *reversed = word + job->width;

	for (uint64_t start = slice->start; start < slice_starts_end(slice, length); start++) {
		int order = 0;

		record_fill(&job->shape, 0, slice->text, start, length, word);
		if (slice->text->both_strands) {
			record_reverse(&job->shape, 0, word, reversed);
			order = compare_records(word, reversed, job->width);
		}
		if ((!(job->query->canonical && order > 0) &&
			add_word(job, slice->thread, word, group)) ||
		    ((job->query->canonical ? order > 0 : order != 0) &&
			add_word(job, slice->thread, reversed, group)))
			return -1;
	}
	return 0;
}

static int
take_word(const struct kmer_job *job, struct emitter *emitter, uint64_t group, uint8_t *codes)
{
	const struct owners *owners = job->query->owners;
	const uint64_t length = job->shape.length;

	if (owners->totals) {
		owners->totals[group]++;
		return 0;
	}
	if (!needs_each_word(job->query->needs))
		return emit_lengths(emitter, length, length, 1);
	record_spell(&job->shape, 0, job->words, codes);
	return emit_unfiltered(
	    emitter, &(struct found_word){length, codes, .note = owners->names[group]});
}

static int
report_sorted(const struct kmer_job *job, struct emitter *emitter, uint8_t *codes)
{
	const uint64_t *record;
	int more = record_sorter_next(job->sorter, &record);

	while (more > 0) {
		const uint64_t first = record[job->width];
		uint64_t last = first;

		for (size_t i = 0; i < job->width; i++)
			job->words[i] = record[i];
		while ((more = record_sorter_next(job->sorter, &record)) > 0 &&
		    compare_records(record, job->words, job->width) == 0)
			last = record[job->width];
		if (more >= 0 && first == last && take_word(job, emitter, first, codes))
			return -1;
	}
	return more;
}

int
private_kmers_report(const struct private_kmers *kmers, struct report *report)
{
	const struct text *text = kmers->text;
	const unsigned threads = report_threads(report);
	const uint64_t taken = machine_resident() + report_memory(threads);
	const struct pieces pieces = pieces_of(text, 0, text->layout.size, kmers->length, threads);
	struct kmer_job job = {
	    kmers, report_query(report), .shape = {text->bits, 64 / text->bits, kmers->length}};

	if (kmers->length > text->letter_count)
		return 0;
	if (memory_check(kmers->memory, report_memory(threads) + RECORD_SORTER_LEAST, "this text"))
		return -1;
	job.width = shape_width(&job.shape, 0);
	job.stride = 2 * job.width + CACHE_LINE / sizeof(uint64_t);
	uint8_t *codes = memory_alloc(kmers->length, codes_size(job.shape.bits, 1));
	bool failed = !codes ||
	    !(job.words = memory_alloc(threads * job.stride, sizeof(uint64_t))) ||
	    !(job.sorter = record_sorter_new(&(struct record_sorter_plan){{job.width + 1}, threads,
		  kmers->memory - min_u64(taken, kmers->memory), kmers->directory})) ||
	    pieces_run(&pieces, threads, add_slice, &job) || record_sorter_close(job.sorter) ||
	    record_sorter_start(job.sorter, 0) ||
	    report_sorted(&job, report_emitter(report), codes);

	record_sorter_free(job.sorter);
	free(job.words);
	free(codes);
	return failed ? -1 : 0;
}
