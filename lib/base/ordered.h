/* Passes on what parallel tasks write in the order of the tasks, in bounded memory. */
#ifndef BASE_ORDERED_H
#define BASE_ORDERED_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct ordered;

/* Called by one thread at a time. */
typedef int ordered_sink(void *context, const uint8_t *data, size_t size);

/* Holds back about `allowance` bytes at most, beyond the tasks' own buffers. */
struct ordered *ordered_new(ordered_sink *sink, void *context, size_t allowance);
void ordered_free(struct ordered *ordered);

/* The next task is number 0.  No task may be running. */
void ordered_restart(struct ordered *ordered);

/*
 * Takes the bytes of `piece` and leaves it empty; waits if the task is too far ahead.  Each task
 * must end with a `last` piece, or with ordered_cancel, or the later ones wait for ever.
 */
int ordered_put(struct ordered *ordered, size_t task, struct buffer *piece, bool last);
void ordered_cancel(struct ordered *ordered);

#endif
