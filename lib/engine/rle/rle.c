/* Runs the RLE engine.  rle.h names the paper and defines the five types of word. */
#include "engine/rle/private.h"

#include <stdlib.h>

#include "base/budget.h"
#include "base/progress.h"

/* The text and the work space take at least this much, and with long repeats up to this much. */
enum { LEAST_BYTES_A_RUN = 24, MOST_BYTES_A_RUN = 80 };

struct rle_work {
	struct rle_plan plan;
	struct report *report;
	struct bridges bridges;
};

struct run_text *
rle_text_new(struct run_pipe *pipe)
{
	pipe->sink = &run_text_sink;
	return pipe->context = memory_zeroed(1, sizeof(struct run_text));
}

void
rle_text_free(struct run_text *text)
{
	if (text)
		run_text_free(text);
	free(text);
}

static int
emit_text(struct rle_work *work, struct run_text *text, const char *name)
{
	struct group group = {name, &text->alphabet, text->both_strands, &text->layout, 0};
	const uint64_t runs = (uint64_t)text->count << text->both_strands,
		       held = text->count * (sizeof(*text->letters) + sizeof(*text->starts));

	if (!budget_fits(runs * LEAST_BYTES_A_RUN - held))
		return budget_refuse(budget_used() + runs * MOST_BYTES_A_RUN - held +
			report_memory(report_threads(work->report)),
		    "the list of runs", "put rle-decode in between");
	if (report_begin_group(work->report, &group) || run_text_add_strand(text) ||
	    rle_find_words(&work->bridges, text, work->plan.type, work->report))
		return -1;
	return report_end_group(work->report);
}

/* Makes a text of each record, or one of all of them. */
static int
emit_copies(struct rle_work *work, const struct run_text *whole)
{
	const struct layout *layout = &whole->layout;
	size_t step = work->plan.per_record ? 1 : layout->record_count;
	struct run_text text = {0};
	uint32_t run = 1;
	bool failed = false;

	for (size_t i = 0; i < layout->record_count && !failed; i += step)
		failed =
		    run_text_select(&text, whole, i, i + step, work->plan.circular ? 2 : 1, &run) ||
		    emit_text(work, &text,
			work->plan.per_record ? layout_name(layout, layout->records[i].name)
					      : NULL);
	run_text_free(&text);
	return failed ? -1 : 0;
}

int
rle_emit(
    struct run_text *text, const struct run_pipe *pipe, struct rle_plan plan, struct report *report)
{
	struct rle_work work = {.plan = plan, .report = report};

	if (run_text_close(text, pipe))
		return -1;
	progress_phase("finding words", pipe->runs << pipe->both_strands);
	int result = plan.per_record || plan.circular ? emit_copies(&work, text)
						      : emit_text(&work, text, NULL);

	bridges_free(&work.bridges);
	return result;
}
