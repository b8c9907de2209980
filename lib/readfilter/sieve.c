#include "readfilter/sieve.h"

#include <htslib/sam.h>
#include <inttypes.h>
#include <stdlib.h>

#include "seqio/parser.h"

enum { NOT_PRIMARY = BAM_FSECONDARY | BAM_FSUPPLEMENTARY };

/* It lasts until its input moves on. */
struct read {
	const char *name;
	const uint8_t *original;
	size_t size;
	uint64_t hits;
	unsigned flags;
};

struct sifting {
	struct sieve *sieve;
	struct text recoded;
	_Atomic uint64_t *hits;

	/* The reads of one name so far: each is its struct, and then its original. */
	struct buffer template, name;
	uint64_t template_hits;
	unsigned mates; /* BAM_FREAD1 and BAM_FREAD2, for the primary reads among them */
	bool has_pair, repeats_mate;
};

static int
count_hit(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	const struct sifting *sifting = context;
	_Atomic uint64_t *hits = sifting->hits + layout_record_at(&slice->text->layout, position);

	(void)pattern;
	return atomic_fetch_add_explicit(hits, 1, memory_order_relaxed) + 1 >=
	    sifting->sieve->min_hits;
}

static int
search_slice(void *context, const struct slice *slice)
{
	return word_set_search(((struct sifting *)context)->sieve->set, slice, count_hit, context);
}

static int
search_chunk(struct sifting *sifting, struct sieve_input *input)
{
	const struct sieve *sieve = sifting->sieve;
	const struct text *text = &input->chunk->text;
	const size_t count = input->chunk->records.count;
	const struct record *last = &text->layout.records[count - 1];

	if (word_set_adapt(sieve->set, &text, &sifting->recoded) ||
	    RESERVE(input->hits, input->hit_capacity, count))
		return -1;
	for (size_t i = 0; i < count; i++)
		atomic_init(&input->hits[i], 0);
	const struct pieces pieces = pieces_of(
	    text, 0, last->start + last->length, max_u64(sieve->set->longest, 1), sieve->threads);

	sifting->hits = input->hits;
	input->searched = true;
	return pieces_run(&pieces, sieve->threads, search_slice, sifting);
}

/* Returns 1, 0 at the end, or -1. */
static int
next_read(struct sifting *sifting, unsigned side, struct read *read)
{
	struct sieve_input *input = &sifting->sieve->inputs[side];

	if (!input->chunk || input->next == input->chunk->records.count) {
		int more = record_queue_next(
		    input->queue, sifting->sieve->inputs[!side].queue, &input->chunk);

		if (more <= 0)
			return more;
		input->next = 0;
		input->searched = false;
	}
	if (!input->searched && search_chunk(sifting, input))
		return -1;
	const struct layout *layout = &input->chunk->text.layout;
	const struct originals *records = &input->chunk->records;
	const size_t i = input->next++;

	*read = (struct read){layout_name(layout, layout->records[i].name),
	    records->bytes.data + records->starts[i], originals_size(records, i),
	    .hits = atomic_load_explicit(&input->hits[i], memory_order_relaxed)};
	return 1;
}

static bool
passes(const struct sieve *sieve, uint64_t hits)
{
	return (hits >= sieve->min_hits) != sieve->invert;
}

static int
keep(struct sieve *sieve, const struct read *read)
{
	struct record_writer *writer = sieve->writers[(read->flags & BAM_FREAD2) != 0];

	sieve->kept++;
	return writer ? record_writer_put(writer, read->original, read->size) : 0;
}

static int
sift_singles(struct sifting *sifting)
{
	struct read read;
	int more;

	while ((more = next_read(sifting, 0, &read)) > 0)
		if (passes(sifting->sieve, read.hits) && keep(sifting->sieve, &read))
			return -1;
	return more;
}

/* The names are equal, or end in 1 and 2 after a mark such as a slash. */
static bool
are_mates(const char *first, const char *second)
{
	const size_t length = strlen(first);

	return strcmp(first, second) == 0 ||
	    (length > 2 && strncmp(first, second, length - 1) == 0 &&
		strchr("/._:-", first[length - 2]) && first[length - 1] == '1' &&
		strcmp(second + length - 1, "2") == 0);
}

static int
hold(struct sifting *sifting, const struct read *read, size_t name_length)
{
	if (sifting->template.size == 0 &&
	    (buffer_append(&sifting->name, read->name, name_length) ||
		buffer_byte(&sifting->name, '\0')))
		return -1;
	if (!(read->flags & NOT_PRIMARY)) {
		sifting->template_hits += read->hits;
		sifting->repeats_mate |= (sifting->mates & read->flags) != 0;
		sifting->mates |= read->flags & (BAM_FREAD1 | BAM_FREAD2);
	}
	sifting->has_pair |= read->flags & BAM_FPAIRED;
	if (buffer_append(&sifting->template, read, sizeof(*read)))
		return -1;
	return buffer_append(&sifting->template, read->original, read->size);
}

static int
end_template(struct sifting *sifting)
{
	const struct buffer *template = &sifting->template;
	struct read read;

	if (sifting->has_pair &&
	    (sifting->mates != (BAM_FREAD1 | BAM_FREAD2) || sifting->repeats_mate))
		return fail(
		    "%s: read '%s' does not lie beside its one mate; group the reads by name "
		    "with samtools collate",
		    sifting->sieve->inputs[0].name, (const char *)sifting->name.data);
	for (size_t at = 0; at < template->size && passes(sifting->sieve, sifting->template_hits);
	     at += sizeof(read) + read.size) {
		memcpy(&read, template->data + at, sizeof(read));
		read.original = template->data + at + sizeof(read);
		if (keep(sifting->sieve, &read))
			return -1;
	}
	sifting->template.size = sifting->name.size = 0;
	sifting->template_hits = sifting->mates = 0;
	sifting->has_pair = sifting->repeats_mate = false;
	return 0;
}

static int
sift_pairs(struct sifting *sifting)
{
	const struct sieve_input *inputs = sifting->sieve->inputs;
	const unsigned side = inputs[1].queue != NULL;
	struct read read;
	int more;

	for (uint64_t pair = 1; (more = next_read(sifting, 0, &read)) > 0; pair++) {
		if (hold(sifting, &read, strlen(read.name)) ||
		    (more = next_read(sifting, side, &read)) < 0)
			return -1;
		const char *name = (const char *)sifting->name.data;

		if (!more)
			return fail(
			    "%s: the mates are out of step: it ends before the mate of '%s'",
			    inputs[side].name, name);
		if (!are_mates(name, read.name))
			return fail("%s: pair %" PRIu64
				    ": the mates are out of step: '%s' and '%s'",
			    inputs[side].name, pair, name, read.name);
		read.flags = BAM_FREAD2;
		if (hold(sifting, &read, 0) || end_template(sifting))
			return -1;
	}
	if (more == 0 && side && (more = next_read(sifting, 1, &read)) > 0)
		return fail("%s: the mates are out of step: it ends before the mate of '%s'",
		    inputs[0].name, read.name);
	return more;
}

/* The reader has added /1 and /2 to the names of mates. */
static int
sift_templates(struct sifting *sifting, const struct originals *origin)
{
	struct read read;
	int more;

	while ((more = next_read(sifting, 0, &read)) > 0) {
		read.flags = original_flags(origin, read.original);
		const bool numbered = !(read.flags & BAM_FREAD1) != !(read.flags & BAM_FREAD2);
		const size_t length = strlen(read.name) - 2 * numbered;

		if (sifting->name.size &&
		    (sifting->name.size != length + 1 ||
			memcmp(sifting->name.data, read.name, length) != 0) &&
		    end_template(sifting))
			return -1;
		if (hold(sifting, &read, length))
			return -1;
	}
	return more < 0 ? -1 : end_template(sifting);
}

int
sieve_run(struct sieve *sieve)
{
	const struct originals *origin = record_queue_origin(sieve->inputs[0].queue);
	struct sifting sifting = {.sieve = sieve};
	bool failed = text_init(&sifting.recoded) ||
	    (!sieve->paired                                   ? sift_singles(&sifting)
		    : origin->format->traits & HAS_ALIGNMENTS ? sift_templates(&sifting, origin)
							      : sift_pairs(&sifting));

	text_free(&sifting.recoded);
	buffer_free(&sifting.template);
	buffer_free(&sifting.name);
	free(sieve->inputs[0].hits);
	free(sieve->inputs[1].hits);
	return failed ? -1 : 0;
}
