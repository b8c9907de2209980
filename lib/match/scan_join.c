/*
 * Matching with mismatches.  The reference is only its text, and a hit is a whole word that is far
 * from all of that text's words.  Each join scans the reference, so the batches are made large.
 */
#include "match/methods.h"

/* A batch of targets has at most JOIN_POSITIONS_MAX, and one for each BYTES_A_POSITION free. */
enum { JOIN_POSITIONS_MAX = 1 << 28, BYTES_A_POSITION = 32, STREAMED_POSITIONS = 1 << 25 };

int
join_prepare(struct reference *reference, struct batches *targets)
{
	struct batches *streamed = reference->streamed;
	struct text *text = &reference->text;

	reference->longest_word = reference->plan.max_length;
	reference->batch_size = min_u64(budget_left(0) / BYTES_A_POSITION, JOIN_POSITIONS_MAX);
	if (!streamed)
		return 0;
	const int more = targets ? batches_read_ahead(targets, reference->batch_size) : 1;

	if (more == 0) {
		streamed->reach = reference->plan.max_length;
		streamed->size = min_u64(
		    max_u64(targets->text.layout.size, STREAMED_POSITIONS), reference->batch_size);
		return 0;
	}
	reference->streamed = NULL;
	if (more < 0 || reader_finish(streamed->reader))
		return -1;
	if (!text->letters)
		reference_take_text(reference, &streamed->text);
	else if (text_append_range(text, &streamed->text, 1, streamed->text.layout.size - 1))
		return -1;
	reference->batch_size = min_u64(budget_left(0) / BYTES_A_POSITION, reference->batch_size);
	return 0;
}

/* The batches of several files may share a text, and are then joined together. */
static bool
is_first_of_text(const struct batch *batch)
{
	return batch->start == batch->text->layout.parts[0].start;
}

static struct word_range
all_words(const struct text *text)
{
	return (struct word_range){text, 0, text->layout.size};
}

static int
meet_batch(void *join, struct batch *batch)
{
	return batch->start < batch->end && is_first_of_text(batch)
	    ? near_join_meet(join, all_words(batch->text))
	    : 0;
}

int
scan_with_join(struct hits *hits)
{
	const struct reference *reference = hits->reference;
	const struct batch *batch = &hits->batch;
	struct near_join *join = &hits->join;

	join->length = reference->plan.max_length;
	join->mismatches = reference->plan.mismatches;
	join->threads = hits->threads;
	if (is_first_of_text(batch) &&
	    (near_join_begin(join, all_words(batch->text)) ||
		(reference->text.letters && near_join_meet(join, all_words(&reference->text))) ||
		(reference->streamed && batches_run(reference->streamed, meet_batch, join))))
		return -1;
	for (uint64_t start = batch->start; start < batch->end; start++)
		if (near_join_is_far(join, start) && hits_add(hits, 0, start, join->length, start))
			return -1;
	return 0;
}
