/* Fetches bases from an indexed FASTA file, or else from a text that holds the whole genome. */
#include "variant/genome.h"

#include <ctype.h>
#include <stdlib.h>

#include "seq/region.h"
#include "seqio/detect.h"
#include "seqio/fasta_index.h"
#include "seqio/reader.h"

struct genome {
	const char *path;
	struct inputs inputs;
	struct fasta_index index; /* closed if the genome is in `text` */
	struct text text;
	struct record_index records;
};

static int
read_whole(struct genome *genome)
{
	fasta_index_close(&genome->index);
	record_index_free(&genome->records);
	genome->records = (struct record_index){0};
	if (text_read_as(&genome->inputs, &(struct read_options){0},
		(struct read_plan){.gaps_are_breaks = true}, &genome->text))
		return -1;
	if (!alphabet_has_strands(&genome->text.alphabet))
		return fail("%s: the genome comes first and must be DNA, but this is %s",
		    source_name_of(genome->path), alphabet_name(&genome->text.alphabet));
	return record_index_add(&genome->records, &genome->text.layout);
}

/*
 * Returns as fasta_index_open.  What is plainly not DNA is left to read_whole, which refuses it.  A
 * start that tells nothing is no reason to shun the index, since what is fetched is checked.
 */
static int
open_index(struct genome *genome, const struct input *input)
{
	struct detection detection;
	const int fits = fasta_index_open(&genome->index, input->source);

	if (fits <= 0)
		return fits;
	if (detect(input, &(struct alphabet){0}, &detection) == 0)
		return detection.alphabet == ALPHABET_DNA || detection.alphabet == ALPHABET_RNA;
	error_clear();
	return 1;
}

struct genome *
genome_open(const char *path, unsigned threads)
{
	struct genome *genome = memory_zeroed(1, sizeof(*genome));
	struct input input;

	if (!genome)
		return NULL;
	genome->path = path;
	inputs_init(&genome->inputs, &genome->path, 1, threads);
	int indexed = inputs_peek(&genome->inputs, &input);

	if (indexed > 0)
		indexed = open_index(genome, &input);
	if (indexed < 0 ||
	    (indexed ? record_index_add(&genome->records, &genome->index.layout)
		     : read_whole(genome))) {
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
	fasta_index_close(&genome->index);
	inputs_close(&genome->inputs);
	record_index_free(&genome->records);
	text_free(&genome->text);
	free(genome);
}

bool
genome_find(struct genome *genome, const char *name, struct chromosome *found)
{
	const struct layout *layout =
	    genome->index.file ? &genome->index.layout : &genome->text.layout;
	const struct record *record = record_index_sole(&genome->records, name);

	if (record)
		*found = (struct chromosome){
		    (size_t)(record - layout->records), record->origin + record->length};
	return record != NULL;
}

/* Returns as fasta_index_fetch. */
static int
fetch_indexed(
    struct genome *genome, const char *name, uint64_t start, uint64_t end, struct buffer *bases)
{
	const struct record *record = record_index_sole(&genome->records, name);
	const int fits = fasta_index_fetch(&genome->index, record, min_u64(start, record->length),
	    min_u64(end, record->length), bases);

	for (size_t i = 0; i < bases->size && fits > 0; i++) {
		const int base = toupper(bases->data[i]);

		bases->data[i] = (uint8_t)(base == 'U' ? 'T' : strchr("ACGT", base) ? base : 'N');
	}
	return fits;
}

int
genome_fetch(
    struct genome *genome, const char *name, uint64_t start, uint64_t end, struct buffer *bases)
{
	if (genome->index.file) {
		const int fits = fetch_indexed(genome, name, start, end, bases);

		if (fits || read_whole(genome))
			return fits > 0 ? 0 : -1;
	}
	const struct record *record = record_index_sole(&genome->records, name);

	if (!record)
		return fail(
		    "%s: it has several records named '%s'", source_name_of(genome->path), name);
	if (record->origin)
		return fail("%s: it holds only a region of '%s'; give the whole",
		    source_name_of(genome->path), name);
	bases->size = 0;
	for (uint64_t at = record->start + start; at < record->start + min_u64(end, record->length);
	     at++)
		if (buffer_byte(bases,
			text_is_break(&genome->text, at)
			    ? 'N'
			    : (uint8_t) "ACGT"[text_code(&genome->text, at)]))
			return -1;
	return 0;
}
