/* Passes on what parallel tasks write in the order of the tasks, in bounded memory. */
#ifndef BASE_ORDERED_H
#define BASE_ORDERED_H

#include <stddef.h>
#include <stdint.h>

#include "base/buffer.h"

struct ordered;

/* Writes `size` bytes of `data` for `context`, on one thread at a time.  Returns 0 or -1. */
typedef int ordered_sink(void *context, const uint8_t *data, size_t size);

/* Returns a writer to `sink` with `context`, or NULL.  It holds back about `allowance` bytes. */
struct ordered *ordered_new(ordered_sink *sink, void *context, size_t allowance);

/* Frees `ordered`, which may be NULL. */
void ordered_free(struct ordered *ordered);

/* Makes task 0 the next in turn for `ordered`.  No task may be running. */
void ordered_restart(struct ordered *ordered);

/*
 * Gives `ordered` the next bytes of `task`, and leaves `piece` empty; waits if the task is too far
 * ahead.  A task must end with a `last` piece or with ordered_cancel, or later ones wait for ever.
 * Returns 0 or -1.
 */
int ordered_put(struct ordered *ordered, size_t task, struct buffer *piece, bool last);

/* Makes every put to `ordered` fail, the waiting ones too.  For a task that has failed. */
void ordered_cancel(struct ordered *ordered);

#endif
