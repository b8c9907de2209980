#include "cli/width.h"

#include "cli/values.h"
#include "seqio/fasta_writer.h"

static uint64_t width = FASTA_WIDTH;

int
width_set(struct invocation *call, const char *value)
{
	(void)call;
	return parse_number("--width", value, 0, UINT64_MAX, &width);
}

uint64_t
width_chosen(void)
{
	return width;
}
