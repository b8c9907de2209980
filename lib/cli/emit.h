/* The body of the emitters: from any input, through the engine that suits it, to a report. */
#ifndef CLI_EMIT_H
#define CLI_EMIT_H

#include "cli/command.h"

enum {
	EMIT_OPTIONS = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_PER_RECORD |
	    OPTIONS_LENGTH | OPTIONS_COUNT | OPTIONS_DEVIATION | OPTIONS_ENGINE | OPTIONS_SHARD |
	    OPTIONS_MEMORY,
	EMIT_FORMATS = FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV) | FORMAT_BIT(FORMAT_FASTA) |
	    FORMAT_BIT(FORMAT_WITNESS) | FORMAT_BIT(FORMAT_BIN)
};

/* Reports the words of the invocation's query. */
int emit_words(struct invocation *call);

/* The same, for only one type of the absent words of an RLE stream; 0 is all. */
int emit_words_of_type(struct invocation *call, unsigned type);

#endif
