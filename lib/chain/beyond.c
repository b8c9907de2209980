/* Spells the words that continue each chain along the genome, and looks for all in one pass. */
#include "chain/beyond.h"

#include <stdatomic.h>
#include <stdlib.h>

#include "wordset/word_set.h"

/* More words than this take a further pass, which bounds the memory. */
enum { PASS_WORDS = 1 << 24 };

enum finding { MISSING, LISTED, IN_GENOME };

struct search {
	const struct text *genome, *chain_text;
	const struct chains *chains;
	struct word_set set;
	_Atomic uint8_t *findings; /* by the `word` of a pattern */
	enum finding finding;      /* what a match means in the text at hand */
	struct buffer codes;
};

/* Returns letter `index` of the chain of `sighting`, turned as it fits, or of the genome around. */
static uint8_t
letter_at(const struct search *search, const struct sighting *sighting, int64_t index)
{
	const struct chain chain = chains_get(search->chains, sighting->chain);
	const struct span *span = &sighting->span;
	const uint64_t offset = (uint64_t)index;

	if (index < 0 || offset >= chain.length)
		return (uint8_t)text_code(search->genome,
		    index < 0 ? span->start + offset : span->end + offset - chain.length);
	return span->reverse ? (uint8_t)(3 - chain.codes[chain.length - 1 - offset])
			     : chain.codes[offset];
}

/* Adds to the set the `count` words that start from letter `first` of the chain of `sighting`. */
static int
add_words(struct search *search, const struct sighting *sighting, int64_t first, uint64_t count)
{
	const uint64_t length = search->chains->word_length;

	if (buffer_reserve(&search->codes, count + length))
		return -1;
	for (uint64_t i = 0; count && i < count + length - 1; i++)
		search->codes.data[i] = letter_at(search, sighting, first + (int64_t)i);
	for (uint64_t i = 0; i < count; i++)
		if (word_set_add(&search->set, search->codes.data + i, length))
			return -1;
	return 0;
}

/* The copies of a word follow its pattern's links, unless an earlier match has marked them. */
static int
mark_found(void *context, const struct slice *slice, uint64_t position, uint32_t pattern)
{
	const struct search *search = context;
	const struct pattern *patterns = search->set.patterns;

	(void)slice;
	(void)position;
	if (search->findings[patterns[pattern].word] == MISSING)
		for (; pattern != NO_PATTERN; pattern = patterns[pattern].prefix)
			search->findings[patterns[pattern].word] = (uint8_t)search->finding;
	return 0;
}

static int
search_slice(void *context, const struct slice *slice)
{
	struct search *search = context;

	return word_set_search(&search->set, slice, NULL, mark_found, search);
}

static int
search_text(struct search *search, const struct text *text, enum finding finding, unsigned threads)
{
	const struct pieces pieces =
	    pieces_of(text, 1, text->layout.size, search->chains->word_length, threads);

	search->finding = finding;
	return pieces_run(&pieces, threads, search_slice, search);
}

/* Serves as many as one pass takes of the `count` sightings from `first`.  Returns that, or -1. */
static int64_t
run_pass(struct search *search, struct sighting *first, size_t count, unsigned threads)
{
	struct sighting *end = first;

	if (word_set_init(&search->set, &search->genome->alphabet, true))
		return -1;
	for (; end < first + count && search->set.count < PASS_WORDS; end++)
		if (add_words(search, end, -(int64_t)end->beyond[0], end->beyond[0]) ||
		    add_words(search, end,
			(int64_t)chains_get(search->chains, end->chain).word_count, end->beyond[1]))
			return -1;
	if (!search->set.count)
		return end - first;
	if (!(search->findings = memory_zeroed(search->set.count, 2)) ||
	    word_set_finish(&search->set, threads) ||
	    search_text(search, search->chain_text, LISTED, threads) ||
	    search_text(search, search->genome, IN_GENOME, threads))
		return -1;
	const _Atomic uint8_t *strands = search->findings;

	for (struct sighting *sighting = first; sighting < end; sighting++)
		for (uint64_t i = 0; i < sighting->beyond[0] + sighting->beyond[1];
		     i++, strands += 2) {
			sighting->listed += strands[0] == LISTED || strands[1] == LISTED;
			sighting->missing += strands[0] == MISSING && strands[1] == MISSING;
		}
	return end - first;
}

int
find_words_beyond(struct sightings *sightings, const struct text *genome,
    const struct chains *chains, unsigned threads)
{
	struct text text;
	bool failed = text_init(&text) || text_set_alphabet(&text, &genome->alphabet);

	for (size_t i = 0; !failed && i < chains->count; i++)
		failed = text_append_codes(
			     &text, chains_get(chains, i).codes, chains_get(chains, i).length) ||
		    text_append_breaks(&text, 1);
	for (size_t done = 0; !failed && done < sightings->count;) {
		struct search search = {genome, &text, .chains = chains};
		const int64_t served =
		    run_pass(&search, sightings->items + done, sightings->count - done, threads);

		word_set_free(&search.set);
		free(search.findings);
		buffer_free(&search.codes);
		failed = served < 0;
		done += (size_t)served;
	}
	text_free(&text);
	return failed ? -1 : 0;
}
