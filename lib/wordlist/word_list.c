/* Parsing a list's lines: exactly in a text, and loosely in DNA, RNA and protein. */
#include "wordlist/word_list.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "seq/spelling.h"
#include "wordlist/list_line.h"

void
word_list_open(struct word_list *list, struct source *source, const struct list_options *options)
{
	const struct alphabet *alphabet = options->alphabet;

	list->source = list->lines.source = source;
	list->lines.layout = options->layout;
	list->lines.titles = list->lines.count_column = 0;
	list->options = *options;
	list->biological = alphabet_is_biological(alphabet);
	list->plain = !options->patterns && !options->layout.wrapped &&
	    !options->layout.separator && !(options->notes && options->layout.labelled);
	list->has_words = list->has_heading = false;
	list->name.size = list->label_note.size = 0;
	list->skipped = 0;
	for (unsigned byte = 0; byte < 256; byte++) {
		bool plain =
		    byte > ' ' && byte < 0x7f && byte != '\\' && !alphabet_is_open(alphabet);

		list->code_of_byte[byte] =
		    (int16_t)(plain ? alphabet_typed_code(alphabet, byte) : -1);
	}
}

/* Moves to the next line that is not blank or a comment.  Returns 1, 0 or -1. */
static int
next_line(struct word_list *list)
{
	const struct pattern_sink *sink = list->options.patterns;
	int status;

	do
		status = sink && sink->idle && !source_line_ready(list->source) &&
			sink->idle(sink->context)
		    ? -1
		    : list_lines_next(&list->lines, &list->line, &list->length);
	while (status > 0 &&
	    (list->length == 0 ||
		(list->biological && list->line[0] < 'A' && list->line[0] != '\0' &&
		    line_is_filler(list->line))));
	return status;
}

/* Takes the line at hand for the titles of a table. */
static void
take_heading(struct word_list *list)
{
	list->has_heading = true;
	if (!list->lines.layout.separator)
		list_lines_read_titles(&list->lines, list->line);
}

/* Appends the codes of the letters that the table knows, and returns the first other byte. */
static const char *
take_plain_letters(struct word_list *list, const char *from)
{
	uint8_t *to = list->codes.data + list->codes.size;

	for (int code; (code = list->code_of_byte[(uint8_t)*from]) >= 0; from++)
		*to++ = (uint8_t)code;
	list->codes.size = (size_t)(to - list->codes.data);
	return from;
}

static int
refuse_letter(const struct word_list *list, const char *letter, size_t size)
{
	if (*letter == '\0')
		return fail_at(source_location(list->source),
		    "holds a NUL byte, so this is not a word list or a word stream");
	if (size == 0)
		return fail_at(
		    source_location(list->source), "is not UTF-8; convert it, or give -a bytes");

	uint8_t escaped[ESCAPE_SIZE];

	if (!isprint((uint8_t)*letter) && size == 1) {
		escape_byte((uint8_t)*letter, escaped);
		letter = (const char *)escaped;
		size = sizeof(escaped);
	}
	return fail_at(source_location(list->source), "'%.*s' is not in the alphabet (%s)%s",
	    (int)size, letter, alphabet_name(list->options.alphabet),
	    list->options.detected ? " that the first words suggest; choose one with -a" : "");
}

static int
parse_tokens(struct word_list *list, struct column column)
{
	for (const char *next = column.start; next < column.end; next++) {
		const ssize_t used = spelling_parse_token(
		    (const uint8_t *)next, (size_t)(column.end - next), ' ', &list->token);
		const struct letter token = {list->token.data, list->token.size};
		int code = 0;

		if (used > 0 && !letter_is_token(token))
			return fail_at(source_location(list->source),
			    "a token is not UTF-8, or holds a NUL or an escaped blank");
		if (used < 0 ||
		    (used > 0 &&
			((code = alphabet_add(list->options.alphabet, token)) < 0 ||
			    buffer_varint(&list->codes, (unsigned)code))))
			return -1;
		next += used;
	}
	return list->codes.size > 0;
}

/* Returns 1 with the line's word in `codes`, or -1. */
static int
parse_exact(struct word_list *list)
{
	struct column column = exact_column(list->line, list->length);
	struct alphabet *alphabet = list->options.alphabet;

	if (column.start == column.end)
		return list->line[strspn(list->line, "\t")]
		    ? fail_at(source_location(list->source), "the first column is empty")
		    : 0;
	if (alphabet->kind == ALPHABET_TOKENS)
		return parse_tokens(list, column);
	for (const char *next = column.start;
	     (next = take_plain_letters(list, next)) < column.end;) {
		uint8_t bytes[UTF8_MAX];
		uint32_t symbol = 0;
		size_t size = spelling_parse(
		    (const uint8_t *)next, (size_t)(column.end - next), alphabet->kind, &symbol);
		int code = -1;

		if (size > 0 && *next != '\0')
			code = alphabet_is_open(alphabet)
			    ? alphabet_add(
				  alphabet, (struct letter){bytes, utf8_encode(symbol, bytes)})
			    : alphabet_code(alphabet, symbol);
		if (code < 0)
			return refuse_letter(list, next, size);
		if (size == 1 && isprint((uint8_t)*next) && *next != '\\' && code < 0x80)
			list->code_of_byte[(uint8_t)*next] = (int16_t)code;
		if (list_append_code(&list->codes, alphabet, (unsigned)code) ||
		    buffer_reserve(&list->codes, (size_t)(column.end - next)))
			return -1;
		next += size;
	}
	return 1;
}

/* Whether every symbol is a letter or one that breaks a sequence. */
static bool
has_only_breaks(const struct word_list *list, struct column column)
{
	const char *breaks =
	    list->options.alphabet->kind == ALPHABET_PROTEIN ? "BJOUXZ*" : "BDHKMNRSVWY";

	for (const char *next = column.start; next < column.end; next++)
		if (list->code_of_byte[(uint8_t)*next] < 0 &&
		    (*next == '\0' || !strchr(breaks, toupper((uint8_t)*next))))
			return false;
	return true;
}

/* Returns 1 with the line's word in `codes`, 0 if it has none, or -1. */
static int
parse_loose(struct word_list *list)
{
	const char *stop = take_plain_letters(list, list->line);

	if (stop == list->line + list->length || (*stop == '\t' && stop > list->line))
		return 1;
	struct column column = loose_column(list->line, list->length);

	if (column.start == column.end)
		return fail_at(source_location(list->source), "the first column is empty");
	list->codes.size = 0;
	stop = take_plain_letters(list, column.start);
	if (stop == column.end)
		return 1;
	if (!list->options.detected && has_only_breaks(list, column)) {
		if (list->skipped++ == 0)
			list->first_skipped_line = source_location(list->source).number;
		return 0;
	}
	if (!list->has_words && !list->has_heading && strlen(list->line) == list->length &&
	    strpbrk(list->line, "abcdefghijklmnopqrstuvwxyz")) {
		take_heading(list);
		warning_at(source_location(list->source),
		    "taken for a heading, as it is not a %s word",
		    alphabet_name(list->options.alphabet));
		return 0;
	}
	uint32_t symbol;

	return refuse_letter(
	    list, stop, utf8_decode((const uint8_t *)stop, (size_t)(column.end - stop), &symbol));
}

static int
take_verbatim(struct word_list *list, struct word *entry)
{
	struct column column =
	    (list->biological ? loose_column : exact_column)(list->line, list->length);

	if (strlen(list->line) < list->length)
		return fail_at(source_location(list->source), "a NUL byte; write it as \\x00");
	if (column.start + strspn(column.start, " ") >= column.end)
		return 0;
	*entry = (struct word){.length = (uint64_t)(column.end - column.start)};
	list->has_words = true;
	return buffer_format(&list->codes, "%.*s", (int)(column.end - column.start), column.start)
	    ? -1
	    : 1;
}

/* A title such as "word" is a header in text if more titles follow, in protein if no peptide. */
static bool
is_header_row(const struct word_list *list)
{
	if (!line_is_title(list->line, list->length))
		return false;
	const char *tab = strchr(list->line, '\t');

	if (!list->biological)
		return tab && isalpha((uint8_t)tab[1]);
	if (list->options.alphabet->kind != ALPHABET_PROTEIN)
		return true;
	for (const char *next = list->line; *next; next++)
		if (isalpha((uint8_t)*next) &&
		    alphabet_code(list->options.alphabet, (uint8_t)*next) < 0)
			return true;
	return false;
}

static const char *
find_note(struct word_list *list)
{
	if (list->label_note.size)
		return (const char *)list->label_note.data;
	const struct column word =
	    (list->biological ? loose_column : exact_column)(list->line, list->length);

	return list_lines_note(&list->lines, list->line, (size_t)(word.end - list->line));
}

/* Keeps the note in the header at hand: after a blank in ours, and all of it in Jellyfish's. */
static int
keep_label_note(struct word_list *list)
{
	const char *mark = list->options.layout.counted ? list->line : strchr(list->line, ' ');

	list->label_note.size = 0;
	return mark && mark[1] ? buffer_append(&list->label_note, mark + 1, strlen(mark)) : 0;
}

/* Returns 1, 0 if the line holds no word, or -1. */
static int
read_word(struct word_list *list, struct word *entry)
{
	if (list->has_words ? line_is_our_header(list->line) : is_header_row(list)) {
		take_heading(list);
		return 0;
	}
	list->codes.size = 0;
	if (list->options.patterns)
		return take_verbatim(list, entry);
	if (buffer_reserve(&list->codes, list->length))
		return -1;
	int status = list->biological ? parse_loose(list) : parse_exact(list);

	if (status <= 0)
		return status;
	list->has_words = true;
	entry->note = list->options.notes ? find_note(list) : NULL;
	if (word_pack(
		entry, &list->letters, list->options.bits, list->codes.data, list->codes.size))
		return -1;
	return 1;
}

/* Returns 1, 0 if the line starts no new group, or -1. */
static int
read_group(struct word_list *list, struct word *entry)
{
	struct label label = {.group = {list->line + 1, list->line + list->length}};
	bool labels_word = list->options.layout.labelled && line_is_label(list->line, &label);
	size_t size = (size_t)(label.group.end - label.group.start);

	if (strlen(list->line) < list->length)
		return refuse_letter(list, "", 0);
	if (list->options.layout.labelled && keep_label_note(list))
		return -1;
	if (labels_word &&
	    (size == 0 ||
		(list->name.size == size + 1 &&
		    memcmp(list->name.data, label.group.start, size) == 0)))
		return 0;
	list->name.size = 0;
	if (buffer_append(&list->name, label.group.start, size) || buffer_byte(&list->name, 0))
		return -1;
	*entry = (struct word){.note = (const char *)list->name.data};
	return 1;
}

/*
 * Nearly every line of a large list is a short word and a line feed, and this takes such a line
 * straight from the buffer, in half the time.  Returns 1, 0 for any other line, or -1.
 */
static int
read_plain_line(struct word_list *list, struct word *entry)
{
	const unsigned bits = list->options.bits;
	const uint8_t *data;
	uint64_t packed = 0;
	size_t size, length = 0;

	if (source_peek(list->source, 1, &data, &size))
		return -1;
	if (size <= 64)
		return 0;
	for (int code; length < 64 && (code = list->code_of_byte[data[length]]) >= 0; length++)
		packed = packed << bits | (unsigned)code;
	if (length == 0 || length * bits > 64 || data[length] != '\n' || data[0] == '>')
		return 0;
	store_be64(list->plain_letters, packed << (64 - length * bits));
	*entry = (struct word){length, .letters = list->plain_letters};
	source_skip_counted(list->source, length + 1, 1);
	return 1;
}

int
word_list_next(struct word_list *list, struct word *entry)
{
	int status = list->has_words && list->plain ? read_plain_line(list, entry) : 0;

	if (status != 0)
		return status;
	while ((status = next_line(list)) > 0) {
		status = list->line[0] == '>' ? read_group(list, entry) : read_word(list, entry);
		if (status != 0)
			return status;
	}
	if (status == 0 && list->skipped > 0)
		warning("%s: skipped %" PRIu64 " words with symbols that are not %s letters, "
			"the first on line %" PRIu64 "%s",
		    source_name(list->source), list->skipped, alphabet_name(list->options.alphabet),
		    list->first_skipped_line,
		    alphabet_has_strands(list->options.alphabet)
			? "; word-scan and word-grep match IUPAC codes under --degenerate"
			: "");
	return status;
}

void
word_list_free(struct word_list *list)
{
	list_lines_free(&list->lines);
	buffer_free(&list->name);
	buffer_free(&list->label_note);
	buffer_free(&list->token);
	buffer_free(&list->codes);
	buffer_free(&list->letters);
}
