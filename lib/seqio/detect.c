#include "seqio/detect.h"

#include <ctype.h>
#include <inttypes.h>

#include "seqio/foreign.h"

enum {
	SAMPLE_SIZE = 1 << 20,
	SAMPLE_MAX = 1 << 26, /* a sample with no letters to judge by grows up to this */
	SAM_FIELDS = 11,
	LONG_WORD = 8,
	WRAP_MIN = 10
};

/* The lines of a sample, one at a time. */
struct cursor {
	const uint8_t *at, *end;
	const uint8_t *line; /* without leading blanks; never empty */
	size_t length;
	uint64_t number;
	bool cut; /* the file goes on after `end` */
};

struct composition {
	uint64_t counts[256];
};

static bool
next_line(struct cursor *cursor)
{
	while (cursor->at < cursor->end) {
		const uint8_t *line = cursor->at;
		const uint8_t *end = line + line_length(line, (size_t)(cursor->end - line));

		cursor->at = end + (end < cursor->end);
		cursor->at += cursor->at < cursor->end && end[0] == '\r' && end[1] == '\n';
		cursor->number++;
		line += byte_order_mark(line, (size_t)(end - line));
		while (line < end && isspace(*line))
			line++;
		cursor->line = line;
		cursor->length = (size_t)(end - line);
		if (line < end)
			return true;
	}
	return false;
}

static bool
next_content(struct cursor *cursor)
{
	while (next_line(cursor))
		if (cursor->line[0] != ';')
			return true;
	return false;
}

static void
count_line(struct composition *composition, const struct cursor *cursor)
{
	for (size_t i = 0; i < cursor->length; i++)
		composition->counts[cursor->line[i]]++;
}

/* In either case. */
static uint64_t
count_of(const struct composition *composition, const char *symbols)
{
	uint64_t count = 0;

	for (; *symbols; symbols++)
		count += composition->counts[(uint8_t)*symbols] +
		    (isupper((uint8_t)*symbols) ? composition->counts[tolower((uint8_t)*symbols)]
						: 0);
	return count;
}

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define BASES "ACGTUN"
#define AMBIGUITY_CODES "RYSWKMBDHVX"

static enum alphabet_kind
nucleic_kind(const struct composition *composition)
{
	return count_of(composition, "U") > 0 && count_of(composition, "T") == 0 ? ALPHABET_RNA
										 : ALPHABET_DNA;
}

static enum alphabet_kind
judge_records(const struct composition *composition)
{
	uint64_t letters = count_of(composition, LETTERS), bases = count_of(composition, BASES);

	if (letters == 0)
		return ALPHABET_UNKNOWN;
	if (10 * bases >= 9 * letters ||
	    (2 * bases >= letters && bases + count_of(composition, AMBIGUITY_CODES) == letters))
		return nucleic_kind(composition);
	return ALPHABET_PROTEIN;
}

static enum alphabet_kind
judge_fasta(struct cursor cursor)
{
	struct composition composition = {0};

	while (next_content(&cursor))
		if (cursor.line[0] != '>')
			count_line(&composition, &cursor);
	return judge_records(&composition);
}

static enum alphabet_kind
judge_fastq(struct cursor cursor)
{
	struct composition composition = {0};

	do {
		size_t symbols = 0, qualities = 0;

		for (; next_line(&cursor) && cursor.line[0] != '+'; symbols += cursor.length)
			count_line(&composition, &cursor);
		/* Blanks within lines upset the count, but a quality seldom starts with @. */
		for (struct cursor ahead = cursor; qualities < symbols && next_line(&ahead) &&
		     (qualities == 0 || ahead.line[0] != '@' ||
			 qualities + ahead.length <= symbols);
		     qualities += ahead.length)
			cursor = ahead;
		while (next_line(&cursor) && cursor.line[0] != '@')
			;
	} while (cursor.at < cursor.end);
	return judge_records(&composition);
}

/* Blanks, digits and dots occur in prose too: "a cat" and "A CAT" are no DNA, but "ATG GCC" is. */
static bool
words_look_like_dna(struct cursor cursor)
{
	size_t words = 0, letters = 0, longest = 0;
	bool lower_case = false;

	do {
		for (size_t i = 0, run = 0; i < cursor.length; i++) {
			run = isalpha(cursor.line[i]) || cursor.line[i] == '-' ? run + 1 : 0;
			words += run == 1;
			letters += run > 0;
			longest = max_u64(longest, run);
			lower_case |= islower(cursor.line[i]) != 0;
		}
	} while (next_content(&cursor));
	return longest >= LONG_WORD || (!lower_case && letters >= 3 * (words - 1) + 2);
}

/* Stricter than for records: "banana" and "aaaaaaaaaab" are spelled with IUPAC codes alone. */
static enum alphabet_kind
judge_lines(const struct cursor first)
{
	struct composition composition = {0};
	struct cursor cursor = first;
	uint64_t total = 0;

	do {
		count_line(&composition, &cursor);
		total += cursor.length;
	} while (next_content(&cursor));

	uint64_t bases = count_of(&composition, BASES),
		 codes = count_of(&composition, AMBIGUITY_CODES);
	uint64_t layout = count_of(&composition, " \t.0123456789");
	bool all_four = count_of(&composition, "A") && count_of(&composition, "C") &&
	    count_of(&composition, "G") && count_of(&composition, "TU");

	if (bases == 0 || bases + codes + layout + count_of(&composition, "-") < total ||
	    (codes > 0 && (!all_four || bases < 9 * codes)) ||
	    (layout > 0 && !words_look_like_dna(first)))
		return ALPHABET_TEXT;
	return nucleic_kind(&composition);
}

enum alphabet_kind
detect_lines_alphabet(const uint8_t *sample, size_t size)
{
	struct cursor cursor = {.at = sample, .end = sample + size};

	return next_content(&cursor) ? judge_lines(cursor) : ALPHABET_TEXT;
}

/* Lines of one width and a shorter last one, or of a width that is usual in FASTA. */
static bool
looks_wrapped(struct cursor cursor)
{
	size_t width = cursor.length, full = 1, last = width;

	if (width < WRAP_MIN || memchr(cursor.line, ' ', width))
		return false;
	while (next_content(&cursor)) {
		if (last < width || cursor.length > width)
			return false;
		last = cursor.length;
		full += last == width;
	}
	bool usual = width == 60 || width == 70 || width == 80;
	bool ragged = last < width && !cursor.cut;

	return usual ? ragged || full > 1 : ragged && full > 1;
}

static bool
starts_with(const struct cursor *cursor, const char *prefix)
{
	return cursor->length >= strlen(prefix) &&
	    memcmp(cursor->line, prefix, strlen(prefix)) == 0;
}

/* A header line, or an alignment: its second, fourth and fifth fields are numbers. */
static bool
looks_like_sam(const struct cursor *cursor)
{
	static const char *const HEADERS[] = {"@HD\t", "@SQ\t", "@RG\t", "@PG\t", "@CO\t"};
	size_t field = 1;

	for (size_t i = 0; i < COUNT_OF(HEADERS); i++)
		if (starts_with(cursor, HEADERS[i]))
			return true;
	if (cursor->line[0] == '@' || cursor->line[0] == '>')
		return false;
	for (size_t i = 0; i < cursor->length && field < SAM_FIELDS; i++) {
		if (cursor->line[i] == '\t')
			field++;
		else if ((field == 2 || field == 4 || field == 5) && !isdigit(cursor->line[i]))
			return false;
	}
	return field == SAM_FIELDS;
}

/* Text has no control bytes but blanks, backspace, escape and the ^Z of DOS, unless as letters. */
static bool
looks_binary(const struct cursor *cursor, const struct alphabet *given)
{
	for (const uint8_t *at = cursor->line; at < cursor->end; at++)
		if (*at < ' ' && !isspace(*at) && *at != '\b' && *at != 0x1a && *at != 0x1b &&
		    alphabet_code(given, *at) < 0)
			return true;
	return false;
}

static int
detect_lines(const char *file, struct cursor cursor, const struct alphabet *given,
    struct detection *detection)
{
	if (foreign_refuse(file, cursor.line, (size_t)(cursor.end - cursor.line)))
		return -1;
	if (looks_binary(&cursor, given))
		return fail("%s: binary data of no known format; try -a bytes", file);
	for (struct cursor below = cursor; alphabet_code(given, '>') < 0 && next_line(&below);)
		if (below.line[0] == '>')
			return fail_at(((struct location){file, "line", cursor.number}),
			    "text above the first FASTA header, which is on line %" PRIu64
			    "; remove it, or use -a text",
			    below.number);
	if (looks_wrapped(cursor))
		warning(
		    "%s: each line is read as a record, but they look like one wrapped sequence; "
		    "if so, put a >name line first",
		    file);
	*detection = (struct detection){&LINES_FORMAT, judge_lines(cursor)};
	return 0;
}

static int
detect_text(const char *file, struct cursor cursor, const struct alphabet *given,
    struct detection *detection)
{
	bool blanks_count = alphabet_code(given, ' ') >= 0 || alphabet_code(given, '\t') >= 0;

	*detection = (struct detection){blanks_count ? &LINES_FORMAT : NULL, ALPHABET_UNKNOWN};
	if (!(alphabet_code(given, ';') >= 0 ? next_line : next_content)(&cursor))
		return 0;
	bool is_letter = alphabet_code(given, cursor.line[0]) >= 0;

	if (cursor.line[0] == '>' && !is_letter)
		*detection = (struct detection){&FASTA_FORMAT, judge_fasta(cursor)};
	else if (looks_like_sam(&cursor))
		*detection = (struct detection){&SAM_FORMAT, ALPHABET_DNA};
	else if (cursor.line[0] == '@' && !is_letter)
		*detection = (struct detection){&FASTQ_FORMAT, judge_fastq(cursor)};
	else
		return detect_lines(file, cursor, given, detection);
	return 0;
}

static int
detect_in_sample(struct source *source, const struct alphabet *given, struct detection *detection)
{
	for (size_t want = SAMPLE_SIZE;; want *= 2) {
		const uint8_t *data;
		size_t size;

		if (source_peek(source, want, &data, &size))
			return -1;
		struct cursor cursor = {
		    .at = data, .end = data + min_u64(size, want), .cut = size >= want};

		if (detect_text(source_name(source), cursor, given, detection))
			return -1;
		if (size < want ||
		    (detection->format &&
			(detection->alphabet != ALPHABET_UNKNOWN ||
			    given->kind != ALPHABET_UNKNOWN)))
			return 0;
		if (want == SAMPLE_MAX)
			return fail(
			    "%s: no sequence in the first %d MiB; say what it holds with -a",
			    source_name(source), SAMPLE_MAX >> 20);
	}
}

/* The formats that a few bytes give away. */
static int
detect_binary(struct source *source, struct detection *detection)
{
	enum { TAR_HEADER = 512 };
	const uint8_t *data;
	size_t size;

	if (source_peek(source, TAR_HEADER, &data, &size))
		return -1;
	if (size > 4 && memcmp(data, "CRAM", 4) == 0 && data[4] >= 1 && data[4] <= 4)
		*detection = (struct detection){&CRAM_FORMAT, ALPHABET_DNA};
	if (size >= 4 && memcmp(data, "BAM\1", 4) == 0)
		*detection = (struct detection){&BAM_FORMAT, ALPHABET_DNA};
	return detection->format ? 0 : foreign_refuse(source_name(source), data, size);
}

int
detect(const struct input *input, const struct alphabet *given, struct detection *detection)
{
	struct source *source = input->source;

	*detection = (struct detection){NULL, ALPHABET_UNKNOWN};
	if (input->kind != STREAM_NONE) {
		detection->format = &PACKED_FORMAT;
		return input->kind == STREAM_SEQUENCE
		    ? 0
		    : stream_refuse(source, input->kind, STREAM_SEQUENCE);
	}
	if (given->kind == ALPHABET_BYTES) {
		detection->format = &BYTES_FORMAT;
		return 0;
	}
	if (given->kind == ALPHABET_TEXT) {
		detection->format = &LINES_FORMAT;
		return source_expect_text(source);
	}
	if (detect_binary(source, detection))
		return -1;
	if (detection->format)
		return 0;
	return source_expect_text(source) ? -1 : detect_in_sample(source, given, detection);
}
