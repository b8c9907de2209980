/* rle-decode: prints the runs of its input, as FASTA or in run notation. */
#include "cli/rle_input.h"
#include "runs/run_printer.h"

static bool notation;

static int
run(struct invocation *call)
{
	struct run_printer printer = {.output = call->output, .width = call->width};
	struct run_pipe pipe = {.sink = notation ? &notation_sink : &fasta_sink,
	    .context = &printer,
	    .converting = true};

	int result = runs_read(call, &pipe, false);

	run_printer_free(&printer);
	alphabet_free(&pipe.alphabet);
	return result;
}

static const struct option_spec own_options[] = {
    {"runs", 0, NULL, "write run notation, a record a line: a c^1000000 b^2", .flag = &notation},
    {0},
};

const struct command this_command = {
    .name = "rle-decode",
    .summary = "Write a run-length encoded (RLE) stream as FASTA, or in run notation.",
    .example = "rle-encode genome.fa | rle-decode --runs",
    .options = OPTIONS_INPUT | OPTIONS_WIDTH,
    .own_options = own_options,
    .run = run,
};
