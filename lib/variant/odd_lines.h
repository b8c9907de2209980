/* Lines of a VCF that are skipped for one kind of reason, and told of in one message at the end. */
#ifndef VARIANT_ODD_LINES_H
#define VARIANT_ODD_LINES_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

/* An all-zero struct has none. */
struct odd_lines {
	uint64_t count, last; /* `last` is the number of the last line that was noted */
	struct location first;
	char reason[1024]; /* of the first */
};

/* Counts the line at `where` in `odd`, once, for the reason that `format` gives.  Returns 0. */
int odd_lines_note(struct odd_lines *odd, struct location where, const char *format, ...)
    PRINTF_LIKE(3, 4);

/*
 * Tells of the first line in `odd` and of their number, if it has any: in an error if they are
 * `too_many`, and else in a warning.  Returns -1 after the error, and else 0.
 */
int odd_lines_report(const struct odd_lines *odd, bool too_many);

#endif
