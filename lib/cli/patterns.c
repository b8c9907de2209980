#include "cli/patterns.h"

#include <inttypes.h>
#include <stdlib.h>

#include "engine/cdawg/search.h"
#include "seq/spelling.h"

struct answerer {
	const struct cdawg_subject *subject;
	struct cdawg_search *search;
	struct output *output;
	struct buffer codes, shown; /* the pattern at hand */
	struct buffer line;
	bool warned;
};

int
patterns_add(struct buffer *list, const char *pattern)
{
	return buffer_append(list, pattern, strlen(pattern) + 1);
}

static int
add_lines(struct buffer *list, struct source *source)
{
	enum stream_kind kind;
	char *line;
	size_t length;
	int more;

	if (stream_sniff(source, &kind))
		return -1;
	if (kind != STREAM_NONE)
		return fail("%s: this is a stream; -f takes a pattern a line, as word-view prints",
		    source_name(source));
	while ((more = source_line(source, &line, &length)) > 0) {
		if (strlen(line) < length)
			return fail_at(source_location(source), "a NUL byte; write it as \\x00");
		line[strcspn(line, "\t")] = '\0';
		if (line[strspn(line, " ")] && line[0] != '>' && patterns_add(list, line))
			return -1;
	}
	return more;
}

int
patterns_add_file(struct buffer *list, const char *path)
{
	struct source *source = source_open(path, 1);
	int result = source ? add_lines(list, source) : -1;

	source_close(source);
	return result;
}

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

	line->size = 0;
	if (escape_append(line, place.name, ESCAPE_NAME) ||
	    buffer_format(line, "\t%" PRIu64 "\t%" PRIu64 "\t", place.start, place.end) ||
	    buffer_append(line, answerer->shown.data, answerer->shown.size) ||
	    buffer_string(line, place.reverse ? "\t0\t-\n" : "\t0\t+\n"))
		return -1;
	return output_write(answerer->output, line->data, line->size);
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

int
patterns_answer(
    const struct buffer *list, struct cdawg *graph, bool locating, struct output *output)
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
