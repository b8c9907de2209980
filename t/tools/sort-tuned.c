/* An emitter of any kind, or ref-build, whose bucket engine takes the paths of large texts. */
#include <stdlib.h>

#include "cli/emit.h"
#include "engine/bucket/bucket.h"
#include "match/reference.h"

static unsigned kind;

static int
write_reference(struct invocation *call)
{
	struct text text = {0};
	bool failed = text_read(&call->inputs, &call->read, &text) ||
	    reference_write(&text, call->threads, call->output);

	text_free(&text);
	return failed ? -1 : 0;
}

static int
run(struct invocation *call)
{
	static const enum word_kind kinds[] = {WORD_ABSENT, WORD_BISPECIAL, WORD_RARE, WORD_RARE};

	if (kind == COUNT_OF(kinds))
		return write_reference(call);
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
	static const char *const kinds[] = {"maw", "ebf", "mrw", "mus", "ref", NULL};
	static const struct option_spec own_options[] = {
	    {"kind", 0, "KIND", "maw, ebf, mrw, mus or ref", .choice = &kind, .choices = kinds},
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
