#include "fuzz.h"

#include <stdlib.h>

#include "base/error.h"

void
fuzz_load(struct fuzz *fuzz, const void *data, size_t size)
{
	inputs_close(&fuzz->inputs);
	inputs_init(&fuzz->inputs, NULL, 0, 1);
	fuzz->source = fuzz->inputs.source = source_open_memory("input", data, size);
	if (!fuzz->source)
		abort();
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct fuzz fuzz = {.data = data,
	    .size = size,
	    .output = output_open("/dev/null", (struct compression){.threads = 1})};

	if (!fuzz.output)
		abort();
	messages_set_verbosity(VERBOSITY_QUIET);
	fuzz_load(&fuzz, data, size);
	if (fuzz_target(&fuzz) < 0 && !error_pending())
		abort();
	inputs_close(&fuzz.inputs);
	output_discard(fuzz.output);
	error_clear();
	return 0;
}
