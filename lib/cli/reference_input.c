#include "cli/reference_input.h"

#include "cli/cdawg_input.h"

int
reference_input_is_stored(struct reference_input *input)
{
	struct input first;
	int found = inputs_peek(&input->inputs, &first);

	return found <= 0 ? found : first.kind == STREAM_REFERENCE || first.kind == STREAM_CDAWG;
}

/* DNA and protein are left to be detected, so that a mix-up shows. */
void
reference_input_adapt(const struct reference_input *input, struct read_options *read)
{
	const struct alphabet *alphabet = &input->reference.alphabet;

	read->both_strands |= input->reference.both_strands;
	if (read->alphabet.kind == ALPHABET_UNKNOWN && !alphabet_has_strands(alphabet) &&
	    alphabet->kind != ALPHABET_PROTEIN &&
	    (!alphabet_is_open(alphabet) || input->from_index))
		alphabet_init(&read->alphabet, alphabet->kind);
	if (alphabet->kind == ALPHABET_LETTERS)
		read->alphabet = *alphabet;
}

int
reference_input_check(const struct reference_input *input, const struct text *text)
{
	const struct alphabet *ours = &input->reference.alphabet, *theirs = &text->alphabet;
	const struct layout *layout = &text->layout;
	const char *file = layout_name(layout, layout->parts[layout->part_count - 1].name);

	if (!(alphabet_has_strands(ours) && alphabet_has_strands(theirs)) &&
	    (alphabet_is_open(ours) || alphabet_is_open(theirs) ? ours->kind != theirs->kind
								: !alphabet_equal(ours, theirs)))
		return fail("%s: its alphabet is %s, but the reference's is %s; choose one with -a "
			    "or --letters",
		    file, alphabet_name(theirs), alphabet_name(ours));
	if (text->both_strands != input->reference.both_strands)
		return fail(
		    "%s: only some of the input was packed with -r; give -r here too", file);
	return 0;
}

/* The options that act on sequence files are for the other inputs, and so no fault of an index. */
static struct invocation
for_index(const struct reference_input *input)
{
	return (struct invocation){
	    .read = {.alphabet = input->read.alphabet, .both_strands = input->read.both_strands},
	    .threads = input->plan.threads};
}

/* Up to 256 characters of a graph are fixed, as by --letters, so that others are breaks. */
static void
settle_letters(struct alphabet *alphabet)
{
	if (alphabet->kind == ALPHABET_TEXT && !alphabet_is_wide(alphabet))
		alphabet_fix(alphabet);
}

static struct cdawg *
read_graph(const struct reference_input *input, struct source *source)
{
	const struct invocation call = for_index(input);
	struct cdawg *graph = graph_read(&call, source);

	if (!graph || cdawg_letter_count(graph))
		return graph;
	cdawg_free(graph);
	(void)fail(
	    "%s: it has no letter, so every word would be absent from it", source_name(source));
	return NULL;
}

/* It frees the graph. */
static int
restore_graph(struct cdawg *graph, const char *file, struct text *text)
{
	bool failed =
	    !graph || text_init(text) || cdawg_restore(graph, text) || text_begin_part(text, file);

	settle_letters(&text->alphabet);
	cdawg_free(graph);
	return failed ? -1 : 0;
}

static void
adopt_text(struct reference_input *input, struct text *text)
{
	input->text = *text;
	alphabet_copy(&input->reference.alphabet, &text->alphabet);
	input->reference.both_strands = text->both_strands;
	reference_input_adapt(input, &input->read);
	*text = (struct text){0};
}

/* Graphs are turned back into their texts, which join those of the other files. */
static int
add_text(void *context, const struct input *next)
{
	struct reference_input *input = context;
	struct text text = {0};
	bool failed = next->kind == STREAM_CDAWG
	    ? restore_graph(read_graph(input, next->source), source_name(next->source), &text)
	    : text_read(&input->inputs, &input->read, &text);

	if (!failed && !input->text.letters)
		adopt_text(input, &text);
	else if (!failed)
		failed = reference_input_check(input, &text) ||
		    (alphabet_is_open(&text.alphabet) &&
			fail("a graph of %s takes no further reference; give all to cdawg-build",
			    alphabet_name(&text.alphabet))) ||
		    text_append_range(&input->text, &text, 1, text.layout.size - 1);
	text_free(&text);
	return failed ? -1 : 0;
}

/* A graph that is the only reference is matched as it is.  Returns 1 for that, else 0, or -1. */
static int
read_first_graph(struct reference_input *input, struct source *source)
{
	struct reference *reference = &input->reference;
	struct cdawg *graph = read_graph(input, source);
	struct text text = {0};
	struct input next;
	int more = graph ? inputs_peek(&input->inputs, &next) : -1;

	if (more != 0) {
		input->from_index =
		    more > 0 && cdawg_subject(graph)->alphabet.kind == ALPHABET_TOKENS;
		if (restore_graph(graph, "", &text) == 0 && more > 0)
			adopt_text(input, &text);
		text_free(&text);
		return input->text.letters ? 0 : -1;
	}
	inputs_warn_of_empty(&input->inputs);
	input->from_index = true;
	alphabet_copy(&reference->alphabet, &cdawg_subject(graph)->alphabet);
	settle_letters(&reference->alphabet);
	reference->both_strands = cdawg_subject(graph)->both_strands;
	return reference_adopt_graph(reference, graph, input->plan) ? -1 : 1;
}

static int
read_sequences(struct reference_input *input)
{
	struct batches batches = {.threads = input->plan.threads};
	bool failed = batches_open(&batches, &input->inputs, &input->read);

	if (!failed && reference_can_stream(&batches.text, input->plan))
		failed = reference_stream(&input->reference, &batches, input->plan);
	else if (!failed && !(failed = reader_finish(batches.reader)))
		adopt_text(input, &batches.text);
	batches_close(&batches);
	return failed ? -1 : 0;
}

static int
read_stored(struct reference_input *input, struct source *source)
{
	const struct invocation call = for_index(input);
	const struct reference *reference = &input->reference;

	if (reference_read(&input->reference, source, input->plan))
		return -1;
	return invocation_check_index(
	    &call, source_name(source), &reference->alphabet, reference->both_strands);
}

int
reference_input_read(struct reference_input *input, bool only_stored)
{
	struct input first = {0};
	int found = inputs_peek(&input->inputs, &first);

	input->from_index = first.kind == STREAM_REFERENCE;
	if (found < 0)
		return -1;
	if (input->from_index && (only_stored || input->inputs.count == 1)) {
		if (read_stored(input, first.source) ||
		    (found = inputs_peek(&input->inputs, &first)) < 0)
			return -1;
		inputs_warn_of_empty(&input->inputs);
		input->has_rest = found;
		return found && !only_stored ? fail("%s: more follows the reference stream; index "
						    "all in one, or give the rest to --against",
						   source_name(first.source))
					     : 0;
	}

	if (first.kind == STREAM_CDAWG && (found = read_first_graph(input, first.source)))
		return found < 0 ? -1 : 0;
	if (first.kind != STREAM_CDAWG &&
	    (found = inputs_look_ahead(&input->inputs, STREAM_CDAWG)) <= 0)
		return found < 0 ? -1 : read_sequences(input);
	input->read.until = STREAM_CDAWG;
	return inputs_each(&input->inputs, add_text, input);
}

int
reference_input_finish(struct reference_input *input, struct batches *targets)
{
	const uint64_t small = input->text.layout.size / SMALL_TARGETS;

	if (!input->text.letters)
		return 0;
	int more = batches_read_ahead(targets, small);
	bool failed = more < 0 ||
	    reference_build(&input->reference, &input->text,
		!more && targets->text.layout.size <= small &&
			!alphabet_is_open(&targets->text.alphabet)
		    ? &targets->text
		    : NULL,
		input->plan);

	text_free(&input->text);
	input->text = (struct text){0};
	return failed ? -1 : 0;
}

void
reference_input_free(struct reference_input *input)
{
	inputs_close(&input->inputs);
	reference_free(&input->reference);
	text_free(&input->text);
}
