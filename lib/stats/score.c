/* The table of word-score: each word's expected counts, p-value and adjusted p-value. */
#include "stats/score.h"

#include <math.h>
#include <stdlib.h>

#include "seq/spelling.h"
#include "seqio/fasta_writer.h"
#include "stats/fdr.h"
#include "wordlist/spool.h"

struct scorer {
	const struct score_texts *texts;
	const struct markov *model; /* of the group at hand */
	struct score_options options;
	struct output *output;
	struct spelling spelling;
	double log_letters, log_threshold;
	struct buffer line;

	/* The word at hand. */
	struct buffer codes;
	double expected[MARKOV_ORDERS], log_p;

	/* A false discovery rate needs the whole group before its first line. */
	struct spool spool;
	struct fdr fdr;
};

/* p = exp(-E), so the largest p comes from the least E. */
static int
measure(struct scorer *scorer, const struct word *word)
{
	double least = INFINITY;

	if (word_unpack(word, scorer->model->bits, &scorer->codes))
		return -1;
	markov_expect(scorer->model, scorer->codes.data, word->length, scorer->expected);
	for (unsigned order = 0; order <= scorer->options.max_order; order++)
		least = fmin(least, scorer->expected[order]);
	scorer->log_p = 0 - least * M_LOG10E;
	return 0;
}

static double
adjust(const struct scorer *scorer, const struct word *word)
{
	switch (scorer->options.correction) {
	case CORRECTION_BONFERRONI:
		return fmin(0, scorer->log_p + (double)word->length * scorer->log_letters);
	case CORRECTION_FDR:
		return fdr_adjusted(&scorer->fdr, word->length, scorer->log_p);
	default:
		return scorer->log_p;
	}
}

static int
print_header(struct scorer *scorer)
{
	if (buffer_string(&scorer->line, "word\tlength"))
		return -1;
	for (unsigned order = 0; order <= scorer->options.max_order; order++)
		if (buffer_format(&scorer->line, "\texpected%u", order))
			return -1;
	return buffer_string(&scorer->line, "\tlog10_p\tlog10_adjusted_p\n");
}

static int
print_word(struct scorer *scorer, const struct word *word)
{
	struct buffer *line = &scorer->line;

	if (measure(scorer, word))
		return -1;
	double log_adjusted = adjust(scorer, word);

	if (log_adjusted > scorer->log_threshold)
		return 0;
	if (spelling_append_word(
		line, &scorer->spelling, scorer->codes.data, word->length, ESCAPE_CELL) ||
	    buffer_byte(line, '\t') || buffer_decimal(line, word->length))
		return -1;
	for (unsigned order = 0; order <= scorer->options.max_order; order++)
		if (buffer_format(line, "\t%.6g", scorer->expected[order]))
			return -1;
	if (buffer_format(line, "\t%.6g\t%.6g\n", scorer->log_p, log_adjusted))
		return -1;
	return output_drain(scorer->output, &scorer->line);
}

/* A hash that is one to one among the words of a length that fit 64 bits. */
static uint64_t
identity(const struct word *word, unsigned bits)
{
	uint64_t hash = 0, total = word->length * bits;

	for (uint64_t done = 0; done < total; done += 64)
		hash = mix_bits(hash ^
		    word_head(
			&(struct word){total - done, .letters = word->letters + done / 8}, 1));
	return hash;
}

static int
put_aside(struct scorer *scorer, const struct word *word)
{
	if (measure(scorer, word) || spool_put(&scorer->spool, word))
		return -1;
	struct hypothesis test = {
	    word->length, scorer->log_p, {identity(word, scorer->model->bits)}};

	return fdr_add(&scorer->fdr, test);
}

static int
print_put_aside(struct scorer *scorer)
{
	struct word entry;
	int status;

	fdr_rank(&scorer->fdr, scorer->log_letters);
	while ((status = spool_next(&scorer->spool, &entry)) > 0)
		if (print_word(scorer, &entry))
			break;
	spool_clear(&scorer->spool);
	scorer->fdr.count = 0;
	return status == 0 ? 0 : -1;
}

static int
score_group(struct scorer *scorer, struct word_reader *reader, const char *name)
{
	bool ranked = scorer->options.correction == CORRECTION_FDR;
	struct word word;
	int status;

	if (!(scorer->model = scorer->texts->begin_group(scorer->texts->context, name)) ||
	    fasta_append_header(&scorer->line, name) || output_drain(scorer->output, &scorer->line))
		return -1;
	while ((status = word_reader_next(reader, &word)) > 0) {
		scorer->texts->check_word(scorer->texts->context, &word);
		if ((ranked ? put_aside : print_word)(scorer, &word))
			return -1;
	}
	return status == 0 && ranked ? print_put_aside(scorer) : status;
}

int
words_score(struct word_reader *reader, const struct score_texts *texts,
    const struct score_options *options, struct output *output)
{
	struct scorer scorer = {
	    .texts = texts,
	    .options = *options,
	    .output = output,
	    .log_letters = log10(texts->alphabet->size),
	    .log_threshold = log10(options->threshold),
	    .spool = {.file.directory = options->temporary_directory,
		.bits = alphabet_bits(texts->alphabet)},
	};
	const char *name;
	int status = print_header(&scorer);

	spelling_init(&scorer.spelling, texts->alphabet);
	while (status >= 0 && (status = word_reader_group(reader, &name)) > 0)
		status = score_group(&scorer, reader, name);
	buffer_free(&scorer.line);
	buffer_free(&scorer.codes);
	spool_clear(&scorer.spool);
	free(scorer.fdr.tests);
	return status;
}
