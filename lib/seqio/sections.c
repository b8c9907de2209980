/* Cuts a source's next bytes into sections, has them parsed, and joins the results. */
#include "seqio/sections.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/budget.h"
#include "base/tasks.h"
#include "seqio/originals.h"

enum {
	SECTION_SIZE = 1 << 19,
	SECTIONS_MAX = 16,
	CAP_A_SECTION = 64 << 20 /* under a lower cap, their memory would matter */
};

int
section_begin_record(struct section *section, size_t length)
{
	const uint8_t *name = section->data + section->used + 1, *end = name + length - 1;
	size_t name_length = 0;

	if (memchr(name, '\0', length - 1))
		return 0;
	while (name < end && isblank(*name))
		name++;
	while (!section->text.anonymous && name + name_length < end && !isblank(name[name_length]))
		name_length++;
	if (RESERVE(section->starts, section->capacity, section->record_count + 1) ||
	    text_end_record(&section->text) ||
	    text_begin_record(&section->text, (const char *)name, name_length, 0))
		return -1;
	section->starts[section->record_count++] = section->used;
	return 1;
}

struct section_job {
	const struct parser *parser;
	const struct section_format *format;
	struct section *sections;
};

static int
parse_section(void *context, size_t number, unsigned thread)
{
	const struct section_job *job = context;
	struct section *section = &job->sections[number];

	(void)thread;
	if ((!section->text.letters && text_init(&section->text)) ||
	    text_clear_like(&section->text, job->parser->text) ||
	    text_begin_record(&section->text, "", 0, 0))
		return -1;
	section->encoder = job->parser->encoder;
	section->encoder.text = &section->text;
	section->encoder.letters = section->encoder.breaks = 0;
	section->used = section->record_count = 0;
	if (job->format->parse(section))
		return -1;
	section->line_ends = count_line_ends(section->data, section->used);
	return 0;
}

/* Gives `parser` what has been parsed of `section`, whose bytes come next.  Returns 0 or -1. */
static int
join_section(
    struct parser *parser, const struct section_format *format, const struct section *section)
{
	struct originals *originals = parser->plan.originals;

	for (size_t i = 0; originals && i < section->record_count; i++)
		if (originals_begin_record(originals, originals->bytes.size + section->starts[i]))
			return -1;
	parser->part_records += section->record_count;
	parser->encoder.letters += section->encoder.letters;
	parser->encoder.breaks += section->encoder.breaks;
	parser->encoder.met_gap |= section->encoder.met_gap;
	if (format->resume)
		format->resume(parser, section);
	source_skip_counted(parser->source, section->used, section->line_ends);
	return text_append_text(parser->text, &section->text);
}

/*
 * A pipe is not read so far ahead, since its writer may be waiting for our output.  A decompressor
 * is no quicker than one parser, and would stand idle during the sections.
 */
static bool
suits(const struct parser *parser)
{
	const struct source_facts facts = source_facts(parser->source);

	return facts.size && !facts.compression && parser->target == parser->text &&
	    !alphabet_is_open(&parser->text->alphabet) && parser->options->min_quality == 0;
}

int
sections_read(struct sections *sections, struct parser *parser, const struct section_format *format,
    unsigned threads)
{
	const size_t count = min_u64(min_u64(threads, SECTIONS_MAX), budget_cap() / CAP_A_SECTION),
		     size = count * SECTION_SIZE;
	const uint8_t *data;
	size_t available, used = 0;

	if (count < 2 || !suits(parser))
		return 0;
	if (source_peek_far(parser->source, size, &data, &available))
		return -1;
	if (available < size)
		return 0;
	if (!sections->items &&
	    !(sections->items = memory_aligned(count, sizeof(*sections->items))))
		return -1;
	sections->count = count;
	for (size_t i = 0, start = 0, end; i < count; i++, start = end) {
		struct section *section = &sections->items[i];

		end = i + 1 < count
		    ? format->find_start(data, size, max_u64(start, (i + 1) * SECTION_SIZE))
		    : size;
		section->data = data + start;
		section->size = end - start;
		section->starts_line = start
		    ? data[start - 1] == '\n'
		    : !format->at_line_start || format->at_line_start(parser);
	}
	if (tasks_run(threads, count, parse_section,
		&(struct section_job){parser, format, sections->items}))
		return -1;
	for (size_t i = 0; i < count && sections->items[i].data == data + used; i++) {
		if (join_section(parser, format, &sections->items[i]))
			return -1;
		used += sections->items[i].used;
	}
	return used >= SECTION_SIZE / 2;
}

void
sections_free(struct sections *sections)
{
	for (size_t i = 0; i < sections->count; i++) {
		text_free(&sections->items[i].text);
		free(sections->items[i].starts);
	}
	free(sections->items);
	*sections = (struct sections){0};
}
