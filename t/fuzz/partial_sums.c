/* The partial sums of gmaw-dist: merged, and written as both kinds of matrix. */
#include "compare/partial.h"
#include "fuzz.h"

int
fuzz_target(struct fuzz *fuzz)
{
	struct matrix matrix = {0};
	bool failed = partials_merge(&fuzz->inputs, &matrix) ||
	    matrix_write(&matrix, FORMAT_TEXT, fuzz->output) ||
	    matrix_write(&matrix, FORMAT_TSV, fuzz->output);

	matrix_free(&matrix);
	return failed ? -1 : 0;
}
