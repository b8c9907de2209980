/* Inflating one gzip member as a stream: by ISA-L where it is installed, and else by zlib. */
#ifndef IO_INFLATE_H
#define IO_INFLATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct inflater;

struct inflater *inflater_new(void);
void inflater_free(struct inflater *inflater);

/* Before each member. */
void inflater_reset(struct inflater *inflater);

enum inflation {
	INFLATION_GOES_ON,
	INFLATION_ENDED,
	INFLATION_CORRUPT,
	INFLATION_FAILED /* recorded already */
};

/*
 * `used` and `made` come as the sizes of the two buffers, below 2^32.  No byte after the member is
 * used.
 */
enum inflation inflater_run(
    struct inflater *inflater, const uint8_t *from, size_t *used, uint8_t *to, size_t *made);

#endif
