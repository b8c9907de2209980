/* The output types with columns: TSV, witnesses and BED. */
#include "word/private.h"

#include <math.h>

#include "seqio/bed.h"

enum { DECIMALS = 6, DECIMAL_SCALE = 1000000 };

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
append_note_column(struct buffer *to, const char *note)
{
	return buffer_byte(to, '\t') ? -1 : escape_append(to, note ? note : "", ESCAPE_CELL);
}

static int
append_cell(struct emitter *emitter, const uint8_t *codes, uint64_t length)
{
	return spelling_append_word(
	    &emitter->pending, &emitter->report->spelling, codes, length, ESCAPE_CELL);
}

static int
append_counts(struct buffer *to, const struct word_counts *counts)
{
	static const struct word_counts unknown = {0, NAN, NAN};

	if (!counts)
		counts = &unknown;
	if (append_column(to, counts->count) || append_real_column(to, counts->expected))
		return -1;
	return append_real_column(to, counts->deviation);
}

static int
write_row(struct emitter *emitter, const struct found_word *word)
{
	const struct output_form *form = &emitter->report->form;
	struct buffer *to = &emitter->pending;

	if (append_cell(emitter, word->codes, word->length) || append_column(to, word->length) ||
	    (!form->uncounted && append_counts(to, word->counts)) ||
	    (form->note_column && append_note_column(to, word->note)))
		return -1;
	return buffer_byte(to, '\n');
}

static int
write_titles(struct report *report)
{
	const struct output_form *form = &report->form;

	if (report->started)
		return 0;
	return output_format(report->output, "word\tlength%s%s%s\n",
	    form->uncounted ? "" : "\tcount\texpected\tdeviation", form->note_column ? "\t" : "",
	    form->note_column ? form->note_column : "");
}

const struct output_type TSV_OUTPUT = {"tsv", SUPPLY_WORDS,
    {.lengths = true, .letters = true, .counts = true}, .write = write_row,
    .begin_alphabet = write_titles};

static int
write_witness(struct emitter *emitter, const struct found_word *word)
{
	const struct place *place = word->place;
	struct buffer *to = &emitter->pending;
	uint8_t last[CODE_SIZE_MAX];

	code_set(last, emitter->report->bits, 0, word->last);
	if (escape_append(to, place->name, ESCAPE_CELL) || append_column(to, place->start) ||
	    append_column(to, place->end) ||
	    buffer_string(to, place->reverse ? "\t-\t" : "\t+\t") ||
	    append_cell(emitter, last, 1) || (word->note && append_note_column(to, word->note)))
		return -1;
	return buffer_byte(to, '\n');
}

const struct output_type WITNESS_OUTPUT = {
    "witness", SUPPLY_WITNESSES, {.lengths = true, .positions = true}, .write = write_witness};

static int
write_bed(struct emitter *emitter, const struct found_word *word)
{
	if (bed_append_interval(&emitter->pending, word->place) ||
	    append_cell(emitter, word->codes, word->length))
		return -1;
	return bed_append_strand(&emitter->pending, word->place);
}

const struct output_type BED_OUTPUT = {"bed", SUPPLY_OCCURRENCES,
    {.lengths = true, .letters = true, .positions = true}, .write = write_bed};
