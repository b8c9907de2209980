/*
 * A run-length encoded text in memory.  Positions are those of layout.h, so it starts and ends with
 * a break.  Neighbouring runs differ, unless they are breaks.
 */
#include "engine/rle/private.h"

#include <stdlib.h>
#include <string.h>

#define RUNS_MAX UINT32_C(4000000000)

static int
reserve_runs(struct run_text *text, size_t extra)
{
	size_t count = text->count + extra;

	if (count < text->capacity)
		return 0;
	if (count > RUNS_MAX)
		return fail(
		    "the text has more than %" PRIu32 " runs; put rle-decode in between", RUNS_MAX);
	if (pages_reserve(&text->start_pages, count + 1, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	text->starts = text->start_pages.data;
	text->capacity = min_u64(RUNS_MAX, text->start_pages.size / sizeof(uint64_t));
	if (pages_reserve(&text->letter_pages, text->capacity, sizeof(uint32_t), PAGES_DENSE))
		return -1;
	text->letters = text->letter_pages.data;
	return 0;
}

/* The caller has reserved room for the run. */
static inline void
push_run(struct run_text *text, unsigned letter, uint64_t length)
{
	text->letters[text->count] = letter;
	text->starts[text->count + 1] = text->starts[text->count] + length;
	text->count++;
}

/* Ends the open record, if any, with its break. */
static int
push_separator(struct run_text *text)
{
	struct layout *layout = &text->layout;

	if (reserve_runs(text, 1))
		return -1;
	if (layout->record_count)
		layout->records[layout->record_count - 1].length =
		    text->starts[text->count] - layout->size;
	push_run(text, RUN_BREAK, 1);
	layout->size = text->starts[text->count];
	text->forward_count = text->count;
	return 0;
}

static int
clear_text(struct run_text *text)
{
	text->count = 0;
	layout_clear(&text->layout);
	return push_separator(text);
}

static int
start(struct run_pipe *pipe)
{
	return clear_text(pipe->context);
}

static int
begin_record(struct run_pipe *pipe, const char *name, uint64_t origin)
{
	struct run_text *text = pipe->context;

	return layout_add_record(&text->layout, name, strlen(name), origin);
}

static int
add_runs(struct run_pipe *pipe, const struct symbol_run *runs, size_t count)
{
	struct run_text *text = pipe->context;

	if (reserve_runs(text, count))
		return -1;
	for (size_t i = 0; i < count; i++)
		push_run(text, runs[i].letter, runs[i].length);
	return 0;
}

static int
end_record(struct run_pipe *pipe)
{
	return push_separator(pipe->context);
}

const struct run_sink run_text_sink = {start, begin_record, add_runs, end_record};

int
run_text_close(struct run_text *text, const struct run_pipe *pipe)
{
	alphabet_copy(&text->alphabet, &pipe->alphabet);
	text->both_strands = pipe->both_strands;
	if (!alphabet_is_open(&text->alphabet))
		return 0;
	uint32_t *new_codes = alphabet_sort(&text->alphabet);

	if (!new_codes)
		return -1;
	for (uint32_t run = 0; run < text->count; run++)
		if (text->letters[run] != RUN_BREAK)
			text->letters[run] = new_codes[text->letters[run]];
	free(new_codes);
	return 0;
}

static int
append_copy(struct run_text *text, const struct run_text *from, uint32_t first, uint32_t end)
{
	if (reserve_runs(text, end - first))
		return -1;
	for (uint32_t run = first; run < end; run++) {
		unsigned letter = from->letters[run];

		if (letter != RUN_BREAK && letter == text->letters[text->count - 1])
			text->starts[text->count] += run_length(from, run);
		else
			push_run(text, letter, run_length(from, run));
	}
	return 0;
}

int
run_text_select(struct run_text *text, const struct run_text *from, size_t first, size_t end,
    unsigned copies, uint32_t *run)
{
	uint64_t room = SYMBOLS_MAX / copies;

	alphabet_copy(&text->alphabet, &from->alphabet);
	text->both_strands = from->both_strands;
	if (clear_text(text))
		return -1;
	text->layout.circular = copies == 2;
	for (size_t i = first; i < end; i++, ++*run) {
		const struct record *record = &from->layout.records[i];
		const char *name = layout_name(&from->layout, record->name);
		uint32_t first_run = *run;

		if (record->length > room || record->origin > SYMBOLS_MAX - record->length * copies)
			return fail("%s: read as a circle, the text overflows %" PRIu64 " symbols",
			    name, SYMBOLS_MAX);
		room -= record->length;
		while (from->starts[*run] < record->start + record->length)
			++*run;
		if (layout_add_record(&text->layout, name, strlen(name), record->origin))
			return -1;
		for (unsigned copy = 0; copy < copies; copy++)
			if (append_copy(text, from, first_run, *run))
				return -1;
		if (push_separator(text))
			return -1;
	}
	return 0;
}

int
run_text_add_strand(struct run_text *text)
{
	if (!text->both_strands)
		return 0;
	if (reserve_runs(text, text->count))
		return -1;
	for (uint32_t run = text->forward_count; run--;) {
		unsigned letter = text->letters[run];

		push_run(text, letter == RUN_BREAK ? letter : 3 - letter, run_length(text, run));
	}
	return 0;
}

struct place
run_text_place(const struct run_text *text, uint32_t run, uint64_t offset, uint64_t length)
{
	bool reverse = run >= text->forward_count;
	uint64_t position = text->starts[run] + offset;

	/*
	 * Mirrored here, since twice the size may not fit the 64 bits that layout_place compares.
	 */
	struct place place = layout_place(
	    &text->layout, reverse ? 2 * text->layout.size - position - length : position, length);

	place.reverse = reverse;
	return place;
}

void
run_text_free(struct run_text *text)
{
	alphabet_free(&text->alphabet);
	layout_free(&text->layout);
	pages_free(&text->letter_pages);
	pages_free(&text->start_pages);
}
