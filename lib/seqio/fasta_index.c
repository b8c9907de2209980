/* Reads a .fai, and checks it against its FASTA file.  Here 0 means that the two do not fit. */
#include "seqio/fasta_index.h"

#include <htslib/bgzf.h>
#include <htslib/hts.h>
#include <htslib/kstring.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "seqio/sidecar.h"

/* Where a record's lines start in the file, and their length without and with the line end. */
struct fai_lines {
	uint64_t offset, symbols, bytes;
};

static uint64_t
offset_of(const struct fai_lines *lines, uint64_t coordinate)
{
	return lines->offset + coordinate / lines->symbols * lines->bytes +
	    coordinate % lines->symbols;
}

static bool
seek(const struct fasta_index *index, uint64_t offset)
{
	return offset <= INT64_MAX && bgzf_useek(index->file, (off_t)offset, SEEK_SET) >= 0;
}

/* Leaves the name in `line`.  Only lines that end in one byte or two are allowed for. */
static bool
parse_entry(char *line, uint64_t *length, struct fai_lines *lines)
{
	uint64_t *numbers[] = {length, &lines->offset, &lines->symbols, &lines->bytes};

	strsep(&line, "\t");
	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		char *field = strsep(&line, "\t"), *end;

		if (!field)
			return false;
		*numbers[i] = strtoull(field, &end, 10);
		if (end == field || *end || *numbers[i] > INT64_MAX / 4)
			return false;
	}
	return *length == 0 || (lines->symbols > 0 && lines->bytes - lines->symbols - 1 < 2);
}

/*
 * Whether the first line that is not blank, from byte `from` on, is the header of `name` and ends
 * at byte `to`; or, if `name` is NULL, whether there is no such line.
 */
static bool
has_header(const struct fasta_index *index, uint64_t from, const char *name, uint64_t to)
{
	kstring_t line = KS_INITIALIZE;
	int length = seek(index, from) ? 0 : -2;

	while (length == 0)
		length = bgzf_getline(index->file, '\n', &line);
	bool fits = !name && length == -1;

	if (name && length > 0 && line.s[0] == '>') {
		char *found = line.s + 1 + strspn(line.s + 1, " \t");

		found[strcspn(found, " \t")] = '\0';
		fits = strcmp(found, name) == 0 && (uint64_t)bgzf_utell(index->file) == to;
	}
	ks_free(&line);
	return fits;
}

static bool
starts_line(const struct fasta_index *index, uint64_t offset)
{
	return seek(index, offset - 1) && bgzf_getc(index->file) == '\n';
}

/*
 * Whether the second and the last of the `lines` of a record of `length` start where they should.
 */
static bool
has_lines(const struct fasta_index *index, const struct fai_lines *lines, uint64_t length)
{
	return length <= lines->symbols ||
	    (starts_line(index, offset_of(lines, lines->symbols)) &&
		starts_line(index, offset_of(lines, length - 1 - (length - 1) % lines->symbols)));
}

/* Each record must start where the one before ends, and the last must end with the file. */
static int
read_entries(struct fasta_index *index, struct source *entries)
{
	struct layout *layout = &index->layout;
	struct fai_lines lines;
	uint64_t end = 0, length;
	char *line;
	size_t size;
	int more;

	while ((more = source_line(entries, &line, &size)) > 0) {
		const size_t number = layout->record_count;

		if (!parse_entry(line, &length, &lines) ||
		    !has_header(index, end, line, lines.offset) ||
		    !has_lines(index, &lines, length))
			return 0;
		if (RESERVE(index->lines, index->line_capacity, number + 1) ||
		    layout_add_record(layout, line, strlen(line), 0))
			return -1;
		layout->records[number].length = length;
		index->lines[number] = lines;
		end = length ? offset_of(&lines, length - 1) + 1 : lines.offset;
	}
	/* The last symbol must be there, too: a seek may pass the end of a file that was cut. */
	return more < 0 ? -1
			: end > 0 && seek(index, end - 1) && bgzf_getc(index->file) >= 0 &&
		has_header(index, end, NULL, 0);
}

static int
warn_of_misfit(const struct fasta_index *index)
{
	warning("%s: its index does not fit it; reading it all", index->name);
	return 0;
}

/* A file that lacks its EOF block is left to the usual reader, which will say so. */
int
fasta_index_open(struct fasta_index *index, const struct source *source)
{
	const struct source_facts facts = source_facts(source);
	char path[PATH_MAX], fai[PATH_MAX], gzi[PATH_MAX];

	index->name = facts.path;
	if (!sidecar_find(facts.path, "", ".fai", fai) || !path_for_htslib(facts.path, path) ||
	    (facts.compression && !sidecar_find(facts.path, "", ".gzi", gzi)) ||
	    !(index->file = bgzf_open(path, "r")) ||
	    (facts.compression &&
		(bgzf_compression(index->file) != bgzf || bgzf_check_EOF(index->file) != 1 ||
		    bgzf_index_load(index->file, gzi, NULL) < 0)))
		return 0;
	struct source *entries = source_open(fai, 1);
	const int fits = entries ? read_entries(index, entries) : -1;

	source_close(entries);
	if (fits > 0)
		verbose("%s: read by way of %s.fai", facts.path, facts.path);
	return fits ? fits : warn_of_misfit(index);
}

void
fasta_index_close(struct fasta_index *index)
{
	if (index->file)
		bgzf_close(index->file);
	layout_free(&index->layout);
	free(index->lines);
	*index = (struct fasta_index){0};
}

/* Whether the bytes are all visible, and none belongs to a header, a comment or FASTQ. */
static bool
are_symbols(const uint8_t *bytes, size_t size)
{
	bool odd = false;

	for (size_t i = 0; i < size; i++)
		odd |= (bytes[i] <= ' ') | (bytes[i] > '~') | (bytes[i] == '>') |
		    (bytes[i] == ';') | (bytes[i] == '@') | (bytes[i] == '+');
	return !odd;
}

/* Reads the line end that must follow each full line. */
static bool
skip_line_end(const struct fasta_index *index, const struct fai_lines *lines)
{
	return (lines->bytes - lines->symbols == 1 || bgzf_getc(index->file) <= ' ') &&
	    bgzf_getc(index->file) == '\n';
}

int
fasta_index_fetch(struct fasta_index *index, const struct record *record, uint64_t start,
    uint64_t end, struct buffer *symbols)
{
	const struct fai_lines *lines = &index->lines[record - index->layout.records];

	symbols->size = 0;
	if (buffer_reserve(symbols, end - start))
		return -1;
	bool fits = start == end || seek(index, offset_of(lines, start));

	for (uint64_t at = start, count; at < end && fits; at += count) {
		count = min_u64(end - at, lines->symbols - at % lines->symbols);
		fits =
		    bgzf_read(index->file, symbols->data + (at - start), count) == (ssize_t)count &&
		    (at + count == end || skip_line_end(index, lines));
	}
	symbols->size = end - start;
	return fits && are_symbols(symbols->data, symbols->size) ? 1 : warn_of_misfit(index);
}
