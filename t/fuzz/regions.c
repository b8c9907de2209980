/* The first line is a --region, and the rest is the .fai of a fixed FASTA file. */
#include "fuzz.h"

#include <err.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "seqio/reader.h"

enum { LINES = 18000 }; /* enough for the reader to jump into the record */

static char directory[] = P_tmpdir "/mawtools-XXXXXX", fasta[PATH_MAX], fai[PATH_MAX];

static void
remove_files(void)
{
	unlink(fasta);
	unlink(fai);
	rmdir(directory);
}

static void
write_fasta(void)
{
	if (!mkdtemp(directory) || atexit(remove_files) != 0)
		err(EXIT_FAILURE, "%s", directory);
	snprintf(fasta, sizeof(fasta), "%s/a.fa", directory);
	snprintf(fai, sizeof(fai), "%s/a.fa.fai", directory);

	FILE *file = fopen(fasta, "w");

	if (!file)
		err(EXIT_FAILURE, "%s", fasta);
	fputs(">a\nACGT\n>a:1\n>b\n", file);
	for (int line = 0; line < LINES; line++)
		fputs("GATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACAGATTACANNAC\n", file);
	if (fclose(file) != 0)
		err(EXIT_FAILURE, "%s", fasta);
}

int
fuzz_target(struct fuzz *fuzz)
{
	size_t length = line_length(fuzz->data, fuzz->size);
	struct read_options options = {.regions.count = 1};
	struct text text;

	if (!fasta[0])
		write_fasta();
	char *region = strndup((const char *)fuzz->data, length);
	const char *paths[] = {fasta};
	size_t rest = fuzz->size - min_u64(fuzz->size, length + 1);
	FILE *file = fopen(fai, "w");

	if (!region || !file || fwrite(fuzz->data + fuzz->size - rest, 1, rest, file) != rest ||
	    fclose(file) != 0)
		err(EXIT_FAILURE, "%s", fai);
	options.regions.items = &(const char *){region};
	inputs_close(&fuzz->inputs);
	inputs_init(&fuzz->inputs, paths, 1, 1);

	int result = text_read(&fuzz->inputs, &options, &text);

	inputs_close(&fuzz->inputs);
	text_free(&text);
	free(region);
	return result;
}
