/*
 * Tells counts from other notes.  A count is a decimal number with no leading zero.  The notes of
 * one file are all counts or all something else, such as masks or names.  The
 * first note decides, unless it is one like 110, which is a mask as much as a number.
 */
#ifndef WORDLIST_COUNTS_H
#define WORDLIST_COUNTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum note_kind { NOTES_UNSEEN, NOTES_IN_DOUBT, NOTES_COUNTS, NOTES_OTHER };

/* What one file's notes have shown.  It starts all zero. */
struct note_verdict {
	enum note_kind kind;
	size_t width; /* of every note so far, while they are in doubt */
	bool told;    /* the user has been warned that they are not counts */
};

/* Returns whether `note` is a count, and if so puts its value in `count`. */
bool count_parse(const char *note, uint64_t *count);

/* Updates `verdict` with the file's next `note`. */
void note_judge(struct note_verdict *verdict, const char *note);

#endif
