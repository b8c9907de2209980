/* The words whose u is shorter than a bucket's prefix, read off the census. */
#include "engine/bucket/private.h"

static struct branch
branch_of(const struct census *census, unsigned length, uint64_t word, unsigned letter)
{
	size_t entry = census_entry(census->job->format.bits, length, word);

	return (struct branch){
	    (census->circle_counts ? census->circle_counts : census->counts)[entry],
	    census->positions ? census->positions[entry] : 0,
	    census->labels ? census->labels + entry * census->job->label_words : NULL, letter};
}

/* Lists the words that occur among those that extend `word` to the right. */
static unsigned
list_branches(const struct census *census, unsigned length, uint64_t word, struct branch *branches)
{
	const struct text *text = census->job->text;
	unsigned count = 0;

	for (unsigned letter = 0; letter < text->alphabet.size; letter++) {
		branches[count] =
		    branch_of(census, length + 1, word << text->bits | letter, letter);
		count += branches[count].count > 0;
	}
	return count;
}

static int
report_core(const struct census *census, unsigned length, uint64_t core, struct emitter *emitter)
{
	const struct text *text = census->job->text;
	struct branch lefts[NARROW_LETTERS], of_core[NARROW_LETTERS], of_left[NARROW_LETTERS];
	struct context context = {.length = length,
	    .count = branch_of(census, length, core, 0).count,
	    .handle = core,
	    .of_core = of_core,
	    .of_left = of_left};
	unsigned left_count = 0;

	if (context.count == 0)
		return 0;
	for (uint64_t letter = 0; letter < text->alphabet.size; letter++) {
		lefts[left_count] = branch_of(
		    census, length + 1, letter << length * text->bits | core, (unsigned)letter);
		left_count += lefts[left_count].count > 0;
	}
	context.left_special = left_count > 1;
	context.core_branches = list_branches(census, length, core, of_core);
	for (unsigned i = 0; i < left_count; i++) {
		context.left = lefts[i];
		context.left_branches = list_branches(census, length + 1,
		    (uint64_t)lefts[i].letter << length * text->bits | core, of_left);
		if (emit_context(emitter, &context))
			return -1;
	}
	return 0;
}

/* Task 0 is the letters; task 1 + i is the cores of length i. */
static int
report_length(void *context, size_t task, struct emitter *emitter)
{
	const struct census *census = context;
	const struct shard shard = emitter->query->shard;
	const unsigned bits = census->job->format.bits, deciding = shard_letters(bits);
	struct branch letters[NARROW_LETTERS];

	if (task == 0)
		return emit_letters(emitter, letters, list_branches(census, 0, 0, letters));
	unsigned length = (unsigned)task - 1;

	if (!query_takes_length(emitter->query, length + 2))
		return 0;
	for (uint64_t core = 0; core >> length * bits == 0; core++) {
		bool ours = length < deciding
		    ? shard.index == 0
		    : shard_owns_prefix(shard, core >> (length - deciding) * bits);

		if (ours && report_core(census, length, core, emitter))
			return -1;
	}
	return 0;
}

static int
spell(const void *engine, const struct context *context, unsigned thread, uint64_t first,
    uint64_t count, uint8_t *codes)
{
	const unsigned bits = ((const struct census *)engine)->job->format.bits;

	(void)thread;
	unpack_letters(context->handle << (64 - (context->length - first) * bits), bits,
	    (unsigned)count, codes);
	return 0;
}

static uint64_t
locate(const void *engine, const struct context *context, const struct branch *right)
{
	(void)engine, (void)right;
	return context->left.handle;
}

int
census_report(const struct census *census, struct report *report)
{
	const struct speller speller = {
	    .engine = census, .spell = spell, .locate = locate, .keeps_to_shard = true};

	return report_run(
	    report, &speller, census->job->prefix_letters + 1, report_length, (void *)census);
}
