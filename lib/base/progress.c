/* Drawing the progress bar, from whichever thread advances it. */
#include "base/progress.h"

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

#include "base/bits.h"

enum { FIRST_DRAW_MS = 1000, REDRAW_MS = 100, BAR_WIDTH = 30 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool enabled, drawn;
static const char *phase = "";
static uint64_t phase_total, phase_done, next_draw;

static uint64_t
milliseconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (uint64_t)now.tv_sec * 1000 + (uint64_t)now.tv_nsec / 1000000;
}

static void
draw(void)
{
	static const char full[BAR_WIDTH + 1] = "##############################";

	if (phase_total) {
		double share = (double)min_u64(phase_done, phase_total) / (double)phase_total;

		fprintf(stderr, "\r%s: %s [%-*.*s] %3.0f%%\033[K", program_invocation_short_name,
		    phase, BAR_WIDTH, (int)(share * BAR_WIDTH), full, share * 100);
	} else {
		fprintf(stderr, "\r%s: %s %.1fM\033[K", program_invocation_short_name, phase,
		    (double)phase_done / 1e6);
	}
	drawn = true;
}

void
progress_enable(void)
{
	enabled = true;
	next_draw = milliseconds() + FIRST_DRAW_MS;
}

void
progress_phase(const char *label, uint64_t total)
{
	if (!enabled)
		return;
	pthread_mutex_lock(&lock);
	phase = label;
	phase_total = total;
	phase_done = 0;
	pthread_mutex_unlock(&lock);
}

void
progress_advance(uint64_t amount)
{
	if (!enabled)
		return;
	uint64_t now = milliseconds();

	pthread_mutex_lock(&lock);
	phase_done += amount;
	if (now >= next_draw) {
		next_draw = now + REDRAW_MS;
		draw();
	}
	pthread_mutex_unlock(&lock);
}

void
progress_wipe(void)
{
	if (!enabled)
		return;
	pthread_mutex_lock(&lock);
	if (drawn)
		fputs("\r\033[K", stderr);
	drawn = false;
	next_draw = max_u64(next_draw, milliseconds() + FIRST_DRAW_MS);
	pthread_mutex_unlock(&lock);
}
