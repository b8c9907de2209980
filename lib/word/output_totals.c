/* The output types that print only numbers of words: -c and --histogram. */
#include "word/private.h"

static int
tally_word(struct emitter *emitter, const struct found_word *word)
{
	return emit_lengths(emitter, word->length, word->length, 1);
}

static int
tally_keys(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	emitter->tally.total += count;
	for (size_t i = 0; emitter->query->needs.lengths && i < count; i++)
		emitter->tally.short_words[key_length(keys[i])]++;
	return 0;
}

static int
write_totals(struct report *report)
{
	struct tally *tally = &report->emitters[0].tally;

	for (unsigned i = 1; i < report->threads; i++)
		if (report->emitters[i].tally.total &&
		    tally_move(tally, &report->emitters[i].tally))
			return -1;
	int result = report->query.needs.lengths ? tally_write_histogram(tally, report->output)
						 : output_number(report->output, tally->total);

	tally_clear(tally);
	return result;
}

const struct output_type COUNT_OUTPUT = {
    "count", .write = tally_word, .write_keys = tally_keys, .end_group = write_totals};
const struct output_type HISTOGRAM_OUTPUT = {"histogram", .needs.lengths = true,
    .write = tally_word, .write_keys = tally_keys, .end_group = write_totals};
