/* The cap on the memory of the process, and the wording of its refusal. */
#include "base/budget.h"

#include <inttypes.h>
#include <malloc.h>
#include <stdatomic.h>

#include "base/bits.h"
#include "base/error.h"
#include "base/machine.h"

enum {
	MEBIBYTE = 1 << 20,
	WORTH_A_LOOK = 1 << 18,   /* fewer bytes take less time to fill than a look at the kernel */
	UNSEEN = 2 * MEBIBYTE,    /* drawn but not yet written, and what reporting an error takes */
	LEAST_DRAW_CAP = 16 << 20 /* the program and its buffers are never refused */
};

#ifndef __has_feature
#define __has_feature(name) 0
#endif
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||                               \
    __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED true
#else
#define SANITIZED false
#endif

static uint64_t process_cap = UINT64_MAX;
static enum cap_origin cap_origin;
static _Atomic int64_t set_aside;
static _Atomic int64_t credit; /* the bytes that may be drawn before the next look */

static const char overdrawn[] = "this input needs more memory than";

void
budget_set(uint64_t cap, enum cap_origin origin)
{
	cap_origin = origin;
	process_cap = cap;
	credit = 0;
}

uint64_t
budget_cap(void)
{
	return process_cap;
}

uint64_t
budget_used(void)
{
	return machine_resident() + (uint64_t)set_aside;
}

void
budget_set_aside(int64_t bytes)
{
	set_aside += bytes;
}

uint64_t
budget_left(uint64_t beside)
{
	const uint64_t left = process_cap - min_u64(process_cap, budget_used());

	return left - min_u64(left, beside);
}

bool
budget_fits(uint64_t bytes)
{
	return bytes <= WORTH_A_LOOK || bytes <= budget_left(0);
}

int
budget_require(uint64_t bytes, const char *what)
{
	return budget_fits(bytes) ? 0 : budget_refuse(budget_used() + bytes, what, NULL);
}

int
budget_require_briefly(uint64_t bytes, const char *what)
{
	return machine_resident() + bytes + UNSEEN <= process_cap ? 0 : budget_require(bytes, what);
}

/* The figure has room for the draws, and a mebibyte more, as the resident set varies by run. */
int
budget_refuse(uint64_t needed, const char *what, const char *remedy)
{
	return fail("%s needs %" PRIu64 "M of memory, but may use %" PRIu64 "M; %s%s%s", what,
	    divide_up(needed + UNSEEN, MEBIBYTE) + 1, process_cap / MEBIBYTE,
	    cap_origin == CAP_FIXED ? "run it with more" : "raise -m", remedy ? ", or " : "",
	    remedy ? remedy : "");
}

/* A sanitizer keeps freed memory and its own tables resident, so there nothing is refused. */
int64_t
budget_draw(uint64_t bytes, uint64_t spare)
{
	const int64_t wanted = (int64_t)(bytes + spare);

	if (SANITIZED || cap_origin != CAP_GIVEN || atomic_fetch_sub(&credit, wanted) >= wanted)
		return (int64_t)spare;
	const uint64_t cap = max_u64(process_cap, LEAST_DRAW_CAP),
		       after = machine_resident() + bytes + UNSEEN;

	if (after > cap)
		return fail("%s the %" PRIu64 "M that it may use; raise -m", overdrawn,
		    process_cap / MEBIBYTE);
	const uint64_t share = max_u64((cap - after) / 4, WORTH_A_LOOK);

	credit = (int64_t)share;
	return (int64_t)min_u64(spare, share);
}

bool
budget_retract(void)
{
	if (!error_starts_with(overdrawn))
		return false;
	error_clear();
#ifdef __GLIBC__
	malloc_trim(0);
#endif
	return true;
}
