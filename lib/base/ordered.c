/* Holds the tasks' pieces until their turn; the thread that brings the next one writes it. */
#include "base/ordered.h"

#include <bsd/sys/queue.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/memory.h"

/* Bounds the search for the next piece. */
enum { HELD_PIECES_MAX = 4096 };

struct piece {
	TAILQ_ENTRY(piece) link;
	struct buffer bytes;
	size_t task;
	bool last;
};

TAILQ_HEAD(pieces, piece);

struct ordered {
	ordered_sink *sink;
	void *context;
	size_t allowance;

	pthread_mutex_t lock;
	pthread_cond_t changed;
	struct pieces held, spare;
	size_t held_bytes, held_count;
	size_t turn;
	bool writing, cancelled;
};

struct ordered *
ordered_new(ordered_sink *sink, void *context, size_t allowance)
{
	struct ordered *ordered = memory_alloc(1, sizeof(*ordered));

	if (!ordered)
		return NULL;
	*ordered = (struct ordered){.sink = sink,
	    .context = context,
	    .allowance = allowance,
	    .lock = PTHREAD_MUTEX_INITIALIZER,
	    .changed = PTHREAD_COND_INITIALIZER};
	TAILQ_INIT(&ordered->held);
	TAILQ_INIT(&ordered->spare);
	return ordered;
}

void
ordered_free(struct ordered *ordered)
{
	if (!ordered)
		return;
	TAILQ_CONCAT(&ordered->spare, &ordered->held, link);
	for (struct piece *piece = TAILQ_FIRST(&ordered->spare), *next; piece; piece = next) {
		next = TAILQ_NEXT(piece, link);
		buffer_free(&piece->bytes);
		free(piece);
	}
	free(ordered);
}

void
ordered_restart(struct ordered *ordered)
{
	ordered->turn = 0;
}

static bool
must_wait(const struct ordered *ordered, size_t task)
{
	if (ordered->cancelled || (task == ordered->turn && !ordered->writing))
		return false;
	return ordered->held_bytes >= ordered->allowance || ordered->held_count >= HELD_PIECES_MAX;
}

/* Exchanges the caller's buffer for a spare one. */
static int
hold(struct ordered *ordered, size_t task, struct buffer *bytes, bool last)
{
	struct piece *piece = TAILQ_FIRST(&ordered->spare);

	if (piece)
		TAILQ_REMOVE(&ordered->spare, piece, link);
	else if (!(piece = memory_zeroed(1, sizeof(*piece))))
		return -1;
	struct buffer spare = piece->bytes;

	*piece = (struct piece){.bytes = *bytes, .task = task, .last = last};
	*bytes = (struct buffer){spare.data, 0, spare.capacity};
	TAILQ_INSERT_TAIL(&ordered->held, piece, link);
	ordered->held_bytes += piece->bytes.capacity;
	ordered->held_count++;
	return 0;
}

static struct piece *
next_in_turn(const struct ordered *ordered)
{
	struct piece *piece = TAILQ_FIRST(&ordered->held);

	while (piece && piece->task != ordered->turn)
		piece = TAILQ_NEXT(piece, link);
	return piece;
}

/* The lock is released around the sink, so that other threads can go on handing in pieces. */
static void
write_in_turn(struct ordered *ordered)
{
	struct piece *piece;

	ordered->writing = true;
	while (!ordered->cancelled && (piece = next_in_turn(ordered))) {
		pthread_mutex_unlock(&ordered->lock);
		bool failed = piece->bytes.size &&
		    ordered->sink(ordered->context, piece->bytes.data, piece->bytes.size);

		pthread_mutex_lock(&ordered->lock);
		ordered->cancelled |= failed;
		ordered->turn += piece->last;
		ordered->held_bytes -= piece->bytes.capacity;
		ordered->held_count--;
		TAILQ_REMOVE(&ordered->held, piece, link);
		TAILQ_INSERT_HEAD(&ordered->spare, piece, link);
		pthread_cond_broadcast(&ordered->changed);
	}
	ordered->writing = false;
}

int
ordered_put(struct ordered *ordered, size_t task, struct buffer *piece, bool last)
{
	pthread_mutex_lock(&ordered->lock);
	while (must_wait(ordered, task))
		pthread_cond_wait(&ordered->changed, &ordered->lock);
	if (!ordered->cancelled && hold(ordered, task, piece, last)) {
		ordered->cancelled = true;
		pthread_cond_broadcast(&ordered->changed);
	}
	if (!ordered->writing)
		write_in_turn(ordered);
	bool cancelled = ordered->cancelled;

	pthread_mutex_unlock(&ordered->lock);
	return cancelled ? -1 : 0;
}

void
ordered_cancel(struct ordered *ordered)
{
	pthread_mutex_lock(&ordered->lock);
	ordered->cancelled = true;
	pthread_cond_broadcast(&ordered->changed);
	pthread_mutex_unlock(&ordered->lock);
}
