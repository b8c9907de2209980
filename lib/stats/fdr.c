#include "stats/fdr.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

int
discoveries_add(struct discoveries *all, struct trial trial)
{
	if (RESERVE(all->trials, all->capacity, all->count + 1) < 0)
		return -1;
	all->trials[all->count++] = trial;
	return 0;
}

static int
compare_chances(const void *a, const void *b)
{
	const struct trial *first = a, *second = b;

	if (first->length != second->length)
		return first->length < second->length ? -1 : 1;
	return (first->log_p > second->log_p) - (first->log_p < second->log_p);
}

static int
compare_trials(const void *a, const void *b)
{
	const struct trial *first = a, *second = b;
	int order = compare_chances(a, b);

	return order ? order
		     : (first->identity > second->identity) - (first->identity < second->identity);
}

/* Most words have a p that no rank could make up for, and they need not be sorted. */
static void
drop_hopeless(struct discoveries *all, double log_letters)
{
	double log_last_rank = log10((double)all->count + 1);
	size_t kept = 0;

	for (size_t i = 0; i < all->count; i++)
		if (all->trials[i].log_p + (double)all->trials[i].length * log_letters <
		    log_last_rank)
			all->trials[kept++] = all->trials[i];
	all->count = kept;
}

static void
sort_distinct(struct discoveries *all)
{
	size_t kept = 1;

	qsort(all->trials, all->count, sizeof(*all->trials), compare_trials);
	for (size_t i = 1; i < all->count; i++)
		if (compare_trials(&all->trials[i], &all->trials[kept - 1]) != 0)
			all->trials[kept++] = all->trials[i];
	all->count = kept;
}

static void
adjust_family(struct trial *trials, size_t count, double log_family)
{
	double least = 0;

	for (size_t rank = count; rank > 0; rank--) {
		least = fmin(least, trials[rank - 1].log_p + log_family - log10((double)rank));
		trials[rank - 1].log_adjusted = least;
	}
}

void
discoveries_rank(struct discoveries *all, double log_letters)
{
	drop_hopeless(all, log_letters);
	if (all->count == 0)
		return;
	sort_distinct(all);
	for (size_t start = 0, end = 0; start < all->count; start = end) {
		uint64_t length = all->trials[start].length;

		while (end < all->count && all->trials[end].length == length)
			end++;
		adjust_family(all->trials + start, end - start, (double)length * log_letters);
	}
	size_t kept = 0;

	for (size_t i = 0; i < all->count; i++)
		if (all->trials[i].log_adjusted < 0)
			all->trials[kept++] = all->trials[i];
	all->count = kept;
}

double
discoveries_adjusted(const struct discoveries *all, uint64_t length, double log_p)
{
	const struct trial wanted = {.length = length, .log_p = log_p};
	const struct trial *found = all->count
	    ? bsearch(&wanted, all->trials, all->count, sizeof(wanted), compare_chances)
	    : NULL;

	return found ? found->log_adjusted : 0;
}
