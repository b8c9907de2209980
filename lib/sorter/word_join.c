/* Joining by sorting: the sorter brings a word's appearances together, list by list. */
#include "sorter/word_join.h"

#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "seq/spelling.h"

struct join_cell {
	uint32_t list;
	uint64_t count;
};

int
word_join_read(struct word_join *join, struct word_reader *reader)
{
	struct word word;
	int more;

	while ((more = word_reader_next(reader, &word)) > 0)
		if (word_sorter_add(&join->sorter, &word))
			return -1;
	if (more < 0 || !(join->cells = memory_alloc(join->lists, sizeof(*join->cells))) ||
	    word_sorter_start(&join->sorter))
		return -1;
	join->more = word_sorter_next(&join->sorter, &join->next);
	return 0;
}

/* Makes the sorter's next word the one at hand, and adds up its counts.  Returns 0 or -1. */
static int
gather(struct word_join *join)
{
	struct word *next = &join->next;
	const size_t size = word_size(next->length, join->sorter.bits);
	struct join_cell *end = join->cells;

	join->length = next->length;
	join->letters.size = join->sum = 0;
	if (buffer_append(&join->letters, next->letters, size + WORD_PADDING))
		return -1;
	do {
		if (__builtin_add_overflow(join->sum, next->count, &join->sum))
			return fail("a word's counts add up to more than 2^64 - 1");
		if (end == join->cells || end[-1].list != next->file)
			*end++ = (struct join_cell){next->file, 0};
		end[-1].count += next->count;
	} while ((join->more = word_sorter_next(&join->sorter, next)) > 0 &&
	    next->length == join->length && memcmp(next->letters, join->letters.data, size) == 0);
	join->cell_count = (size_t)(end - join->cells);
	return join->more < 0 ? -1 : 0;
}

/* Moves to the next word that is wanted, and unpacks it.  Returns 1, 0 at the end, or -1. */
static int
next_row(struct word_join *join)
{
	while (join->more > 0) {
		if (gather(join))
			return -1;
		if (join->first_alone ? join->cell_count == 1 && join->cells->list == 0
				      : join->cell_count >= join->least_lists)
			return word_unpack(
				   &(struct word){join->length, .letters = join->letters.data},
				   join->sorter.bits, &join->codes)
			    ? -1
			    : 1;
	}
	return join->more;
}

/* Appends the counts of the word at hand to `line`, and ends it.  Returns 0 or -1. */
static int
append_counts(const struct word_join *join, struct buffer *line)
{
	const struct join_cell *cell = join->cells, *end = cell + join->cell_count;

	if (buffer_reserve(line, join->lists * (1 + DECIMAL_ROOM) + 1))
		return -1;
	uint8_t *to = line->data + line->size;

	for (size_t list = 0; list < join->lists; list++) {
		*to++ = '\t';
		if (cell < end && cell->list == list)
			to = write_decimal(to, cell++->count);
		else
			*to++ = '0';
	}
	*to++ = '\n';
	line->size = (size_t)(to - line->data);
	return 0;
}

int
word_join_print(struct word_join *join, const struct alphabet *alphabet, enum escape_rule rule,
    struct output *output)
{
	struct spelling spelling;
	struct buffer line = {0};
	int more;

	spelling_init(&spelling, alphabet);
	while ((more = next_row(join)) > 0)
		if (spelling_append_word(&line, &spelling, join->codes.data, join->length, rule) ||
		    append_counts(join, &line) || output_drain(output, &line))
			break;
	buffer_free(&line);
	return more == 0 ? 0 : -1;
}

int
word_join_report(struct word_join *join, struct report *report)
{
	struct emitter *emitter = report_emitter(report);
	uint8_t sum[DECIMAL_ROOM];
	int more;

	while ((more = next_row(join)) > 0) {
		*write_decimal(sum, join->sum) = '\0';
		if (emit_word(emitter,
			&(struct found_word){join->length, join->codes.data, .note = (char *)sum}))
			return -1;
	}
	return more;
}

void
word_join_free(struct word_join *join)
{
	word_sorter_free(&join->sorter);
	buffer_free(&join->letters);
	buffer_free(&join->codes);
	free(join->cells);
}
