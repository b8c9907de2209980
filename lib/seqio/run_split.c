/* Finding the runs of sequence files, a piece of text at a time. */
#include "seqio/run_pipe.h"

enum { UNPACK_BATCH = 4096 };

struct splitter {
	struct feed *feed;
	struct text text;
	unsigned known; /* the text's letters that have their codes */
	uint8_t codes[ALPHABET_MAX];
};

/* The runs' ends are listed first, since a branch at each would be guessed wrong. */
static int
feed_letters(struct splitter *splitter, uint64_t start, size_t count)
{
	uint8_t codes[UNPACK_BATCH];
	uint16_t ends[UNPACK_BATCH];
	size_t runs = 0;

	text_unpack(&splitter->text, start, count, codes);
	for (size_t i = 1; i < count; i++) {
		ends[runs] = (uint16_t)i;
		runs += codes[i] != codes[i - 1];
	}
	ends[runs++] = (uint16_t)count;
	for (size_t run = 0, at = 0; run < runs; at = ends[run++])
		if (feed_run(splitter->feed, splitter->codes[codes[at]], ends[run] - at))
			return -1;
	return 0;
}

static int
feed_range(struct splitter *splitter, uint64_t start, uint64_t end)
{
	const struct text *text = &splitter->text;

	for (uint64_t stop; start < end; start = stop) {
		bool is_break = text_is_break(text, start);

		stop = is_break ? text_next_letter(text, start, end)
				: text_next_break(text, start, min_u64(end, start + UNPACK_BATCH));
		if (is_break ? feed_run(splitter->feed, RUN_BREAK, stop - start)
			     : feed_letters(splitter, start, stop - start))
			return -1;
	}
	return 0;
}

static int
learn_letters(struct splitter *splitter)
{
	const struct text *text = &splitter->text;
	const struct layout *layout = &text->layout;

	splitter->feed->file = layout_name(layout, layout->parts[layout->part_count - 1].name);
	if (feed_begin_input(splitter->feed, &text->alphabet, text->both_strands))
		return -1;
	for (; splitter->known < text->alphabet.size; splitter->known++) {
		int code = feed_letter(splitter->feed, text->alphabet.symbols[splitter->known]);

		if (code < 0)
			return -1;
		splitter->codes[splitter->known] = (uint8_t)code;
	}
	return 0;
}

/* If the feed has an open record, the piece's first record is the rest of it. */
static int
feed_piece(struct splitter *splitter)
{
	const struct layout *layout = &splitter->text.layout;
	struct feed *feed = splitter->feed;

	if (layout->record_count && learn_letters(splitter))
		return -1;
	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];
		bool whole = i + 1 < layout->record_count || !splitter->text.open;

		if ((!feed->open &&
			feed_begin_record(
			    feed, layout_name(layout, record->name), record->origin)) ||
		    feed_range(splitter, record->start, record->start + record->length) ||
		    (whole && feed_end_record(feed)))
			return -1;
	}
	return text_drop(&splitter->text, 0);
}

int
feed_sequences(struct feed *feed, struct inputs *inputs, const struct read_options *options)
{
	struct splitter splitter = {.feed = feed};
	struct reader *reader =
	    text_init(&splitter.text) ? NULL : reader_open(inputs, options, &splitter.text);
	int more = reader ? 1 : -1;

	while (more > 0) {
		more = reader_fill(reader);
		if (more >= 0 && feed_piece(&splitter))
			more = -1;
	}
	if (reader)
		reader_close(reader);
	text_free(&splitter.text);
	return more;
}
