/* Merges runs, checks their limits, and hands them to a run pipe's sink in batches. */
#include "runs/run_pipe.h"

int
run_pipe_begin_input(struct run_pipe *pipe, const struct alphabet *alphabet, bool both_strands)
{
	const bool open = alphabet_is_open(alphabet);

	if (pipe->alphabet.kind == ALPHABET_UNKNOWN) {
		if (open)
			alphabet_init(&pipe->alphabet, alphabet->kind);
		else
			pipe->alphabet = *alphabet;
		pipe->both_strands = both_strands;
		return pipe->sink->start ? pipe->sink->start(pipe) : 0;
	}
	if (open || alphabet_is_open(&pipe->alphabet) ? alphabet->kind != pipe->alphabet.kind
						      : !alphabet_equal(alphabet, &pipe->alphabet))
		return fail_at(pipe->where,
		    "its alphabet (%s) differs from that of the input before it (%s); "
		    "encode both with the same -a or --letters",
		    alphabet_name(alphabet), alphabet_name(&pipe->alphabet));
	if (both_strands != pipe->both_strands)
		return fail_at(pipe->where,
		    "its strands differ from those of the input before it; "
		    "encode all with -r, or none");
	return 0;
}

int
run_pipe_letter(struct run_pipe *pipe, const struct alphabet *alphabet, unsigned code)
{
	return alphabet_is_open(alphabet)
	    ? alphabet_add(&pipe->alphabet, dictionary_letter(alphabet->dictionary, code))
	    : (int)code;
}

static int
pass_on(struct run_pipe *pipe)
{
	size_t count = pipe->count;

	pipe->count = 0;
	for (size_t i = 0; i < count; i++) {
		bool is_letter = pipe->batch[i].letter != RUN_BREAK;

		pipe->runs += is_letter;
		pipe->letters += is_letter ? pipe->batch[i].length : 0;
	}
	return pipe->sink->add_runs ? pipe->sink->add_runs(pipe, pipe->batch, count) : 0;
}

int
run_pipe_end_record(struct run_pipe *pipe)
{
	if (!pipe->open)
		return 0;
	pipe->open = false;
	if (pass_on(pipe))
		return -1;
	return pipe->sink->end_record ? pipe->sink->end_record(pipe) : 0;
}

int
run_pipe_begin_record(struct run_pipe *pipe, const char *name, uint64_t origin)
{
	if (run_pipe_end_record(pipe))
		return -1;
	pipe->open = true;
	pipe->records++;
	pipe->room = SYMBOLS_MAX - max_u64(origin, pipe->symbols);
	return pipe->sink->begin_record ? pipe->sink->begin_record(pipe, name, origin) : 0;
}

int
run_pipe_add(struct run_pipe *pipe, unsigned letter, uint64_t length)
{
	if (length > pipe->room)
		return fail_at(pipe->where,
		    "the total of the runs overflows; the limit is %" PRIu64, SYMBOLS_MAX);
	pipe->room -= length;
	pipe->symbols += length;
	if (pipe->count && pipe->batch[pipe->count - 1].letter == letter)
		length += pipe->batch[--pipe->count].length;
	if (length > EXPONENT_MAX)
		return fail_at(
		    pipe->where, "a run, with its equal neighbours, is longer than 2^62");
	if (pipe->count == RUN_BATCH && pass_on(pipe))
		return -1;
	pipe->batch[pipe->count++] = (struct symbol_run){length, letter};
	return 0;
}
