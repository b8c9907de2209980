/*
 * Regions of a FASTA file by way of its .fai and, for BGZF, its .gzi.  htslib fetches the symbols.
 * It trusts an index blindly, so the entries are first checked against the file.  In the functions
 * here, 0 means that the index does not fit.
 */
#include "seqio/fasta.h"

#include <htslib/bgzf.h>
#include <htslib/faidx.h>
#include <htslib/hts.h>
#include <htslib/kstring.h>
#include <stdlib.h>
#include <string.h>

#include "seqio/sidecar.h"

enum { FETCH_SIZE = 1 << 20 };

struct fai_entry {
	const char *name;
	uint64_t length, offset, line_symbols, line_bytes;
};

struct indexed_fasta {
	struct parser *parser;
	char path[PATH_MAX], fai_path[PATH_MAX], gzi_path[PATH_MAX];
	bool compressed;
	struct source *entries;
	BGZF *file;
	faidx_t *faidx;
	kstring_t line;
};

/* Lines that end in anything but LF or CRLF would put faidx out of step. */
static bool
parse_entry(char *line, struct fai_entry *entry)
{
	uint64_t *numbers[] = {
	    &entry->length, &entry->offset, &entry->line_symbols, &entry->line_bytes};

	entry->name = strsep(&line, "\t");
	for (size_t i = 0; i < COUNT_OF(numbers); i++) {
		char *field = strsep(&line, "\t"), *end;

		if (!field)
			return false;
		*numbers[i] = strtoull(field, &end, 10);
		if (end == field || *end)
			return false;
	}
	return entry->length == 0 ||
	    (entry->line_symbols > 0 && entry->line_bytes - entry->line_symbols - 1 < 2);
}

static uint64_t
offset_of(const struct fai_entry *entry, uint64_t coordinate)
{
	return entry->offset + coordinate / entry->line_symbols * entry->line_bytes +
	    coordinate % entry->line_symbols;
}

/*
 * Whether the first line that is not blank, from an offset on, is the entry's header; or none is.
 */
static int
has_header(struct indexed_fasta *fasta, uint64_t offset, const struct fai_entry *entry)
{
	int length = 0;

	if (offset > INT64_MAX || bgzf_useek(fasta->file, (off_t)offset, SEEK_SET) < 0)
		return 0;
	while (length == 0)
		length = bgzf_getline(fasta->file, '\n', &fasta->line);
	if (!entry || length < 0)
		return !entry && length == -1;
	char *name = fasta->line.s + 1 + strspn(fasta->line.s + 1, " \t");

	name[strcspn(name, " \t")] = '\0';
	return fasta->line.s[0] == '>' && strcmp(name, entry->name) == 0 &&
	    (uint64_t)bgzf_utell(fasta->file) == entry->offset;
}

static int
append_symbols(struct indexed_fasta *fasta, const char *name, uint64_t start, uint64_t count)
{
	struct parser *parser = fasta->parser;
	hts_pos_t size = 0;
	char *symbols = faidx_fetch_seq64(
	    fasta->faidx, name, (hts_pos_t)start, (hts_pos_t)(start + count - 1), &size);
	int result = symbols && (uint64_t)size == count && !strpbrk(symbols, ">;@+");
	struct source *source =
	    result ? source_open_memory(source_name(parser->source), symbols, count) : NULL;
	struct fasta state = {.inside_line = true};
	int more = source != NULL;

	free(symbols);
	while (more > 0)
		more = fasta_sequence(parser, &state, source);
	source_close(source);
	return more < 0 || (result && !source) ? -1 : result;
}

static int
read_entry(struct indexed_fasta *fasta, const struct fai_entry *entry, const struct region *hull)
{
	const uint64_t start = min_u64(hull->start, entry->length),
		       end = min_u64(hull->end, entry->length);
	int result =
	    parser_begin_record(fasta->parser, entry->name, strlen(entry->name), start) ? -1 : 1;

	for (uint64_t at = start; at < end && result > 0; at += FETCH_SIZE)
		result = append_symbols(fasta, entry->name, at, min_u64(end - at, FETCH_SIZE));
	return result;
}

/* Each header that bounds a wanted record is checked, and the end of the file. */
static int
read_entries(struct indexed_fasta *fasta)
{
	struct parser *parser = fasta->parser;
	uint64_t previous_end = 0;
	bool after_wanted = false;
	char *line;
	size_t length;
	int more;

	while ((more = source_line(fasta->entries, &line, &length)) > 0) {
		struct fai_entry entry;
		struct region hull;

		if (!parse_entry(line, &entry))
			return 0;
		const bool wanted =
		    region_filter_wants(parser->filter, entry.name, strlen(entry.name), &hull);

		parser->where.number++;
		if ((wanted || after_wanted) && !has_header(fasta, previous_end, &entry))
			return 0;
		if (wanted && (more = read_entry(fasta, &entry, &hull)) <= 0)
			return more;
		after_wanted = wanted;
		previous_end =
		    entry.length ? offset_of(&entry, entry.length - 1) + 1 : entry.offset;
	}
	return more < 0 ? -1 : previous_end > 0 && has_header(fasta, previous_end, NULL);
}

/* A file that lacks its EOF block is left to the usual reader, which will say so. */
static int
open_files(struct indexed_fasta *fasta)
{
	if (!(fasta->file = bgzf_open(fasta->path, "r")) ||
	    (fasta->compressed &&
		(bgzf_compression(fasta->file) != bgzf || bgzf_check_EOF(fasta->file) != 1 ||
		    bgzf_index_load(fasta->file, fasta->gzi_path, NULL) < 0)) ||
	    !(fasta->faidx = fai_load3(
		  fasta->path, fasta->fai_path, fasta->compressed ? fasta->gzi_path : NULL, 0)))
		return 0;
	return (fasta->entries = source_open(fasta->fai_path, 1)) ? 1 : -1;
}

int
fasta_read_indexed(struct parser *parser)
{
	const struct source_facts facts = source_facts(parser->source);
	struct indexed_fasta fasta = {.parser = parser, .compressed = facts.compression != NULL};

	if (!sidecar_find(facts.path, "", ".fai", fasta.fai_path) ||
	    !path_for_htslib(facts.path, fasta.path) ||
	    (fasta.compressed && !sidecar_find(facts.path, "", ".gzi", fasta.gzi_path)))
		return 0;
	int result = open_files(&fasta);

	/* What faidx fetches has no lines to name. */
	parser->doubted = true;
	if (result > 0 && (result = read_entries(&fasta)) == 0)
		warning("%s: its index does not fit it; reading it all", facts.path);
	if (result > 0)
		verbose("%s: read by way of %s.fai", facts.path, facts.path);
	if (result == 0) {
		region_filter_clear(parser->filter);
		parser->in_record = parser->doubted = false;
		parser->where.number = parser->encoder.letters = parser->encoder.breaks = 0;
	}
	source_close(fasta.entries);
	if (fasta.file)
		bgzf_close(fasta.file);
	fai_destroy(fasta.faidx);
	ks_free(&fasta.line);
	return result;
}
