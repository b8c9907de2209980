/* Reads words ahead until the alphabet and the notes are understood, then filters them. */
#include "wordlist/word_reader.h"

#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/progress.h"
#include "wordlist/spool.h"
#include "wordlist/word_files.h"

enum { PROGRESS_STEP = 1 << 16 };

/*
 * A count is a decimal number with no leading zero.  A file's notes are all counts, or all
 * something else, such as masks or names.  The first decides, unless it could be a mask too, like
 * 110.
 */
struct note_verdict {
	enum { NOTES_UNSEEN, NOTES_IN_DOUBT, NOTES_COUNTS, NOTES_OTHER } kind;
	size_t width; /* of every note so far, while they are in doubt */
	bool told;    /* the user has been warned that they are not counts */
};

struct word_reader {
	struct word_options options;
	struct word_facts facts;
	struct word_files files;
	uint64_t entries_read;
	struct note_verdict *verdicts; /* for each file, if counts are read */
	bool in_doubt;                 /* of the file of the last entry that was read */
	bool any_noted;
	bool filters_gc, four_bases;
	bool is_gc[NARROW_LETTERS];

	/* The entries that were read ahead, and are handed out before the files' others. */
	struct spool spool;
	bool replaying, recoding;
	uint32_t *new_codes;
	struct buffer codes, letters;

	bool started, holding; /* `held` is the next entry */
	struct word held;
	struct buffer name;
};

/* Returns whether `note` is a count, and if so puts its value in `count`. */
static bool
count_parse(const char *note, uint64_t *count)
{
	const char *next = note;

	for (*count = 0; *next >= '0' && *next <= '9'; next++)
		if (__builtin_mul_overflow(*count, 10, count) ||
		    __builtin_add_overflow(*count, *next - '0', count))
			return false;
	return next > note && !*next && (note[0] != '0' || !note[1]);
}

static void
note_judge(struct note_verdict *verdict, const char *note)
{
	uint64_t count;

	if (verdict->kind > NOTES_IN_DOUBT)
		return;
	const size_t width = strlen(note);

	if (!count_parse(note, &count))
		verdict->kind = NOTES_OTHER;
	else if (width < 2 || strspn(note, "01") < width ||
	    (verdict->kind == NOTES_IN_DOUBT && width != verdict->width))
		verdict->kind = NOTES_COUNTS;
	else
		*verdict = (struct note_verdict){NOTES_IN_DOUBT, .width = width};
}

/* Reads the files' next `entry`, and judges its note.  Returns 1, 0 at the end, or -1. */
ALWAYS_INLINE int
read_entry(struct word_reader *reader, struct word *entry)
{
	if (++reader->entries_read % PROGRESS_STEP == 0)
		progress_advance(PROGRESS_STEP);
	const int status = word_files_next(&reader->files, entry);

	if (status > 0 && reader->verdicts) {
		struct note_verdict *verdict = &reader->verdicts[entry->file];

		if (!starts_group(entry) && entry->note)
			note_judge(verdict, entry->note);
		reader->in_doubt = verdict->kind == NOTES_IN_DOUBT;
	}
	return status;
}

/*
 * Fills the spool with `first`, an entry that was read or NULL, and those after it: up to a word
 * whose file's notes are not in doubt or, for an open alphabet, to the end.  Returns 0 or -1.
 */
static int
read_ahead(struct word_reader *reader, const struct word *first)
{
	bool has_words = first != NULL;
	struct word entry;
	int status = 0;

	reader->recoding = alphabet_is_open(&reader->files.alphabet);
	reader->spool.bits = reader->files.bits;
	spool_clear(&reader->spool);
	if (first && spool_put(&reader->spool, first))
		return -1;
	while ((reader->recoding || !has_words || reader->in_doubt) &&
	    (status = read_entry(reader, &entry)) > 0) {
		if (spool_put(&reader->spool, &entry))
			return -1;
		if (!starts_group(&entry) && !has_words) {
			reader->facts.noted = entry.note != NULL;
			has_words = true;
		}
	}
	reader->replaying = true;
	return status < 0 ? -1 : 0;
}

static int
settle_facts(struct word_reader *reader)
{
	struct word_facts *facts = &reader->facts;

	alphabet_copy(&facts->alphabet, &reader->files.alphabet);
	if (reader->recoding && !(reader->new_codes = alphabet_sort(&facts->alphabet)))
		return -1;
	facts->bits = alphabet_bits(&facts->alphabet);
	facts->from_stream = reader->files.from_stream;
	facts->both_strands = reader->files.both_strands;
	reader->four_bases = alphabet_has_strands(&facts->alphabet);
	facts->has_gc = true;
	for (unsigned code = 0; code < facts->alphabet.size && facts->has_gc; code++) {
		uint32_t symbol = alphabet_symbol(&facts->alphabet, code);
		bool ascii = symbol > 0 && symbol < 0x80;

		facts->has_gc &= ascii && strchr("ACGTUNacgtun", (int)symbol);
		reader->is_gc[code] = ascii && strchr("CGcg", (int)symbol);
	}
	reader->filters_gc = reader->options.min_gc > 0 || reader->options.max_gc < 1;
	if (reader->filters_gc && !facts->has_gc)
		return fail_usage("--min-gc and --max-gc need DNA or RNA, and these words are %s",
		    alphabet_name(&facts->alphabet));
	return 0;
}

struct word_reader *
word_reader_open(struct inputs *inputs, const struct word_options *options)
{
	struct word_reader *reader = memory_zeroed(1, sizeof(*reader));

	if (!reader)
		return NULL;
	reader->options = *options;
	progress_phase("reading words", 0);
	reader->spool.file.directory = options->temporary_directory;
	if ((options->counts &&
		!(reader->verdicts = memory_zeroed(inputs->count, sizeof(*reader->verdicts)))) ||
	    word_files_open(
		&reader->files, inputs, &options->alphabet, options->format, options->counts) ||
	    read_ahead(reader, NULL) || settle_facts(reader)) {
		word_reader_close(reader);
		return NULL;
	}
	return reader;
}

void
word_reader_close(struct word_reader *reader)
{
	if (!reader)
		return;
	word_files_free(&reader->files);
	alphabet_free(&reader->facts.alphabet);
	free(reader->new_codes);
	free(reader->verdicts);
	spool_clear(&reader->spool);
	buffer_free(&reader->codes);
	buffer_free(&reader->letters);
	buffer_free(&reader->name);
	free(reader);
}

const struct word_facts *
word_reader_facts(const struct word_reader *reader)
{
	return &reader->facts;
}

/* Turns a `word` of an open alphabet (see word_files.h) into the sorted alphabet's codes. */
static int
recode(struct word_reader *reader, struct word *word)
{
	const unsigned bits = reader->facts.bits;
	uint64_t length = 0;

	if (codes_reserve(&reader->codes, bits, word->length))
		return -1;
	for (const uint8_t *next = word->letters; next < word->letters + word->length;) {
		uint32_t code = *next & 0x7f;

		for (unsigned shift = 7; *next++ & 0x80; shift += 7)
			code |= (uint32_t)(*next & 0x7f) << shift;
		code_set(reader->codes.data, bits, length++, reader->new_codes[code]);
	}
	return word_pack(word, &reader->letters, bits, reader->codes.data, length);
}

/* Gives the held `entry`, else the spool's next, else the files'.  Returns 1, 0 or -1. */
ALWAYS_INLINE int
next_entry(struct word_reader *reader, struct word *entry)
{
	if (reader->holding) {
		reader->holding = false;
		*entry = reader->held;
		return 1;
	}
	if (reader->replaying) {
		int status = spool_next(&reader->spool, entry);

		if (status > 0 && reader->recoding && !starts_group(entry) && recode(reader, entry))
			return -1;
		if (status != 0)
			return status;
		reader->replaying = false;
	}
	const int status = read_entry(reader, entry);

	if (status <= 0 || !reader->in_doubt)
		return status;
	return read_ahead(reader, entry) ? -1 : spool_next(&reader->spool, entry);
}

int
word_reader_group(struct word_reader *reader, const char **name)
{
	bool first = !reader->started;
	int status = next_entry(reader, &reader->held);

	reader->started = true;
	*name = NULL;
	if (status <= 0)
		return status < 0 ? -1 : first;
	if (!starts_group(&reader->held) || reader->options.pool) {
		reader->holding = true;
		return 1;
	}
	reader->name.size = 0;
	if (buffer_append(&reader->name, reader->held.note, strlen(reader->held.note) + 1))
		return -1;
	*name = (const char *)reader->name.data;
	return 1;
}

const char *
word_reader_joined_file(const struct word_reader *reader)
{
	return reader->files.joined;
}

uint64_t
word_reader_gc(const struct word_reader *reader, const struct word *word)
{
	uint64_t count = 0;

	if (!reader->four_bases) {
		for (uint64_t i = 0; i < word->length; i++)
			count += reader->is_gc[word_code(word, reader->facts.bits, i)];
		return count;
	}

	/* C and G are the codes whose two bits differ. */
	for (uint64_t done = 0; done < word->length; done += 32) {
		struct word rest = {word->length - done, .letters = word->letters + done / 4};
		uint64_t head = word_head(&rest, 2);

		count += count_ones((head ^ head >> 1) & UINT64_C(0x5555555555555555));
	}
	return count;
}

static bool
passes_filters(const struct word_reader *reader, const struct word *word)
{
	const struct word_options *options = &reader->options;

	if (word->length < options->min_length || word->length > options->max_length)
		return false;
	if (!reader->filters_gc)
		return true;
	double share = (double)word_reader_gc(reader, word) / (double)word->length;

	return share >= options->min_gc && share <= options->max_gc;
}

/* Gives `word` the count that its note holds, or else 1 and no note.  Returns 0 or -1. */
static int
take_count(struct word_reader *reader, struct word *word)
{
	struct note_verdict *verdict = &reader->verdicts[word->file];
	const char *file = source_name_of(reader->files.inputs->paths[word->file]);

	if (verdict->kind == NOTES_IN_DOUBT) {
		warning("%s: numbers such as %s are taken for counts, though all could be masks of "
			"gmaw-diff",
		    file, word->note ? word->note : "10");
		verdict->kind = NOTES_COUNTS;
	}
	if (word->note && verdict->kind == NOTES_COUNTS)
		return count_parse(word->note, &word->count)
		    ? 0
		    : fail(
			  "%s: '%.40s' is not a count, though the words before it have counts; for "
			  "masks or names, keep the words alone, as with word-view | cut -f1",
			  file, word->note);
	if (reader->options.counts == COUNTS_NEEDED)
		return fail("%s: %s", file,
		    word->note ? "what stands beside the words is not one column of counts"
			       : "has words with no counts; word-scan counts words in sequences");
	if (word->note && !verdict->told)
		warning("%s: what stands beside the words is not one column of counts, so each "
			"word counts as 1",
		    file);
	verdict->told |= word->note != NULL;
	word->note = NULL;
	word->count = 1;
	return 0;
}

int
word_reader_next(struct word_reader *reader, struct word *word)
{
	int status;

	while ((status = next_entry(reader, word)) > 0) {
		if (starts_group(word) && !reader->options.pool) {
			reader->held = *word;
			reader->holding = true;
			return 0;
		}
		if (!starts_group(word) && passes_filters(reader, word)) {
			reader->any_noted |= word->note != NULL;
			return reader->verdicts && take_count(reader, word) ? -1 : 1;
		}
	}
	reader->facts.both_strands = reader->files.both_strands;
	return status;
}

void
word_reader_warn_of_losses(const struct word_reader *reader, bool as_table)
{
	if (reader->files.dropping)
		warning("%s: what stands beside the words, such as counts or masks, is dropped; "
			"those are passed on only from a word stream, but word-join and word-view "
			"--min-count "
			"0 keep counts",
		    reader->files.dropping);
	if (as_table && reader->any_noted && !reader->facts.noted)
		warning("the first words have no counts or masks, so the table drops those of "
			"later ones; -O text keeps them");
}
