#include "gmaw/names.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/escape.h"

/* quicktree reads 100 bytes of a name, and this leaves room for a number. */
enum { NAME_SIZE_MAX = 88 };

/* Appends the name with _ for each awkward byte, cut short if need be, and a NUL that is not
 * counted. */
static int
append_plain(struct buffer *to, const char *name)
{
	const uint8_t *next = (const uint8_t *)name, *end = next + strlen(name);

	if (buffer_format(to, "%s", *name ? "" : "_"))
		return -1;
	while (next < end) {
		uint32_t symbol = 0;
		size_t size = utf8_decode(next, (size_t)(end - next), &symbol);
		bool plain = size &&
		    (symbol > 0xa0 ||
			(symbol > ' ' && symbol < 0x7f && !strchr("()[]:;,'\"", *next)));

		if (to->size + (plain ? size : 1) > NAME_SIZE_MAX)
			break;
		if (buffer_format(
			to, "%.*s", plain ? (int)size : 1, plain ? (const char *)next : "_"))
			return -1;
		next += size ? size : 1;
	}
	return 0;
}

static bool
is_among(char *const *names, size_t count, const char *name)
{
	for (size_t i = 0; i < count; i++)
		if (strcmp(names[i], name) == 0)
			return true;
	return false;
}

/* Returns 0 if the name can stay; 1 with a new one, which no other text has; or -1. */
static int
propose(char *const *names, size_t count, size_t index, struct buffer *name)
{
	if (append_plain(name, names[index]))
		return -1;
	if (strcmp((char *)name->data, names[index]) == 0 && !is_among(names, index, names[index]))
		return 0;
	const size_t stem = name->size;

	for (size_t number = index + 1; is_among(names, count, (char *)name->data);
	     number += count) {
		name->size = stem;
		if (buffer_format(name, "_%zu", number))
			return -1;
	}
	return 1;
}

int
names_make_safe(char **names, size_t count)
{
	size_t changed = 0, first = 0;

	for (size_t i = 0; i < count; i++) {
		struct buffer name = {0};
		int result = propose(names, count, i, &name);

		if (result <= 0) {
			buffer_free(&name);
			if (result < 0)
				return -1;
			continue;
		}
		verbose("text %zu, '%s', is now called %s", i + 1, names[i], (char *)name.data);
		free(names[i]);
		names[i] = (char *)name.data;
		first = changed++ ? first : i;
	}
	if (changed)
		warning("renamed %zu of the texts to keep the names distinct and fit for a tree; "
			"text %zu is now %s (-v lists all)",
		    changed, first + 1, names[first]);
	return 0;
}
