/* Counting a text's short words.  A fragment is a stretch of letters between two breaks. */
#include "stats/markov.h"

#include <float.h>
#include <stdlib.h>

#include "base/memory.h"

enum { CHUNK = 1 << 12 };

struct longer_fragments {
	uint64_t count, letters;
};

/* The counts are kept where the chances will be; a double is exact far beyond any text's size. */
struct learner {
	struct markov *model;
	uint64_t recent; /* the fragment's last letters, packed */
	uint64_t length; /* of the fragment so far */
};

static size_t
table_size(const struct markov *model, unsigned order)
{
	return (size_t)1 << model->bits * (order + 1);
}

static int
make_tables(struct markov *model, const struct text *text)
{
	if (alphabet_is_open(&text->alphabet) || text->alphabet.size > MARKOV_LETTERS_MAX)
		return fail_usage("--text: its alphabet is %s, but a model needs DNA, RNA, protein "
				  "or at most %d --letters",
		    alphabet_name(&text->alphabet), MARKOV_LETTERS_MAX);
	model->alphabet = text->alphabet;
	model->bits = text->bits;
	model->both_strands = text->both_strands;
	for (unsigned order = 0; order < MARKOV_ORDERS; order++)
		if (!(model->chances[order] =
			    memory_zeroed(table_size(model, order), sizeof(double))))
			return -1;
	return 0;
}

/* Counts only the longest word that ends at each letter; complete_counts adds its suffixes. */
static void
count_letters(struct learner *learner, const struct text *text, uint64_t start, uint64_t end)
{
	const struct markov *model = learner->model;
	const uint64_t mask = table_size(model, MARKOV_ORDERS - 1) - 1;
	uint64_t recent = learner->recent, length = learner->length;
	uint8_t codes[CHUNK];

	for (uint64_t size; (size = min_u64(end - start, CHUNK)) > 0; start += size) {
		text_unpack(text, start, size, codes);
		for (uint64_t i = 0; i < size; i++) {
			recent = (recent << model->bits | codes[i]) & mask;
			model->chances[min_u64(length++, MARKOV_ORDERS - 1)][recent]++;
		}
	}
	learner->recent = recent;
	learner->length = length;
}

static int
end_fragment(struct learner *learner)
{
	uint64_t length = learner->length;

	learner->recent = learner->length = 0;
	return length ? spectrum_add(&learner->model->lengths, length, 0) : 0;
}

static int
count_batch(void *learner, struct batch *batch)
{
	const struct text *text = batch->text;
	const uint64_t size = batch->end;

	for (uint64_t start = batch->start; start < size;) {
		uint64_t end = text_next_break(text, start, size);

		count_letters(learner, text, start, end);
		if (end == size)
			break;
		if (end_fragment(learner))
			return -1;
		start = text_next_letter(text, end, size);
	}
	return 0;
}

static void
complete_counts(struct markov *model)
{
	for (unsigned order = MARKOV_ORDERS - 1; order > 0; order--)
		for (size_t word = 0; word < table_size(model, order); word++)
			model->chances[order - 1][word % table_size(model, order - 1)] +=
			    model->chances[order][word];
	for (unsigned order = 0; model->both_strands && order < MARKOV_ORDERS; order++)
		for (size_t word = 0; word < table_size(model, order); word++) {
			size_t other = reverse_complement(word) >> (64 - 2 * (order + 1));
			double *counts = model->chances[order];

			if (word <= other)
				counts[word] = counts[other] = counts[word] + counts[other];
		}
}

static void
counts_to_chances(struct markov *model)
{
	const size_t width = table_size(model, 0);

	for (unsigned order = 0; order < MARKOV_ORDERS; order++)
		for (size_t start = 0; start < table_size(model, order); start += width) {
			double *counts = model->chances[order] + start, total = 0;

			for (size_t letter = 0; letter < width; letter++)
				total += counts[letter];
			for (size_t letter = 0; total > 0 && letter < width; letter++)
				counts[letter] /= total;
		}
}

static int
total_lengths(struct markov *model)
{
	spectrum_finish(&model->lengths);

	model->longer = memory_zeroed(model->lengths.row_count + 1, sizeof(*model->longer));
	if (!model->longer)
		return -1;
	for (size_t i = model->lengths.row_count; i-- > 0;) {
		const struct spectrum_row *row = &model->lengths.rows[i];

		model->longer[i].count = model->longer[i + 1].count + row->count;
		model->longer[i].letters = model->longer[i + 1].letters + row->count * row->value;
	}
	return 0;
}

static int
finish(struct learner *learner)
{
	if (end_fragment(learner))
		return -1;
	complete_counts(learner->model);
	counts_to_chances(learner->model);
	return total_lengths(learner->model);
}

int
markov_learn(struct markov *model, struct batches *batches)
{
	struct learner learner = {.model = model};

	*model = (struct markov){0};
	return make_tables(model, &batches->text) || batches_run(batches, count_batch, &learner)
	    ? -1
	    : finish(&learner);
}

int
markov_learn_range(struct markov *model, const struct text *text, uint64_t start, uint64_t end)
{
	struct learner learner = {.model = model};

	*model = (struct markov){0};
	return make_tables(model, text) ||
		count_batch(&learner, &(struct batch){.text = text, .start = start, .end = end})
	    ? -1
	    : finish(&learner);
}

void
markov_free(struct markov *model)
{
	for (unsigned order = 0; order < MARKOV_ORDERS; order++)
		free(model->chances[order]);
	spectrum_free(&model->lengths);
	free(model->longer);
}

/* The places where a word of this length could start. */
static uint64_t
markov_places(const struct markov *model, uint64_t length)
{
	size_t low = 0, high = model->lengths.row_count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (model->lengths.rows[middle].value < length)
			low = middle + 1;
		else
			high = middle;
	}
	const struct longer_fragments *fitting = &model->longer[low];

	return (fitting->letters - fitting->count * (length - 1)) << model->both_strands;
}

void
markov_expect(const struct markov *model, const uint8_t *codes, uint64_t length,
    double expected[MARKOV_ORDERS])
{
	double places = (double)markov_places(model, length);

	/* Such a word occurs on both strands at once, so the second offers it no further place. */
	if (model->both_strands && codes_pair_up(codes, length))
		places /= 2;

	for (unsigned order = 0; order < MARKOV_ORDERS; order++) {
		const uint64_t mask = table_size(model, order) - 1;
		uint64_t recent = 0;
		double product = places;

		for (uint64_t i = 0; i < length && product >= DBL_MIN; i++) {
			recent = (recent << model->bits | codes[i]) & mask;
			product *= model->chances[min_u64(i, order)][recent];
		}
		expected[order] = product >= DBL_MIN ? product : 0;
	}
}
