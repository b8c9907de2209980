#include "cli/targets.h"

#include "cli/collection.h"
#include "match/specific.h"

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
	const struct read_options given = call->read;
	struct cdawg *graph;

	call->read =
	    (struct read_options){.alphabet = given.alphabet, .both_strands = given.both_strands};
	int result = read_sole_graph(call, &graph);

	call->read = given;
	if (result == 0 && graph)
		result = restore_reference(call, graph, reference);
	cdawg_free(graph);
	return result;
}

static int
search_targets(struct invocation *call, struct specific_search search)
{
	struct text text;

	if (call->query.canonical && !call->read.both_strands)
		return fail_usage("--canonical needs both strands; add -r");
	call->read.anonymous = call->query.format != FORMAT_BED;
	call->read.one_part_a_file = true;
	call->query.plain = true;
	call->query.note_column = "count";
	search.text = &text;
	bool failed = text_init(&text) ||
	    !(search.reader = reader_open(&call->inputs, &call->read, &text)) ||
	    specific_run(&search);

	reader_close(search.reader);
	text_free(&text);
	return failed ? -1 : 0;
}

int
emit_specific_words(struct invocation *call, uint64_t min_count, bool in_all)
{
	static char *with_standard_input[] = {NULL, "-"};
	struct inputs *inputs = &call->inputs;
	struct text reference = {0};

	if (inputs->count == 1) {
		if (strcmp(inputs->paths[0], "-") == 0)
			return fail_usage(
			    "give a reference, and then the targets; see gmaw-specific -h");
		with_standard_input[0] = inputs->paths[0];
		inputs_init(
		    inputs, with_standard_input, COUNT_OF(with_standard_input), call->threads);
	}
	bool failed = read_stored_reference(call, &reference) ||
	    search_targets(call,
		(struct specific_search){.reference = reference.letters ? &reference : NULL,
		    .query = &call->query,
		    .filter = {min_count, in_all ? inputs->count - 1 : 0},
		    .output = call->output,
		    .threads = call->threads,
		    .memory = call->memory});

	text_free(&reference);
	return failed ? -1 : 0;
}
