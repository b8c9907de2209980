/* Writing and merging the partial sums of gmaw-dist --shard. */
#include "gmaw/partial.h"

#include <inttypes.h>
#include <libdeflate.h>
#include <stdlib.h>

#include "base/buffer.h"
#include "base/memory.h"

#define MAGIC "gmaw-sums"

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
#define CHECKSUMS_MATTER false
#else
#define CHECKSUMS_MATTER true
#endif

/* Sums are written in the first version that can hold them. */
enum { VERSION = 3, SHARDS_MAX = 1 << 16 };

struct writer {
	struct output *output;
	struct buffer line;
	uint32_t checksum; /* of the lines so far */
};

/* Ends the line at hand with `count` more fields, and writes it. */
static int
write_line(struct writer *writer, const uint128 *numbers, size_t count)
{
	struct buffer *line = &writer->line;

	for (size_t i = 0; i < count; i++)
		if (buffer_byte(line, '\t') || buffer_decimal(line, numbers[i]))
			return -1;
	if (buffer_byte(line, '\n'))
		return -1;
	writer->checksum = libdeflate_crc32(writer->checksum, line->data, line->size);
	return output_drain(writer->output, line);
}

/* A control byte in a name is written as a space; the final matrix has _ for both. */
static int
write_rows(struct writer *writer, const struct matrix *matrix)
{
	const size_t sums = metric_sums(matrix->metric), count = matrix->count;
	struct buffer *line = &writer->line;

	for (size_t row = 0; row < count; row++) {
		if (buffer_format(line, "text\t%s", matrix->names[row]))
			return -1;
		for (size_t i = strlen("text\t"); i < line->size; i++)
			line->data[i] = line->data[i] < ' ' ? ' ' : line->data[i];
		if (write_line(
			writer, matrix->shared + sums * pair_index(row, 0), sums * (row + 1)))
			return -1;
	}
	for (size_t row = 0; matrix->too_long && row < count; row++)
		if (buffer_string(line, "long") ||
		    write_line(writer, matrix->too_long + row * count, count))
			return -1;
	if (matrix->parameters &&
	    (buffer_string(line, "facts") ||
		write_line(writer, matrix->parameters, matrix_parameter_count(matrix))))
		return -1;
	return output_format(writer->output, "end\t%" PRIu32 "\n", writer->checksum);
}

int
partial_write(const struct matrix *matrix, struct shard shard, uint64_t run, struct output *output)
{
	struct writer writer = {.output = output};
	const int version = matrix->parameters ? 3 : 1 + (matrix->too_long != NULL);
	const bool failed = buffer_format(&writer.line, MAGIC "\t%d\t%u\t%u\t%s\t%" PRIu64, version,
				shard.index + 1, shard.count, metric_names[matrix->metric], run) ||
	    write_line(&writer, NULL, 0) || write_rows(&writer, matrix);

	buffer_free(&writer.line);
	return failed ? -1 : 0;
}

struct merger {
	struct matrix *matrix;
	size_t capacity; /* of the triangle */
	uint128 run;
	unsigned shard_count, merged;
	uint64_t seen[SHARDS_MAX / 64];

	struct source *source;
	char *rest;                 /* of the line */
	uint32_t checksum, earlier; /* of the shard's lines so far, and of all but the last */
};

static int
damaged(const struct merger *merger)
{
	return fail_at(source_location(merger->source),
	    "the partial sums are cut short or damaged; run that shard again");
}

static int
foreign(const struct merger *merger)
{
	return fail_at(source_location(merger->source),
	    "this shard is of another input, or was run with other options");
}

/* Returns 1 with the first field of the next line that is not blank, 0 at the end, or -1. */
static int
next_line(struct merger *merger, const char **keyword)
{
	size_t length;
	int found;

	do
		found = source_line(merger->source, &merger->rest, &length);
	while (found > 0 && length == 0);
	if (found <= 0)
		return found;
	merger->earlier = merger->checksum;
	merger->checksum =
	    libdeflate_crc32(libdeflate_crc32(merger->checksum, merger->rest, length), "\n", 1);
	*keyword = strsep(&merger->rest, "\t");
	return 1;
}

static int
read_number(struct merger *merger, uint128 *number)
{
	const char *field = strsep(&merger->rest, "\t");

	*number = 0;
	if (!field || !*field)
		return damaged(merger);
	for (; *field; field++) {
		if (*field < '0' || *field > '9' || *number >= (uint128)-1 / 10)
			return damaged(merger);
		*number = *number * 10 + (unsigned)(*field - '0');
	}
	return 0;
}

static int
read_metric(struct merger *merger, enum metric *metric)
{
	const char *name = strsep(&merger->rest, "\t");

	for (*metric = 0; name && *metric < METRICS; ++*metric)
		if (strcmp(name, metric_names[*metric]) == 0)
			return 0;
	return damaged(merger);
}

static int
read_header(struct merger *merger)
{
	uint128 version, shard, count, run;
	enum metric metric;

	if (read_number(merger, &version))
		return -1;
	if (version < 1 || version > VERSION)
		return fail_at(source_location(merger->source),
		    "partial sums of another version of gmaw-dist");
	if (read_number(merger, &shard) || read_number(merger, &count) ||
	    read_metric(merger, &metric) || read_number(merger, &run))
		return -1;
	if (shard < 1 || shard > count || count > SHARDS_MAX)
		return damaged(merger);
	if (merger->merged &&
	    (count != merger->shard_count || run != merger->run ||
		metric != merger->matrix->metric))
		return foreign(merger);
	if (bit_get(merger->seen, (uint64_t)shard - 1))
		return fail_at(
		    source_location(merger->source), "this shard has been given already");
	bit_set(merger->seen, (uint64_t)shard - 1);
	merger->shard_count = (unsigned)count;
	merger->run = run;
	merger->matrix->metric = metric;
	return 0;
}

/* Adds the rest of the line, which must be `count` numbers, to `sums`. */
static int
add_numbers(struct merger *merger, uint128 *sums, size_t count)
{
	for (uint128 number; count > 0; count--, *sums++ += number)
		if (read_number(merger, &number))
			return -1;
	return merger->rest ? damaged(merger) : 0;
}

static int
read_row(struct merger *merger, size_t row)
{
	struct matrix *matrix = merger->matrix;
	const char *name = strsep(&merger->rest, "\t");
	const size_t sums = metric_sums(matrix->metric), first = sums * pair_index(row, 0),
		     count = sums * (row + 1);

	if (!name)
		return damaged(merger);
	if (merger->merged && (row >= matrix->count || strcmp(name, matrix->names[row]) != 0))
		return foreign(merger);
	if (!merger->merged) {
		if (matrix_add_name(matrix, name) ||
		    RESERVE(matrix->shared, merger->capacity, first + count))
			return -1;
		memset(matrix->shared + first, 0, count * sizeof(*matrix->shared));
	}
	return add_numbers(merger, matrix->shared + first, count);
}

static int
read_long_row(struct merger *merger, size_t row)
{
	struct matrix *matrix = merger->matrix;

	if (row >= matrix->count)
		return damaged(merger);
	if (!matrix->too_long &&
	    !(matrix->too_long = memory_zeroed(matrix->count * matrix->count, sizeof(uint128))))
		return -1;
	return add_numbers(merger, matrix->too_long + row * matrix->count, matrix->count);
}

/* The parameters are not added up: every shard must have the same. */
static int
read_parameters(struct merger *merger)
{
	struct matrix *matrix = merger->matrix;
	const size_t count = matrix_parameter_count(matrix);
	uint128 *earlier = matrix->parameters;
	int result = (matrix->parameters = memory_zeroed(count, sizeof(*earlier)))
	    ? add_numbers(merger, matrix->parameters, count)
	    : -1;

	if (result == 0 && earlier &&
	    memcmp(earlier, matrix->parameters, count * sizeof(*earlier)) != 0)
		result = foreign(merger);
	free(earlier);
	return result;
}

static int
read_rows(struct merger *merger)
{
	const char *keyword;
	uint128 checksum;
	size_t rows = 0;
	int found;

	while ((found = next_line(merger, &keyword)) > 0 && strcmp(keyword, "text") == 0)
		if (read_row(merger, rows++))
			return -1;
	for (size_t row = 0; found > 0 && strcmp(keyword, "long") == 0; row++)
		found = read_long_row(merger, row) ? -1 : next_line(merger, &keyword);
	if (found > 0 && metric_counts_substitutions(merger->matrix->metric))
		found = (strcmp(keyword, "facts") != 0 ? damaged(merger) : read_parameters(merger))
		    ? -1
		    : next_line(merger, &keyword);
	if (found < 0)
		return -1;
	if (!found || strcmp(keyword, "end") != 0 || read_number(merger, &checksum) ||
	    (CHECKSUMS_MATTER && checksum != merger->earlier) || merger->rest)
		return damaged(merger);
	return rows == merger->matrix->count ? 0 : foreign(merger);
}

static int
read_file(void *context, const struct input *input)
{
	struct merger *merger = context;
	const char *keyword;
	int found;

	merger->source = input->source;

	for (merger->checksum = 0; (found = next_line(merger, &keyword)) > 0;
	     merger->checksum = 0) {
		if (strcmp(keyword, MAGIC) != 0)
			return fail_at(source_location(merger->source),
			    "not partial sums; they come from gmaw-dist --shard");
		if (read_header(merger) || read_rows(merger))
			return -1;
		merger->merged++;
	}
	return found;
}

int
partials_merge(struct inputs *inputs, struct matrix *matrix)
{
	struct merger merger = {.matrix = matrix};

	if (inputs_each(inputs, read_file, &merger))
		return -1;
	if (!merger.merged)
		return fail("no partial sums in the input; they come from gmaw-dist --shard");
	for (unsigned shard = 0; shard < merger.shard_count; shard++)
		if (!bit_get(merger.seen, shard))
			return fail("shard %u/%u is missing; give every shard's output", shard + 1,
			    merger.shard_count);
	return 0;
}
