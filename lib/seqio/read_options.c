/* Checks the options for reading against the inputs that they meet. */
#include "seqio/read_options.h"

#include <bsd/string.h>

int
read_options_meet(const struct read_options *options, const struct inputs *inputs, const char *file,
    unsigned traits)
{
	struct input_traits *seen = options->seen;

	if (!seen)
		return 0;
	seen->traits |= traits;
	if (traits & (IS_PACKED | IS_INDEX | IS_NOTATION))
		strlcpy(seen->stored, file, sizeof(seen->stored));
	return !inputs || inputs->index + 1 < inputs->count ? 0 : read_options_judge(options);
}

int
read_options_judge(const struct read_options *options)
{
	struct input_traits *seen = options->seen;
	const struct {
		const char *name;
		bool given;
		enum input_trait needs;
		const char *lack;
	} uses[] = {
	    {"--skip-lowercase", options->skip_lowercase, HAS_CASE,
		"no input keeps the case of its letters"},
	    {"--min-quality", options->min_quality > 0, HAS_QUALITIES, "no input has qualities"},
	    {"--min-mapq", options->min_mapq > 0, HAS_ALIGNMENTS, "no input is SAM, BAM or CRAM"},
	    {"--exclude-flags", options->exclude_flags > 0, HAS_ALIGNMENTS,
		"no input is SAM, BAM or CRAM"},
	    {"--reference", options->reference != NULL, IS_CRAM,
		"no input is a CRAM file, which is all that it serves; a genome to compare with is "
		"named among the files"},
	};

	if (!seen || seen->judged)
		return 0;
	seen->judged = true;
	for (size_t i = 0; i < COUNT_OF(uses); i++) {
		const char *name = uses[i].name;

		if (!uses[i].given || seen->traits & uses[i].needs)
			continue;
		if (seen->traits & IS_NOTATION)
			return fail_usage("%s: %s acts on sequence files, not on run notation",
			    seen->stored, name);
		if (seen->traits & IS_INDEX)
			return fail_usage(
			    "%s: %s acts on sequence files; give it when the index is built",
			    seen->stored, name);
		if (seen->traits & IS_PACKED && uses[i].needs != IS_CRAM)
			return fail_usage(
			    "%s: a sequence stream keeps only the letters; give %s to seq-pack",
			    seen->stored, name);
		warning("%s has no effect: %s", name, uses[i].lack);
	}
	return 0;
}

int
read_options_fit_index(const struct read_options *options, const char *file,
    const struct alphabet *alphabet, bool both_strands)
{
	const enum alphabet_kind asked = options->alphabet.kind;

	if (asked == ALPHABET_LETTERS ? !alphabet_equal(&options->alphabet, alphabet)
				      : asked != ALPHABET_UNKNOWN && asked != alphabet->kind)
		return fail_usage(
		    "%s: the index has another alphabet (%s); drop the option, or build it anew",
		    file, alphabet_name(alphabet));
	if (options->both_strands && !both_strands)
		return fail_usage(
		    "%s: the index holds one strand; drop -r, or build it with -r", file);
	return 0;
}
