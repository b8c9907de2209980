/* The ISAW stream.  Its totals are the minimal fragments and the text's letters. */
#include "engine/isaw/private.h"

#include "seq/describe.h"

enum { CHECK_BATCH = 4096, WINDOW_BYTES = 8 };

static struct stream_totals
totals_of(const struct isaw *isaw)
{
	struct stream_totals totals = {.letters = isaw->text.letter_count};

	for (unsigned i = 0; i < isaw->orders; i++)
		totals.items += isaw->ends.lists[i].count;
	return totals;
}

static uint64_t
packed_size(uint64_t positions, unsigned bits)
{
	return divide_up(positions * bits, 8);
}

/* Every position's code; then, from position 1, the sizes of stretches of letters and breaks. */
static int
write_text(struct stream_writer *writer, const struct text *text)
{
	uint64_t size = text->layout.size;

	if (alphabet_write(writer, &text->alphabet, text->both_strands) ||
	    layout_write(writer, &text->layout) ||
	    stream_write(writer, text->letters, packed_size(size, text->bits)))
		return -1;
	for (uint64_t start = 1, next; start < size; start = next) {
		uint64_t gap = text_next_break(text, start, size);

		next = text_next_letter(text, gap, size);
		if (stream_write_number(writer, gap - start) ||
		    stream_write_number(writer, next - gap))
			return -1;
	}
	return 0;
}

static int
write_body(struct stream_writer *writer, const struct isaw *isaw)
{
	if (write_text(writer, &isaw->text) || stream_write_number(writer, isaw->orders))
		return -1;
	for (unsigned i = 0; i <= isaw->orders; i++)
		if (stream_write_number(writer, isaw->final_words[i]))
			return -1;
	if (endpoints_write(writer, &isaw->starts) || endpoints_write(writer, &isaw->ends))
		return -1;
	return stream_write_end(writer, totals_of(isaw));
}

int
isaw_write(const struct isaw *isaw, struct output *output)
{
	struct stream_writer *writer = stream_create(output, STREAM_ISAW);
	int result = writer ? write_body(writer, isaw) : -1;

	stream_writer_free(writer);
	return result;
}

static int
read_stretches(
    struct stream_reader *reader, struct text *text, const uint8_t *packed, uint64_t size)
{
	while (text->layout.size < size) {
		uint64_t at = text->layout.size, letters, breaks;

		if (stream_read_bounded(reader, size - at, "a stretch of letters", &letters) ||
		    stream_read_bounded(
			reader, size - at - letters, "a stretch of breaks", &breaks))
			return -1;
		if (breaks == 0)
			return stream_damaged(reader, "a stretch of breaks is empty");
		if (text_append_packed(text, packed, at, letters) ||
		    text_append_breaks(text, breaks))
			return -1;
	}
	return 0;
}

static int
check_text(const struct stream_reader *reader, const struct text *text)
{
	const struct layout *layout = &text->layout;
	uint8_t codes[CHECK_BATCH * CODE_SIZE_MAX];
	uint64_t largest = 0;

	for (size_t i = 0; i < layout->record_count; i++)
		if (!text_is_break(text, layout->records[i].start + layout->records[i].length))
			return stream_damaged(reader, "a record has no end");
	if (text->alphabet.size == 1U << text->bits)
		return 0;
	for (uint64_t at = 0; at < layout->size; at += CHECK_BATCH) {
		size_t count = min_u64(CHECK_BATCH, layout->size - at);

		text_unpack(text, at, count, codes);
		largest = max_u64(largest, codes_greatest(codes, text->bits, count));
	}
	return largest < text->alphabet.size
	    ? 0
	    : stream_damaged(reader, "a letter is outside the alphabet");
}

static int
read_letters(struct stream_reader *reader, struct text *text, uint64_t size)
{
	struct pages packed = {0};

	if (size >> (TEXT_POSITION_BITS - 1))
		return stream_damaged(reader, "the text is too long");
	uint64_t bytes = packed_size(size, text->bits);
	bool failed = stream_read_pages(reader, &packed, bytes, 1) ||
	    pages_reserve(&packed, bytes + WINDOW_BYTES, 1, PAGES_DENSE) ||
	    text_reserve(text, size - 1) || read_stretches(reader, text, packed.data, size);

	pages_free(&packed);
	return failed ? -1 : 0;
}

static int
read_text(struct stream_reader *reader, struct text *text)
{
	struct text model = {0};
	struct layout layout = {0};
	bool failed = alphabet_read(reader, &model.alphabet, &model.both_strands);

	model.bits = alphabet_bits(&model.alphabet);
	failed = failed || text_init(text) || text_clear_like(text, &model) ||
	    layout_read(reader, &layout) || read_letters(reader, text, layout.size);
	alphabet_free(&model.alphabet);
	if (failed) {
		layout_free(&layout);
		return -1;
	}
	text->layout = layout;
	return check_text(reader, text);
}

static int
read_orders(struct stream_reader *reader, struct isaw *isaw)
{
	const struct text *text = &isaw->text;
	uint64_t orders, most = text->alphabet.size > 1 ? ORDER_LIMIT - 1 : 0;

	if (stream_read_bounded(reader, most, "the number of orders", &orders))
		return -1;
	isaw->orders = (unsigned)orders;
	if (orders && rank_total(text, isaw->orders) >= text_span(text))
		return stream_damaged(reader, "the text is too short for its orders");
	for (unsigned i = 0; i <= orders; i++)
		if (stream_read_bounded(
			reader, rank_total(text, i + 1) - 1, "a word", &isaw->final_words[i]))
			return -1;
	return 0;
}

/* Whether an order has `count` points, all from position `least` up to the text's last letter. */
static bool
endpoints_fit(
    const struct endpoints *points, unsigned index, uint64_t count, uint64_t least, uint64_t size)
{
	return points->lists[index].count == count && endpoints_rank(points, index, least) == 0 &&
	    endpoints_rank(points, index, size - 1) == count;
}

static int
read_fragments(struct stream_reader *reader, struct isaw *isaw)
{
	uint64_t size = isaw->text.layout.size;

	if (endpoints_init(&isaw->starts, isaw->orders, size) ||
	    endpoints_read(reader, &isaw->starts) || endpoints_finish(&isaw->starts) ||
	    endpoints_init(&isaw->ends, isaw->orders, size) ||
	    endpoints_read(reader, &isaw->ends) || endpoints_finish(&isaw->ends))
		return -1;
	for (unsigned i = 0; i < isaw->orders; i++) {
		uint64_t count = isaw->starts.lists[i].count;

		if (count == 0 || !endpoints_fit(&isaw->starts, i, count, 1, size) ||
		    !endpoints_fit(&isaw->ends, i, count, i + 1, size))
			return stream_damaged(reader, "the fragments do not fit the text");
	}
	return 0;
}

struct isaw *
isaw_read(struct source *source)
{
	struct isaw *isaw = memory_zeroed(1, sizeof(*isaw));
	struct stream_reader reader;

	if (!isaw || stream_open(&reader, source, STREAM_ISAW) || read_text(&reader, &isaw->text) ||
	    read_orders(&reader, isaw) || read_fragments(&reader, isaw) ||
	    stream_read_end(&reader, totals_of(isaw))) {
		isaw_free(isaw);
		return NULL;
	}
	return isaw;
}

static int
append_facts(struct isaw *isaw, struct buffer *lines)
{
	const struct text *text = &isaw->text;
	struct isaw_answer whole;

	if (isaw_prepare(isaw))
		return -1;
	isaw_query(isaw, (struct isaw_range){0, text->layout.size}, &whole);
	if (describe_text(lines, &text->alphabet, text->both_strands) ||
	    describe_number(lines, "records", text->layout.record_count) ||
	    describe_number(lines, "letters", text->letter_count) ||
	    describe_number(lines, "minimal_fragments", totals_of(isaw).items))
		return -1;
	return describe_number(lines, "shortest_absent_length", whole.length);
}

int
isaw_describe(struct source *source, struct buffer *lines)
{
	struct isaw *isaw = isaw_read(source);
	int result = isaw ? append_facts(isaw, lines) : -1;

	isaw_free(isaw);
	return result;
}
