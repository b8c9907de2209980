/* Printing runs as they arrive: spelled out as FASTA, or in run notation. */
#ifndef RUNS_RUN_PRINTER_H
#define RUNS_RUN_PRINTER_H

#include "base/buffer.h"
#include "runs/run_pipe.h"
#include "seq/spelling.h"
#include "seqio/fasta_writer.h"

/* The context of both sinks.  Set the first two members and leave the rest zero. */
struct run_printer {
	struct output *output;
	uint64_t width; /* of FASTA lines */

	unsigned known; /* the alphabet's size when the writer or the spellings were made */
	struct fasta_writer *fasta;
	struct spelling letters, breaks;
	bool in_line;
	struct buffer line;

	/* The header of a part of a record gives its end, so its runs wait for that. */
	uint64_t origin, held_length;
	struct buffer name;
	struct symbol_run *held;
	size_t held_count, held_capacity;
};

extern const struct run_sink fasta_sink, notation_sink;

/* Frees what `printer` holds. */
void run_printer_free(struct run_printer *printer);

#endif
