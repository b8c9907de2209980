#include "seqio/run_pipe.h"

#include <stdarg.h>
#include <stdio.h>

int
feed_fail(const struct feed *feed, const char *format, ...)
{
	char cause[256];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	return feed->line ? fail("%s: line %" PRIu64 ": %s", feed->file, feed->line, cause)
			  : fail("%s: %s", feed->file, cause);
}

int
feed_begin_input(struct feed *feed, const struct alphabet *alphabet, bool both_strands)
{
	bool text = alphabet->kind == ALPHABET_TEXT;

	if (feed->alphabet.kind == ALPHABET_UNKNOWN) {
		if (text)
			alphabet_init(&feed->alphabet, ALPHABET_TEXT);
		else
			feed->alphabet = *alphabet;
		feed->both_strands = both_strands;
		return feed->consumer->start ? feed->consumer->start(feed) : 0;
	}
	if (text != (feed->alphabet.kind == ALPHABET_TEXT) ||
	    (!text && !alphabet_equal(alphabet, &feed->alphabet)))
		return feed_fail(feed,
		    "its alphabet (%s) differs from that of the input before it (%s); "
		    "encode both with the same -a or --letters",
		    alphabet_name(alphabet), alphabet_name(&feed->alphabet));
	if (both_strands != feed->both_strands)
		return feed_fail(feed,
		    "its strands differ from those of the input before it; "
		    "encode all with -r, or none");
	return 0;
}

int
feed_letter(struct feed *feed, uint32_t symbol)
{
	int code = alphabet_add(&feed->alphabet, symbol);

	if (code < 0)
		return feed_fail(feed, "the text has more than %d different letters; try -a bytes",
		    ALPHABET_MAX);
	return code;
}

static int
pass_on(struct feed *feed)
{
	size_t count = feed->count;

	feed->count = 0;
	for (size_t i = 0; i < count; i++) {
		bool is_letter = feed->batch[i].letter != RUN_BREAK;

		feed->runs += is_letter;
		feed->letters += is_letter ? feed->batch[i].length : 0;
	}
	return feed->consumer->add_runs(feed, feed->batch, count);
}

int
feed_end_record(struct feed *feed)
{
	if (!feed->open)
		return 0;
	feed->open = false;
	if (pass_on(feed))
		return -1;
	return feed->consumer->end_record ? feed->consumer->end_record(feed) : 0;
}

int
feed_begin_record(struct feed *feed, const char *name, uint64_t origin)
{
	if (feed_end_record(feed))
		return -1;
	feed->open = true;
	feed->records++;
	feed->room = SYMBOLS_MAX - max_u64(origin, feed->symbols);
	return feed->consumer->begin_record ? feed->consumer->begin_record(feed, name, origin) : 0;
}

int
feed_run(struct feed *feed, unsigned letter, uint64_t length)
{
	if (length > feed->room)
		return feed_fail(
		    feed, "the total of the runs overflows; the limit is %" PRIu64, SYMBOLS_MAX);
	feed->room -= length;
	feed->symbols += length;
	if (feed->count && feed->batch[feed->count - 1].letter == letter)
		length += feed->batch[--feed->count].length;
	if (length > EXPONENT_MAX)
		return feed_fail(feed, "a run, with its equal neighbours, is longer than 2^62");
	if (feed->count == FEED_BATCH && pass_on(feed))
		return -1;
	feed->batch[feed->count++] = (struct fed_run){length, letter};
	return 0;
}
