/* The options that several commands take. */
#include "cli/options.h"

#include <bsd/string.h>
#include <htslib/sam.h>
#include <stdlib.h>
#include <string.h>

#include "base/tasks.h"
#include "cli/command.h"

enum { QUALITY_MAX = 93, SHARDS_MAX = 1 << 16 };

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
set_output(struct invocation *call, const char *value)
{
	call->output_path = value;
	return *value ? 0 : fail_usage("--output: the file name is empty");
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

/* A number, or names such as DUP,QCFAIL. */
static int
set_exclude_flags(struct invocation *call, const char *value)
{
	char *end;
	long number = strtol(value, &end, 0),
	     flags = end == value ? bam_str2flag(value)
	    : *end                ? -1
				  : number;

	if (!*value || flags < 0 || flags > UINT16_MAX)
		return fail_usage("--exclude-flags: '%s' is neither a number of 16 bits nor names "
				  "such as DUP,QCFAIL",
		    value);
	call->read.exclude_flags |= (unsigned)flags;
	return 0;
}

/* The last -O counts, but -c and --histogram go with no other. */
static int
set_output_type(struct invocation *call, const char *name)
{
	const struct output_type *type = output_type_named(name), *old = call->form.type;

	if (call->type_given && type != old && (!type->takes || !old->takes))
		return fail_usage("give only one of -c, --histogram and -O");
	call->type_given = true;
	call->form.type = type;
	return 0;
}

void
options_output_types(const struct invocation *call, const char *names[OUTPUT_TYPES_MAX])
{
	for (const struct output_type *const *type = output_types; *type; type++)
		if ((*type)->takes & call->command->supplies)
			*names++ = (*type)->name;
	for (const char *const *format = call->command->formats; format && *format; format++)
		*names++ = *format;
	*names = NULL;
}

static int
choose_output_type(struct invocation *call, const char *value)
{
	const char *names[OUTPUT_TYPES_MAX];

	options_output_types(call, names);
	if (parse_choice("--output-type", value, names, &call->format))
		return -1;
	call->format_given = true;
	return call->command->formats ? 0 : set_output_type(call, value);
}

void
options_collect(struct option_table *table, struct invocation *call)
{
	static const char *const list_formats[] = {"auto", "lines", "fasta", NULL};
	static const char *const engines[] = {"auto", "sort", "cdawg", NULL};
	const struct command *command = call->command;
	const unsigned sets =
	    command->options | (command->supplies || command->formats ? OPTIONS_OUTPUT_TYPE : 0);
	struct read_options *read = &call->read;
	struct query *query = &call->query;
	const struct option_spec shared[] = {
	    {"both-strands", 'r', NULL, "add the reverse complement, as is usual for DNA",
		SECTION_MAIN, OPTIONS_STRANDS, .flag = &read->both_strands},
	    {"min-length", 'k', "N", "only words of at least N letters (default: 1)", SECTION_MAIN,
		OPTIONS_LENGTH, .number = &query->min_length, .least = 1},
	    {"max-length", 'K', "N", "only words of at most N letters (default: any)", SECTION_MAIN,
		OPTIONS_LENGTH, .number = &query->max_length, .least = 1},
	    {"canonical", 0, NULL, "of a word and its reverse complement, keep the first",
		SECTION_MAIN, OPTIONS_CANONICAL, .flag = &query->canonical},
	    {"per-record", 0, NULL, "each record is a text of its own", SECTION_MAIN,
		OPTIONS_PER_RECORD, .flag = &call->per_record},
	    {"circular", 0, NULL, "records are circular", SECTION_MAIN, OPTIONS_CIRCULAR,
		.flag = &call->circular},
	    {"min-deviation", 0, "X", "only words at least X deviations from the expected count",
		SECTION_MAIN, OPTIONS_DEVIATION, .real = &query->min_deviation},
	    {"max-deviation", 0, "X", "only words at most X; below 0 they are avoided words",
		SECTION_MAIN, OPTIONS_DEVIATION, .real = &query->max_deviation},
	    {"min-gc", 0, "SHARE", "only words with at least this GC content, like 40%",
		SECTION_MAIN, OPTIONS_WORDS, .share = &call->words.min_gc},
	    {"max-gc", 0, "SHARE", "only words with at most this GC content", SECTION_MAIN,
		OPTIONS_WORDS, .share = &call->words.max_gc},
	    {"pool", 0, NULL, "ignore >name lines: all words are one group", SECTION_MAIN,
		OPTIONS_WORDS, .flag = &call->words.pool},

	    {"count", 'c', NULL, "print only the number of words", SECTION_OUTPUT, OPTIONS_COUNT,
		.parse = set_output_type},
	    {"histogram", 0, NULL, "print only the number of words of each length", SECTION_OUTPUT,
		OPTIONS_HISTOGRAM, .parse = set_output_type},
	    {"output-type", 'O', "TYPE", command->formats_help, SECTION_OUTPUT, OPTIONS_OUTPUT_TYPE,
		.parse = choose_output_type},
	    {"width", 'w', "N", "symbols on a line of FASTA, or 0 for all (default: 60)",
		SECTION_OUTPUT, OPTIONS_WIDTH, .number = &call->width},
	    {"output", 'o', "FILE",
		"write to FILE, compressed if it ends in .gz, .bz2, .xz or .zst", SECTION_OUTPUT,
		.parse = set_output},
	    {"compression-level", 0, "N", "compress files at level N, from 1 (quick) to 9 (small)",
		SECTION_OUTPUT, .small_number = &call->compression.level,
		.least = COMPRESSION_QUICKEST, .most = COMPRESSION_SMALLEST},

	    {"files-from", 0, "LIST", "also read the files that LIST names, one a line",
		SECTION_INPUT, .list = &call->file_lists},
	    {"list-format", 0, "NAME",
		"auto (the default), lines or fasta: what follows a >name line", SECTION_INPUT,
		OPTIONS_LISTS, .choice = &call->words.format, .choices = list_formats},
	    {"alphabet", 'a', "NAME",
		"dna, rna, protein, text, tokens or bytes (default: detected)", SECTION_INPUT,
		OPTIONS_ALPHABET, .parse = set_alphabet},
	    {"letters", 0, "LETTERS", "exactly these letters, case as given", SECTION_INPUT,
		OPTIONS_ALPHABET, .parse = set_letters},
	    {"region", 0, "REGION", "read only NAME[:START-END]; repeatable", SECTION_INPUT,
		OPTIONS_REGION, .list = &read->regions},
	    {"skip-lowercase", 0, NULL, "no word spans a soft-masked letter", SECTION_INPUT,
		OPTIONS_MASKING, .flag = &read->skip_lowercase},
	    {"min-quality", 0, "Q", "no word spans a letter of a lower quality (default: 0)",
		SECTION_INPUT, OPTIONS_MASKING, .small_number = &read->min_quality,
		.most = QUALITY_MAX},
	    {"min-mapq", 0, "Q", "skip reads of a lower mapping quality (default: 0)",
		SECTION_INPUT, OPTIONS_MASKING, .small_number = &read->min_mapq, .most = UINT8_MAX},
	    {"exclude-flags", 0, "FLAGS",
		"skip reads with any of these SAM flags, such as DUP,QCFAIL", SECTION_INPUT,
		OPTIONS_MASKING, .add = set_exclude_flags},
	    {"reference", 0, "FASTA", "the genome that a CRAM file was compressed against",
		SECTION_INPUT, OPTIONS_MASKING, .string = &read->reference},

	    {"threads", 't', "N", "use N threads (default: all processors)", SECTION_RESOURCES,
		.small_number = &call->threads, .least = 1, .most = THREADS_MAX},
	    {"memory", 'm', "SIZE", "use at most this much, such as 2G (default: what there is)",
		SECTION_RESOURCES, OPTIONS_MEMORY, .size = &call->memory,
		.given = &call->memory_given},
	    {"temp-dir", 'T', "DIR", "put temporary files here (default: $TMPDIR, or /tmp)",
		SECTION_RESOURCES, OPTIONS_TEMPORARY, .string = &call->temporary_directory},
	    {"engine", 0, "NAME", "auto (the default), sort or cdawg", SECTION_RESOURCES,
		OPTIONS_ENGINE, .choice = &call->engine, .choices = engines},
	    {"shard", 0, "I/N", "do only part I of N", SECTION_RESOURCES, OPTIONS_SHARD,
		.parse = set_shard, .given = &call->shard_given},

	    {"verbose", 'v', NULL, "report what was read, skipped and chosen", SECTION_MESSAGES,
		.choice = &call->verbosity, .least = VERBOSITY_VERBOSE},
	    {"quiet", 'q', NULL, "no warnings and no progress bar", SECTION_MESSAGES,
		.choice = &call->verbosity, .least = VERBOSITY_QUIET},
	    {"help", 'h', NULL, "print this help", SECTION_MESSAGES, .flag = &call->help},
	    {"version", 0, NULL, "print the version", SECTION_MESSAGES, .flag = &call->version},
	};

	*table = (struct option_table){0};
	for (const struct option_spec *own = command->own_options; own && own->name; own++)
		table->specs[table->count++] = *own;
	for (size_t i = 0; i < COUNT_OF(shared); i++)
		if (!shared[i].set || shared[i].set & sets)
			table->specs[table->count++] = shared[i];
}

int
options_check(const struct invocation *call)
{
	if (call->query.min_length > call->query.max_length)
		return fail_usage("--min-length is above --max-length");
	if (call->query.min_deviation > call->query.max_deviation)
		return fail_usage("--min-deviation is above --max-deviation");
	if (call->words.min_gc > call->words.max_gc)
		return fail_usage("--min-gc is above --max-gc");
	return 0;
}

int
invocation_check_index(const struct invocation *call, const char *file,
    const struct alphabet *alphabet, bool both_strands)
{
	const struct read_options *read = &call->read;

	if (read_options_fit_index(read, file, alphabet, both_strands))
		return -1;
	if (read->regions.count)
		return fail_usage(
		    "%s: --region acts on sequence files; give it when the index is built", file);
	return read_options_meet(read, &call->inputs, file, IS_INDEX);
}
