/* Reading notes as counts. */
#include "wordlist/counts.h"

#include <string.h>

bool
count_parse(const char *note, uint64_t *count)
{
	const char *next = note;

	for (*count = 0; *next >= '0' && *next <= '9'; next++)
		if (__builtin_mul_overflow(*count, 10, count) ||
		    __builtin_add_overflow(*count, *next - '0', count))
			return false;
	return next > note && !*next && (note[0] != '0' || !note[1]);
}

void
note_judge(struct note_verdict *verdict, const char *note)
{
	uint64_t count;

	if (verdict->kind > NOTES_IN_DOUBT)
		return;
	const size_t width = strlen(note);

	if (!count_parse(note, &count))
		verdict->kind = NOTES_OTHER;
	else if (width < 2 || strspn(note, "01") < width ||
	    (verdict->kind == NOTES_IN_DOUBT && width != verdict->width))
		verdict->kind = NOTES_COUNTS;
	else
		*verdict = (struct note_verdict){NOTES_IN_DOUBT, .width = width};
}
