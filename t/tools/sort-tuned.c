/* An emitter of any kind whose bucket engine can be sent down the paths that large texts take. */
#include <stdlib.h>

#include "cli/emit.h"
#include "engine/bucket/bucket.h"

static unsigned kind;

static int
run(struct invocation *call)
{
	static const enum word_kind kinds[] = {WORD_ABSENT, WORD_BISPECIAL, WORD_RARE, WORD_RARE};

	call->engine = ENGINE_BUCKET;
	call->query.kind = kinds[kind];
	call->query.max_count = kind == 3 ? 1 : UINT64_MAX;
	return emit_words(call, 0);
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
	static const char *const kinds[] = {"maw", "ebf", "mrw", "mus", NULL};
	static const struct option_spec own_options[] = {
	    {"kind", 0, "KIND", "maw, ebf, mrw or mus", .choice = &kind, .choices = kinds},
	    {"tuning", 0, "NUMBERS", "prefix letters, key letters, cover side, items a pass",
		.parse = set_tuning},
	    {0},
	};
	static const struct command command = {.name = "sort-tuned",
	    .summary = "For tests.",
	    .example = "sort-tuned --kind maw --tuning '1 2 0 0' lambda.fa",
	    .options = EMIT_OPTIONS,
	    .supplies = EMIT_SUPPLIES,
	    .own_options = own_options,
	    .run = run};

	return command_main(&command, argc, argv);
}
