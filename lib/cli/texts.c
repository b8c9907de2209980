#include "cli/texts.h"

int
texts_each(const struct invocation *call, struct text *text, text_function *function, void *context)
{
	const struct layout *layout = &text->layout;
	struct text record;

	if (!call->per_record)
		return function(context, text, NULL);
	bool failed = text_init(&record);

	for (size_t i = 0; i < layout->record_count && !failed; i++)
		failed = text_copy_record(&record, text, i) ||
		    function(context, &record, layout_name(layout, layout->records[i].name));
	text_free(&record);
	return failed ? -1 : 0;
}
