/* The absent words aub where u is empty or one run: types 1 to 3, and those of type 5 with two
 * runs. */
#ifndef ENGINE_RLE_ONE_RUN_H
#define ENGINE_RLE_ONE_RUN_H

#include "engine/rle/bridges.h"
#include "engine/rle/run_word.h"

/* Reads only the distinct bridges. */
int one_run_words(const struct bridges *bridges, struct run_emitter *out);

#endif
