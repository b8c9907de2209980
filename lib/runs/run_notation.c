/* Parses run notation: a record a line, and blanks between its runs, as in "a c^1000000 b^2". */
#include "runs/run_pipe.h"

#include <ctype.h>
#include <stdio.h>

#include "base/buffer.h"
#include "seq/spelling.h"
#include "seqio/detect.h"

enum { SAMPLE_SIZE = 1 << 20, RUN_TEXT_MAX = 64, SHOWN_MAX = 24, DOS_END_OF_FILE = 0x1a };

/* In place of a code, beside RUN_BREAK. */
enum { RUN_DROPPED = RUN_BREAK + 1 };

static bool
is_line_end(uint8_t byte)
{
	return byte == '\n' || byte == '\r';
}

static bool
is_separator(uint8_t byte)
{
	return byte == ' ' || byte == '\t' || byte == DOS_END_OF_FILE || is_line_end(byte);
}

/* Judges the lines that the file's start would spell if every exponent were 1. */
static int
detect_alphabet(struct source *source, struct alphabet *alphabet)
{
	struct buffer letters = {0};
	const uint8_t *data;
	size_t size;
	bool in_exponent = false;

	if (source_peek(source, SAMPLE_SIZE, &data, &size) ||
	    buffer_reserve(&letters, min_u64(size, SAMPLE_SIZE)))
		return -1;
	for (size_t i = 0; i < min_u64(size, SAMPLE_SIZE); i++) {
		in_exponent = data[i] == '^' || (in_exponent && !is_separator(data[i]));
		if (is_line_end(data[i]) || !(in_exponent || is_separator(data[i])))
			letters.data[letters.size++] = data[i];
	}
	alphabet_init(alphabet, detect_lines_alphabet(letters.data, letters.size));
	buffer_free(&letters);
	return 0;
}

/* The code of a typed symbol, RUN_BREAK, RUN_DROPPED, or -1. */
static int
code_of(struct run_pipe *pipe, uint32_t symbol)
{
	enum alphabet_kind kind = pipe->alphabet.kind;
	int code = alphabet_typed_code(&pipe->alphabet, symbol);
	uint8_t bytes[UTF8_MAX];

	if (code >= 0)
		return code;
	if (kind == ALPHABET_TEXT && (symbol == '\n' || symbol == '\r'))
		return fail_at(
		    pipe->where, "a line end cannot be a letter of a text; try -a bytes");
	if (kind == ALPHABET_TEXT)
		return alphabet_add(
		    &pipe->alphabet, (struct letter){bytes, utf8_encode(symbol, bytes)});
	if (kind != ALPHABET_LETTERS && symbol >= '0' && symbol <= '9')
		return fail_at(
		    pipe->where, "a digit stands where a letter should; write a run as A^12");
	return kind != ALPHABET_LETTERS && (symbol == '-' || symbol == '.') ? RUN_DROPPED
									    : RUN_BREAK;
}

/*
 * From ^ and digits, or from nothing.  Beyond EXPONENT_MAX the value is not exact.  0 if malformed.
 */
static uint64_t
parse_exponent(const uint8_t *from, size_t size)
{
	uint64_t exponent = 0;

	if (size == 0)
		return 1;
	if (from[0] != '^')
		return 0;
	for (size_t i = 1; i < size; i++) {
		if (!isdigit(from[i]))
			return 0;
		exponent =
		    exponent > EXPONENT_MAX / 10 ? UINT64_MAX : exponent * 10 + from[i] - '0';
	}
	return exponent;
}

static int
begin_line(struct run_pipe *pipe)
{
	char name[sizeof("18446744073709551615")];

	snprintf(name, sizeof(name), "%" PRIu64, pipe->where.number);
	return run_pipe_begin_record(pipe, name, 0);
}

/* The run's first `used` bytes are its letter; there are none if that is malformed. */
static int
read_exponent(
    const struct run_pipe *pipe, const uint8_t *run, size_t size, size_t used, uint64_t *exponent)
{
	const int shown = (int)min_u64(size, SHOWN_MAX);

	if (!(*exponent = used ? parse_exponent(run + used, size - used) : 0))
		return fail_at(pipe->where,
		    "'%.*s' is not a run; write one UTF-8 letter, or a letter, ^ and a count from "
		    "1, with blanks between runs",
		    shown, run);
	return *exponent > EXPONENT_MAX
	    ? fail_at(pipe->where, "the exponent of '%.*s' is above 2^62", shown, run)
	    : 0;
}

static int
add_run(struct run_pipe *pipe, int code, uint64_t exponent)
{
	if (code < 0 || (!pipe->open && begin_line(pipe)))
		return -1;
	return code == RUN_DROPPED ? 0 : run_pipe_add(pipe, (unsigned)code, exponent);
}

static int
pipe_run(struct run_pipe *pipe, const uint8_t *run, size_t size)
{
	uint32_t symbol = 0;
	uint64_t exponent;
	size_t used = iscntrl(run[0]) || run[0] == '^' || size >= RUN_TEXT_MAX
	    ? 0
	    : spelling_parse(run, size, pipe->alphabet.kind, &symbol);

	return read_exponent(pipe, run, size, used, &exponent)
	    ? -1
	    : add_run(pipe, code_of(pipe, symbol), exponent);
}

static int
pipe_token_run(struct run_pipe *pipe, const uint8_t *run, size_t size, struct buffer *token)
{
	const ssize_t used = spelling_parse_token(run, size, '^', token);
	const struct letter letter = {token->data, token->size};
	uint64_t exponent;

	if (used < 0 ||
	    read_exponent(pipe, run, size, letter_is_token(letter) ? (size_t)used : 0, &exponent))
		return -1;
	return add_run(pipe, alphabet_add(&pipe->alphabet, letter), exponent);
}

/* A token may be of any size, so these lines are held whole. */
static int
pipe_token_lines(struct run_pipe *pipe, struct source *source)
{
	struct buffer token = {0};
	char *line;
	size_t length;
	int more;

	for (; (more = source_line(source, &line, &length)) > 0; pipe->where.number++) {
		for (size_t start = 0, end; more > 0 && start < length; start = end + 1) {
			for (end = start; end < length && !ends_token((uint8_t)line[end]);)
				end++;
			if (end > start &&
			    pipe_token_run(pipe, (uint8_t *)line + start, end - start, &token))
				more = -1;
		}
		if (more < 0 || (more = run_pipe_end_record(pipe)))
			break;
	}
	buffer_free(&token);
	return more;
}

/*
 * Takes a separator, a byte-order mark or a run from bytes that hold RUN_TEXT_MAX, or all that is
 * left.  Returns its size, or 0 on an error.
 */
static size_t
pipe_next(struct run_pipe *pipe, const uint8_t *data, size_t size)
{
	size_t used = pipe->open ? 0 : byte_order_mark(data, size);

	if (used)
		return used;
	if (is_line_end(data[0])) {
		pipe->where.number++;
		used = size > 1 && data[0] == '\r' && data[1] == '\n' ? 2 : 1;
		return run_pipe_end_record(pipe) ? 0 : used;
	}
	while (used < min_u64(size, RUN_TEXT_MAX) && !is_separator(data[used]))
		used++;
	if (used == 0)
		return 1;
	return pipe_run(pipe, data, used) ? 0 : used;
}

/* Reads to the end, or with `blanks_only` up to the first run.  Returns 1 at a run, 0, or -1. */
static int
pipe_lines(struct run_pipe *pipe, struct source *source, bool blanks_only)
{
	for (size_t used;; source_skip(source, used)) {
		const uint8_t *data;
		size_t size;

		if (source_peek(source, RUN_TEXT_MAX, &data, &size))
			return -1;
		if (size == 0)
			return run_pipe_end_record(pipe);
		if (blanks_only && !is_separator(data[0]))
			return 1;
		if (!(used = pipe_next(pipe, data, size)))
			return -1;
	}
}

int
run_pipe_read_notation(
    struct run_pipe *pipe, struct source *source, const struct alphabet *given, bool both_strands)
{
	/* After a text, whatever follows is text. */
	struct alphabet alphabet = alphabet_is_open(&pipe->alphabet) ? pipe->alphabet : *given;

	pipe->where = (struct location){source_name(source), "line", 1};
	int found = source_expect_text(source) ? -1 : pipe_lines(pipe, source, true);

	if (found <= 0)
		return found;
	if ((alphabet.kind == ALPHABET_UNKNOWN && detect_alphabet(source, &alphabet)) ||
	    (both_strands && alphabet_need_strands(&alphabet, "-r")) ||
	    run_pipe_begin_input(pipe, &alphabet, both_strands))
		return -1;
	return alphabet.kind == ALPHABET_TOKENS ? pipe_token_lines(pipe, source)
						: pipe_lines(pipe, source, false);
}
