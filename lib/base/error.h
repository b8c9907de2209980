/*
 * Errors and messages.  The library never exits: a function that fails records one line here and
 * returns -1 or NULL, and its callers pass that up.  The first error of a process is the one that
 * is reported, from whichever thread it came.
 */
#ifndef BASE_ERROR_H
#define BASE_ERROR_H

#include <errno.h>
#include <stdbool.h>
#include <stdint.h>

enum status { STATUS_OK, STATUS_FAILED, STATUS_USAGE };
enum verbosity { VERBOSITY_QUIET, VERBOSITY_NOTICES, VERBOSITY_NORMAL, VERBOSITY_VERBOSE };

#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))

/* What a message is about: "FILE: UNIT NUMBER: ", less the parts that are NULL or 0. */
struct location {
	const char *file, *unit;
	uint64_t number;
};

#define NOWHERE ((struct location){0})

/*
 * Records the message `format` about `where`, and the exit `status`, unless an error is pending.  A
 * `cause` other than 0 is an errno, whose text ends the line.  Use the macros below.
 */
void error_record(enum status status, struct location where, int cause, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* Returns -1, in a way that the compiler sees and that callers may ignore. */
static inline int
error_result(void)
{
	return -1;
}

/*
 * Each records an error and is -1.  A message gives the cause, and then the remedy if there is one:
 *
 *	return fail_at(source_location(source), "a NUL byte; write it as \\x00");
 */
#define fail_at(where, ...) (error_record(STATUS_FAILED, where, 0, __VA_ARGS__), error_result())
#define fail(...) fail_at(NOWHERE, __VA_ARGS__)
#define fail_damaged(file, ...) fail_at(((struct location){file, "damaged stream", 0}), __VA_ARGS__)
#define fail_errno(...) (error_record(STATUS_FAILED, NOWHERE, errno, __VA_ARGS__), error_result())
#define fail_usage(...) (error_record(STATUS_USAGE, NOWHERE, 0, __VA_ARGS__), error_result())

/* Returns whether any thread has recorded an error.  It is cheap enough for a loop. */
bool error_pending(void);

/* Returns whether an error is pending whose message begins with `start`. */
bool error_starts_with(const char *start);

/* Forgets the recorded error, so that another way can be tried. */
void error_clear(void);

/* Prints the recorded error, if any, and returns the exit status. */
enum status error_report(void);

/* Has message() print what `verbosity` calls for. */
void messages_set_verbosity(enum verbosity verbosity);

/* Prints `format` about `where` on standard error, if the verbosity is at least `least`. */
void message(enum verbosity least, struct location where, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define warning_at(where, ...) message(VERBOSITY_NORMAL, where, __VA_ARGS__)
#define warning(...) warning_at(NOWHERE, __VA_ARGS__)
#define notice(...) message(VERBOSITY_NOTICES, NOWHERE, __VA_ARGS__) /* a plain line, unless -q */
#define verbose(...) message(VERBOSITY_VERBOSE, NOWHERE, __VA_ARGS__)

#endif
