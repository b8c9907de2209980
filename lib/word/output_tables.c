/* The output types with columns: TSV, witnesses and BED. */
#include "base/decimal.h"
#include "base/memory.h"
#include "word/private.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

#include "seqio/bed.h"

enum { SHORT_CELL = 15, DECIMALS = 6, DECIMAL_SCALE = 1000000 };

/* The most bytes that a tab and a number take.  The writers below return the end of theirs. */
enum { COLUMN_ROOM = 2 * DECIMAL_ROOM };

ALWAYS_INLINE uint8_t *
write_column(uint8_t *to, uint64_t number)
{
	*to = '\t';
	return write_decimal(to + 1, number);
}

/* A point and the last `count` of eight digits, less their final zeros; nothing if all are. */
ALWAYS_INLINE uint8_t *
write_fraction(uint8_t *to, uint64_t fraction, unsigned count)
{
	const uint64_t digits = eight_digits(fraction) >> 8 * (8 - count);

	*to = '.';
	store_le64(to + 1, digits | UINT64_MAX / 0xff * '0');
	return digits ? to + 9 - leading_zeros(digits) / 8 : to;
}

/*
 * At least six significant digits.  printf would take most of the time of a table, so it gets only
 * the rare numbers.
 */
ALWAYS_INLINE uint8_t *
write_real_column(uint8_t *to, double number)
{
	const double size = fabs(number);
	const unsigned decimals = size < 0.01 ? DECIMALS + 2 : size < 0.1 ? DECIMALS + 1 : DECIMALS;
	const double scaled = size * (size < 0.01 ? 1e8 : size < 0.1 ? 1e7 : DECIMAL_SCALE);

	if (isnan(number))
		return mempcpy(to, "\tNA", 3);
	const uint64_t rounded = size < 1e12 ? (uint64_t)(scaled + 0.5) : 0;

	/* Below 0.1, a number halfway between two is rounded as printf has it. */
	if (size >= 1e12 ||
	    (size != 0 && size < 0.1 &&
		(size < 0.001 || fabs(scaled - (double)rounded) > 0.499999)))
		return to + snprintf((char *)to, COLUMN_ROOM, "\t%.*g", size < 1 ? 6 : 15, number);
	const uint64_t whole = size < 0.1 ? 0 : rounded / DECIMAL_SCALE;

	to[0] = '\t';
	to[1] = '-';
	return write_fraction(
	    write_decimal(to + 1 + (number < 0), whole), rounded - whole * DECIMAL_SCALE, decimals);
}

/* The row so far ends at `end`, where there is room for a byte. */
ALWAYS_INLINE int
end_row(struct buffer *to, uint8_t *end, bool noted, const char *note)
{
	*end = noted ? '\t' : '\n';
	to->size = (size_t)(end + 1 - to->data);
	return noted && (escape_append(to, note ? note : "", ESCAPE_CELL) || buffer_byte(to, '\n'))
	    ? -1
	    : 0;
}

ALWAYS_INLINE int
append_cell(struct emitter *emitter, const uint8_t *codes, uint64_t length)
{
	const struct report *report = emitter->report;
	struct buffer *to = &emitter->pending;

	if (!report->plain_letters || length > SHORT_CELL ||
	    !isalnum(report->spelling.bytes[codes[0]][0]))
		return spelling_append_word(to, &report->spelling, codes, length, ESCAPE_CELL);
	if (buffer_reserve(to, length))
		return -1;
	uint8_t *restrict out = to->data + to->size;

	for (uint64_t i = 0; i < length; i++)
		out[i] = report->spelling.bytes[codes[i]][0];
	to->size += length;
	return 0;
}

/* Nearly all words have small counts, so the same few columns come again and again. */
enum { KNOWN_COUNTS_BITS = 11 };

struct known_counts {
	struct word_counts counts;
	uint8_t size, columns[39];
};

ALWAYS_INLINE uint8_t *
write_counts(uint8_t *to, const struct word_counts *counts, struct known_counts *table)
{
	uint64_t bits[3];

	memcpy(bits, counts, sizeof(bits));
	struct known_counts *known =
	    &table[(bits[0] + (bits[1] ^ bits[2] >> 20)) * UINT64_C(0x9e3779b97f4a7c15) >>
		(64 - KNOWN_COUNTS_BITS)];

	if (known->size && !memcmp(known, bits, sizeof(bits))) {
		memcpy(to, known->columns, sizeof(known->columns));
		return to + known->size;
	}
	uint8_t *end =
	    write_real_column(write_real_column(write_column(to, counts->count), counts->expected),
		counts->deviation);

	known->counts = *counts;
	known->size = (size_t)(end - to) <= sizeof(known->columns) ? (uint8_t)(end - to) : 0;
	memcpy(known->columns, to, sizeof(known->columns));
	return end;
}

static int
write_row(struct emitter *emitter, const struct found_word *word)
{
	static const struct word_counts unknown = {0, NAN, NAN};
	const struct word_counts *counts = word->counts ? word->counts : &unknown;
	const struct output_form *form = &emitter->report->form;
	struct buffer *to = &emitter->pending;

	if (append_cell(emitter, word->codes, word->length) || buffer_reserve(to, 4 * COLUMN_ROOM))
		return -1;
	uint8_t *next = write_column(to->data + to->size, word->length);

	if (!form->uncounted) {
		if (!emitter->scratch &&
		    !(emitter->scratch =
			    memory_aligned(1 << KNOWN_COUNTS_BITS, sizeof(struct known_counts))))
			return -1;
		next = write_counts(next, counts, emitter->scratch);
	}
	return end_row(to, next, form->note_column, word->note);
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

	if (place->name != emitter->name_of) {
		emitter->name.size = 0;
		if (escape_append(&emitter->name, emitter->name_of = place->name, ESCAPE_CELL))
			return -1;
	}
	if (buffer_reserve(to, emitter->name.size + 3 * COLUMN_ROOM))
		return -1;
	uint8_t *next = write_column(
	    write_column(
		mempcpy(to->data + to->size, emitter->name.data, emitter->name.size), place->start),
	    place->end);

	next[0] = next[2] = '\t';
	next[1] = place->reverse ? '-' : '+';
	to->size = (size_t)(next + 3 - to->data);
	code_set(last, emitter->report->bits, 0, word->last);
	if (append_cell(emitter, last, 1) || buffer_reserve(to, 1))
		return -1;
	return end_row(to, to->data + to->size, word->note, word->note);
}

const struct output_type WITNESS_OUTPUT = {
    "witness", SUPPLY_WITNESSES, {.lengths = true, .positions = true}, .write = write_witness};

static int
write_bed(struct emitter *emitter, const struct found_word *word)
{
	if (bed_append_interval(&emitter->pending, word->place) ||
	    append_cell(emitter, word->codes, word->length))
		return -1;
	return bed_append_strand(&emitter->pending, 0, word->place);
}

const struct output_type BED_OUTPUT = {"bed", SUPPLY_OCCURRENCES,
    {.lengths = true, .letters = true, .positions = true}, .write = write_bed};
