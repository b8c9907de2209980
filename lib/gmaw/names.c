/* Safe names: awkward bytes become _, a long name is cut, and a name that is taken is numbered. */
#include "gmaw/matrix.h"

#include <stdlib.h>

#include "base/buffer.h"
#include "base/escape.h"

/* quicktree reads 100 bytes of a name, and this leaves room for a number. */
enum { NAME_SIZE_MAX = 88 };

/* The bytes of a name that are kept. */
struct kept_part {
	size_t size; /* at most */
	bool from_start;
	size_t shunned; /* unless `from_start`: the bytes that are dropped from a long name's end */
};

static const char *
part_start(const char *name, struct kept_part part)
{
	const size_t length = strlen(name);

	if (part.from_start || length <= part.size || length - part.size <= part.shunned)
		return name;
	for (name += length - part.size - part.shunned; (*name & 0xc0) == 0x80;)
		name++;
	return name;
}

static bool
tells_apart(char *const *names, size_t count, struct kept_part part)
{
	for (size_t i = 0; i < count; i++)
		for (size_t j = 0; j < count && strlen(names[i]) > part.size; j++)
			if (strncmp(part_start(names[i], part), part_start(names[j], part),
				part.size) == 0 &&
			    strcmp(names[i], names[j]) != 0)
				return false;
	return true;
}

/* A path names its sample at its end, or just before an ending that all the long ones share. */
static struct kept_part
choose_part(char *const *names, size_t count)
{
	struct kept_part end = {NAME_SIZE_MAX, false, 0}, start = {NAME_SIZE_MAX, true, 0};
	const char *model = NULL;

	if (tells_apart(names, count, end))
		return end;
	end.shunned = SIZE_MAX;
	for (size_t i = 0; i < count; i++) {
		const size_t length = strlen(names[i]);
		size_t shared = 0;

		if (length <= NAME_SIZE_MAX)
			continue;
		model = model ? model : names[i] + length;
		while (shared < min_u64(end.shunned, length) &&
		    names[i][length - 1 - shared] == *(model - 1 - shared))
			shared++;
		end.shunned = shared;
	}
	end.shunned -= min_u64(end.shunned, NAME_SIZE_MAX / 4);
	return tells_apart(names, count, end) || !tells_apart(names, count, start) ? end : start;
}

/* Appends the part, with _ for each awkward byte, and a NUL that is not counted. */
static int
append_plain(struct buffer *to, const char *name, struct kept_part part)
{
	const uint8_t *next = (const uint8_t *)part_start(name, part),
		      *end = (const uint8_t *)name + strlen(name);

	if (buffer_format(to, "%s", *name ? "" : "_"))
		return -1;
	while (next < end) {
		uint32_t symbol = 0;
		size_t size = utf8_decode(next, (size_t)(end - next), &symbol);
		bool plain = size &&
		    (symbol > 0xa0 ||
			(symbol > ' ' && symbol < 0x7f && !strchr("()[]:;,'\"", *next)));

		if (to->size + (plain ? size : 1) > part.size)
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
propose(char *const *names, size_t count, size_t index, struct kept_part part, struct buffer *name)
{
	if (append_plain(name, names[index], part))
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
names_make_safe(char **names, size_t count, bool shorten)
{
	const struct kept_part part =
	    shorten ? choose_part(names, count) : (struct kept_part){SIZE_MAX, true, 0};
	size_t changed = 0, first = 0;

	for (size_t i = 0; i < count; i++) {
		struct buffer name = {0};
		int result = propose(names, count, i, part, &name);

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
