/* word-join: sorts the words of all lists together, and prints a row of counts for each word. */
#include "cli/word_input.h"
#include "sorter/word_join.h"

enum { OP_OR, OP_AND, OP_MINUS };

static unsigned op;
static uint64_t least_lists;
static struct string_list names;

/* Appends to `header` a tab and the first `size` bytes of `name`, as a cell.  Returns 0 or -1. */
static int
append_title(struct buffer *header, const char *name, size_t size)
{
	struct buffer title = {0};
	const bool failed = buffer_format(&title, "%.*s", (int)size, name) ||
	    buffer_byte(header, '\t') || escape_append(header, (char *)title.data, ESCAPE_CELL);

	buffer_free(&title);
	return failed ? -1 : 0;
}

/* Makes the `header` of a table of `inputs`.  Commas part names, unless each list has a --names. */
static int
make_header(struct buffer *header, const struct inputs *inputs)
{
	const char *const *given = names.count ? names.items : inputs->paths;
	const size_t count = names.count ? names.count : inputs->count;
	size_t titles = 0;

	if (buffer_string(header, "word"))
		return -1;
	for (size_t i = 0; i < count; i++)
		for (const char *next = given[i], *end = NULL; !end || *end;
		     next = end + 1, titles++) {
			end = next + strcspn(next, count == inputs->count ? "" : ",");
			if (end == next)
				return fail_usage("--names: a name is empty");
			if (append_title(header, next, (size_t)(end - next)))
				return -1;
		}
	if (titles != inputs->count)
		return fail_usage("--names: %zu names for %zu lists", titles, inputs->count);
	return buffer_byte(header, '\n');
}

static int
check_options(struct invocation *call)
{
	if (names.count && !call->type_given && needs_each_word(call->form.type->needs))
		call->form.type = output_type_named("tsv");
	if (names.count && call->form.type != output_type_named("tsv"))
		return fail_usage("--names titles the columns of -O tsv");
	if (least_lists && op != OP_OR)
		return fail_usage("--in-at-least goes only with --op or");
	if (least_lists > call->inputs.count)
		return fail_usage("--in-at-least: there are only %zu lists", call->inputs.count);
	return 0;
}

static int
report_sums(void *join, struct word_reader *reader, struct report *report)
{
	(void)reader;
	return word_join_report(join, report);
}

static int
run(struct invocation *call)
{
	const size_t lists = call->inputs.count;
	struct word_join join = {.lists = lists,
	    .least_lists = op == OP_AND ? lists : least_lists,
	    .first_alone = op == OP_MINUS};
	struct word_reader *reader = NULL;
	struct buffer header = {0};

	if (check_options(call))
		return -1;
	const bool tsv = call->form.type == output_type_named("tsv");

	call->words.counts = COUNTS_WANTED;
	call->words.pool = true;
	const bool failed = (tsv && make_header(&header, &call->inputs)) ||
	    !(reader = word_input_open(call)) ||
	    word_input_open_sorter(call, reader, &join.sorter, lists * WORD_JOIN_LIST_BYTES) ||
	    word_join_read(&join, reader) || output_drain(call->output, &header) ||
	    (tsv || call->form.type == output_type_named("text")
		    ? word_join_print(&join, &word_reader_facts(reader)->alphabet,
			  tsv ? ESCAPE_CELL : ESCAPE_NAME, call->output)
		    : word_input_report(call, reader, report_sums, &join));

	word_join_free(&join);
	word_reader_close(reader);
	buffer_free(&header);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"op", 0, "NAME", "or (the default), and or minus", .choice = &op,
	.choices = CHOICES("or", "and", "minus")},
    {"in-at-least", 0, "N", "only words that are in at least N lists", .number = &least_lists,
	.least = 1},
    {"names", 0, "A,B", "the titles of the lists' columns in -O tsv (default: the files' names)",
	SECTION_OUTPUT, .list = &names},
    {0},
};

static const struct command command = {
    .name = "word-join",
    .summary = "Join word lists into a table, with a column of counts for each list.",
    .example = "word-join -O tsv <(maw-emit -K 8 lambda.fa) <(maw-emit -K 8 genome.fa)",
    .options = WORD_INPUT_OPTIONS | OPTIONS_TOTALS | OPTIONS_MEMORY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
