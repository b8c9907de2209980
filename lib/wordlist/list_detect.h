/* Tells a word list's alphabet and form from its first lines. */
#ifndef WORDLIST_LIST_DETECT_H
#define WORDLIST_LIST_DETECT_H

#include "io/source.h"
#include "seq/alphabet.h"
#include "wordlist/list_layout.h"

struct list_form {
	enum alphabet_kind kind;
	const char *doubt; /* why it may not be the text that it seems; else NULL */
	bool labelled;     /* it is FASTA with a numbered record for each word */
	bool counted;      /* and the numbers are counts, as Jellyfish writes them */
	struct list_layout layout;
};

/*
 * Finds the `form` of the list in `source`, given the user's `choices`, and consumes nothing.  The
 * alphabet is chosen as word-view(1) says, leaving out a heading.  Returns 0 or -1.
 */
int list_detect(struct source *source, struct list_choices choices, struct list_form *form);

#endif
