/* RLE streams: described, printed, and searched for absent words in several ways. */
#include "fuzz.h"

#include "cli/rle_input.h"
#include "runs/rle_stream.h"
#include "runs/run_printer.h"

/* Only a count can take every length: a few bytes may have 2^62 words. */
enum { SPELLED_MAX = 12 };

static struct invocation
start(struct fuzz *fuzz)
{
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	struct invocation call = {.inputs = fuzz->inputs, .memory = UINT64_MAX};

	/* The invocation closes the source from here on. */
	fuzz->inputs.source = NULL;
	query_init(&call.query);
	return call;
}

static int
print_runs(struct fuzz *fuzz)
{
	struct invocation call = start(fuzz);
	struct run_printer printer = {.output = fuzz->output};
	struct run_pipe pipe = {.sink = &notation_sink, .context = &printer};
	int result = runs_read(&call, &pipe, false);

	run_printer_free(&printer);
	alphabet_free(&pipe.alphabet);
	inputs_close(&call.inputs);
	return result;
}

static int
find_words(struct fuzz *fuzz, const char *type, bool as_circles)
{
	struct invocation call = start(fuzz);

	call.query.max_length = strcmp(type, "count") == 0 ? UINT64_MAX : SPELLED_MAX;
	call.per_record = call.circular = as_circles;
	struct report *report = report_open(
	    fuzz->output, &call.query, (struct output_form){.type = output_type_named(type)}, 1);
	int result = report ? emit_from_rle(&call, report, 0) : -1;

	report_free(report);
	inputs_close(&call.inputs);
	return result;
}

int
fuzz_target(struct fuzz *fuzz)
{
	struct buffer facts = {0};
	bool failed = rle_describe(fuzz->source, &facts) || print_runs(fuzz) ||
	    find_words(fuzz, "count", false) || find_words(fuzz, "runs", false) ||
	    find_words(fuzz, "witness", true);

	buffer_free(&facts);
	return failed ? -1 : 0;
}
