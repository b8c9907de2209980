/* Reads references of each kind, and makes the other inputs agree with them. */
#include "cli/reference_input.h"

/* Makes `read` suit the reference.  DNA and protein are left to be detected, so a mix-up shows. */
static void
adapt_options(const struct reference_input *input, struct read_options *read)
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

static int
check_graph(const struct reference_input *input, const struct cdawg *graph, const char *file)
{
	const struct cdawg_subject *subject = cdawg_subject(graph);

	if (!cdawg_letter_count(graph))
		return fail("%s: it has no letter, so every word would be absent from it", file);
	return read_options_fit_index(
	    &input->read, file, &subject->alphabet, subject->both_strands);
}

/*
 * Turns a graph back into `text`; but one that is the only reference is matched as it is.  Up to
 * 256 characters of a graph are fixed, as by --letters, so that others are breaks.
 */
static int
take_graph(struct reference_input *input, struct source *source, struct text *text)
{
	struct reference *reference = &input->reference;
	const bool first = !reference->text.letters;
	struct cdawg *graph = cdawg_read(source, reference->plan.threads);
	int more = !graph || check_graph(input, graph, source_name(source)) ? -1 : 1;

	if (more > 0 && first && !reference->plan.mismatches)
		more = inputs_peek(&input->inputs, &(struct input){0});
	const bool failed = more < 0 ||
	    (more &&
		(text_init(text) || cdawg_restore(graph, text) ||
		    text_begin_part(text, first ? "" : source_name(source))));
	struct alphabet *alphabet = more ? &text->alphabet : &reference->alphabet;

	if (more) {
		cdawg_free(graph);
	} else {
		reference->graph = graph;
		reference->both_strands = cdawg_subject(graph)->both_strands;
		alphabet_copy(alphabet, &cdawg_subject(graph)->alphabet);
	}
	input->from_index |= !more || (first && alphabet->kind == ALPHABET_TOKENS);
	if (alphabet->kind == ALPHABET_TEXT && !alphabet_is_wide(alphabet))
		alphabet_fix(alphabet);
	return failed ? -1 : 0;
}

/* Adds a graph, or the sequence files up to the next graph, to the reference's text. */
static int
add_text(void *context, const struct input *next)
{
	struct reference_input *input = context;
	struct reference *reference = &input->reference;
	struct text text = {0};
	bool failed = next->kind == STREAM_CDAWG
	    ? take_graph(input, next->source, &text)
	    : text_read_as(&input->inputs, &input->read, input->read_plan, &text);

	if (!failed && reference->text.letters)
		failed = reference_input_check(input, &text) ||
		    (alphabet_is_open(&text.alphabet) &&
			fail("a graph of %s takes no further reference; give all to cdawg-build",
			    alphabet_name(&text.alphabet))) ||
		    text_append_range(&reference->text, &text, 1, text.layout.size - 1);
	else if (!failed && text.letters)
		reference_take_text(reference, &text);
	adapt_options(input, &input->read);
	text_free(&text);
	return failed ? -1 : 0;
}

/* Reads inputs that are all to be one text. */
static int
read_all(struct reference_input *input, enum stream_kind first)
{
	const int graphs =
	    first == STREAM_CDAWG ? 1 : inputs_look_ahead(&input->inputs, STREAM_CDAWG);
	struct batches batches = {
	    .threads = input->reference.plan.threads, .plan = input->read_plan};

	if (graphs) {
		input->read_plan.until = STREAM_CDAWG;
		return graphs < 0 ? -1 : inputs_each(&input->inputs, add_text, input);
	}
	if (input->reference.plan.mismatches) {
		input->rest = batches;
		if (batches_open(&input->rest, &input->inputs, &input->read))
			return -1;
		alphabet_copy(&input->reference.alphabet, &input->rest.text.alphabet);
		input->reference.both_strands = input->rest.text.both_strands;
		return 0;
	}
	const bool failed = batches_open(&batches, &input->inputs, &input->read) ||
	    reference_read_sequences(&input->reference, &batches);

	batches_close(&batches);
	return failed ? -1 : 0;
}

static int
open_batches(const struct reference_input *input, struct batches *batches, struct inputs *inputs,
    const struct read_options *read)
{
	batches->threads = input->reference.plan.threads;
	return batches_open(batches, inputs, read) ? -1
						   : reference_input_check(input, &batches->text);
}

/* Opens what follows a reference stream, if anything does. */
static int
open_rest(struct reference_input *input)
{
	struct input next;
	const int more = inputs_peek(&input->inputs, &next);

	inputs_warn_of_empty(&input->inputs);
	if (more <= 0)
		return more;
	if (!input->may_stream)
		return fail("%s: more follows the reference stream; index all in one, or give the "
			    "rest to --against",
		    source_name(next.source));
	if (alphabet_is_open(&input->reference.alphabet))
		return fail_usage("--against: an index of the alphabet text takes no more; give "
				  "all to ref-build");
	adapt_options(input, &input->read);
	input->rest.plan = input->read_plan;
	return open_batches(input, &input->rest, &input->inputs, &input->read);
}

/* With mismatches there is no index, and what has not been read yet may stream past the targets. */
static int
prepare_for_mismatches(struct reference_input *input, struct batches *targets, bool stored)
{
	struct reference *reference = &input->reference;

	if (alphabet_is_open(&reference->alphabet))
		return fail_usage(
		    "--mismatches needs an alphabet that is known in advance; give --letters");
	if (stored && (reference_skip_index(reference) || open_rest(input)))
		return -1;
	reference->streamed = input->rest.reader ? &input->rest : NULL;
	return reference_prepare(reference, input->whole ? NULL : targets);
}

int
reference_input_open(
    struct reference_input *input, struct invocation *call, struct batches *targets)
{
	struct reference *reference = &input->reference;
	struct read_plan *plan = &input->read_plan;
	struct input first = {0};

	input->reference.plan.capped = call->memory_given;
	input->reference.plan.directory = call->temporary_directory;
	plan->anonymous = plan->one_part_a_file = plan->files_apart = true;
	plan->needs_letters = plan->more_follow = true;
	if (inputs_peek(&input->inputs, &first) < 0)
		return -1;
	input->from_index = first.kind == STREAM_REFERENCE;
	const bool stored = input->from_index && (input->may_stream || input->inputs.count == 1),
		   more_files = stored && input->inputs.count > 1;

	if (stored ? reference_read_stream(reference, first.source) ||
		    read_options_fit_index(&input->read, source_name(first.source),
			&reference->alphabet, reference->both_strands)
		   : read_all(input, first.kind))
		return -1;
	adapt_options(input, &call->read);
	if (call->query.canonical && !call->read.both_strands)
		return fail_usage("--canonical needs both strands; add -r");
	if (targets)
		targets->plan.more_follow |= more_files || reference->plan.mismatches;
	if (targets && open_batches(input, targets, &call->inputs, &call->read))
		return -1;
	if (reference->plan.mismatches)
		return prepare_for_mismatches(input, targets, stored);

	/* Against an excerpt, nearly every word of the further files would be new. */
	if (reference_prepare(reference, more_files || input->whole ? NULL : targets))
		return -1;
	return stored ? open_rest(input) : 0;
}

void
reference_input_free(struct reference_input *input)
{
	batches_close(&input->rest);
	inputs_close(&input->inputs);
	reference_free(&input->reference);
}
