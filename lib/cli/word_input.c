#include "cli/word_input.h"

#include <stdlib.h>
#include <string.h>

static struct word_options options = {.max_gc = 1};

static int
parse_share(const char *option, const char *value, double *share)
{
	char *end;
	double number = strtod(value, &end);
	bool percent = strcmp(end, "%") == 0;

	*share = percent ? number / 100 : number;
	if (end == value || (*end && !percent) || !(*share >= 0 && *share <= 1))
		return fail_usage(
		    "%s: '%s' is not a share from 0 to 1, or from 0%% to 100%%", option, value);
	return 0;
}

int
word_input_set_min_gc(struct invocation *call, const char *value)
{
	(void)call;
	return parse_share("--min-gc", value, &options.min_gc);
}

int
word_input_set_max_gc(struct invocation *call, const char *value)
{
	(void)call;
	return parse_share("--max-gc", value, &options.max_gc);
}

int
word_input_set_pool(struct invocation *call, const char *value)
{
	(void)call;
	(void)value;
	options.pool = true;
	return 0;
}

int
word_input_set_directory(struct invocation *call, const char *value)
{
	(void)call;
	options.temporary_directory = value;
	return 0;
}

const char *
word_input_directory(void)
{
	return options.temporary_directory;
}

struct word_reader *
word_input_open(struct invocation *call)
{
	if (options.min_gc > options.max_gc) {
		(void)fail_usage("--min-gc is above --max-gc");
		return NULL;
	}
	options.alphabet = call->read.alphabet;
	options.min_length = call->query.min_length;
	options.max_length = call->query.max_length;
	return word_reader_open(&call->inputs, &options);
}

int
word_input_report(
    struct invocation *call, struct word_reader *reader, group_function *function, void *context)
{
	const struct word_facts *facts = word_reader_facts(reader);
	struct group group = {.alphabet = &facts->alphabet, .both_strands = facts->both_strands};
	int status;

	if (call->query.canonical && facts->from_stream && !facts->both_strands)
		return fail_usage(
		    "--canonical would drop words of a single strand; find them with -r");
	group.both_strands |= call->query.canonical;
	call->query.plain = true;
	call->query.note_column = facts->noted ? "note" : NULL;
	struct report *report = report_open(call->output, &call->query, call->threads);

	if (!report)
		return -1;
	while ((status = word_reader_group(reader, &group.name)) > 0)
		if (report_begin_group(report, &group) < 0 ||
		    function(context, reader, report) < 0 || report_end_group(report) < 0)
			break;
	status = status == 0 ? report_finish(report) : -1;
	report_free(report);
	return status;
}
