#include "seqio/region_filter.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* One reading of one region. */
struct key {
	struct region region;
	size_t owner;
	uint8_t reading_bit;
};

struct region_filter {
	const char *const *regions;
	size_t count, key_count;
	struct key *keys; /* by name */
	uint8_t *matched; /* for each region, the bits of the readings that have named something */
	struct text kept;
};

static int
compare_keys(const void *first, const void *second)
{
	const struct region *a = first, *b = second;

	return region_compare_name(a, b->name, b->name_length);
}

struct region_filter *
region_filter_new(const char *const *regions, size_t count)
{
	struct region_filter *filter = memory_zeroed(1, sizeof(*filter));

	if (!filter)
		return NULL;
	filter->regions = regions;
	filter->count = count;
	if (!(filter->keys = memory_alloc(count, 2 * sizeof(struct key))) ||
	    !(filter->matched = memory_zeroed(count, 1)) || text_init(&filter->kept) < 0) {
		region_filter_free(filter);
		return NULL;
	}
	for (size_t owner = 0; owner < count; owner++) {
		struct region readings[2];

		for (size_t i = region_readings(regions[owner], readings); i-- > 0;)
			filter->keys[filter->key_count++] =
			    (struct key){readings[i], owner, (uint8_t)(1 << i)};
	}
	qsort(filter->keys, filter->key_count, sizeof(struct key), compare_keys);
	return filter;
}

void
region_filter_free(struct region_filter *filter)
{
	if (!filter)
		return;
	text_free(&filter->kept);
	free(filter->keys);
	free(filter->matched);
	free(filter);
}

struct text *
region_filter_text(struct region_filter *filter)
{
	return &filter->kept;
}

/* The keys with the region's name: from the one returned to `end`. */
static const struct key *
keys_named(const struct region_filter *filter, const struct region *named, const struct key **end)
{
	const struct key *keys = filter->keys;
	const struct key *first =
	    bsearch(named, keys, filter->key_count, sizeof(*keys), compare_keys);

	*end = first;
	if (!first)
		return NULL;
	while (first > keys && compare_keys(first - 1, named) == 0)
		first--;
	while (*end < keys + filter->key_count && compare_keys(*end, named) == 0)
		++*end;
	return first;
}

bool
region_filter_wants(
    const struct region_filter *filter, const char *name, size_t length, struct region *hull)
{
	const struct key *end;

	*hull = (struct region){name, length, REGION_END, 0};
	for (const struct key *key = keys_named(filter, hull, &end); key != end; key++) {
		hull->start = min_u64(hull->start, key->region.start);
		hull->end = max_u64(hull->end, key->region.end);
	}
	return hull->end > 0;
}

bool
region_filter_overlaps(struct region_filter *filter, const struct region *interval)
{
	const struct key *end;
	bool overlaps = false;

	for (const struct key *key = keys_named(filter, interval, &end); key != end; key++) {
		filter->matched[key->owner] |= key->reading_bit;
		overlaps |= key->region.start < interval->end && interval->start < key->region.end;
	}
	return overlaps;
}

/* A text alphabet gets only the characters that occur within the regions.  It has no breaks. */
static int
append_characters(struct text *to, const struct text *from, uint64_t position, uint64_t count)
{
	for (; count > 0; count--) {
		int code = alphabet_add(
		    &to->alphabet, from->alphabet.symbols[text_code(from, position++)]);

		if (code < 0)
			return fail(
			    "the regions hold more than %d different characters", ALPHABET_MAX);
		if (text_append_codes(to, &(uint8_t){(uint8_t)code}, 1) < 0)
			return -1;
	}
	return 0;
}

static int
append_stretch(struct text *to, const struct text *from, const struct stretch *stretch)
{
	const char *name = layout_name(&from->layout, from->layout.records[stretch->record].name);
	uint64_t length = stretch->end - stretch->start;

	if (text_begin_record(to, name, strlen(name), stretch->start) < 0 ||
	    (to->alphabet.kind == ALPHABET_TEXT ? append_characters : text_append_range)(
		to, from, stretch->position, length) < 0)
		return -1;
	return text_end_record(to);
}

int
region_filter_cut(struct region_filter *filter, struct text *to, uint64_t *count)
{
	struct record_index records;
	int result = record_index_init(&records, &filter->kept.layout);

	for (size_t i = 0; i < filter->count && result >= 0; i++) {
		struct stretch stretch;

		result = record_index_region(&records, filter->regions[i], &stretch);
		if (result <= 0)
			continue;
		if (!filter->matched[i])
			filter->matched[i] = 1;
		++*count;
		result = append_stretch(to, &filter->kept, &stretch);
	}
	record_index_free(&records);
	text_clear(&filter->kept);
	return result < 0 ? -1 : 0;
}

int
region_filter_check(const struct region_filter *filter)
{
	for (size_t i = 0; i < filter->count; i++) {
		if (filter->matched[i] == 0)
			return region_unknown(filter->regions[i]);
		if (count_ones(filter->matched[i]) > 1)
			return region_ambiguous(filter->regions[i]);
	}
	return 0;
}
