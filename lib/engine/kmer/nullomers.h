/* Every absent word of one length, minimal or not. */
#ifndef ENGINE_KMER_NULLOMERS_H
#define ENGINE_KMER_NULLOMERS_H

#include <stdbool.h>
#include <stdint.h>

#include "engine/kmer/set.h"
#include "seq/text.h"
#include "word/report.h"

/* A text's words come from `set`, if that is not NULL, or else are sorted in `memory` bytes. */
struct nullomers {
	const struct text *text; /* with a set, only its alphabet is used */
	const struct kmer_set *set;
	unsigned length; /* a word fits 64 bits */
	unsigned threads;
	uint64_t memory;
};

/* The number of words of the length, absent or not; of canonical ones, if that is asked. */
uint128 nullomers_possible(const struct nullomers *nullomers, bool canonical);

int nullomers_count(const struct nullomers *nullomers, bool canonical, uint128 *count);

/* Reports them into the current group, in order. */
int nullomers_report(const struct nullomers *nullomers, struct report *report);

#endif
