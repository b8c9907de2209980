/* Turns the symbols of a record, as a file spells them, into a text's letters and breaks. */
#ifndef SEQIO_ENCODER_H
#define SEQIO_ENCODER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "seq/text.h"
#include "seqio/translate.h"

enum { ENCODER_CHUNK = 1 << 14 };

/* In a read, this byte is a break whatever the alphabet. */
enum { MASKED_SYMBOL = '\n' };

enum dialect {
	DIALECT_FASTA, /* line ends are dropped, and > and ; are left to the parser */
	DIALECT_LINE,
	DIALECT_READ /* a dot is a base that was not called, so a break and no gap */
};

/* Why encoder_append went no further. */
enum halt {
	HALT_END,
	HALT_BYTE,   /* at a byte that is left to the caller */
	HALT_UTF8,   /* at a character that is malformed, or that needs more bytes */
	HALT_BINARY, /* at a control byte */

	HALT_ERROR /* recorded already */
};

/* The bytes that the encoder stops at, and leaves to the parser. */
enum stop {
	STOP_NONE,
	STOP_SYNTAX, /* > or ; */
	STOP_ODD,    /* a break that sequences hardly have, but prose and other formats do */
	STOP_GAP     /* dropped, but counted in the coordinates of a region */
};

struct encoder {
	struct text *text;
	enum dialect dialect;
	bool drops_layout; /* blanks, digits and gaps */
	bool ignoring;     /* symbols are checked, but not appended */
	bool met_gap;      /* see encoder_watch_gaps */
	uint64_t letters, breaks;
	struct translator translator;
	uint8_t table[256];
	uint8_t stops[256]; /* of enum stop */
	uint8_t codes[ENCODER_CHUNK + TRANSLATE_SLACK], packed[ENCODER_CHUNK / 4 + TRANSLATE_SLACK];
};

/*
 * Readies `encoder` to append to `text`, in its present alphabet, from a file of `dialect`.  With
 * `skip_lowercase`, small letters are breaks.
 */
void encoder_init(
    struct encoder *encoder, struct text *text, enum dialect dialect, bool skip_lowercase);

/*
 * Appends up to `size` bytes of `data` through `encoder`, and sets `used`.  Returns why it stopped.
 */
enum halt encoder_append(struct encoder *encoder, const uint8_t *data, size_t size, size_t *used);

/* Makes `encoder` set `met_gap` when it drops a dash or a dot. */
void encoder_watch_gaps(struct encoder *encoder);

/* Makes `encoder` stop, with STOP_GAP, at those of `bytes` that it would drop. */
void encoder_stop_at_gaps(struct encoder *encoder, const char *bytes);

#endif
