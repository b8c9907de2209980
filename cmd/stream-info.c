#include "engine/cdawg/cdawg.h"
#include "cli/command.h"
#include "seqio/sequence_stream.h"
#include "engine/isaw/isaw.h"
#include "word/word_decoder.h"
#include "seqio/rle_stream.h"

static int (*const describe[])(struct source *, struct buffer *) = {
    [STREAM_SEQUENCE] = sequence_describe,
    [STREAM_WORDS] = words_describe,
    [STREAM_CDAWG] = cdawg_describe,
    [STREAM_RLE] = rle_describe,
    [STREAM_ISAW] = isaw_describe,
};

/* A file holds one stream or more.  A blank line comes between two streams' facts. */
static int
describe_file(struct source *source, struct buffer *facts, struct output *output)
{
	const uint8_t *data;
	enum stream_kind kind;
	unsigned version;
	size_t size;

	do {
		bool first = facts->size == 0;

		facts->size = 0;
		if (stream_sniff_version(source, &kind, &version))
			return -1;
		if (kind == STREAM_NONE)
			return fail("%s: not a mawtools stream; seq-pack makes one from sequences",
			    source_name(source));
		if (buffer_format(facts, "%skind\t%s\nversion\t%u\n", first ? "" : "\n",
			stream_kind_name(kind), version) ||
		    describe[kind](source, facts) ||
		    output_write(output, facts->data, facts->size) ||
		    source_peek(source, 1, &data, &size))
			return -1;
	} while (size);
	return 0;
}

static int
run(struct invocation *call)
{
	struct buffer facts = {0};
	struct source *source;
	int found;

	while ((found = inputs_current(&call->inputs, &source)) > 0 &&
	    describe_file(source, &facts, call->output) == 0)
		inputs_advance(&call->inputs);
	buffer_free(&facts);
	return found ? -1 : 0;
}

static const struct command command = {
    .name = "stream-info",
    .operands = "[file ...]",
    .summary = "Check streams to their ends, and describe them.",
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
