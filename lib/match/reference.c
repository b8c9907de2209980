/* Chooses how a reference is matched, and prepares it for that. */
#include "match/methods.h"

/* Targets are small if the reference is this many times their size. */
enum { SMALL_TARGETS = 32 };

enum method { BY_GRAPH, BY_BITMAP, BY_EXCERPT, BY_INDEX };

/*
 * `small` is the targets if they are small, and else NULL.  An FM-index takes room for each letter
 * in each of its blocks, so a wide alphabet gets a graph.  Loading an index is quicker than making
 * an excerpt, which must therefore save memory.
 */
static enum method
choose_method(const struct reference *reference, const struct text *small)
{
	const struct alphabet *alphabet = &reference->alphabet;

	if (reference->graph || alphabet_is_wide(alphabet))
		return BY_GRAPH;
	if (alphabet_is_open(alphabet))
		return BY_INDEX;
	if (reference->plan.max_length <= KMER_QUICK_BITS / alphabet_bits(alphabet))
		return BY_BITMAP;
	return small &&
		(!reference->stream.source ||
		    excerpt_memory(reference, small) < fm_index_memory(&reference->index))
	    ? BY_EXCERPT
	    : BY_INDEX;
}

void
reference_take_text(struct reference *reference, struct text *text)
{
	alphabet_copy(&reference->alphabet, &text->alphabet);
	reference->both_strands = text->both_strands;
	reference->text = *text;
	*text = (struct text){0};
}

/* Fills the bitmap from `batches` as they stream by or, if that is NULL, from the text. */
static int
fill_bitmap(struct reference *reference, struct batches *batches)
{
	const unsigned bits = alphabet_bits(&reference->alphabet),
		       threads = reference->plan.threads,
		       depth = (unsigned)reference->plan.max_length;

	reference->longest_word = depth;
	if (budget_require(kmer_set_memory(bits, depth, threads), "matching"))
		return -1;
	return batches ? kmer_set_read(&reference->short_words, batches, depth)
		       : bitmap_of_text(&reference->short_words, &reference->text, depth, threads);
}

int
reference_read_sequences(struct reference *reference, struct batches *batches)
{
	alphabet_copy(&reference->alphabet, &batches->text.alphabet);
	reference->both_strands = batches->text.both_strands;
	if (choose_method(reference, NULL) == BY_BITMAP)
		return fill_bitmap(reference, batches);
	if (reader_finish(batches->reader))
		return -1;
	reference_take_text(reference, &batches->text);
	return 0;
}

static int
prepare_graph(struct reference *reference)
{
	const struct reference_plan *plan = &reference->plan;
	uint64_t needed;
	const int result = reference->graph
	    ? 0
	    : cdawg_build(&reference->text,
		  &(struct cdawg_plan){CDAWG_FORWARD, .threads = plan->threads}, &reference->graph,
		  &needed);

	if (result > 0)
		return cdawg_refuse(needed);
	if (result || budget_require(cdawg_matching_memory(reference->graph), "matching"))
		return -1;
	const int64_t longest = cdawg_prepare_matching(reference->graph);

	reference->longest_word = min_u64(plan->max_length, (uint64_t)longest + 1);
	return longest < 0 ? -1 : 0;
}

/* The anchors only save time, so they and their text give way to -m. */
static int
prepare_index(struct reference *reference)
{
	struct text *text = &reference->text;

	if (reference->stream.source ? index_read(reference) : index_build(reference, text))
		return -1;
	if (!alphabet_has_strands(&reference->alphabet) ||
	    !budget_fits(anchors_memory(text->layout.size)))
		text_free(text);
	return text->letters ? anchors_build(&reference->anchors, text, reference->plan.threads)
			     : 0;
}

int
reference_prepare(struct reference *reference, struct batches *targets)
{
	if (reference->plan.mismatches)
		return join_prepare(reference, targets);
	const uint64_t small = reference->text.layout.size / SMALL_TARGETS;
	const int more = targets && choose_method(reference, NULL) == BY_INDEX
	    ? batches_read_ahead(targets, small)
	    : 1;
	const enum method method = choose_method(
	    reference, !more && targets->text.layout.size <= small ? &targets->text : NULL);

	if (more < 0)
		return -1;
	if (method == BY_INDEX)
		return prepare_index(reference);
	const bool failed = (reference->stream.source && reference_skip_index(reference)) ||
	    (method == BY_GRAPH ? prepare_graph(reference)
		    : method == BY_EXCERPT
		    ? index_excerpt(reference, &targets->text)
		    : !reference->short_words.depth && fill_bitmap(reference, NULL));

	text_free(&reference->text);
	return failed ? -1 : 0;
}

int
reference_match(const struct reference *reference, const struct batch *batch, struct hits *hits)
{
	if (hits_begin(hits, reference, batch) ||
	    (reference->plan.mismatches            ? scan_with_join(hits)
		    : reference->graph             ? scan_with_graph(hits)
		    : reference->short_words.depth ? scan_with_bitmap(hits)
						   : scan_with_index(hits)))
		return -1;
	return hits_end(hits);
}

void
reference_free(struct reference *reference)
{
	alphabet_free(&reference->alphabet);
	alphabet_free(&reference->facts.alphabet);
	text_free(&reference->text);
	cdawg_free(reference->graph);
	reference->graph = NULL;
	kmer_set_free(&reference->short_words);
	pages_free(&reference->index.pages);
	pages_free(&reference->index.large_pages);
	pages_free(&reference->anchors.slot_pages);
}
