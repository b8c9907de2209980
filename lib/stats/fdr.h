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

int fdr_add(struct fdr *all, struct hypothesis test);

/* Words of the alphabet that were not added count as p = 1.  Nothing more may be added. */
void fdr_rank(struct fdr *all, double log_letters);

/* The adjusted p-value of a word that was added. */
double fdr_adjusted(const struct fdr *all, uint64_t length, double log_p);

#endif
