#include "gmaw/label_groups.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "algo/number_sort.h"
#include "base/memory.h"
#include "gmaw/mask.h"

/* It is one allocation, of these arrays and then their numbers. */
struct label_groups {
	uint32_t count;
	uint32_t *starts, *branches; /* group g is branches[starts[g]] up to the next start */

	/*
	 * If there are many groups, text t is in the labels of with_text[text_starts[t]] and so on.
	 */
	uint32_t *text_starts, *with_text;
};

static const uint64_t *
label_of(const struct context *context, const struct label_groups *groups, uint32_t group)
{
	return context->of_core[groups->branches[groups->starts[group]]].texts;
}

/*
 * Leaves the useful branches in `numbers`, by a hash of their labels.  Returns how many there are.
 */
static uint32_t
sort_branches(const struct label_grouper *grouper, const struct context *context, size_t words)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < context->core_branches; i++) {
		uint64_t hash = 0, missing = 0;

		for (size_t word = 0; word < words; word++) {
			hash = mix_bits(hash + context->of_core[i].texts[word]);
			missing |= grouper->required
			    ? grouper->required[word] & ~context->of_core[i].texts[word]
			    : 0;
		}
		grouper->numbers[count] = (hash & high_bits(32)) | i;
		count += !missing;
	}
	sort_numbers(grouper->numbers, grouper->numbers + count, count);
	return count;
}

static bool
starts_group(const struct context *context, const uint64_t *sorted, uint32_t index, size_t words)
{
	return index == 0 ||
	    !masks_equal(context->of_core[(uint32_t)sorted[index]].texts,
		context->of_core[(uint32_t)sorted[index - 1]].texts, words);
}

static void
index_by_text(struct label_groups *groups, const struct context *context, size_t text_count)
{
	uint32_t *next = groups->text_starts + 1;

	for (unsigned filling = 0; filling < 2; filling++) {
		for (uint32_t group = 0; group < groups->count; group++)
			for (size_t word = 0; 64 * word < text_count; word++)
				for (uint64_t rest = label_of(context, groups, group)[word]; rest;
				     rest &= rest - 1) {
					const uint32_t place =
					    next[64 * word + trailing_zeros(rest)]++;

					if (filling)
						groups->with_text[place] = group;
				}
		for (uint32_t text = 0, start = 0; !filling && text < text_count; text++) {
			start += next[text];
			next[text] = start - next[text];
		}
	}
}

static struct label_groups *
group_branches(struct label_grouper *grouper, const struct context *context)
{
	const size_t words = divide_up(grouper->text_count, 64);
	uint64_t members = 0;
	uint32_t group_count = 0;

	if (RESERVE(grouper->numbers, grouper->capacity, 2 * (size_t)context->core_branches))
		return NULL;
	const uint32_t count = sort_branches(grouper, context, words);

	for (uint32_t i = 0; i < count; i++)
		for (size_t word = 0;
		     word < words && starts_group(context, grouper->numbers, i, words); word++) {
			group_count += word == 0;
			members +=
			    count_ones(context->of_core[(uint32_t)grouper->numbers[i]].texts[word]);
		}
	const bool by_text = !grouper->required && group_count > FEW_BRANCHES &&
	    grouper->text_count <= 64 * (uint64_t)group_count && members <= UINT32_MAX;
	struct label_groups *groups = memory_zeroed(1,
	    sizeof(*groups) +
		sizeof(uint32_t) *
		    (group_count + 1 + count + (by_text ? grouper->text_count + 1 + members : 0)));

	if (!groups)
		return NULL;
	groups->starts = (uint32_t *)(groups + 1);
	groups->branches = groups->starts + group_count + 1;
	for (uint32_t i = 0; i < count; i++) {
		groups->count += starts_group(context, grouper->numbers, i, words);
		groups->starts[groups->count] = i + 1;
		groups->branches[i] = (uint32_t)grouper->numbers[i];
	}
	if (by_text) {
		groups->text_starts = groups->branches + count;
		groups->with_text = groups->text_starts + grouper->text_count + 1;
		index_by_text(groups, context, grouper->text_count);
	}
	return groups;
}

/* Two threads may both group one u, and then the first to be done wins. */
static const struct label_groups *
groups_of(struct label_grouper *grouper, const struct context *context)
{
	void *known = context->memo ? atomic_load(context->memo)
	    : grouper->last_handle == context->handle && grouper->last_length == context->length
	    ? grouper->last
	    : NULL;
	struct label_groups *groups = known ? known : group_branches(grouper, context);

	if (known || !groups)
		return groups;
	if (!context->memo) {
		free(grouper->last);
		grouper->last_handle = context->handle;
		grouper->last_length = context->length;
		return grouper->last = groups;
	}
	if (atomic_compare_exchange_strong(context->memo, &known, groups))
		return groups;
	free(groups);
	return known;
}

void
label_grouper_free(struct label_grouper *grouper)
{
	free(grouper->last);
	free(grouper->numbers);
}

struct group_visit {
	struct label_grouper *grouper;
	const struct context *context;
	const struct label_groups *groups;
	uint64_t *mask;
	size_t words;
	mask_function *function;
	void *argument;
	size_t *selected; /* NULL for a tally; else how many indexes the grouper's numbers hold */
};

/* With a `text`, a group is visited only for the first text of its mask, and so only once. */
static int
visit_group(const struct group_visit *visit, uint32_t group, const size_t *text)
{
	const struct label_groups *groups = visit->groups;
	const uint64_t *label = label_of(visit->context, groups, group);
	size_t first = SIZE_MAX;

	for (size_t word = visit->words; word-- > 0;)
		if ((visit->mask[word] = label[word] & visit->context->left.texts[word]))
			first = 64 * word + trailing_zeros(visit->mask[word]);
	if (first == SIZE_MAX || (text && first != *text))
		return 0;
	const int result = visit->function(
	    visit->argument, visit->mask, groups->starts[group + 1] - groups->starts[group]);

	for (uint32_t i = groups->starts[group];
	     result > 0 && visit->selected && i < groups->starts[group + 1]; i++)
		visit->grouper->numbers[(*visit->selected)++] = groups->branches[i];
	return result < 0 ? -1 : 0;
}

/* Tries every group, or else those of each text of au, whichever are fewer. */
static int
visit_groups(const struct group_visit *visit)
{
	const struct label_groups *groups = visit->groups;
	const uint64_t *left = visit->context->left.texts;
	uint64_t listed = groups->text_starts ? 0 : groups->count;

	for (size_t word = 0; groups->text_starts && word < visit->words; word++)
		for (uint64_t rest = left[word]; rest; rest &= rest - 1) {
			const uint32_t *start =
			    groups->text_starts + 64 * word + trailing_zeros(rest);

			listed += start[1] - start[0];
		}
	for (uint32_t group = 0; listed >= groups->count && group < groups->count; group++)
		if (visit_group(visit, group, NULL))
			return -1;
	for (size_t word = 0; listed < groups->count && word < visit->words; word++)
		for (uint64_t rest = left[word]; rest; rest &= rest - 1) {
			const size_t text = 64 * word + trailing_zeros(rest);

			for (uint32_t i = groups->text_starts[text];
			     i < groups->text_starts[text + 1]; i++)
				if (visit_group(visit, groups->with_text[i], &text))
					return -1;
		}
	return 0;
}

int
label_groups_tally(struct label_grouper *grouper, const struct context *context, uint64_t *mask,
    mask_function *function, void *argument)
{
	const size_t words = divide_up(grouper->text_count, 64);
	const struct group_visit visit = {
	    grouper, context, groups_of(grouper, context), mask, words, function, argument, NULL};

	if (!visit.groups || visit_groups(&visit))
		return -1;
	/* A word that occurs has been counted with its group, under another mask than its own. */
	for (unsigned i = 0; i < context->left_branches; i++) {
		const struct branch *right =
		    context_core_branch(context, context->of_left[i].letter);
		unsigned absent = context->left_branches, occurring = i;

		mask_of_word(context, right, &absent, words, mask);
		if (function(argument, mask, -1) < 0)
			return -1;
		mask_of_word(context, right, &occurring, words, mask);
		if (function(argument, mask, 1) < 0)
			return -1;
	}
	return 0;
}

int
label_groups_select(struct label_grouper *grouper, const struct context *context, uint64_t *mask,
    mask_function *function, void *argument, const uint64_t **indexes, size_t *count)
{
	size_t size = 0;
	const struct group_visit visit = {grouper, context, groups_of(grouper, context), mask,
	    divide_up(grouper->text_count, 64), function, argument, &size};

	if (!visit.groups ||
	    RESERVE(grouper->numbers, grouper->capacity, 4 * (size_t)context->core_branches) ||
	    visit_groups(&visit))
		return -1;
	uint64_t *numbers = grouper->numbers;

	for (unsigned i = 0; i < context->left_branches; i++)
		numbers[size++] =
		    (uint64_t)(context_core_branch(context, context->of_left[i].letter) -
			context->of_core);
	sort_numbers(numbers, numbers + size, size);
	*count = 0;
	for (size_t i = 0; i < size; i++)
		if (i == 0 || numbers[i] != numbers[i - 1])
			numbers[(*count)++] = numbers[i];
	*indexes = numbers;
	return 0;
}
