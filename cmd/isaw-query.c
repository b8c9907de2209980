/* isaw-query: turns its options into ranges, and prints a shortest absent word of each. */
#include <stdlib.h>

#include "cli/isaw_answers.h"
#include "seqio/bed.h"

enum { FORMAT_TEXT, FORMAT_BEDGRAPH };

struct request {
	enum { REQUEST_RECORDS, REQUEST_WINDOWS, REQUEST_REGION, REQUEST_BED } kind;
	const char *argument; /* the region, or the BED file */
	uint64_t size, step;  /* of windows */
};

static struct request *requests;
static size_t request_count, request_capacity;
static bool all;

static int
ask_windows(struct isaw_answers *answers, struct locus window, const struct request *request)
{
	for (const uint64_t end = window.end; window.start < end;) {
		const uint64_t step = min_u64(request->step, end - window.start);

		window.end = window.start + min_u64(request->size, end - window.start);
		if (isaw_answer_locus(answers, &window))
			return -1;
		window.start += step;
		window.position += step;
	}
	return 0;
}

static int
ask_records(struct isaw_answers *answers, const struct request *request)
{
	for (size_t text = 0; text < answers->index_count; text++) {
		const struct layout *layout = &isaw_text(answers->indexes[text].isaw)->layout;

		for (size_t i = 0; i < layout->record_count; i++) {
			struct locus whole = locus_of_record(layout, i);

			whole.text = text;
			if (request->kind == REQUEST_WINDOWS ? ask_windows(answers, whole, request)
							     : isaw_answer_locus(answers, &whole))
				return -1;
		}
	}
	return 0;
}

static int
ask_lines(struct isaw_answers *answers, struct source *bed)
{
	struct bed_reader reader = {.source = bed};

	for (bool asked = false;;) {
		struct place place;

		if (!source_line_ready(bed) && isaw_answers_flush(answers))
			return -1;
		int line = bed_read(&reader, &place);

		if (line == BED_END && !asked)
			warning("%s: there is no interval in it", source_name(bed));
		if (line <= BED_END)
			return line;
		asked |= line == BED_INTERVAL;
		if (line == BED_INTERVAL &&
		    record_index_interval(&answers->records, &place, source_location(bed),
			isaw_answer_locus, answers))
			return -1;
	}
}

static int
ask_request(struct isaw_answers *answers, const struct request *request)
{
	if (request->kind == REQUEST_REGION) {
		int found = record_index_region(
		    &answers->records, request->argument, isaw_answer_locus, answers);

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
	struct isaw_answers answers = {call, all, .with_words = call->format == FORMAT_TEXT};
	size_t beds = 0;

	for (size_t i = 0; i < request_count; i++)
		beds += requests[i].kind == REQUEST_BED && strcmp(requests[i].argument, "-") == 0;
	if (beds && beds + inputs_from_standard_input(&call->inputs) > 1)
		return fail_usage(
		    "--bed -: standard input cannot serve twice; name the index's file");
	if (all && call->format == FORMAT_BEDGRAPH)
		return fail_usage(
		    "--all lists words, which a bedGraph does not hold; drop one of the two");
	bool failed =
	    (request_count == 0 && add_request((struct request){.kind = REQUEST_RECORDS})) ||
	    isaw_answers_load(&answers);

	for (size_t i = 0; i < request_count && !failed; i++)
		failed = ask_request(&answers, &requests[i]);
	/* What was asked before a bad line is answered. */
	failed |= isaw_answers_flush(&answers) != 0;
	isaw_answers_free(&answers);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"window", 0, "SIZE[,STEP]", "ask about windows along every record (default: whole records)",
	.add = set_window},
    {"region", 0, "REGION", "ask about NAME or NAME:FROM-TO, from 1; repeatable",
	.add = set_region},
    {"bed", 0, "FILE", "ask about each interval of a BED file; - is standard input",
	.add = set_bed},
    {"all", 0, NULL, "print every shortest absent word, each on its own line", .flag = &all},
    {0},
};

static const struct command command = {
    .name = "isaw-query",
    .summary = "Print a shortest absent word of each range: name, start, end, length, word.",
    .example = "isaw-build genome.fa | isaw-query --window 10000",
    .options = OPTIONS_ALPHABET | OPTIONS_MASKING | OPTIONS_STRANDS,
    .formats = CHOICES("text", "bedgraph"),
    .formats_help = "text (the default) or bedgraph: the same without the word",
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
