/* cdawg-extract: spells the records or regions of a CDAWG. */
#include <stdlib.h>

#include "cli/cdawg_input.h"
#include "seq/region.h"
#include "seqio/fasta_writer.h"

static struct string_list regions;

/*
 * Under --region the graphs are kept until all have been read, so that the regions come in order.
 */
struct extraction {
	struct invocation *call;
	struct cdawg **graphs;
	size_t count, capacity;
	struct record_index records;
	struct text text; /* of sequence files, which their graph needs */
};

static int
write_symbols(void *writer, const uint8_t *codes, uint64_t count)
{
	return codes ? fasta_write_codes(writer, codes, count) : fasta_write_breaks(writer, count);
}

static int
write_locus(struct fasta_writer *writer, struct cdawg *graph, const struct locus *locus)
{
	bool whole = locus->start == 0 && locus->end == locus->record->length;

	if (fasta_begin_range(writer, locus->name, locus->start, whole ? 0 : locus->end) ||
	    cdawg_spell(graph, locus->position, locus->end - locus->start, write_symbols, writer))
		return -1;
	return fasta_end(writer);
}

/* Writes a region or, with NULL, every record. */
static int
extract(const struct invocation *call, struct cdawg *graph, const struct locus *region)
{
	const struct cdawg_subject *subject = cdawg_subject(graph);
	struct fasta_writer *writer =
	    fasta_writer_new(call->output, &subject->alphabet, call->width);
	bool failed = !writer || (region && write_locus(writer, graph, region));

	for (size_t i = 0; !region && !failed && i < subject->layout->record_count; i++) {
		struct locus record = locus_of_record(subject->layout, i);

		failed = write_locus(writer, graph, &record);
	}
	fasta_writer_free(writer);
	return failed ? -1 : 0;
}

static int
extract_whole(void *call, struct cdawg *graph, const char *name)
{
	(void)name;
	return extract(call, graph, NULL);
}

static int
extract_region(void *context, const struct locus *locus)
{
	const struct extraction *extraction = context;

	return extract(extraction->call, extraction->graphs[locus->text], locus);
}

static int
build_graph(struct extraction *extraction, struct cdawg **graph)
{
	struct invocation *call = extraction->call;
	const struct cdawg_plan plan = graph_plan(call);
	uint64_t needed;
	int result = text_read(&call->inputs, &call->read, &extraction->text)
	    ? -1
	    : cdawg_build(&extraction->text, &plan, graph, &needed);

	return result > 0 ? cdawg_refuse(needed) : result;
}

static int
keep_graph(void *context, const struct input *input)
{
	struct extraction *extraction = context;
	struct cdawg *graph;

	if (memory_reserve(&extraction->graphs, &extraction->capacity, extraction->count + 1,
		sizeof(void *)) ||
	    (extraction->count == 0 && input->kind != STREAM_CDAWG
		    ? build_graph(extraction, &graph)
		    : !(graph = graph_read(extraction->call, input->source))))
		return -1;
	extraction->graphs[extraction->count++] = graph;
	return record_index_add(&extraction->records, cdawg_subject(graph)->layout);
}

static int
extract_regions(struct extraction *extraction)
{
	if (inputs_each(&extraction->call->inputs, keep_graph, extraction))
		return -1;
	for (size_t i = 0; i < regions.count; i++) {
		int found = record_index_region(
		    &extraction->records, regions.items[i], extract_region, extraction);

		if (found <= 0)
			return found < 0 ? -1 : region_unknown(regions.items[i]);
	}
	return 0;
}

static int
run(struct invocation *call)
{
	struct extraction extraction = {.call = call};
	int result =
	    regions.count ? extract_regions(&extraction) : graphs_each(call, extract_whole, call);

	for (size_t i = 0; i < extraction.count; i++)
		cdawg_free(extraction.graphs[i]);
	free(extraction.graphs);
	record_index_free(&extraction.records);
	text_free(&extraction.text);
	return result;
}

static const struct option_spec own_options[] = {
    {"region", 0, "REGION", "write only NAME[:START-END]; repeatable", .list = &regions},
    {0},
};

const struct command this_command = {
    .name = "cdawg-extract",
    .summary = "Write the text of a CDAWG, or regions of it, as FASTA.",
    .example = "cdawg-build strains.fa | cdawg-extract --region strain2:101-200",
    .options = OPTIONS_ALPHABET | OPTIONS_MASKING | OPTIONS_WIDTH,
    .own_options = own_options,
    .run = run,
};
