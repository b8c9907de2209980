/* cdawg-query: counts or locates patterns in a CDAWG. */
#include <inttypes.h>
#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "seq/spelling.h"
#include "seqio/bed.h"
#include "seqio/fasta_writer.h"
#include "wordlist/word_files.h"

/* Each -p or -f in turn: its letter, its value and a NUL. */
static struct buffer requests;

/* For the graphs after the first: the patterns as they were typed, each followed by a NUL. */
static struct buffer patterns;
static bool locating;

struct answerer {
	const struct cdawg_subject *subject;
	struct cdawg_search *search;
	struct output *output;
	unsigned bits;
	size_t length; /* of the pattern at hand */
	struct buffer codes, shown;
	struct buffer line;
	bool warned, answered, keeping;
};

/* The first letter of some bytes.  Returns their number, 0 if they are no letter, or -1. */
static ssize_t
parse_letter(struct answerer *answerer, const uint8_t *bytes, size_t size, int *code)
{
	const struct alphabet *alphabet = &answerer->subject->alphabet;
	struct buffer *token = &answerer->line;
	uint32_t symbol;
	ssize_t used;

	if (alphabet->kind != ALPHABET_TOKENS) {
		used = (ssize_t)spelling_parse(bytes, size, alphabet->kind, &symbol);
		return used && (*code = alphabet_typed_code(alphabet, symbol)) >= 0 ? used : 0;
	}
	if ((used = spelling_parse_token(bytes, size, ' ', token)) <= 0)
		return used;
	*code = alphabet_find(alphabet, (struct letter){token->data, token->size});
	token->size = 0;
	while ((size_t)used < size && ends_token(bytes[used]))
		used++;
	return *code < 0 ? 0 : used;
}

/* Fills `codes`.  Returns 1, 0 if the pattern holds a symbol that is no letter, or -1. */
static int
encode(struct answerer *answerer, const char *pattern, size_t size)
{
	if (codes_reserve(&answerer->codes, answerer->bits, size))
		return -1;
	answerer->length = 0;
	for (size_t done = 0; done < size;) {
		int code = 0;
		const ssize_t used =
		    parse_letter(answerer, (const uint8_t *)pattern + done, size - done, &code);

		if (used <= 0)
			return (int)used;
		code_set(answerer->codes.data, answerer->bits, answerer->length++, (unsigned)code);
		done += (size_t)used;
	}
	return size > 0;
}

static bool
is_utf8(const char *string)
{
	size_t size = strlen(string), step = 1;

	for (uint32_t symbol; size && step; string += step, size -= step)
		step = utf8_decode((const uint8_t *)string, size, &symbol);
	return size == 0;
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

	if (spelled == 0 && !alphabet_is_open(alphabet) && !answerer->warned) {
		warning("%s: a pattern with a symbol outside the alphabet (%s) never occurs",
		    pattern, alphabet_name(alphabet));
		answerer->warned = true;
	} else if (spelled == 0 && !answerer->warned && !is_utf8(pattern)) {
		warning("a pattern is not valid UTF-8, and so never occurs; convert it with iconv");
		answerer->warned = true;
	}
	return spelled;
}

static int
write_count(struct answerer *answerer, bool spelled)
{
	uint64_t count = 0;

	if ((spelled &&
		cdawg_count(answerer->search, answerer->codes.data, answerer->length, &count)) ||
	    buffer_format(&answerer->shown, "\t%" PRIu64 "\n", count))
		return -1;
	return output_write(answerer->output, answerer->shown.data, answerer->shown.size);
}

static int
write_place(struct answerer *answerer, uint64_t position)
{
	struct place place = layout_place(answerer->subject->layout, position, answerer->length);
	struct buffer *line = &answerer->line;

	if (bed_append_interval(line, &place) ||
	    buffer_append(line, answerer->shown.data, answerer->shown.size) ||
	    bed_append_strand(line, 0, &place))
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
		keys[i] =
		    keys[i] < size ? 2 * keys[i] : 2 * (2 * size - keys[i] - answerer->length) + 1;
	return (keys[0] > keys[1]) - (keys[0] < keys[1]);
}

static int
write_places(struct answerer *answerer)
{
	uint64_t *positions;
	size_t count;
	int result = cdawg_locate(
	    answerer->search, answerer->codes.data, answerer->length, &positions, &count);

	if (!result && count)
		qsort_r(positions, count, sizeof(*positions), compare_places, answerer);
	for (size_t i = 0; !result && i < count; i++)
		result = write_place(answerer, positions[i]);
	free(positions);
	return result;
}

static int
answer_pattern(void *context, const char *pattern)
{
	struct answerer *answerer = context;
	const int spelled = take_pattern(answerer, pattern);

	if (spelled < 0 ||
	    (answerer->keeping && buffer_append(&patterns, pattern, strlen(pattern) + 1)))
		return -1;
	answerer->answered = true;
	return !locating ? write_count(answerer, spelled) : spelled ? write_places(answerer) : 0;
}

static int
send_answers(void *answerer)
{
	return output_flush(((struct answerer *)answerer)->output);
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

/*
 * A list is read in the alphabet of the first graph, and each of its lines is answered as it comes.
 */
static int
answer_requests(const struct invocation *call, struct answerer *answerer)
{
	const struct pattern_sink sink = {answer_pattern, send_answers, answerer};

	for (size_t at = 0; at < requests.size; at += strlen((char *)requests.data + at) + 1) {
		const char *request = (char *)requests.data + at, *value = request + 1;
		struct inputs list;

		inputs_init(&list, &value, 1, 1);
		int result = *request == 'p'
		    ? answer_pattern(answerer, value)
		    : word_files_read_patterns(
			  &list, &answerer->subject->alphabet, call->words.format, &sink);

		inputs_close(&list);
		if (result)
			return -1;
	}
	if (!answerer->answered)
		warning("there are no patterns");
	requests.size = 0;
	return 0;
}

static int
answer(void *context, struct cdawg *graph, const char *name)
{
	const struct invocation *call = context;
	const struct cdawg_subject *subject = cdawg_subject(graph);
	struct answerer answerer = {subject, cdawg_search_new(graph, locating), call->output,
	    alphabet_bits(&subject->alphabet), .keeping = name && requests.size};
	bool failed = !answerer.search ||
	    (!locating &&
		(fasta_append_header(&answerer.line, name) ||
		    output_drain(call->output, &answerer.line)));

	for (size_t at = 0; !failed && at < patterns.size;
	     at += strlen((char *)patterns.data + at) + 1)
		failed = answer_pattern(&answerer, (char *)patterns.data + at);
	failed = failed || (requests.size && answer_requests(call, &answerer));
	cdawg_search_free(answerer.search);
	buffer_free(&answerer.codes);
	buffer_free(&answerer.shown);
	buffer_free(&answerer.line);
	return failed ? -1 : 0;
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
	call->query.needs.positions = locating;
	return graphs_each(call, answer, call);
}

static const struct option_spec own_options[] = {
    {"pattern", 'p', "PATTERN", "look for PATTERN; repeatable", .add = add_pattern},
    {"file", 'f', "FILE", "look for each word of a list; repeatable", .add = add_file},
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
