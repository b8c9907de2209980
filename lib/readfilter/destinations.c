/* Opens, chooses among and commits the outputs of a filter, which appear together or not at all. */
#include "readfilter/destinations.h"

#include <inttypes.h>

enum { DESTINATIONS = VERDICTS * MATE_KINDS };

/* Number 0 is the caller's own output. */
static struct destination *
numbered(struct destinations *destinations, size_t number)
{
	return &destinations->to[number / MATE_KINDS][number % MATE_KINDS];
}

int
destinations_open(struct destinations *destinations, struct compression how)
{
	for (size_t i = 1; i < DESTINATIONS; i++) {
		struct destination *to = numbered(destinations, i);

		if (!to->path)
			continue;
		if (!*to->path)
			return fail_usage("%s: the file name is empty", to->option);
		for (size_t j = 0; j < i; j++) {
			const struct destination *other = numbered(destinations, j);

			if (other->output && output_paths_clash(to->path, other->path))
				return fail_usage("%s is %s too; give each a file of its own",
				    to->option, other->option);
		}
		if (!(to->output = output_open(to->path, how)))
			return -1;
	}
	return 0;
}

int
destinations_start(struct destinations *destinations, const struct originals *origin,
    struct record_writer_plan plan)
{
	for (size_t i = 0; i < DESTINATIONS; i++) {
		struct destination *to = numbered(destinations, i);

		plan.path = to->path;
		if (to->output && !(to->writer = record_writer_new(to->output, origin, plan)))
			return -1;
	}
	return 0;
}

struct record_writer *
destinations_choose(struct destinations *destinations, enum verdict verdict, enum mate mate)
{
	const struct destination *to = destinations->to[verdict];

	if (to[mate].writer)
		return to[mate].writer;
	if (mate != LONE_READ || !to[SECOND_MATE].writer)
		return to[FIRST_MATE].writer;
	destinations->left_out[verdict]++;
	return NULL;
}

int
destinations_commit(struct destinations *destinations)
{
	for (size_t i = 0; i < DESTINATIONS; i++) {
		const struct destination *to = numbered(destinations, i);

		if (to->writer && (record_writer_finish(to->writer) || output_complete(to->output)))
			return -1;
	}
	for (size_t i = 1; i < DESTINATIONS; i++) {
		struct destination *to = numbered(destinations, i);
		struct output *output = to->output;

		to->output = NULL;
		if (output && output_commit(output))
			return -1;
	}
	for (enum verdict verdict = KEPT; verdict < VERDICTS; verdict++)
		if (destinations->left_out[verdict])
			warning("left out %" PRIu64 " records that have no mate, to keep %s in "
				"step; %s FILE takes them",
			    destinations->left_out[verdict],
			    destinations->to[verdict][SECOND_MATE].option,
			    destinations->to[verdict][LONE_READ].option);
	return 0;
}

void
destinations_close(struct destinations *destinations)
{
	for (size_t i = 0; i < DESTINATIONS; i++) {
		record_writer_free(numbered(destinations, i)->writer);
		if (i > 0)
			output_discard(numbered(destinations, i)->output);
	}
}
