/*
 * Finds each read's mate: in the other file, next in its own, or among the alignments of its name.
 * Mate files must be in step.  Within one file a mate may be missing, as after a filter; but if it
 * turns up later, the file is not grouped by name, and that is an error.
 */
#include "readfilter/pairing.h"

#include <ctype.h>
#include <htslib/sam.h>
#include <inttypes.h>
#include <stdlib.h>

enum { LONE_NAMES = 1 << 17 };

/*
 * The names are equal, or differ in one character: a rising number up to 4, or F and then R.  A
 * mark such as a slash, with an R or not, comes before it.  What follows starts with a mark and, as
 * a UMI, has no digit unless the mark before was a slash; otherwise two reads of a numbered series
 * would pass.
 */
bool
are_mates(const char *first, const char *second)
{
	size_t at = 0;

	for (; first[at] == second[at]; at++)
		if (!first[at])
			return true;
	const char one = first[at], two = second[at];

	if (!(one >= '1' && one < two && two <= '4') && !(one == 'F' && two == 'R') &&
	    !(one == 'f' && two == 'r'))
		return false;
	const char *rest = first + at + 1;

	if (strcmp(rest, second + at + 1) != 0 || isalnum((unsigned char)*rest))
		return false;
	at -= at > 0 && first[at - 1] == 'R';
	return at > 1 && strchr("/._:-", first[at - 1]) &&
	    (first[at - 1] == '/' || !strpbrk(rest, "0123456789"));
}

static const char *
string_of(const struct buffer *buffer)
{
	return (const char *)buffer->data;
}

static int
set_string(struct buffer *buffer, const char *string, size_t length)
{
	buffer->size = 0;
	return buffer_append(buffer, string, length) ? -1 : buffer_byte(buffer, '\0');
}

/* Takes `read` from `side` into the template, as `mate`. */
static int
add_member(struct pairing *pairing, unsigned side, const struct read *read, enum mate mate)
{
	const bool primary = !(read->flags & NOT_PRIMARY);
	struct read_score *score = &pairing->scores[primary];

	if (RESERVE(pairing->members, pairing->capacity, pairing->count + 1))
		return -1;
	pairing->members[pairing->count++] =
	    (struct member){pairing->bytes.size, read->size, mate, primary};
	pairing->primaries[mate] += primary;
	score->places += read->score.places;
	score->covered += read->score.covered;
	score->symbols += read->score.symbols;
	read_input_take(pairing->input, side);
	return buffer_append(&pairing->bytes, read->original, read->size);
}

/* Takes the alignments that have the template's name from `side`.  Returns 1 if any, 0, or -1. */
static int
add_alignments(struct pairing *pairing, unsigned side)
{
	const size_t before = pairing->count;
	struct read read;
	int more;

	while ((more = read_input_peek(pairing->input, side, &read)) > 0 &&
	    read.name_length + 1 == pairing->name.size &&
	    memcmp(read.name, pairing->name.data, read.name_length) == 0) {
		const unsigned number = read.flags & (BAM_FREAD1 | BAM_FREAD2);

		pairing->has_pair |= read.flags & BAM_FPAIRED;
		if (add_member(pairing, side, &read,
			number == BAM_FREAD1       ? FIRST_MATE
			    : number == BAM_FREAD2 ? SECOND_MATE
						   : LONE_READ))
			return -1;
	}
	return more < 0 ? -1 : pairing->count > before;
}

/* Takes `first`, and its mate if that is next.  Returns 1 if it is, 0 if not, or -1. */
static int
add_reads(struct pairing *pairing, const struct read *first)
{
	const unsigned side = pairing->input->side_count - 1;
	struct read second;
	const int more = add_member(pairing, 0, first, FIRST_MATE)
	    ? -1
	    : read_input_peek(pairing->input, side, &second);

	pairing->has_pair = true;
	if (more <= 0 || !are_mates(string_of(&pairing->name), second.name))
		return more < 0 ? -1 : 0;
	pairing->file_twins += pairing->file_twins == pairing->file_pairs &&
	    second.size == pairing->bytes.size &&
	    memcmp(second.original, pairing->bytes.data, second.size) == 0;
	return add_member(pairing, side, &second, SECOND_MATE) ? -1 : 1;
}

static int
refuse_unequal(const struct read *read, const struct read_side *ended)
{
	return fail("%s: the mates are out of step: it ends before the mate of '%s'",
	    source_name_of(ended->paths[ended->path_count - 1]), read->name);
}

/* Fails because the second side does not have the template's mate next. */
static int
refuse_step(const struct pairing *pairing)
{
	const struct read_side *side = &pairing->input->sides[1];
	const char *name = string_of(&pairing->name);
	struct read read = {.name = name};
	const int more = read_input_peek(pairing->input, 1, &read);

	if (more <= 0)
		return more < 0 ? -1 : refuse_unequal(&read, side);
	return fail("%s: pair %" PRIu64 ": the mates are out of step: '%s' and '%s'%s", read.file,
	    pairing->file_pairs + 1, name, read.name,
	    are_mates(read.name, name) ? "; give the file of the first mates first"
		: side->path_count > 1 ? "; give each lane's two files side by side"
				       : "");
}

static int
refuse_order(const struct pairing *pairing)
{
	return fail("%s: read '%s' does not lie beside its one mate; %s", string_of(&pairing->file),
	    string_of(&pairing->name),
	    pairing->input->aligned ? "group the reads by name with samtools collate"
				    : "give the first and the second mates as two files");
}

/*
 * Remembers the name of a template that lacks a read, and fails if it has met that name before.  An
 * odd slot has the latest name, for near mates; an even one keeps its first, for distant mates.
 */
static int
note_lone_name(struct pairing *pairing)
{
	const uint8_t *name = pairing->name.data;
	size_t length = pairing->name.size - 1;
	uint64_t hash = 1;

	if (!pairing->lone_names &&
	    !(pairing->lone_names = memory_zeroed(LONE_NAMES, sizeof(*pairing->lone_names))))
		return -1;
	if (!pairing->input->aligned && length > 2 && name[length - 2] == '/')
		length -= 2;
	for (size_t i = 0; i < length; i++)
		hash = mix_bits(hash + name[i]);
	uint64_t *slot = &pairing->lone_names[hash % LONE_NAMES];

	if (*slot == hash)
		return refuse_order(pairing);
	if (!*slot || hash % 2)
		*slot = hash;
	return 0;
}

/* Counts the template as what it has turned out to be, and makes its reads lone if need be. */
static int
end_template(struct pairing *pairing)
{
	const unsigned *primaries = pairing->primaries;
	const unsigned all = primaries[FIRST_MATE] + primaries[SECOND_MATE] + primaries[LONE_READ];

	if (pairing->has_pair && (primaries[FIRST_MATE] > 1 || primaries[SECOND_MATE] > 1))
		return refuse_order(pairing);
	if (primaries[FIRST_MATE] == 1 && primaries[SECOND_MATE] == 1) {
		pairing->pairs++;
		pairing->file_pairs++;
		return 0;
	}
	for (size_t i = 0; i < pairing->count; i++)
		pairing->members[i].mate = LONE_READ;
	pairing->strays += all ? 0 : pairing->count;
	pairing->widows += pairing->has_pair ? all : 0;
	return all && !pairing->has_pair ? 0 : note_lone_name(pairing);
}

static void
end_file(struct pairing *pairing)
{
	if (pairing->file_pairs > 0 && pairing->file_twins == pairing->file_pairs)
		warning("%s: each read is identical to its mate; was one file given twice?",
		    string_of(&pairing->file));
	pairing->file_pairs = pairing->file_twins = 0;
}

/* Empties the template, and names it after its `first` read. */
static int
begin_template(struct pairing *pairing, const struct read *first)
{
	pairing->count = pairing->bytes.size = 0;
	memset(pairing->scores, 0, sizeof(pairing->scores));
	memset(pairing->primaries, 0, sizeof(pairing->primaries));
	pairing->has_pair = false;
	if (!pairing->file.size || strcmp(string_of(&pairing->file), first->file) != 0) {
		end_file(pairing);
		if (set_string(&pairing->file, first->file, strlen(first->file)))
			return -1;
	}
	return set_string(&pairing->name, first->name, first->name_length);
}

static int
end_input(struct pairing *pairing)
{
	struct read_input *input = pairing->input;
	struct read read;
	const int more = input->side_count == 2 ? read_input_peek(input, 1, &read) : 0;

	if (more)
		return more < 0 ? -1 : refuse_unequal(&read, &input->sides[0]);
	end_file(pairing);
	return 0;
}

int
pairing_next(struct pairing *pairing)
{
	const bool aligned = pairing->input->aligned, two_sides = pairing->input->side_count == 2;
	struct read first;
	int found = read_input_peek(pairing->input, 0, &first);

	if (found <= 0)
		return found < 0 ? -1 : end_input(pairing);
	if (begin_template(pairing, &first))
		return -1;
	found = aligned ? add_alignments(pairing, 0) : add_reads(pairing, &first);
	if (found > 0 && aligned && two_sides)
		found = add_alignments(pairing, 1);
	if (found == 0 && two_sides)
		return refuse_step(pairing);
	return found < 0 || end_template(pairing) ? -1 : 1;
}

struct read_score
pairing_score(const struct pairing *pairing)
{
	const unsigned *primaries = pairing->primaries;

	return pairing
	    ->scores[primaries[FIRST_MATE] || primaries[SECOND_MATE] || primaries[LONE_READ]];
}

void
pairing_free(struct pairing *pairing)
{
	free(pairing->members);
	free(pairing->lone_names);
	buffer_free(&pairing->bytes);
	buffer_free(&pairing->name);
	buffer_free(&pairing->file);
}
