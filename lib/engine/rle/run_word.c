/* Filters, counts and prints absent words that are held in constant space (Lemma 12). */
#include "engine/rle/private.h"

/* More bytes than any shard rule reads. */
enum { SHARD_PREFIX = 64 };

/* A word as maximal runs: the head, whole runs of the text, and one or two at the end. */
struct word_runs {
	const struct run_text *text;
	uint32_t first;
	size_t count, ending_at;
	struct run head, ending[2];
};

static uint64_t
word_length(const struct run_text *text, const struct run_word *word)
{
	return word->head + (text->starts[word->last] - text->starts[word->first + 1]) +
	    word->tail + 1;
}

static inline struct word_runs
as_runs(const struct run_text *text, const struct run_word *word)
{
	struct word_runs runs = {text, word->first, .ending_at = word->last - word->first,
	    .head = {word->head, text->letters[word->first]}};
	struct run *last = &runs.head;

	runs.count = runs.ending_at;
	if (word->tail) {
		last = &runs.ending[runs.count++ - runs.ending_at];
		*last = (struct run){word->tail, text->letters[word->last]};
	}
	if (last->letter == word->letter)
		last->length++;
	else
		runs.ending[runs.count++ - runs.ending_at] = (struct run){1, word->letter};
	return runs;
}

static inline struct run
run_at(const struct word_runs *runs, size_t index)
{
	size_t run = runs->first + index;

	if (index == 0)
		return runs->head;
	if (index >= runs->ending_at)
		return runs->ending[index - runs->ending_at];
	return (struct run){run_length(runs->text, run), runs->text->letters[run]};
}

/* Whether the word is not greater than its reverse complement. */
static bool
is_canonical(const struct word_runs *runs)
{
	for (size_t front = 0, back = runs->count - 1; front <= back; front++, back--) {
		struct run ours = run_at(runs, front), theirs = run_at(runs, back);

		if (ours.letter + theirs.letter != 3)
			return ours.letter + theirs.letter < 3;
		if (ours.length < theirs.length)
			return run_at(runs, front + 1).letter < ours.letter;
		if (ours.length > theirs.length)
			return ours.letter + run_at(runs, back - 1).letter < 3;
	}
	return true;
}

static unsigned
letters_for_shard(const struct run_text *text)
{
	return shard_letters(alphabet_bits(&text->alphabet));
}

static bool
is_in_shard(const struct word_runs *runs, struct shard shard)
{
	const unsigned bits = alphabet_bits(&runs->text->alphabet);
	uint8_t codes[SHARD_PREFIX];
	size_t size = 0, wanted = letters_for_shard(runs->text) + 2;

	for (size_t i = 0; i < runs->count && size < wanted; i++) {
		struct run run = run_at(runs, i);
		size_t part = min_u64(run.length, wanted - size);

		codes_fill(codes + codes_size(bits, size), bits, run.letter, part);
		size += part;
	}
	return shard_owns_word(shard, bits, codes, size);
}

static bool
filters_by_letters(const struct query *query)
{
	return query->canonical || query->shard.count > 1;
}

static bool
letters_pass(const struct query *query, const struct word_runs *runs)
{
	return (!query->canonical || is_canonical(runs)) &&
	    (query->shard.count == 1 || is_in_shard(runs, query->shard));
}

static bool
word_passes(const struct run_emitter *out, const struct run_word *word)
{
	if (!filters_by_letters(out->emitter->query))
		return true;
	struct word_runs runs = as_runs(out->text, word);

	return letters_pass(out->emitter->query, &runs);
}

static int
print_word(struct run_emitter *out, const struct run_word *word, uint64_t length)
{
	const struct run_text *text = out->text;
	const struct needs needs = out->emitter->query->needs;
	struct place place;
	struct found_word found = {.length = length, .place = &place, .last = word->letter};

	if (needs.positions)
		place = run_text_place(
		    text, word->first, run_length(text, word->first) - word->head, length - 1);
	if (!needs.letters)
		return emit_unfiltered(out->emitter, &found);
	struct word_runs runs = as_runs(text, word);

	if (RESERVE(out->runs, out->capacity, runs.count))
		return -1;
	for (size_t i = 0; i < runs.count; i++)
		out->runs[i] = run_at(&runs, i);
	return emit_runs(out->emitter, found, out->runs, runs.count);
}

int
run_word_emit(struct run_emitter *out, const struct run_word *word)
{
	const struct query *query = out->emitter->query;
	uint64_t length = word_length(out->text, word);

	if (!query_takes_length(query, length) || !word_passes(out, word))
		return 0;
	return !needs_each_word(query->needs) ? emit_lengths(out->emitter, length, length, 1)
					      : print_word(out, word, length);
}

int
run_emit_absent_letter(struct run_emitter *out, unsigned letter)
{
	const struct query *query = out->emitter->query;
	struct word_runs runs = {out->text, .count = 1, .head = {1, letter}};

	if (!query_takes_length(query, 1) || !letters_pass(query, &runs))
		return 0;
	struct place place = layout_place(&out->text->layout, 1, 0);

	return emit_runs(out->emitter,
	    (struct found_word){.length = 1, .place = &place, .last = runs.head.letter}, &runs.head,
	    1);
}

/* A series whose words all pass the filters, or all fail them. */
static int
emit_series(struct run_emitter *out, struct run_word word, uint64_t longest_tail, uint64_t times)
{
	if (word.tail > longest_tail || !word_passes(out, &word))
		return 0;
	if (!needs_each_word(out->emitter->query->needs))
		return emit_lengths(out->emitter, word.tail + 2, longest_tail + 2, times);
	for (; word.tail <= longest_tail; word.tail++)
		if (print_word(out, &word, word.tail + 2))
			return -1;
	return 0;
}

/* --canonical does not depend on the tail, and the shard only on whether it is short. */
int
run_word_emit_series(
    struct run_emitter *out, struct run_word word, uint64_t longest_tail, uint64_t times)
{
	const struct query *query = out->emitter->query;
	uint64_t long_tail = query->shard.count > 1 ? letters_for_shard(out->text) : 1;

	word.tail = max_u64(word.tail + 2, query->min_length) - 2;
	longest_tail = min_u64(longest_tail + 2, max_u64(query->max_length, 2)) - 2;
	if (emit_series(out, word, min_u64(longest_tail, long_tail - 1), times))
		return -1;
	word.tail = max_u64(word.tail, long_tail);
	return emit_series(out, word, longest_tail, times);
}

bool
run_emitter_takes_total(const struct run_emitter *out)
{
	const struct query *query = out->emitter->query;

	return !query->needs.lengths && !filters_by_letters(query);
}

int
run_emit_total(struct run_emitter *out, uint64_t words)
{
	uint64_t any_length = max_u64(out->emitter->query->min_length, 1);

	return emit_lengths(out->emitter, any_length, any_length, words);
}
