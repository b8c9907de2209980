/* Steps through the lines of a file's first bytes. */
#include "seqio/sample.h"

#include <ctype.h>
#include <string.h>

#include "io/source.h"

bool
sample_next_line(struct sample *sample)
{
	while (sample->at < sample->end) {
		const uint8_t *line = sample->at;
		const uint8_t *end = line + line_length(line, (size_t)(sample->end - line));

		sample->at = end + (end < sample->end);
		sample->at += sample->at < sample->end && end[0] == '\r' && end[1] == '\n';
		sample->number++;
		line += byte_order_mark(line, (size_t)(end - line));
		while (line < end && isspace(*line))
			line++;
		sample->line = line;
		sample->length = (size_t)(end - line);
		if (line < end)
			return true;
	}
	return false;
}

bool
sample_next_content(struct sample *sample)
{
	while (sample_next_line(sample))
		if (sample->line[0] != ';')
			return true;
	return false;
}

bool
sample_starts_with(const struct sample *sample, const char *prefix)
{
	return sample->length >= strlen(prefix) &&
	    memcmp(sample->line, prefix, strlen(prefix)) == 0;
}
