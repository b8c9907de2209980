/* The former name of count/word_tuple.h, for callers that still use it. */
#include "count/word_tuple.h"
