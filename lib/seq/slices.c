/* Sharing the positions of a text among threads. */
#include "seq/slices.h"

#include "base/tasks.h"

enum { PIECE_SIZE_MIN = 1 << 14, PIECES_PER_THREAD = 16 };

struct pieces
pieces_of(const struct text *text, uint64_t start, uint64_t end, uint64_t reach, unsigned threads)
{
	uint64_t size = max_u64(PIECE_SIZE_MIN, (end - start) / PIECES_PER_THREAD / threads + 1);

	return (struct pieces){text, start, end, reach, size, divide_up(end - start, size)};
}

int
pieces_visit(const struct pieces *pieces, size_t piece, unsigned thread, slice_function *function,
    void *context)
{
	const struct text *text = pieces->text;
	const uint64_t start = pieces->start + piece * pieces->size;
	const uint64_t end = min_u64(start + pieces->size, pieces->end);
	const uint64_t farthest = end + min_u64(pieces->reach - 1, text->layout.size - end);
	struct slice slice = {.text = text, .end = start, .piece = piece, .thread = thread};

	while ((slice.start = text_next_letter(text, slice.end, end)) < end) {
		slice.limit = text_next_break(text, slice.start, farthest);
		slice.end = min_u64(slice.limit, end);
		if (function(context, &slice))
			return -1;
	}
	return 0;
}

struct visit {
	const struct pieces *pieces;
	slice_function *function;
	void *context;
};

static int
visit_piece(void *context, size_t piece, unsigned thread)
{
	const struct visit *visit = context;

	return pieces_visit(visit->pieces, piece, thread, visit->function, visit->context);
}

int
pieces_run(const struct pieces *pieces, unsigned threads, slice_function *function, void *context)
{
	struct visit visit = {pieces, function, context};

	return tasks_run(threads, pieces->count, visit_piece, &visit);
}
