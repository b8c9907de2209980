/* Counts skipped lines, and keeps the reason of the first. */
#include "variant/odd_lines.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

int
odd_lines_note(struct odd_lines *odd, struct location where, const char *format, ...)
{
	if (odd->count == 0) {
		va_list arguments;

		va_start(arguments, format);
		vsnprintf(odd->reason, sizeof(odd->reason), format, arguments);
		va_end(arguments);
		odd->first = where;
	}
	odd->count += where.number != odd->last;
	odd->last = where.number;
	return 0;
}

int
odd_lines_report(const struct odd_lines *odd, bool too_many)
{
	if (odd->count > 0 && too_many)
		return fail_at(odd->first, "%s", odd->reason);
	if (odd->count > 0)
		warning_at(odd->first, "%s (skipped %" PRIu64 " such line%s)", odd->reason,
		    odd->count, odd->count == 1 ? "" : "s");
	return 0;
}
