/* Gathering evidence of a list's alphabet and labels from a sample, its first megabyte. */
#include "wordlist/list_layout.h"

#include <ctype.h>
#include <string.h>

#include "base/error.h"
#include "wordlist/list_line.h"

enum { SAMPLE_SIZE = 1 << 20 };

/* What some lines have shown. */
enum sign {
	SIGN_WORDS = 1 << 0,
	SIGN_T = 1 << 1,
	SIGN_U = 1 << 2,
	SIGN_LOWER_CASE = 1 << 3,
	SIGN_AMINO_ACID = 1 << 4, /* other than A, C, G, T and N */
	SIGN_NOT_NUCLEIC = 1 << 5,
	SIGN_NOT_PROTEIN = 1 << 6,
	SIGN_BYTE_ESCAPE = 1 << 7,
	SIGN_HIGH_BYTE = 1 << 8,
	SIGN_NOT_BIOLOGICAL = SIGN_NOT_NUCLEIC | SIGN_NOT_PROTEIN
};

struct evidence {
	uint16_t of_byte[256];
	unsigned first, rest; /* the first line, with a header row after it; and the others */
	bool titled;
	uint64_t lines, dna_lines, numbered_lines, table_lines;

	bool unlabelled, after_label, noted;
	uint64_t serial;               /* the last label's number */
	uint64_t labels, steps, rises; /* of all labels, those 1 above the last, and any above */
};

static uint16_t
signs_of_byte(int byte, const struct alphabet *protein)
{
	int capital = toupper(byte);
	bool base = capital && strchr("ACGTU", capital);
	bool amino_acid = alphabet_code(protein, (uint32_t)byte) >= 0;

	return (uint16_t)((capital == 'T' ? SIGN_T : 0) | (capital == 'U' ? SIGN_U : 0) |
	    (islower(byte) ? SIGN_LOWER_CASE : 0) | (base ? 0 : SIGN_NOT_NUCLEIC) |
	    (amino_acid ? 0 : SIGN_NOT_PROTEIN) |
	    (amino_acid && !base && byte != 'N' ? SIGN_AMINO_ACID : 0) |
	    (byte >= 0x80 ? SIGN_HIGH_BYTE : 0));
}

/* Only the bytes alphabet escapes a space or a byte above 0x7f. */
static bool
has_byte_escape(const char *line)
{
	for (; (line = strstr(line, "\\x")) != NULL; line += 2)
		if ((line[2] && strchr("89abcdef", line[2])) || strncmp(line + 2, "20", 2) == 0)
			return true;
	return false;
}

static unsigned
signs_of_line(const struct evidence *evidence, const char *line, size_t length)
{
	struct column column = loose_column(line, length);
	unsigned signs = SIGN_WORDS;

	for (const char *next = column.start; next < column.end; next++)
		signs |= evidence->of_byte[(uint8_t)*next];
	if (line[0] == ' ')
		signs |= SIGN_NOT_PROTEIN;

	/* A space between letters is part of a word of some text. */
	if (column.start == column.end ||
	    (*column.end == ' ' && isalpha((uint8_t)column.end[strspn(column.end, " ")])))
		signs |= SIGN_NOT_BIOLOGICAL;
	return has_byte_escape(line) ? signs | SIGN_BYTE_ESCAPE : signs;
}

/* Whether `line` has a number, and then a column that starts with a letter. */
static bool
is_numbered(const char *line)
{
	const char *end = line + strspn(line, "0123456789");

	return end > line && (*end == '\t' || *end == ',') && isalpha((uint8_t)end[1]);
}

/* Whether a cell after the first of `line` holds four bases or more. */
static bool
has_later_bases(const char *line)
{
	while ((line = strpbrk(line, "\t,;"))) {
		line += strspn(line, "\t,;\" ");
		const size_t bases = strspn(line, "ACGTU");

		if (bases >= 4 && !isalnum((uint8_t)line[bases]))
			return true;
	}
	return false;
}

static const char *
doubt_about_text(const struct evidence *evidence)
{
	if (2 * evidence->dna_lines > evidence->lines)
		return "most of its words are DNA, but not all";
	if (2 * evidence->numbered_lines > evidence->lines)
		return "its first column, which should hold the words, holds numbers";
	if (4 * evidence->table_lines > evidence->lines)
		return "it looks like a table with DNA in it, but its rows differ";
	return NULL;
}

static enum alphabet_kind
kind_of_signs(unsigned signs)
{
	if (!(signs & SIGN_WORDS))
		return ALPHABET_TEXT;
	if (!(signs & SIGN_NOT_NUCLEIC))
		return (signs & (SIGN_T | SIGN_U)) == SIGN_U ? ALPHABET_RNA : ALPHABET_DNA;
	if ((signs & (SIGN_NOT_PROTEIN | SIGN_AMINO_ACID)) == SIGN_AMINO_ACID)
		return ALPHABET_PROTEIN;
	if ((signs & (SIGN_BYTE_ESCAPE | SIGN_HIGH_BYTE)) == SIGN_BYTE_ESCAPE)
		return ALPHABET_BYTES;
	return ALPHABET_TEXT;
}

static enum alphabet_kind
conclude(const struct evidence *evidence)
{
	enum alphabet_kind of_rest = kind_of_signs(evidence->rest);
	bool heading = evidence->titled ||
	    (evidence->first & SIGN_LOWER_CASE && evidence->first & SIGN_NOT_NUCLEIC &&
		!(evidence->rest & SIGN_LOWER_CASE));

	return heading && of_rest != ALPHABET_TEXT
	    ? of_rest
	    : kind_of_signs(evidence->first | evidence->rest);
}

/* Labels and words must alternate.  In groups, the labels must also count up from 1. */
static void
follow_labels(struct evidence *evidence, const char *line)
{
	bool header = line[0] == '>';
	struct label label;

	evidence->unlabelled |= header == evidence->after_label;
	evidence->after_label = header;
	evidence->noted |= header && strchr(line, ' ');
	if (!header || evidence->unlabelled)
		return;
	if (!line_is_label(line, &label) ||
	    (label.group.end > label.group.start && label.serial != 1 &&
		label.serial != evidence->serial + 1)) {
		evidence->unlabelled = true;
		return;
	}
	evidence->labels++;
	evidence->steps +=
	    label.serial == evidence->serial + 1 || label.group.end > label.group.start;
	evidence->rises += label.serial > evidence->serial;
	evidence->serial = label.serial;
}

/* Serial numbers count up from 1, or at least mostly rise, if lists were filtered or joined. */
static bool
labels_are_counts(const struct evidence *evidence)
{
	return evidence->steps < evidence->labels &&
	    (evidence->labels < 10 || 4 * evidence->rises <= 3 * evidence->labels);
}

static int
gather(struct list_lines *sample, struct evidence *evidence)
{
	char *line;
	size_t length;
	int status;

	while ((status = list_lines_next(sample, &line, &length)) > 0) {
		if (length > 0)
			follow_labels(evidence, line);
		if (line[0] == '>' || line_is_filler(line) ||
		    (evidence->first && line_is_our_header(line)))
			continue;
		bool title = !evidence->rest && (!evidence->first || islower((uint8_t)line[1])) &&
		    line_is_title(line, length);
		unsigned *signs = evidence->first && !title ? &evidence->rest : &evidence->first;
		unsigned shown = signs_of_line(evidence, line, length);

		*signs |= shown;
		evidence->titled |= title;
		evidence->lines++;
		evidence->dna_lines += !(shown & (SIGN_NOT_NUCLEIC | SIGN_LOWER_CASE));
		evidence->numbered_lines += is_numbered(line);
		evidence->table_lines += has_later_bases(line);
	}
	return status;
}

/* Ends the sample after a line, in UTF-16 too, so that it cuts no character in two. */
static size_t
sample_size(const uint8_t *data, size_t size)
{
	if (size < SAMPLE_SIZE)
		return size;
	const uint8_t *newline = memrchr(data, '\n', SAMPLE_SIZE - 1);
	bool wide = memchr(data, 0, 8) != NULL;

	size = newline ? (size_t)(newline - data) + 1 : SAMPLE_SIZE;
	return wide ? size + size % 2 : size;
}

/*
 * Whether a list of patterns is plainly one to a line, which lets a pipe be answered as it comes:
 * 1, 0 or -1. In DNA and protein the first line must show that, by being letters alone.
 */
static int
has_plain_patterns(struct source *source, struct list_choices choices)
{
	const uint8_t *data;
	size_t size, length = 0;

	if (!choices.patterns || choices.format == LIST_FASTA || source_facts(source).path)
		return 0;
	if (alphabet_kind_is_open(choices.kind) || choices.kind == ALPHABET_BYTES)
		return 1;
	do {
		if (source_peek(source, length + 1, &data, &size))
			return -1;
	} while (length < size && isalpha(data[length]) && ++length < SAMPLE_SIZE);
	return length > 0 && length < size && (data[length] == '\n' || data[length] == '\r');
}

int
list_detect(struct source *source, struct list_choices choices, struct list_layout *layout)
{
	struct evidence evidence = {0};
	struct alphabet protein;
	const uint8_t *data;
	size_t size;
	int plain = has_plain_patterns(source, choices);

	*layout = (struct list_layout){.kind = choices.kind};
	if (plain)
		return plain < 0 ? -1 : 0;
	if (source_peek(source, SAMPLE_SIZE, &data, &size))
		return -1;
	if (list_layout_detect(source_name(source), data, sample_size(data, size), choices, layout))
		return -1;
	struct list_lines sample = {
	    source_open_memory(source_name(source), data, sample_size(data, size)),
	    .layout = *layout};

	if (!sample.source)
		return -1;
	alphabet_init(&protein, ALPHABET_PROTEIN);
	for (int byte = 0; byte < 256; byte++)
		evidence.of_byte[byte] = signs_of_byte(byte, &protein);
	int status = gather(&sample, &evidence);

	source_close(sample.source);
	list_lines_free(&sample);
	layout->kind = conclude(&evidence);
	layout->doubt = layout->kind == ALPHABET_TEXT ? doubt_about_text(&evidence) : NULL;
	layout->labelled = !evidence.unlabelled && (!evidence.after_label || size >= SAMPLE_SIZE);
	layout->counted = layout->labelled && !evidence.noted && labels_are_counts(&evidence);
	layout->drops |= layout->counted || (layout->labelled && evidence.noted);
	return status;
}
