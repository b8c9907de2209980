/* A histogram of lengths: an array for short words, and steps up and down for long ones. */
#include "word/tally.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

static int
by_length(const void *a, const void *b)
{
	const struct tally_step *x = a, *y = b;

	return (x->length > y->length) - (x->length < y->length);
}

/* Sorts the steps, and leaves at most one for each length. */
static void
merge_steps(struct tally *tally)
{
	struct tally_step *steps = tally->steps;
	size_t kept = 0;

	if (tally->step_count == 0)
		return;
	qsort(steps, tally->step_count, sizeof(*steps), by_length);
	for (size_t i = 0; i < tally->step_count; i++) {
		if (kept && steps[kept - 1].length == steps[i].length)
			steps[kept - 1].change += steps[i].change;
		else
			steps[kept++] = steps[i];
		kept -= steps[kept - 1].change == 0;
	}
	tally->step_count = kept;
}

static int
add_step(struct tally *tally, struct tally_step step)
{
	if (tally->step_count == tally->step_capacity) {
		merge_steps(tally);
		if (RESERVE(tally->steps, tally->step_capacity, 2 * tally->step_count + 1))
			return -1;
	}
	tally->steps[tally->step_count++] = step;
	return 0;
}

int
tally_add_lengths(struct tally *tally, uint64_t shortest, uint64_t longest, uint64_t each)
{
	for (; shortest <= longest && shortest < TALLY_SHORT; shortest++)
		tally->short_words[shortest] += each;
	if (shortest > longest)
		return 0;
	if (add_step(tally, (struct tally_step){shortest, (int64_t)each}))
		return -1;
	return add_step(tally, (struct tally_step){longest + 1, -(int64_t)each});
}

int
tally_move(struct tally *to, struct tally *from)
{
	for (size_t i = 0; i < from->step_count; i++)
		if (add_step(to, from->steps[i]))
			return -1;
	for (size_t length = 0; length < TALLY_SHORT; length++)
		to->short_words[length] += from->short_words[length];
	to->total += from->total;
	tally_clear(from);
	return 0;
}

static int
write_row(struct output *output, struct buffer *line, uint64_t length, uint64_t words)
{
	if (buffer_decimal(line, length) || buffer_byte(line, '\t') ||
	    buffer_decimal(line, words) || buffer_byte(line, '\n'))
		return -1;
	return output_drain(output, line);
}

int
tally_write_histogram(struct tally *tally, struct output *output)
{
	struct buffer line = {0};
	uint64_t words = 0;
	int result = 0;

	for (size_t length = 0; length < TALLY_SHORT && !result; length++)
		if (tally->short_words[length])
			result = write_row(output, &line, length, tally->short_words[length]);
	merge_steps(tally);
	for (size_t i = 0; i + 1 < tally->step_count; i++) {
		words += (uint64_t)tally->steps[i].change;
		for (uint64_t length = tally->steps[i].length;
		     words && !result && length < tally->steps[i + 1].length; length++)
			result = write_row(output, &line, length, words);
	}
	buffer_free(&line);
	return result;
}

void
tally_clear(struct tally *tally)
{
	*tally = (struct tally){.steps = tally->steps, .step_capacity = tally->step_capacity};
}

void
tally_free(struct tally *tally)
{
	free(tally->steps);
	*tally = (struct tally){0};
}
