/* gmaw-dist: the distances between texts, from their words. */
#include <inttypes.h>
#include <stdlib.h>

#include "base/budget.h"
#include "cli/collection.h"
#include "gmaw/overlap.h"
#include "gmaw/partial.h"
#include "gmaw/substitutions.h"
#include "gmaw/suitability.h"

enum { FORM_PHYLIP, FORM_PAIRS };

static enum metric metric = METRIC_LW;
static uint64_t kmer_length, min_count = 1;
static const char *groups_path;
static bool merge, metric_given, min_count_given;

/* A digest of the options that choose the words, and of the texts' sizes. */
static uint64_t
run_number(const struct invocation *call, const struct collection *texts)
{
	const struct group *group = &texts->group;
	const uint64_t choices[] = {call->query.min_length,
	    min_u64(
		call->query.max_length, group->longest_circle ? group->longest_circle : UINT64_MAX),
	    call->query.canonical, group->both_strands, group->layout->size,
	    call->read.skip_lowercase, call->read.min_quality};
	uint64_t digest = 0;

	for (size_t i = 0; i < COUNT_OF(choices); i++)
		digest = mix_bits(digest + choices[i]);
	for (unsigned i = 0; i < group->alphabet->size; i++)
		digest = mix_bits(digest + alphabet_symbol(group->alphabet, i));
	for (size_t i = 0; i < group->layout->part_count; i++)
		digest = mix_bits(digest + group->layout->parts[i].start);
	return min_count > 1 ? mix_bits(digest + min_count) : digest;
}

/* Each text's words go up to the length of its shortest circle.  Release the limits with free(). */
static uint64_t *
measure_circles(struct collection *texts)
{
	const struct layout *layout = texts->group.layout;
	uint64_t *limits = memory_alloc(texts->count, sizeof(*limits));

	for (size_t i = 0; limits && i < texts->count; i++) {
		const size_t first = texts->by_record ? i : layout->parts[i].first_record;
		const size_t end = texts->by_record ? i + 1
		    : i + 1 < texts->count          ? layout->parts[i + 1].first_record
						    : layout->record_count;
		const struct record *shortest = layout_shortest(layout, first, end);

		limits[i] = shortest ? shortest->length / 2 : UINT64_MAX;
		if (shortest)
			texts->group.longest_circle =
			    max_u64(texts->group.longest_circle, limits[i]);
	}
	return limits;
}

/* Warns of input that would mislead under the metric.  `map` is of the texts of `matrix`. */
static int
check_texts(const struct invocation *call, const struct matrix *matrix, const struct text_map *map)
{
	const bool reads = (alphabet_has_strands(&map->text->alphabet) &&
			       call->read.seen->traits & (HAS_QUALITIES | HAS_ALIGNMENTS)) ||
	    texts_look_like_reads(map);

	if (reads && metric == METRIC_ANI)
		warning("some input looks like reads, but ani is for assemblies; try -r --metric "
			"kmer --min-count 3");
	else if (reads && !min_count_given)
		warning("some input looks like reads, whose errors count as differences; try -r "
			"--metric kmer --min-count 3");
	else if (metric == METRIC_ANI)
		return warn_of_copies(map, matrix->names);
	else if (metric != METRIC_KMER)
		warn_of_sizes(map, metric);
	return 0;
}

static int
weigh_absent_words(struct invocation *call, struct collection *texts, struct matrix *matrix)
{
	struct overlap *overlap = overlap_new(&call->query, matrix->metric, call->threads);
	struct report *report = overlap
	    ? report_open(call->output, &call->query,
		  (struct output_form){.type = output_type_named("count")}, call->threads)
	    : NULL;

	uint64_t *limits = NULL;
	bool failed = !report ||
	    (call->circular &&
		(!(limits = measure_circles(texts)) || overlap_limit_lengths(overlap, limits))) ||
	    collection_compare(call, texts, report) || overlap_finish(overlap, matrix);

	report_free(report);
	overlap_free(overlap);
	free(limits);
	return failed ? -1 : 0;
}

static int
prepare_substitutions(const struct invocation *call, const struct collection *texts,
    struct matrix *matrix, const struct text_map *map)
{
	const struct layout *layout = texts->group.layout;
	const struct record *shortest =
	    call->circular ? layout_shortest(layout, 0, layout->record_count) : NULL;

	if (substitutions_prepare(matrix, map, kmer_length))
		return -1;
	if (shortest && shortest->length / 2 < matrix->parameters[KMER_LENGTH])
		return fail("record '%s' is a circle of fewer letters than k, which is %" PRIu64
			    "; lower --length",
		    layout_name(layout, shortest->name), (uint64_t)matrix->parameters[KMER_LENGTH]);
	return 0;
}

/* The bytes that the sums take.  A triangle has a cell of 16 bytes for each pair of texts. */
struct sums_memory {
	uint64_t each_thread;
	uint64_t unwritten; /* the part of `each_thread` that is not in memory before the sort */
	uint64_t at_end;
};

static struct sums_memory
measure_sums(const struct invocation *call, size_t text_count)
{
	const uint64_t triangle = min_u64(overlap_memory(text_count), UINT64_MAX / 32);

	if (metric == METRIC_ANI)
		return (struct sums_memory){2 * triangle, 0, 5 * triangle};
	return call->circular ? (struct sums_memory){3 * triangle, 2 * triangle, 2 * triangle}
			      : (struct sums_memory){triangle, 0, 0};
}

/*
 * The threads' sums may take half of the memory that is left.  Whether the engine can do with the
 * other half shows only once it starts, so after a failure it is tried with fewer threads.
 */
static int
sum_pairs(struct invocation *call, struct collection *texts, struct matrix *matrix,
    const struct text_map *map, struct sums_memory sums)
{
	call->threads = (unsigned)max_u64(
	    1, min_u64(call->threads, budget_left(sums.at_end) / 2 / sums.each_thread));
	for (;; call->threads /= 2) {
		const struct pair_plan plan = {map, call->query.shard, call->threads, min_count};
		const int64_t later = (int64_t)(sums.at_end + call->threads * sums.unwritten);

		budget_set_aside(later);
		const int result = metric == METRIC_ANI ? sum_seeds(matrix, &plan)
		    : metric == METRIC_KMER             ? sum_shared_kmers(matrix, &plan)
							: weigh_absent_words(call, texts, matrix);

		budget_set_aside(-later);
		if (result == 0 || call->threads == 1 || matrix->shared)
			return result;
		error_clear();
	}
}

static int
measure(struct invocation *call, struct collection *texts, struct matrix *matrix)
{
	const bool by_substitutions = metric_counts_substitutions(metric);
	const struct sums_memory sums = measure_sums(call, texts->count);
	const uint64_t least =
	    (sums.each_thread + sums.at_end) / 8 * 9; /* an eighth is for labels */
	struct text_map map = {0};

	if ((metric == METRIC_ANI &&
		alphabet_need_strands(texts->group.alphabet, "--metric ani")) ||
	    (by_substitutions && collection_need_text(texts)))
		return -1;
	texts->group.both_strands |= metric == METRIC_ANI;
	texts->text.both_strands = texts->group.both_strands;
	if (!budget_fits(least))
		return refuse_before_sorting(texts->starts ? &texts->text : NULL, 1,
		    least + (texts->starts ? 0 : cdawg_emit_memory(texts->graph, &call->query)),
		    "the matrix");
	for (size_t i = 0; i < texts->count; i++) {
		const char *name = collection_name(texts, i);

		if (matrix_add_name(matrix, strcmp(name, STANDARD_INPUT) == 0 ? "stdin" : name))
			return -1;
	}
	const bool failed = (texts->starts &&
				(text_map_fill(&map, &texts->text, texts->starts, texts->count) ||
				    check_texts(call, matrix, &map))) ||
	    (by_substitutions && prepare_substitutions(call, texts, matrix, &map)) ||
	    sum_pairs(call, texts, matrix, &map, sums);

	text_map_free(&map);
	return failed ? -1 : 0;
}

static int
check_metric(const struct invocation *call)
{
	const struct query *query = &call->query;

	if ((kmer_length || min_count_given) && metric != METRIC_KMER)
		return fail_usage(
		    "%s is for --metric kmer", kmer_length ? "--length" : "--min-count");
	if (min_count > 1 && call->circular)
		return fail_usage(
		    "--min-count is for reads, which are not circles; drop --circular");
	if (metric == METRIC_ANI && call->circular)
		return fail_usage(
		    "--metric ani needs no --circular, since a cut costs it only a few sites");
	if (metric_counts_substitutions(metric) &&
	    (query->min_length > 1 || query->max_length < UINT64_MAX || query->canonical))
		return fail_usage(
		    "-k, -K and --canonical choose absent words, which --metric %s does not use",
		    metric_names[metric]);
	return 0;
}

static bool
chooses_words(const struct invocation *call)
{
	const struct query *query = &call->query;
	const struct read_options *read = &call->read;

	return call->shard_given || kmer_length || min_count_given || groups_path ||
	    query->min_length > 1 || query->max_length < UINT64_MAX || query->canonical ||
	    call->per_record || call->circular || read->both_strands || read->alphabet.kind ||
	    read->regions.count || read->skip_lowercase || read->min_quality || read->min_mapq ||
	    read->exclude_flags;
}

static int
write_merged(struct invocation *call, struct matrix *matrix)
{
	if (chooses_words(call))
		return fail_usage(
		    "--merge only adds up; give the options that choose words to the shards");
	if (partials_merge(&call->inputs, matrix))
		return -1;
	if (metric_given && metric != matrix->metric)
		return fail_usage(
		    "--metric: the shards were run for %s", metric_names[matrix->metric]);
	return matrix_write(matrix, call->format == FORM_PAIRS, call->threads, call->output);
}

static int
write_measured(struct invocation *call, struct collection *texts, struct matrix *matrix)
{
	if (call->shard_given && call->format_given)
		return fail_usage("a shard writes partial sums; give -O to gmaw-dist --merge");
	matrix->metric = metric;
	if (check_metric(call) || collection_read(call, groups_path, texts) ||
	    measure(call, texts, matrix))
		return -1;
	if (matrix->count == 1)
		warning("there is only one text; give more files, or --per-record");
	return call->shard_given
	    ? partial_write(matrix, call->query.shard, run_number(call, texts), call->output)
	    : matrix_write(matrix, call->format == FORM_PAIRS, call->threads, call->output);
}

static int
run(struct invocation *call)
{
	struct collection texts = {0};
	struct matrix matrix = {0};
	int result = merge ? write_merged(call, &matrix) : write_measured(call, &texts, &matrix);

	collection_free(&texts);
	matrix_free(&matrix);
	return result;
}

static const struct option_spec own_options[] = {
    {"metric", 0, "NAME",
	"lw (the default), jaccard, cosine; or, in substitutions per site, ani or kmer",
	.choice = &metric, .choices = metric_names, .given = &metric_given},
    {"length", 0, "K", "the k of --metric kmer (default: by the texts' sizes)",
	.number = &kmer_length, .least = 1, .most = UINT64_C(1) << TEXT_POSITION_BITS},
    {"min-count", 0, "N",
	"for kmer on reads: only words at N places or more in a text (default: 1)",
	.number = &min_count, .least = 1, .most = UINT64_MAX, .given = &min_count_given},
    GROUPS_OPTION(&groups_path),
    {"merge", 0, NULL, "add up the outputs of --shard", SECTION_RESOURCES, .flag = &merge},
    {0},
};

const struct command this_command = {
    .name = "gmaw-dist",
    .summary = "Measure the distances between texts by their words, with no alignment.",
    .example = "gmaw-dist --metric ani a.fa b.fa c.fa >genomes.phy",
    .options = COLLECTION_OPTIONS,
    .formats = CHOICES("text", "tsv"),
    .formats_help = "text (the default: a PHYLIP matrix) or tsv",
    .own_options = own_options,
    .run = run,
};
