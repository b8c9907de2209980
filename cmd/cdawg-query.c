#include <inttypes.h>
#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "seq/spelling.h"
#include "seqio/bed.h"
#include "seqio/fasta_writer.h"
#include "wordlist/word_files.h"

/* Each -p or -f in turn: its letter, its value and a NUL. */
static struct buffer requests;

/* The patterns as they were typed, each followed by a NUL. */
static struct buffer patterns;
static bool locating;

struct answerer {
	const struct cdawg_subject *subject;
	struct cdawg_search *search;
	struct output *output;
	struct buffer codes, shown; /* the pattern at hand */
	struct buffer line;
	bool warned;
};

/* Fills `codes`.  Returns 1, 0 if the pattern holds a symbol that is no letter, or -1. */
static int
encode(struct answerer *answerer, const char *pattern, size_t size)
{
	const struct alphabet *alphabet = &answerer->subject->alphabet;
	const uint8_t *bytes = (const uint8_t *)pattern;

	answerer->codes.size = 0;
	for (size_t done = 0, step; done < size; done += step) {
		uint32_t symbol;
		int code;

		if (!(step = spelling_parse(bytes + done, size - done, alphabet->kind, &symbol)) ||
		    (code = alphabet_typed_code(alphabet, symbol)) < 0)
			return 0;
		if (buffer_byte(&answerer->codes, (uint8_t)code))
			return -1;
	}
	return size > 0;
}

/* Where a space is no letter, those around a pattern are not part of it. */
static int
take_pattern(struct answerer *answerer, const char *pattern)
{
	const struct alphabet *alphabet = &answerer->subject->alphabet;
	bool trimming = alphabet->kind != ALPHABET_TEXT && alphabet_code(alphabet, ' ') < 0;
	size_t size = strlen(pattern += trimming ? strspn(pattern, " ") : 0), spaces = 0;

	while (trimming && spaces < size && pattern[size - 1 - spaces] == ' ')
		spaces++;
	answerer->shown.size = 0;
	if (escape_append(&answerer->shown, pattern, ESCAPE_CELL))
		return -1;
	answerer->shown.size -= spaces;
	int spelled = encode(answerer, pattern, size - spaces);

	if (spelled == 0 && alphabet->kind != ALPHABET_TEXT && !answerer->warned) {
		warning("%s: a pattern with a symbol outside the alphabet (%s) never occurs",
		    pattern, alphabet_name(alphabet));
		answerer->warned = true;
	}
	return spelled;
}

static int
write_count(struct answerer *answerer, bool spelled)
{
	uint64_t count = 0;

	if ((spelled &&
		cdawg_count(
		    answerer->search, answerer->codes.data, answerer->codes.size, &count)) ||
	    buffer_format(&answerer->shown, "\t%" PRIu64 "\n", count))
		return -1;
	return output_write(answerer->output, answerer->shown.data, answerer->shown.size);
}

static int
write_place(struct answerer *answerer, uint64_t position)
{
	struct place place =
	    layout_place(answerer->subject->layout, position, answerer->codes.size);
	struct buffer *line = &answerer->line;

	if (bed_append_interval(line, &place) ||
	    buffer_append(line, answerer->shown.data, answerer->shown.size) ||
	    bed_append_strand(line, &place))
		return -1;
	return output_drain(answerer->output, line);
}

/* Orders occurrences by their place on the forward strand, and then by strand. */
static int
compare_places(const void *a, const void *b, void *context)
{
	const struct answerer *answerer = context;
	uint64_t size = answerer->subject->layout->size;
	uint64_t keys[] = {*(const uint64_t *)a, *(const uint64_t *)b};

	for (size_t i = 0; i < COUNT_OF(keys); i++)
		keys[i] = keys[i] < size ? 2 * keys[i]
					 : 2 * (2 * size - keys[i] - answerer->codes.size) + 1;
	return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

static int
write_places(struct answerer *answerer)
{
	uint64_t *positions;
	size_t count;
	int result = cdawg_locate(
	    answerer->search, answerer->codes.data, answerer->codes.size, &positions, &count);

	if (!result && count)
		qsort_r(positions, count, sizeof(*positions), compare_places, answerer);
	for (size_t i = 0; !result && i < count; i++)
		result = write_place(answerer, positions[i]);
	free(positions);
	return result;
}

static int
patterns_answer(const struct buffer *list, struct cdawg *graph, struct output *output)
{
	struct answerer answerer = {.subject = cdawg_subject(graph),
	    .search = cdawg_search_new(graph, locating),
	    .output = output};
	int result = answerer.search ? 0 : -1;

	for (size_t at = 0; !result && at < list->size; at += strlen((char *)list->data + at) + 1) {
		int spelled = take_pattern(&answerer, (char *)list->data + at);

		if (spelled < 0)
			result = -1;
		else if (!locating)
			result = write_count(&answerer, spelled);
		else if (spelled)
			result = write_places(&answerer);
	}
	cdawg_search_free(answerer.search);
	buffer_free(&answerer.codes);
	buffer_free(&answerer.shown);
	buffer_free(&answerer.line);
	return result;
}

static int
add_pattern(struct invocation *call, const char *value)
{
	(void)call;
	if (!*value)
		return fail_usage("--pattern: the pattern is empty");
	return buffer_format(&requests, "p%s%c", value, '\0');
}

static int
add_file(struct invocation *call, const char *value)
{
	(void)call;
	return buffer_format(&requests, "f%s%c", value, '\0');
}

/* A list is read in the alphabet of the first graph. */
static int
gather_patterns(const struct invocation *call, const struct alphabet *alphabet)
{
	for (size_t at = 0; at < requests.size; at += strlen((char *)requests.data + at) + 1) {
		const char *request = (char *)requests.data + at, *value = request + 1;
		struct inputs list;

		inputs_init(&list, &value, 1, 1);
		int result = *request == 'p'
		    ? buffer_append(&patterns, value, strlen(value) + 1)
		    : word_files_read_patterns(&list, alphabet, call->words.format, &patterns);

		inputs_close(&list);
		if (result)
			return -1;
	}
	if (requests.size && patterns.size == 0)
		warning("there are no patterns");
	requests.size = 0;
	return 0;
}

static int
answer(void *context, struct cdawg *graph, const char *name)
{
	const struct invocation *call = context;
	struct buffer heading = {0};
	bool failed = gather_patterns(call, &cdawg_subject(graph)->alphabet) ||
	    (!locating &&
		(fasta_append_header(&heading, name) || output_drain(call->output, &heading)));

	buffer_free(&heading);
	return failed ? -1 : patterns_answer(&patterns, graph, call->output);
}

static int
run(struct invocation *call)
{
	if (requests.size == 0)
		return fail_usage("give a pattern with -p, or a file of them with -f");
	for (size_t at = 0; at < requests.size; at += strlen((char *)requests.data + at) + 1)
		if (!strcmp((char *)requests.data + at, "f-") &&
		    inputs_from_standard_input(&call->inputs))
			return fail_usage(
			    "-f -: the index is on standard input too; name its file");
	return graphs_each(call, answer, call);
}

static const struct option_spec own_options[] = {
    {"pattern", 'p', "PATTERN", "look for PATTERN; repeatable", .parse = add_pattern},
    {"file", 'f', "FILE", "look for each word of a list; repeatable", .parse = add_file},
    {"locate", 0, NULL, "print each occurrence, as BED", .flag = &locating},
    {0},
};

static const struct command command = {
    .name = "cdawg-query",
    .summary = "Count or locate patterns in a CDAWG.",
    .example = "cdawg-build strains.fa | cdawg-query -p GATTACA",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_PER_RECORD | OPTIONS_LISTS,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	int status = command_main(&command, argc, argv);

	buffer_free(&requests);
	buffer_free(&patterns);
	return status;
}
