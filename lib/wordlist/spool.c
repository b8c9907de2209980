/* Writing entries to a temporary file and reading them back. */
#include "wordlist/spool.h"

/* A stored entry is this head, the letters, and the note. */
struct head {
	uint32_t length;
	uint32_t note_size; /* with its NUL; 0 for none */
	uint32_t file;
};

int
spool_put(struct spool *spool, const struct word *entry)
{
	const uint64_t length = entry->length;
	const size_t note_size = entry->note ? strlen(entry->note) + 1 : 0;
	struct buffer *to = &spool->file.tail;

	if (length > UINT32_MAX || note_size > UINT32_MAX)
		return fail("a word, note or name is longer than the limit of 2^32 - 1; "
			    "leave long words out with -K");
	const struct head head = {(uint32_t)length, (uint32_t)note_size, entry->file};

	return temp_make_room(&spool->file) || buffer_append(to, &head, sizeof(head)) ||
		(length && buffer_append(to, entry->letters, word_size(length, spool->bits))) ||
		(note_size && buffer_append(to, entry->note, note_size))
	    ? -1
	    : 0;
}

int
spool_next(struct spool *spool, struct word *entry)
{
	struct temp_cursor *cursor = &spool->cursor;
	const uint8_t *stored;
	struct head head;

	cursor->file = &spool->file;
	cursor->end = temp_size(&spool->file);
	cursor->chunk = TEMP_BUFFER;
	if (temp_cursor_ended(cursor))
		return 0;
	if (!(stored = temp_cursor_peek(cursor, sizeof(head))))
		return -1;
	memcpy(&head, stored, sizeof(head));
	const size_t note_start = sizeof(head) + word_size(head.length, spool->bits);

	if (!(stored = temp_cursor_peek(cursor, note_start + head.note_size)))
		return -1;
	*entry = (struct word){head.length, stored + sizeof(head),
	    head.note_size ? (const char *)stored + note_start : NULL, .file = head.file};
	cursor->used += note_start + head.note_size;
	return 1;
}

void
spool_clear(struct spool *spool)
{
	temp_cursor_free(&spool->cursor);
	temp_clear(&spool->file);
	spool->cursor = (struct temp_cursor){0};
}
