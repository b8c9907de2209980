/* Makes a reference's FM-index: from a text, into a reference stream, or out of one. */
#include "base/pipeline.h"
#include "engine/bucket/bucket.h"
#include "io/temp_file.h"
#include "match/methods.h"
#include "seq/describe.h"

/* For the buffers that segments pass through, and the huge pages that round the arrays up. */
enum { SEGMENTS_MEMORY = 4 << 20 };

/* A stored index is read ahead by a few items, each of whole segments and of about this size. */
enum { ITEM_SIZE = 1 << 18, ITEMS_AHEAD = 2 };

/* Where the rows of a text go: into an index, or into a stream. */
struct indexing {
	const struct text *text;
	struct fm_index *index;
	struct stream_writer *writer;
	struct temp_file *large; /* if not NULL, the large LCPs wait here for the end of the sort */
};

static int
encode_rows(void *context, const struct suffix_rows *rows, unsigned thread, struct buffer *to)
{
	const struct indexing *indexing = context;

	(void)thread;
	return fm_segment_encode(indexing->text->bits, indexing->text->alphabet.size, rows, to);
}

static int
take_segments(void *context, const uint8_t *data, size_t size)
{
	const struct indexing *indexing = context;

	if (indexing->writer)
		return stream_write(indexing->writer, data, size);
	for (const uint8_t *end = data + size; data < end;) {
		const size_t part = fm_segment_size(indexing->index, data),
			     large = fm_segment_large_size(data);

		if (!part)
			return -1;
		fm_index_append(indexing->index, data);
		data += part;
		if (indexing->large ? temp_append(indexing->large, data - large, large)
				    : fm_index_append_large(indexing->index, data - large, large))
			return -1;
	}
	return 0;
}

static int
load_large(struct fm_index *index, const struct temp_file *file)
{
	struct temp_cursor cursor = {file, .end = temp_size(file), .chunk = TEMP_BUFFER};
	bool failed = budget_require(temp_size(file), "matching");

	for (uint64_t left = temp_size(file), part; !failed && left;
	     left -= part, cursor.used += part) {
		const uint8_t *data = temp_cursor_peek(&cursor, part = min_u64(left, TEMP_BUFFER));

		failed = !data || fm_index_append_large(index, data, part);
	}
	temp_cursor_free(&cursor);
	return failed ? -1 : 0;
}

/* Shapes the reference's index for a text.  Each fragment ends with an empty suffix. */
static void
shape_index(struct reference *reference, const struct sequence_facts *facts)
{
	reference->index =
	    fm_index_shape(alphabet_bits(&reference->alphabet), reference->alphabet.size,
		(facts->totals.letters + facts->fragments) << reference->both_strands);
	reference->longest_word = min_u64(reference->plan.max_length, facts->longest_fragment + 1);
}

/* Only sorting tells how many LCPs are large, and under a cap the sort takes all that is left. */
int
index_build(struct reference *reference, const struct text *text)
{
	const struct reference_plan *plan = &reference->plan;
	const uint64_t size = text->layout.size;
	struct fm_index *index = &reference->index;
	struct temp_file large = {.directory = plan->directory};
	struct sequence_facts facts = {.totals.letters = text->letter_count};

	for (uint64_t start, end = 0; (start = text_next_letter(text, end, size)) < size;) {
		end = text_next_break(text, start, size);
		facts.longest_fragment = max_u64(facts.longest_fragment, end - start);
		facts.fragments++;
	}
	shape_index(reference, &facts);
	const struct suffix_consumer consumer = {encode_rows, take_segments,
	    &(struct indexing){text, index, .large = plan->capped ? &large : NULL},
	    .memory = fm_index_memory(index)};
	const bool failed = fm_index_allocate(index) ||
	    (index->rows && order_suffixes(text, plan->threads, &consumer)) ||
	    load_large(index, &large) ||
	    fm_index_finish(index, text->letter_count << text->both_strands, plan->threads);

	temp_clear(&large);
	return failed ? -1 : 0;
}

int
reference_write(const struct text *text, unsigned threads, struct output *output)
{
	struct indexing indexing = {
	    .text = text, .writer = stream_create(output, STREAM_REFERENCE)};
	struct stream_totals totals;
	bool failed = !indexing.writer || sequence_write_text(indexing.writer, text, &totals) ||
	    order_suffixes(text, threads,
		&(struct suffix_consumer){encode_rows, take_segments, .context = &indexing}) ||
	    stream_write_end(indexing.writer, totals);

	stream_writer_free(indexing.writer);
	return failed ? -1 : 0;
}

int
reference_read_stream(struct reference *reference, struct source *source)
{
	const struct sequence_facts *facts = &reference->facts;

	if (text_init(&reference->text) ||
	    sequence_read_text(source, &reference->stream, &reference->facts, &reference->text))
		return -1;
	alphabet_copy(&reference->alphabet, &facts->alphabet);
	reference->both_strands = facts->both_strands;
	if (alphabet_is_wide(&facts->alphabet))
		return stream_damaged(&reference->stream, "its alphabet is too large");
	shape_index(reference, facts);
	return facts->totals.letters ? 0 : stream_damaged(&reference->stream, "it has no letters");
}

struct segment_reader {
	struct stream_reader *stream;
	struct fm_index shape; /* its `filled` counts the rows that have been read */
};

/* Fills the buffer `item` with the next segments.  Returns 1, 0 after the last, or -1. */
static int
read_segments(void *context, void *item)
{
	struct segment_reader *reader = context;
	struct buffer *segments = item;

	segments->size = 0;
	while (reader->shape.filled < reader->shape.rows && segments->size < ITEM_SIZE) {
		if (stream_read_append(reader->stream, segments, FM_SEGMENT_HEAD))
			return -1;
		const uint8_t *head = segments->data + segments->size - FM_SEGMENT_HEAD;
		const size_t size = fm_segment_size(&reader->shape, head);

		if (size == 0)
			return stream_damaged(
			    reader->stream, "a segment of the index is out of range");
		reader->shape.filled += load_le32(head);
		if (stream_read_append(reader->stream, segments, size - FM_SEGMENT_HEAD))
			return -1;
	}
	return segments->size > 0;
}

static void
free_segments(void *item)
{
	buffer_free(item);
}

/*
 * Appends `segments` to the reference's index, and adds their large LCPs to the `need` of memory.
 * Once that has outgrown the cap, the rest is only measured, so as to refuse with the whole need.
 */
static int
load_segments(struct reference *reference, const struct buffer *segments, uint64_t *need)
{
	struct fm_index *index = &reference->index;

	for (size_t at = 0, size; at < segments->size; at += size) {
		const uint8_t *segment = segments->data + at;
		const size_t large = fm_segment_large_size(segment);

		size = fm_segment_size(index, segment);
		if ((*need += large) > budget_cap() && reference->text.letters) {
			*need -= budget_used();
			text_free(&reference->text);
			*need += budget_used();
		}
		if (*need > budget_cap())
			index->filled += load_le32(segment);
		else if ((!index->filled &&
			     (fm_index_allocate(index) ||
				 pages_touch(&index->pages, reference->plan.threads))) ||
		    fm_index_append_large(index, segment + size - large, large))
			return -1;
		else
			fm_index_append(index, segment);
	}
	return 0;
}

/* One thread reads and checks the stream, while another fills the index. */
static int
load_rows(struct reference *reference)
{
	static const struct producer SEGMENTS = {
	    read_segments, free_segments, .item_size = sizeof(struct buffer)};
	uint64_t need = budget_used() + fm_index_memory(&reference->index) + SEGMENTS_MEMORY;
	struct segment_reader reader = {&reference->stream, reference->index};
	struct pipeline *pipeline =
	    pipeline_start(&SEGMENTS, &reader, reference->plan.threads > 1 ? ITEMS_AHEAD : 0);
	int more = pipeline ? 1 : -1;

	for (void *segments; more > 0 && (more = pipeline_next(pipeline, NULL, &segments)) > 0;)
		more = load_segments(reference, segments, &need) ? -1 : 1;
	pipeline_stop(pipeline);
	return more == 0 && need > budget_cap() ? budget_refuse(need, "matching", NULL) : more;
}

int
index_read(struct reference *reference)
{
	const struct sequence_facts *facts = &reference->facts;
	struct fm_index *index = &reference->index;
	const bool failed =
	    load_rows(reference) || stream_read_end(&reference->stream, facts->totals);
	const int misfit = failed
	    ? -1
	    : fm_index_finish(
		  index, facts->totals.letters << facts->both_strands, reference->plan.threads);

	return misfit > 0 ? stream_damaged(&reference->stream, "the index does not fit its text")
			  : misfit;
}

int
reference_skip_index(struct reference *reference)
{
	struct stream_reader *reader = &reference->stream;
	int more;

	while ((more = stream_more(reader)) > 0)
		reader->next = reader->end;
	return more < 0 ? -1 : stream_read_end(reader, reference->facts.totals);
}

int
reference_describe(struct source *source, struct buffer *lines)
{
	struct reference reference = {.plan = {.threads = 1}};
	const struct fm_index *index = &reference.index;
	bool failed = reference_read_stream(&reference, source);

	text_free(&reference.text);
	failed = failed || index_read(&reference) ||
	    sequence_append_facts(&reference.facts, lines) ||
	    describe_number(lines, "suffixes", index->rows) ||
	    describe_number(
		lines, "memory", fm_index_memory(index) + index->large_count * sizeof(uint64_t));
	reference_free(&reference);
	return failed ? -1 : 0;
}
