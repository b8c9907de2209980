/* BED files. */
#include "fuzz.h"

#include <stdlib.h>
#include <string.h>

#include "seqio/bed.h"

int
fuzz_target(struct fuzz *fuzz)
{
	struct bed_reader reader = {.source = fuzz->source};
	struct place interval;
	int line;

	while ((line = bed_read(&reader, &interval)) > BED_END)
		if (line == BED_INTERVAL &&
		    (interval.start > interval.end || strpbrk(interval.name, "\t\r\n")))
			abort();
	return line;
}
