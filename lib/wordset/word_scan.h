/* Streams sequences past a word set, on threads, and writes how often or where the words occur. */
#ifndef WORDSET_WORD_SCAN_H
#define WORDSET_WORD_SCAN_H

#include "seqio/batches.h"
#include "wordset/word_set.h"

enum scan_result {
	SCAN_BY_WORD,   /* each word, with its count in all the files */
	SCAN_BY_FILE,   /* each word, with a count for each file */
	SCAN_BY_RECORD, /* each record, with the number of places where a word starts */
	SCAN_PLACES     /* each occurrence, as BED */
};

struct scan_plan {
	enum scan_result result;
	bool as_table; /* counts get a header, and no word can pass for a spreadsheet's formula */
};

/* Finds `set` in the open `batches`, and writes what `plan` asks for to `output`.  0 or -1. */
int word_scan(const struct word_set *set, struct batches *batches, struct scan_plan plan,
    struct output *output);

#endif
