#include "word/word.h"

#include <string.h>

#include "base/escape.h"

/* A stored entry is this head, the letters, and the note or name.  A group has no letters. */
struct head {
	uint32_t length;
	uint32_t string_size; /* with its NUL; 0 for none */
};
_Static_assert(sizeof(struct head) == ENTRY_HEAD, "the head has no padding");

int
word_pack(
    struct word *word, struct buffer *store, unsigned bits, const uint8_t *codes, uint64_t length)
{
	uint64_t pending = 0;
	unsigned filled = 0;

	store->size = 0;
	if (buffer_reserve(store, word_size(length, bits) + WORD_PADDING) < 0)
		return -1;
	uint8_t *to = store->data;

	for (uint64_t i = 0; i < length; i++) {
		if (filled > 64 - bits) {
			store_be64(to, pending << (64 - filled));
			to += filled / 8;
			filled %= 8;
		}
		pending = pending << bits | codes[i];
		filled += bits;
	}
	store_be64(to, filled ? pending << (64 - filled) : 0);
	word->length = length;
	word->letters = store->data;
	return 0;
}

int
word_unpack(const struct word *word, unsigned bits, struct buffer *codes)
{
	codes->size = 0;
	if (buffer_reserve(codes, word->length) < 0)
		return -1;
	for (uint64_t i = 0; i < word->length; i++)
		codes->data[i] = (uint8_t)word_code(word, bits, i);
	codes->size = word->length;
	return 0;
}

int
word_compare(const struct word *a, const struct word *b, unsigned bits)
{
	if (a->length != b->length)
		return a->length < b->length ? -1 : 1;
	int order = memcmp(a->letters, b->letters, word_size(a->length, bits));

	if (order != 0)
		return order;
	if (a->note && b->note)
		return strcmp(a->note, b->note);
	return (a->note != NULL) - (b->note != NULL);
}

int
word_append_heading(struct buffer *to, const char *name)
{
	if (!name)
		return 0;
	if (buffer_byte(to, '>') < 0 || escape_append(to, name, ESCAPE_NAME) < 0)
		return -1;
	return buffer_byte(to, '\n');
}

int
entry_store(struct buffer *to, const struct entry *entry, unsigned bits)
{
	const char *string = entry->group ? entry->group : entry->word.note;
	uint64_t length = entry->group ? 0 : entry->word.length;
	size_t letters_size = word_size(length, bits),
	       string_size = string ? strlen(string) + 1 : 0;

	if (length > UINT32_MAX || string_size > UINT32_MAX)
		return fail("a word, note or name is longer than the limit of 2^32 - 1; "
			    "leave long words out with -K");
	struct head head = {(uint32_t)length, (uint32_t)string_size};

	if (buffer_reserve(to, sizeof(head) + letters_size + string_size + WORD_PADDING) < 0)
		return -1;
	uint8_t *next = mempcpy(to->data + to->size, &head, sizeof(head));

	if (letters_size)
		next = mempcpy(next, entry->word.letters, letters_size);
	if (string)
		next = mempcpy(next, string, string_size);
	memset(next, 0, WORD_PADDING);
	to->size = (size_t)(next - to->data);
	return 0;
}

size_t
entry_size(const uint8_t *stored, unsigned bits)
{
	struct head head;

	memcpy(&head, stored, sizeof(head));
	return sizeof(head) + word_size(head.length, bits) + head.string_size;
}

void
entry_load(const uint8_t *stored, unsigned bits, struct entry *entry)
{
	struct head head;

	memcpy(&head, stored, sizeof(head));
	const uint8_t *letters = stored + sizeof(head);
	const char *string =
	    head.string_size ? (const char *)letters + word_size(head.length, bits) : NULL;

	entry->group = head.length ? NULL : string;
	entry->word = (struct word){head.length, letters, string};
}
