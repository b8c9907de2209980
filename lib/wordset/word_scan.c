/* Counts or locates the words of a set in batches of sequence; see word_scan.h. */
#include "wordset/word_scan.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "base/ordered.h"
#include "base/tasks.h"
#include "seq/spelling.h"
#include "seqio/bed.h"
#include "word/report.h"

enum { PASSED_ON = 1 << 17 };

/* What one thread writes to. */
struct scanner {
	_Alignas(CACHE_LINE) struct buffer lines, codes;
	struct sifted sifted;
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
	_Atomic uint64_t room;

	/* By pattern, or a near list's word; or by record of the batch, which may have begun
	 * before. */
	_Atomic uint64_t *counts;
	size_t count_capacity, records_written;

	uint64_t *columns; /* for each file that has ended, or for all: a count for each word */
	size_t column_count, column_capacity;
	struct buffer header;
	size_t part; /* the next batch's place among the parts of its text */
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
write_place(
    struct scan *scan, const struct slice *slice, uint64_t position, struct near_match match)
{
	struct scanner *scanner = &scan->scanners[slice->thread];
	struct place place =
	    layout_place(&slice->text->layout, position, word_set_length(scan->set, match.word));

	place.reverse = match.reverse;
	if (bed_append_interval(&scanner->lines, &place) ||
	    append_word(scanner, scan, match.word, ESCAPE_CELL) ||
	    bed_append_strand(&scanner->lines, match.mismatches, &place))
		return -1;
	return scanner->lines.size < PASSED_ON
	    ? 0
	    : ordered_put(scan->ordered, slice->piece, &scanner->lines, false);
}

static void
add_one(const struct scan *scan, size_t counter)
{
	atomic_fetch_add_explicit(&scan->counts[counter], 1, memory_order_relaxed);
}

static int
take_match(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	struct scan *scan = context;

	const struct pattern *patterns = scan->set->patterns;

	if (scan->plan.result != SCAN_PLACES)
		add_one(scan,
		    scan->plan.result == SCAN_BY_RECORD
			? layout_record_at(&slice->text->layout, position)
			: pattern);
	else
		for (; pattern != NO_PATTERN; pattern = patterns[pattern].prefix)
			if (write_place(scan, slice, position,
				(struct near_match){
				    patterns[pattern].word / 2, 0, patterns[pattern].word % 2}))
				return -1;
	return 0;
}

static int
take_near_matches(void *context, const struct slice *slice, uint64_t position,
    const struct near_match *matches, size_t count)
{
	struct scan *scan = context;

	if (scan->plan.result == SCAN_BY_RECORD)
		add_one(scan, layout_record_at(&slice->text->layout, position));
	for (size_t i = 0; scan->plan.result != SCAN_BY_RECORD && i < count; i++)
		if (scan->plan.result != SCAN_PLACES)
			add_one(scan, matches[i].word);
		else if (write_place(scan, slice, position, matches[i]))
			return -1;
	return 0;
}

static int
scan_slice(void *context, const struct slice *slice)
{
	struct scan *scan = context;

	note_room(&scan->room, slice);
	return scan->set->near ? near_list_search(scan->set->near, slice, take_near_matches, scan)
			       : word_set_search(scan->set, slice,
				     &scan->scanners[slice->thread].sifted, take_match, scan);
}

static int
scan_piece(void *context, size_t piece, unsigned thread)
{
	struct scan *scan = context;

	scan->scanners[thread].sifted.end = 0;
	if (pieces_visit(&scan->pieces, piece, thread, scan_slice, scan) == 0)
		return scan->plan.result == SCAN_PLACES
		    ? ordered_put(scan->ordered, piece, &scan->scanners[thread].lines, true)
		    : 0;
	ordered_cancel(scan->ordered);
	return -1;
}

/* Ends a line with `count` numbers, which lie `stride` apart in `numbers`. */
static int
end_line(const struct scan *scan, const uint64_t *numbers, size_t count, size_t stride)
{
	struct buffer *line = &scan->scanners->lines;

	for (size_t i = 0; i < count; i++)
		if (buffer_byte(line, '\t') || buffer_decimal(line, numbers[i * stride]))
			return -1;
	return buffer_byte(line, '\n') ? -1 : output_drain(scan->output, line);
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
		    end_line(scan, &(uint64_t){atomic_exchange(&scan->counts[i], 0)}, 1, 0))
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

/* Moves the counts into a new column.  A place was counted for its longest pattern alone. */
static int
end_column(struct scan *scan)
{
	const struct word_set *set = scan->set;
	const size_t first = scan->column_count++ * set->count;

	if (RESERVE(scan->columns, scan->column_capacity, first + set->count + 1))
		return -1;
	memset(scan->columns + first, 0, set->count * sizeof(*scan->columns));
	for (size_t i = 0; set->near && i < set->count; i++)
		scan->columns[first + i] = atomic_exchange(&scan->counts[i], 0);
	for (uint32_t i = set->pattern_count; i-- > 0;) {
		const uint64_t count = atomic_load_explicit(&scan->counts[i], memory_order_relaxed);

		atomic_init(&scan->counts[i], 0);
		scan->columns[first + set->patterns[i].word / 2] += count;
		if (set->patterns[i].prefix != NO_PATTERN)
			scan->counts[set->patterns[i].prefix] += count;
	}
	return 0;
}

/* If `batch` is the first of its file, ends the last file's column and names the new one. */
static int
follow_files(struct scan *scan, const struct batch *batch)
{
	const struct layout *layout = &batch->text->layout;
	const char *name = layout_name(layout, layout->parts[scan->part].name);

	scan->part = (scan->part + 1) % layout->part_count;
	if (scan->header.size && batch->file == scan->column_count)
		return 0;
	return (batch->file && end_column(scan)) || buffer_byte(&scan->header, '\t')
	    ? -1
	    : escape_append(&scan->header, name, ESCAPE_CELL);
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
write_words(struct scan *scan)
{
	const size_t words = scan->set->count;
	const bool as_table = scan->plan.as_table;

	if (end_column(scan) || buffer_byte(&scan->header, '\0') ||
	    (as_table &&
		output_format(scan->output, "word%s\n",
		    scan->plan.result == SCAN_BY_FILE ? (char *)scan->header.data : "\tcount")))
		return -1;
	for (size_t word = 0; word < words; word++)
		if (append_word(scan->scanners, scan, word, as_table ? ESCAPE_CELL : ESCAPE_NAME) ||
		    end_line(scan, scan->columns + word, scan->column_count, words))
			return -1;
	return 0;
}

static int
run_scan(struct scan *scan, struct batches *batches)
{
	const struct scan_plan plan = scan->plan;

	spelling_init(&scan->spelling, &scan->set->text.alphabet);
	batches->reach = max_u64(scan->set->longest, 1);
	if (text_init(&scan->recoded) ||
	    !(scan->scanners = memory_aligned(scan->threads, sizeof(*scan->scanners))) ||
	    !(scan->ordered = ordered_new(output_sink, scan->output, report_memory(scan->threads))))
		return -1;
	if (plan.result >= SCAN_BY_RECORD)
		return plan.as_table && output_format(scan->output, "record\tcount\n")
		    ? -1
		    : batches_run(batches, scan_batch, scan);
	if (reserve_counts(scan, max_u64(scan->set->pattern_count, scan->set->count)) ||
	    batches_run(batches, scan_batch, scan))
		return -1;
	return write_words(scan);
}

int
word_scan(const struct word_set *set, struct batches *batches, struct scan_plan plan,
    struct output *output)
{
	struct scan scan = {set, plan, output, .threads = batches->threads};
	const int result = run_scan(&scan, batches);

	if (result == 0)
		word_set_explain(set, scan.room);
	for (unsigned thread = 0; scan.scanners && thread < scan.threads; thread++) {
		buffer_free(&scan.scanners[thread].lines);
		buffer_free(&scan.scanners[thread].codes);
	}
	free(scan.scanners);
	free(scan.counts);
	free(scan.columns);
	buffer_free(&scan.header);
	ordered_free(scan.ordered);
	text_free(&scan.recoded);
	return result;
}
