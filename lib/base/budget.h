/*
 * The memory budget: one cap, from -m, on all that the process has in memory (its resident set).
 *
 * What is used is measured, so nothing has to be given back to the budget, and pages count once
 * they are written.  A step that takes much memory first sizes itself by budget_left(), or refuses
 * by budget_require().  Until budget_set() is called there is no cap.
 */
#ifndef BASE_BUDGET_H
#define BASE_BUDGET_H

#include <stdbool.h>
#include <stdint.h>

enum cap_origin {
	CAP_FIXED,   /* what the machine allows, in a command that has no -m */
	CAP_DEFAULT, /* the same, in a command that has -m */
	CAP_GIVEN    /* by -m; only such a cap binds budget_draw() */
};

/* Caps the process at `cap` bytes, which come from `origin`.  Call it before threads start. */
void budget_set(uint64_t cap, enum cap_origin origin);

/* Returns the cap, in bytes. */
uint64_t budget_cap(void);

/* Returns the bytes that are in memory now, plus those set aside.  It takes a few system calls. */
uint64_t budget_used(void);

/* Sets `bytes` aside for a later step, so that they count as used; a negative number frees them. */
void budget_set_aside(int64_t bytes);

/* Returns the bytes that are left under the cap once `beside` more are taken, or 0. */
uint64_t budget_left(uint64_t beside);

/* Returns whether `bytes` more fit under the cap.  Up to 256 KiB always do, and cost no look. */
bool budget_fits(uint64_t bytes);

/* Returns 0 if `bytes` more fit under the cap, or else budget_refuse() for them and `what`. */
int budget_require(uint64_t bytes, const char *what);

/*
 * As budget_require, for `bytes` that are freed before what is set aside is needed.  A refusal is
 * so left to a later step where that is possible, which knows better what the run needs.
 */
int budget_require_briefly(uint64_t bytes, const char *what);

/*
 * Records the error "`what` needs 90M of memory, but may use 64M; raise -m, or `remedy`", and
 * returns -1.  `needed` is the cap with which the whole run would succeed.  `remedy` may be NULL.
 */
int budget_refuse(uint64_t needed, const char *what, const char *remedy);

/*
 * Draws `bytes` that are about to be written, and up to `spare` more for an array to grow into.
 * The allocators of base/memory.h call it, and so catch what no step has planned for.  Returns the
 * spare bytes that are granted, or -1 if `bytes` would take the process past the cap.
 */
int64_t budget_draw(uint64_t bytes, uint64_t spare);

/*
 * If the pending error is a failed budget_draw(), clears it and returns true, so that the caller
 * can try a leaner way or refuse with a figure.  Call it once what the failed step held is freed.
 */
bool budget_retract(void);

#endif
