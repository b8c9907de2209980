/* The life of a report: its groups, and the tasks whose words it writes in order. */
#include "word/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tasks.h"
#include "seqio/fasta_writer.h"
#include "word/private.h"

/* How far each thread may run ahead of the one whose turn it is to write. */
enum { HELD_A_THREAD = 3 << 20 };

/* From this size of an alphabet, a list of absent words may run to gigabytes. */
enum { MANY_LETTERS = 10000 };

struct run_state {
	struct report *report;
	const struct speller *speller;
	report_task *task;
	void *context;
};

static int
write_in_order(void *context, const uint8_t *data, size_t size)
{
	struct report *report = context;
	const struct output_type *type = report->form.type;

	return type->pass_on ? type->pass_on(report, data, size)
			     : output_write(report->output, data, size);
}

struct report *
report_open(
    struct output *output, const struct query *query, struct output_form form, unsigned threads)
{
	if (form.type->binary && output_expect_binary(output))
		return NULL;
	struct report *report = memory_zeroed(1, sizeof(*report));

	if (!report)
		return NULL;
	report->output = output;
	report->form = form;
	report->query = *query;
	report->max_length = query->max_length;
	report->query.needs = form.type->needs;
	report->query.needs.counts = (form.type->needs.counts && !form.uncounted) ||
	    query_bounds_deviation(query) || (query->kind == WORD_RARE && query->max_count > 1);
	report->query.masks_need_lengths |= form.type->needs.lengths;
	report->emitters = memory_aligned(threads, sizeof(*report->emitters));
	report->ordered = ordered_new(write_in_order, report, (size_t)HELD_A_THREAD * threads);
	if (!report->emitters || !report->ordered) {
		report_free(report);
		return NULL;
	}
	report->threads = threads;
	for (unsigned i = 0; i < threads; i++)
		report->emitters[i] =
		    (struct emitter){.query = &report->query, .thread = i, .report = report};
	return report;
}

void
report_free(struct report *report)
{
	if (!report)
		return;
	for (unsigned i = 0; report->emitters && i < report->threads; i++) {
		buffer_free(&report->emitters[i].pending);
		buffer_free(&report->emitters[i].codes);
		buffer_free(&report->emitters[i].name);
		free(report->emitters[i].scratch);
		tally_free(&report->emitters[i].tally);
	}
	free(report->emitters);
	alphabet_free(&report->alphabet);
	ordered_free(report->ordered);
	stream_writer_free(report->writer);
	buffer_free(&report->scratch);
	buffer_free(&report->fasta_prefix);
	free(report);
}

const struct query *
report_query(const struct report *report)
{
	return &report->query;
}

unsigned
report_threads(const struct report *report)
{
	return report->threads;
}

uint64_t
report_memory(unsigned threads)
{
	return (uint64_t)threads * (HELD_A_THREAD + 4 * PIECE_SIZE) + (1 << 20);
}

static void
set_alphabet(struct report *report, const struct alphabet *alphabet, bool both_strands)
{
	alphabet_copy(&report->alphabet, alphabet);
	report->both_strands = both_strands;
	report->bits = alphabet_bits(alphabet);
	spelling_init(&report->spelling, alphabet);
	report->plain_letters = report->spelling.single && alphabet_code(alphabet, '>') < 0;
	for (size_t i = 0; i < sizeof(report->letter_bytes); i++)
		report->letter_bytes[i] = report->spelling.bytes[i & low_bits(report->bits)][0];
	for (unsigned quad = 0; quad < 256; quad++)
		for (unsigned i = 0; i < 4; i++)
			report->quads[quad][i] = report->letter_bytes[quad >> (6 - 2 * i) & 3];
}

/* A circle that is written twice gives the right words only up to its own length. */
static uint64_t
length_limit(const struct report *report, const struct group *group)
{
	const struct layout *layout = group->layout;
	const struct record *shortest =
	    layout && layout->circular ? layout_shortest(layout, 0, layout->record_count) : NULL;

	if (!shortest)
		return report->max_length;
	for (size_t i = 0; i < layout->record_count && shortest->length / 2 < report->max_length;
	     i++)
		if (layout->records[i].length > shortest->length) {
			warning("record '%s' has a length of %" PRIu64
				", so --circular leaves out longer words wherever it takes part",
			    layout_name(layout, shortest->name), shortest->length / 2);
			break;
		}
	return min_u64(report->max_length, max_u64(group->longest_circle, shortest->length / 2));
}

/* A text of s different letters lacks nearly all of the s * s words of two. */
static void
warn_of_long_list(struct report *report, const struct group *group)
{
	const struct query *query = &report->query;
	const uint64_t letters =
	    min_u64(group->alphabet->size, group->layout ? group->layout->size : 0);

	if (report->warned || letters < MANY_LETTERS || !needs_each_word(query->needs) ||
	    query->max_length < 2 || query->min_length > 3 ||
	    (query->kind != WORD_ABSENT && query->kind != WORD_GENERALIZED &&
		(query->kind != WORD_RARE || query->min_count > 0)))
		return;
	report->warned = true;
	warning("the list may be enormous: %" PRIu64 " different letters make %" PRIu64
		" pairs; see --histogram first, and choose lengths with -k",
	    letters, letters * letters);
}

int
report_begin_group(struct report *report, const struct group *group)
{
	const struct output_type *type = report->form.type;

	if (report->query.canonical && alphabet_need_strands(group->alphabet, "--canonical"))
		return -1;
	if (report->query.canonical && !group->both_strands)
		return fail_usage("--canonical would drop words of a single strand; add -r");
	if (!report->started || !alphabet_equal(&report->alphabet, group->alphabet) ||
	    report->both_strands != group->both_strands) {
		set_alphabet(report, group->alphabet, group->both_strands);
		if (type->begin_alphabet && type->begin_alphabet(report))
			return -1;
	}
	warn_of_long_list(report, group);
	report->started = true;
	report->layout = group->layout;
	report->query.max_length = length_limit(report, group);
	if (type->begin_group)
		return type->begin_group(report, group->name);
	return fasta_append_header(&report->scratch, group->name)
	    ? -1
	    : output_drain(report->output, &report->scratch);
}

static int
run_task(void *context, size_t task, unsigned thread)
{
	const struct run_state *run = context;
	struct report *report = run->report;
	struct emitter *emitter = &report->emitters[thread];

	emitter->speller = run->speller;
	emitter->task = task;
	emitter->core_known = false;
	emitter->name_of = NULL;
	if (run->task(run->context, task, emitter)) {
		ordered_cancel(report->ordered);
		return -1;
	}
	if (!needs_each_word(report->query.needs))
		return 0;
	return ordered_put(report->ordered, task, &emitter->pending, true);
}

int
report_run(struct report *report, const struct speller *speller, size_t count, report_task *task,
    void *context)
{
	struct run_state run = {report, speller, task, context};

	ordered_restart(report->ordered);
	return tasks_run(report->threads, count, run_task, &run);
}

struct emitter *
report_emitter(struct report *report)
{
	ordered_restart(report->ordered);
	report->emitters[0].task = 0;
	report->emitters[0].name_of = NULL;
	return &report->emitters[0];
}

int
report_end_group(struct report *report)
{
	struct buffer *pending = &report->emitters[0].pending;

	if (pending->size && ordered_put(report->ordered, 0, pending, true))
		return -1;
	return report->form.type->end_group ? report->form.type->end_group(report) : 0;
}

int
report_finish(struct report *report)
{
	return report->form.type->finish ? report->form.type->finish(report) : 0;
}
