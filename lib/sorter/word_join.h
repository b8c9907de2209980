/* Joins word lists: each word once, in sorted order, with its count in every list. */
#ifndef SORTER_WORD_JOIN_H
#define SORTER_WORD_JOIN_H

#include "base/escape.h"
#include "io/output.h"
#include "sorter/word_sorter.h"
#include "wordlist/word_reader.h"

enum { WORD_JOIN_LIST_BYTES = 64 }; /* the memory for a list's cell in a row, and its text */

/* Set the first three members, leave the rest zero, and open the sorter. */
struct word_join {
	size_t lists;         /* each is one of the reader's files */
	uint64_t least_lists; /* a word that fewer lists have is left out */
	bool first_alone;     /* so is one that any list has but the first */
	struct word_sorter sorter;

	struct word next; /* the sorter's next word, if `more` is 1 */
	int more;
	struct buffer letters, codes; /* of the word at hand, packed and not */
	uint64_t length, sum;
	struct join_cell *cells; /* of the lists that have it */
	size_t cell_count;
};

/* Gives `join` all words of `reader`, which must pool its groups and read counts.  0 or -1. */
int word_join_read(struct word_join *join, struct word_reader *reader);

/* Writes a line to `output` for each word of `join`, in `alphabet` and escaped by `rule`, with a
 * column for each list.  Returns 0 or -1. */
int word_join_print(struct word_join *join, const struct alphabet *alphabet, enum escape_rule rule,
    struct output *output);

/* In place of printing: gives `report` each word of `join` with the sum of its counts.  0 or -1. */
int word_join_report(struct word_join *join, struct report *report);

/* Releases what `join` holds. */
void word_join_free(struct word_join *join);

#endif
