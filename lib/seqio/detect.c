/* The rules that tell FASTA, FASTQ, SAM and plain lines apart, and DNA from protein and text. */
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

struct composition {
	uint64_t counts[256];
};

static void
count_line(struct composition *composition, const struct sample *sample)
{
	for (size_t i = 0; i < sample->length; i++)
		composition->counts[sample->line[i]]++;
}

/* How often the `symbols` occur, as capitals or small letters. */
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
judge_fasta(struct sample sample)
{
	struct composition composition = {0};

	while (sample_next_content(&sample))
		if (sample.line[0] != '>')
			count_line(&composition, &sample);
	return judge_records(&composition);
}

static enum alphabet_kind
judge_fastq(struct sample sample)
{
	struct composition composition = {0};

	do {
		size_t symbols = 0, qualities = 0;

		for (; sample_next_line(&sample) && sample.line[0] != '+'; symbols += sample.length)
			count_line(&composition, &sample);
		/* Blanks within lines upset the count, but a quality seldom starts with @. */
		for (struct sample ahead = sample;
		     qualities < symbols && sample_next_line(&ahead) &&
		     (qualities == 0 || ahead.line[0] != '@' ||
			 qualities + ahead.length <= symbols);
		     qualities += ahead.length)
			sample = ahead;
		while (sample_next_line(&sample) && sample.line[0] != '@')
			;
	} while (sample.at < sample.end);
	return judge_records(&composition);
}

/* Blanks, digits and dots occur in prose too: "a cat" and "A CAT" are no DNA, but "ATG GCC" is. */
static bool
words_look_like_dna(struct sample sample)
{
	size_t words = 0, letters = 0, longest = 0;
	bool lower_case = false;

	do {
		for (size_t i = 0, run = 0; i < sample.length; i++) {
			run = isalpha(sample.line[i]) || sample.line[i] == '-' ? run + 1 : 0;
			words += run == 1;
			letters += run > 0;
			longest = max_u64(longest, run);
			lower_case |= islower(sample.line[i]) != 0;
		}
	} while (sample_next_content(&sample));
	return longest >= LONG_WORD || (!lower_case && letters >= 3 * (words - 1) + 2);
}

/* Stricter than for records: "banana" and "aaaaaaaaaab" are spelled with IUPAC codes alone. */
static enum alphabet_kind
judge_lines(const struct sample first)
{
	struct composition composition = {0};
	struct sample sample = first;
	uint64_t total = 0;

	do {
		count_line(&composition, &sample);
		total += sample.length;
	} while (sample_next_content(&sample));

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
detect_lines_alphabet(const uint8_t *data, size_t size)
{
	struct sample sample = {.at = data, .end = data + size};

	return sample_next_content(&sample) ? judge_lines(sample) : ALPHABET_TEXT;
}

/*
 * Rows of an alignment are equally long, and a lone one has dashes.  But gffread writes a stop
 * codon as a dot, so proteins of one length may all end with one.
 */
static bool
rows_are_aligned(struct sample sample, bool has_headers)
{
	uint64_t rows = 0, stops = 0, width = 0, length = 0;
	bool dashes = false, more;
	uint8_t last = 0;

	do {
		for (size_t i = 0; i < sample.length && !(has_headers && sample.line[0] == '>');
		     i++) {
			length += !isspace(sample.line[i]);
			last = isspace(sample.line[i]) ? last : sample.line[i];
			dashes |= last == '-';
		}
		more = sample_next_content(&sample);
		if (length == 0 || (more ? has_headers && sample.line[0] != '>' : sample.cut))
			continue;
		if (rows++ > 0 && length != width)
			return false;
		stops += last == '.';
		width = length;
		length = 0;
	} while (more);
	return dashes || (rows > 1 && stops < rows);
}

/* A text that is nearly all bases, or all amino acids, was more likely meant as those. */
static void
doubt_text(const char *file, struct sample sample)
{
	struct composition composition = {0};
	const char *format = foreign_shape(sample);
	uint64_t total = 0, capitals = 0;

	do {
		count_line(&composition, &sample);
		total += sample.length;
	} while (sample_next_content(&sample));
	for (int letter = 'A'; letter <= 'Z'; letter++)
		capitals += strchr("JO", letter) ? 0 : composition.counts[letter];
	const uint64_t letters = count_of(&composition, LETTERS);
	const bool bases = 4 * count_of(&composition, BASES) >= 3 * letters &&
	    count_of(&composition, "G") && count_of(&composition, "C");

	if (format)
		warning("%s: read as text, but it looks like %s; give -a text if that is meant",
		    file, format);
	else if (letters >= LONG_WORD &&
	    (bases || capitals + count_of(&composition, "*-") == total))
		warning("%s: read as text, but -a %s is likelier; give that, or -a text", file,
		    bases ? "dna" : "protein");
}

/* Lines of one width and a shorter last one, or of a width that is usual in FASTA. */
static bool
looks_wrapped(struct sample sample)
{
	size_t width = sample.length, full = 1, last = width;

	if (width < WRAP_MIN || memchr(sample.line, ' ', width))
		return false;
	while (sample_next_content(&sample)) {
		if (last < width || sample.length > width)
			return false;
		last = sample.length;
		full += last == width;
	}
	bool usual = width == 60 || width == 70 || width == 80;
	bool ragged = last < width && !sample.cut;

	return usual ? ragged || full > 1 : ragged && full > 1;
}

/* A header line, or an alignment: its second, fourth and fifth fields are numbers. */
static bool
looks_like_sam(const struct sample *sample)
{
	static const char *const HEADERS[] = {"@HD\t", "@SQ\t", "@RG\t", "@PG\t", "@CO\t"};
	size_t field = 1;

	for (size_t i = 0; i < COUNT_OF(HEADERS); i++)
		if (sample_starts_with(sample, HEADERS[i]))
			return true;
	if (sample->line[0] == '@' || sample->line[0] == '>')
		return false;
	for (size_t i = 0; i < sample->length && field < SAM_FIELDS; i++) {
		if (sample->line[i] == '\t')
			field++;
		else if ((field == 2 || field == 4 || field == 5) && !isdigit(sample->line[i]))
			return false;
	}
	return field == SAM_FIELDS;
}

/* Text has no control bytes but blanks, backspace, escape and the ^Z of DOS, unless as letters. */
static bool
looks_binary(const struct sample *sample, const struct alphabet *given)
{
	for (const uint8_t *at = sample->line; at < sample->end; at++)
		if (*at < ' ' && !isspace(*at) && *at != '\b' && *at != 0x1a && *at != 0x1b &&
		    alphabet_code(given, *at) < 0)
			return true;
	return false;
}

static int
detect_lines(const char *file, struct sample sample, const struct alphabet *given,
    struct detection *detection)
{
	if (foreign_refuse(file, sample.line, (size_t)(sample.end - sample.line)))
		return -1;
	if (looks_binary(&sample, given))
		return fail("%s: binary data of no known format; try -a bytes", file);
	for (struct sample below = sample;
	     alphabet_code(given, '>') < 0 && sample_next_line(&below);)
		if (below.line[0] == '>')
			return fail_at(((struct location){file, "line", sample.number}),
			    "text above the first FASTA header, which is on line %" PRIu64
			    "; remove it, or use -a text",
			    below.number);
	if (looks_wrapped(sample))
		warning(
		    "%s: each line is read as a record, but they look like one wrapped sequence; "
		    "if so, put a >name line first",
		    file);
	*detection = (struct detection){&LINES_FORMAT, judge_lines(sample),
	    given->kind == ALPHABET_PROTEIN && rows_are_aligned(sample, false)};
	if (detection->alphabet != ALPHABET_TEXT || given->kind == ALPHABET_LETTERS)
		return 0;
	if (foreign_lists_files(sample))
		return fail(
		    "%s: this is a list of file names; give it to --files-from, or use -a text",
		    file);
	if (given->kind == ALPHABET_UNKNOWN)
		doubt_text(file, sample);
	return 0;
}

static int
detect_text(const char *file, struct sample sample, const struct alphabet *given,
    struct detection *detection)
{
	bool blanks_count = alphabet_code(given, ' ') >= 0 || alphabet_code(given, '\t') >= 0;

	*detection =
	    (struct detection){blanks_count ? &LINES_FORMAT : NULL, ALPHABET_UNKNOWN, false};
	if (!(alphabet_code(given, ';') >= 0 ? sample_next_line : sample_next_content)(&sample))
		return 0;
	bool is_letter = alphabet_code(given, sample.line[0]) >= 0;

	if (sample.line[0] == '>' && !is_letter)
		*detection = (struct detection){&FASTA_FORMAT, judge_fasta(sample), false};
	else if (looks_like_sam(&sample))
		*detection = (struct detection){&SAM_FORMAT, ALPHABET_DNA, false};
	else if (sample.line[0] == '@' && !is_letter)
		*detection = (struct detection){&FASTQ_FORMAT, judge_fastq(sample), false};
	else
		return detect_lines(file, sample, given, detection);
	if (detection->format == &FASTA_FORMAT &&
	    (detection->alphabet == ALPHABET_PROTEIN || given->kind == ALPHABET_PROTEIN))
		detection->aligned_rows = rows_are_aligned(sample, true);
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
		struct sample sample = {
		    .at = data, .end = data + min_u64(size, want), .cut = size >= want};

		if (detect_text(source_name(source), sample, given, detection))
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

static const struct sequence_format *
format_of_magic(const uint8_t *data, size_t size)
{
	if (size > 4 && memcmp(data, "CRAM", 4) == 0 && data[4] >= 1 && data[4] <= 4)
		return &CRAM_FORMAT;
	return size >= 4 && memcmp(data, "BAM\1", 4) == 0 ? &BAM_FORMAT : NULL;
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
	detection->format = format_of_magic(data, size);
	detection->alphabet = detection->format ? ALPHABET_DNA : ALPHABET_UNKNOWN;
	return detection->format ? 0 : foreign_refuse(source_name(source), data, size);
}

int
detect(const struct input *input, const struct alphabet *given, struct detection *detection)
{
	struct source *source = input->source;

	*detection = (struct detection){NULL, ALPHABET_UNKNOWN, false};
	if (input->kind != STREAM_NONE) {
		detection->format = &PACKED_FORMAT;
		return stream_holds_sequences(input->kind)
		    ? 0
		    : stream_refuse(source, input->kind, STREAM_SEQUENCE);
	}
	if (given->kind == ALPHABET_BYTES) {
		detection->format = &BYTES_FORMAT;
		return 0;
	}
	if (alphabet_is_open(given)) {
		detection->format = given->kind == ALPHABET_TEXT ? &LINES_FORMAT : &TOKENS_FORMAT;
		return source_expect_text(source);
	}
	if (detect_binary(source, detection))
		return -1;
	if (detection->format)
		return 0;
	return source_expect_text(source) ? -1 : detect_in_sample(source, given, detection);
}

int
detect_alignments(const struct input *input)
{
	const uint8_t *data;
	size_t size;

	if (input->kind != STREAM_NONE)
		return 0;
	if (source_peek(input->source, SAMPLE_SIZE, &data, &size))
		return -1;
	struct sample sample = {.at = data, .end = data + min_u64(size, SAMPLE_SIZE)};

	return format_of_magic(data, size) ||
	    (sample_next_content(&sample) && looks_like_sam(&sample));
}
