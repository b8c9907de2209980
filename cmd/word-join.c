/* word-join: sorts the words of all lists together, and prints a row of counts for each word. */
#include <stdlib.h>

#include "base/decimal.h"
#include "base/memory.h"
#include "cli/word_input.h"
#include "seq/spelling.h"

enum { OP_OR, OP_AND, OP_MINUS };
enum { LIST_BYTES = 64 }; /* the memory for a list's cell in a row, and for its text */

static unsigned op;
static uint64_t least_lists;
static struct string_list names;

struct join_cell {
	uint32_t list;
	uint64_t count;
};

/* The sorter brings a word's appearances together, in the order of their lists. */
struct word_join {
	struct word_sorter sorter;
	struct word next; /* the sorter's next word, if `more` is 1 */
	int more;

	/* The word at hand, packed and not, and a cell for each list that has it. */
	struct buffer letters, codes;
	uint64_t length, sum;
	struct join_cell *cells;
	size_t cell_count, lists;
};

static int
sort_lists(struct word_join *join, struct word_reader *reader)
{
	struct word word;
	int more;

	while ((more = word_reader_next(reader, &word)) > 0)
		if (word_sorter_add(&join->sorter, &word))
			return -1;
	if (more < 0 || !(join->cells = memory_alloc(join->lists, sizeof(*join->cells))) ||
	    word_sorter_start(&join->sorter))
		return -1;
	if (word_reader_joined_file(reader))
		warning("%s: its streams count as one list; for a column each, name them apart",
		    word_reader_joined_file(reader));
	join->more = word_sorter_next(&join->sorter, &join->next);
	return 0;
}

/* Makes the sorter's next word the one at hand, and adds up its counts.  Returns 0 or -1. */
static int
gather(struct word_join *join)
{
	struct word *next = &join->next;
	const size_t size = word_size(next->length, join->sorter.bits);
	struct join_cell *end = join->cells;

	join->length = next->length;
	join->letters.size = join->sum = 0;
	if (buffer_append(&join->letters, next->letters, size + WORD_PADDING))
		return -1;
	do {
		if (__builtin_add_overflow(join->sum, next->count, &join->sum))
			return fail("a word's counts add up to more than 2^64 - 1");
		if (end == join->cells || end[-1].list != next->file)
			*end++ = (struct join_cell){next->file, 0};
		end[-1].count += next->count;
	} while ((join->more = word_sorter_next(&join->sorter, next)) > 0 &&
	    next->length == join->length && memcmp(next->letters, join->letters.data, size) == 0);
	join->cell_count = (size_t)(end - join->cells);
	return join->more < 0 ? -1 : 0;
}

/* Moves to the next word that is wanted, and unpacks it.  Returns 1, 0 at the end, or -1. */
static int
next_row(struct word_join *join)
{
	while (join->more > 0) {
		if (gather(join))
			return -1;
		if (op == OP_MINUS ? join->cell_count == 1 && join->cells->list == 0
				   : join->cell_count >= (op == OP_AND ? join->lists : least_lists))
			return word_unpack(
				   &(struct word){join->length, .letters = join->letters.data},
				   join->sorter.bits, &join->codes)
			    ? -1
			    : 1;
	}
	return join->more;
}

/* Appends the counts of the word at hand to `line`, and ends it.  Returns 0 or -1. */
static int
append_counts(const struct word_join *join, struct buffer *line)
{
	const struct join_cell *cell = join->cells, *end = cell + join->cell_count;

	if (buffer_reserve(line, join->lists * (1 + DECIMAL_ROOM) + 1))
		return -1;
	uint8_t *to = line->data + line->size;

	for (size_t list = 0; list < join->lists; list++) {
		*to++ = '\t';
		if (cell < end && cell->list == list)
			to = write_decimal(to, cell++->count);
		else
			*to++ = '0';
	}
	*to++ = '\n';
	line->size = (size_t)(to - line->data);
	return 0;
}

static int
print_rows(struct word_join *join, const struct alphabet *alphabet, enum escape_rule rule,
    struct output *output)
{
	struct spelling spelling;
	struct buffer line = {0};
	int more;

	spelling_init(&spelling, alphabet);
	while ((more = next_row(join)) > 0)
		if (spelling_append_word(&line, &spelling, join->codes.data, join->length, rule) ||
		    append_counts(join, &line) || output_drain(output, &line))
			break;
	buffer_free(&line);
	return more == 0 ? 0 : -1;
}

static int
report_sums(void *context, struct word_reader *reader, struct report *report)
{
	struct word_join *join = context;
	struct emitter *emitter = report_emitter(report);
	uint8_t sum[DECIMAL_ROOM];
	int more;

	(void)reader;
	while ((more = next_row(join)) > 0) {
		*write_decimal(sum, join->sum) = '\0';
		if (emit_word(emitter,
			&(struct found_word){join->length, join->codes.data, .note = (char *)sum}))
			return -1;
	}
	return more;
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
			char *title = strndup(next, (size_t)(end - next));
			const bool failed = !title ? memory_exhausted()
						   : buffer_byte(header, '\t') ||
				escape_append(header, title, ESCAPE_CELL);

			free(title);
			if (failed)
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
run(struct invocation *call)
{
	struct word_join join = {.lists = call->inputs.count};
	struct word_reader *reader = NULL;
	struct buffer header = {0};

	if (check_options(call))
		return -1;
	const bool tsv = call->form.type == output_type_named("tsv");

	call->words.counts = COUNTS_WANTED;
	call->words.pool = true;
	const bool failed = (tsv && make_header(&header, &call->inputs)) ||
	    !(reader = word_input_open_sorting(call, &join.sorter, join.lists * LIST_BYTES)) ||
	    sort_lists(&join, reader) || output_drain(call->output, &header) ||
	    (tsv || call->form.type == output_type_named("text")
		    ? print_rows(&join, &word_reader_facts(reader)->alphabet,
			  tsv ? ESCAPE_CELL : ESCAPE_NAME, call->output)
		    : word_input_report(call, reader, report_sums, &join));

	word_sorter_free(&join.sorter);
	buffer_free(&join.letters);
	buffer_free(&join.codes);
	free(join.cells);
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

const struct command this_command = {
    .name = "word-join",
    .summary = "Join word lists into a table, with a column of counts for each list.",
    .example = "word-join -O tsv <(maw-emit -K 8 lambda.fa) <(maw-emit -K 8 genome.fa)",
    .options = WORD_INPUT_OPTIONS | OPTIONS_TOTALS | OPTIONS_MEMORY,
    .supplies = SUPPLY_WORDS,
    .own_options = own_options,
    .run = run,
};
