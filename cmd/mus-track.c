/* mus-track: for each position, the length of the shortest unique word that starts there. */
#include "cli/engine.h"

static uint64_t length;

struct tracking {
	struct invocation *call;
	struct report *report;
	struct engines *engines;
};

static int
track_text(void *context, struct text *text, const char *name)
{
	const struct tracking *tracking = context;
	struct report *report = tracking->report;
	const bool tallied = !needs_each_word(report_query(report)->needs);
	const struct group group = {
	    tallied ? name : NULL, &text->alphabet, text->both_strands, &text->layout, 0};
	struct query query = tracking->call->query;
	struct unique_places places = {0};

	query.max_length = length ? length : UINT64_MAX;
	bool failed = engines_find_unique(tracking->engines, text, &query, &places) ||
	    report_begin_group(report, &group) ||
	    unique_report_track(
		&places, length ? TRACK_BED : tracking->call->format, length, report) ||
	    report_end_group(report);

	unique_places_free(&places);
	return failed ? -1 : 0;
}

static int
track_input(void *context, struct report *report)
{
	struct invocation *call = context;
	struct tracking tracking = {call, report, engines_new(call)};
	const struct read_plan plan = {.coordinates = needs_each_word(call->form.type->needs)};
	struct text text = {0};
	bool failed = !tracking.engines || text_read_as(&call->inputs, &call->read, plan, &text) ||
	    (call->per_record ? text_each_record(&text, track_text, &tracking)
			      : track_text(&tracking, &text, NULL));

	text_free(&text);
	engines_free(tracking.engines);
	return failed ? -1 : 0;
}

static int
run(struct invocation *call)
{
	if (call->format_given + (length > 0) + !needs_each_word(call->form.type->needs) > 1)
		return fail_usage("give only one of -O, --length and --histogram");
	return invocation_report(call, track_input, call);
}

static const struct option_spec own_options[] = {
    {"length", 0, "K", "print as BED where the word of K letters is unique", .number = &length,
	.least = 1, .most = UINT64_C(1) << TEXT_POSITION_BITS},
    {0},
};

const struct command this_command = {
    .name = "mus-track",
    .summary =
	"Print, for each position, the length of the shortest unique word that starts there.",
    .example = "mus-track -r genome.fa >unique.bedgraph",
    .options =
	OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD | OPTIONS_HISTOGRAM | OPTIONS_MEMORY,
    .formats = CHOICES("bedgraph", "wig"),
    .formats_help = "bedgraph (the default) or wig",
    .own_options = own_options,
    .run = run,
};
