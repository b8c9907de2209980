/* Ranking p-values.  A family is all possible words of one length, whether added or not. */
#include "stats/fdr.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

int
fdr_add(struct fdr *all, struct hypothesis test)
{
	if (RESERVE(all->tests, all->capacity, all->count + 1))
		return -1;
	all->tests[all->count++] = test;
	return 0;
}

static int
compare_chances(const void *a, const void *b)
{
	const struct hypothesis *first = a, *second = b;

	if (first->length != second->length)
		return first->length < second->length ? -1 : 1;
	return (first->log_p > second->log_p) - (first->log_p < second->log_p);
}

static int
compare_trials(const void *a, const void *b)
{
	const struct hypothesis *first = a, *second = b;
	int order = compare_chances(a, b);

	return order ? order
		     : (first->identity > second->identity) - (first->identity < second->identity);
}

/* Most words have a p that no rank could make up for, and they need not be sorted. */
static void
drop_hopeless(struct fdr *all, double log_letters)
{
	double log_last_rank = log10((double)all->count + 1);
	size_t kept = 0;

	for (size_t i = 0; i < all->count; i++)
		if (all->tests[i].log_p + (double)all->tests[i].length * log_letters <
		    log_last_rank)
			all->tests[kept++] = all->tests[i];
	all->count = kept;
}

static void
sort_distinct(struct fdr *all)
{
	size_t kept = 1;

	qsort(all->tests, all->count, sizeof(*all->tests), compare_trials);
	for (size_t i = 1; i < all->count; i++)
		if (compare_trials(&all->tests[i], &all->tests[kept - 1]) != 0)
			all->tests[kept++] = all->tests[i];
	all->count = kept;
}

static void
adjust_family(struct hypothesis *tests, size_t count, double log_family)
{
	double least = 0;

	for (size_t rank = count; rank > 0; rank--) {
		least = fmin(least, tests[rank - 1].log_p + log_family - log10((double)rank));
		tests[rank - 1].log_adjusted = least;
	}
}

void
fdr_rank(struct fdr *all, double log_letters)
{
	drop_hopeless(all, log_letters);
	if (all->count == 0)
		return;
	sort_distinct(all);
	for (size_t start = 0, end = 0; start < all->count; start = end) {
		uint64_t length = all->tests[start].length;

		while (end < all->count && all->tests[end].length == length)
			end++;
		adjust_family(all->tests + start, end - start, (double)length * log_letters);
	}
}

double
fdr_adjusted(const struct fdr *all, uint64_t length, double log_p)
{
	const struct hypothesis wanted = {.length = length, .log_p = log_p};
	const struct hypothesis *found = all->count
	    ? bsearch(&wanted, all->tests, all->count, sizeof(wanted), compare_chances)
	    : NULL;

	return found ? found->log_adjusted : 0;
}
