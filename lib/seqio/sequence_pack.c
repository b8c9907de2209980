/* Writing a sequence stream.  Its bytes depend on the text alone, not on how that arrived. */
#include "seqio/batches.h"
#include "seqio/sequence_stream.h"

struct packer {
	struct stream_writer *writer;
	struct stream_totals totals;
	bool part_begun, record_begun; /* the text's first ones are left from the last batch */
	uint8_t run[SEQUENCE_PACKED_MAX + sizeof(uint64_t)];
};

static int
write_item(struct packer *packer, enum sequence_tag tag, uint64_t value)
{
	return stream_write_number(packer->writer, value * SEQUENCE_TAGS + tag);
}

static int
write_letters(struct packer *packer, const struct text *text, uint64_t position, uint64_t count)
{
	uint64_t first = position * text->bits, bits = count * text->bits;
	size_t size = divide_up(bits, 8);

	for (size_t at = 0; at < size; at += TEXT_WINDOW_BITS / 8)
		store_be64(packer->run + at, packed_window(text->letters, first + 8 * at));
	packer->run[size - 1] &= (uint8_t)(0xff << (8 * size - bits));
	packer->totals.letters += count;
	return write_item(packer, SEQUENCE_LETTERS, count)
	    ? -1
	    : stream_write(packer->writer, packer->run, size);
}

/* In a record that is still `open`, a short last run may grow: it is not written, but `left`. */
static int
write_runs(struct packer *packer, const struct text *text, const struct record *record, bool open,
    uint64_t *left)
{
	uint64_t at = record->start, end = at + record->length;

	while (at < end) {
		uint64_t limit = min_u64(end, at + SEQUENCE_RUN_MAX);
		bool breaks = text_is_break(text, at);
		uint64_t next = (breaks ? text_next_letter : text_next_break)(text, at, limit);

		if (open && next == end)
			break;
		if ((breaks ? write_item(packer, SEQUENCE_BREAKS, next - at)
			    : write_letters(packer, text, at, next - at)) < 0)
			return -1;
		at = next;
	}
	*left = end - at;
	return 0;
}

static int
write_named(struct packer *packer, enum sequence_tag tag, uint64_t value, const char *name)
{
	packer->totals.items += tag == SEQUENCE_RECORD;
	return write_item(packer, tag, value) ? -1 : stream_write_string(packer->writer, name);
}

static int
write_batch(void *context, struct batch *batch)
{
	struct packer *packer = context;
	const struct text *text = batch->text;
	const struct layout *layout = &text->layout;
	size_t part = packer->part_begun;
	uint64_t left = 0;

	if (!packer->part_begun &&
	    alphabet_write(packer->writer, &text->alphabet, text->both_strands))
		return -1;
	for (size_t i = 0;; i++) {
		for (; part < layout->part_count && layout->parts[part].first_record == i; part++)
			if (write_named(packer, SEQUENCE_PART, 0,
				layout_name(layout, layout->parts[part].name)))
				return -1;
		if (i == layout->record_count)
			break;
		const struct record *record = &layout->records[i];

		if (((i > 0 || !packer->record_begun) &&
			write_named(packer, SEQUENCE_RECORD, record->origin,
			    layout_name(layout, record->name))) ||
		    write_runs(
			packer, text, record, text->open && i + 1 == layout->record_count, &left))
			return -1;
	}
	packer->part_begun = true;
	packer->record_begun = text->open;
	batch->end -= left;
	return 0;
}

int
sequence_pack(struct inputs *inputs, const struct read_options *options, struct output *output)
{
	struct packer packer = {.writer = stream_create(output, STREAM_SEQUENCE)};
	struct batches batches = {
	    .plan = {.files_apart = true, .converting = true, .coordinates = true}};
	bool failed = !packer.writer || batches_open(&batches, inputs, options) ||
	    batches_run(&batches, write_batch, &packer) ||
	    stream_write_end(packer.writer, packer.totals);

	batches_close(&batches);
	stream_writer_free(packer.writer);
	return failed ? -1 : 0;
}

int
sequence_write_text(
    struct stream_writer *writer, const struct text *text, struct stream_totals *totals)
{
	struct packer packer = {.writer = writer};

	if (write_batch(&packer, &(struct batch){.text = text, .end = text->layout.size}))
		return -1;
	*totals = packer.totals;
	return write_item(&packer, SEQUENCE_PART, SEQUENCE_TEXT_END);
}
