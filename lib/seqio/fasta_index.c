/*
 * Regions of a FASTA file by way of its .fai and, for BGZF, its .gzi.  The index only says where
 * to start: the usual parser reads from there, so the result is that of reading the whole file.
 */
#include "seqio/fasta.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "seqio/sidecar.h"

/* Nearer regions are reached by parsing, which counts coordinates rightly even past gaps. */
enum { JUMP_MIN = 1 << 20, GZI_ENTRY = 16, BGZF_EOF_SIZE = 28 };

struct entry {
	const char *name;
	uint64_t length, offset, line_symbols, line_bytes;
};

struct index {
	struct parser *parser;
	const char *path;
	struct source *entries, *blocks; /* .fai and .gzi */
	struct source *at;               /* the file, from the last place sought */
};

static bool
parse_entry(char *line, struct entry *entry)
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
	    (entry->line_symbols > 0 && entry->line_bytes > entry->line_symbols);
}

static uint64_t
offset_of(const struct entry *entry, uint64_t coordinate)
{
	return coordinate == 0
	    ? entry->offset
	    : entry->offset + coordinate / entry->line_symbols * entry->line_bytes +
		coordinate % entry->line_symbols;
}

/* Splits an offset into that of its BGZF block and what is left to skip. */
static int
find_block(struct source *blocks, uint64_t *offset, uint64_t *skip)
{
	const uint8_t *data;
	size_t size;
	uint64_t wanted = *offset;

	if (source_peek(blocks, SIZE_MAX, &data, &size))
		return -1;
	*offset = 0;
	*skip = wanted;
	for (size_t at = 8; at + GZI_ENTRY <= size && load_le64(data + at + 8) <= wanted;
	     at += GZI_ENTRY) {
		*offset = load_le64(data + at);
		*skip = wanted - load_le64(data + at + 8);
	}
	return 0;
}

/* In the functions from here on, 0 means that the index does not fit the file. */
static int
seek(struct index *index, uint64_t offset)
{
	uint64_t skip = 0;

	if (index->blocks && find_block(index->blocks, &offset, &skip))
		return -1;
	if (offset >= source_facts(index->parser->source).size)
		return 0;
	source_close(index->at);
	if (!(index->at = source_open_at(index->path, offset, 1)))
		return -1;
	do {
		const uint8_t *data;
		size_t size;

		if (source_peek(index->at, 1, &data, &size))
			return -1;
		if (size == 0 || !index->blocks != !source_facts(index->at).compression)
			return 0;
		source_skip(index->at, min_u64(size, skip));
		skip -= min_u64(size, skip);
	} while (skip > 0);
	return 1;
}

static int
pass_header(struct index *index, const struct entry *entry, uint64_t previous_end)
{
	char *line = NULL;
	size_t length = 0;
	int found = seek(index, previous_end);

	while (found > 0 && length == 0)
		found = source_line(index->at, &line, &length);
	if (found <= 0 || line[0] != '>')
		return found < 0 ? -1 : 0;
	line += 1 + strspn(line + 1, " \t");
	line[strcspn(line, " \t")] = '\0';
	return strcmp(line, entry->name) == 0;
}

/* Moves to the start of the line that holds `origin`, and lowers that to the line's coordinate. */
static int
jump(struct index *index, const struct entry *entry, uint64_t *origin)
{
	const uint8_t *data;
	size_t size;

	if (source_peek(index->at, JUMP_MIN, &data, &size))
		return -1;
	for (size_t i = 0; i < min_u64(size, JUMP_MIN) && *origin > 0; i++)
		if (data[i] > ' ' && index->parser->encoder.table[data[i]] > CLASS_BREAK)
			*origin = 0;
	*origin -= *origin % entry->line_symbols;
	if (*origin == 0)
		return 1;
	int found = seek(index, offset_of(entry, *origin) - 1);

	return found > 0 ? source_starts_with(index->at, "\n", 1) : found;
}

static int
read_entry(struct index *index, const struct entry *entry, const struct region *hull,
    uint64_t previous_end)
{
	struct parser *parser = index->parser;
	const struct layout *layout = &parser->target->layout;
	struct fasta fasta = {0};
	uint64_t origin =
	    hull->start < JUMP_MIN ? 0 : min_u64(hull->start, entry->length - !!entry->length);
	int result = pass_header(index, entry, previous_end);

	if (result > 0 && origin > 0)
		result = jump(index, entry, &origin);
	if (result <= 0)
		return result;
	if (parser_begin_record(parser, entry->name, strlen(entry->name), origin))
		return -1;
	while (result > 0 && origin + layout->records[layout->record_count - 1].length < hull->end)
		result = fasta_sequence(parser, &fasta, index->at);
	return result < 0 ? -1 : 1;
}

static int
read_entries(struct index *index)
{
	struct parser *parser = index->parser;
	uint64_t previous_end = 0;
	char *line;
	size_t length;
	int more;

	while ((more = source_line(index->entries, &line, &length)) > 0) {
		struct entry entry;
		struct region hull;

		if (!parse_entry(line, &entry))
			return 0;
		parser->where.number++;
		if (region_filter_wants(parser->filter, entry.name, strlen(entry.name), &hull) &&
		    (more = read_entry(index, &entry, &hull, previous_end)) <= 0)
			return more;
		previous_end = offset_of(&entry, entry.length);
	}
	return more < 0 ? -1 : previous_end > 0;
}

static int
open_sidecar(const char *path, const char *suffix, struct source **source)
{
	char name[PATH_MAX];

	if (!sidecar_find(path, "", suffix, name))
		return 0;
	*source = source_open(name, 1);
	return *source ? 1 : -1;
}

/* A file that was cut short is left to the usual reader, which will say so. */
static int
has_eof_block(const struct source_facts *facts)
{
	uint8_t end[BGZF_EOF_SIZE];
	int fd = open(facts->path, O_RDONLY | O_CLOEXEC);
	ssize_t got = fd < 0
	    ? -1
	    : pread(fd, end, sizeof(end), (off_t)(max_u64(facts->size, sizeof(end)) - sizeof(end)));
	int result = got < 0 ? fail_errno("%s", facts->path)
			     : got == sizeof(end) && memcmp(end, "\x1f\x8b\x08\x04", 4) == 0 &&
		load_le32(end + sizeof(end) - 4) == 0;

	if (fd >= 0)
		close(fd);
	return result;
}

int
fasta_read_indexed(struct parser *parser)
{
	struct source_facts facts = source_facts(parser->source);
	struct index index = {.parser = parser, .path = facts.path};
	int result = open_sidecar(facts.path, ".fai", &index.entries);

	if (result > 0 && facts.compression)
		result = open_sidecar(facts.path, ".gzi", &index.blocks);
	if (result > 0 && facts.compression)
		result = has_eof_block(&facts);
	if (result > 0 && (result = read_entries(&index)) == 0) {
		warning("%s: its index does not fit it; reading it all", facts.path);
		text_clear(parser->target);
		parser->in_record = false;
		parser->where.number = 0;
	}
	if (result > 0)
		verbose("%s: read by way of %s.fai", facts.path, facts.path);
	source_close(index.at);
	source_close(index.blocks);
	source_close(index.entries);
	return result;
}
