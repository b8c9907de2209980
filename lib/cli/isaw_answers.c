/* Loads ISAW indexes, and prints their answers as lines of BED. */
#include "cli/isaw_answers.h"

#include <stdlib.h>

#include "seqio/bed.h"

enum { PENDING_MAX = 1 << 16 };

/* Neighbouring sequence files make one index. */
static int
load_index(void *context, const struct input *input)
{
	struct isaw_answers *answers = context;
	struct invocation *call = answers->call;
	struct isaw *isaw = NULL;
	struct text read;

	if (RESERVE(answers->indexes, answers->index_capacity, answers->index_count + 1))
		return -1;
	if (input->kind == STREAM_ISAW)
		isaw = isaw_read(input->source);
	else if (text_read_as(&call->inputs, &call->read,
		     (struct read_plan){.coordinates = true, .until = STREAM_ISAW}, &read))
		text_free(&read);
	else
		isaw = isaw_build(&read, call->threads);
	if (!isaw)
		return -1;
	struct loaded_index *index = &answers->indexes[answers->index_count++];
	const struct text *text = isaw_text(isaw);

	index->isaw = isaw;
	spelling_init(&index->spelling, &text->alphabet);
	if (input->kind == STREAM_ISAW &&
	    invocation_check_index(
		call, source_name(input->source), &text->alphabet, text->both_strands))
		return -1;
	return isaw_prepare(isaw) ? -1 : record_index_add(&answers->records, &text->layout);
}

int
isaw_answers_load(struct isaw_answers *answers)
{
	return inputs_each(&answers->call->inputs, load_index, answers);
}

static int
pass_on_if_full(struct isaw_answers *answers)
{
	return answers->pending.size < PENDING_MAX
	    ? 0
	    : output_drain(answers->call->output, &answers->pending);
}

/* Over one letter, a word goes on for as long as need be after its first ORDER_LIMIT letters. */
static int
print_answer(void *context, const struct isaw_answer *word)
{
	struct isaw_answers *answers = context;
	const struct locus *locus = &answers->queue[(answers->answered - 1) % ISAW_QUEUE];
	const struct spelling *spelling = &answers->indexes[locus->text].spelling;
	struct buffer *to = &answers->pending;
	uint64_t part = min_u64(word->length, ORDER_LIMIT);

	if (bed_append_interval(
		to, &(struct place){locus->name, locus->start, locus->end, false}) ||
	    buffer_decimal(to, word->length) ||
	    (answers->with_words &&
		(buffer_byte(to, '\t') ||
		    spelling_append_word(to, spelling, word->codes, part, ESCAPE_CELL))))
		return -1;
	for (uint64_t left = word->length - part; answers->with_words && left > 0; left -= part) {
		part = min_u64(left, ORDER_LIMIT);
		if (spelling_append_more(to, spelling, word->codes, part) ||
		    pass_on_if_full(answers))
			return -1;
	}
	return buffer_byte(to, '\n') ? -1 : pass_on_if_full(answers);
}

static struct isaw_range
range_of(const struct locus *locus)
{
	return (struct isaw_range){locus->position, locus->position + locus->end - locus->start};
}

static int
answer_oldest(struct isaw_answers *answers)
{
	const struct locus *locus = &answers->queue[answers->answered++ % ISAW_QUEUE];
	struct isaw *isaw = answers->indexes[locus->text].isaw;
	struct isaw_answer word = {0};

	if (answers->all_words)
		return isaw_query_all(isaw, range_of(locus), print_answer, answers);
	isaw_query(isaw, range_of(locus), &word);
	return print_answer(answers, &word);
}

int
isaw_answer_locus(void *context, const struct locus *locus)
{
	struct isaw_answers *answers = context;

	if (answers->asked - answers->answered >= ISAW_QUEUE / 2) {
		const struct locus *halfway =
		    &answers->queue[(answers->asked - ISAW_QUEUE / 2) % ISAW_QUEUE];

		isaw_prefetch_offsets(answers->indexes[halfway->text].isaw, range_of(halfway));
	}
	isaw_prefetch_columns(answers->indexes[locus->text].isaw, range_of(locus));
	answers->queue[answers->asked++ % ISAW_QUEUE] = *locus;
	return answers->asked - answers->answered < ISAW_QUEUE ? 0 : answer_oldest(answers);
}

int
isaw_answers_flush(struct isaw_answers *answers)
{
	struct output *output = answers->call->output;

	while (answers->answered < answers->asked)
		if (answer_oldest(answers))
			return -1;
	return output_drain(output, &answers->pending) ? -1 : output_flush(output);
}

void
isaw_answers_free(struct isaw_answers *answers)
{
	for (size_t i = 0; i < answers->index_count; i++)
		isaw_free(answers->indexes[i].isaw);
	free(answers->indexes);
	record_index_free(&answers->records);
	buffer_free(&answers->pending);
}
