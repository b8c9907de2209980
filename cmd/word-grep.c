/* word-grep: keeps the reads, or other records, that hold a word of a list. */
#include "cli/word_set_input.h"
#include "readfilter/read_filter.h"
#include "seqio/cram_reference.h"
#include "seqio/parser.h"

static struct read_filter filter = {.min_hits = 1};
static const char *mate_path;
static bool counting;

struct grep {
	struct invocation *call;
	struct word_set set;
	struct output *mate_output;
};

static int
check_options(const struct invocation *call)
{
	if (mate_path && !filter.paired)
		return fail_usage("--mate-output needs --paired");
	if (counting && (mate_path || call->format_given))
		return fail_usage("-c writes no records; drop -O and --mate-output");
	if (mate_path && output_paths_clash(mate_path, call->output_path))
		return fail_usage("--mate-output is the output too; give each a file of its own");
	if (filter.paired && call->inputs.count > 2)
		return fail_usage("--paired takes two mate files, or one file with both mates");
	return 0;
}

/* Both mate files are opened before either is read. */
static int
open_inputs(const struct invocation *call)
{
	const struct inputs *inputs = &call->inputs;
	const size_t sides = filter.paired ? inputs->count : 1;

	for (size_t side = 0; side < sides; side++) {
		filter.inputs[side].name = source_name_of(inputs->paths[side]);
		if (!(filter.inputs[side].queue = record_queue_start(
			  inputs->paths + side, inputs->count / sides, &call->read, call->threads)))
			return -1;
	}
	for (size_t side = 0; side < sides; side++) {
		struct filter_input *input = &filter.inputs[side];

		if (record_queue_next(input->queue, filter.inputs[!side].queue, &input->chunk) <= 0)
			return -1;
		const struct sequence_format *found = record_queue_origin(input->queue)->format;

		if (side &&
		    (found->traits & HAS_ALIGNMENTS ||
			found != record_queue_origin(filter.inputs[0].queue)->format))
			return fail_usage(
			    "%s: two mate files must both be FASTQ, or both FASTA", input->name);
	}
	return 0;
}

static struct record_writer *
open_writer(const struct invocation *call, struct output *output, const char *path)
{
	return record_writer_new(output, record_queue_origin(filter.inputs[0].queue),
	    (struct record_writer_plan){
		call->format_given ? call->format : AS_GIVEN, path, &call->read, call->threads});
}

static int
grep_inputs(struct grep *grep, const char *words)
{
	struct invocation *call = grep->call;

	if ((mate_path && !(grep->mate_output = output_open(mate_path, call->threads))) ||
	    cram_keep_search_local() || open_inputs(call) ||
	    word_set_load(&grep->set, call, words, &filter.inputs[0].chunk->text))
		return -1;
	if (counting)
		return read_filter_run(&filter) ? -1 : output_number(call->output, filter.kept);
	if (!(filter.writers[1] = filter.writers[0] =
		    open_writer(call, call->output, call->output_path)) ||
	    (mate_path && !(filter.writers[1] = open_writer(call, grep->mate_output, mate_path))) ||
	    read_filter_run(&filter) || record_writer_finish(filter.writers[0]) ||
	    (mate_path && record_writer_finish(filter.writers[1])))
		return -1;
	return output_flush(call->output);
}

static int
run(struct invocation *call)
{
	struct grep grep = {.call = call};
	const char *words = word_set_take_path(call);

	filter.set = &grep.set;
	filter.threads = call->threads;
	bool failed = !words || check_options(call) || grep_inputs(&grep, words);

	if (filter.writers[1] != filter.writers[0])
		record_writer_free(filter.writers[1]);
	record_writer_free(filter.writers[0]);
	record_queue_stop(filter.inputs[0].queue);
	record_queue_stop(filter.inputs[1].queue);
	word_set_free(&grep.set);
	if (failed) {
		output_discard(grep.mate_output);
		return -1;
	}
	return grep.mate_output ? output_commit(grep.mate_output) : 0;
}

static const struct option_spec own_options[] = {
    {"min-hits", 0, "N", "keep records with words at N places or more (default: 1)",
	.number = &filter.min_hits, .least = 1},
    {"invert", 0, NULL, "keep the other records", .flag = &filter.invert},
    {"paired", 0, NULL, "keep both mates if their hits together pass", .flag = &filter.paired},
    {"count", 'c', NULL, "print only the number of records", SECTION_OUTPUT, .flag = &counting},
    {"mate-output", 0, "FILE", "write the second mates here", SECTION_OUTPUT, .string = &mate_path},
    {0},
};

static const struct command command = {
    .name = "word-grep",
    .summary = "Keep the reads, or other records, that hold a word of a list.",
    .example = "gmaw-specific -r --length 31 -O bin genome.fa tumour.fq | word-grep - tumour.fq",
    .operands = "words [file ...]",
    .options = WORD_SET_OPTIONS,
    .formats = CHOICES("sam", "bam", "cram", "fastq", "fasta"),
    .formats_help = "sam, bam, cram, fastq or fasta (default: as the input, or bam)",
    .own_options = own_options,
    .run = run,
};

int
main(int argc, char **argv)
{
	return command_main(&command, argc, argv);
}
