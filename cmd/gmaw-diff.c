#include "cli/collection.h"
#include "cli/values.h"
#include "gmaw/difference.h"

static enum set_operation operation = SET_XOR;
static bool operation_given;
static const char *mask;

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
set_operation(struct invocation *call, const char *value)
{
	static const char *const names[] = {[SET_XOR] = "xor", [SET_AND] = "and", [SET_OR] = "or"};
	int choice = parse_choice("--op", value, names, COUNT_OF(names));

	(void)call;
	if (choice < 0)
		return -1;
	operation = (enum set_operation)choice;
	operation_given = true;
	return 0;
}

static int
report_words(struct invocation *call, const struct collection *texts)
{
	if (mask && strlen(mask) != texts->count)
		return fail_usage("--mask: its length is %zu, but the number of texts (%s) is %zu",
		    strlen(mask), texts->by_record ? "records" : "files", texts->count);
	if (!mask && operation == SET_XOR && texts->count == 1)
		warning("there is one text, so nothing differs; give more files, or --per-record");
	struct difference *difference =
	    difference_new(&call->query, mask ? SET_MASK : operation, mask, call->threads);
	struct report *report =
	    difference ? report_open(call->output, &call->query, call->threads) : NULL;
	bool failed = !report || collection_compare(call, texts, report) ||
	    report_end_group(report) || report_finish(report);

	report_free(report);
	difference_free(difference);
	return failed ? -1 : 0;
}

static int
run(struct invocation *call)
{
	struct collection texts;

	if (mask && operation_given)
		return fail_usage("give --mask or --op, not both");
	int result = collection_read(call, &texts) ? -1 : report_words(call, &texts);

	collection_free(&texts);
	return result;
}

static const struct option_spec own_options[] = {
    {"mask", 0, "BITS", "words of the texts marked 1 and of no other, such as 101", set_mask},
    {"op", 0, "NAME", "xor (of some texts, not all; the default), and, or or", set_operation},
    {0},
};

static const struct command command = {
    .name = "gmaw-diff",
    .operands = "[file ...]",
    .summary = "Compare the minimal absent words of several texts.",
    .options = COLLECTION_OPTIONS | OPTIONS_COUNT,
    .formats = FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV) | FORMAT_BIT(FORMAT_FASTA) |
	FORMAT_BIT(FORMAT_WITNESS) | FORMAT_BIT(FORMAT_BIN),
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
