#include "engine/rle/private.h"

/* Bridges that follow each other in `distinct`. */
struct span {
	const struct bridge *first, *end;
};

/* The paper's D1: a longest run of each letter that occurs, in the letters' order. */
struct longest_runs {
	unsigned count;
	const struct bridge *bridges[ALPHABET_MAX];
};

/* For one middle letter c, the paper's R_c: the longest run of c before each letter b. */
struct right_parts {
	unsigned count;
	uint8_t letters[ALPHABET_MAX];
	uint64_t longest[ALPHABET_MAX]; /* by b */
};

/* `length` letters of a bridge's middle run, and a letter. */
static struct run_word
word_in_run(const struct bridge *bridge, uint64_t length, unsigned letter)
{
	return (struct run_word){length, 0, bridge->run, bridge->run + 1, letter};
}

/* A bridge's first letter, `length` letters of its middle run, and a letter. */
static struct run_word
word_into_run(const struct bridge *bridge, uint64_t length, unsigned letter)
{
	return (struct run_word){1, length, bridge->run - 1, bridge->run, letter};
}

static int
emit_if_wanted(struct run_emitter *out, unsigned type, struct run_word word)
{
	return run_emitter_wants(out, type) ? run_word_emit(out, &word) : 0;
}

static void
find_longest_runs(const struct bridges *bridges, struct longest_runs *longest)
{
	longest->count = 0;
	for (const struct bridge *bridge = bridges->distinct; bridge->letter != RUN_BREAK;
	     bridge++) {
		if (bridge == bridges->distinct || bridge->letter != bridge[-1].letter)
			longest->bridges[longest->count++] = bridge;
		else if (bridge->exponent > longest->bridges[longest->count - 1]->exponent)
			longest->bridges[longest->count - 1] = bridge;
	}
}

/* Lemma 13. */
static int
emit_type_1(struct run_emitter *out, const struct longest_runs *longest)
{
	for (unsigned letter = 0, next = 0; letter < out->text->alphabet.size; letter++) {
		if (next < longest->count && longest->bridges[next]->letter == letter) {
			const struct bridge *run = longest->bridges[next++];

			if (emit_if_wanted(out, 1, word_in_run(run, run->exponent, letter)))
				return -1;
		} else if (run_emit_absent_letter(out, letter)) {
			return -1;
		}
	}
	return 0;
}

/* Lemma 14, for the words that end with the middle letter: its bridges are a row of the trie D2. */
static int
emit_type_2(struct run_emitter *out, const struct longest_runs *longest, struct span middle)
{
	const struct bridge *seen = middle.first;
	unsigned second = seen->letter;

	for (unsigned i = 0; i < longest->count; i++) {
		const struct bridge *run = longest->bridges[i];

		while (seen < middle.end && seen->before < run->letter)
			seen++;
		if (run->letter != second && (seen == middle.end || seen->before != run->letter) &&
		    emit_if_wanted(out, 2, word_in_run(run, 1, second)))
			return -1;
	}
	return 0;
}

static void
find_right_parts(struct span middle, unsigned alphabet_size, struct right_parts *rights)
{
	rights->count = 0;
	memset(rights->longest, 0, alphabet_size * sizeof(*rights->longest));
	for (const struct bridge *bridge = middle.first; bridge < middle.end; bridge++) {
		if (bridge->after == RUN_BREAK)
			continue;
		uint64_t *longest = &rights->longest[bridge->after];

		if (*longest == 0)
			rights->letters[rights->count++] = (uint8_t)bridge->after;
		*longest = max_u64(*longest, bridge->exponent);
	}
}

/*
 * Lemma 15, for the bridges that start with one pair of letters ac.  The first stage fills the gaps
 * between the exponents of the bridges that end with each b, and the second goes on from the last
 * of them to the combined bridge.
 */
static int
emit_type_3(struct run_emitter *out, struct span alike, const struct right_parts *rights)
{
	const struct bridge *left_part = alike.end - 1;
	uint64_t reached[ALPHABET_MAX];

	for (unsigned i = 0; i < rights->count; i++)
		reached[rights->letters[i]] = 0;
	for (const struct bridge *bridge = alike.first; bridge < alike.end; bridge++) {
		unsigned after = bridge->after;

		if (after == RUN_BREAK)
			continue;
		if (run_word_emit_series(out, word_into_run(bridge, reached[after] + 1, after),
			bridge->exponent - 1))
			return -1;
		reached[after] = bridge->exponent;
	}
	for (unsigned i = 0; i < rights->count; i++) {
		unsigned after = rights->letters[i];

		if (run_word_emit_series(out, word_into_run(left_part, reached[after] + 1, after),
			min_u64(left_part->exponent, rights->longest[after])))
			return -1;
	}
	return 0;
}

/*
 * Types 3 and 5 around one letter.  Type 5 is a left or right part that one more c would outgrow.
 */
static int
emit_around(struct run_emitter *out, struct span middle, const struct bridge *longest)
{
	struct right_parts rights;
	struct span alike = {middle.first, middle.first};

	find_right_parts(middle, out->text->alphabet.size, &rights);
	for (; alike.first < middle.end && alike.first->before != RUN_BREAK;
	     alike.first = alike.end) {
		while (bridges_start_alike(alike.first, alike.end))
			alike.end++;
		const struct bridge *left = alike.end - 1;

		if (run_emitter_wants(out, 3) && emit_type_3(out, alike, &rights))
			return -1;
		if (left->exponent < longest->exponent &&
		    emit_if_wanted(out, 5, word_into_run(left, left->exponent, left->letter)))
			return -1;
	}
	for (unsigned i = 0; i < rights.count; i++) {
		uint64_t exponent = rights.longest[rights.letters[i]];

		if (exponent < longest->exponent &&
		    emit_if_wanted(out, 5, word_in_run(longest, exponent + 1, rights.letters[i])))
			return -1;
	}
	return 0;
}

int
one_run_words(const struct bridges *bridges, struct run_emitter *out)
{
	struct longest_runs longest;
	struct span middle = {bridges->distinct, bridges->distinct};

	find_longest_runs(bridges, &longest);
	if (run_emitter_wants(out, 1) && emit_type_1(out, &longest))
		return -1;
	for (unsigned i = 0; i < longest.count; i++, middle.first = middle.end) {
		while (middle.end->letter == middle.first->letter)
			middle.end++;
		if (emit_type_2(out, &longest, middle) ||
		    emit_around(out, middle, longest.bridges[i]))
			return -1;
	}
	return 0;
}
