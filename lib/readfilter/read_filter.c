/* Counts each read's hits, brings a template (the reads of one name) together, and judges it. */
#include "readfilter/read_filter.h"

#include <htslib/sam.h>
#include <inttypes.h>
#include <stdlib.h>

#include "seqio/parser.h"

enum { NOT_PRIMARY = BAM_FSECONDARY | BAM_FSUPPLEMENTARY };

/* A record and its hits.  The pointers last until its input moves on. */
struct read {
	const char *name;
	const uint8_t *original;
	size_t size;
	uint64_t hits;
	unsigned flags;
};

struct pass {
	struct read_filter *filter;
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
	const struct pass *pass = context;
	_Atomic uint64_t *hits = pass->hits + layout_record_at(&slice->text->layout, position);

	(void)pattern;
	return atomic_fetch_add_explicit(hits, 1, memory_order_relaxed) + 1 >=
	    pass->filter->min_hits;
}

static int
search_slice(void *context, const struct slice *slice)
{
	return word_set_search(((struct pass *)context)->filter->set, slice, count_hit, context);
}

static int
search_chunk(struct pass *pass, struct filter_input *input)
{
	const struct read_filter *filter = pass->filter;
	const struct text *text = &input->chunk->text;
	const size_t count = input->chunk->records.count;
	const struct record *last = &text->layout.records[count - 1];

	if (word_set_adapt(filter->set, &text, &pass->recoded) ||
	    RESERVE(input->hits, input->hit_capacity, count))
		return -1;
	for (size_t i = 0; i < count; i++)
		atomic_init(&input->hits[i], 0);
	const struct pieces pieces = pieces_of(
	    text, 0, last->start + last->length, max_u64(filter->set->longest, 1), filter->threads);

	pass->hits = input->hits;
	input->searched = true;
	return pieces_run(&pieces, filter->threads, search_slice, pass);
}

/* Returns 1, 0 at the end, or -1. */
static int
next_read(struct pass *pass, unsigned side, struct read *read)
{
	struct filter_input *input = &pass->filter->inputs[side];

	if (!input->chunk || input->next == input->chunk->records.count) {
		int more = record_queue_next(
		    input->queue, pass->filter->inputs[!side].queue, &input->chunk);

		if (more <= 0)
			return more;
		input->next = 0;
		input->searched = false;
	}
	if (!input->searched && search_chunk(pass, input))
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
passes(const struct read_filter *filter, uint64_t hits)
{
	return (hits >= filter->min_hits) != filter->invert;
}

static int
keep(struct read_filter *filter, const struct read *read)
{
	struct record_writer *writer = filter->writers[(read->flags & BAM_FREAD2) != 0];

	filter->kept++;
	return writer ? record_writer_put(writer, read->original, read->size) : 0;
}

static int
filter_singles(struct pass *pass)
{
	struct read read;
	int more;

	while ((more = next_read(pass, 0, &read)) > 0)
		if (passes(pass->filter, read.hits) && keep(pass->filter, &read))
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
hold(struct pass *pass, const struct read *read, size_t name_length)
{
	if (pass->template.size == 0 &&
	    (buffer_append(&pass->name, read->name, name_length) || buffer_byte(&pass->name, '\0')))
		return -1;
	if (!(read->flags & NOT_PRIMARY)) {
		pass->template_hits += read->hits;
		pass->repeats_mate |= (pass->mates & read->flags) != 0;
		pass->mates |= read->flags & (BAM_FREAD1 | BAM_FREAD2);
	}
	pass->has_pair |= read->flags & BAM_FPAIRED;
	if (buffer_append(&pass->template, read, sizeof(*read)))
		return -1;
	return buffer_append(&pass->template, read->original, read->size);
}

static int
end_template(struct pass *pass)
{
	const struct buffer *template = &pass->template;
	struct read read;

	if (pass->has_pair && (pass->mates != (BAM_FREAD1 | BAM_FREAD2) || pass->repeats_mate))
		return fail(
		    "%s: read '%s' does not lie beside its one mate; group the reads by name "
		    "with samtools collate",
		    pass->filter->inputs[0].name, (const char *)pass->name.data);
	for (size_t at = 0; at < template->size && passes(pass->filter, pass->template_hits);
	     at += sizeof(read) + read.size) {
		memcpy(&read, template->data + at, sizeof(read));
		read.original = template->data + at + sizeof(read);
		if (keep(pass->filter, &read))
			return -1;
	}
	pass->template.size = pass->name.size = 0;
	pass->template_hits = pass->mates = 0;
	pass->has_pair = pass->repeats_mate = false;
	return 0;
}

static int
filter_pairs(struct pass *pass)
{
	const struct filter_input *inputs = pass->filter->inputs;
	const unsigned side = inputs[1].queue != NULL;
	struct read read;
	int more;

	for (uint64_t pair = 1; (more = next_read(pass, 0, &read)) > 0; pair++) {
		if (hold(pass, &read, strlen(read.name)) ||
		    (more = next_read(pass, side, &read)) < 0)
			return -1;
		const char *name = (const char *)pass->name.data;

		if (!more)
			return fail(
			    "%s: the mates are out of step: it ends before the mate of '%s'",
			    inputs[side].name, name);
		if (!are_mates(name, read.name))
			return fail("%s: pair %" PRIu64
				    ": the mates are out of step: '%s' and '%s'",
			    inputs[side].name, pair, name, read.name);
		read.flags = BAM_FREAD2;
		if (hold(pass, &read, 0) || end_template(pass))
			return -1;
	}
	if (more == 0 && side && (more = next_read(pass, 1, &read)) > 0)
		return fail("%s: the mates are out of step: it ends before the mate of '%s'",
		    inputs[0].name, read.name);
	return more;
}

/* The reader has added /1 and /2 to the names of mates. */
static int
filter_templates(struct pass *pass, const struct originals *origin)
{
	struct read read;
	int more;

	while ((more = next_read(pass, 0, &read)) > 0) {
		read.flags = original_flags(origin, read.original);
		const bool numbered = !(read.flags & BAM_FREAD1) != !(read.flags & BAM_FREAD2);
		const size_t length = strlen(read.name) - 2 * numbered;

		if (pass->name.size &&
		    (pass->name.size != length + 1 ||
			memcmp(pass->name.data, read.name, length) != 0) &&
		    end_template(pass))
			return -1;
		if (hold(pass, &read, length))
			return -1;
	}
	return more < 0 ? -1 : end_template(pass);
}

int
read_filter_run(struct read_filter *filter)
{
	const struct originals *origin = record_queue_origin(filter->inputs[0].queue);
	struct pass pass = {.filter = filter};
	bool failed = text_init(&pass.recoded) ||
	    (!filter->paired                                  ? filter_singles(&pass)
		    : origin->format->traits & HAS_ALIGNMENTS ? filter_templates(&pass, origin)
							      : filter_pairs(&pass));

	text_free(&pass.recoded);
	buffer_free(&pass.template);
	buffer_free(&pass.name);
	free(filter->inputs[0].hits);
	free(filter->inputs[1].hits);
	return failed ? -1 : 0;
}
