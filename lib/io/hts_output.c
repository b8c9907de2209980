/* Joins an htsFile to a drain, whose thread passes the bytes on to an output. */
#include "io/hts_output.h"

#include <htslib/hfile.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

static int
cannot_write(void)
{
	return errno == ENOMEM ? memory_exhausted() : fail("htslib cannot write the output");
}

int
hts_output_open(struct hts_output *out, struct output *output, const char *mode)
{
	const unsigned level = output_compression_level(output);
	char full_mode[8];

	/* A digit in the mode is the level of the binary formats. */
	snprintf(full_mode, sizeof(full_mode), level && strpbrk(mode, "bc") ? "%s%u" : "%s", mode,
	    level);
	const int fd = drain_start(&out->drain, output);

	if (fd < 0)
		return -1;
	errno = 0;
	hFILE *stream = hdopen(fd, "w");

	if (stream && (out->file = hts_hopen(stream, "-", full_mode)))
		return 0;
	const int result = cannot_write();

	if (stream)
		hclose_abruptly(stream);
	else
		close(fd);
	return result;
}

int
hts_output_finish(struct hts_output *out)
{
	errno = 0;
	const int closed = out->file ? hts_close(out->file) : 0;

	out->file = NULL;
	if (drain_stop(&out->drain))
		return -1;
	return closed < 0 ? cannot_write() : 0;
}

void
hts_output_abandon(struct hts_output *out)
{
	drain_abandon(&out->drain);
	if (out->file)
		hts_close(out->file);
	out->file = NULL;
	drain_stop(&out->drain);
}
