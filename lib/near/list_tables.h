/* A near list in memory, which list_build.c makes and list_search.c reads. */
#ifndef NEAR_LIST_TABLES_H
#define NEAR_LIST_TABLES_H

#include "near/distance.h"
#include "near/keys.h"
#include "near/list.h"

/*
 * A word of the list, on one strand.  Its letters are packed as distance.h says.  A set of bases
 * has a bit for each base that it lacks, so each number becomes two: for A and C, and for G and T.
 */
struct strand_word {
	uint64_t length;
	size_t first; /* of its numbers */
};

/*
 * The keys of one band's words under one mask.  An entry has the highest 32 bits of a key, and
 * below them the index of a strand word.
 */
struct key_table {
	struct key_mask mask;
	unsigned band;
	uint64_t *entries; /* ascending */
	uint32_t *firsts;  /* by a key's highest `index_bits`: the first entry not below it */
	uint64_t *filter;  /* a bit for the highest `filter_bits` of each key */
	unsigned index_bits, filter_bits;
};

/* A band's keys are made from as many first letters as its shortest word has. */
struct band {
	struct key_scheme scheme;
	uint64_t word_count;
	double key_count; /* about as many as each of its tables has */
};

/* Each doubling of the length has two bands.  Band 0 has the words that no key would help. */
enum { BANDS = 2 * TEXT_POSITION_BITS + 2 };

struct near_list {
	uint64_t mismatches;
	bool both_strands;
	bool degenerate; /* the letters are sets of bases, from IUPAC codes */
	struct packing packing;

	struct strand_word *words; /* with both strands, each is followed by its other strand */
	size_t word_count;
	uint64_t *numbers;
	uint8_t *band_of; /* by strand word */

	struct band bands[BANDS];
	struct key_table *tables;
	size_t table_count, table_capacity;
};

#endif
