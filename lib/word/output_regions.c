/* The output types for the stretches that words cover: BED3, and FASTA. */
#include "word/private.h"

#include "seqio/bed.h"
#include "seqio/fasta_writer.h"

static int
write_interval(struct emitter *emitter, const struct found_word *region)
{
	if (bed_append_interval(&emitter->pending, region->place))
		return -1;
	emitter->pending.data[emitter->pending.size - 1] = '\n';
	return 0;
}

const struct output_type REGIONS_OUTPUT = {"regions", SUPPLY_REGIONS,
    {.lengths = true, .positions = true, .regions = true}, .write = write_interval};

/* A long region may come in pieces of whole lines.  Only the first has a place. */
static int
write_record(struct emitter *emitter, const struct found_word *region)
{
	struct buffer *to = &emitter->pending;

	if (region->place &&
	    fasta_append_range_header(
		to, region->place->name, region->place->start, region->place->end))
		return -1;
	for (uint64_t done = 0; done < region->length; done += FASTA_WIDTH)
		if (spelling_append_word(to, &emitter->report->spelling,
			region->codes + codes_size(emitter->report->bits, done),
			min_u64(region->length - done, FASTA_WIDTH), ESCAPE_NAME) ||
		    buffer_byte(to, '\n') || emitter_pass_on(emitter))
			return -1;
	return 0;
}

const struct output_type REGION_FASTA_OUTPUT = {"region-fasta", SUPPLY_REGIONS,
    {.lengths = true, .letters = true, .positions = true, .regions = true}, .write = write_record};
