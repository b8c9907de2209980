/* gmaw-private: the words that occur in exactly one of several texts. */
#include <stdlib.h>

#include "base/budget.h"
#include "base/escape.h"
#include "cli/collection.h"
#include "cli/engine.h"
#include "count/count_report.h"

static const char *groups_path;
static uint64_t length;
static bool by_text;

struct search {
	struct invocation *call;
	struct text text;
	struct sample_groups groups;
	struct owners owners;
};

static int
report_minimal_words(const struct search *search, struct report *report)
{
	struct engines *engines = engines_new(search->call);
	int result =
	    engines ? engines_run(engines, &search->text, search->groups.starts, report) : -1;

	engines_free(engines);
	return result;
}

/* Reports the private words of --length, minimal or not, in alphabetical order. */
static int
report_kmers(const struct search *search, struct report *report)
{
	const struct invocation *call = search->call;
	const struct text *text = &search->text;

	/* Where only totals are printed, one strand's word can stand for the other's. */
	const bool canonical = call->query.canonical ||
	    (!needs_each_word(call->form.type->needs) && call->query.shard.count <= 1);
	const struct counter_plan plan = {text->bits, length,
	    !text->both_strands ? COUNT_FORWARD
		: canonical     ? COUNT_CANONICAL
				: COUNT_EACH_STRAND,
	    .by_sample = true, .shard = call->query.shard, call->threads,
	    budget_left(report_memory(call->threads)), call->temporary_directory};
	struct word_counter *counter = NULL;
	struct text_map members = {0};

	if (length > text->letter_count)
		return 0;
	const bool failed =
	    budget_require(report_memory(call->threads) + TUPLE_SORTER_LEAST, "this text") ||
	    text_map_fill(&members, text, search->groups.starts, search->groups.members) ||
	    !(counter = word_counter_new(&plan)) ||
	    word_counter_add_texts(counter, &members, search->groups.of_member) ||
	    count_report_words(counter, (struct count_filter){.unshared = true}, report);

	word_counter_free(counter);
	text_map_free(&members);
	return failed ? -1 : 0;
}

static int
write_totals(const struct search *search)
{
	const size_t count = search->groups.count;
	struct buffer line = {0};
	bool failed = false;

	for (size_t group = 0; !failed && group < count; group++) {
		uint64_t total = 0;

		for (unsigned thread = 0; thread < search->call->threads; thread++)
			total += search->owners.totals[thread * search->owners.stride + group];
		failed = escape_append(&line, search->groups.names[group], ESCAPE_CELL) ||
		    buffer_byte(&line, '\t') || output_drain(search->call->output, &line) ||
		    output_number(search->call->output, total);
	}
	buffer_free(&line);
	return failed ? -1 : 0;
}

static int
report_words(void *context, struct report *report)
{
	const struct search *search = context;
	const struct text *text = &search->text;

	if (report_begin_group(report,
		&(struct group){NULL, &text->alphabet, text->both_strands, &text->layout, 0}) ||
	    (length ? report_kmers : report_minimal_words)(search, report))
		return -1;
	return by_text ? write_totals(search) : report_end_group(report);
}

/* In a word stream, a note of digits is a count. */
static void
warn_of_numbers(const struct sample_groups *groups)
{
	for (size_t group = 0; group < groups->count; group++)
		if (groups->names[group][strspn(groups->names[group], "0123456789")])
			return;
	warning(
	    "the texts' names are numbers, which word-join and word-view would take for counts");
}

static int
search_texts(struct search *search)
{
	struct invocation *call = search->call;
	const struct sample_groups *groups = &search->groups;

	if (read_sample_groups(
		call, groups_path, (struct read_plan){0}, &search->text, &search->groups) ||
	    ((by_text || needs_each_word(call->form.type->needs)) &&
		sample_groups_tell_apart(&search->groups)))
		return -1;
	if (call->form.type->binary)
		warn_of_numbers(groups);
	if (groups->count == 1)
		warning("there is one text, so all is its own; give more files, or --per-record");
	search->owners = (struct owners){groups->of_member, groups->names,
	    .stride = groups->count + CACHE_LINE / sizeof(uint64_t)};
	if (by_text &&
	    !(search->owners.totals =
		    memory_zeroed(call->threads * search->owners.stride, sizeof(uint64_t))))
		return -1;
	call->query.kind = WORD_PRIVATE;
	call->query.text_count = groups->members;
	call->query.owners = &search->owners;
	call->form.uncounted = true;
	call->form.note_column = "text";
	return invocation_report(call, report_words, search);
}

static int
run(struct invocation *call)
{
	struct search search = {.call = call};

	if (length && (call->query.min_length > 1 || call->query.max_length < UINT64_MAX))
		return fail_usage("--length fixes the length; drop -k and -K");
	if (by_text && (call->type_given || call->form.type != output_types[0]))
		return fail_usage("--by-text is an output of its own; drop -O, -c and --histogram");
	if (by_text)
		call->form.type = output_type_named("count");
	const int result = search_texts(&search);

	free(search.owners.totals);
	sample_groups_free(&search.groups);
	text_free(&search.text);
	return result;
}

static const struct option_spec own_options[] = {
    {"length", 0, "K", "all private words of K letters (default: the minimal ones)",
	.number = &length, .least = 1, .most = UINT64_C(1) << TEXT_POSITION_BITS},
    GROUPS_OPTION(&groups_path),
    {"by-text", 0, NULL, "print only each text's name and number of words", SECTION_OUTPUT,
	.flag = &by_text},
    {0},
};

const struct command this_command = {
    .name = "gmaw-private",
    .summary = "Find the words that occur in exactly one of several texts.",
    .example = "gmaw-private -r --canonical --per-record --length 25 strains.fa",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_PER_RECORD |
	OPTIONS_LENGTH | OPTIONS_TOTALS | OPTIONS_SHARD | OPTIONS_MEMORY | OPTIONS_TEMPORARY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};
