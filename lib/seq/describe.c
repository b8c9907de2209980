/* The lines of stream-info that all kinds of stream share. */
#include "seq/describe.h"

int
describe_text(struct buffer *facts, const struct alphabet *alphabet, bool both_strands)
{
	return buffer_format(facts, "alphabet\t%s\nalphabet_size\t%u\nstrands\t%d\n",
	    alphabet_name(alphabet), alphabet->size, both_strands ? 2 : 1);
}

int
describe_number(struct buffer *facts, const char *key, uint128 number)
{
	if (buffer_format(facts, "%s\t", key) || buffer_decimal(facts, number))
		return -1;
	return buffer_byte(facts, '\n');
}
