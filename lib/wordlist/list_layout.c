/* Telling a list's layout from its first lines. */
#include "wordlist/list_layout.h"

#include <ctype.h>
#include <stdlib.h>

#include "wordlist/list_line.h"

enum {
	USUAL_WIDTH = 40, /* FASTA is hardly wrapped at less, */
	LEAST_WIDTH = 10, /* and never at less than this, except in a record of a few lines */
	FEW_LINES = 4,
	ROWS_JUDGED = 1000,
	PREAMBLE_MAX = 8, /* rows above the titles */
	LEAST_WORD = 3
};

#define BASES "ACGTUNacgtun"
#define BASE_SETS BASES "BDHKMRSVWYbdhkmrsvwy"
#define AMINO_ACIDS "ACDEFGHIKLMNPQRSTVWYX"

/* The lines after the headers, for as long as they could be wrapped sequence. */
struct wrapping {
	bool possible, ragged;
	size_t width, last, lines, most_lines;
};

static void
follow_wrapping(struct wrapping *wrapping, const char *line, size_t length)
{
	if (line[0] == '>') {
		wrapping->lines = 0;
		return;
	}
	if (wrapping->lines++ > 0) {
		wrapping->width += wrapping->width ? 0 : wrapping->last;
		wrapping->possible &=
		    wrapping->last == wrapping->width && length <= wrapping->width;
		wrapping->ragged |= length < wrapping->width;
	}
	wrapping->last = length;
	wrapping->most_lines = max_u64(wrapping->most_lines, wrapping->lines);
	for (size_t i = 0; i < length; i++)
		wrapping->possible &= isalpha((uint8_t)line[i]) != 0;
}

static int
detect_wrapping(struct source *sample, struct list_choices choices, struct list_layout *layout)
{
	struct wrapping wrapping = {.possible = true};
	bool first = true;
	char *line;
	size_t length;
	int more = 0;

	while (wrapping.possible && (more = source_line(sample, &line, &length)) > 0)
		if (length > 0) {
			wrapping.possible &= !first || line[0] == '>';
			follow_wrapping(&wrapping, line, length);
			first = false;
		}
	if (more < 0 || !wrapping.possible || wrapping.width < LEAST_WORD ||
	    (wrapping.width < LEAST_WIDTH && wrapping.most_lines > FEW_LINES))
		return more < 0 ? -1 : 0;
	layout->wrapped = choices.patterns
	    ? wrapping.width >= USUAL_WIDTH || wrapping.most_lines <= FEW_LINES
	    : wrapping.width >= USUAL_WIDTH && wrapping.ragged;
	warning("%s: taking %s; --list-format %s reads it the other way", source_name(sample),
	    layout->wrapped ? "the lines after each >name as one wrapped word"
			    : "each line after a >name as a word",
	    layout->wrapped ? "lines" : "fasta");
	return 0;
}

/* What the rows below the first have shown, or the first if it is alone.  Bit i is for column i. */
struct table {
	char separator;
	bool degenerate; /* the words may have IUPAC codes, which also spell many a primer's name */
	size_t columns, rows, first_columns;
	uint64_t first_line;
	uint64_t titles,
	    first_letters; /* of the first row: usual titles, and cells that could be words */
	uint64_t numbers, strands, bases, amino_acids, long_words;
	uint64_t longer; /* at least twice as long as the first cell */
	bool spans,
	    lengths; /* columns 2 and 3 span the fourth's letters; it is the fifth's length */
	bool ragged, ours;
};

static bool
consists_of(const char *cell, const char *symbols)
{
	return *cell && cell[strspn(cell, symbols)] == '\0';
}

static bool
spells_bases(const struct table *table, const char *cell)
{
	return consists_of(cell, table->degenerate ? BASE_SETS : BASES);
}

static void
judge_row(struct table *table, char *const *cells, size_t count)
{
	if (table->rows++ <= 1) {
		table->columns = count;
		table->longer = table->numbers = table->strands = table->bases =
		    table->amino_acids = low_bits((unsigned)count);
		table->long_words &= table->first_letters;
		table->spans = table->lengths = count >= 5;
	}
	table->ragged |= count != table->columns;
	for (size_t i = 0; i < count; i++) {
		const uint64_t bit = UINT64_C(1) << i;

		table->numbers &= consists_of(cells[i], "0123456789") ? UINT64_MAX : ~bit;
		table->strands &= consists_of(cells[i], "+-") ? UINT64_MAX : ~bit;
		table->bases &= spells_bases(table, cells[i]) ? UINT64_MAX : ~bit;
		table->amino_acids &= consists_of(cells[i], AMINO_ACIDS) ? UINT64_MAX : ~bit;
		table->long_words |= strlen(cells[i]) >= LEAST_WORD ? bit : 0;
		table->longer &= strlen(cells[i]) >= 2 * strlen(cells[0]) ? UINT64_MAX : ~bit;
	}
	table->spans = table->spans && count >= 5 &&
	    strtoull(cells[2], NULL, 10) - strtoull(cells[1], NULL, 10) <= strlen(cells[3]);
	table->lengths = table->lengths && count >= 5 && !consists_of(cells[4], "0123456789.-") &&
	    strtoull(cells[3], NULL, 10) <= strlen(cells[4]);
}

/* A row with a number in it is data, though a peptide in it may spell a title. */
static uint64_t
titles_among(char *const *cells, size_t count)
{
	uint64_t titles = 0;

	for (size_t i = 0; i < count; i++) {
		if (consists_of(cells[i], "0123456789"))
			return 0;
		titles |= (uint64_t)line_is_title(cells[i], strlen(cells[i])) << i;
	}
	return titles;
}

static void
judge_first_row(struct table *table, char *const *cells, size_t count)
{
	table->first_columns = count;
	table->titles = titles_among(cells, count);
	for (size_t i = 0; i < count; i++)
		table->first_letters |=
		    (uint64_t)(spells_bases(table, cells[i]) || consists_of(cells[i], AMINO_ACIDS))
		    << i;
}

/* Reads the rows as parted by the table's separator.  Excel may name that on a first line. */
static int
survey_table(struct source *sample, struct table *table)
{
	char *line, *cells[TABLE_COLUMNS_MAX];
	size_t length;
	int more = 0;

	while (table->rows < ROWS_JUDGED && (!table->ragged || table->rows <= PREAMBLE_MAX) &&
	    (more = source_line(sample, &line, &length)) > 0) {
		if (line[0] == '>' || line_is_filler(line) ||
		    (table->rows == 0 && strncmp(line, "sep=", 4) == 0) ||
		    (table->rows > 0 && line_is_our_header(line)))
			continue;
		table->ours |= line_is_our_header(line);
		const size_t count = line_split(line, table->separator, cells);

		if (table->rows <= PREAMBLE_MAX && !table->titles && count > 1 &&
		    titles_among(cells, count))
			*table = (struct table){
			    table->separator, table->degenerate, .ours = table->ours};
		if (table->rows == 0) {
			table->first_line = source_location(sample).number;
			judge_first_row(table, cells, count);
		}
		judge_row(table, cells, count);
	}
	return more < 0 ? -1 : 0;
}

/* R's write.table gives the column of row names no title, so the titles are shifted. */
static int
choose_column(const char *file, const struct table *table, struct list_layout *layout)
{
	const unsigned shift = table->columns == table->first_columns + 1;
	const uint64_t letters = table->bases | table->amino_acids, titles = table->titles << shift;
	const uint64_t likely = table->bases & table->long_words
	    ? table->bases & table->long_words
	    : table->amino_acids & table->long_words;
	const bool places = table->separator == '\t' && (table->numbers & 6) == 6;
	uint64_t chosen = 0;

	if (places && table->strands & 8)
		return fail("%s: these are witnesses, which do not spell their words; make the "
			    "list without -O witness",
		    file);
	if (places && table->columns == 6 && table->spans && table->numbers & 16 &&
	    table->strands & 32)
		chosen = 8;
	else if (places && table->columns == 5 && table->numbers & 8 && table->lengths)
		chosen = 16;
	else if (titles & ~table->numbers)
		chosen = titles & letters ? titles & letters : titles & ~table->numbers;
	else if (table->degenerate && table->bases & table->longer & ~UINT64_C(1))
		chosen = table->bases & table->longer & ~UINT64_C(1);
	else if (!(table->bases & 1) && !(likely & 1) && (table->bases & likely || !(letters & 1)))
		chosen = likely;
	if (table->separator == ' ')
		chosen &= letters & table->long_words;
	if (!chosen || (chosen & 1 && letters & 1 && table->first_line == 1))
		return 0;
	layout->separator = table->separator;
	layout->column = trailing_zeros(chosen);
	const bool titled =
	    !places && (shift || titles & chosen || !(table->first_letters >> layout->column & 1));

	layout->title_lines = table->first_line - !titled;
	message(places ? VERBOSITY_VERBOSE : VERBOSITY_NORMAL, (struct location){.file = file},
	    "taking the words from column %u%s", layout->column + 1,
	    titled ? ", below its title" : "");
	return 0;
}

/* Returns 1 if the list is a table with this separator, 0 if not, or -1. */
static int
detect_table(
    struct source *sample, char separator, struct list_choices choices, struct list_layout *layout)
{
	struct table table = {separator, .degenerate = choices.kind == ALPHABET_IUPAC};

	if (survey_table(sample, &table))
		return -1;
	if (table.ragged || table.columns < 2)
		return 0;
	/* In other alphabets a word may hold any symbol but a tab, and it comes first. */
	if (!alphabet_kind_is_open(choices.kind) && choices.kind != ALPHABET_BYTES && !table.ours &&
	    choose_column(source_name(sample), &table, layout))
		return -1;
	if (separator != '\t' && !layout->separator && !((table.bases | table.amino_acids) & 1))
		return 0;
	layout->drops = layout->column == 0 && (!table.ours || table.columns > 2);
	return 1;
}

int
list_layout_detect(const char *file, const uint8_t *data, size_t size, struct list_choices choices,
    struct list_layout *layout)
{
	static const char separators[] = "\t,; ";
	const bool may_wrap = choices.format == LIST_AUTO && !alphabet_kind_is_open(choices.kind) &&
	    choices.kind != ALPHABET_BYTES;
	int found = 0;

	*layout = (struct list_layout){.wrapped = choices.format == LIST_FASTA};
	for (size_t i = 0; i < sizeof(separators) && found == 0 && !layout->wrapped; i++) {
		struct source *sample = source_open_memory(file, data, size);

		if (!sample)
			return -1;
		if (separators[i])
			found = detect_table(sample, separators[i], choices, layout);
		else if (may_wrap)
			found = detect_wrapping(sample, choices, layout);
		source_close(sample);
	}
	return found < 0 ? -1 : 0;
}
