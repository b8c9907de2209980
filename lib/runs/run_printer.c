/* The two sinks that print runs: as FASTA, and in run notation. */
#include "runs/run_printer.h"

#include <stdlib.h>

#include "base/memory.h"

/* An open alphabet may grow, and the writer is told of that as it comes. */
static int
start_fasta(struct run_pipe *pipe)
{
	struct run_printer *printer = pipe->context;

	printer->known = pipe->alphabet.size;
	printer->fasta = fasta_writer_new(printer->output, &pipe->alphabet, printer->width);
	return printer->fasta ? 0 : -1;
}

static int
begin_fasta(struct run_pipe *pipe, const char *name, uint64_t origin)
{
	struct run_printer *printer = pipe->context;

	printer->origin = origin;
	printer->held_length = printer->held_count = printer->name.size = 0;
	return origin ? buffer_append(&printer->name, name, strlen(name) + 1)
		      : fasta_begin_range(printer->fasta, name, 0, 0);
}

/* Short runs are spelled together, since a call for each would take most of the time. */
static int
spell_runs(const struct run_pipe *pipe, const struct symbol_run *runs, size_t count)
{
	struct fasta_writer *writer = ((const struct run_printer *)pipe->context)->fasta;
	enum { SHORT_RUN = 16 };
	uint8_t codes[RUN_BATCH + SHORT_RUN];
	size_t size = 0;

	for (const struct symbol_run *run = runs; run < runs + count; run++) {
		if (run->letter != RUN_BREAK && run->length <= SHORT_RUN && size <= RUN_BATCH &&
		    !alphabet_is_wide(&pipe->alphabet)) {
			memset(codes + size, (int)run->letter, SHORT_RUN);
			size += run->length;
			continue;
		}
		if (fasta_write_codes(writer, codes, size) ||
		    (run->letter == RUN_BREAK ? fasta_write_breaks(writer, run->length)
					      : fasta_write_run(writer, run->letter, run->length)))
			return -1;
		size = 0;
	}
	return fasta_write_codes(writer, codes, size);
}

static int
add_fasta(struct run_pipe *pipe, const struct symbol_run *runs, size_t count)
{
	struct run_printer *printer = pipe->context;

	if (printer->known < pipe->alphabet.size)
		fasta_writer_learn(printer->fasta, &pipe->alphabet);
	printer->known = pipe->alphabet.size;
	if (printer->origin == 0)
		return spell_runs(pipe, runs, count);
	if (RESERVE(printer->held, printer->held_capacity, printer->held_count + count + 1))
		return -1;
	for (size_t i = 0; i < count; i++) {
		printer->held[printer->held_count++] = runs[i];
		printer->held_length += runs[i].length;
	}
	return 0;
}

static int
end_fasta(struct run_pipe *pipe)
{
	struct run_printer *printer = pipe->context;

	if (printer->origin &&
	    (fasta_begin_range(printer->fasta, (const char *)printer->name.data, printer->origin,
		 printer->origin + printer->held_length) ||
		spell_runs(pipe, printer->held, printer->held_count)))
		return -1;
	return fasta_end(printer->fasta);
}

const struct run_sink fasta_sink = {start_fasta, begin_fasta, add_fasta, end_fasta};

static int
start_notation(struct run_pipe *pipe)
{
	struct run_printer *printer = pipe->context;
	struct alphabet gap = {
	    ALPHABET_LETTERS, 1, .symbols = {fasta_break_symbol(&pipe->alphabet)}};

	printer->known = pipe->alphabet.size;
	spelling_init(&printer->letters, &pipe->alphabet);
	spelling_init(&printer->breaks, &gap);
	return 0;
}

static int
add_notation(struct run_pipe *pipe, const struct symbol_run *runs, size_t count)
{
	struct run_printer *printer = pipe->context;
	struct buffer *line = &printer->line;

	if (printer->known < pipe->alphabet.size)
		start_notation(pipe);
	line->size = 0;
	for (size_t i = 0; i < count; i++) {
		bool is_break = runs[i].letter == RUN_BREAK;

		if ((printer->in_line && buffer_byte(line, ' ')) ||
		    spelling_append_run(line, is_break ? &printer->breaks : &printer->letters,
			is_break ? 0 : runs[i].letter, runs[i].length))
			return -1;
		printer->in_line = true;
	}
	return count ? output_write(printer->output, line->data, line->size) : 0;
}

static int
end_notation(struct run_pipe *pipe)
{
	struct run_printer *printer = pipe->context;

	printer->in_line = false;
	return output_write(printer->output, "\n", 1);
}

const struct run_sink notation_sink = {start_notation, NULL, add_notation, end_notation};

void
run_printer_free(struct run_printer *printer)
{
	fasta_writer_free(printer->fasta);
	buffer_free(&printer->line);
	buffer_free(&printer->name);
	free(printer->held);
}
