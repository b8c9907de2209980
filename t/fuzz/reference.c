/* Reference streams: described, and matched against their own text and a changed copy of it. */
#include "fuzz.h"

#include <stdlib.h>

#include "match/reference.h"

enum { CHANGE_EVERY = 97 };

static int
check_find(void *context, const struct slice *slice, const struct find *find)
{
	(void)context;
	if (find->length == 0 || find->start + find->count - 1 + find->length > slice->limit)
		abort();
	return 0;
}

static int
match(const struct reference *reference, const struct text *text)
{
	int result = 0;

	for (uint64_t window = 0; result == 0 && window <= reference->longest_word;
	     window += reference->longest_word) {
		struct hits hits = {.filter.window = window, .threads = 1};

		result = reference_match(reference,
			     &(struct batch){.text = text, .start = 1, .end = text->layout.size},
			     &hits) ||
			hits_visit(&hits, 1, check_find, NULL)
		    ? -1
		    : 0;
		hits_free(&hits);
	}
	return result;
}

static int
change_and_match(const struct reference *reference, const struct text *text)
{
	struct text changed;
	bool failed = text_init(&changed) || text_clear_like(&changed, text) ||
	    text_begin_part(&changed, "") || text_begin_record(&changed, "", 0, 0);

	for (uint64_t at = 0; !failed && at < text->layout.size; at++) {
		const uint8_t code = at % CHANGE_EVERY ? (uint8_t)text_code(text, at) : 0;

		failed = text_append_codes(&changed, &code, 1);
	}
	failed = failed || text_end_record(&changed) || match(reference, &changed);
	text_free(&changed);
	return failed ? -1 : 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	struct reference reference = {.plan = {UINT64_MAX, .threads = 1}};
	struct buffer facts = {0};
	struct text text = {0};
	bool failed = reference_describe(fuzz->source, &facts);

	fuzz_load(fuzz, fuzz->data, fuzz->size);
	failed = failed || reference_read_stream(&reference, fuzz->source) ||
	    reference_prepare(&reference, NULL);
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	failed = failed || text_read(&fuzz->inputs, &(struct read_options){0}, &text) ||
	    match(&reference, &text) || change_and_match(&reference, &text);
	buffer_free(&facts);
	text_free(&text);
	reference_free(&reference);
	return failed ? -1 : 0;
}
