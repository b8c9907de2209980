/* The RLE engine: the minimal absent words of a text of m runs, in O(m) space. */
#ifndef ENGINE_RLE_RLE_H
#define ENGINE_RLE_RLE_H

#include "engine/rle/bridges.h"
#include "engine/rle/run_text.h"
#include "word/report.h"

/* The text and the work space take at least this much. */
enum { RLE_BYTES_A_RUN = 22 };

/*
 * Reports the words of a type from 1 to 5, or of all for 0, into the report's current group.
 * `bridges` is work space, which may serve one text after another.
 */
int rle_find_words(
    struct bridges *bridges, const struct run_text *text, unsigned type, struct report *report);

#endif
