#include <stdatomic.h>
#include <stdlib.h>

#include "base/ordered.h"
#include "base/tasks.h"
#include "cli/word_set_input.h"
#include "seq/spelling.h"
#include "seqio/batches.h"
#include "seqio/bed.h"

enum { PASSED_ON = 1 << 17 };

static unsigned as_bed;

struct scanner {
	_Alignas(CACHE_LINE) struct buffer lines, codes;
};

struct scan {
	struct invocation *call;
	struct word_set set;
	struct spelling spelling;
	struct text recoded;
	struct pieces pieces; /* of the batch at hand */
	struct scanner *scanners;
	struct ordered *ordered;

	/*
	 * By pattern; or by record of the batch, where the first may have begun in an earlier one.
	 */
	_Atomic uint64_t *counts;
	size_t count_capacity, records_written;
};

static int
append_word(struct scanner *scanner, const struct scan *scan, size_t word, enum escape_rule rule)
{
	const uint64_t length = word_set_length(&scan->set, word);

	if (buffer_reserve(&scanner->codes, length))
		return -1;
	text_unpack(&scan->set.text, scan->set.starts[word], length, scanner->codes.data);
	return spelling_append_word(
	    &scanner->lines, &scan->spelling, scanner->codes.data, length, rule);
}

static int
write_places(struct scan *scan, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	struct scanner *scanner = &scan->scanners[slice->thread];

	for (; pattern != NO_PATTERN; pattern = scan->set.patterns[pattern].prefix) {
		const uint32_t word = scan->set.patterns[pattern].word;
		struct place place = layout_place(
		    &slice->text->layout, position, word_set_length(&scan->set, word / 2));

		place.reverse = word % 2;
		if (bed_append_interval(&scanner->lines, &place) ||
		    append_word(scanner, scan, word / 2, ESCAPE_CELL) ||
		    bed_append_strand(&scanner->lines, &place))
			return -1;
	}
	return scanner->lines.size < PASSED_ON
	    ? 0
	    : ordered_put(scan->ordered, slice->piece, &scanner->lines, false);
}

static int
take_match(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	struct scan *scan = context;

	if (as_bed)
		return write_places(scan, slice, position, pattern);
	atomic_fetch_add_explicit(scan->counts +
		(scan->call->per_record ? layout_record_at(&slice->text->layout, position)
					: pattern),
	    1, memory_order_relaxed);
	return 0;
}

static int
scan_slice(void *context, const struct slice *slice)
{
	return word_set_search(&((struct scan *)context)->set, slice, take_match, context);
}

static int
scan_piece(void *context, size_t piece, unsigned thread)
{
	struct scan *scan = context;

	if (pieces_visit(&scan->pieces, piece, thread, scan_slice, scan) == 0)
		return as_bed
		    ? ordered_put(scan->ordered, piece, &scan->scanners[thread].lines, true)
		    : 0;
	ordered_cancel(scan->ordered);
	return -1;
}

static int
end_line(const struct scan *scan, uint64_t count)
{
	struct buffer *line = &scan->scanners->lines;

	if (buffer_byte(line, '\t') || buffer_decimal(line, count) || buffer_byte(line, '\n'))
		return -1;
	return output_drain(scan->call->output, line);
}

/* Writes the records that end within the batch. */
static int
write_records(struct scan *scan, const struct batch *batch)
{
	const struct layout *layout = &batch->text->layout;
	const size_t ended = layout->record_count - batch->text->open;
	size_t i = scan->records_written - batch->records_before;

	for (; i < ended && layout->records[i].start < batch->end; i++, scan->records_written++)
		if (escape_append(&scan->scanners->lines,
			layout_name(layout, layout->records[i].name), ESCAPE_CELL) ||
		    end_line(scan, atomic_exchange(&scan->counts[i], 0)))
			return -1;
	if (batch->text->open && batch->start == layout->parts[layout->part_count - 1].start &&
	    i == ended)
		scan->counts[0] += atomic_exchange(&scan->counts[i], 0);
	return 0;
}

static int
reserve_counts(struct scan *scan, size_t count)
{
	const size_t old = scan->count_capacity;

	if (RESERVE(scan->counts, scan->count_capacity, count + 1))
		return -1;
	for (size_t i = old; i < scan->count_capacity; i++)
		atomic_init(&scan->counts[i], 0);
	return 0;
}

static int
scan_batch(void *context, struct batch *batch)
{
	struct scan *scan = context;
	const struct invocation *call = scan->call;
	const struct text *text = batch->text;

	if (word_set_adapt(&scan->set, &text, &scan->recoded) ||
	    (call->per_record && reserve_counts(scan, text->layout.record_count)))
		return -1;
	scan->pieces = pieces_of(text, batch->start, max_u64(batch->start, batch->end),
	    max_u64(scan->set.longest, 1), call->threads);
	ordered_restart(scan->ordered);
	if (tasks_run(call->threads, scan->pieces.count, scan_piece, scan))
		return -1;
	return call->per_record ? write_records(scan, batch) : 0;
}

/* Each place has been counted for its longest pattern alone. */
static int
write_words(struct scan *scan)
{
	const struct word_set *set = &scan->set;
	uint64_t *totals = memory_zeroed(set->count + 1, sizeof(*totals));
	bool failed = !totals;

	for (uint32_t i = set->pattern_count; !failed && i-- > 0;) {
		const uint64_t count = atomic_load_explicit(&scan->counts[i], memory_order_relaxed);

		totals[set->patterns[i].word / 2] += count;
		if (set->patterns[i].prefix != NO_PATTERN)
			scan->counts[set->patterns[i].prefix] += count;
	}
	for (size_t word = 0; !failed && word < set->count; word++)
		failed = append_word(scan->scanners, scan, word, ESCAPE_NAME) ||
		    end_line(scan, totals[word]);
	free(totals);
	return failed ? -1 : 0;
}

static int
write_bytes(void *context, const uint8_t *data, size_t size)
{
	return output_write(context, data, size);
}

static int
scan_inputs(struct scan *scan, const char *words, struct batches *batches)
{
	struct invocation *call = scan->call;
	const bool by_word = !as_bed && !call->per_record;

	call->read.anonymous = by_word;
	if (batches_open(batches, &call->inputs, &call->read) ||
	    word_set_load(&scan->set, call, words, &batches->text) || text_init(&scan->recoded) ||
	    !(scan->scanners = memory_aligned(call->threads, sizeof(*scan->scanners))) ||
	    !(scan->ordered =
		    ordered_new(write_bytes, call->output, report_memory(call->threads))) ||
	    (by_word && reserve_counts(scan, scan->set.pattern_count)))
		return -1;
	spelling_init(&scan->spelling, &scan->set.text.alphabet);
	batches->reach = max_u64(scan->set.longest, 1);
	if (batches_run(batches, scan_batch, scan))
		return -1;
	return by_word ? write_words(scan) : 0;
}

static int
run(struct invocation *call)
{
	struct scan scan = {.call = call};
	struct batches batches = {.threads = call->threads, .growing = true};

	if (as_bed && call->per_record)
		return fail_usage("give --per-record or -O bed, not both");
	const char *words = word_set_take_path(call);
	int result = words ? scan_inputs(&scan, words, &batches) : -1;

	batches_close(&batches);
	for (unsigned thread = 0; scan.scanners && thread < call->threads; thread++) {
		buffer_free(&scan.scanners[thread].lines);
		buffer_free(&scan.scanners[thread].codes);
	}
	free(scan.scanners);
	free(scan.counts);
	ordered_free(scan.ordered);
	text_free(&scan.recoded);
	word_set_free(&scan.set);
	return result;
}

static const struct option_spec own_options[] = {
    {"output-type", 'O', "TYPE", "text (the default) or bed: each occurrence", GROUP_OUTPUT,
	.choice = &as_bed, .choices = CHOICES("text", "bed")},
    {0},
};

static const struct command command = {
    .name = "word-scan",
    .summary = "Count or locate the words of a list in sequences.",
    .example = "maw-emit -r -K 8 host.fa | word-scan - virus.fa",
    .operands = "words [file ...]",
    .options = WORD_SET_OPTIONS | OPTIONS_PER_RECORD,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
