/* mus-track: for each position, the length of the shortest unique word that starts there. */

#include "base/budget.h"
#include "cli/engine.h"
#include "near/join.h"

static uint64_t length, mismatches;

struct tracking {
	struct invocation *call;
	struct report *report;
	struct engines *engines;
};

/* Marks in `places` the words of `text` that are far from all others, as if they were minimal. */
static int
find_far_words(const struct text *text, unsigned threads, struct unique_places *places)
{
	const struct word_range all = {text, 0, text->layout.size};
	struct near_join join = {length, mismatches, .threads = threads};
	const bool failed = alphabet_need_narrow(&text->alphabet, "drop --mismatches") ||
	    budget_require(
		all.end / 4 + near_join_memory(all.end) + report_memory(threads), "--mismatches") ||
	    unique_places_init(places, text) || near_join_begin(&join, all) ||
	    near_join_meet(&join, all);

	for (uint64_t start = 0; !failed && start < all.end; start++)
		if (near_join_is_far(&join, start))
			unique_places_mark(places, start, length);
	if (!failed)
		unique_places_close(places);
	near_join_free(&join);
	return failed ? -1 : 0;
}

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
	bool failed =
	    (mismatches ? find_far_words(text, tracking->call->threads, &places)
			: engines_find_unique(tracking->engines, text, &query, &places)) ||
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
	if (mismatches && !length)
		return fail_usage("--mismatches needs --length");
	return invocation_report(call, track_input, call);
}

static const struct option_spec own_options[] = {
    {"length", 0, "K", "print as BED where the word of K letters is unique", .number = &length,
	.least = 1, .most = UINT64_C(1) << TEXT_POSITION_BITS},
    {"mismatches", 0, "D", "with --length: every other place differs by more than D letters",
	.number = &mismatches, .most = NEAR_MISMATCHES_MAX},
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
