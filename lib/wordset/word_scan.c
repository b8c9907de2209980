/* Counts or locates the words of a set in batches of sequence; see word_scan.h. */
#include "wordset/word_scan.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/ordered.h"
#include "base/tasks.h"
#include "io/temp_file.h"
#include "seq/spelling.h"
#include "seqio/bed.h"
#include "word/report.h"

enum { PASSED_ON = 1 << 17, COLUMN_CHUNK = 1 << 12 };

/* What one thread writes to. */
struct scanner {
	_Alignas(CACHE_LINE) struct buffer lines, codes;
};

struct scan {
	const struct word_set *set;
	struct scan_plan plan;
	struct output *output;
	unsigned threads;
	struct spelling spelling;
	struct text recoded;
	struct pieces pieces; /* of the batch at hand */
	struct scanner *scanners;
	struct ordered *ordered;

	/* By pattern; or by record of the batch, whose first may have begun in an earlier batch. */
	_Atomic uint64_t *counts;
	size_t count_capacity, records_written;

	/* A column is a count for each word.  Those of the files that have ended are put aside. */
	uint64_t *column;
	struct temp_file earlier_columns;
	struct buffer header;
	size_t files, part; /* the files begun; the next batch's place among its text's parts */
};

static int
append_word(struct scanner *scanner, const struct scan *scan, size_t word, enum escape_rule rule)
{
	const uint64_t length = word_set_length(scan->set, word);

	if (buffer_reserve(&scanner->codes, length))
		return -1;
	text_unpack(&scan->set->text, scan->set->starts[word], length, scanner->codes.data);
	return spelling_append_word(
	    &scanner->lines, &scan->spelling, scanner->codes.data, length, rule);
}

static int
write_places(struct scan *scan, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	struct scanner *scanner = &scan->scanners[slice->thread];

	for (; pattern != NO_PATTERN; pattern = scan->set->patterns[pattern].prefix) {
		const uint32_t word = scan->set->patterns[pattern].word;
		struct place place = layout_place(
		    &slice->text->layout, position, word_set_length(scan->set, word / 2));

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

	if (scan->plan.result == SCAN_PLACES)
		return write_places(scan, slice, position, pattern);
	const size_t counter = scan->plan.result == SCAN_BY_RECORD
	    ? layout_record_at(&slice->text->layout, position)
	    : pattern;

	atomic_fetch_add_explicit(&scan->counts[counter], 1, memory_order_relaxed);
	return 0;
}

static int
scan_slice(void *context, const struct slice *slice)
{
	return word_set_search(((struct scan *)context)->set, slice, take_match, context);
}

static int
scan_piece(void *context, size_t piece, unsigned thread)
{
	struct scan *scan = context;

	if (pieces_visit(&scan->pieces, piece, thread, scan_slice, scan) == 0)
		return scan->plan.result == SCAN_PLACES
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
	return output_drain(scan->output, line);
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

/* Moves the counts into the column.  A place was counted for its longest pattern alone. */
static void
sum_column(struct scan *scan)
{
	const struct word_set *set = scan->set;

	memset(scan->column, 0, set->count * sizeof(*scan->column));
	for (uint32_t i = set->pattern_count; i-- > 0;) {
		const uint64_t count = atomic_load_explicit(&scan->counts[i], memory_order_relaxed);

		atomic_init(&scan->counts[i], 0);
		scan->column[set->patterns[i].word / 2] += count;
		if (set->patterns[i].prefix != NO_PATTERN)
			scan->counts[set->patterns[i].prefix] += count;
	}
}

/* If `batch` is the first of its file, puts the last file's column aside and names the new one. */
static int
follow_files(struct scan *scan, const struct batch *batch)
{
	const struct layout *layout = &batch->text->layout;
	const char *name = layout_name(layout, layout->parts[scan->part].name);

	scan->part = (scan->part + 1) % layout->part_count;
	if (batch->file < scan->files)
		return 0;
	if (buffer_byte(&scan->header, '\t') || escape_append(&scan->header, name, ESCAPE_CELL))
		return -1;
	if (scan->files++ == 0)
		return 0;
	sum_column(scan);
	return temp_append(
	    &scan->earlier_columns, scan->column, scan->set->count * sizeof(uint64_t));
}

static int
scan_batch(void *context, struct batch *batch)
{
	struct scan *scan = context;
	const struct text *text = batch->text;
	const bool by_record = scan->plan.result == SCAN_BY_RECORD;

	if (word_set_adapt(scan->set, &text, &scan->recoded) ||
	    (by_record && reserve_counts(scan, text->layout.record_count)) ||
	    (scan->plan.result == SCAN_BY_FILE && follow_files(scan, batch)))
		return -1;
	scan->pieces = pieces_of(text, batch->start, max_u64(batch->start, batch->end),
	    max_u64(scan->set->longest, 1), scan->threads);
	ordered_restart(scan->ordered);
	if (tasks_run(scan->threads, scan->pieces.count, scan_piece, scan))
		return -1;
	return by_record ? write_records(scan, batch) : 0;
}

static int
append_next_count(struct buffer *line, struct temp_cursor *column)
{
	const uint8_t *bytes = temp_cursor_peek(column, sizeof(uint64_t));
	uint64_t count;

	if (!bytes)
		return -1;
	memcpy(&count, bytes, sizeof(count));
	column->used += sizeof(count);
	return buffer_byte(line, '\t') ? -1 : buffer_decimal(line, count);
}

static int
write_words(struct scan *scan)
{
	const size_t earlier = max_u64(scan->files, 1) - 1,
		     size = scan->set->count * sizeof(uint64_t);
	struct temp_cursor *columns = memory_alloc(earlier, sizeof(*columns));
	bool failed = !columns;

	sum_column(scan);
	for (size_t i = 0; columns && i < earlier; i++)
		columns[i] = (struct temp_cursor){
		    &scan->earlier_columns, i * size, (i + 1) * size, .chunk = COLUMN_CHUNK};
	for (size_t word = 0; !failed && word < scan->set->count; word++) {
		failed = append_word(
		    scan->scanners, scan, word, scan->plan.as_table ? ESCAPE_CELL : ESCAPE_NAME);
		for (size_t i = 0; !failed && i < earlier; i++)
			failed = append_next_count(&scan->scanners->lines, &columns[i]);
		failed = failed || end_line(scan, scan->column[word]);
	}
	for (size_t i = 0; columns && i < earlier; i++)
		temp_cursor_free(&columns[i]);
	free(columns);
	return failed ? -1 : 0;
}

static int
write_bytes(void *context, const uint8_t *data, size_t size)
{
	return output_write(context, data, size);
}

static int
run_scan(struct scan *scan, struct batches *batches)
{
	const struct scan_plan plan = scan->plan;

	spelling_init(&scan->spelling, &scan->set->text.alphabet);
	batches->reach = max_u64(scan->set->longest, 1);
	if (text_init(&scan->recoded) ||
	    !(scan->scanners = memory_aligned(scan->threads, sizeof(*scan->scanners))) ||
	    !(scan->ordered = ordered_new(write_bytes, scan->output, report_memory(scan->threads))))
		return -1;
	if (plan.result >= SCAN_BY_RECORD)
		return plan.as_table && output_format(scan->output, "record\tcount\n")
		    ? -1
		    : batches_run(batches, scan_batch, scan);
	if (reserve_counts(scan, scan->set->pattern_count) ||
	    !(scan->column = memory_alloc(scan->set->count, sizeof(*scan->column))) ||
	    buffer_string(&scan->header, plan.result == SCAN_BY_FILE ? "word" : "word\tcount") ||
	    batches_run(batches, scan_batch, scan) || buffer_byte(&scan->header, '\n') ||
	    (plan.as_table && output_drain(scan->output, &scan->header)))
		return -1;
	return write_words(scan);
}

int
word_scan(const struct word_set *set, struct batches *batches, struct scan_plan plan,
    struct output *output)
{
	struct scan scan = {set, plan, output, batches->threads,
	    .earlier_columns.directory = plan.temporary_directory};
	const int result = run_scan(&scan, batches);

	for (unsigned thread = 0; scan.scanners && thread < scan.threads; thread++) {
		buffer_free(&scan.scanners[thread].lines);
		buffer_free(&scan.scanners[thread].codes);
	}
	free(scan.scanners);
	free(scan.counts);
	free(scan.column);
	buffer_free(&scan.header);
	temp_clear(&scan.earlier_columns);
	ordered_free(scan.ordered);
	text_free(&scan.recoded);
	return result;
}
