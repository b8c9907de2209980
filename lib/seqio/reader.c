/* Steps each input's parser, and judges the files, and then the whole input, at their ends. */
#include "seqio/reader.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/budget.h"
#include "base/progress.h"
#include "seqio/detect.h"
#include "seqio/originals.h"
#include "seqio/sections.h"

enum {
	FILL_POSITIONS = 1 << 21,
	FILL_STEPS = 1 << 16,
	SMALL_PAGE = 1 << 12,
	CAP_MIN = 8 << 20 /* a smaller text is left to its engine, which knows the whole need */
};

const struct sequence_format EMPTY_FORMAT = {"empty", .dialect = DIALECT_LINE};

struct reader {
	struct inputs *inputs;
	const struct sequence_format *format; /* NULL between files */
	bool ended;
	unsigned threads;      /* for parsing */
	uint64_t reported;     /* bytes of this file, to the progress bar */
	uint64_t first_record; /* of this file */
	unsigned traits;
	uint64_t letters;
	struct buffer bare_files; /* those with records but no letters, each with its NUL */
	bool masked;              /* in one of those, masking may be the cause */
	bool any_headless;        /* a file has had no header to show that it is whole */
	bool warned_of_gaps;
	struct parser parser;
	struct sections sections;
	bool in_sections; /* they may still serve for this file */
};

struct reader *
reader_open(struct inputs *inputs, const struct read_options *options, struct read_plan plan,
    struct text *text)
{
	struct reader *reader = memory_zeroed(1, sizeof(*reader));

	if (!reader)
		return NULL;
	struct parser *parser = &reader->parser;

	reader->inputs = inputs;
	reader->threads = inputs->threads;
	parser->options = options;
	parser->plan = plan;
	parser->text = text;
	text->anonymous = parser->plan.anonymous;
	text->both_strands = options->both_strands;
	if ((options->regions.count > 0 &&
		!(parser->filter = region_filter_new(
		      &options->regions, !parser->plan.files_apart && inputs->count > 1))) ||
	    (options->alphabet.kind != ALPHABET_UNKNOWN &&
		parser_adopt_alphabet(parser, &options->alphabet))) {
		reader_close(reader);
		return NULL;
	}
	return reader;
}

static void
release_format(struct reader *reader)
{
	if (reader->format && reader->format->finish)
		reader->format->finish(reader->parser.state);
	free(reader->parser.state);
	reader->parser.state = NULL;
	reader->format = NULL;
	sections_free(&reader->sections);
}

void
reader_close(struct reader *reader)
{
	if (!reader)
		return;
	release_format(reader);
	region_filter_free(reader->parser.filter);
	buffer_free(&reader->parser.empty_parts);
	buffer_free(&reader->bare_files);
	free(reader);
}

static int
adopt_kind(struct parser *parser, enum alphabet_kind kind)
{
	struct alphabet alphabet;

	alphabet_init(&alphabet, kind);
	return parser_adopt_alphabet(parser, &alphabet);
}

static int
keep_originals(const struct parser *parser, const struct sequence_format *format)
{
	struct originals *originals = parser->plan.originals;

	if (parser->filter && !(format->traits & HAS_ALIGNMENTS))
		return fail_usage(
		    "%s: --region chooses the reads of SAM, BAM or CRAM, and cuts no record",
		    source_name(parser->source));
	if (format != &BAM_FORMAT && format != &CRAM_FORMAT)
		source_copy_to(parser->source, &originals->bytes);
	return originals_begin_file(originals, format, source_name(parser->source));
}

static int
start_file(struct reader *reader, const struct input *input)
{
	struct parser *parser = &reader->parser;
	const struct read_options *options = parser->options;
	struct detection detection;

	parser->source = input->source;
	progress_phase("reading", source_facts(parser->source).size);
	if (detect(input, &options->alphabet, &detection))
		return -1;
	const struct sequence_format *format = detection.format ? detection.format : &EMPTY_FORMAT;
	bool aligned = format->traits & HAS_ALIGNMENTS;

	if (options->alphabet.kind == ALPHABET_UNKNOWN && detection.alphabet != ALPHABET_UNKNOWN &&
	    adopt_kind(parser, detection.alphabet))
		return -1;
	if (read_options_meet(options, parser->plan.more_follow ? NULL : reader->inputs,
		source_name(parser->source), format->traits) ||
	    !(parser->state = memory_zeroed(1, format->state_size)))
		return -1;
	reader->format = format;
	reader->in_sections = format->sections != NULL;
	if (parser->plan.originals && detection.format && keep_originals(parser, format))
		return -1;

	reader->traits |= format->traits;
	reader->any_headless |= !(format->traits & (HAS_ALIGNMENTS | IS_PACKED));
	reader->reported = 0;
	reader->first_record = parser->total_records;
	parser->where = (struct location){source_name(parser->source), "record", 0};
	parser->skipped = parser->excluded = 0;
	parser->doubted = false;
	parser->target = parser->filter && !aligned && !parser->plan.regions_choose_reads
	    ? region_filter_text(parser->filter)
	    : parser->text;
	encoder_init(&parser->encoder, parser->target, format->dialect, options->skip_lowercase);
	if (parser->text->alphabet.kind == ALPHABET_PROTEIN && !detection.aligned_rows)
		parser->encoder.table['.'] = CLASS_BREAK;
	if (parser->plan.coordinates && (parser->target == parser->text || format != &FASTA_FORMAT))
		encoder_watch_gaps(&parser->encoder);
	if (format == &PACKED_FORMAT)
		return 0;
	if (format != &EMPTY_FORMAT && parser_adopt_strands(parser, false))
		return -1;
	return parser_begin_part(parser, source_name(parser->source));
}

static int
end_file(struct reader *reader)
{
	struct parser *parser = &reader->parser;
	const struct encoder *encoder = &parser->encoder;
	const char *file = source_name(parser->source),
		   *alphabet = alphabet_name(&parser->text->alphabet);
	const char *compression = source_facts(parser->source).compression;
	bool masking = (parser->options->skip_lowercase && reader->format->traits & HAS_CASE) ||
	    (parser->options->min_quality > 0 && reader->format->traits & HAS_QUALITIES);

	if (parser_end_part(parser) ||
	    (parser->plan.originals && originals_end_file(parser->plan.originals)))
		return -1;
	verbose("%s: %s%s%s; alphabet %s, records %" PRIu64 ", letters %" PRIu64
		", breaks %" PRIu64,
	    file, reader->format->name, compression ? " in " : "", compression ? compression : "",
	    alphabet, parser->total_records - reader->first_record, encoder->letters,
	    encoder->breaks);
	if (parser->skipped > 0)
		verbose("%s: skipped %" PRIu64 " secondary and supplementary alignments", file,
		    parser->skipped);
	if (parser->excluded > 0)
		verbose("%s: excluded %" PRIu64 " reads by their flags or mapping quality", file,
		    parser->excluded);
	if (encoder->met_gap && parser->plan.coordinates && !reader->warned_of_gaps) {
		warning("%s: its gaps (- or .) are dropped, so coordinates after a gap are not the "
			"file's columns; to keep those, change the gaps to N",
		    file);
		reader->warned_of_gaps = true;
	}
	const uint64_t letters =
	    parser->target != parser->text ? parser->cut_letters : encoder->letters;

	reader->letters += letters;
	if (letters == 0 && parser->total_records > reader->first_record &&
	    (masking || !parser->plan.converting)) {
		reader->masked |= masking;
		if (buffer_append(&reader->bare_files, file, strlen(file) + 1))
			return -1;
	} else if (encoder->breaks > encoder->letters && !masking &&
	    reader->format != &PACKED_FORMAT) {
		warning("%s: more than half of its symbols are breaks, being no letters of the "
			"alphabet (%s); is another -a needed?",
		    file, alphabet);
	}
	if (reader->format != &PACKED_FORMAT)
		inputs_skip_file(reader->inputs);
	release_format(reader);
	return 0;
}

/* If no letter is left at all, and that cannot be meant, the last file's message is the error. */
static int
name_bare_files(const struct reader *reader)
{
	const struct parser *parser = &reader->parser;
	const char *name = (const char *)reader->bare_files.data;
	const char *cause = reader->masked
	    ? "masking has left no letter of it"
	    : "it has no letter of the alphabet, only breaks or empty records";
	const bool refused = reader->letters == 0 &&
	    (parser->plan.needs_letters || (reader->masked && !parser->plan.converting));

	for (size_t left = reader->bare_files.size; left > 0; name += strlen(name) + 1) {
		left -= strlen(name) + 1;
		if (left == 0 && refused)
			return fail("%s: %s; check %s", name, cause,
			    reader->masked ? "--skip-lowercase and --min-quality"
					   : "the file, and -a");
		warning("%s: %s", name, cause);
	}
	return 0;
}

/* Warnings about empty files wait until here, so that having no record at all is one message. */
static int
end_input(struct reader *reader)
{
	struct parser *parser = &reader->parser;
	const char *empty = (const char *)parser->empty_parts.data;
	const char *where = parser->filter ? " in the regions"
	    : parser->excluded             ? " that passes --exclude-flags and --min-mapq"
					   : "";
	size_t size = parser->empty_parts.size;

	reader->ended = true;
	if (parser->filter && parser->strands_known &&
	    region_filter_check(parser->filter, parser->plan.regions_found))
		return -1;
	if (parser->total_records == 0 &&
	    (!parser->plan.may_be_empty || reader->any_headless || reader->inputs->any_of_no_bytes))
		return fail("%s: no sequence record%s%s",
		    size > 0 && strlen(empty) + 1 == size ? empty : "the input files", where,
		    *where ? "" : "; is it empty, or did the command before fail?");
	for (size_t at = 0; at < size; at += strlen(empty + at) + 1)
		warning("%s: no sequence record%s", empty + at, where);
	if (name_bare_files(reader) ||
	    (parser->text->alphabet.kind == ALPHABET_UNKNOWN && adopt_kind(parser, ALPHABET_DNA)))
		return -1;
	return parser->filter ? region_filter_finish(parser->filter, parser->text) : 0;
}

/* Takes a step on all threads, and gives that up once it does not suit.  Returns 1 or -1. */
static int
read_sections(struct reader *reader)
{
	const int suited = sections_read(
	    &reader->sections, &reader->parser, reader->format->sections, reader->threads);

	reader->in_sections = suited > 0;
	return suited < 0 ? -1 : 1;
}

/* Returns 1, 0 at the end of the file, or -1. */
static int
read_on(struct reader *reader)
{
	struct parser *parser = &reader->parser;
	uint64_t enough = parser->text->layout.size + FILL_POSITIONS;
	int more = reader->format->step != NULL;

	for (int i = 0; i < FILL_STEPS && more > 0 && parser->text->layout.size < enough; i++)
		if (reader->in_sections && parser->in_record) {
			const uint64_t records = parser->part_records;

			more = read_sections(reader);
			i += (int)(parser->part_records - records);
		} else {
			more = reader->format->step(parser);
		}
	uint64_t offset = source_facts(parser->source).offset;

	progress_advance(offset - reader->reported);
	reader->reported = offset;
	return more;
}

static uint64_t
records_read(const struct parser *parser)
{
	return parser->total_records + (parser->in_part ? parser->part_records : 0);
}

/* Starts the next file, after a part for each empty one.  Returns 1, 0 if there is none, or -1. */
static int
next_file(struct reader *reader)
{
	struct parser *parser = &reader->parser;
	struct input input;
	int more = inputs_peek(reader->inputs, &input);

	parser->target = parser->text;
	for (const char *name; more >= 0 && (name = inputs_take_empty(reader->inputs));)
		if (parser_begin_part(parser, name) || parser_end_part(parser))
			return -1;
	if (more <= 0 || (input.kind != STREAM_NONE && input.kind == parser->plan.until))
		return more < 0 ? -1 : 0;
	return start_file(reader, &input) ? -1 : 1;
}

int
reader_fill(struct reader *reader)
{
	struct parser *parser = &reader->parser;

	while (!reader->ended) {
		int more = reader->format ? 1 : next_file(reader);

		if (more <= 0)
			return more < 0 || end_input(reader) ? -1 : 1;
		if ((more = read_on(reader)) < 0 || (more == 0 && end_file(reader)))
			return -1;
		if (parser->text->alphabet.kind != ALPHABET_UNKNOWN && records_read(parser) > 0)
			return 1;
	}
	return 0;
}

void
reader_share_threads(struct reader *reader)
{
	reader->threads = reader->inputs->threads / 2;
	sections_free(&reader->sections);
}

unsigned
reader_traits(const struct reader *reader)
{
	return reader->traits;
}

/* The bitmap of breaks takes memory only in the pages that have one. */
static uint64_t
text_memory(const struct text *text, uint64_t records)
{
	const struct layout *layout = &text->layout;
	uint64_t breaks = (layout->size - text->letter_count) / 8 + records * SMALL_PAGE;

	return layout->size * text->bits / 8 + min_u64(layout->size / 8, breaks) +
	    layout->record_count * sizeof(struct record) + layout->names.size;
}

/* Reads to the end without keeping anything, so as to say how much memory would do.  Is -1. */
static int
refuse_text(struct reader *reader)
{
	const struct parser *parser = &reader->parser;
	uint64_t needed = 0, counted = 0;
	int more;

	do {
		needed += text_memory(parser->text, records_read(parser) - counted);
		counted = records_read(parser);
	} while ((more = text_drop(parser->text, 0) ? -1 : reader_fill(reader)) > 0);
	return more < 0 ? -1 : budget_refuse(needed, "the text alone", NULL);
}

int
reader_finish(struct reader *reader)
{
	const struct parser *parser = &reader->parser;
	const uint64_t cap = max_u64(budget_cap(), CAP_MIN);
	int more;

	while ((more = reader_fill(reader)) > 0)
		if (text_memory(parser->text, records_read(parser)) > cap)
			return refuse_text(reader);
	return more < 0 ? -1 : text_close_alphabet(parser->text);
}

int
text_read_as(struct inputs *inputs, const struct read_options *options, struct read_plan plan,
    struct text *text)
{
	struct reader *reader = text_init(text) ? NULL : reader_open(inputs, options, plan, text);
	int result = reader ? reader_finish(reader) : -1;

	reader_close(reader);
	return result;
}
