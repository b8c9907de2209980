#include <stdlib.h>

#include "cli/isaw_answers.h"
#include "cli/values.h"

static struct request *requests;
static size_t request_count, request_capacity;
static bool all;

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
set_all(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	all = true;
	return 0;
}

static int
run(struct invocation *call)
{
	if (request_count == 0 && add_request((struct request){.kind = REQUEST_RECORDS}))
		return -1;
	return answer_requests(call, requests, request_count, all);
}

static const struct option_spec own_options[] = {
    {"region", 0, "REGION", "ask about NAME or NAME:FROM-TO, from 1; repeatable", set_region},
    {"bed", 0, "FILE", "ask about each interval of a BED file; - is standard input", set_bed},
    {"window", 0, "SIZE[,STEP]", "ask about windows along every record", set_window},
    {"all", 0, NULL, "print every shortest absent word, each on its own line", set_all},
    {0},
};

static const struct command command = {
    .name = "isaw-query",
    .operands = "[file ...]",
    .summary = "Print a shortest absent word of each range: name, start, end, length, word.",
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
