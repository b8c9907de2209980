/* Words that come spelled, a byte a letter, and the output formats. */
#include "word/emitter.h"

#include <math.h>

#include "word/report_state.h"
#include "word/word_stream.h"

enum { DECIMALS = 6, DECIMAL_SCALE = 1000000 };

bool
emitter_counts_only(const struct emitter *emitter)
{
	return format_is_tally(emitter->query->format) && !emitter->query->canonical;
}

int
emit_lengths(struct emitter *emitter, uint64_t shortest, uint64_t longest, uint64_t each)
{
	const struct query *query = emitter->query;

	shortest = max_u64(shortest, query->min_length);
	longest = min_u64(longest, query->max_length);
	if (shortest > longest || each == 0)
		return 0;
	emitter->tally.total += (uint128)(longest - shortest + 1) * each;
	if (query->format != FORMAT_HISTOGRAM)
		return 0;
	return tally_add_lengths(&emitter->tally, shortest, longest, each);
}

static int
append_column(struct buffer *to, uint64_t number)
{
	return buffer_byte(to, '\t') ? -1 : buffer_decimal(to, number);
}

/* At least six significant digits.  printf would take most of the time of a table. */
static int
append_real_column(struct buffer *to, double number)
{
	double size = fabs(number);

	if (isnan(number))
		return buffer_string(to, "\tNA");
	if (size != 0 && (size < 0.1 || size >= 1e12))
		return buffer_format(to, "\t%.*g", size < 1 ? 6 : 15, number);
	uint64_t scaled = (uint64_t)(size * DECIMAL_SCALE + 0.5);

	if (buffer_string(to, number < 0 ? "\t-" : "\t") ||
	    buffer_decimal(to, scaled / DECIMAL_SCALE))
		return -1;
	if (scaled % DECIMAL_SCALE == 0)
		return 0;

	/* The leading 1 keeps the zeros after it, and then becomes the point. */
	if (buffer_decimal(to, DECIMAL_SCALE + scaled % DECIMAL_SCALE))
		return -1;
	to->data[to->size - DECIMALS - 1] = '.';
	while (to->data[to->size - 1] == '0')
		to->size--;
	return 0;
}

static int
append_note_column(struct buffer *to, const char *note, enum escape_rule rule)
{
	return buffer_byte(to, '\t') ? -1 : escape_append(to, note ? note : "", rule);
}

static int
append_row(struct emitter *emitter, const uint8_t *codes, uint64_t length,
    const struct word_counts *counts, const char *note)
{
	static const struct word_counts unknown = {0, NAN, NAN};
	struct buffer *to = &emitter->pending;

	if (spelling_append_word(to, &emitter->report->spelling, codes, length, ESCAPE_CELL) ||
	    append_column(to, length))
		return -1;
	if (emitter->query->plain)
		return emitter->query->note_column ? append_note_column(to, note, ESCAPE_CELL) : 0;
	if (!counts)
		counts = &unknown;
	if (append_column(to, counts->count) || append_real_column(to, counts->expected))
		return -1;
	return append_real_column(to, counts->deviation);
}

static int
append_runs(
    struct buffer *to, const struct spelling *spelling, const uint8_t *codes, uint64_t length)
{
	for (uint64_t start = 0, end; start < length; start = end) {
		for (end = start + 1; end < length && codes[end] == codes[start];)
			end++;
		if ((start && buffer_byte(to, ' ')) ||
		    spelling_append_run(to, spelling, codes[start], end - start))
			return -1;
	}
	return 0;
}

static int
append_line(struct emitter *emitter, const uint8_t *codes, uint64_t length,
    const struct word_counts *counts, const char *note)
{
	const struct spelling *spelling = &emitter->report->spelling;
	struct buffer *to = &emitter->pending;
	enum format format = emitter->query->format;

	if (format == FORMAT_TSV)
		return append_row(emitter, codes, length, counts, note);
	if (format == FORMAT_FASTA) {
		if ((note && escape_append(to, note, ESCAPE_NAME)) || buffer_byte(to, '\t'))
			return -1;
		note = NULL;
	}
	if (format == FORMAT_RUNS ? append_runs(to, spelling, codes, length)
				  : spelling_append_word(to, spelling, codes, length, ESCAPE_NAME))
		return -1;
	return note ? append_note_column(to, note, ESCAPE_NAME) : 0;
}

int
emitter_write(struct emitter *emitter, const uint8_t *codes, uint64_t length,
    const struct word_counts *counts, const char *note)
{
	if (format_is_tally(emitter->query->format))
		return emit_lengths(emitter, length, length, 1);
	if (emitter->query->format == FORMAT_BIN) {
		emitter->words++;
		emitter->letters += length;
		if (word_stream_put_word(
			&emitter->pending, emitter->report->bits, codes, length, note))
			return -1;
	} else if (append_line(emitter, codes, length, counts, note) ||
	    buffer_byte(&emitter->pending, '\n')) {
		return -1;
	}
	return emitter_pass_on(emitter);
}

bool
word_is_canonical(const uint8_t *codes, uint64_t length)
{
	for (uint64_t i = 0; 2 * i < length; i++)
		if (codes[i] + codes[length - 1 - i] != 3)
			return codes[i] + codes[length - 1 - i] < 3;
	return true;
}

int
emit_word(struct emitter *emitter, const uint8_t *codes, uint64_t length, const char *note)
{
	if (!query_takes_length(emitter->query, length) ||
	    (emitter->query->canonical && !word_is_canonical(codes, length)))
		return 0;
	return emitter_write(emitter, codes, length, NULL, note);
}

int
emit_witness(struct emitter *emitter, const struct place *place, uint8_t last)
{
	return emitter_write_witness(emitter, place, last, NULL);
}

int
emitter_write_witness(
    struct emitter *emitter, const struct place *place, uint8_t last, const char *note)
{
	struct buffer *to = &emitter->pending;

	if (escape_append(to, place->name, ESCAPE_CELL) || append_column(to, place->start) ||
	    append_column(to, place->end) ||
	    buffer_string(to, place->reverse ? "\t-\t" : "\t+\t") ||
	    spelling_append_word(to, &emitter->report->spelling, &last, 1, ESCAPE_CELL) ||
	    (note && append_note_column(to, note, ESCAPE_CELL)) || buffer_byte(to, '\n'))
		return -1;
	return emitter_pass_on(emitter);
}
