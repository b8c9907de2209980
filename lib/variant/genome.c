#include "variant/genome.h"

#include <ctype.h>
#include <htslib/faidx.h>
#include <stdlib.h>

#include "seq/region.h"
#include "seqio/reader.h"
#include "seqio/sidecar.h"

struct genome {
	const char *file;
	faidx_t *index; /* or else: */
	struct text text;
	struct record_index records;
};

static int
find_index(struct genome *genome, const char *path)
{
	char local[PATH_MAX], index[PATH_MAX];
	struct source *source = source_open(path, 1);

	if (!source)
		return -1;
	if (sidecar_find(source_facts(source).path, "", ".fai", index) &&
	    path_for_htslib(path, local) && (genome->index = fai_load3(local, index, NULL, 0)))
		verbose("%s: read by way of %s", path, index);
	source_close(source);
	return 0;
}

static int
read_whole(struct genome *genome, const char *path, unsigned threads)
{
	struct inputs inputs;

	inputs_init(&inputs, &path, 1, threads);
	bool failed = text_read(&inputs, &(struct read_options){0}, &genome->text) ||
	    record_index_add(&genome->records, &genome->text.layout);

	inputs_close(&inputs);
	if (!failed && !alphabet_has_strands(&genome->text.alphabet))
		return fail("%s: the genome comes first and must be DNA, but this is %s",
		    genome->file, alphabet_name(&genome->text.alphabet));
	return failed ? -1 : 0;
}

struct genome *
genome_open(const char *path, unsigned threads)
{
	struct genome *genome = memory_zeroed(1, sizeof(*genome));
	char index[PATH_MAX];

	if (!genome)
		return NULL;
	genome->file = source_name_of(path);

	/* A FIFO has no index, and must be opened only once. */
	if ((sidecar_find(path, "", ".fai", index) && find_index(genome, path)) ||
	    (!genome->index && read_whole(genome, path, threads))) {
		genome_close(genome);
		return NULL;
	}
	return genome;
}

void
genome_close(struct genome *genome)
{
	if (!genome)
		return;
	fai_destroy(genome->index);
	record_index_free(&genome->records);
	text_free(&genome->text);
	free(genome);
}

bool
genome_has(struct genome *genome, const char *name)
{
	return genome->index ? faidx_has_seq(genome->index, name)
			     : record_index_sole(&genome->records, name) != NULL;
}

static int
fetch_indexed(const struct genome *genome, const char *name, uint64_t start, uint64_t end,
    struct buffer *bases)
{
	const int length = faidx_seq_len(genome->index, name);
	hts_pos_t size = 0;

	/* htslib moves a start past the end back onto the last base. */
	if (length >= 0 && start >= (uint64_t)length)
		return 0;
	errno = 0;
	char *fetched =
	    faidx_fetch_seq64(genome->index, name, (hts_pos_t)start, (hts_pos_t)end - 1, &size);

	if (!fetched || (length >= 0 && (uint64_t)size < min_u64(end, (uint64_t)length) - start)) {
		free(fetched);
		return errno == ENOMEM
		    ? memory_exhausted()
		    : fail("%s: it is cut short, or its .fai is wrong; remake that", genome->file);
	}
	for (hts_pos_t i = 0; i < size; i++) {
		const int base = toupper((uint8_t)fetched[i]);

		fetched[i] = (char)(base == 'U' ? 'T' : strchr("ACGT", base) ? base : 'N');
	}
	int result = buffer_append(bases, fetched, (size_t)size);

	free(fetched);
	return result;
}

int
genome_fetch(
    struct genome *genome, const char *name, uint64_t start, uint64_t end, struct buffer *bases)
{
	bases->size = 0;
	if (genome->index)
		return fetch_indexed(genome, name, start, end, bases);
	const struct record *record = record_index_sole(&genome->records, name);

	if (record->origin)
		return fail(
		    "%s: it holds only a region of '%s'; give the whole", genome->file, name);
	for (uint64_t at = record->start + start; at < record->start + min_u64(end, record->length);
	     at++)
		if (buffer_byte(bases,
			text_is_break(&genome->text, at)
			    ? 'N'
			    : (uint8_t) "ACGT"[text_code(&genome->text, at)]))
			return -1;
	return 0;
}
