/* Makes a reference's FM-index: from a text, into a reference stream, or out of one. */
#include "engine/bucket/bucket.h"
#include "io/temp_file.h"
#include "match/methods.h"
#include "seq/describe.h"

/* For the buffers that segments pass through, and the huge pages that round the arrays up. */
enum { SEGMENTS_MEMORY = 4 << 20 };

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

/* Returns the size of the next segment, which is then in `segment`; or 0 on failure. */
static size_t
read_segment(const struct fm_index *index, struct stream_reader *reader, struct buffer *segment)
{
	segment->size = 0;
	if (stream_read_append(reader, segment, FM_SEGMENT_HEAD))
		return 0;
	const size_t size = fm_segment_size(index, segment->data);

	if (size == 0)
		(void)stream_damaged(reader, "a segment of the index is out of range");
	return size && !stream_read_append(reader, segment, size - FM_SEGMENT_HEAD) ? size : 0;
}

/* Once the index has outgrown the cap, the rest is only measured, so as to refuse with the need. */
static int
read_segments(struct reference *reference, struct buffer *segment)
{
	struct fm_index *index = &reference->index;
	uint64_t need = budget_used() + fm_index_memory(index) + SEGMENTS_MEMORY;

	while (index->filled < index->rows) {
		const size_t size = read_segment(index, &reference->stream, segment);

		if (!size)
			return -1;
		const size_t large = fm_segment_large_size(segment->data);

		if ((need += large) > budget_cap() && reference->text.letters) {
			need -= budget_used();
			text_free(&reference->text);
			need += budget_used();
		}
		if (need > budget_cap())
			index->filled += load_le32(segment->data);
		else if ((!index->filled && fm_index_allocate(index)) ||
		    fm_index_append_large(index, segment->data + size - large, large))
			return -1;
		else
			fm_index_append(index, segment->data);
	}
	return need > budget_cap() ? budget_refuse(need, "matching", NULL) : 0;
}

int
index_read(struct reference *reference)
{
	const struct sequence_facts *facts = &reference->facts;
	struct fm_index *index = &reference->index;
	struct buffer segment = {0};
	const bool failed = read_segments(reference, &segment) ||
	    stream_read_end(&reference->stream, facts->totals);
	const int misfit = failed
	    ? -1
	    : fm_index_finish(
		  index, facts->totals.letters << facts->both_strands, reference->plan.threads);

	buffer_free(&segment);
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
