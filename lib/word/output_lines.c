/* The output types that give a word a line: text, FASTA and run notation. */
#include "word/private.h"

/* Stands for a FASTA header's name until the words are in order and can be numbered. */
enum { FASTA_MARK = '\0' };

static int
append_word(struct emitter *emitter, const struct found_word *word)
{
	return spelling_append_word(
	    &emitter->pending, &emitter->report->spelling, word->codes, word->length, ESCAPE_NAME);
}

/* Appends the note, if there is one, after a separator; and ends the line. */
static int
end_line(struct buffer *to, uint8_t separator, const char *note)
{
	if (note && (buffer_byte(to, separator) || escape_append(to, note, ESCAPE_NAME)))
		return -1;
	return buffer_byte(to, '\n');
}

static int
write_text(struct emitter *emitter, const struct found_word *word)
{
	return append_word(emitter, word) ? -1 : end_line(&emitter->pending, '\t', word->note);
}

static int
write_text_keys(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	return (emitter->report->plain_letters ? spell_keys : write_keys_singly)(
	    emitter, keys, count);
}

/* A word of runs may be far too long to hold spelled, so it is passed on in pieces. */
static int
write_text_runs(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count)
{
	const struct spelling *spelling = &emitter->report->spelling;
	struct buffer *to = &emitter->pending;
	enum { PART = 1 << 12 };
	uint8_t codes[PART * CODE_SIZE_MAX];

	if (word.length <= PIECE_SIZE)
		return write_runs_expanded(emitter, word, runs, count);
	code_set(codes, spelling->bits, 0, runs[0].letter);
	if (spelling_append_word(to, spelling, codes, 1, ESCAPE_NAME))
		return -1;
	for (size_t i = 0; i < count; i++) {
		uint64_t left = runs[i].length - (i == 0);

		codes_fill(codes, spelling->bits, runs[i].letter, min_u64(left, PART));
		for (size_t part; (part = min_u64(left, PART)); left -= part)
			if (spelling_append_more(to, spelling, codes, part) ||
			    emitter_pass_on(emitter))
				return -1;
	}
	return buffer_byte(to, '\n');
}

const struct output_type TEXT_OUTPUT = {"text", SUPPLY_WORDS, {.lengths = true, .letters = true},
    .write = write_text, .write_keys = write_text_keys, .write_runs = write_text_runs};

static int
append_fasta_header(struct buffer *to, const char *note)
{
	return buffer_byte(to, FASTA_MARK) ? -1 : end_line(to, ' ', note && *note ? note : NULL);
}

static int
write_fasta(struct emitter *emitter, const struct found_word *word)
{
	if (append_fasta_header(&emitter->pending, word->note) || append_word(emitter, word))
		return -1;
	return buffer_byte(&emitter->pending, '\n');
}

static int
write_fasta_runs(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count)
{
	if (word.length > PIECE_SIZE && append_fasta_header(&emitter->pending, NULL))
		return -1;
	return write_text_runs(emitter, word, runs, count);
}

static int
begin_fasta_group(struct report *report, const char *name)
{
	struct buffer *prefix = &report->fasta_prefix;

	prefix->size = 0;
	if (buffer_byte(prefix, '>') || (name && escape_append(prefix, name, ESCAPE_NAME)))
		return -1;
	return name ? buffer_byte(prefix, '_') : 0;
}

static int
number_records(struct report *report, const uint8_t *data, size_t size)
{
	struct buffer *text = &report->scratch;
	const uint8_t *end = data + size, *mark;

	for (; (mark = memchr(data, FASTA_MARK, (size_t)(end - data))); data = mark + 1)
		if (buffer_append(text, data, (size_t)(mark - data)) ||
		    buffer_append(text, report->fasta_prefix.data, report->fasta_prefix.size) ||
		    buffer_decimal(text, ++report->fasta_count))
			return -1;
	return buffer_append(text, data, (size_t)(end - data)) ? -1
							       : output_drain(report->output, text);
}

const struct output_type FASTA_OUTPUT = {"fasta", SUPPLY_WORDS, {.lengths = true, .letters = true},
    .write = write_fasta, .write_runs = write_fasta_runs, .begin_group = begin_fasta_group,
    .pass_on = number_records};

static int
append_run(struct emitter *emitter, struct run run, bool last)
{
	if (spelling_append_run(
		&emitter->pending, &emitter->report->spelling, run.letter, run.length))
		return -1;
	return buffer_byte(&emitter->pending, last ? '\n' : ' ');
}

static int
write_notation(struct emitter *emitter, const struct found_word *word)
{
	const unsigned bits = emitter->report->bits;

	for (uint64_t start = 0, end; start < word->length; start = end) {
		const unsigned letter = code_get(word->codes, bits, start);

		for (end = start + 1;
		     end < word->length && code_get(word->codes, bits, end) == letter;)
			end++;
		if (append_run(emitter, (struct run){end - start, letter}, end == word->length))
			return -1;
	}
	return 0;
}

static int
write_notation_runs(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count)
{
	(void)word;
	for (size_t i = 0; i < count; i++)
		if (append_run(emitter, runs[i], i + 1 == count))
			return -1;
	return 0;
}

const struct output_type RUNS_OUTPUT = {"runs", SUPPLY_RUNS, {.lengths = true, .letters = true},
    .write = write_notation, .write_runs = write_notation_runs};
