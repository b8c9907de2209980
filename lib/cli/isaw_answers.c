#include "cli/isaw_answers.h"

#include "cli/isaw_input.h"
#include "seqio/bed.h"

/* Intervals wait in a queue while the memory that their queries will read is fetched. */
enum { QUEUE_SIZE = 16, PENDING_MAX = 1 << 16 };

struct answers {
	struct output *output;
	bool all;
	struct shelf shelf;
	struct interval queue[QUEUE_SIZE];
	uint64_t asked, answered;
	struct buffer pending;
	struct rank_set words;
};

static int
pass_on(struct answers *answers)
{
	size_t size = answers->pending.size;

	answers->pending.size = 0;
	return size ? output_write(answers->output, answers->pending.data, size) : 0;
}

static int
pass_on_if_full(struct answers *answers)
{
	return answers->pending.size < PENDING_MAX ? 0 : pass_on(answers);
}

static int
append_column(struct buffer *to, uint64_t number)
{
	return buffer_decimal(to, number) ? -1 : buffer_byte(to, '\t');
}

/* Over one letter, a word goes on for as long as need be after its first ORDER_LIMIT letters. */
static int
print_line(struct answers *answers, const struct interval *interval, const struct isaw_answer *word)
{
	const struct shelved_index *index = interval->index;
	const struct record *record = interval->record;
	struct buffer *to = &answers->pending;
	uint64_t shift = record->origin - record->start, part = min_u64(word->length, ORDER_LIMIT);

	if (escape_append(to, layout_name(&index->isaw.text.layout, record->name), ESCAPE_NAME) ||
	    buffer_byte(to, '\t') || append_column(to, interval->range.start + shift) ||
	    append_column(to, interval->range.end + shift) || append_column(to, word->length) ||
	    spelling_append_word(to, &index->spelling, word->codes, part, ESCAPE_CELL))
		return -1;
	for (uint64_t left = word->length - part; left > 0; left -= part) {
		part = min_u64(left, ORDER_LIMIT);
		if (spelling_append(to, &index->spelling, word->codes, part) ||
		    pass_on_if_full(answers))
			return -1;
	}
	return buffer_byte(to, '\n') ? -1 : pass_on_if_full(answers);
}

static int
print_all(struct answers *answers, const struct interval *interval, struct isaw_answer *word)
{
	const struct text *text = &interval->index->isaw.text;
	struct rank_set *set = &answers->words;
	unsigned length = (unsigned)word->length;

	if (rank_set_collect(set, text, length, rank_total(text, length), interval->range.start,
		interval->range.end))
		return -1;
	for (uint64_t rank = 0; (rank = rank_set_next_absent(set, rank)) < set->limit; rank++) {
		rank_spell(text, length, rank, word->codes);
		if (print_line(answers, interval, word))
			return -1;
	}
	return 0;
}

static int
answer_oldest(struct answers *answers)
{
	const struct interval *interval = &answers->queue[answers->answered++ % QUEUE_SIZE];
	const struct isaw *isaw = &interval->index->isaw;
	struct isaw_answer word = {0};

	isaw_query(isaw, interval->range, &word);
	return answers->all && isaw->text.alphabet.size > 1 ? print_all(answers, interval, &word)
							    : print_line(answers, interval, &word);
}

static int
ask(struct answers *answers, const struct interval *interval)
{
	if (answers->asked - answers->answered >= QUEUE_SIZE / 2) {
		const struct interval *halfway =
		    &answers->queue[(answers->asked - QUEUE_SIZE / 2) % QUEUE_SIZE];

		isaw_prefetch_late(&halfway->index->isaw, halfway->range);
	}
	isaw_prefetch_early(&interval->index->isaw, interval->range);
	answers->queue[answers->asked++ % QUEUE_SIZE] = *interval;
	return answers->asked - answers->answered < QUEUE_SIZE ? 0 : answer_oldest(answers);
}

static int
flush(struct answers *answers)
{
	while (answers->answered < answers->asked)
		if (answer_oldest(answers))
			return -1;
	return pass_on(answers) ? -1 : output_flush(answers->output);
}

static int
ask_windows(struct answers *answers, struct interval interval, const struct request *request)
{
	uint64_t end = interval.range.end;

	for (uint64_t start = interval.range.start; start < end;
	     start += min_u64(request->step, end - start)) {
		interval.range =
		    (struct isaw_range){start, start + min_u64(request->size, end - start)};
		if (ask(answers, &interval))
			return -1;
	}
	return 0;
}

static int
ask_records(struct answers *answers, const struct request *request)
{
	for (const struct shelved_index *index = answers->shelf.first; index; index = index->next) {
		const struct layout *layout = &index->isaw.text.layout;

		for (size_t i = 0; i < layout->record_count; i++) {
			const struct record *record = &layout->records[i];
			struct interval whole = {
			    index, record, {record->start, record->start + record->length}};

			if (request->kind == REQUEST_WINDOWS ? ask_windows(answers, whole, request)
							     : ask(answers, &whole))
				return -1;
		}
	}
	return 0;
}

static int
ask_lines(struct answers *answers, struct source *bed)
{
	struct bed_reader reader = {.source = bed};
	uint64_t asked_before = answers->asked;

	for (;;) {
		struct place place;
		struct interval interval;

		if (!source_line_ready(bed) && flush(answers))
			return -1;
		int line = bed_read(&reader, &place);

		if (line == BED_END && answers->asked == asked_before)
			warning("%s: there is no interval in it", source_name(bed));
		if (line <= BED_END)
			return line;
		if (line == BED_INTERVAL &&
		    (shelf_find_place(&answers->shelf, &place, bed, &interval) ||
			ask(answers, &interval)))
			return -1;
	}
}

static int
ask_request(struct answers *answers, const struct request *request)
{
	struct interval interval;

	if (request->kind == REQUEST_REGION)
		return shelf_find_region(&answers->shelf, request->argument, &interval)
		    ? -1
		    : ask(answers, &interval);
	if (request->kind != REQUEST_BED)
		return ask_records(answers, request);
	struct source *bed = source_open(request->argument, 1);
	int result = bed ? ask_lines(answers, bed) : -1;

	source_close(bed);
	return result;
}

static int
check_standard_input(const struct inputs *inputs, const struct request *requests, size_t count)
{
	size_t uses = 0, beds = 0;

	for (size_t i = 0; i < inputs->count; i++)
		uses += strcmp(inputs->paths[i], "-") == 0;
	for (size_t i = 0; i < count; i++)
		beds += requests[i].kind == REQUEST_BED && strcmp(requests[i].argument, "-") == 0;
	if (beds && beds + uses > 1)
		return fail_usage(
		    "--bed -: standard input cannot serve twice; name the index's file");
	return 0;
}

int
answer_requests(struct invocation *call, const struct request *requests, size_t count, bool all)
{
	struct answers answers = {.output = call->output, .all = all};
	bool failed = check_standard_input(&call->inputs, requests, count) ||
	    shelf_fill(&answers.shelf, call);

	for (size_t i = 0; i < count && !failed; i++)
		failed = ask_request(&answers, &requests[i]);

	/* What was asked before a bad line is answered, however the lines were batched. */
	failed |= flush(&answers) != 0;
	shelf_free(&answers.shelf);
	buffer_free(&answers.pending);
	rank_set_free(&answers.words);
	return failed ? -1 : 0;
}
