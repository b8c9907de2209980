/* Looks ahead at the headers of later files, since the output's must be written before they are
 * read. */
#include "seqio/joint_header.h"

#include <sys/stat.h>

#include <htslib/hfile.h>
#include <strings.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/pump.h"

/* How a line of one header stands to the line of its ID in another. */
enum likeness { SAME, NEW, DIFFERENT };

static int
malformed(const char *file)
{
	return fail("%s: htslib cannot join its header to those of the other files", file);
}

/*
 * Sets `line` to the line of `type` with this `number` in `header`.  Returns its likeness, or -1.
 */
static int
compare_line(sam_hdr_t *joint, sam_hdr_t *header, const char *type, int number, kstring_t *line)
{
	const char *id = sam_hdr_line_name(header, type, number);
	kstring_t known = KS_INITIALIZE;

	if (!id || sam_hdr_find_line_pos(header, type, number, line) < 0)
		return -1;
	const int lookup = sam_hdr_find_line_id(joint, type, "ID", id, &known);
	const bool same = lookup == 0 && strcmp(known.s, line->s) == 0;

	ks_free(&known);
	return lookup < -1 ? -1 : lookup < 0 ? NEW : same ? SAME : DIFFERENT;
}

/* Returns the worst likeness of the lines of `type`, or -1.  New ones are added if `adding`. */
static int
compare_lines(sam_hdr_t *joint, sam_hdr_t *header, const char *type, bool adding)
{
	const int count = sam_hdr_count_lines(header, type);
	kstring_t line = KS_INITIALIZE;
	int worst = count < 0 ? -1 : SAME;

	for (int i = 0; i < count && worst >= 0; i++) {
		const int likeness = compare_line(joint, header, type, i, &line);

		if (likeness < 0 ||
		    (likeness == NEW && adding && sam_hdr_add_lines(joint, line.s, line.l) < 0))
			worst = -1;
		else if (likeness > worst)
			worst = likeness;
	}
	ks_free(&line);
	return worst;
}

static bool
same_reference(sam_hdr_t *joint, sam_hdr_t *header, int number)
{
	const char *name = sam_hdr_tid2name(joint, number);
	kstring_t first = KS_INITIALIZE, second = KS_INITIALIZE;
	const bool same = strcmp(name, sam_hdr_tid2name(header, number)) == 0 &&
	    sam_hdr_tid2len(joint, number) == sam_hdr_tid2len(header, number) &&
	    (sam_hdr_find_tag_id(joint, "SQ", "SN", name, "M5", &first) == -1 ||
		sam_hdr_find_tag_id(header, "SQ", "SN", name, "M5", &second) == -1 ||
		(first.s && second.s && strcasecmp(first.s, second.s) == 0));

	ks_free(&first);
	ks_free(&second);
	return same;
}

int
joint_header_check(sam_hdr_t *joint, sam_hdr_t *header, const char *file, bool unseen)
{
	const int groups = compare_lines(joint, header, "RG", false);
	bool same = sam_hdr_nref(joint) == sam_hdr_nref(header);

	if (groups < 0)
		return malformed(file);
	for (int i = 0; same && i < sam_hdr_nref(joint); i++)
		same = same_reference(joint, header, i);
	if (!same)
		return fail(
		    "%s: its references (@SQ) are not those of the first file, in that order; "
		    "give each a run of its own",
		    file);
	if (unseen && groups != SAME)
		warning("%s: a header that is written has only the other files' read groups (@RG), "
			"which differ",
		    file);
	return 0;
}

/* Returns the header that comes through `fd`, which is closed; or NULL if there is none. */
static sam_hdr_t *
read_header(int fd)
{
	hFILE *stream = hdopen(fd, "r");
	htsFormat found;

	/* Some other formats would have htslib open an address that they name. */
	const bool aligned = stream && hts_detect_format(stream, &found) == 0 &&
	    (found.format == sam || found.format == bam || found.format == cram);
	samFile *file = aligned ? hts_hopen(stream, "-", "r") : NULL;
	sam_hdr_t *header = file ? sam_hdr_read(file) : NULL;

	if (file)
		sam_close(file);
	else if (stream)
		hclose_abruptly(stream);
	else
		close(fd);
	return header;
}

/* A file that has no header to give is left to its reader, which will say what is wrong with it. */
static int
add_file(sam_hdr_t *joint, const char *path, const char **clashing_file)
{
	struct source *source = source_open(path, 1);
	struct pump pump = {0};
	const int fd = source ? pump_start(&pump, source) : -1;

	errno = 0;
	sam_hdr_t *header = fd < 0 ? NULL : read_header(fd);
	int result = fd < 0 ? -1 : !header && errno == ENOMEM ? memory_exhausted() : 0;

	pump_stop(&pump);
	source_close(source);
	if (header && (result = joint_header_check(joint, header, path, false)) == 0) {
		const int groups = compare_lines(joint, header, "RG", true);

		if (groups < 0 || compare_lines(joint, header, "PG", true) < 0)
			result = malformed(path);
		if (groups == DIFFERENT)
			*clashing_file = path;
	}
	sam_hdr_destroy(header);
	return error_pending() ? -1 : result;
}

static int
mark_unsorted(sam_hdr_t *joint)
{
	const int count = sam_hdr_count_lines(joint, "HD");

	if (count <= 0)
		return count;
	sam_hdr_remove_tag_hd(joint, "GO");
	sam_hdr_remove_tag_hd(joint, "SS");
	return sam_hdr_update_hd(joint, "SO", "unsorted");
}

sam_hdr_t *
joint_header_new(const sam_hdr_t *first, const struct inputs *inputs, const char **clashing_file)
{
	sam_hdr_t *joint = sam_hdr_dup(first);
	int result =
	    !joint || mark_unsorted(joint) < 0 ? malformed(source_name(inputs->source)) : 0;
	struct stat status;

	for (size_t i = inputs->index + 1; i < inputs->count && result == 0; i++)
		if (strcmp(inputs->paths[i], "-") != 0 && stat(inputs->paths[i], &status) == 0 &&
		    S_ISREG(status.st_mode))
			result = add_file(joint, inputs->paths[i], clashing_file);
	if (result == 0)
		return joint;
	sam_hdr_destroy(joint);
	return NULL;
}
