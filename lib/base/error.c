/* Keeps the first error of the process, and prints errors, warnings and notes. */
#include "base/error.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>

#include "base/progress.h"

enum { MESSAGE_MAX = 8192 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_int recorded_status = STATUS_OK;
static char recorded_message[MESSAGE_MAX];
static enum verbosity current_verbosity = VERBOSITY_NORMAL;

/* Messages quote users' names, which must neither end the line nor steer the terminal. */
static void
print_line(const char *label, char *line)
{
	for (char *c = line; *c; c++)
		if ((unsigned char)*c < ' ' || *c == 0x7f)
			*c = '?';
	progress_wipe();
	fprintf(stderr, "%s: %s%s\n", program_invocation_short_name, label, line);
}

static void PRINTF_LIKE(3, 0)
    compose(char line[MESSAGE_MAX], struct location where, const char *format, va_list arguments)
{
	char number[24] = "";

	if (where.number)
		snprintf(number, sizeof(number), " %" PRIu64, where.number);
	line[0] = '\0';
	if (where.unit)
		snprintf(line, MESSAGE_MAX, "%s: %s%s: ", where.file, where.unit, number);
	else if (where.file)
		snprintf(line, MESSAGE_MAX, "%s: ", where.file);
	vsnprintf(line + strlen(line), MESSAGE_MAX - strlen(line), format, arguments);
}

void
error_record(enum status status, struct location where, int cause, const char *format, ...)
{
	pthread_mutex_lock(&lock);
	if (recorded_status == STATUS_OK) {
		va_list arguments;

		va_start(arguments, format);
		compose(recorded_message, where, format, arguments);
		va_end(arguments);
		if (cause) {
			size_t used = strlen(recorded_message);

			snprintf(
			    recorded_message + used, MESSAGE_MAX - used, ": %s", strerror(cause));
		}
		recorded_status = (int)status;
	}
	pthread_mutex_unlock(&lock);
}

bool
error_pending(void)
{
	return atomic_load_explicit(&recorded_status, memory_order_relaxed) != STATUS_OK;
}

bool
error_starts_with(const char *start)
{
	return recorded_status != STATUS_OK && strncmp(recorded_message, start, strlen(start)) == 0;
}

void
error_clear(void)
{
	recorded_status = STATUS_OK;
}

enum status
error_report(void)
{
	pthread_mutex_lock(&lock);
	enum status status = (enum status)recorded_status;

	if (status != STATUS_OK)
		print_line("", recorded_message);
	pthread_mutex_unlock(&lock);
	return status;
}

void
messages_set_verbosity(enum verbosity verbosity)
{
	current_verbosity = verbosity;
}

void
message(enum verbosity least, struct location where, const char *format, ...)
{
	char line[MESSAGE_MAX];
	va_list arguments;

	if (current_verbosity < least)
		return;
	va_start(arguments, format);
	compose(line, where, format, arguments);
	va_end(arguments);
	print_line(least == VERBOSITY_NORMAL ? "warning: " : "", line);
}
