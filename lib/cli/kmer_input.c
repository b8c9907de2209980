#include "cli/kmer_input.h"

#include "engine/kmer/absent.h"
#include "seqio/batches.h"

/* The program, its reader, and two batches. */
enum { STREAMING_MEMORY = 24 << 20 };

bool
kmers_fit(const struct invocation *call, const struct text *text, uint64_t depth)
{
	return depth <= KMER_INDEX_BITS / text->bits &&
	    kmer_set_memory(text->bits, (unsigned)depth, call->threads) + STREAMING_MEMORY +
		report_memory(call->threads) <=
	    call->memory;
}

/* The size of the first fill is not looked at, as a pipe could change it, and so the words' order.
 */
bool
kmer_suits(const struct invocation *call, const struct text *text)
{
	const struct query *query = &call->query;

	return call->engine == ENGINE_AUTO && query->kind == WORD_ABSENT && !call->per_record &&
	    !call->circular && query->format != FORMAT_WITNESS && !query_needs_counts(query) &&
	    text->alphabet.kind != ALPHABET_TEXT &&
	    query->max_length <= KMER_QUICK_BITS / text->bits &&
	    kmers_fit(call, text, query->max_length);
}

static int
add_batch(void *set, const struct batch *batch)
{
	return kmer_set_add(set, batch->text, batch->start, batch->end);
}

int
kmers_read(const struct invocation *call, struct reader *reader, struct text *text, unsigned depth,
    struct kmer_set *set)
{
	struct batches batches = {
	    .reader = reader, .text = text, .threads = call->threads, .reach = depth};

	verbose("using a bitmap of the words of up to %u letters", depth);
	if (kmer_set_init(set, text->bits, depth, call->threads) ||
	    batches_run(&batches, add_batch, set))
		return -1;
	return kmer_set_close(set, text->both_strands);
}

int
emit_from_kmers(
    struct invocation *call, struct reader *reader, struct text *text, struct report *report)
{
	struct group group = {.alphabet = &text->alphabet, .both_strands = text->both_strands};
	struct kmer_set set;
	bool failed = kmers_read(call, reader, text, (unsigned)call->query.max_length, &set) ||
	    report_begin_group(report, &group) ||
	    kmer_report_absent(&set, &text->alphabet, report) || report_end_group(report);

	kmer_set_free(&set);
	return failed ? -1 : 0;
}
