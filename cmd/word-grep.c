/* word-grep: keeps the reads, or other records, that hold a word of a list or of a genome. */
#include "base/budget.h"
#include "cli/reference_input.h"
#include "cli/word_set_input.h"
#include "readfilter/read_filter.h"
#include "seqio/cram_reference.h"

/* The bytes that the chunks of one side, and their matches, take when the records are reads. */
enum { SIDE_MEMORY = 48 << 20 };

static struct read_filter filter = {.min_hits = 1};
static struct destinations destinations = {
    .to = {{{.option = "the output"}, {.option = "--mate-output"}, {.option = "--lone-output"}},
	{{.option = "--rest"}, {.option = "--mate-rest"}, {.option = "--lone-rest"}}}};
static struct looseness looseness;
static uint64_t length;
static const char *tags;
static bool counting;

struct grep {
	struct invocation *call;
	const char *words; /* the path of the list, or of the genome */
	struct word_set set;
	struct reference_input genome;
	struct read_matcher matcher;
	struct read_input input;
};

static int
check_options(const struct invocation *call)
{
	if (length && (call->query.min_length > 1 || call->query.max_length < length))
		return fail_usage(
		    "-k and -K choose among the words of a list; drop them, or --length");
	if (length && (looseness.mismatches || looseness.degenerate))
		return fail_usage(
		    "--mismatches and --degenerate are for a list of words; drop --length");
	if (counting && (call->format_given || tags))
		return fail_usage("-c writes no records; drop -O and --tags");
	if (counting && output_check_name(call->output_path, NULL))
		return -1;
	for (enum verdict verdict = KEPT; verdict < VERDICTS; verdict++)
		for (enum mate mate = FIRST_MATE; mate < MATE_KINDS; mate++) {
			const struct destination *to = destinations.to[verdict];

			if (to[mate].path && counting)
				return fail_usage("-c writes no records; drop %s", to[mate].option);
			if (to[mate].path && mate != FIRST_MATE && !filter.paired)
				return fail_usage("%s needs --paired", to[mate].option);
			if (to[mate].path && verdict == REST && !to[FIRST_MATE].path)
				return fail_usage("%s needs --rest", to[mate].option);
		}
	return 0;
}

/* The genome comes first, since it says how the reads are read. */
static int
open_with_genome(struct grep *grep)
{
	struct invocation *call = grep->call;
	struct reference_input *genome = &grep->genome;
	const int64_t to_come = (int64_t)SIDE_MEMORY << (filter.paired && call->inputs.count > 1);

	*genome = (struct reference_input){
	    .read = call->read, .reference.plan = {.max_length = length, .threads = call->threads}};
	genome->read.regions = (struct string_list){0};
	inputs_init(&genome->inputs, &grep->words, 1, call->threads);
	grep->matcher.reference = &genome->reference;
	budget_set_aside(to_come);
	if (reference_input_open(genome, call, NULL) ||
	    read_input_open(&grep->input, &call->inputs, &call->read, filter.paired))
		return -1;
	budget_set_aside(-to_come);
	for (unsigned side = 0; side < grep->input.side_count; side++)
		if (reference_input_check(genome, &grep->input.sides[side].chunk->text))
			return -1;
	if (alphabet_has_strands(&genome->reference.alphabet) && !genome->reference.both_strands)
		warning("%s: only one strand is matched, so half of its reads are missed; %s",
		    source_name_of(grep->words),
		    genome->from_index ? "build the index with -r" : "give -r");
	return 0;
}

/* The reads come first, since they say how the list is read. */
static int
open_with_list(struct grep *grep)
{
	const struct invocation *call = grep->call;

	grep->matcher.set = &grep->set;
	if (read_input_open(&grep->input, &call->inputs, &call->read, filter.paired))
		return -1;
	return word_set_load(&grep->set, call, grep->words, &grep->input.sides[0].chunk->text,
	    looseness, "to match the 31-mers of a genome, give -r --length 31");
}

static int
filter_reads(struct grep *grep)
{
	const struct invocation *call = grep->call;
	const struct record_writer_plan plan = {
	    .format = call->format_given ? call->format : AS_GIVEN,
	    .read = &call->read,
	    .tags = tags,
	    .threads = call->threads};

	destinations.to[KEPT][FIRST_MATE].path = call->output_path;
	destinations.to[KEPT][FIRST_MATE].output = call->output;
	grep->input.matcher = &grep->matcher;
	if (destinations_open(&destinations, call->compression) || cram_keep_search_local() ||
	    (length ? open_with_genome(grep) : open_with_list(grep)) ||
	    (!counting && destinations_start(&destinations, grep->input.origin, plan)) ||
	    read_filter_run(&filter, &grep->input, &destinations))
		return -1;
	return counting ? output_number(call->output, filter.kept) : 0;
}

static int
run(struct invocation *call)
{
	struct grep grep = {call, word_set_take_path(call), .matcher.threads = call->threads};
	bool failed = !grep.words || check_options(call) || filter_reads(&grep);

	read_input_close(&grep.input);
	failed = failed || read_options_judge(&call->read) || destinations_commit(&destinations);
	destinations_close(&destinations);
	read_matcher_free(&grep.matcher);
	reference_input_free(&grep.genome);
	word_set_free(&grep.set);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"length", 0, "K", "the words are all those of K letters in a genome or an index",
	.number = &length, .least = 1, .most = UINT64_C(1) << (TEXT_POSITION_BITS - 1)},
    MISMATCHES_OPTION(looseness),
    DEGENERATE_OPTION(looseness),
    {"min-hits", 0, "N", "keep records with words at N places or more (default: 1)",
	.number = &filter.min_hits, .least = 1},
    {"min-share", 0, "SHARE", "keep records of which this much lies within words, like 50%",
	.share = &filter.min_share},
    {"invert", 0, NULL, "keep the other records", .flag = &filter.invert},
    {"paired", 0, NULL, "judge mates together; files go two by two", .flag = &filter.paired},
    {"count", 'c', NULL, "print only the number of records", SECTION_OUTPUT, .flag = &counting},
    {"mate-output", 0, "FILE", "write the second mates here", SECTION_OUTPUT,
	.string = &destinations.to[KEPT][SECOND_MATE].path},
    {"lone-output", 0, "FILE", "write the reads that have no mate here", SECTION_OUTPUT,
	.string = &destinations.to[KEPT][LONE_READ].path},
    {"rest", 0, "FILE", "write the records that are not kept here", SECTION_OUTPUT,
	.string = &destinations.to[REST][FIRST_MATE].path},
    {"mate-rest", 0, "FILE", "write the second mates of the rest here", SECTION_OUTPUT,
	.string = &destinations.to[REST][SECOND_MATE].path},
    {"lone-rest", 0, "FILE", "write the reads of the rest that have no mate here", SECTION_OUTPUT,
	.string = &destinations.to[REST][LONE_READ].path},
    {"tags", 0, "LIST", "copy these tags, such as MM,ML, into FASTQ or FASTA headers",
	SECTION_OUTPUT, .string = &tags},
    {0},
};

const struct command this_command = {
    .name = "word-grep",
    .summary = "Keep the reads, or other records, that hold a word of a list or of a genome.",
    .example = "word-grep -r --length 31 --invert -o clean.fq.gz genome.fa tumour.fq",
    .operands = "words [file ...]",
    .options = WORD_SET_OPTIONS | OPTIONS_MEMORY,
    .formats = CHOICES("sam", "bam", "cram", "fastq", "fasta"),
    .formats_help = "sam, bam, cram, fastq or fasta (default: as the input, or bam)",
    .compression_level = COMPRESSION_QUICKEST,
    .own_options = own_options,
    .run = run,
};
