#include "count/counter.h"

#include <stdlib.h>

#include "base/machine.h"
#include "count/common_words.h"
#include "count/word_tuple.h"
#include "io/temp_file.h"

enum {
	COUNT_DIGITS = 20,
	COMMON_MEMORY = sizeof(struct common_word) << COMMON_SLOT_BITS,
	COMMON_TRIES = 1 << 18
};

struct thread_word {
	_Alignas(CACHE_LINE) struct buffer reversed;
	int64_t uncommon; /* by how many its words that found no room outnumber the others */
};

/*
 * An occurrence's tags are, as far as they are needed: its target from 1, or 0 for a veto; its
 * start; and, for words too long for a key, how many it stands for.
 */
struct counter {
	struct counter_plan plan;
	struct word_shape shape;
	struct tuple_sorter *occurrences;
	struct common_words common; /* if the words fit a number and need no tags */
	struct thread_word *threads;

	/* The batch at hand. */
	const struct hits *hits;
	bool veto;

	/* For the end. */
	struct count_filter filter;
	struct tuple_sorter *wanted; /* starts; or words, of both strands, with their counts */
	struct emitter *emitter;
	struct buffer word, codes;
	struct temp_file starts; /* of the word at hand */
};

static struct tuple_sorter *
new_sorter(const struct counter *counter, bool of_words, unsigned tags, bool with_times,
    unsigned threads, uint64_t memory)
{
	struct tuple_sorter_plan plan = {
	    .threads = threads, .memory = memory, .directory = counter->plan.directory};

	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		plan.widths[kind] = (of_words ? shape_width(&counter->shape, kind) : 0) + tags +
		    (with_times && kind);
	return tuple_sorter_new(&plan);
}

struct counter *
counter_new(const struct counter_plan *plan)
{
	struct counter *counter = memory_alloc(1, sizeof(*counter));

	if (!counter)
		return NULL;
	*counter = (struct counter){*plan, {plan->bits, 64 / plan->bits, plan->length},
	    .starts.directory = plan->directory};
	const bool with_common = !plan->by_target && !plan->by_place &&
	    shape_width(&counter->shape, 0) == 1 && plan->memory >= 4 * COMMON_MEMORY;

	counter->plan.memory -= with_common ? COMMON_MEMORY : 0;
	if ((with_common && common_words_init(&counter->common)) ||
	    !(counter->threads = memory_aligned(plan->threads, sizeof(*counter->threads))) ||
	    !(counter->occurrences = new_sorter(counter, true, plan->by_target + plan->by_place,
		  true, plan->threads, counter->plan.memory))) {
		counter_free(counter);
		return NULL;
	}
	return counter;
}

void
counter_free(struct counter *counter)
{
	if (!counter)
		return;
	for (unsigned thread = 0; counter->threads && thread < counter->plan.threads; thread++)
		buffer_free(&counter->threads[thread].reversed);
	free(counter->threads);
	pages_free(&counter->common.pages);
	tuple_sorter_free(counter->occurrences);
	tuple_sorter_free(counter->wanted);
	buffer_free(&counter->word);
	buffer_free(&counter->codes);
	temp_clear(&counter->starts);
	free(counter);
}

/* Returns false if the word needs a record.  A thread gives up on a table that is of little use. */
ALWAYS_INLINE bool
count_common(
    const struct counter *counter, const struct slice *slice, uint64_t start, uint64_t length)
{
	int64_t *uncommon = &counter->threads[slice->thread].uncommon;
	uint64_t word, reversed;

	if (!counter->common.pages.data || *uncommon > COMMON_TRIES)
		return false;
	tuple_fill(&counter->shape, 0, slice->text, start, length, &word);
	if (counter->plan.both_strands) {
		tuple_reverse(&counter->shape, 0, &word, &reversed);
		word = min_u64(word, reversed);
	}
	const bool counted = common_words_count(&counter->common, word);

	*uncommon += counted ? -1 : 1;
	return counted;
}

ALWAYS_INLINE int
add_find_body(const struct counter *counter, const struct slice *slice, const struct find *find)
{
	const struct word_shape shape = counter->shape;
	const unsigned kind = shape_kind(&shape, find->length);
	const size_t width = shape_width(&shape, kind);
	const uint64_t target = counter->veto || !counter->plan.by_target
	    ? 0
	    : hits_target(counter->hits, find->start) + 1;
	struct buffer *scratch = &counter->threads[slice->thread].reversed;

	if (find->times && buffer_reserve(scratch, width * sizeof(uint64_t)))
		return -1;
	for (uint64_t start = find->start; find->times && start < find->start + find->count;
	     start++) {
		if (kind == 0 && count_common(counter, slice, start, find->length))
			continue;
		uint64_t *record = tuple_sorter_add(counter->occurrences, slice->thread, kind),
			 *reversed = (void *)scratch->data;

		if (!record)
			return -1;
		tuple_fill(&shape, kind, slice->text, start, find->length, record);
		if (counter->plan.both_strands) {
			tuple_reverse(&shape, kind, record, reversed);
			if (width == 1)
				*record = min_u64(*record, *reversed);
			else if (compare_records(reversed, record, width) < 0)
				memcpy(record, reversed, width * sizeof(*record));
		}
		record += width;
		if (counter->plan.by_target)
			*record++ = target;
		if (counter->plan.by_place)
			*record++ = counter->hits->base + start;
		if (kind)
			*record = find->times;
	}
	return 0;
}

WITH_AVX2_CLONE(int, add_find, add_find_body,
    (void *counter, const struct slice *slice, const struct find *find), (counter, slice, find))

int
counter_add(struct counter *counter, const struct hits *hits, bool veto)
{
	counter->hits = hits;
	counter->veto = veto;
	return hits_visit(hits, counter->plan.threads, add_find, counter);
}

static int
emit_counted(struct counter *counter, unsigned kind, const uint64_t *word, uint64_t count)
{
	const uint64_t length = tuple_length(&counter->shape, kind, word);
	char digits[COUNT_DIGITS + 1] = {0}, *first = digits + COUNT_DIGITS;

	if (codes_reserve(&counter->codes, counter->shape.bits, length))
		return -1;
	for (; count; count /= 10)
		*--first = (char)('0' + count % 10);
	tuple_spell(&counter->shape, kind, word, counter->codes.data);
	return emit_unfiltered(counter->emitter,
	    &(struct found_word){.length = length, .codes = counter->codes.data, .note = first});
}

static int
keep_word(struct counter *counter, unsigned kind, const uint64_t *word, uint64_t count)
{
	const size_t width = shape_width(&counter->shape, kind);
	uint64_t *record = tuple_sorter_add(counter->wanted, 0, kind);

	if (!record)
		return -1;
	memcpy(record, word, width * sizeof(*word));
	record[width] = count;
	return 0;
}

/* A word that is its own reverse complement occurs on both strands at each place. */
static int
take_word(struct counter *counter, unsigned kind, uint64_t *word, uint64_t places)
{
	const struct query *query = counter->emitter->query;
	const size_t width = shape_width(&counter->shape, kind);
	const uint64_t length = tuple_length(&counter->shape, kind, word);
	uint64_t *reversed = word + width;
	bool own_reverse = false;

	if (counter->plan.both_strands) {
		tuple_reverse(&counter->shape, kind, word, reversed);
		own_reverse = compare_records(word, reversed, width) == 0;
	}
	const bool with_reverse = counter->plan.both_strands && !own_reverse && !query->canonical;

	if (!needs_each_word(query->needs))
		return emit_lengths(counter->emitter, length, length, 1 + with_reverse);
	if (!counter->wanted)
		return emit_counted(counter, kind, word, places << own_reverse);
	if (keep_word(counter, kind, word, places << own_reverse))
		return -1;
	return with_reverse ? keep_word(counter, kind, reversed, places) : 0;
}

static int
keep_starts(struct counter *counter)
{
	struct temp_cursor cursor = {.file = &counter->starts,
	    .end = temp_size(&counter->starts),
	    .chunk = TEMP_BUFFER,
	    .window = counter->codes};
	bool failed = false;

	for (; !failed && !temp_cursor_ended(&cursor); cursor.used += sizeof(uint64_t)) {
		const uint8_t *start = temp_cursor_peek(&cursor, sizeof(uint64_t));
		uint64_t *record = start ? tuple_sorter_add(counter->wanted, 0, 0) : NULL;

		if (!(failed = !record))
			memcpy(record, start, sizeof(*record));
	}
	counter->codes = (struct buffer){cursor.window.data, 0, cursor.window.capacity};
	return failed ? -1 : 0;
}

/* Takes the common words that come before this one, and adds the count that it has among them. */
static int
judge_common(struct counter *counter, uint64_t before, uint64_t *places)
{
	struct common_words *common = &counter->common;

	for (; common->next != common->end && common->next->word <= before; common->next++)
		if (places && common->next->word == before)
			*places += common->next->count;
		else if (common->next->count >= counter->filter.min_places &&
		    take_word(counter, 0, (uint64_t[2]){common->next->word}, common->next->count))
			return -1;
	return 0;
}

static int
judge_kind(struct counter *counter, unsigned kind)
{
	const size_t width = shape_width(&counter->shape, kind);
	const bool by_target = counter->plan.by_target, by_place = counter->plan.by_place;
	const uint64_t *record;
	int more = tuple_sorter_start(counter->occurrences, kind)
	    ? -1
	    : tuple_sorter_next(counter->occurrences, &record);

	if (more > 0 && buffer_reserve(&counter->word, 2 * width * sizeof(uint64_t)))
		return -1;
	for (uint64_t *word = (void *)counter->word.data; more > 0;) {
		const bool vetoed = by_target && record[width] == 0;
		uint64_t places = 0, targets = !by_target, last_target = 0;

		word[0] = record[0];
		for (size_t i = 1; i < width; i++)
			word[i] = record[i];
		do {
			const uint64_t *tags = record + width;

			targets += by_target && *tags != last_target;
			last_target = by_target ? *tags++ : 0;
			if (by_place && temp_append(&counter->starts, tags++, sizeof(*tags)))
				return -1;
			places += kind ? *tags : 1;
		} while ((more = tuple_sorter_next(counter->occurrences, &record)) > 0 &&
		    compare_records(record, word, width) == 0);
		if (more < 0 || judge_common(counter, word[0], &places) ||
		    (!vetoed && places >= counter->filter.min_places &&
			targets >= counter->filter.min_targets &&
			(by_place ? keep_starts(counter) : take_word(counter, kind, word, places))))
			return -1;
		if (counter->starts.has_file)
			temp_clear(&counter->starts);
		counter->starts.tail.size = 0;
	}
	return more < 0 ? -1 : judge_common(counter, UINT64_MAX, NULL);
}

/* With `keeping`, what is wanted goes to a second sorter, which gets the memory that is left. */
static int
judge_words(struct counter *counter, struct count_filter filter, bool keeping)
{
	counter->filter = filter;
	common_words_sort(&counter->common);

	if (tuple_sorter_close(counter->occurrences))
		return -1;
	const uint64_t left = counter->plan.memory -
	    min_u64(counter->plan.memory, tuple_sorter_memory(counter->occurrences));

	if (keeping &&
	    !(counter->wanted = new_sorter(counter, !counter->plan.by_place, 1, false, 1, left)))
		return -1;
	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		if (judge_kind(counter, kind))
			return -1;
	tuple_sorter_free(counter->occurrences);
	counter->occurrences = NULL;
	return keeping ? tuple_sorter_close(counter->wanted) : 0;
}

int
counter_report(struct counter *counter, struct count_filter filter, struct report *report)
{
	const struct query *query = report_query(report);
	const uint64_t *record;
	int more = 0;

	counter->emitter = report_emitter(report);
	if (judge_words(counter, filter,
		counter->plan.both_strands && !query->canonical && needs_each_word(query->needs)))
		return -1;
	for (unsigned kind = 0; counter->wanted && more == 0 && kind < TUPLE_KINDS; kind++) {
		if (tuple_sorter_start(counter->wanted, kind))
			return -1;
		while ((more = tuple_sorter_next(counter->wanted, &record)) > 0)
			if (emit_counted(
				counter, kind, record, record[shape_width(&counter->shape, kind)]))
				return -1;
	}
	return more;
}

struct tuple_sorter *
counter_places(struct counter *counter, struct count_filter filter)
{
	return judge_words(counter, filter, true) || tuple_sorter_start(counter->wanted, 0)
	    ? NULL
	    : counter->wanted;
}
