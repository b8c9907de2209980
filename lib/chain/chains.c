/*
 * Builds chains with two sorts.  The first merges the copies of each word into one node.  The
 * second brings together the ends of words that have the same overlap of K - 1 letters: where
 * exactly one word arrives at an overlap and one leaves it, the two are linked.  Following the
 * links then spells the chains.
 */
#include "chain/chains.h"

#include <inttypes.h>
#include <stdlib.h>

#include "algo/number_sort.h"
#include "base/budget.h"
#include "sorter/tuple_sorter.h"

enum { WORDS_MAX = INT32_MAX, SORTER_BYTES = 1 << 30 };

/* An end is twice its node's number, plus 1 for the right one. */
#define NO_END UINT32_MAX

struct node {
	uint64_t count;
	uint32_t links[2];  /* for the left and right end: the end that it joins, or NO_END */
	uint64_t letters[]; /* packed from the highest bit on, and then zeros */
};

struct builder {
	struct chain_plan plan;
	struct chains *chains;
	unsigned bits;
	size_t width; /* the numbers that hold a word's letters */
	struct pages nodes, spelled;
	struct tuple_sorter *sorter;
	uint64_t *spare; /* room for a word's letters; NULL until the first word */
};

static size_t
node_size(const struct builder *builder)
{
	return sizeof(struct node) + builder->width * sizeof(uint64_t);
}

static struct node *
node_at(const struct builder *builder, uint64_t index)
{
	return (void *)((uint8_t *)builder->nodes.data + index * node_size(builder));
}

/* Copies `size` bits from bit `first` of `from` to the start of `to`, and zeroes the rest. */
static void
copy_bits(uint64_t *to, const uint64_t *from, size_t width, unsigned first, uint64_t size)
{
	for (size_t i = 0; i < width; i++, size -= min_u64(size, 64)) {
		const uint64_t next = i + 1 < width ? from[i + 1] : 0;

		to[i] = from[i] << first | next >> 1 >> (63 - first);
		if (size < 64)
			to[i] &= high_bits((unsigned)size);
	}
}

/*
 * Replaces `length` bases by their reverse complement if that is alphabetically first.  Returns 1
 * if it was, 0 if the two are equal, and else -1.
 */
static int
make_canonical(const struct builder *builder, uint64_t *letters, uint64_t length)
{
	const size_t used = divide_up(length, 32);
	uint64_t *other = builder->spare;

	for (size_t i = 0; i < used; i++)
		other[i] = reverse_complement(letters[used - 1 - i]);
	copy_bits(other, other, used, (unsigned)(64 * used - 2 * length), 2 * length);
	const int order = compare_tuples(letters, other, used);

	if (order > 0)
		memcpy(letters, other, used * sizeof(*other));
	return order;
}

/* Replaces the sorter by one for tuples of a word's letters and one more number. */
static int
renew_sorter(struct builder *builder)
{
	tuple_sorter_free(builder->sorter);
	builder->sorter = tuple_sorter_new(&(struct tuple_sorter_plan){{builder->width + 1}, 1,
	    min_u64(budget_left(0) / 4, SORTER_BYTES), builder->plan.directory});
	return builder->sorter ? 0 : -1;
}

static int
take_length(struct builder *builder, uint64_t length)
{
	if (builder->chains->word_length)
		return fail("there are words of %" PRIu64 " and of %" PRIu64
			    " letters, but chains need one length; find the words with --length",
		    builder->chains->word_length, length);
	builder->chains->word_length = length;
	builder->width = divide_up(length * builder->bits, 64);
	builder->spare = memory_alloc(builder->width, sizeof(uint64_t));
	return builder->spare ? renew_sorter(builder) : -1;
}

/* A word's tuple ends with twice its count, plus 1 if it was listed on the other strand. */
static int
sort_word(struct builder *builder, const struct word *word)
{
	if ((!builder->spare || word->length != builder->chains->word_length) &&
	    take_length(builder, word->length))
		return -1;
	uint64_t *tuple = tuple_sorter_add(builder->sorter, 0, 0);

	if (!tuple)
		return -1;
	for (size_t i = 0; i < builder->width; i++)
		tuple[i] = load_be64(word->letters + i * sizeof(*tuple));
	copy_bits(tuple, tuple, builder->width, 0, word->length * builder->bits);
	const bool turned =
	    builder->plan.both_strands && make_canonical(builder, tuple, word->length) > 0;

	tuple[builder->width] = min_u64(word->count, INT64_MAX) << 1 | turned;
	return 0;
}

static int
sort_words(struct builder *builder, struct word_reader *reader)
{
	const char *group;
	struct word word;
	int more;

	while ((more = word_reader_group(reader, &group)) > 0) {
		while ((more = word_reader_next(reader, &word)) > 0)
			if (sort_word(builder, &word))
				return -1;
		if (more < 0)
			break;
	}
	return more;
}

static struct node *
add_node(struct builder *builder, const uint64_t *letters)
{
	uint64_t *count = &builder->chains->word_count;

	if (*count == WORDS_MAX) {
		(void)fail("there are more than 2^31 different words; raise --min-count");
		return NULL;
	}
	if (pages_reserve(&builder->nodes, *count + 1, node_size(builder), PAGES_DENSE))
		return NULL;
	struct node *node = node_at(builder, (*count)++);

	node->links[0] = node->links[1] = NO_END;
	memcpy(node->letters, letters, builder->width * sizeof(*letters));
	return node;
}

/*
 * Makes a node of each different word, with the sum of its copies' counts.  A list of both strands
 * has a word and its reverse complement with the count of the two together, so the greater is
 * taken; with `strands_apart` each has its own count, and the two are added.
 */
static int
make_nodes(struct builder *builder, bool strands_apart)
{
	const uint64_t *tuple;
	struct node *node = NULL;
	uint64_t sums[2] = {0};
	int more;

	if (tuple_sorter_close(builder->sorter) || tuple_sorter_start(builder->sorter, 0))
		return -1;
	while ((more = tuple_sorter_next(builder->sorter, &tuple)) > 0) {
		uint64_t *sum = &sums[tuple[builder->width] & !strands_apart];

		if (!node || compare_tuples(tuple, node->letters, builder->width)) {
			if (!(node = add_node(builder, tuple)))
				return -1;
			sums[0] = sums[1] = 0;
		}
		*sum += tuple[builder->width] >> 1;
		if (*sum >= INT64_MAX)
			return fail("a word's count is 2^63 - 1 or more");
		node->count = max_u64(sums[0], sums[1]);
	}
	return more;
}

/*
 * An end's tuple is its overlap, and then twice the end, plus 1 if the word arrives at the overlap
 * rather than leaves it.  An overlap that is its own reverse complement is always a branch, so it
 * is marked as having arrivals only.
 */
static int
sort_end(struct builder *builder, uint64_t end)
{
	const uint64_t overlap = builder->chains->word_length - 1;
	uint64_t *tuple = tuple_sorter_add(builder->sorter, 0, 0);

	if (!tuple)
		return -1;
	copy_bits(tuple, node_at(builder, end / 2)->letters, builder->width,
	    end % 2 ? builder->bits : 0, overlap * builder->bits);
	const int order = builder->plan.both_strands ? make_canonical(builder, tuple, overlap) : -1;

	tuple[builder->width] = end << 1 | (order == 0 || end % 2 != (order > 0));
	return 0;
}

/* The two ends of a word that is its own reverse complement are one, so only the left is sorted. */
static int
sort_ends(struct builder *builder)
{
	const uint64_t length = builder->chains->word_length;

	if (renew_sorter(builder))
		return -1;
	for (uint64_t i = 0; i < builder->chains->word_count; i++) {
		const bool palindrome = builder->plan.both_strands && length % 2 == 0 &&
		    make_canonical(builder, node_at(builder, i)->letters, length) == 0;

		if (sort_end(builder, 2 * i) || (!palindrome && sort_end(builder, 2 * i + 1)))
			return -1;
	}
	return tuple_sorter_close(builder->sorter) ? -1 : tuple_sorter_start(builder->sorter, 0);
}

/* The words that arrive at one overlap, or that leave it. */
struct side {
	uint64_t words;
	uint64_t end;          /* of the one with the greatest count */
	uint128 count, others; /* its count, and the sum of the rest */
};

/* Counts are looked up only at a branch, since the nodes lie all over memory. */
static void
side_add(const struct builder *builder, struct side *side, uint64_t end)
{
	if (side->words++ == 0) {
		side->end = end;
		return;
	}
	const uint64_t best = node_at(builder, side->end / 2)->count,
		       count = node_at(builder, end / 2)->count;

	side->end = count > best ? end : side->end;
	side->count = max_u64(count, best);
	side->others += min_u64(count, best);
}

static bool
has_one_way(const struct builder *builder, const struct side *side)
{
	return side->words == 1 ||
	    (builder->plan.past_weak_branches && side->count > 0 &&
		side->count >= 2 * side->others);
}

static int
link_ends(struct builder *builder)
{
	const uint64_t *tuple;
	int more = tuple_sorter_next(builder->sorter, &tuple);

	while (more > 0) {
		struct side sides[2] = {0};

		memcpy(builder->spare, tuple, builder->width * sizeof(*tuple));
		do
			side_add(
			    builder, &sides[tuple[builder->width] & 1], tuple[builder->width] >> 1);
		while ((more = tuple_sorter_next(builder->sorter, &tuple)) > 0 &&
		    compare_tuples(tuple, builder->spare, builder->width) == 0);
		if (!has_one_way(builder, &sides[0]) || !has_one_way(builder, &sides[1]))
			continue;
		for (unsigned i = 0; i < 2; i++)
			node_at(builder, sides[i].end / 2)->links[sides[i].end % 2] =
			    (uint32_t)sides[!i].end;
	}
	return more;
}

/* Returns letter `index` of the word entered at `end`; from the right, that is the other strand. */
static uint8_t
letter_from(const struct builder *builder, uint32_t end, uint64_t index)
{
	const uint64_t bit =
	    (end % 2 ? builder->chains->word_length - 1 - index : index) * builder->bits;
	const uint64_t *letters = node_at(builder, end / 2)->letters + bit / 64;
	uint64_t window = letters[0] << bit % 64;

	if (bit % 64 + builder->bits > 64)
		window |= letters[1] >> (64 - bit % 64);
	return (uint8_t)((end % 2 ? ~window : window) >> (64 - builder->bits));
}

/* Adds the chain that starts at `end`.  It stops at a free end, or where a circle closes. */
static int
spell_chain(struct builder *builder, uint32_t end)
{
	struct chains *chains = builder->chains;
	const uint64_t length = chains->word_length, shift = chains->count * (length - 1);

	if (pages_reserve(&chains->starts, chains->count + 2, sizeof(uint64_t), PAGES_DENSE) ||
	    pages_reserve(&chains->codes, chains->word_count + shift + length, 1, PAGES_DENSE))
		return -1;
	uint64_t *starts = chains->starts.data, *counts = chains->counts.data;
	uint64_t words = starts[chains->count];
	uint8_t *codes = (uint8_t *)chains->codes.data + shift + words;

	for (uint64_t i = 0; i + 1 < length; i++)
		*codes++ = letter_from(builder, end, i);
	while (end != NO_END && !bit_get(builder->spelled.data, end / 2)) {
		const struct node *node = node_at(builder, end / 2);

		bit_set(builder->spelled.data, end / 2);
		*codes++ = letter_from(builder, end, length - 1);
		counts[words++] = node->count;
		end = node->links[!(end % 2)];
	}
	starts[++chains->count] = words;
	return 0;
}

/* Paths start from a free end.  What is left after them is circles, opened at their first word. */
static int
spell_chains(struct builder *builder)
{
	const uint32_t count = (uint32_t)builder->chains->word_count;

	if (pages_reserve(&builder->spelled, count / 64 + 1, sizeof(uint64_t), PAGES_DENSE) ||
	    pages_reserve(&builder->chains->counts, count, sizeof(uint64_t), PAGES_DENSE))
		return -1;
	for (unsigned circles = 0; circles <= 1; circles++)
		for (uint32_t end = 0; end < 2 * count; end += builder->plan.both_strands ? 1 : 2)
			if (!bit_get(builder->spelled.data, end / 2) &&
			    (circles || node_at(builder, end / 2)->links[end % 2] == NO_END) &&
			    spell_chain(builder, end))
				return -1;
	return 0;
}

int
chains_build(struct chains *chains, struct word_reader *reader, struct chain_plan plan)
{
	const struct word_facts *facts = word_reader_facts(reader);
	struct builder builder = {plan, chains, .bits = facts->bits};

	*chains = (struct chains){0};
	bool failed = sort_words(&builder, reader) ||
	    (builder.spare &&
		(make_nodes(&builder, facts->from_stream && !facts->both_strands) ||
		    sort_ends(&builder) || link_ends(&builder)));

	tuple_sorter_free(builder.sorter);
	failed = failed || spell_chains(&builder);
	pages_free(&builder.nodes);
	pages_free(&builder.spelled);
	free(builder.spare);
	return failed ? -1 : 0;
}

void
chains_free(struct chains *chains)
{
	pages_free(&chains->starts);
	pages_free(&chains->codes);
	pages_free(&chains->counts);
}

int
counts_take_median(struct buffer *counts, uint64_t *median)
{
	const size_t count = counts->size / sizeof(*median);

	if (buffer_reserve(counts, counts->size))
		return -1;
	uint64_t *numbers = (void *)counts->data;

	sort_numbers(numbers, numbers + count, count);
	*median = numbers[(count - 1) / 2];
	counts->size = 0;
	return 0;
}

int
chain_write(
    const struct chains *chains, size_t index, const char *note, struct fasta_writer *writer)
{
	const struct chain chain = chains_get(chains, index);
	struct buffer work = {0};
	uint64_t median;
	bool failed = buffer_append(&work, chain.counts, chain.word_count * sizeof(median)) ||
	    counts_take_median(&work, &median) ||
	    buffer_format(&work, "%zu words=%" PRIu64 " count=%" PRIu64 "%s", index + 1,
		chain.word_count, median, note) ||
	    fasta_begin_range(writer, (const char *)work.data, 0, 0) ||
	    fasta_write_codes(writer, chain.codes, chain.length) || fasta_end(writer);

	buffer_free(&work);
	return failed ? -1 : 0;
}
