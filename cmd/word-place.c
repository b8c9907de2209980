/* word-place: writes a VCF of the changes to a genome that explain a list of new words. */
#include <inttypes.h>

#include "chain/placement.h"
#include "chain/vcf_writer.h"
#include "cli/word_input.h"

enum { AS_VCF, AS_BCF };

static const char *unplaced_path;

struct job {
	struct invocation *call;
	struct text genome;
	struct chains chains;
	struct placement placement;
	struct vcf_writer *writer;
	uint64_t calls, passes;
};

static int
read_genome(struct job *job)
{
	struct invocation *call = job->call;
	const char *path = inputs_take_first(&call->inputs);
	struct inputs inputs;

	if ((strcmp(path, "-") == 0) + inputs_from_standard_input(&call->inputs) > 1)
		return fail_usage(
		    "give the genome, and then the words; only one can be standard input");
	inputs_init(&inputs, &path, 1, call->threads);
	const int result = text_read_as(&inputs, &call->read,
	    (struct read_plan){.needs_letters = true, .coordinates = true}, &job->genome);

	inputs_close(&inputs);
	if (result == 0 && !alphabet_has_strands(&job->genome.alphabet))
		return fail("%s: the genome must be DNA or RNA, but it is %s", source_name_of(path),
		    alphabet_name(&job->genome.alphabet));
	return result;
}

static int
chain_words(struct job *job, struct chain_plan plan)
{
	job->call->read.alphabet = job->genome.alphabet;
	job->call->words.pool = true;
	job->call->words.counts = COUNTS_WANTED;
	struct word_reader *reader = word_input_open(job->call);
	const int result = reader ? chains_build(&job->chains, reader, plan) : -1;

	word_reader_close(reader);
	return result;
}

static int
put_call(void *context, const struct call *call)
{
	struct job *job = context;

	job->calls++;
	job->passes += !memchr(call->doubts, true, sizeof(call->doubts));
	return vcf_writer_put(job->writer, call);
}

static int
write_unplaced(const struct job *job, struct output *output)
{
	struct fasta_writer *writer = fasta_writer_new(output, &job->genome.alphabet, FASTA_WIDTH);
	const int result = writer
	    ? placement_write_unplaced(&job->placement, &job->genome, &job->chains, writer)
	    : -1;

	fasta_writer_free(writer);
	return result;
}

static void
summarise(const struct job *job)
{
	const struct placement *placement = &job->placement;

	if (2 * placement->old_words > placement->explained_words)
		warning("the genome has %" PRIu64
			" of the words as they are; find the words against "
			"this genome, and with -r",
		    placement->old_words);
	notice("%" PRIu64 " of %" PRIu64 " words are explained by %" PRIu64
	       " change%s, of which %" PRIu64 " pass",
	    placement->explained_words, job->chains.word_count, job->calls,
	    job->calls == 1 ? "" : "s", job->passes);
}

static int
run(struct invocation *call)
{
	const struct chain_plan plan = {.both_strands = true,
	    .past_weak_branches = true,
	    call->threads,
	    call->temporary_directory};
	const bool binary = call->format_given ? call->format == AS_BCF
					       : output_name_has_suffix(call->output_path, ".bcf");
	struct output *unplaced = NULL;
	struct job job = {.call = call};

	if (unplaced_path && output_paths_clash(call->output_path, unplaced_path))
		return fail_usage("--unplaced and the VCF need a file each");
	bool failed =
	    (unplaced_path && !(unplaced = output_open(unplaced_path, call->compression))) ||
	    read_genome(&job) ||
	    !(job.writer = vcf_writer_new(call->output, &job.genome, binary)) ||
	    chain_words(&job, plan) ||
	    placement_find(&job.placement, &job.genome, &job.chains, plan) ||
	    calls_each(&job.placement.sightings, put_call, &job) || vcf_writer_finish(job.writer) ||
	    (unplaced && write_unplaced(&job, unplaced));

	vcf_writer_free(job.writer);
	if (failed)
		output_discard(unplaced);
	else if (!(failed = unplaced && output_commit(unplaced)))
		summarise(&job);
	placement_free(&job.placement);
	chains_free(&job.chains);
	text_free(&job.genome);
	return failed ? -1 : 0;
}

static const struct option_spec options[] = {
    {"unplaced", 0, "FILE", "write the chains that no change explains, as FASTA", SECTION_OUTPUT,
	.string = &unplaced_path},
    {0},
};

const struct command this_command = {
    .name = "word-place",
    .summary = "Write a VCF of the changes to a genome that explain new words.",
    .example = "gmaw-specific -r --length 31 --min-count 3 -O bin genome.fa tumour.fq | word-place "
	       "genome.fa",
    .operands = "GENOME [LIST...]",
    .options = OPTIONS_LISTS | OPTIONS_TEMPORARY,
    .formats = CHOICES("vcf", "bcf"),
    .formats_help = "vcf (the default) or bcf",
    .own_options = options,
    .run = run,
};
