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
 * Consumes nothing.  A list is DNA or RNA if it holds only their letters, in either case; protein
 * if it holds only its capitals; bytes if it escapes high bytes; and otherwise, or with no words,
 * text.  A first line that looks like a heading is not counted.
 */
int list_detect(struct source *source, struct list_choices choices, struct list_form *form);

#endif
