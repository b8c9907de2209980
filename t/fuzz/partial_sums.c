/* The partial sums of gmaw-dist: merged, and written as both kinds of matrix. */
#define FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#include "fuzz.h"
#include "gmaw/partial.c" /* NOLINT(bugprone-suspicious-include): a copy without the checksum */

int
fuzz_target(struct fuzz *fuzz)
{
	struct matrix matrix = {0};
	bool failed = partials_merge(&fuzz->inputs, &matrix) ||
	    matrix_write(&matrix, false, 1, fuzz->output) ||
	    matrix_write(&matrix, true, 1, fuzz->output);

	matrix_free(&matrix);
	return failed ? -1 : 0;
}
