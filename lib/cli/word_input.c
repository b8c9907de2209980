/* Opening a command's words, and reporting them group by group. */
#include "cli/word_input.h"

#include <inttypes.h>

#include "base/budget.h"

enum { BUFFER_BYTES = 2 << 20 }; /* of the output and the temporary file */

struct word_groups {
	struct word_reader *reader;
	struct group group;
	group_function *function;
	void *context;
};

struct word_options
word_input_options(const struct invocation *call)
{
	struct word_options options = call->words;

	options.alphabet = call->read.alphabet;
	options.min_length = call->query.min_length;
	options.max_length = call->query.max_length;
	options.temporary_directory = call->temporary_directory;
	return options;
}

struct word_reader *
word_input_open(struct invocation *call)
{
	const struct word_options options = word_input_options(call);

	return word_reader_open(&call->inputs, &options);
}

struct word_reader *
word_input_open_sorting(struct invocation *call, struct word_sorter *sorter, uint64_t beside)
{
	uint64_t cap = budget_cap();

	/* An open alphabet is read whole, and raises a cap that it does not fit. */
	budget_set(cap, CAP_DEFAULT);
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return NULL;
	/* Without -m, half is left to the command that feeds this one. */
	const uint64_t fixed = budget_used() + beside + report_memory(1) + BUFFER_BYTES +
	    (call->memory_given ? 0 : cap / 2);

	if (cap < fixed + TUPLE_SORTER_LEAST) {
		cap = divide_up(fixed + TUPLE_SORTER_LEAST, 1 << 20) << 20;
		warning("--memory: raised to %" PRIu64 "M, the least that will do", cap >> 20);
	}
	budget_set(cap, call->memory_given ? CAP_GIVEN : CAP_DEFAULT);
	*sorter =
	    (struct word_sorter){word_reader_facts(reader)->bits, .counts = call->words.counts};
	if (word_sorter_open(sorter, cap - fixed, call->temporary_directory) == 0)
		return reader;
	word_reader_close(reader);
	return NULL;
}

static int
report_groups(void *context, struct report *report)
{
	struct word_groups *groups = context;
	int more;

	while ((more = word_reader_group(groups->reader, &groups->group.name)) > 0)
		if (report_begin_group(report, &groups->group) ||
		    groups->function(groups->context, groups->reader, report) ||
		    report_end_group(report))
			return -1;
	return more;
}

int
word_input_report(
    struct invocation *call, struct word_reader *reader, group_function *function, void *context)
{
	const struct word_facts *facts = word_reader_facts(reader);
	struct group group = {.alphabet = &facts->alphabet,
	    .both_strands = facts->both_strands || call->query.canonical};

	if (call->query.canonical && facts->from_stream && !facts->both_strands)
		return fail_usage(
		    "--canonical would drop words of a single strand; find them with -r");
	call->form.uncounted = true;
	call->form.note_column = call->words.counts ? "count" : facts->noted ? "note" : NULL;
	if (invocation_report(
		call, report_groups, &(struct word_groups){reader, group, function, context}))
		return -1;
	if (needs_each_word(call->form.type->needs))
		word_reader_warn_of_losses(reader, call->form.type->needs.counts);
	return 0;
}
