/* Deals the files to the sides, and steps through their chunks, which it has matched. */
#include "readfilter/read_input.h"

#include <htslib/sam.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "readfilter/record_writer.h"
#include "seqio/parser.h"

static int
next_chunk(struct read_input *input, unsigned number)
{
	struct read_side *side = &input->sides[number];
	const int more = record_queue_next(side->queue, input->sides[!number].queue, &side->chunk);

	if (more <= 0)
		side->chunk = NULL;
	side->next = side->part = 0;
	side->matched = false;
	return more < 0 ? -1 : 0;
}

/* Both sides are opened before either is read, since one writer may feed them through FIFOs. */
static int
open_sides(struct read_input *input, const struct inputs *files, const struct read_options *options,
    unsigned sides)
{
	const size_t count = files->count / sides;

	input->side_count = sides;
	for (unsigned number = 0; number < sides; number++) {
		struct read_side *side = &input->sides[number];

		if (!(side->paths = memory_alloc(count, sizeof(*side->paths))))
			return -1;
		side->path_count = count;
		for (size_t i = 0; i < count; i++)
			side->paths[i] = files->paths[i * sides + number];
		if (!(side->queue =
			    record_queue_start(side->paths, count, options, files->threads)))
			return -1;
	}
	for (unsigned number = 0; number < sides; number++)
		if (next_chunk(input, number) || !input->sides[number].chunk)
			return -1;
	input->origin = record_queue_origin(input->sides[0].queue);
	input->aligned = input->origin->format->traits & HAS_ALIGNMENTS;
	return 0;
}

/* Returns the read at hand in `side`, without its matches. */
static struct read
read_at_hand(struct read_side *side)
{
	const struct layout *layout = &side->chunk->text.layout;
	const struct originals *records = &side->chunk->records;
	const struct record *record = &layout->records[side->next];

	while (side->part + 1 < layout->part_count &&
	    layout->parts[side->part + 1].first_record <= side->next)
		side->part++;
	struct read read = {.file = layout_name(layout, layout->parts[side->part].name),
	    .name = layout_name(layout, record->name),
	    .original = records->bytes.data + records->starts[side->next],
	    .size = originals_size(records, side->next),
	    .score.symbols = record->length};

	read.flags = original_flags(record_queue_origin(side->queue), read.original);
	read.name_length = strlen(read.name);
	if (!(read.flags & BAM_FREAD1) != !(read.flags & BAM_FREAD2))
		read.name_length -= min_u64(read.name_length, 2);
	return read;
}

/* Returns whether two sides of alignments start with the two mates of one name, or are empty. */
static bool
start_with_mates(struct read_input *input)
{
	const size_t counts[] = {
	    input->sides[0].chunk->records.count, input->sides[1].chunk->records.count};

	if (!counts[0] || !counts[1])
		return counts[0] == counts[1];
	const struct read first = read_at_hand(&input->sides[0]),
			  second = read_at_hand(&input->sides[1]);

	return (first.flags ^ second.flags) & BAM_FREAD2 &&
	    first.name_length == second.name_length &&
	    memcmp(first.name, second.name, first.name_length) == 0;
}

static int
reopen_as_one_side(
    struct read_input *input, const struct inputs *files, const struct read_options *options)
{
	struct stat status;

	for (size_t i = 0; i < files->count; i++)
		if (stat(files->paths[i], &status) || !S_ISREG(status.st_mode))
			return fail_usage("%s: --paired takes one pipe of alignments; join them "
					  "with samtools cat",
			    source_name_of(files->paths[i]));
	read_input_close(input);
	return open_sides(input, files, options, 1);
}

int
read_input_open(struct read_input *input, const struct inputs *files,
    const struct read_options *options, bool paired)
{
	const unsigned sides = paired && files->count % 2 == 0 ? 2 : 1;

	if (open_sides(input, files, options, sides))
		return -1;
	if (sides == 1)
		return paired && files->count > 1 && !input->aligned
		    ? fail_usage(
			  "--paired takes mate files two by two, or one file with both mates")
		    : 0;
	const struct originals *second = record_queue_origin(input->sides[1].queue);

	if (input->aligned && !start_with_mates(input))
		return reopen_as_one_side(input, files, options);
	if (input->aligned && second->format->traits & HAS_ALIGNMENTS)
		return originals_check_mate(input->origin, second, source_name_of(files->paths[1]));
	if (second->format != input->origin->format && second->format != &EMPTY_FORMAT &&
	    input->origin->format != &EMPTY_FORMAT)
		return fail_usage(
		    "%s: two mate files must both be FASTQ, or both of another format",
		    source_name_of(files->paths[1]));
	return 0;
}

int
read_input_peek(struct read_input *input, unsigned number, struct read *read)
{
	struct read_side *side = &input->sides[number];

	while (side->chunk && side->next == side->chunk->records.count)
		if (next_chunk(input, number))
			return -1;
	if (!side->chunk)
		return 0;
	if (!side->matched &&
	    (RESERVE(side->matches, side->match_capacity, side->chunk->records.count) ||
		read_matcher_run(input->matcher, side->chunk, side->matches)))
		return -1;
	const struct read_matches *matches = &side->matches[side->next];

	side->matched = true;
	*read = read_at_hand(side);
	read->score.places = atomic_load_explicit(&matches->places, memory_order_relaxed);
	read->score.covered = atomic_load_explicit(&matches->covered, memory_order_relaxed);
	return 1;
}

void
read_input_close(struct read_input *input)
{
	for (struct read_side *side = input->sides; side < input->sides + 2; side++) {
		record_queue_stop(side->queue);
		free(side->paths);
		free(side->matches);
		*side = (struct read_side){0};
	}
}
