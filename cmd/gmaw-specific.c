/* gmaw-specific: the words that some targets have and a reference lacks. */
#include <stdlib.h>
#include <string.h>

#include "base/budget.h"
#include "cli/reference_input.h"
#include "seq/region.h"
#include "seqio/detect.h"
#include "specific/specific.h"

static struct specific_plan plan = {.min_count = 1, .min_targets = 1};
static struct string_list against, controls, target_regions;
static uint64_t mismatches;
static bool min_targets_given, max_control_given;

struct search {
	struct invocation *call;
	struct string_list reference_paths;
	struct reference_input references;
	struct batches targets, controls;
	struct inputs control_inputs;
	struct read_options control_options;

	bool *regions_found; /* for regions that both the references and the targets are cut by */
	bool regions_shared;
};

static int
set_min_count(struct invocation *call, const char *value)
{
	(void)call;
	plan.min_count = 0;
	return strcmp(value, "auto")
	    ? parse_number("--min-count", value, 1, UINT64_MAX, &plan.min_count)
	    : 0;
}

static int
check_options(const struct invocation *call)
{
	if (call->inputs.count == 1 && inputs_from_standard_input(&call->inputs))
		return fail_usage("give a reference, and then the targets; see gmaw-specific -h");
	if (plan.length && (call->query.min_length > 1 || call->query.max_length < UINT64_MAX))
		return fail_usage("--length fixes the length; drop -k and -K");
	if (mismatches && !plan.length)
		return fail_usage("--mismatches needs --length");
	if (plan.first_target && !call->form.type->needs.positions)
		return fail_usage(
		    "--first-target is for places and regions; give -O bed or -O regions");
	if (plan.in_all && min_targets_given)
		return fail_usage("give --in-all or --in-at-least, not both");
	if (max_control_given && !controls.count)
		return fail_usage("--control-max needs --control");
	if (plan.min_region && !call->form.type->needs.regions)
		return fail_usage("--min-region is for -O regions and -O region-fasta");
	return 0;
}

/* The first file is the reference, and the others, or else standard input, are the targets. */
static int
part_inputs(struct search *search)
{
	struct invocation *call = search->call;
	struct inputs *references = &search->references.inputs;
	struct string_list *paths = &search->reference_paths;

	if (string_list_add(paths, inputs_take_first(&call->inputs)))
		return -1;
	for (size_t i = 0; i < against.count; i++)
		if (string_list_add(paths, against.items[i]))
			return -1;
	inputs_init(references, paths->items, paths->count, call->threads);
	inputs_init(&search->control_inputs, controls.items, controls.count, call->threads);
	if (inputs_from_standard_input(references) + inputs_from_standard_input(&call->inputs) +
		(controls.count ? inputs_from_standard_input(&search->control_inputs) : 0) >
	    1)
		return fail_usage("standard input cannot serve twice; name the targets' files");
	return 0;
}

/*
 * --region cuts the references and the targets.  But it leaves an index whole; and where it chooses
 * the reads of alignments, they reach beyond it, so the reference stays whole too.
 */
static int
assign_regions(struct search *search)
{
	struct invocation *call = search->call;
	struct read_plan *for_references = &search->references.read_plan;
	struct input first = {0};
	int whole = call->read.regions.count ? inputs_peek(&search->references.inputs, &first) : 0;

	if (whole > 0)
		whole = first.kind == STREAM_REFERENCE || first.kind == STREAM_CDAWG;
	if (whole > 0 && target_regions.count)
		return fail_usage("--region cannot cut an index; give it to ref-build");
	if (target_regions.count)
		call->read.regions = target_regions;
	if (whole < 0 || target_regions.count || !call->read.regions.count)
		return whole < 0 ? -1 : 0;
	search->regions_shared = !whole;
	if (!whole && (whole = inputs_peek(&call->inputs, &first)) > 0)
		whole = detect_alignments(&first);
	if (whole < 0 ||
	    !(search->regions_found = memory_zeroed(call->read.regions.count, sizeof(bool))))
		return -1;
	for_references->regions_choose_reads = whole;
	for_references->regions_found = search->regions_found;
	search->targets.plan.regions_found = whole ? NULL : search->regions_found;
	return 0;
}

/* Runs once everything has been read. */
static int
check_inputs(void *context)
{
	const struct search *search = context;
	const struct read_options *read = &search->call->read;
	const bool *found = search->targets.plan.regions_found;
	const unsigned traits = reader_traits(search->targets.reader);

	if (plan.controls &&
	    read_options_meet(read, NULL, "", reader_traits(search->controls.reader) & IS_CRAM))
		return -1;
	if (search->regions_shared && traits & HAS_ALIGNMENTS && traits & IS_UNALIGNED)
		return fail_usage("--region: only some of the targets are alignments; give "
				  "--target-region to leave the reference whole");
	for (size_t i = 0; found && i < read->regions.count; i++)
		if (!found[i])
			return region_unknown(read->regions.items[i]);
	return 0;
}

/* The controls are read whole: no mask and no region hides a word that they have. */
static int
open_controls(struct search *search)
{
	const struct read_options *read = &search->call->read;

	if (alphabet_is_open(&search->references.reference.alphabet))
		return fail_usage(
		    "--control needs an alphabet that is known in advance; give --letters");
	search->control_options = (struct read_options){.alphabet = read->alphabet,
	    .both_strands = read->both_strands,
	    .reference = read->reference};
	search->controls = (struct batches){.threads = search->call->threads,
	    .plan = {.anonymous = true, .needs_letters = true, .may_be_empty = true}};
	plan.controls = &search->controls;
	if (batches_open(plan.controls, &search->control_inputs, &search->control_options))
		return -1;
	return reference_input_check(&search->references, &plan.controls->text);
}

static int
find_words(void *context, struct report *report)
{
	struct search *search = context;
	struct reference_input *references = &search->references;
	const int64_t to_come = (int64_t)specific_memory(search->call->threads);

	budget_set_aside(to_come);
	if (reference_input_open(references, search->call, &search->targets) ||
	    (controls.count && open_controls(search)))
		return -1;
	budget_set_aside(-to_come);
	plan.targets = &search->targets;
	plan.vetoes = references->rest.reader && !mismatches ? &references->rest : NULL;
	plan.check = check_inputs;
	plan.context = search;
	return specific_search(&references->reference, &plan, report);
}

static int
run(struct invocation *call)
{
	struct search search = {.call = call};
	const struct string_list regions = call->read.regions;

	plan.per_record = call->per_record;
	plan.directory = call->temporary_directory;
	call->form.uncounted = true;
	call->form.note_column = "count";
	search.references = (struct reference_input){.read = call->read,
	    .may_stream = plan.length > 0,
	    .whole = controls.count > 0,
	    .reference.plan = {.max_length = plan.length ? plan.length : call->query.max_length,
		.mismatches = mismatches,
		.threads = call->threads}};
	search.targets.plan =
	    (struct read_plan){.anonymous = !call->form.type->needs.positions && !call->per_record,
		.one_part_a_file = true,
		.needs_letters = true,
		.more_follow = controls.count && call->read.reference,
		.coordinates = call->form.type->needs.positions,
		.files_apart = true};
	bool failed = check_options(call) || part_inputs(&search) || assign_regions(&search) ||
	    invocation_report(call, find_words, &search);

	call->read.regions = regions;
	batches_close(&search.targets);
	batches_close(&search.controls);
	inputs_close(&search.control_inputs);
	reference_input_free(&search.references);
	free(search.reference_paths.items);
	free(search.regions_found);
	return failed ? -1 : 0;
}

static const struct option_spec own_options[] = {
    {"min-count", 0, "N", "only words at N places or more; auto chooses N (default: 1)",
	.parse = set_min_count},
    {"length", 0, "K", "all absent words of K letters (default: the minimal ones)",
	.number = &plan.length, .least = 1, .most = UINT64_C(1) << (TEXT_POSITION_BITS - 1)},
    {"mismatches", 0, "D", "with --length: the references differ by more than D letters",
	.number = &mismatches, .most = NEAR_MISMATCHES_MAX},
    {"against", 0, "FILE", "a further reference, as sequences or an index; repeatable",
	.list = &against},
    {"control", 0, "FILE", "reads that should not have the words; repeatable", .list = &controls},
    {"control-max", 0, "N", "let the controls have a word at N places (default: 0)",
	.number = &plan.max_control, .given = &max_control_given},
    {"in-all", 0, NULL, "only words that occur in every target", .flag = &plan.in_all},
    {"in-at-least", 0, "N", "only words that occur in N targets or more (default: 1)",
	.number = &plan.min_targets, .least = 1, .given = &min_targets_given},
    {"first-target", 0, NULL, "print places and regions for the first target alone", SECTION_OUTPUT,
	.flag = &plan.first_target},
    {"min-region", 0, "N", "only regions of N letters or more (default: 1)", SECTION_OUTPUT,
	.number = &plan.min_region, .least = 1},
    {"target-region", 0, "REGION", "as --region, for the targets alone", SECTION_INPUT,
	.list = &target_regions},
    {0},
};

const struct command this_command = {
    .name = "gmaw-specific",
    .summary = "Find the words that the targets have and a reference lacks.",
    .example = "gmaw-specific -r --min-count 3 genome.fa reads.bam",
    .operands = "reference [target ...]",
    .options = OPTIONS_INPUT | OPTIONS_STRANDS | OPTIONS_CANONICAL | OPTIONS_PER_RECORD |
	OPTIONS_LENGTH | OPTIONS_TOTALS | OPTIONS_MEMORY | OPTIONS_TEMPORARY,
    .supplies = SUPPLY_WORDS | SUPPLY_OCCURRENCES | SUPPLY_REGIONS,
    .own_options = own_options,
    .run = run,
};
