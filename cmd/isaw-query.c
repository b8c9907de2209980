#include <stdlib.h>

#include "cli/command.h"
#include "engine/isaw/isaw.h"
#include "seq/region.h"
#include "seq/spelling.h"
#include "seqio/bed.h"

/* Intervals wait in a queue while the memory that their queries will read is fetched. */
enum { QUEUE_SIZE = 16, PENDING_MAX = 1 << 16 };

struct request {
	enum { REQUEST_RECORDS, REQUEST_WINDOWS, REQUEST_REGION, REQUEST_BED } kind;
	const char *argument; /* the region, or the BED file */
	uint64_t size, step;  /* of windows */
};

static struct request *requests;
static size_t request_count, request_capacity;
static bool all;
static enum { FORM_WORDS, FORM_BEDGRAPH } form;

struct loaded_index {
	struct isaw *isaw;
	struct spelling spelling;
};

struct answers {
	struct invocation *call;
	struct loaded_index *indexes;
	size_t index_count, index_capacity;
	struct record_index records;
	struct locus queue[QUEUE_SIZE];
	uint64_t asked, answered;
	struct buffer pending;
};

/* Neighbouring sequence files make one index. */
static int
load_index(void *context, const struct input *input)
{
	struct answers *answers = context;
	struct invocation *call = answers->call;
	struct isaw *isaw = NULL;
	struct text read;

	if (RESERVE(answers->indexes, answers->index_capacity, answers->index_count + 1))
		return -1;
	if (input->kind == STREAM_ISAW)
		isaw = isaw_read(input->source);
	else if (text_read_as(
		     &call->inputs, &call->read, (struct read_plan){.until = STREAM_ISAW}, &read))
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

static struct isaw_range
range_of(const struct locus *locus)
{
	return (struct isaw_range){locus->position, locus->position + locus->end - locus->start};
}

static int
pass_on_if_full(struct answers *answers)
{
	return answers->pending.size < PENDING_MAX
	    ? 0
	    : output_drain(answers->call->output, &answers->pending);
}

/* Over one letter, a word goes on for as long as need be after its first ORDER_LIMIT letters. */
static int
print_answer(void *context, const struct isaw_answer *word)
{
	struct answers *answers = context;
	const struct locus *locus = &answers->queue[(answers->answered - 1) % QUEUE_SIZE];
	const struct spelling *spelling = &answers->indexes[locus->text].spelling;
	struct buffer *to = &answers->pending;
	uint64_t part = min_u64(word->length, ORDER_LIMIT);

	if (bed_append_interval(
		to, &(struct place){locus->name, locus->start, locus->end, false}) ||
	    buffer_decimal(to, word->length) ||
	    (form == FORM_WORDS &&
		(buffer_byte(to, '\t') ||
		    spelling_append_word(to, spelling, word->codes, part, ESCAPE_CELL))))
		return -1;
	for (uint64_t left = word->length - part; form == FORM_WORDS && left > 0; left -= part) {
		part = min_u64(left, ORDER_LIMIT);
		if (spelling_append_more(to, spelling, word->codes, part) ||
		    pass_on_if_full(answers))
			return -1;
	}
	return buffer_byte(to, '\n') ? -1 : pass_on_if_full(answers);
}

static int
answer_oldest(struct answers *answers)
{
	const struct locus *locus = &answers->queue[answers->answered++ % QUEUE_SIZE];
	struct isaw *isaw = answers->indexes[locus->text].isaw;
	struct isaw_answer word = {0};

	if (all)
		return isaw_query_all(isaw, range_of(locus), print_answer, answers);
	isaw_query(isaw, range_of(locus), &word);
	return print_answer(answers, &word);
}

static int
ask(void *context, const struct locus *locus)
{
	struct answers *answers = context;

	if (answers->asked - answers->answered >= QUEUE_SIZE / 2) {
		const struct locus *halfway =
		    &answers->queue[(answers->asked - QUEUE_SIZE / 2) % QUEUE_SIZE];

		isaw_prefetch_late(answers->indexes[halfway->text].isaw, range_of(halfway));
	}
	isaw_prefetch_early(answers->indexes[locus->text].isaw, range_of(locus));
	answers->queue[answers->asked++ % QUEUE_SIZE] = *locus;
	return answers->asked - answers->answered < QUEUE_SIZE ? 0 : answer_oldest(answers);
}

static int
flush(struct answers *answers)
{
	while (answers->answered < answers->asked)
		if (answer_oldest(answers))
			return -1;
	return output_drain(answers->call->output, &answers->pending)
	    ? -1
	    : output_flush(answers->call->output);
}

static int
ask_windows(struct answers *answers, struct locus window, const struct request *request)
{
	for (const uint64_t end = window.end; window.start < end;) {
		const uint64_t step = min_u64(request->step, end - window.start);

		window.end = window.start + min_u64(request->size, end - window.start);
		if (ask(answers, &window))
			return -1;
		window.start += step;
		window.position += step;
	}
	return 0;
}

static int
ask_records(struct answers *answers, const struct request *request)
{
	for (size_t text = 0; text < answers->index_count; text++) {
		const struct layout *layout = &isaw_text(answers->indexes[text].isaw)->layout;

		for (size_t i = 0; i < layout->record_count; i++) {
			struct locus whole = locus_of_record(layout, i);

			whole.text = text;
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

		if (!source_line_ready(bed) && flush(answers))
			return -1;
		int line = bed_read(&reader, &place);

		if (line == BED_END && answers->asked == asked_before)
			warning("%s: there is no interval in it", source_name(bed));
		if (line <= BED_END)
			return line;
		if (line == BED_INTERVAL &&
		    record_index_interval(
			&answers->records, &place, source_location(bed), ask, answers))
			return -1;
	}
}

static int
ask_request(struct answers *answers, const struct request *request)
{
	if (request->kind == REQUEST_REGION) {
		int found = record_index_region(&answers->records, request->argument, ask, answers);

		return found == 0 ? region_unknown(request->argument) : found > 0 ? 0 : -1;
	}
	if (request->kind != REQUEST_BED)
		return ask_records(answers, request);
	struct source *bed = source_open(request->argument, 1);
	int result = bed ? ask_lines(answers, bed) : -1;

	source_close(bed);
	return result;
}

static int
add_request(struct request request)
{
	if (RESERVE(requests, request_capacity, request_count + 1))
		return -1;
	requests[request_count++] = request;
	return 0;
}

static int
set_region(struct invocation *call, const char *value)
{
	(void)call;
	return add_request((struct request){.kind = REQUEST_REGION, .argument = value});
}

static int
set_bed(struct invocation *call, const char *value)
{
	(void)call;
	return add_request((struct request){.kind = REQUEST_BED, .argument = value});
}

static int
set_window(struct invocation *call, const char *value)
{
	struct request request = {.kind = REQUEST_WINDOWS};
	char *size = memory_string(value), *step = size;

	(void)call;
	if (!size)
		return -1;
	strsep(&step, ",");
	bool failed = parse_number("--window", size, 1, UINT64_MAX, &request.size) ||
	    parse_number("--window", step ? step : size, 1, UINT64_MAX, &request.step);

	/* 10,050 is far more likely a size than windows of 10 at every 50th position. */
	if (!failed && step && step[0] == '0')
		failed =
		    fail_usage("--window %s: the comma parts SIZE from STEP, not thousands", value);
	free(size);
	return failed ? -1 : add_request(request);
}

static int
run(struct invocation *call)
{
	struct answers answers = {.call = call};
	size_t beds = 0;

	for (size_t i = 0; i < request_count; i++)
		beds += requests[i].kind == REQUEST_BED && strcmp(requests[i].argument, "-") == 0;
	if (beds && beds + inputs_from_standard_input(&call->inputs) > 1)
		return fail_usage(
		    "--bed -: standard input cannot serve twice; name the index's file");
	if (all && form == FORM_BEDGRAPH)
		return fail_usage(
		    "--all lists words, which a bedGraph does not hold; drop one of the two");
	bool failed =
	    (request_count == 0 && add_request((struct request){.kind = REQUEST_RECORDS})) ||
	    inputs_each(&call->inputs, load_index, &answers);

	for (size_t i = 0; i < request_count && !failed; i++)
		failed = ask_request(&answers, &requests[i]);
	/* What was asked before a bad line is answered, however the lines were batched. */
	failed |= flush(&answers) != 0;
	for (size_t i = 0; i < answers.index_count; i++)
		isaw_free(answers.indexes[i].isaw);
	free(answers.indexes);
	record_index_free(&answers.records);
	buffer_free(&answers.pending);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"window", 0, "SIZE[,STEP]", "ask about windows along every record (default: whole records)",
	.parse = set_window},
    {"region", 0, "REGION", "ask about NAME or NAME:FROM-TO, from 1; repeatable",
	.parse = set_region},
    {"bed", 0, "FILE", "ask about each interval of a BED file; - is standard input",
	.parse = set_bed},
    {"all", 0, NULL, "print every shortest absent word, each on its own line", .flag = &all},
    {"output-type", 'O', "TYPE", "text (the default) or bedgraph: the same without the word",
	GROUP_OUTPUT, .choice = &form, .choices = CHOICES("text", "bedgraph")},
    {0},
};

static const struct command command = {
    .name = "isaw-query",
    .summary = "Print a shortest absent word of each range: name, start, end, length, word.",
    .example = "isaw-build genome.fa | isaw-query --window 10000",
    .options = OPTIONS_ALPHABET | OPTIONS_MASKING | OPTIONS_STRANDS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	int status = command_main(&command, argc, argv);

	free(requests);
	return status;
}
