/* Options' values.  Each function fails with a usage error that names `option`. */
#ifndef CLI_VALUES_H
#define CLI_VALUES_H

#include <stddef.h>
#include <stdint.h>

int parse_number(
    const char *option, const char *value, uint64_t least, uint64_t most, uint64_t *number);
int parse_real(const char *option, const char *value, double *number);

/* Bytes, with an optional K, M, G or T for powers of 1024. */
int parse_size(const char *option, const char *value, uint64_t *bytes);

/* The index of `value` among `choices`, or -1.  A NULL choice is passed over. */
int parse_choice(const char *option, const char *value, const char *const *choices, size_t count);

#endif
