/* Writing entries to a temporary file and reading them back. */
#include "wordlist/spool.h"

/* A stored entry is this head, the letters, and the note or name.  A group has no letters. */
struct head {
	uint32_t length;
	uint32_t string_size; /* with its NUL; 0 for none */
	uint32_t file;
};

int
spool_put(struct spool *spool, const struct entry *entry)
{
	const char *string = entry->group ? entry->group : entry->word.note;
	const uint64_t length = entry->group ? 0 : entry->word.length;
	const size_t letters_size = word_size(length, spool->bits);
	const size_t string_size = string ? strlen(string) + 1 : 0;
	struct buffer *to = &spool->file.tail;

	if (length > UINT32_MAX || string_size > UINT32_MAX)
		return fail("a word, note or name is longer than the limit of 2^32 - 1; "
			    "leave long words out with -K");
	const struct head head = {(uint32_t)length, (uint32_t)string_size, entry->word.file};

	return temp_make_room(&spool->file) || buffer_append(to, &head, sizeof(head)) ||
		(length && buffer_append(to, entry->word.letters, letters_size)) ||
		(string && buffer_append(to, string, string_size))
	    ? -1
	    : 0;
}

int
spool_next(struct spool *spool, struct entry *entry)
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
	const size_t string_start = sizeof(head) + word_size(head.length, spool->bits);

	if (!(stored = temp_cursor_peek(cursor, string_start + head.string_size)))
		return -1;
	const char *string = head.string_size ? (const char *)stored + string_start : NULL;

	*entry = (struct entry){head.length ? NULL : string,
	    {head.length, stored + sizeof(head), string, .file = head.file}};
	cursor->used += string_start + head.string_size;
	return 1;
}

void
spool_clear(struct spool *spool)
{
	temp_cursor_free(&spool->cursor);
	temp_clear(&spool->file);
	spool->cursor = (struct temp_cursor){0};
}
