/* The body of the *-emit commands: routes sequences, runs and graphs to their engines. */
#include "cli/emit.h"

#include "cli/cdawg_input.h"
#include "cli/engine.h"
#include "cli/rle_input.h"
#include "engine/kmer/kmer.h"

struct emission {
	struct invocation *call;
	unsigned rle_type;
	struct report *report;
	struct engines *engines;
};

static bool
wants_places(const struct invocation *call)
{
	return call->form.type->takes == SUPPLY_OCCURRENCES;
}

static int
emit_places(const struct emission *emission, const struct text *text)
{
	struct unique_places places = {0};
	bool failed =
	    engines_find_unique(emission->engines, text, &emission->call->query, &places) ||
	    unique_report_words(&places, emission->report);

	unique_places_free(&places);
	return failed ? -1 : 0;
}

static int
emit_text(void *context, struct text *text, const char *name)
{
	const struct emission *emission = context;

	if (emission->call->circular && text_make_circular(text))
		return -1;
	const bool placed = wants_places(emission->call);
	struct group group = {
	    placed ? NULL : name, &text->alphabet, text->both_strands, &text->layout, 0};

	if (report_begin_group(emission->report, &group) ||
	    (placed ? emit_places(emission, text)
		    : engines_run(emission->engines, text, NULL, emission->report)))
		return -1;
	return report_end_group(emission->report);
}

static int
emit_from_whole_text(struct emission *emission, struct batches *batches)
{
	if (reader_finish(batches->reader) || !(emission->engines = engines_new(emission->call)))
		return -1;
	int result = emission->call->per_record
	    ? text_each_record(&batches->text, emit_text, emission)
	    : emit_text(emission, &batches->text, NULL);

	engines_free(emission->engines);
	return result;
}

static int
emit_from_kmers(struct emission *emission, struct batches *batches)
{
	const struct text *text = &batches->text;
	struct report *report = emission->report;
	struct group group = {.alphabet = &text->alphabet, .both_strands = text->both_strands};
	struct kmer_set set;
	bool failed = kmer_set_read(&set, batches, (unsigned)emission->call->query.max_length) ||
	    report_begin_group(report, &group) ||
	    kmer_report_absent(&set, &text->alphabet, report) || report_end_group(report);

	kmer_set_free(&set);
	return failed ? -1 : 0;
}

static int
emit_from_sequences(struct emission *emission)
{
	struct invocation *call = emission->call;
	const struct query *query = report_query(emission->report);
	struct batches batches = {.threads = call->threads};

	batches.plan.anonymous = !call->per_record && !call->circular && !query->needs.positions;
	batches.plan.coordinates = query->needs.positions;
	bool failed = batches_open(&batches, &call->inputs, &call->read) ||
	    (kmers_suit(call, &batches.text, query) ? emit_from_kmers : emit_from_whole_text)(
		emission, &batches);

	batches_close(&batches);
	return failed ? -1 : 0;
}

/* With an RLE stream among the inputs, the sequence files are run-length encoded too. */
static int
emit_from_inputs(void *context, struct report *report)
{
	struct emission *emission = context;
	struct input input = {0};
	int found = inputs_peek(&emission->call->inputs, &input);

	int runs = found <= 0          ? found
	    : input.kind == STREAM_RLE ? 1
				       : inputs_look_ahead(&emission->call->inputs, STREAM_RLE);

	emission->report = report;
	if (runs < 0)
		return -1;
	if (runs)
		return emit_from_rle(emission->call, report, emission->rle_type);
	if (wants_places(emission->call) &&
	    (input.kind == STREAM_CDAWG || emission->call->engine == ENGINE_CDAWG))
		return fail_usage("-O bed needs the sequences and --engine sort, not a CDAWG; "
				  "cdawg-extract gives a graph's sequences");
	if (found && emission->rle_type)
		return fail_usage("--type is for an RLE stream; put rle-encode in between");
	return input.kind == STREAM_CDAWG ? emit_from_cdawg(emission->call, report)
					  : emit_from_sequences(emission);
}

int
emit_words(struct invocation *call, unsigned rle_type)
{
	return invocation_report(
	    call, emit_from_inputs, &(struct emission){.call = call, .rle_type = rle_type});
}
