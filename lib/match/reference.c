#include "match/reference.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/machine.h"
#include "engine/bucket/bucket.h"
#include "match/excerpt.h"
#include "seq/describe.h"
#include "seqio/sequence_stream.h"

/* Where the rows of a text go: into an index, or into a stream. */
struct indexing {
	const struct text *text;
	struct fm_index *index;
	struct stream_writer *writer;
};

int
reference_check_memory(struct reference_plan plan, uint64_t bytes)
{
	return memory_check(plan.memory, plan.to_come + bytes, "matching");
}

bool
reference_can_stream(const struct text *text, struct reference_plan plan)
{
	return !alphabet_is_open(&text->alphabet) &&
	    plan.max_length <= KMER_QUICK_BITS / text->bits;
}

int
reference_stream(struct reference *reference, struct batches *batches, struct reference_plan plan)
{
	const struct text *text = &batches->text;

	*reference =
	    (struct reference){text->alphabet, text->both_strands, .longest_word = plan.max_length};
	if (reference_check_memory(
		plan, kmer_set_memory(text->bits, (unsigned)plan.max_length, plan.threads)))
		return -1;
	return kmer_set_read(&reference->short_words, batches, (unsigned)plan.max_length);
}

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

/* Each letter starts a suffix, and each fragment ends with an empty one. */
static uint64_t
count_rows(uint64_t letters, uint64_t fragments, bool both_strands)
{
	return (letters + fragments) << both_strands;
}

static uint64_t
count_fragments(const struct text *text, uint64_t *longest)
{
	const uint64_t size = text->layout.size;
	uint64_t count = 0;

	*longest = 0;
	for (uint64_t start, end = 0; (start = text_next_letter(text, end, size)) < size; count++) {
		end = text_next_break(text, start, size);
		*longest = max_u64(*longest, end - start);
	}
	return count;
}

static int
index_text(struct reference *reference, const struct text *text, struct reference_plan plan)
{
	struct indexing indexing = {.text = text, .index = &reference->index};
	uint64_t longest;
	const uint64_t rows =
	    count_rows(text->letter_count, count_fragments(text, &longest), text->both_strands);
	const struct suffix_consumer consumer = {encode_rows, take_segments, &indexing,
	    .memory = fm_index_memory(text->bits, text->alphabet.size, rows) + plan.to_come};

	reference->longest_word = min_u64(plan.max_length, longest + 1);
	if (fm_index_init(&reference->index, text->bits, text->alphabet.size, rows) ||
	    (rows && bucket_order_suffixes(text, plan.threads, plan.memory, &consumer)))
		return -1;
	return fm_index_finish(&reference->index, plan.threads) ? -1 : 0;
}

/* The anchors only save time, so they give way to -m. */
static bool
anchors_fit(
    struct reference_plan plan, const struct alphabet *alphabet, uint64_t size, uint64_t beside)
{
	return alphabet_has_strands(alphabet) &&
	    machine_resident() + plan.to_come + beside + anchors_memory(size) <= plan.memory;
}

static int
add_anchors(struct reference *reference, struct text *text, struct reference_plan plan)
{
	if (!anchors_fit(plan, &text->alphabet, text->layout.size, 0))
		return 0;
	reference->anchors.text = *text;
	*text = (struct text){0};
	return anchors_build(&reference->anchors, plan.threads);
}

int
reference_adopt_graph(struct reference *reference, struct cdawg *graph, struct reference_plan plan)
{
	reference->graph = graph;
	if (reference_check_memory(plan, cdawg_matching_memory(graph)))
		return -1;
	const int64_t longest = cdawg_prepare_matching(graph);

	reference->longest_word = min_u64(plan.max_length, (uint64_t)longest + 1);
	return longest < 0 ? -1 : 0;
}

/*
 * An FM-index takes room for each letter of the alphabet in each block, so a wide one gets a graph.
 */
static int
build_graph(struct reference *reference, const struct text *text, struct reference_plan plan)
{
	const struct cdawg_plan graph_plan = {
	    CDAWG_FORWARD, .threads = plan.threads, .memory = plan.memory};
	struct cdawg *graph;
	uint64_t needed;
	int result = cdawg_build(text, &graph_plan, &graph, &needed);

	return result > 0 ? cdawg_refuse(needed, plan.memory)
	    : result      ? -1
			  : reference_adopt_graph(reference, graph, plan);
}

int
reference_build(struct reference *reference, struct text *text, const struct text *targets,
    struct reference_plan plan)
{
	struct text excerpt;

	alphabet_copy(&reference->alphabet, &text->alphabet);
	reference->both_strands = text->both_strands;
	if (alphabet_is_wide(&text->alphabet))
		return build_graph(reference, text, plan);
	if (!targets)
		return index_text(reference, text, plan) ? -1 : add_anchors(reference, text, plan);
	bool failed = text_init(&excerpt) ||
	    reference_check_memory(plan, excerpt_memory(text, targets, plan.threads)) ||
	    excerpt_shared(&excerpt, text, targets, plan.threads);

	if (!failed)
		verbose("indexing only the %" PRIu64 " letters that matter to the targets",
		    excerpt.letter_count);
	failed = failed || index_text(reference, &excerpt, plan);
	text_free(&excerpt);
	return failed ? -1 : 0;
}

int
reference_write(const struct text *text, struct reference_plan plan, struct output *output)
{
	struct indexing indexing = {
	    .text = text, .writer = stream_create(output, STREAM_REFERENCE)};
	struct stream_totals totals;
	bool failed = !indexing.writer || sequence_write_text(indexing.writer, text, &totals) ||
	    bucket_order_suffixes(text, plan.threads, plan.memory,
		&(struct suffix_consumer){
		    encode_rows, take_segments, &indexing, .memory = plan.to_come}) ||
	    stream_write_end(indexing.writer, totals);

	stream_writer_free(indexing.writer);
	return failed ? -1 : 0;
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

static int
read_stream(struct reference *reference, struct source *source, struct reference_plan plan,
    struct sequence_facts *facts, struct text *text)
{
	struct fm_index *index = &reference->index;
	struct stream_reader reader;
	struct buffer segment = {0};

	if (sequence_read_text(source, &reader, facts, text))
		return -1;
	if (alphabet_is_wide(&facts->alphabet))
		return stream_damaged(&reader, "its alphabet is too large");
	if (facts->totals.letters == 0)
		return stream_damaged(&reader, "it has no letters");
	const unsigned bits = alphabet_bits(&facts->alphabet);
	const uint64_t rows =
	    count_rows(facts->totals.letters, facts->fragments, facts->both_strands);

	*reference = (struct reference){.both_strands = facts->both_strands,
	    .longest_word = min_u64(plan.max_length, facts->longest_fragment + 1)};
	alphabet_copy(&reference->alphabet, &facts->alphabet);
	const uint64_t memory = fm_index_memory(bits, facts->alphabet.size, rows);

	if (text && !anchors_fit(plan, &facts->alphabet, text->layout.size, memory))
		text_free(text);
	bool failed = reference_check_memory(plan, memory) ||
	    fm_index_init(index, bits, facts->alphabet.size, rows) ||
	    read_segments(index, &reader, &segment) || stream_read_end(&reader, facts->totals);
	int misfit = failed ? -1 : fm_index_finish(index, plan.threads);

	buffer_free(&segment);
	if (misfit > 0 ||
	    (misfit == 0 &&
		fm_index_letter_count(index) != facts->totals.letters << facts->both_strands))
		return stream_damaged(&reader, "the index does not fit its text");
	return misfit;
}

int
reference_read(struct reference *reference, struct source *source, struct reference_plan plan)
{
	struct sequence_facts facts = {0};
	struct text text;
	bool failed = text_init(&text) || read_stream(reference, source, plan, &facts, &text) ||
	    (text.letters && add_anchors(reference, &text, plan));

	text_free(&text);
	alphabet_free(&facts.alphabet);
	return failed ? -1 : 0;
}

int
reference_describe(struct source *source, struct buffer *lines)
{
	struct reference reference = {0};
	struct sequence_facts facts = {0};
	bool failed =
	    read_stream(&reference, source,
		(struct reference_plan){.threads = 1, .memory = UINT64_MAX}, &facts, NULL) ||
	    sequence_append_facts(&facts, lines) ||
	    describe_number(lines, "suffixes", reference.index.rows) ||
	    describe_number(lines, "memory",
		fm_index_memory(
		    reference.index.bits, reference.index.letters, reference.index.rows) +
		    reference.index.large_count * sizeof(uint64_t));

	reference_free(&reference);
	alphabet_free(&facts.alphabet);
	return failed ? -1 : 0;
}

void
reference_free(struct reference *reference)
{
	alphabet_free(&reference->alphabet);
	cdawg_free(reference->graph);
	reference->graph = NULL;
	kmer_set_free(&reference->short_words);
	fm_index_free(&reference->index);
	anchors_free(&reference->anchors);
}
