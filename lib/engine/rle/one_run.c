/* The absent words aub whose u is empty or one run: types 1 to 3, and type 5 with two runs. */
#include <stdlib.h>

#include "algo/number_sort.h"
#include "engine/rle/private.h"

/* Bridges that follow each other in `distinct`. */
struct span {
	const struct bridge *first, *end;
};

/* The paper's D1: a longest run of each letter that occurs, in the letters' order. */
struct longest_runs {
	unsigned count;
	const struct bridge **bridges;
};

/* The paper's R_c, for one middle letter c: the longest run of c before each letter b. */
struct right_part {
	uint64_t longest;
	uint64_t reached; /* by the bridges of one pair ac; 0 between pairs */
	unsigned letter;
};

struct right_parts {
	size_t count;
	struct right_part *parts;
	uint32_t *of_letter; /* 1 + an index; 0 between middle letters */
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
	const bool counting = emitter_counts_only(out->emitter);

	if (counting && out->emitter->query->shard.index == 0 &&
	    emit_lengths(out->emitter, 1, 1, out->text->alphabet.size - longest->count))
		return -1;
	for (unsigned letter = 0, next = 0; letter < out->text->alphabet.size; letter++) {
		if (counting && next == longest->count)
			break;
		letter = counting ? longest->bridges[next]->letter : letter;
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

	if (!run_emitter_wants(out, 2) || !query_takes_length(out->emitter->query, 2) ||
	    out->emitter->query->shard.index != 0)
		return 0;
	if (emitter_counts_only(out->emitter)) {
		uint64_t absent = longest->count - 1;

		for (; seen < middle.end; seen++)
			absent -= seen->before != RUN_BREAK &&
			    (seen == middle.first || seen->before != seen[-1].before);
		return emit_lengths(out->emitter, 2, 2, absent);
	}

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
find_right_parts(struct span middle, struct right_parts *rights)
{
	for (const struct bridge *bridge = middle.first; bridge < middle.end; bridge++) {
		if (bridge->after == RUN_BREAK)
			continue;
		uint32_t *known = &rights->of_letter[bridge->after];

		if (*known == 0) {
			rights->parts[rights->count] = (struct right_part){.letter = bridge->after};
			*known = (uint32_t)++rights->count;
		}
		rights->parts[*known - 1].longest =
		    max_u64(rights->parts[*known - 1].longest, bridge->exponent);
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

	if (out->emitter->query->max_length < 3 ||
	    out->emitter->query->min_length > left_part->exponent + 2)
		return 0;
	for (const struct bridge *bridge = alike.first; bridge < alike.end; bridge++) {
		if (bridge->after == RUN_BREAK)
			continue;
		struct right_part *part = &rights->parts[rights->of_letter[bridge->after] - 1];

		if (run_word_emit_series(out,
			word_into_run(bridge, part->reached + 1, part->letter),
			bridge->exponent - 1, 1))
			return -1;
		part->reached = bridge->exponent;
	}
	for (struct right_part *part = rights->parts; part < rights->parts + rights->count;
	     part++) {
		if (run_word_emit_series(out,
			word_into_run(left_part, part->reached + 1, part->letter),
			min_u64(left_part->exponent, part->longest), 1))
			return -1;
		part->reached = 0;
	}
	return 0;
}

/*
 * Their number, at a cost that does not follow the pairs of letters a and b.  For each k it is that
 * of the left parts that reach k, times that of the right parts, less the bridges a c^k b.
 */
static int
count_type_3(
    struct run_emitter *out, struct span middle, const struct right_parts *rights, uint64_t *room)
{
	const size_t most = (size_t)(middle.end - middle.first);
	uint64_t *lefts = room, *reaches = room + most, *present = room + 2 * most;
	size_t left_count = 0, present_count = 0;

	for (const struct bridge *bridge = middle.first;
	     bridge < middle.end && bridge->before != RUN_BREAK; bridge++) {
		if (!bridges_start_alike(bridge, bridge + 1))
			lefts[left_count++] = bridge->exponent;
		if (bridge->after != RUN_BREAK)
			present[present_count++] = bridge->exponent;
	}
	for (size_t i = 0; i < rights->count; i++)
		reaches[i] = rights->parts[i].longest;
	sort_numbers(lefts, room + 3 * most, left_count);
	sort_numbers(reaches, room + 3 * most, rights->count);
	sort_numbers(present, room + 3 * most, present_count);
	for (uint64_t done = 0, l = 0, r = 0, p = 0; l < left_count && r < rights->count;) {
		const uint64_t pairs = (left_count - l) * (rights->count - r), earlier = p;
		const uint64_t k = min_u64(
		    min_u64(lefts[l], reaches[r]), p < present_count ? present[p] : UINT64_MAX);

		p = count_below(present, present_count, k + 1);
		if (run_word_emit_series(
			out, word_into_run(middle.first, done + 1, 0), k - 1, pairs) ||
		    run_word_emit_series(
			out, word_into_run(middle.first, k, 0), k, pairs - (p - earlier)))
			return -1;
		l = count_below(lefts, left_count, k + 1);
		r = count_below(reaches, rights->count, k + 1);
		done = k;
	}
	return 0;
}

/*
 * Types 3 and 5 around one letter.  Type 5 is a left or right part that one more c would outgrow.
 */
static int
emit_around(struct run_emitter *out, struct span middle, const struct bridge *longest,
    const struct right_parts *rights, uint64_t *room)
{
	const bool counting = emitter_counts_only(out->emitter);
	struct span alike = {middle.first, middle.first};

	if (run_emitter_wants(out, 3) && counting && count_type_3(out, middle, rights, room))
		return -1;
	for (; alike.first < middle.end && alike.first->before != RUN_BREAK;
	     alike.first = alike.end) {
		while (bridges_start_alike(alike.first, alike.end))
			alike.end++;
		const struct bridge *left = alike.end - 1;

		if (run_emitter_wants(out, 3) && !counting && emit_type_3(out, alike, rights))
			return -1;
		if (left->exponent < longest->exponent &&
		    emit_if_wanted(out, 5, word_into_run(left, left->exponent, left->letter)))
			return -1;
	}
	for (const struct right_part *part = rights->parts; part < rights->parts + rights->count;
	     part++)
		if (part->longest < longest->exponent &&
		    emit_if_wanted(out, 5, word_in_run(longest, part->longest + 1, part->letter)))
			return -1;
	return 0;
}

int
one_run_words(const struct bridges *bridges, struct run_emitter *out)
{
	const size_t letters = min_u64(bridges->count, out->text->alphabet.size);
	struct longest_runs longest = {.bridges = memory_alloc(letters, sizeof(void *))};
	struct right_parts rights = {
	    0, memory_alloc(letters, sizeof(*rights.parts)), bridges->letter_pages.data};
	uint64_t *room =
	    memory_alloc(emitter_counts_only(out->emitter) ? 4 * bridges->count : 0, sizeof(*room));
	struct span middle = {bridges->distinct, bridges->distinct};
	bool failed = !longest.bridges || !rights.parts || !room;

	if (!failed)
		find_longest_runs(bridges, &longest);
	failed = failed || (run_emitter_wants(out, 1) && emit_type_1(out, &longest));
	for (unsigned i = 0; !failed && i < longest.count; i++, middle.first = middle.end) {
		while (middle.end->letter == middle.first->letter)
			middle.end++;
		find_right_parts(middle, &rights);
		failed = emit_type_2(out, &longest, middle) ||
		    emit_around(out, middle, longest.bridges[i], &rights, room);
		while (rights.count > 0)
			rights.of_letter[rights.parts[--rights.count].letter] = 0;
	}
	free(longest.bridges);
	free(rights.parts);
	free(room);
	return failed ? -1 : 0;
}
