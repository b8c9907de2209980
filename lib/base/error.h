/*
 * Errors and messages.  The library never exits: a function that fails records one line here and
 * returns -1 or NULL, and its callers pass that up.  The first error of a process is the one that
 * is reported, from whichever thread it came.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <errno.h>
#include <stdbool.h>

enum status { STATUS_OK, STATUS_FAILED, STATUS_USAGE };
enum verbosity { VERBOSITY_QUIET, VERBOSITY_NORMAL, VERBOSITY_VERBOSE };

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* Records an error; a `cause` other than 0 is an errno, whose text ends the line. */
void error_record(enum status status, int cause, const char *format, ...) PRINTF_LIKE(3, 4);

static inline int
error_result(void)
{
	return -1;
}

/* Each is -1.  A message reads "FILE: line N: cause; remedy", without the command's name. */
#define fail(...) (error_record(STATUS_FAILED, 0, __VA_ARGS__), error_result())
#define fail_errno(...) (error_record(STATUS_FAILED, errno, __VA_ARGS__), error_result())
#define fail_usage(...) (error_record(STATUS_USAGE, 0, __VA_ARGS__), error_result())

/* Cheap enough for a loop that should stop when another thread has failed. */
bool error_pending(void);
void error_clear(void);

/* Prints the recorded error, if any, and returns the exit status. */
enum status error_report(void);

void messages_set_verbosity(enum verbosity verbosity);
enum verbosity messages_verbosity(void);

/* A line on standard error: a warning unless -q was given, the other only with -v. */
void warning(const char *format, ...) PRINTF_LIKE(1, 2);
void verbose(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
