/* Label classes: built once for each u, and visited for each letter a before it. */
#include "gmaw/label_classes.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "algo/number_sort.h"
#include "base/memory.h"
#include "gmaw/mask.h"

/* One allocation: the arrays follow the struct. */
struct label_classes {
	uint32_t count;
	uint32_t *starts, *branches; /* class c is branches[starts[c]] up to the next start */

	/* If classes are many: those whose labels have text t, from with_text[text_starts[t]] on.
	 */
	uint32_t *text_starts, *with_text;
};

static const uint64_t *
label_of(const struct context *context, const struct label_classes *classes, uint32_t number)
{
	return context->of_core[classes->branches[classes->starts[number]]].texts;
}

/* Sorts the useful branches into `numbers` by a hash of their labels.  Returns how many. */
static uint32_t
sort_branches(
    const struct label_classifier *classifier, const struct context *context, size_t words)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < context->core_branches; i++) {
		uint64_t hash = 0, missing = 0;

		for (size_t word = 0; word < words; word++) {
			hash = mix_bits(hash + context->of_core[i].texts[word]);
			missing |= classifier->required
			    ? classifier->required[word] & ~context->of_core[i].texts[word]
			    : 0;
		}
		classifier->numbers[count] = (hash & high_bits(32)) | i;
		count += !missing;
	}
	sort_numbers(classifier->numbers, classifier->numbers + count, count);
	return count;
}

static bool
starts_class(const struct context *context, const uint64_t *sorted, uint32_t index, size_t words)
{
	return index == 0 ||
	    !masks_equal(context->of_core[(uint32_t)sorted[index]].texts,
		context->of_core[(uint32_t)sorted[index - 1]].texts, words);
}

static void
index_by_text(struct label_classes *classes, const struct context *context, size_t text_count)
{
	uint32_t *next = classes->text_starts + 1;

	for (unsigned filling = 0; filling < 2; filling++) {
		for (uint32_t number = 0; number < classes->count; number++)
			for (size_t word = 0; 64 * word < text_count; word++)
				for (uint64_t rest = label_of(context, classes, number)[word]; rest;
				     rest &= rest - 1) {
					const uint32_t place =
					    next[64 * word + trailing_zeros(rest)]++;

					if (filling)
						classes->with_text[place] = number;
				}
		for (uint32_t text = 0, start = 0; !filling && text < text_count; text++) {
			start += next[text];
			next[text] = start - next[text];
		}
	}
}

static struct label_classes *
classify_branches(struct label_classifier *classifier, const struct context *context)
{
	const size_t words = divide_up(classifier->text_count, 64);
	uint64_t members = 0;
	uint32_t class_count = 0;

	if (RESERVE(classifier->numbers, classifier->capacity, 2 * (size_t)context->core_branches))
		return NULL;
	const uint32_t count = sort_branches(classifier, context, words);

	for (uint32_t i = 0; i < count; i++)
		for (size_t word = 0;
		     word < words && starts_class(context, classifier->numbers, i, words); word++) {
			class_count += word == 0;
			members += count_ones(
			    context->of_core[(uint32_t)classifier->numbers[i]].texts[word]);
		}
	const bool by_text = !classifier->required && class_count > FEW_BRANCHES &&
	    classifier->text_count <= 64 * (uint64_t)class_count && members <= UINT32_MAX;
	struct label_classes *classes = memory_zeroed(1,
	    sizeof(*classes) +
		sizeof(uint32_t) *
		    (class_count + 1 + count +
			(by_text ? classifier->text_count + 1 + members : 0)));

	if (!classes)
		return NULL;
	classes->starts = (uint32_t *)(classes + 1);
	classes->branches = classes->starts + class_count + 1;
	for (uint32_t i = 0; i < count; i++) {
		classes->count += starts_class(context, classifier->numbers, i, words);
		classes->starts[classes->count] = i + 1;
		classes->branches[i] = (uint32_t)classifier->numbers[i];
	}
	if (by_text) {
		classes->text_starts = classes->branches + count;
		classes->with_text = classes->text_starts + classifier->text_count + 1;
		index_by_text(classes, context, classifier->text_count);
	}
	return classes;
}

/* Two threads may both classify one u, and then the first to be done wins. */
static const struct label_classes *
classes_of(struct label_classifier *classifier, const struct context *context)
{
	void *known = context->memo ? atomic_load(context->memo)
	    : classifier->last_handle == context->handle &&
		classifier->last_length == context->length
	    ? classifier->last
	    : NULL;
	struct label_classes *classes = known ? known : classify_branches(classifier, context);

	if (known || !classes)
		return classes;
	if (!context->memo) {
		free(classifier->last);
		classifier->last_handle = context->handle;
		classifier->last_length = context->length;
		return classifier->last = classes;
	}
	if (atomic_compare_exchange_strong(context->memo, &known, classes))
		return classes;
	free(classes);
	return known;
}

void
label_classifier_free(struct label_classifier *classifier)
{
	free(classifier->last);
	free(classifier->numbers);
}

struct class_visit {
	struct label_classifier *classifier;
	const struct context *context;
	const struct label_classes *classes;
	uint64_t *mask;
	size_t words;
	mask_function *function;
	void *argument;
	size_t
	    *selected; /* NULL for a tally; else how many indexes the classifier's numbers hold */
};

/* With a `text`, a class is visited only for the first text of its mask, and so only once. */
static int
visit_class(const struct class_visit *visit, uint32_t number, const size_t *text)
{
	const struct label_classes *classes = visit->classes;
	const uint64_t *label = label_of(visit->context, classes, number);
	size_t first = SIZE_MAX;

	for (size_t word = visit->words; word-- > 0;)
		if ((visit->mask[word] = label[word] & visit->context->left.texts[word]))
			first = 64 * word + trailing_zeros(visit->mask[word]);
	if (first == SIZE_MAX || (text && first != *text))
		return 0;
	const int result = visit->function(
	    visit->argument, visit->mask, classes->starts[number + 1] - classes->starts[number]);

	for (uint32_t i = classes->starts[number];
	     result > 0 && visit->selected && i < classes->starts[number + 1]; i++)
		visit->classifier->numbers[(*visit->selected)++] = classes->branches[i];
	return result < 0 ? -1 : 0;
}

/* Tries every class, or else those of each text of au, whichever are fewer. */
static int
visit_classes(const struct class_visit *visit)
{
	const struct label_classes *classes = visit->classes;
	const uint64_t *left = visit->context->left.texts;
	uint64_t listed = classes->text_starts ? 0 : classes->count;

	for (size_t word = 0; classes->text_starts && word < visit->words; word++)
		for (uint64_t rest = left[word]; rest; rest &= rest - 1) {
			const uint32_t *start =
			    classes->text_starts + 64 * word + trailing_zeros(rest);

			listed += start[1] - start[0];
		}
	for (uint32_t number = 0; listed >= classes->count && number < classes->count; number++)
		if (visit_class(visit, number, NULL))
			return -1;
	for (size_t word = 0; listed < classes->count && word < visit->words; word++)
		for (uint64_t rest = left[word]; rest; rest &= rest - 1) {
			const size_t text = 64 * word + trailing_zeros(rest);

			for (uint32_t i = classes->text_starts[text];
			     i < classes->text_starts[text + 1]; i++)
				if (visit_class(visit, classes->with_text[i], &text))
					return -1;
		}
	return 0;
}

int
label_classes_tally(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument)
{
	const size_t words = divide_up(classifier->text_count, 64);
	const struct class_visit visit = {classifier, context, classes_of(classifier, context),
	    mask, words, function, argument, NULL};

	if (!visit.classes || visit_classes(&visit))
		return -1;
	/* A word that occurs has been counted with its class, under another mask than its own. */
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
label_classes_select(struct label_classifier *classifier, const struct context *context,
    uint64_t *mask, mask_function *function, void *argument, const uint64_t **indexes,
    size_t *count)
{
	size_t size = 0;
	const struct class_visit visit = {classifier, context, classes_of(classifier, context),
	    mask, divide_up(classifier->text_count, 64), function, argument, &size};

	if (!visit.classes ||
	    RESERVE(
		classifier->numbers, classifier->capacity, 4 * (size_t)context->core_branches) ||
	    visit_classes(&visit))
		return -1;
	uint64_t *numbers = classifier->numbers;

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
