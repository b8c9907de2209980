#include "cli/options.h"

#include <stdlib.h>
#include <string.h>

#include <bsd/string.h>

#include "base/tasks.h"
#include "cli/values.h"

enum { QUALITY_MAX = 93, SHARDS_MAX = 1 << 16 };

static const char *const format_names[] = {"text", "tsv", "fasta", "witness", "bin", "runs", "bed"};

const char *
options_format_name(const struct command *command, enum format format)
{
	return command->formats & FORMAT_BIT(format) ? format_names[format] : NULL;
}

static int
set_alphabet(struct invocation *call, const char *value)
{
	if (call->read.alphabet.kind == ALPHABET_LETTERS)
		return fail_usage("give -a or --letters, not both");
	return alphabet_from_name(&call->read.alphabet, value);
}

static int
set_letters(struct invocation *call, const char *value)
{
	if (call->read.alphabet.kind != ALPHABET_UNKNOWN &&
	    call->read.alphabet.kind != ALPHABET_LETTERS)
		return fail_usage("give -a or --letters, not both");
	return alphabet_from_letters(&call->read.alphabet, value);
}

static int
set_min_quality(struct invocation *call, const char *value)
{
	uint64_t quality;
	int result = parse_number("--min-quality", value, 0, QUALITY_MAX, &quality);

	call->read.min_quality = (unsigned)quality;
	return result;
}

static int
set_reference(struct invocation *call, const char *value)
{
	call->read.reference = value;
	return 0;
}

static int
add_region(struct invocation *call, const char *value)
{
	const char **regions =
	    memory_resize(call->read.regions, call->read.region_count + 1, sizeof(*regions));

	if (!regions)
		return -1;
	regions[call->read.region_count++] = value;
	call->read.regions = regions;
	return 0;
}

#define FLAG_SETTER(function, field)                                                               \
	static int function(struct invocation *call, const char *value)                            \
	{                                                                                          \
		(void)value;                                                                       \
		call->field = true;                                                                \
		return 0;                                                                          \
	}

FLAG_SETTER(set_skip_lowercase, read.skip_lowercase)
FLAG_SETTER(set_both_strands, read.both_strands)
FLAG_SETTER(set_canonical, query.canonical)
FLAG_SETTER(set_per_record, per_record)
FLAG_SETTER(set_circular, circular)
FLAG_SETTER(set_help, help)
FLAG_SETTER(set_version, version)

static int
set_min_length(struct invocation *call, const char *value)
{
	return parse_number("--min-length", value, 1, UINT64_MAX, &call->query.min_length);
}

static int
set_max_length(struct invocation *call, const char *value)
{
	return parse_number("--max-length", value, 1, UINT64_MAX, &call->query.max_length);
}

static int
choose_format(struct invocation *call, enum format format)
{
	enum format old = call->query.format;

	if (call->format_given && format != old &&
	    (format_is_tally(format) || format_is_tally(old)))
		return fail_usage("give only one of -c, --histogram and -O");
	call->format_given = true;
	call->query.format = format;
	return 0;
}

static int
set_count(struct invocation *call, const char *value)
{
	(void)value;
	return choose_format(call, FORMAT_COUNT);
}

static int
set_histogram(struct invocation *call, const char *value)
{
	(void)value;
	return choose_format(call, FORMAT_HISTOGRAM);
}

static int
set_format(struct invocation *call, const char *value)
{
	const char *choices[COUNT_OF(format_names)];

	for (enum format format = 0; format < COUNT_OF(choices); format++)
		choices[format] = options_format_name(call->command, format);
	int choice = parse_choice("--output-type", value, choices, COUNT_OF(choices));

	return choice < 0 ? -1 : choose_format(call, (enum format)choice);
}

static int
set_min_deviation(struct invocation *call, const char *value)
{
	return parse_real("--min-deviation", value, &call->query.min_deviation);
}

static int
set_max_deviation(struct invocation *call, const char *value)
{
	return parse_real("--max-deviation", value, &call->query.max_deviation);
}

static int
set_engine(struct invocation *call, const char *value)
{
	static const char *const names[] = {"auto", "sort", "cdawg"};
	int choice = parse_choice("--engine", value, names, COUNT_OF(names));

	if (choice < 0)
		return -1;
	call->engine = (enum engine)choice;
	return 0;
}

static int
set_shard(struct invocation *call, const char *value)
{
	char copy[64], *rest = copy;
	uint64_t index, count;

	if (strlcpy(copy, value, sizeof(copy)) >= sizeof(copy) || !strsep(&rest, "/") || !rest)
		return fail_usage("--shard: '%s' is not of the form I/N, such as 1/8", value);
	if (parse_number("--shard", rest, 1, SHARDS_MAX, &count) ||
	    parse_number("--shard", copy, 1, count, &index))
		return -1;
	call->query.shard = (struct shard){(unsigned)index - 1, (unsigned)count};
	return 0;
}

static int
set_memory(struct invocation *call, const char *value)
{
	return parse_size("--memory", value, &call->memory);
}

static int
set_output(struct invocation *call, const char *value)
{
	call->output_path = value;
	return *value ? 0 : fail_usage("--output: the file name is empty");
}

static int
set_threads(struct invocation *call, const char *value)
{
	uint64_t threads;
	int result = parse_number("--threads", value, 1, THREADS_MAX, &threads);

	call->threads = (unsigned)threads;
	return result;
}

static int
set_verbose(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	messages_set_verbosity(VERBOSITY_VERBOSE);
	return 0;
}

static int
set_quiet(struct invocation *call, const char *value)
{
	(void)call, (void)value;
	messages_set_verbosity(VERBOSITY_QUIET);
	return 0;
}

static const struct {
	enum option_set set;
	struct option_spec spec;
} shared_options[] = {
    {OPTIONS_ALPHABET,
	{"alphabet", 'a', "NAME", "dna, rna, protein, text or bytes (default: detected)",
	    set_alphabet}},
    {OPTIONS_ALPHABET,
	{"letters", 0, "LETTERS", "exactly these letters, case as given", set_letters}},
    {OPTIONS_STRANDS,
	{"both-strands", 'r', NULL, "add the reverse complement to the text", set_both_strands}},
    {OPTIONS_CANONICAL,
	{"canonical", 0, NULL, "only the lesser of a word and its reverse complement",
	    set_canonical}},
    {OPTIONS_PER_RECORD,
	{"per-record", 0, NULL, "each record is a text of its own", set_per_record}},
    {OPTIONS_CIRCULAR, {"circular", 0, NULL, "records are circular", set_circular}},
    {OPTIONS_REGION, {"region", 0, "REGION", "read only NAME[:START-END]; repeatable", add_region}},
    {OPTIONS_MASKING,
	{"skip-lowercase", 0, NULL, "soft-masked letters are breaks", set_skip_lowercase}},
    {OPTIONS_MASKING,
	{"min-quality", 0, "Q", "letters of a lower quality are breaks", set_min_quality}},
    {OPTIONS_MASKING, {"reference", 0, "FASTA", "the reference of a CRAM file", set_reference}},
    {OPTIONS_LENGTH, {"min-length", 'k', "N", "only words of at least N letters", set_min_length}},
    {OPTIONS_LENGTH, {"max-length", 'K', "N", "only words of at most N letters", set_max_length}},
    {OPTIONS_DEVIATION,
	{"min-deviation", 0, "X", "only words with a deviation of at least X", set_min_deviation}},
    {OPTIONS_DEVIATION,
	{"max-deviation", 0, "X", "only words with a deviation of at most X", set_max_deviation}},
    {OPTIONS_COUNT, {"count", 'c', NULL, "print only the number of words", set_count}},
    {OPTIONS_COUNT,
	{"histogram", 0, NULL, "print only the number of words of each length", set_histogram}},
    {OPTIONS_ENGINE, {"engine", 0, "NAME", "auto, sort or cdawg", set_engine}},
    {OPTIONS_SHARD, {"shard", 0, "I/N", "do only part I of N", set_shard}},
    {OPTIONS_MEMORY,
	{"memory", 'm', "SIZE", "use at most this much memory, such as 2G", set_memory}},
};

/* Its help is the list of the command's formats. */
static const struct option_spec format_option = {"output-type", 'O', "TYPE", NULL, set_format};

static const struct option_spec universal_options[] = {
    {"output", 'o', "FILE", "write to FILE; a name in .gz is compressed", set_output},
    {"threads", 't', "N", "use N threads (default: all processors)", set_threads},
    {"verbose", 'v', NULL, "report what was read, skipped and chosen", set_verbose},
    {"quiet", 'q', NULL, "no warnings and no progress bar", set_quiet},
    {"help", 'h', NULL, "print this help", set_help},
    {"version", 0, NULL, "print the version", set_version},
    {0},
};

static void
add_all(struct option_list *list, const struct option_spec *specs)
{
	for (; specs && specs->name; specs++)
		list->specs[list->count++] = specs;
}

void
options_list(struct option_list *list, const struct command *command)
{
	list->count = 0;
	add_all(list, command->own_options);
	for (size_t i = 0; i < COUNT_OF(shared_options); i++)
		if (command->options & shared_options[i].set)
			list->specs[list->count++] = &shared_options[i].spec;
	if (command->formats)
		list->specs[list->count++] = &format_option;
	add_all(list, universal_options);
}

int
options_check(const struct invocation *call)
{
	const struct query *query = &call->query;

	if (query->min_length > query->max_length)
		return fail_usage("--min-length is above --max-length");
	if (query->min_deviation > query->max_deviation)
		return fail_usage("--min-deviation is above --max-deviation");
	return 0;
}

int
invocation_check_index(const struct invocation *call, const char *file,
    const struct alphabet *alphabet, bool both_strands)
{
	const struct read_options *read = &call->read;
	enum alphabet_kind asked = read->alphabet.kind;
	const char *option = read->skip_lowercase ? "--skip-lowercase"
	    : read->min_quality                   ? "--min-quality"
	    : read->reference                     ? "--reference"
	    : read->region_count                  ? "--region"
						  : NULL;

	if (asked == ALPHABET_LETTERS ? !alphabet_equal(&read->alphabet, alphabet)
				      : asked != ALPHABET_UNKNOWN && asked != alphabet->kind)
		return fail_usage(
		    "%s: the index has another alphabet (%s); drop the option, or build it anew",
		    file, alphabet_name(alphabet));
	if (read->both_strands && !both_strands)
		return fail_usage(
		    "%s: the index holds one strand; drop -r, or build it with -r", file);
	if (option)
		return fail_usage(
		    "%s: %s acts on sequence files; give it when the index is built", file, option);
	return 0;
}
