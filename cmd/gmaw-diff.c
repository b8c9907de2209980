/* gmaw-diff: the minimal absent words that some of several texts have. */
#include "cli/collection.h"
#include "gmaw/difference.h"

static enum set_operation operation = SET_XOR;
static bool operation_given;
static const char *mask;

struct comparison {
	const struct invocation *call;
	struct collection texts;
};

static int
set_mask(struct invocation *call, const char *value)
{
	(void)call;
	mask = value;
	if (!*value || value[strspn(value, "01")])
		return fail_usage("--mask: '%s' is not a 0 or 1 for each text, such as 101", value);
	if (!strchr(value, '1'))
		return fail_usage("--mask: it is all zeros; at least one text must have the words");
	return 0;
}

static int
report_words(void *context, struct report *report)
{
	const struct comparison *comparison = context;

	return collection_compare(comparison->call, &comparison->texts, report)
	    ? -1
	    : report_end_group(report);
}

static int
compare(struct invocation *call, struct comparison *comparison)
{
	const struct collection *texts = &comparison->texts;

	if (mask && strlen(mask) != texts->count)
		return fail_usage("--mask: its length is %zu, but the number of texts (%s) is %zu",
		    strlen(mask), texts->by_record ? "records" : "files", texts->count);
	if (!mask && operation == SET_XOR && texts->count == 1)
		warning("there is one text, so nothing differs; give more files, or --per-record");
	struct difference *difference =
	    difference_new(&call->query, needs_each_word(call->form.type->needs),
		mask ? SET_MASK : operation, mask, call->threads);
	int result = difference ? invocation_report(call, report_words, comparison) : -1;

	difference_free(difference);
	return result;
}

static int
run(struct invocation *call)
{
	struct comparison comparison = {.call = call};

	if (mask && operation_given)
		return fail_usage("give --mask or --op, not both");
	call->form.uncounted = true;
	call->form.note_column = "mask";
	int result =
	    collection_read(call, NULL, &comparison.texts) ? -1 : compare(call, &comparison);

	collection_free(&comparison.texts);
	return result;
}

static const struct option_spec own_options[] = {
    {"mask", 0, "BITS", "words of the texts marked 1 and of no other, such as 101",
	.parse = set_mask},
    {"op", 0, "NAME", "xor (the default: of some texts but not all), and, or or",
	.choice = &operation, .choices = CHOICES("xor", "and", "or"), .given = &operation_given},
    {0},
};

const struct command this_command = {
    .name = "gmaw-diff",
    .summary = "Compare the minimal absent words of several texts.",
    .example = "gmaw-diff -r --mask 110 a.fa b.fa c.fa",
    .options = COLLECTION_OPTIONS | OPTIONS_TOTALS,
    .supplies = SUPPLY_WORDS | SUPPLY_WITNESSES,
    .own_options = own_options,
    .run = run,
};
