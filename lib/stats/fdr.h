/* Benjamini and Hochberg's false discovery rate, with the words of each length as one family. */
#ifndef STATS_FDR_H
#define STATS_FDR_H

#include <stddef.h>
#include <stdint.h>

/* Logarithms here are to base 10. */
struct hypothesis {
	uint64_t length;
	double log_p;
	union {
		uint64_t identity; /* tells words apart, so that a repeated one is ranked once */
		double log_adjusted;
	};
};

/* An all-zero struct is empty. */
struct fdr {
	struct hypothesis *tests;
	size_t count, capacity;
};

/* Adds `test` to `all`.  Returns 0 or -1. */
int fdr_add(struct fdr *all, struct hypothesis test);

/* Ends the adding to `all`.  Other words, over 10^`log_letters` letters, count as p = 1. */
void fdr_rank(struct fdr *all, double log_letters);

/* Returns the logarithm of the adjusted p-value of a word in `all`, by its `length` and `log_p`. */
double fdr_adjusted(const struct fdr *all, uint64_t length, double log_p);

#endif
