/* Cutting up and recognising single lines of a word list. */
#include "wordlist/list_line.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

bool
alphabet_is_biological(const struct alphabet *alphabet)
{
	return alphabet->kind == ALPHABET_DNA || alphabet->kind == ALPHABET_RNA ||
	    alphabet->kind == ALPHABET_PROTEIN || alphabet->kind == ALPHABET_IUPAC;
}

struct column
exact_column(const char *line, size_t length)
{
	const char *tab = memchr(line, '\t', length);

	return (struct column){line, tab ? tab : line + length};
}

static bool
ends_column(char c)
{
	return c == ' ' || c == '\t' || c == '"' || c == ',' || c == ';';
}

struct column
loose_column(const char *line, size_t length)
{
	struct column column = {.start = line + strspn(line, " \t\"")};

	for (column.end = column.start; column.end < line + length && !ends_column(*column.end);)
		column.end++;
	return column;
}

size_t
line_split(char *line, char separator, char *cells[TABLE_COLUMNS_MAX])
{
	size_t count = 0;

	for (bool more = true; more && count < TABLE_COLUMNS_MAX; line++) {
		line += strspn(line, " ");
		if (separator == ' ' && !*line && count > 0)
			break;
		char *to = cells[count++] = line;
		const bool quoted = *line == '"';

		/* Within quotes, two of them stand for one. */
		for (line += quoted; quoted && *line && (*line != '"' || *++line == '"'); line++)
			*to++ = *line;
		for (; *line && *line != separator; line++)
			*to++ = *line;
		while (to > cells[count - 1] && to[-1] == ' ')
			to--;
		more = *line != '\0';
		*to = '\0';
	}
	return count;
}

bool
line_is_filler(const char *line)
{
	return line[0] == '#' || line[strspn(line, " \t\",;")] == '\0';
}

bool
line_is_our_header(const char *line)
{
	static const char header[] = "word\tlength";

	return line[0] == 'w' && strncmp(line, header, strlen(header)) == 0;
}

bool
line_is_title(const char *line, size_t length)
{
	static const char *const titles[] = {"barcode", "k-mer", "kmer", "maw", "primer", "probe",
	    "motif", "nullomer", "oligo", "pattern", "peptide", "raw", "seq", "sequence", "word"};
	struct column column = loose_column(line, length);
	size_t size = (size_t)(column.end - column.start);

	if (size > 0 && tolower((unsigned char)column.end[-1]) == 's')
		size--;
	for (size_t i = 0; i < COUNT_OF(titles); i++)
		if (strlen(titles[i]) == size && strncasecmp(column.start, titles[i], size) == 0)
			return true;
	return false;
}

bool
cell_is_count_title(const char *cell)
{
	static const char *const titles[] = {
	    "abundance", "count", "counts", "freq", "frequency", "note", "occurrences"};

	for (size_t i = 0; i < COUNT_OF(titles); i++)
		if (strcasecmp(cell, titles[i]) == 0)
			return true;
	return false;
}

bool
line_is_label(const char *line, struct label *label)
{
	const char *name = line + 1, *end = name + strcspn(name, " "), *digits = end;

	while (digits > name && isdigit((uint8_t)digits[-1]))
		digits--;
	if (digits == end || *digits == '0' || (digits > name && digits[-1] != '_'))
		return false;
	label->group = (struct column){name, digits > name ? digits - 1 : name};
	label->serial = strtoull(digits, NULL, 10);
	return true;
}
