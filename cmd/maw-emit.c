/* maw-emit: the minimal absent words, which do not occur though all their parts do. */
#include "cli/emit.h"

static unsigned type;

static int
run(struct invocation *call)
{
	return emit_words(call, type);
}

static const struct option_spec own_options[] = {
    {"type", 0, "N", "from an RLE stream, only words of type N, from 1 to 5", SECTION_INPUT,
	.small_number = &type, .least = 1, .most = 5},
    {0},
};

const struct command this_command = {
    .name = "maw-emit",
    .summary = "List the minimal absent words of sequences, a CDAWG or an RLE stream.",
    .example = "maw-emit -r -K 12 genome.fa.gz | word-sort | head",
    .options = EMIT_OPTIONS | OPTIONS_CIRCULAR,
    .supplies = EMIT_SUPPLIES | SUPPLY_RUNS,
    .own_options = own_options,
    .run = run,
};
