/* Inflating one gzip member as a stream: by ISA-L where it is installed, and else by zlib. */
#ifndef IO_INFLATE_H
#define IO_INFLATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct inflater;

/* Returns a new inflater, or NULL. */
struct inflater *inflater_new(void);

/* Frees `inflater`, which may be NULL. */
void inflater_free(struct inflater *inflater);

/* Readies `inflater` for a gzip member; call it before each. */
void inflater_reset(struct inflater *inflater);

enum inflation {
	INFLATION_GOES_ON,
	INFLATION_ENDED,
	INFLATION_CORRUPT,
	INFLATION_FAILED /* recorded already */
};

/*
 * Inflates bytes at `from` into `to`, and returns the state of `inflater`.  `used` and `made` come
 * as the sizes of the two, below 2^32, and become the bytes read and written.  No byte after the
 * member is read.
 */
enum inflation inflater_run(
    struct inflater *inflater, const uint8_t *from, size_t *used, uint8_t *to, size_t *made);

#endif
