#include "match/occurrences.h"

#include <stdlib.h>

#include "base/ordered.h"
#include "seq/spelling.h"
#include "wordlist/spool.h"

enum { PIECE_BYTES = 1 << 16, HELD_A_THREAD = 1 << 22 };

struct thread_hits {
	_Alignas(CACHE_LINE) struct buffer found; /* struct factor */
};

struct bed {
	struct output *output;
	struct bed_plan plan;
	struct spelling spelling;
	struct ordered *ordered;
	struct thread_hits *hits; /* by thread */

	/* For the one thread that is writing. */
	struct buffer codes, line, packed;
	struct spool spool; /* a word's note is its record, start and end */
};

static int
append_place(struct buffer *to, struct factor word)
{
	struct place place = layout_place(&word.text->layout, word.start, word.length);

	if (escape_append(to, place.name, ESCAPE_NAME) || buffer_byte(to, '\t') ||
	    buffer_decimal(to, place.start) || buffer_byte(to, '\t'))
		return -1;
	return buffer_decimal(to, place.end);
}

/* Writes a line for each strand.  `line` holds the first three columns. */
static int
write_lines(struct bed *bed, struct factor word)
{
	const size_t place_size = bed->line.size, length = word.length;
	const unsigned strands = word.text->both_strands ? 2 : 1;
	uint8_t *codes = bed->codes.data;

	text_unpack(word.text, word.start, length, codes);
	if (strands == 2)
		text_unpack(word.text, factor_reversed(word).start, length, codes + length);
	for (unsigned strand = 0; strand < strands; strand++) {
		const uint8_t *own = codes + strand * length, *other = codes + !strand * length;

		if (bed->plan.canonical && memcmp(own, other, length) > 0)
			continue;
		bed->line.size = place_size;
		if (buffer_byte(&bed->line, '\t') ||
		    spelling_append_word(&bed->line, &bed->spelling, own, length, ESCAPE_CELL) ||
		    buffer_string(&bed->line, strand ? "\t0\t-\n" : "\t0\t+\n") ||
		    output_write(bed->output, bed->line.data, bed->line.size))
			return -1;
	}
	return 0;
}

static int
put_aside(struct bed *bed, struct factor word)
{
	struct entry entry = {0};

	text_unpack(word.text, word.start, word.length, bed->codes.data);
	if (buffer_byte(&bed->line, '\0') ||
	    word_pack(&entry.word, &bed->packed, word.text->bits, bed->codes.data, word.length))
		return -1;
	entry.word.note = (const char *)bed->line.data;
	return spool_put(&bed->spool, &entry);
}

static int
take_in_order(void *context, const uint8_t *data, size_t size)
{
	struct bed *bed = context;
	struct factor word;

	for (const uint8_t *end = data + size; data < end; data += sizeof(word)) {
		memcpy(&word, data, sizeof(word));
		bed->line.size = 0;
		if (buffer_reserve(&bed->codes, 2 * word.length) ||
		    append_place(&bed->line, word) ||
		    (bed->plan.deferred ? put_aside(bed, word) : write_lines(bed, word)))
			return -1;
	}
	return 0;
}

struct bed *
bed_new(struct output *output, struct bed_plan plan)
{
	struct bed *bed = memory_alloc(1, sizeof(*bed));

	if (!bed)
		return NULL;
	*bed = (struct bed){.output = output,
	    .plan = plan,
	    .ordered = ordered_new(take_in_order, bed, (size_t)HELD_A_THREAD * plan.threads),
	    .hits = memory_aligned(plan.threads, sizeof(*bed->hits)),
	    .spool.bits = plan.model->bits};
	if (!bed->ordered || !bed->hits) {
		bed_free(bed);
		return NULL;
	}
	spelling_init(&bed->spelling, &plan.model->alphabet);
	return bed;
}

void
bed_free(struct bed *bed)
{
	if (!bed)
		return;
	for (unsigned i = 0; bed->hits && i < bed->plan.threads; i++)
		buffer_free(&bed->hits[i].found);
	free(bed->hits);
	ordered_free(bed->ordered);
	buffer_free(&bed->codes);
	buffer_free(&bed->line);
	buffer_free(&bed->packed);
	spool_clear(&bed->spool);
	free(bed);
}

void
bed_begin_batch(struct bed *bed)
{
	ordered_restart(bed->ordered);
}

int
bed_add(struct bed *bed, unsigned thread, size_t piece, struct factor word)
{
	struct buffer *found = &bed->hits[thread].found;

	if (buffer_append(found, &word, sizeof(word)))
		return -1;
	return found->size < PIECE_BYTES ? 0 : ordered_put(bed->ordered, piece, found, false);
}

int
bed_end_piece(struct bed *bed, unsigned thread, size_t piece, bool failed)
{
	if (!failed)
		return ordered_put(bed->ordered, piece, &bed->hits[thread].found, true);
	ordered_cancel(bed->ordered);
	return -1;
}

static int
write_if_wanted(
    struct bed *bed, struct counter *counter, const struct word *stored, struct text *text)
{
	text_clear(text);
	struct factor word = {text, text->layout.size, stored->length};

	if (text_append_packed(text, stored->letters, 0, stored->length))
		return -1;
	int wanted = counter_wants(counter, word);

	if (wanted <= 0)
		return wanted;
	bed->line.size = 0;
	return buffer_string(&bed->line, stored->note) ? -1 : write_lines(bed, word);
}

int
bed_finish(struct bed *bed, struct counter *counter)
{
	struct spool_cursor cursor = {
	    .spool = &bed->spool, .end = spool_end(&bed->spool), .chunk = SPOOL_BUFFER};
	struct entry entry;
	struct text text;
	int more = text_init(&text) || text_clear_like(&text, bed->plan.model) ? -1 : 1;

	while (more > 0 && (more = spool_next(&cursor, &entry)) > 0)
		if (write_if_wanted(bed, counter, &entry.word, &text))
			more = -1;
	spool_cursor_free(&cursor);
	text_free(&text);
	return more;
}
