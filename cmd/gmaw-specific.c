#include "cli/cdawg_input.h"
#include "match/specific.h"

static uint64_t min_count = 1;
static bool in_all;

/* Unless their alphabet can be detected, the targets take the graph's letters and no others. */
static int
restore_reference(struct invocation *call, struct cdawg *graph, struct text *reference)
{
	if (text_init(reference) || cdawg_restore(graph, reference))
		return -1;
	call->read.both_strands = reference->both_strands;
	if (reference->alphabet.kind != ALPHABET_DNA &&
	    reference->alphabet.kind != ALPHABET_PROTEIN)
		call->read.alphabet = reference->alphabet;
	if (reference->alphabet.kind == ALPHABET_TEXT)
		call->read.alphabet.kind = ALPHABET_LETTERS;
	return 0;
}

/* The options that act on sequence files are for the targets, so they are no fault of a graph. */
static int
read_stored_reference(struct invocation *call, struct text *reference)
{
	struct invocation for_graph = {
	    .read = {.alphabet = call->read.alphabet, .both_strands = call->read.both_strands},
	    .threads = call->threads};
	struct input input;
	int found = inputs_peek(&call->inputs, &input);

	if (found <= 0 || call->inputs.index > 0 || input.kind != STREAM_CDAWG)
		return found < 0 ? -1 : 0;
	struct cdawg *graph = graph_read(&for_graph, input.source);
	int result = graph ? restore_reference(call, graph, reference) : -1;

	cdawg_free(graph);
	return result;
}

static int
search_targets(void *context, struct report *report)
{
	return specific_run(context, report);
}

static int
run(struct invocation *call)
{
	static const char *with_standard_input[] = {NULL, "-"};
	struct inputs *inputs = &call->inputs;
	struct batches batches = {.threads = call->threads};
	struct text reference = {0};

	if (inputs->count == 1) {
		if (inputs_from_standard_input(inputs))
			return fail_usage(
			    "give a reference, and then the targets; see gmaw-specific -h");
		with_standard_input[0] = inputs->paths[0];
		inputs_init(
		    inputs, with_standard_input, COUNT_OF(with_standard_input), call->threads);
	}
	call->read.anonymous = !call->form.type->needs.positions;
	call->read.one_part_a_file = call->read.files_apart = call->form.uncounted = true;
	call->form.note_column = "count";
	bool failed = read_stored_reference(call, &reference) ||
	    (call->query.canonical && !call->read.both_strands &&
		fail_usage("--canonical needs both strands; add -r")) ||
	    batches_open(&batches, inputs, &call->read) ||
	    invocation_report(call, search_targets,
		&(struct specific_search){.reference = reference.letters ? &reference : NULL,
		    .batches = &batches,
		    .filter = {min_count, in_all ? inputs->count - 1 : 0},
		    .memory = call->memory});

	batches_close(&batches);
	text_free(&reference);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words that the targets have N times or more (default: 1)",
	.number = &min_count, .least = 1},
    {"in-all", 0, NULL, "only words that occur in every target", .flag = &in_all},
    {0},
};

static const struct command command = {
    .name = "gmaw-specific",
    .summary = "Find the shortest words that the targets have and a reference lacks.",
    .example = "gmaw-specific -r --canonical host.fa virus.fa",
    .operands = "reference [target ...]",
    .options =
	OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_LENGTH | OPTIONS_TOTALS,
    .supplies = SUPPLY_WORDS | SUPPLY_OCCURRENCES,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
