/* An emitter of any kind whose sort engine can be sent down the paths that large texts take. */
#include <stdlib.h>

#include "cli/emit.h"
#include "cli/values.h"
#include "engine/bucket/bucket.h"

static int
set_kind(struct invocation *call, const char *value)
{
	static const char *const names[] = {"maw", "ebf", "mrw", "mus"};
	static const enum word_kind kinds[] = {WORD_ABSENT, WORD_BISPECIAL, WORD_RARE, WORD_RARE};
	int choice = parse_choice("--kind", value, names, COUNT_OF(names));

	if (choice < 0)
		return -1;
	call->engine = ENGINE_SORT;
	call->query.kind = kinds[choice];
	call->query.max_count = choice == 3 ? 1 : UINT64_MAX;
	return 0;
}

static int
set_tuning(struct invocation *call, const char *value)
{
	char *next = (char *)value;

	(void)call;
	bucket_tuning.prefix_letters = (unsigned)strtoul(next, &next, 10);
	bucket_tuning.key_letters = (unsigned)strtoul(next, &next, 10);
	bucket_tuning.cover_side = (unsigned)strtoul(next, &next, 10);
	bucket_tuning.pass_items = strtoul(next, &next, 10);
	return 0;
}

int
main(int argc, char **argv)
{
	static const struct option_spec own_options[] = {
	    {"kind", 0, "KIND", "maw, ebf, mrw or mus", set_kind},
	    {"tuning", 0, "NUMBERS", "prefix letters, key letters, sample side, items a pass",
		set_tuning},
	    {0},
	};
	static const struct command command = {.name = "sort-tuned",
	    .operands = "[file ...]",
	    .summary = "For tests.",
	    .options = EMIT_OPTIONS,
	    .formats = EMIT_FORMATS,
	    .own_options = own_options,
	    .run = emit_words};

	return command_main(&command, argc, argv);
}
