/* The layer that converts UTF-16 to UTF-8. */
#include "io/layer.h"

#include "base/error.h"
#include "base/escape.h"
#include "base/memory.h"

enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 10 };

struct utf16 {
	struct layer layer;
	bool big_endian;
};

static uint32_t
unit_at(const struct utf16 *utf16, const uint8_t *from)
{
	return (uint32_t)from[!utf16->big_endian] << 8 | from[utf16->big_endian];
}

static bool
is_surrogate(uint32_t unit, uint32_t half)
{
	return unit >> SURROGATE_BITS == half >> SURROGATE_BITS;
}

/* Returns the size of the character at `from`, or 0 if it is malformed or cut short. */
static size_t
decode(const struct utf16 *utf16, const uint8_t *from, size_t size, uint32_t *symbol)
{
	if (size < 2)
		return 0;
	*symbol = unit_at(utf16, from);
	if (!is_surrogate(*symbol, HIGH_SURROGATE))
		return is_surrogate(*symbol, LOW_SURROGATE) ? 0 : 2;
	if (size < 4 || !is_surrogate(unit_at(utf16, from + 2), LOW_SURROGATE))
		return 0;
	*symbol = 0x10000 + ((*symbol - HIGH_SURROGATE) << SURROGATE_BITS) +
	    (unit_at(utf16, from + 2) - LOW_SURROGATE);
	return 4;
}

static ssize_t
utf16_read(struct layer *layer, uint8_t *to)
{
	const struct utf16 *utf16 = (struct utf16 *)layer;
	const uint8_t *data;
	size_t size, used = 0, made = 0, step;
	uint32_t symbol;

	if (source_peek(layer->below, 2, &data, &size) ||
	    (!decode(utf16, data, size, &symbol) && source_peek(layer->below, 4, &data, &size)))
		return -1;
	while (made + UTF8_MAX <= LAYER_ROOM &&
	    (step = decode(utf16, data + used, size - used, &symbol))) {
		made += utf8_encode(symbol, to + made);
		used += step;
	}
	if (size > 0 && used == 0)
		return fail(
		    "%s: starts as UTF-16 text, but is cut short or malformed; try -a bytes",
		    source_name(layer->below));
	source_skip(layer->below, used);
	return (ssize_t)made;
}

int
layer_utf16(struct source *source, bool big_endian)
{
	struct utf16 *utf16 = memory_alloc(1, sizeof(*utf16));

	if (!utf16)
		return -1;
	*utf16 = (struct utf16){{.read = utf16_read}, big_endian};
	return source_stack(source, &utf16->layer);
}
