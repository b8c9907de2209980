/* The lines of a file's first bytes, by which its format is told. */
#ifndef SEQIO_SAMPLE_H
#define SEQIO_SAMPLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Set `at`, `end` and `cut`.  A copy goes on from the same place. */
struct sample {
	const uint8_t *at, *end;
	const uint8_t *line; /* without leading blanks; never empty */
	size_t length;
	uint64_t number;
	bool cut; /* the file goes on after `end` */
};

/* Moves `sample` to its next line that is not blank.  Returns false if there is none. */
bool sample_next_line(struct sample *sample);

/* Moves `sample` to its next line that is no blank or comment.  Returns false if there is none. */
bool sample_next_content(struct sample *sample);

/* Returns whether the line at hand in `sample` starts with `prefix`. */
bool sample_starts_with(const struct sample *sample, const char *prefix);

#endif
