/* Chooses records and reads by --region as they stream by; seq/region.h does the finding. */
#include "seqio/region_filter.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

/* One reading (see region_readings) of region number `owner`. */
struct key {
	struct region region;
	size_t owner;
	uint8_t reading_bit;
};

/* The positions of a run of gap symbols in the text that is set aside. */
struct gap {
	uint64_t start, end;
};

struct region_filter {
	const char *const *regions;
	size_t count;
	struct key *keys;
	struct layout names; /* a record for each key, so that `by_name` can find them */
	struct record_index by_name;
	uint8_t *matched; /* for each region, the bits of the readings that have named something */
	struct text kept;
	struct gap *gaps;
	size_t gap_count, gap_capacity;

	/* While a file is being cut: */
	struct text *to;
	size_t region;

	/* For pooled files: what has been cut, and each record's region. */
	bool pooled;
	struct text waiting;
	size_t *owners, owner_capacity;
};

static int
add_keys(struct region_filter *filter)
{
	struct layout *names = &filter->names;

	for (size_t owner = 0; owner < filter->count; owner++) {
		struct region readings[2];

		for (size_t i = region_readings(filter->regions[owner], readings); i-- > 0;) {
			filter->keys[names->record_count] =
			    (struct key){readings[i], owner, (uint8_t)(1 << i)};
			if (layout_add_record(names, readings[i].name, readings[i].name_length, 0))
				return -1;
		}
	}
	return record_index_add(&filter->by_name, names);
}

struct region_filter *
region_filter_new(const struct string_list *list, bool pooled)
{
	struct region_filter *filter = memory_alloc(1, sizeof(*filter));

	if (!filter)
		return NULL;
	*filter =
	    (struct region_filter){list->items, list->count, .pooled = pooled && list->count > 1};
	if ((filter->keys = memory_alloc(list->count, 2 * sizeof(struct key))) &&
	    (filter->matched = memory_zeroed(list->count, 1)) && !add_keys(filter) &&
	    !text_init(&filter->kept) && !text_init(&filter->waiting))
		return filter;
	region_filter_free(filter);
	return NULL;
}

void
region_filter_free(struct region_filter *filter)
{
	if (!filter)
		return;
	text_free(&filter->kept);
	text_free(&filter->waiting);
	free(filter->owners);
	free(filter->gaps);
	free(filter->keys);
	layout_free(&filter->names);
	record_index_free(&filter->by_name);
	free(filter->matched);
	free(filter);
}

void
region_filter_clear(struct region_filter *filter)
{
	text_clear(&filter->kept);
	filter->gap_count = 0;
}

struct text *
region_filter_text(struct region_filter *filter)
{
	return &filter->kept;
}

/* Takes the first of some namesakes out of `named`, and returns its key; NULL if none is left. */
static const struct key *
next_key(const struct region_filter *filter, struct namesakes *named)
{
	return named->first == named->end
	    ? NULL
	    : &filter->keys[named->first++->record - filter->names.records];
}

bool
region_filter_wants(
    struct region_filter *filter, const char *name, size_t length, struct region *hull)
{
	*hull = (struct region){name, length, REGION_END, 0};
	struct namesakes named = record_index_find(&filter->by_name, hull);

	for (const struct key *key; (key = next_key(filter, &named));) {
		hull->start = min_u64(hull->start, key->region.start);
		hull->end = max_u64(hull->end, key->region.end);
	}
	return hull->end > 0;
}

int
region_filter_note_reference(struct region_filter *filter, const struct region *reference)
{
	struct namesakes named = record_index_find(&filter->by_name, reference);

	for (const struct key *key; (key = next_key(filter, &named));) {
		/* Only the first file that has the reference warns of the region's end. */
		if (reference->end > 0 &&
		    (!filter->matched[key->owner] || key->region.start >= reference->end) &&
		    region_check(filter->regions[key->owner], &key->region,
			&(struct record){.length = reference->end}))
			return -1;
		filter->matched[key->owner] |= key->reading_bit;
	}
	return 0;
}

/* A reference that a read lies on thereby exists, even with no header. */
static bool
overlaps_region(struct region_filter *filter, const struct region *place)
{
	struct namesakes named = record_index_find(&filter->by_name, place);
	bool overlaps = false;

	for (const struct key *key; (key = next_key(filter, &named));) {
		filter->matched[key->owner] |= key->reading_bit;
		overlaps |= key->region.start < place->end && place->start < key->region.end;
	}
	return overlaps;
}

static const struct region UNPLACED = {"*", 1, 0, REGION_END}, ANYWHERE = {".", 1, 0, REGION_END};

bool
region_filter_overlaps(struct region_filter *filter, const struct region *place)
{
	bool anywhere = overlaps_region(filter, &ANYWHERE),
	     unplaced = overlaps_region(filter, &UNPLACED);

	return (place->name ? overlaps_region(filter, place) : unplaced) || anywhere;
}

bool
region_filter_wants_unplaced(struct region_filter *filter)
{
	struct region hull;

	return region_filter_wants(filter, "*", 1, &hull) ||
	    region_filter_wants(filter, ".", 1, &hull);
}

int
region_filter_add_gap(struct region_filter *filter, uint64_t count)
{
	const uint64_t start = filter->kept.layout.size;

	if (RESERVE(filter->gaps, filter->gap_capacity, filter->gap_count + 1))
		return -1;
	filter->gaps[filter->gap_count++] = (struct gap){start, start + count};
	return text_append_breaks(&filter->kept, count);
}

/* An open alphabet gets only the letters that occur within the regions.  It has no breaks. */
static int
append_letters(struct text *to, const struct text *from, uint64_t position, uint64_t count)
{
	for (const uint64_t end = position + count; position < end; position++)
		if (text_append_letter(to,
			dictionary_letter(from->alphabet.dictionary, text_code(from, position))) <
		    0)
			return -1;
	return 0;
}

/* Leaves out the gaps, which are in order. */
static int
append_locus(struct text *to, const struct text *from, const struct locus *locus,
    const struct gap *gaps, size_t gap_count)
{
	const uint64_t end = locus->position + locus->end - locus->start;
	size_t next = 0;

	for (size_t high = gap_count; next < high;) {
		size_t middle = next + (high - next) / 2;

		if (gaps[middle].end <= locus->position)
			next = middle + 1;
		else
			high = middle;
	}
	if (text_begin_record(to, locus->name, strlen(locus->name), locus->start))
		return -1;
	for (uint64_t at = locus->position; at < end; next++) {
		const struct gap gap = next < gap_count ? gaps[next] : (struct gap){end, end};

		if (gap.start > at &&
		    (alphabet_is_open(&to->alphabet) ? append_letters : text_append_range)(
			to, from, at, min_u64(gap.start, end) - at))
			return -1;
		at = gap.end;
	}
	return text_end_record(to);
}

static int
cut_locus(void *context, const struct locus *locus)
{
	struct region_filter *filter = context;
	struct text *to = filter->to;

	if (filter->pooled) {
		if (RESERVE(filter->owners, filter->owner_capacity, to->layout.record_count + 1) ||
		    (to->layout.size == 1 && text_set_alphabet(to, &filter->kept.alphabet)))
			return -1;
		filter->owners[to->layout.record_count] = filter->region;
	}
	return append_locus(to, &filter->kept, locus, filter->gaps, filter->gap_count);
}

int
region_filter_cut(struct region_filter *filter, struct text *to, uint64_t *count, uint64_t *letters)
{
	struct record_index records = {0};
	int found = record_index_add(&records, &filter->kept.layout);

	filter->to = filter->pooled ? &filter->waiting : to;
	const uint64_t before = filter->to->letter_count;

	for (size_t i = 0; i < filter->count && found >= 0; i++) {
		filter->region = i;
		found = record_index_region(&records, filter->regions[i], cut_locus, filter);
		filter->matched[i] |= found > 0 && !filter->matched[i];
		*count += found > 0;
	}
	*letters = filter->to->letter_count - before;
	record_index_free(&records);
	region_filter_clear(filter);
	return found < 0 ? -1 : 0;
}

int
region_filter_check(const struct region_filter *filter, bool *found)
{
	for (size_t i = 0; i < filter->count; i++) {
		if (found)
			found[i] |= filter->matched[i] != 0;
		else if (filter->matched[i] == 0)
			return region_unknown(filter->regions[i]);
		if (count_ones(filter->matched[i]) > 1)
			return region_ambiguous(filter->regions[i]);
	}
	return 0;
}

static int
compare_waiting(const void *first, const void *second, void *context)
{
	const size_t *owners = context, a = *(const size_t *)first, b = *(const size_t *)second;

	return owners[a] != owners[b] ? (owners[a] < owners[b] ? -1 : 1) : (a > b) - (a < b);
}

int
region_filter_finish(struct region_filter *filter, struct text *to)
{
	const struct layout *layout = &filter->waiting.layout;
	size_t *order = memory_alloc(layout->record_count, sizeof(*order));
	int result = 0;

	if (!order)
		return -1;
	for (size_t i = 0; i < layout->record_count; i++)
		order[i] = i;
	qsort_r(order, layout->record_count, sizeof(*order), compare_waiting, filter->owners);
	for (size_t i = 0; i < layout->record_count && result == 0; i++) {
		struct locus whole = locus_of_record(layout, order[i]);

		result = append_locus(to, &filter->waiting, &whole, NULL, 0);
	}
	free(order);
	return result;
}
