#include "cli/collection.h"
#include "cli/distances.h"
#include "cli/values.h"
#include "gmaw/partial.h"

static int metric = -1;
static bool merge;

static int
set_metric(struct invocation *call, const char *value)
{
	(void)call;
	metric = parse_choice("--metric", value, metric_names, METRICS);
	return metric < 0 ? -1 : 0;
}

static int
set_merge(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	merge = true;
	return 0;
}

/* So that --shard 1/1 can be told from no --shard. */
static void
set_defaults(struct invocation *call)
{
	call->query.shard.count = 0;
}

static bool
chooses_words(const struct invocation *call)
{
	const struct query *query = &call->query;
	const struct read_options *read = &call->read;

	return query->shard.count || query->min_length > 1 || query->max_length < UINT64_MAX ||
	    query->canonical || call->per_record || call->circular || read->both_strands ||
	    read->alphabet.kind || read->region_count || read->skip_lowercase || read->min_quality;
}

static int
write_merged(struct invocation *call, struct matrix *matrix)
{
	if (chooses_words(call))
		return fail_usage(
		    "--merge only adds up; give the options that choose words to the shards");
	if (partials_merge(&call->inputs, matrix))
		return -1;
	if (metric >= 0 && (enum metric)metric != matrix->metric)
		return fail_usage(
		    "--metric: the shards were run for %s", metric_names[matrix->metric]);
	return matrix_write(matrix, call->query.format, call->output);
}

static int
write_measured(struct invocation *call, struct matrix *matrix)
{
	const enum format format = call->query.format;
	const bool partial = call->query.shard.count > 0;
	uint64_t run;

	if (partial && call->format_given)
		return fail_usage("a shard writes partial sums; give -O to gmaw-dist --merge");
	call->query.shard.count += !partial;
	matrix->metric = metric < 0 ? METRIC_LW : (enum metric)metric;
	if (distances_measure(call, matrix, &run))
		return -1;
	if (matrix->count == 1)
		warning("there is only one text; give more files, or --per-record");
	return partial ? partial_write(matrix, call->query.shard, run, call->output)
		       : matrix_write(matrix, format, call->output);
}

static int
run(struct invocation *call)
{
	struct matrix matrix = {0};
	int result = merge ? write_merged(call, &matrix) : write_measured(call, &matrix);

	matrix_free(&matrix);
	return result;
}

static const struct option_spec own_options[] = {
    {"metric", 0, "NAME", "lw (the default), jaccard or cosine", set_metric},
    {"merge", 0, NULL, "add up the outputs of --shard", set_merge},
    {0},
};

static const struct command command = {
    .name = "gmaw-dist",
    .operands = "[file ...]",
    .summary = "Measure the distances between texts by their minimal absent words.",
    .options = COLLECTION_OPTIONS,
    .formats = FORMAT_BIT(FORMAT_TEXT) | FORMAT_BIT(FORMAT_TSV),
    .own_options = own_options,
    .set_defaults = set_defaults,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
