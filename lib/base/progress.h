/* A progress bar on a terminal's standard error, drawn once the command has run for a second. */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdint.h>

/* Turns the bar on.  Until then the other functions do nothing. */
void progress_enable(void);

/* Starts a phase of `total` units, or of an unknown number if 0.  `label` must outlive it. */
void progress_phase(const char *label, uint64_t total);

/* Adds `amount` units, from any thread.  It reads the clock, so call it for batches of work. */
void progress_advance(uint64_t amount);

/* Wipes the bar, so that a message can take its line. */
void progress_wipe(void);

#endif
