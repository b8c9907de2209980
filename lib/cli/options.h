/* The options of a command: the shared ones that it takes, then its own. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <stddef.h>

#include "cli/command.h"

enum { OPTIONS_MAX = 48 };

struct option_list {
	const struct option_spec *specs[OPTIONS_MAX];
	size_t count;
};

void options_list(struct option_list *list, const struct command *command);

/* Checks the options against each other, once all are set. */
int options_check(const struct invocation *call);

/* The name of a format that this command's -O takes, else NULL. */
const char *options_format_name(const struct command *command, enum format format);

#endif
