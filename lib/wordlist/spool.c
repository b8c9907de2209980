#include "wordlist/spool.h"

/* A stored entry is this head, the letters, and the note or name.  A group has no letters. */
struct head {
	uint32_t length;
	uint32_t string_size; /* with its NUL; 0 for none */
	uint32_t file;
};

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
	struct head head = {(uint32_t)length, (uint32_t)string_size, entry->word.file};

	if (buffer_reserve(to, sizeof(head) + letters_size + string_size + WORD_PADDING))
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

static size_t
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
	entry->word = (struct word){head.length, letters, string, .file = head.file};
}

int
spool_put(struct spool *spool, const struct entry *entry)
{
	return spool->file.tail.size >= TEMP_BUFFER && temp_make_room(&spool->file)
	    ? -1
	    : entry_store(&spool->file.tail, entry, spool->bits);
}

struct spool_cursor
spool_read(const struct spool *spool, uint64_t start, uint64_t end, size_t chunk)
{
	return (struct spool_cursor){
	    {.file = &spool->file, .next = start, .end = end, .chunk = chunk}, spool->bits};
}

int
spool_next(struct spool_cursor *cursor, struct entry *entry)
{
	if (temp_cursor_ended(&cursor->bytes))
		return 0;
	const uint8_t *stored = temp_cursor_peek(&cursor->bytes, sizeof(struct head));
	const size_t size = stored ? entry_size(stored, cursor->bits) : 0;

	if (!stored || !(stored = temp_cursor_peek(&cursor->bytes, size)))
		return -1;
	entry_load(stored, cursor->bits, entry);
	cursor->bytes.used += size;
	return 1;
}
