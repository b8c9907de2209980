/*
 * Words as tuples of the external sorter.  A word becomes a string of bytes that sorts as it
 *should:
 *
 *	its length: one byte, or LONG_WORD and eight bytes
 *	its packed letters
 *	its file in FILE_BYTES and its count as a varint; or NOTED and its note; or nothing
 *
 * The string is padded with zeros to the width of a kind, and read as big-endian numbers.
 */
#include "sorter/word_sorter.h"

#include "wordlist/word_queue.h"

enum {
	LONG_WORD = 0xff,
	NOTED = 1,
	FILE_BYTES = 3,
	NUMBER = sizeof(uint64_t),
	EXACT_KINDS = 8 /* kinds below this have the widths from 1; each later one doubles */
};

static size_t
kind_width(unsigned kind)
{
	return kind < EXACT_KINDS ? kind + 1 : (size_t)2 * EXACT_KINDS << (kind - EXACT_KINDS);
}

/* Returns the narrowest kind that holds `size` bytes. */
static unsigned
kind_for(size_t size)
{
	const size_t last = (size - 1) / NUMBER;

	return last < EXACT_KINDS ? (unsigned)last
				  : EXACT_KINDS - 1 + bit_width(last / EXACT_KINDS);
}

int
word_sorter_open(struct word_sorter *sorter, uint64_t memory, const char *directory)
{
	struct tuple_sorter_plan plan = {.threads = 1, .memory = memory, .directory = directory};

	for (unsigned kind = 0; kind < TUPLE_KINDS; kind++)
		plan.widths[kind] = kind_width(kind);
	return (sorter->tuples = tuple_sorter_new(&plan)) ? 0 : -1;
}

/* Makes the sorter's `bytes` the string of `word`, with a number's worth of zeros after it. */
static int
encode(struct word_sorter *sorter, const struct word *word)
{
	const size_t letters = word_size(word->length, sorter->bits);
	const size_t note = !sorter->counts && word->note ? strlen(word->note) : 0;

	sorter->bytes.size = 0;
	if (buffer_reserve(&sorter->bytes, 1 + letters + note + 2 * (NUMBER + VARINT_MAX)))
		return -1;
	uint8_t *to = sorter->bytes.data;

	*to++ = (uint8_t)min_u64(word->length, LONG_WORD);
	if (word->length >= LONG_WORD) {
		store_be64(to, word->length);
		to += NUMBER;
	}
	to = mempcpy(to, word->letters, letters);
	if (sorter->counts) {
		if (word->file >> 8 * FILE_BYTES)
			return fail("there are more than 2^24 lists; join them in parts");
		store_be64(to, (uint64_t)word->file << 8 * (NUMBER - FILE_BYTES));
		to += FILE_BYTES + varint_encode(to + FILE_BYTES, word->count);
	} else if (word->note) {
		*to++ = NOTED;
		to = mempcpy(to, word->note, note);
	}
	memset(to, 0, NUMBER);
	sorter->bytes.size = (size_t)(to - sorter->bytes.data);
	return 0;
}

static __attribute__((noinline)) int
add_encoded(struct word_sorter *sorter, const struct word *word)
{
	uint64_t *tuple;

	if (encode(sorter, word))
		return -1;
	const struct buffer *bytes = &sorter->bytes;
	const unsigned kind = kind_for(bytes->size);

	if (!(tuple = tuple_sorter_add(sorter->tuples, 0, kind)))
		return -1;
	for (size_t at = 0; at < kind_width(kind) * NUMBER; at += NUMBER)
		*tuple++ = at < bytes->size ? load_be64(bytes->data + at) : 0;
	return 0;
}

int
word_sorter_add(struct word_sorter *sorter, const struct word *word)
{
	if (sorter->counts || !word_is_short(word, sorter->bits))
		return add_encoded(sorter, word);
	uint64_t *tuple = tuple_sorter_add(sorter->tuples, 0, 0);

	if (tuple)
		*tuple = word->length << 56 | word_head(word, sorter->bits) >> 8;
	return tuple ? 0 : -1;
}

int
word_sorter_start(struct word_sorter *sorter)
{
	return tuple_sorter_close(sorter->tuples)
	    ? -1
	    : tuple_sorter_start(sorter->tuples, TUPLE_ALL_KINDS);
}

static uint64_t
read_count(const uint8_t *from)
{
	return *from & 0x80 ? (*from & 0x7f) | read_count(from + 1) << 7 : *from;
}

/* Turns `tuple`, the last that was read, back into `word`, which lies in the sorter's `bytes`. */
static int
decode(struct word_sorter *sorter, const uint64_t *tuple, struct word *word)
{
	const size_t width = tuple_sorter_width(sorter->tuples);

	sorter->bytes.size = 0;
	if (buffer_reserve(&sorter->bytes, (width + 1) * NUMBER))
		return -1;
	for (size_t i = 0; i <= width; i++)
		store_be64(sorter->bytes.data + i * NUMBER, i < width ? tuple[i] : 0);
	sorter->bytes.size = width * NUMBER;
	const uint8_t *from = sorter->bytes.data;

	*word = *from == LONG_WORD
	    ? (struct word){load_be64(from + 1), .letters = from + 1 + NUMBER}
	    : (struct word){*from, .letters = from + 1};
	from = word->letters + word_size(word->length, sorter->bits);
	if (sorter->counts) {
		word->file = (uint32_t)(load_be64(from) >> 8 * (NUMBER - FILE_BYTES));
		word->count = read_count(from + FILE_BYTES);
	} else if (*from == NOTED) {
		word->note = (const char *)from + 1;
	}
	return 0;
}

int
word_sorter_next(struct word_sorter *sorter, struct word *word)
{
	const uint64_t *tuple;
	const int more = tuple_sorter_next(sorter->tuples, &tuple);

	return more > 0 && decode(sorter, tuple, word) ? -1 : more;
}

/* Returns 1 if `tuple` differs from the last that was passed here, 0 if not, or -1. */
static int
is_new(struct word_sorter *sorter, const uint64_t *tuple)
{
	const size_t size = tuple_sorter_width(sorter->tuples) * NUMBER;

	if (sorter->last.size == size && memcmp(sorter->last.data, tuple, size) == 0)
		return 0;
	sorter->last.size = 0;
	return buffer_append(&sorter->last, tuple, size) ? -1 : 1;
}

/* Passes `tuple` to `queue`.  One that ends in its first number, with no note, is nearly a key. */
static int
queue_tuple(struct word_sorter *sorter, const uint64_t *tuple, struct word_queue *queue)
{
	const uint64_t length = *tuple >> 56, letters = *tuple << 8;
	struct word word;

	if (length * sorter->bits <= KEY_LETTER_BITS && letters << length * sorter->bits == 0 &&
	    tuple_sorter_width(sorter->tuples) == 1)
		return word_queue_put_key(queue, key_make(letters, length));
	return decode(sorter, tuple, &word) ? -1 : word_queue_put(queue, &word);
}

int
word_sorter_report(struct word_sorter *sorter, bool unique, struct report *report)
{
	struct word_queue queue = {report_emitter(report), .bits = sorter->bits};
	const uint64_t *tuple;
	int status = word_sorter_start(sorter);

	sorter->last.size = 0;
	while (status >= 0 && (status = tuple_sorter_next(sorter->tuples, &tuple)) > 0)
		if (!unique || (status = is_new(sorter, tuple)) > 0)
			status = queue_tuple(sorter, tuple, &queue);
	tuple_sorter_clear(sorter->tuples);
	return word_queue_finish(&queue, status);
}

void
word_sorter_free(struct word_sorter *sorter)
{
	tuple_sorter_free(sorter->tuples);
	buffer_free(&sorter->bytes);
	buffer_free(&sorter->last);
}
