#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "cli/width.h"
#include "seq/region.h"
#include "seqio/fasta_writer.h"

struct request {
	const char *region;
	bool found;
};

static struct request *requests;
static size_t request_count, request_capacity;

static int
add_region(struct invocation *call, const char *value)
{
	(void)call;
	if (RESERVE(requests, request_capacity, request_count + 1))
		return -1;
	requests[request_count++] = (struct request){value, false};
	return 0;
}

static int
write_symbols(void *writer, const uint8_t *codes, uint64_t count)
{
	return codes ? fasta_write_codes(writer, codes, count) : fasta_write_breaks(writer, count);
}

static int
write_stretch(struct fasta_writer *writer, struct cdawg *graph, struct stretch stretch)
{
	const struct layout *layout = cdawg_subject(graph)->layout;
	const struct record *record = &layout->records[stretch.record];
	bool whole = stretch.start == 0 && stretch.end == record->length;

	if (fasta_begin_range(writer, layout_name(layout, record->name), stretch.start,
		whole ? 0 : stretch.end) ||
	    cdawg_spell(
		graph, stretch.position, stretch.end - stretch.start, write_symbols, writer))
		return -1;
	return fasta_end(writer);
}

static int
write_records(struct fasta_writer *writer, struct cdawg *graph)
{
	const struct layout *layout = cdawg_subject(graph)->layout;

	for (size_t i = 0; i < layout->record_count; i++) {
		const struct record *record = &layout->records[i];

		if (write_stretch(writer, graph,
			(struct stretch){
			    i, record->start, record->origin, record->origin + record->length}))
			return -1;
	}
	return 0;
}

/* Of joined graphs, the first that has a region's record answers for it. */
static int
write_regions(struct fasta_writer *writer, struct cdawg *graph)
{
	struct record_index records;
	int result = record_index_init(&records, cdawg_subject(graph)->layout);

	for (size_t i = 0; result == 0 && i < request_count; i++) {
		struct stretch stretch;

		if (!requests[i].found &&
		    (result = record_index_region(&records, requests[i].region, &stretch)) > 0) {
			requests[i].found = true;
			result = write_stretch(writer, graph, stretch);
		}
	}
	record_index_free(&records);
	return result;
}

static int
extract(void *output, struct cdawg *graph, const char *name)
{
	struct fasta_writer *writer =
	    fasta_writer_new(output, &cdawg_subject(graph)->alphabet, width_chosen());

	(void)name;
	if (!writer)
		return -1;
	int result = request_count ? write_regions(writer, graph) : write_records(writer, graph);

	fasta_writer_free(writer);
	return result;
}

static int
run(struct invocation *call)
{
	if (graphs_each(call, extract, call->output))
		return -1;
	for (size_t i = 0; i < request_count; i++)
		if (!requests[i].found)
			return region_unknown(requests[i].region);
	return 0;
}

static const struct option_spec own_options[] = {
    {"region", 0, "REGION", "write only NAME[:START-END]; repeatable", add_region},
    WIDTH_OPTION,
    {0},
};

static const struct command command = {
    .name = "cdawg-extract",
    .operands = "[file ...]",
    .summary = "Write the text of a CDAWG, or regions of it, as FASTA.",
    .options = OPTIONS_ALPHABET | OPTIONS_MASKING,
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	int status = command_main(&command, argc, argv);

	free(requests);
	return status;
}
