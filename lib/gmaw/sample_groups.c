/* What is done with sample groups once group_table.c has made them: naming, joining and freeing. */
#include "gmaw/sample_groups.h"

#include <stdlib.h>

static int
by_name(const void *first, const void *second, void *context)
{
	const char *const *names = context;
	const uint32_t a = *(const uint32_t *)first, b = *(const uint32_t *)second;
	const int order = strcmp(names[a], names[b]);

	return order ? order : (a > b) - (a < b);
}

static int
rename_group(struct sample_groups *groups, uint32_t group, bool by_file)
{
	const char *old = groups->names[group];
	struct buffer name = {0};

	if ((by_file ? buffer_format(&name, "%s:%s", groups->files[group], old)
		     : buffer_format(&name, "%s_%zu", old, (size_t)group + 1)) ||
	    string_list_add(&groups->new_names, (const char *)name.data)) {
		buffer_free(&name);
		return -1;
	}
	groups->names[group] = (const char *)name.data;
	verbose("text %zu, '%s', is now called %s", (size_t)group + 1, old, groups->names[group]);
	if (groups->new_names.count == 1)
		warning("several texts are named '%s', so one is now %s (-v lists all new names)",
		    old, groups->names[group]);
	return 0;
}

/* Renames the groups whose names clash, by their files or else by number.  Returns 1 if any did. */
static int
rename_clashes(struct sample_groups *groups, uint32_t *order, bool by_file)
{
	const char **names = groups->names;
	bool clashed = false;

	qsort_r(order, groups->count, sizeof(*order), by_name, names);
	for (size_t first = 0, end = 1; first < groups->count; first = end++) {
		while (end < groups->count && strcmp(names[order[first]], names[order[end]]) == 0)
			end++;
		clashed |= end - first > 1;
		for (size_t i = first; end - first > 1 && i < end; i++)
			if ((by_file ? groups->files[order[i]] != NULL : i > first) &&
			    rename_group(groups, order[i], by_file))
				return -1;
	}
	return clashed;
}

int
sample_groups_tell_apart(struct sample_groups *groups)
{
	uint32_t *order = memory_alloc(groups->count, sizeof(*order));
	int clashed = order ? 1 : -1;

	for (uint32_t group = 0; order && group < groups->count; group++)
		order[group] = group;
	for (bool by_file = true; clashed > 0; by_file = false)
		clashed = rename_clashes(groups, order, by_file);
	free(order);
	return clashed;
}

/* Appends a member's record.  A file with no record has no position, and adds nothing. */
static int
append_member(
    const struct sample_groups *groups, size_t member, const struct text *from, struct text *to)
{
	const struct layout *layout = &from->layout;
	const uint64_t start = groups->starts[member],
		       end =
			   member + 1 < groups->members ? groups->starts[member + 1] : layout->size;

	if (start == end)
		return 0;
	const char *name = to->anonymous
	    ? ""
	    : layout_name(layout, layout->records[layout_record_at(layout, start)].name);

	return text_begin_record(to, name, strlen(name), 0) ||
		text_append_range(to, from, start, end - start - 1)
	    ? -1
	    : text_end_record(to);
}

int
sample_groups_join(
    const struct sample_groups *groups, const struct text *members, bool anonymous, struct text *to)
{
	/* Each group is a list: `first` has 1 + its first member, and `next` 1 + a member's next.
	 */
	uint32_t *first = memory_zeroed(groups->count + groups->members, sizeof(*first));

	if (!first)
		return -1;
	uint32_t *next = first + groups->count;
	bool failed = text_clear_like(to, members) || text_reserve(to, members->layout.size);

	to->anonymous = anonymous;
	for (size_t member = groups->members; member-- > 0;) {
		next[member] = first[groups->of_member[member]];
		first[groups->of_member[member]] = (uint32_t)member + 1;
	}
	for (size_t group = 0; !failed && group < groups->count; group++) {
		failed = text_begin_part(to, groups->names[group]);
		for (uint32_t link = first[group]; !failed && link; link = next[link - 1])
			failed = append_member(groups, link - 1, members, to);
	}
	free(first);
	return failed ? -1 : 0;
}

void
sample_groups_free(struct sample_groups *groups)
{
	free(groups->starts);
	free(groups->of_member);
	free(groups->names);
	free(groups->files);
	for (size_t i = 0; i < groups->new_names.count; i++)
		free((void *)groups->new_names.items[i]);
	free(groups->new_names.items);
	buffer_free(&groups->table);
}
