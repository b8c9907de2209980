/* Makes a reference's FM-index: from a text, into a reference stream, or out of one. */
#include "engine/bucket/bucket.h"
#include "match/methods.h"
#include "seq/describe.h"

/* Where the rows of a text go: into an index, or into a stream. */
struct indexing {
	const struct text *text;
	struct fm_index *index;
	struct stream_writer *writer;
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
	for (size_t done = 0, part; done < size; done += part)
		if (!(part = fm_segment_size(indexing->index, data + done)) ||
		    fm_index_append(indexing->index, data + done))
			return -1;
	return 0;
}

/* Gives the reference the shape of the index of a text.  Each fragment ends with an empty suffix.
 */
static void
shape_index(struct reference *reference, const struct sequence_facts *facts)
{
	reference->index =
	    fm_index_shape(alphabet_bits(&reference->alphabet), reference->alphabet.size,
		(facts->totals.letters + facts->fragments) << reference->both_strands);
	reference->longest_word = min_u64(reference->plan.max_length, facts->longest_fragment + 1);
}

int
index_build(struct reference *reference, const struct text *text)
{
	struct fm_index *index = &reference->index;
	const unsigned threads = reference->plan.threads;
	const uint64_t size = text->layout.size;
	struct sequence_facts facts = {.totals.letters = text->letter_count};

	for (uint64_t start, end = 0; (start = text_next_letter(text, end, size)) < size;) {
		end = text_next_break(text, start, size);
		facts.longest_fragment = max_u64(facts.longest_fragment, end - start);
		facts.fragments++;
	}
	shape_index(reference, &facts);
	const struct suffix_consumer consumer = {encode_rows, take_segments,
	    &(struct indexing){text, .index = index}, .memory = fm_index_memory(index)};

	if (fm_index_allocate(index) || (index->rows && order_suffixes(text, threads, &consumer)))
		return -1;
	return fm_index_finish(index, text->letter_count << text->both_strands, threads) ? -1 : 0;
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

static int
read_segments(struct fm_index *index, struct stream_reader *reader, struct buffer *segment)
{
	while (index->filled < index->rows) {
		segment->size = 0;
		if (stream_read_append(reader, segment, FM_SEGMENT_HEAD))
			return -1;
		const size_t size = fm_segment_size(index, segment->data);

		if (size == 0)
			return stream_damaged(reader, "a segment of the index is out of range");
		if (stream_read_append(reader, segment, size - FM_SEGMENT_HEAD) ||
		    fm_index_append(index, segment->data))
			return -1;
	}
	return 0;
}

int
index_read(struct reference *reference, bool wanted)
{
	const struct sequence_facts *facts = &reference->facts;
	struct stream_reader *reader = &reference->stream;
	struct fm_index *index = &reference->index;
	struct buffer segment = {0};

	if (!wanted) {
		int more;

		while ((more = stream_more(reader)) > 0)
			reader->next = reader->end;
		return more < 0 ? -1 : stream_read_end(reader, facts->totals);
	}
	const bool failed = budget_require(fm_index_memory(index), "matching") ||
	    fm_index_allocate(index) || read_segments(index, reader, &segment) ||
	    stream_read_end(reader, facts->totals);
	const int misfit = failed
	    ? -1
	    : fm_index_finish(
		  index, facts->totals.letters << facts->both_strands, reference->plan.threads);

	buffer_free(&segment);
	return misfit > 0 ? stream_damaged(reader, "the index does not fit its text") : misfit;
}

int
reference_describe(struct source *source, struct buffer *lines)
{
	struct reference reference = {.plan = {.threads = 1}};
	const struct fm_index *index = &reference.index;
	bool failed = reference_read_stream(&reference, source);

	text_free(&reference.text);
	failed = failed || index_read(&reference, true) ||
	    sequence_append_facts(&reference.facts, lines) ||
	    describe_number(lines, "suffixes", index->rows) ||
	    describe_number(
		lines, "memory", fm_index_memory(index) + index->large_count * sizeof(uint64_t));
	reference_free(&reference);
	return failed ? -1 : 0;
}
