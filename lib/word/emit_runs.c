/* Words that come as runs, and may be far too long to hold spelled. */
#include "word/emitter.h"

#include "word/report_state.h"

static int
append_notation(struct emitter *emitter, const struct run *runs, size_t count)
{
	for (size_t i = 0; i < count; i++)
		if (spelling_append_run(&emitter->pending, &emitter->report->spelling,
			runs[i].letter, runs[i].length) ||
		    buffer_byte(&emitter->pending, i + 1 < count ? ' ' : '\n'))
			return -1;
	return emitter_pass_on(emitter);
}

static int
append_in_pieces(struct emitter *emitter, const struct run *runs, size_t count)
{
	const struct spelling *spelling = &emitter->report->spelling;
	struct buffer *to = &emitter->pending;
	uint8_t codes[4096];

	if ((emitter->query->format == FORMAT_FASTA && buffer_byte(to, '\t')) ||
	    spelling_append_word(to, spelling, &runs[0].letter, 1, ESCAPE_NAME))
		return -1;
	for (size_t i = 0; i < count; i++) {
		uint64_t left = runs[i].length - (i == 0);

		memset(codes, runs[i].letter, min_u64(left, sizeof(codes)));
		for (size_t part; (part = min_u64(left, sizeof(codes))); left -= part)
			if (spelling_append(to, spelling, codes, part) || emitter_pass_on(emitter))
				return -1;
	}
	return buffer_byte(to, '\n');
}

static int
write_expanded(struct emitter *emitter, const struct run *runs, size_t count, uint64_t length)
{
	emitter->core_known = false;
	if (buffer_reserve(&emitter->codes, length))
		return -1;
	uint8_t *codes = emitter->codes.data;

	for (size_t i = 0, at = 0; i < count; at += runs[i++].length)
		memset(codes + at, runs[i].letter, runs[i].length);
	return emitter_write(emitter, codes, length, NULL, NULL);
}

int
emit_runs(struct emitter *emitter, const struct run *runs, size_t count)
{
	const struct query *query = emitter->query;
	uint64_t length = 0;

	for (size_t i = 0; i < count; i++)
		length += runs[i].length;
	if (!query_takes_length(query, length))
		return 0;
	if (format_is_tally(query->format))
		return emit_lengths(emitter, length, length, 1);
	if (query->format == FORMAT_RUNS)
		return append_notation(emitter, runs, count);
	if (length > PIECE_SIZE && (query->format == FORMAT_TEXT || query->format == FORMAT_FASTA))
		return append_in_pieces(emitter, runs, count);
	return write_expanded(emitter, runs, count, length);
}
