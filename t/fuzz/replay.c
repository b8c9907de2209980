/* Runs a fuzz target on the named files, with any compiler and no libFuzzer. */
#include "fuzz.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>

int
main(int argc, char **argv)
{
	static uint8_t data[1 << 20];

	for (int i = 1; i < argc; i++) {
		FILE *file = fopen(argv[i], "rb");

		if (!file)
			err(EXIT_FAILURE, "%s", argv[i]);
		size_t size = fread(data, 1, sizeof(data), file);

		if (!feof(file) || fclose(file) != 0)
			errx(EXIT_FAILURE, "%s: unreadable or too large", argv[i]);
		fprintf(stderr, "%s\n", argv[i]);
		LLVMFuzzerTestOneInput(data, size);
	}
	return 0;
}
