/* The results of a word counter.  Those that its own order does not give take a second sort. */
#include "count/count_report.h"

#include <stdlib.h>

#include "base/decimal.h"

/* One thread's room for a word. */
struct word_room {
	_Alignas(CACHE_LINE) struct buffer codes;
	struct buffer reversed;
};

struct results {
	struct word_shape shape;
	bool canonical;              /* a counted word stands for its reverse complement too */
	struct tuple_sorter *sorter; /* NULL, or of both strands' words, each with its number */
	struct word_room *rooms;
};

/* Emits `word` with its note.  `number` is its count, or its owner if the query has owners. */
static int
emit_counted(const struct results *results, struct emitter *emitter, unsigned kind,
    const uint64_t *word, uint64_t number)
{
	const struct owners *owners = emitter->query->owners;
	const uint64_t length = tuple_length(&results->shape, kind, word);
	struct buffer *codes = &results->rooms[emitter->thread].codes;
	char digits[DECIMAL_ROOM + 1];

	if (codes_reserve(codes, results->shape.bits, length))
		return -1;
	if (!owners)
		*write_decimal((uint8_t *)digits, number) = '\0';
	tuple_spell(&results->shape, kind, word, codes->data);
	return emit_unfiltered(emitter,
	    &(struct found_word){
		length, codes->data, .note = owners ? owners->names[number] : digits});
}

/* Puts `letters`, which are those of `word` on either strand, into the second sort. */
static int
keep_word(const struct results *results, const struct counted_word *word, const uint64_t *letters,
    uint64_t number)
{
	const size_t width = shape_width(&results->shape, word->kind);
	uint64_t *tuple = tuple_sorter_add(results->sorter, word->thread, word->kind);

	if (!tuple)
		return -1;
	memcpy(tuple, letters, width * sizeof(*letters));
	tuple[width] = number;
	return 0;
}

/* A palindrome, which is its own reverse complement, occurs on both strands at each place. */
static int
take_word(void *context, const struct counted_word *word)
{
	const struct results *results = context;
	const struct query *query = word->emitter->query;
	const size_t width = shape_width(&results->shape, word->kind);
	const uint64_t length = tuple_length(&results->shape, word->kind, word->tuple);
	struct buffer *room = &results->rooms[word->thread].reversed;
	uint64_t *reversed = NULL;

	if (results->canonical) {
		if (buffer_reserve(room, width * sizeof(uint64_t)))
			return -1;
		tuple_reverse(
		    &results->shape, word->kind, word->tuple, reversed = (void *)room->data);
	}
	const bool palindrome = reversed && compare_tuples(word->tuple, reversed, width) == 0;
	const bool with_reverse = reversed && !palindrome && !query->canonical;
	const uint64_t number = query->owners ? word->sample : word->count << palindrome;

	if (query->owners && query->owners->totals) {
		query->owners->totals[word->thread * query->owners->stride + number] +=
		    1 + with_reverse;
		return 0;
	}
	if (!needs_each_word(query->needs))
		return emit_lengths(word->emitter, length, length, 1 + with_reverse);
	if (!results->sorter)
		return emit_counted(results, word->emitter, word->kind, word->tuple, number);
	if (keep_word(results, word, word->tuple, number))
		return -1;
	return with_reverse ? keep_word(results, word, reversed, number) : 0;
}

/* Returns a sorter of tuples that are one number, after a word if `with_words`; or NULL. */
static struct tuple_sorter *
second_sorter(const struct counter_plan *plan, bool with_words)
{
	const struct word_shape shape = counter_shape(plan);
	struct tuple_sorter_plan sorting = {.threads = with_words ? plan->threads : 1,
	    .memory = plan->memory,
	    .directory = plan->directory};

	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		sorting.widths[kind] = 1 + (with_words ? shape_width(&shape, kind) : 0);
	return tuple_sorter_new(&sorting);
}

static int
emit_kept(const struct results *results, struct emitter *emitter)
{
	const uint64_t *tuple;
	int more = tuple_sorter_close(results->sorter);

	for (unsigned kind = 0; more == 0 && kind < TUPLE_KINDS; kind++) {
		const size_t width = shape_width(&results->shape, kind);

		if (tuple_sorter_start(results->sorter, kind))
			return -1;
		while ((more = tuple_sorter_next(results->sorter, &tuple)) > 0)
			if (emit_counted(results, emitter, kind, tuple, tuple[width]))
				return -1;
	}
	return more;
}

int
count_report_words(struct word_counter *counter, struct count_filter filter, struct report *report)
{
	const struct counter_plan *plan = word_counter_close(counter);
	const struct query *query = report_query(report);

	if (!plan)
		return -1;
	struct results results = {counter_shape(plan), plan->strands == COUNT_CANONICAL,
	    .rooms = memory_aligned(plan->threads, sizeof(*results.rooms))};
	const bool resorted =
	    results.canonical && !query->canonical && needs_each_word(query->needs);
	const bool failed = !results.rooms ||
	    (resorted && !(results.sorter = second_sorter(plan, true))) ||
	    word_counter_visit(counter, filter, report, take_word, &results) ||
	    (resorted && emit_kept(&results, report_emitter(report)));

	tuple_sorter_free(results.sorter);
	for (unsigned thread = 0; results.rooms && thread < plan->threads; thread++) {
		buffer_free(&results.rooms[thread].codes);
		buffer_free(&results.rooms[thread].reversed);
	}
	free(results.rooms);
	return failed ? -1 : 0;
}

struct kept_places {
	struct tuple_sorter *sorter;
	struct buffer window; /* for reading each word's places */
};

static int
keep_places(void *context, const struct counted_word *word)
{
	struct kept_places *kept = context;
	struct temp_cursor cursor = {.file = word->places,
	    .end = temp_size(word->places),
	    .chunk = TEMP_BUFFER,
	    .window = kept->window};
	bool failed = false;

	for (; !failed && !temp_cursor_ended(&cursor); cursor.used += sizeof(uint64_t)) {
		const uint8_t *place = temp_cursor_peek(&cursor, sizeof(uint64_t));
		uint64_t *tuple = place ? tuple_sorter_add(kept->sorter, 0, 0) : NULL;

		if (!(failed = !tuple))
			memcpy(tuple, place, sizeof(*tuple));
	}
	kept->window = (struct buffer){cursor.window.data, 0, cursor.window.capacity};
	return failed ? -1 : 0;
}

struct tuple_sorter *
count_report_places(struct word_counter *counter, struct count_filter filter)
{
	const struct counter_plan *plan = word_counter_close(counter);
	struct kept_places kept = {.sorter = plan ? second_sorter(plan, false) : NULL};
	const bool failed = !kept.sorter ||
	    word_counter_visit(counter, filter, NULL, keep_places, &kept) ||
	    tuple_sorter_close(kept.sorter) || tuple_sorter_start(kept.sorter, 0);

	buffer_free(&kept.window);
	if (failed)
		tuple_sorter_free(kept.sorter);
	return failed ? NULL : kept.sorter;
}
