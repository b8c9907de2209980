#include "word/report.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/memory.h"
#include "base/tasks.h"
#include "word/report_state.h"
#include "word/word_stream.h"

/* How far each thread may run ahead of the one whose turn it is to write. */
enum { HELD_A_THREAD = 3 << 20 };

struct run_state {
	struct report *report;
	const struct speller *speller;
	report_task *task;
	void *context;
};

/*
 * Records are numbered here, where the words are in their final order.  An emitter writes a word's
 * note, if it has one, before the word and with a tab after it; and a tab alone otherwise.
 */
static int
write_fasta(struct report *report, const uint8_t *data, size_t size)
{
	struct buffer *text = &report->scratch;

	text->size = 0;
	for (const uint8_t *end = data + size; data < end;) {
		const uint8_t *stop =
		    memchr(data, report->fasta_inside ? '\n' : '\t', (size_t)(end - data));
		size_t length = (size_t)((stop ? stop : end) - data);

		if (!report->fasta_inside &&
		    (buffer_append(text, report->fasta_prefix.data, report->fasta_prefix.size) ||
			buffer_decimal(text, ++report->fasta_count) ||
			(length && buffer_byte(text, ' '))))
			return -1;
		if (buffer_append(text, data, length) || (stop && buffer_byte(text, '\n')))
			return -1;
		report->fasta_inside ^= stop != NULL;
		data += length + (stop != NULL);
	}
	return output_write(report->output, text->data, text->size);
}

static int
write_in_order(void *context, const uint8_t *data, size_t size)
{
	struct report *report = context;

	if (report->query->format == FORMAT_FASTA)
		return write_fasta(report, data, size);
	return report->writer ? stream_write(report->writer, data, size)
			      : output_write(report->output, data, size);
}

struct report *
report_open(struct output *output, const struct query *query, unsigned threads)
{
	if (query->format == FORMAT_BIN && output_expect_binary(output))
		return NULL;
	struct report *report = memory_zeroed(1, sizeof(*report));

	if (!report)
		return NULL;
	report->output = output;
	report->query = query;
	report->emitters = memory_aligned(threads, sizeof(*report->emitters));
	report->ordered = ordered_new(write_in_order, report, (size_t)HELD_A_THREAD * threads);
	if (!report->emitters || !report->ordered) {
		report_free(report);
		return NULL;
	}
	report->threads = threads;
	for (unsigned i = 0; i < threads; i++)
		report->emitters[i] =
		    (struct emitter){.query = query, .thread = i, .report = report};
	return report;
}

void
report_free(struct report *report)
{
	if (!report)
		return;
	for (unsigned i = 0; i < report->threads; i++) {
		buffer_free(&report->emitters[i].pending);
		buffer_free(&report->emitters[i].codes);
		tally_free(&report->emitters[i].tally);
	}
	free(report->emitters);
	ordered_free(report->ordered);
	stream_writer_free(report->writer);
	buffer_free(&report->scratch);
	buffer_free(&report->fasta_prefix);
	free(report);
}

const struct query *
report_query(const struct report *report)
{
	return report->query;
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
	report->alphabet = *alphabet;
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

static int
end_word_stream(struct report *report)
{
	int result = report->writer ? stream_write_end(report->writer, report->totals) : 0;

	stream_writer_free(report->writer);
	report->writer = NULL;
	report->totals = (struct stream_totals){0};
	return result;
}

/* A stream has one alphabet, so a group with another starts a new stream after the first. */
static int
begin_word_stream(struct report *report)
{
	if (end_word_stream(report) ||
	    !(report->writer = stream_create(report->output, STREAM_WORDS)))
		return -1;
	return alphabet_write(report->writer, &report->alphabet, report->both_strands);
}

static int
write_table_header(const struct report *report)
{
	const struct query *query = report->query;

	if (!query->plain)
		return output_format(report->output, "word\tlength\tcount\texpected\tdeviation\n");
	return output_format(report->output, "word\tlength%s%s\n", query->note_column ? "\t" : "",
	    query->note_column ? query->note_column : "");
}

static int
write_group_name(struct report *report, const char *name)
{
	struct buffer *line = &report->scratch, *prefix = &report->fasta_prefix;

	line->size = 0;
	if (report->query->format == FORMAT_FASTA) {
		prefix->size = 0;
		if (buffer_byte(prefix, '>'))
			return -1;
		return name &&
			(escape_append(prefix, name, ESCAPE_NAME) || buffer_byte(prefix, '_'))
		    ? -1
		    : 0;
	}
	if (!name)
		return 0;
	if (report->writer ? word_stream_put_group(line, name)
			   : buffer_byte(line, '>') || escape_append(line, name, ESCAPE_NAME) ||
		    buffer_byte(line, '\n'))
		return -1;
	return write_in_order(report, line->data, line->size);
}

int
report_begin_group(struct report *report, const struct group *group)
{
	const struct query *query = report->query;

	if (query->canonical && alphabet_need_strands(group->alphabet, "--canonical"))
		return -1;
	if (query->canonical && !group->both_strands)
		return fail_usage("--canonical would drop words of a single strand; add -r");
	if (!report->started || !alphabet_equal(&report->alphabet, group->alphabet) ||
	    report->both_strands != group->both_strands) {
		set_alphabet(report, group->alphabet, group->both_strands);
		if (query->format == FORMAT_BIN && begin_word_stream(report))
			return -1;
	}
	if (!report->started && query->format == FORMAT_TSV && write_table_header(report))
		return -1;
	report->started = true;
	report->layout = group->layout;
	return write_group_name(report, group->name);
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
	if (run->task(run->context, task, emitter)) {
		ordered_cancel(report->ordered);
		return -1;
	}
	if (format_is_tally(report->query->format))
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

int
report_end_group(struct report *report)
{
	struct tally *tally = &report->emitters[0].tally;
	struct buffer *line = &report->scratch;
	int result = 0;

	for (unsigned i = 0; i < report->threads; i++) {
		struct emitter *emitter = &report->emitters[i];

		report->totals.items += emitter->words;
		report->totals.letters += emitter->letters;
		emitter->words = emitter->letters = 0;
		if (i > 0 && emitter->tally.total && tally_move(tally, &emitter->tally))
			return -1;
	}
	line->size = 0;
	if (report->query->format == FORMAT_HISTOGRAM)
		result = tally_write_histogram(tally, report->output);
	else if (report->query->format == FORMAT_COUNT)
		result = buffer_decimal(line, tally->total) || buffer_byte(line, '\n')
		    ? -1
		    : output_write(report->output, line->data, line->size);
	tally_clear(tally);
	return result;
}

int
report_finish(struct report *report)
{
	return end_word_stream(report);
}
