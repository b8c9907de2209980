/* Reading one part after another.  A part is a list, or one of the streams in a file. */
#include "wordlist/word_files.h"

#include <stdlib.h>

#include "base/memory.h"
#include "seq/spelling.h"

static void
adopt_alphabet(struct word_files *files, const struct alphabet *alphabet)
{
	alphabet_copy(&files->alphabet, alphabet);
	files->bits = alphabet_is_open(alphabet) ? NARROW_BITS : alphabet_bits(alphabet);
}

static int
open_list(struct word_files *files)
{
	struct list_layout layout;

	if (list_detect(files->source, files->choices, &layout) < 0)
		return -1;
	if (files->alphabet.kind == ALPHABET_UNKNOWN) {
		struct alphabet alphabet;

		alphabet_init(&alphabet, layout.kind);
		adopt_alphabet(files, &alphabet);
		if (layout.doubt)
			warning("%s: read as text: %s; choose an alphabet with -a",
			    source_name(files->source), layout.doubt);
		verbose(
		    "%s: a list of %s words", source_name(files->source), alphabet_name(&alphabet));
	}
	word_list_open(&files->list, files->source,
	    &(struct list_options){
		&files->alphabet, files->bits, files->detected, files->notes, layout, files->sink});
	if (layout.drops && !files->notes)
		files->dropping = source_name_of(files->inputs->paths[files->inputs->index]);
	files->reading = READING_LIST;
	return 0;
}

/* Maps the stream's letters to ours; one that has no place fails only when a word holds it. */
static int
match_alphabets(struct word_files *files)
{
	const struct alphabet *theirs = &files->decoder.alphabet;
	struct alphabet *ours = &files->alphabet;

	if ((theirs->kind == ALPHABET_TOKENS) != (ours->kind == ALPHABET_TOKENS))
		return fail("%s: holds %s words, but the alphabet in use is %s; read tokens and "
			    "characters apart",
		    source_name(files->source), alphabet_name(theirs), alphabet_name(ours));
	if (files->detected && theirs->kind != ours->kind && ours->kind != ALPHABET_TEXT &&
	    !(alphabet_has_strands(theirs) && alphabet_has_strands(ours)))
		return fail(
		    "%s: holds %s words, after %s words; give -a text to read them together",
		    source_name(files->source), alphabet_name(theirs), alphabet_name(ours));
	if (RESERVE(files->new_codes, files->code_capacity, theirs->size))
		return -1;
	files->recoding = alphabet_is_open(ours) || files->decoder.bits != files->bits;
	for (unsigned code = 0; code < theirs->size; code++) {
		uint8_t room[UTF8_MAX];

		if (!alphabet_is_open(ours))
			files->new_codes[code] =
			    alphabet_typed_code(ours, alphabet_symbol(theirs, code));
		else if ((files->new_codes[code] =
				 alphabet_add(ours, alphabet_letter(theirs, code, room))) < 0)
			return -1;
		files->recoding |= files->new_codes[code] != (int)code;
	}
	return 0;
}

static int
open_stream(struct word_files *files)
{
	if (word_decoder_open(&files->decoder, files->source))
		return -1;
	if (files->alphabet.kind == ALPHABET_UNKNOWN)
		adopt_alphabet(files, &files->decoder.alphabet);
	files->reading = READING_STREAM;
	return files->choices.patterns ? 0 : match_alphabets(files);
}

/* Opens the next stream or list.  Returns 1, 0 or -1. */
static int
open_part(struct word_files *files)
{
	struct input input;
	const size_t last = files->source ? files->inputs->index : SIZE_MAX;
	int more = inputs_peek(files->inputs, &input);

	if (more >= 0)
		inputs_warn_of_empty(files->inputs);
	if (more <= 0)
		return more;
	if (files->inputs->index == last)
		files->joined = source_name_of(files->inputs->paths[last]);
	files->source = input.source;
	files->fresh_part = true;
	if (input.kind == STREAM_NONE ? open_list(files) : open_stream(files))
		return -1;
	files->both_strands &= files->reading == READING_STREAM && files->decoder.both_strands;
	return 1;
}

int
word_files_open(struct word_files *files, struct inputs *inputs, const struct alphabet *alphabet,
    enum list_format format, bool notes)
{
	*files = (struct word_files){.inputs = inputs,
	    .notes = notes,
	    .choices = {format, alphabet->kind, false},
	    .detected = alphabet->kind == ALPHABET_UNKNOWN};
	if (!files->detected)
		adopt_alphabet(files, alphabet);
	int status = open_part(files);

	if (status == 0 && files->detected) {
		struct alphabet none;

		alphabet_init(&none, ALPHABET_DNA);
		adopt_alphabet(files, &none);
	}
	files->from_stream = files->reading == READING_STREAM;
	files->both_strands = files->from_stream && files->decoder.both_strands &&
	    alphabet_has_strands(&files->alphabet);
	return status < 0 ? -1 : 0;
}

static int
recode(struct word_files *files, struct word *word)
{
	files->codes.size = 0;
	for (uint64_t i = 0; i < word->length; i++) {
		const int code = files->new_codes[word_code(word, files->decoder.bits, i)];

		if (code < 0)
			return fail("%s: holds %s words that do not fit the alphabet in use (%s)",
			    source_name(files->source), alphabet_name(&files->decoder.alphabet),
			    alphabet_name(&files->alphabet));
		if (list_append_code(&files->codes, &files->alphabet, (unsigned)code))
			return -1;
	}
	return word_pack(word, &files->letters, files->bits, files->codes.data, files->codes.size);
}

static int
next_of_part(struct word_files *files, struct word *entry)
{
	if (files->reading == READING_LIST)
		return word_list_next(&files->list, entry);
	int status = word_decoder_next(&files->decoder, entry);

	if (status > 0 && files->recoding && !starts_group(entry) && recode(files, entry))
		return -1;
	return status;
}

int
word_files_next(struct word_files *files, struct word *entry)
{
	int status;

	if (files->holding) {
		files->holding = false;
		*entry = files->held;
		return 1;
	}
	if (files->reading == READING_NOTHING)
		return 0;
	while ((status = next_of_part(files, entry)) == 0) {
		files->reading = READING_NOTHING;
		if ((status = open_part(files)) <= 0)
			return status;
	}
	if (status < 0)
		return -1;
	entry->file = (uint32_t)files->inputs->index;
	if (files->fresh_part && files->grouped && !starts_group(entry)) {
		files->held = *entry;
		files->holding = true;
		*entry = (struct word){.note = source_name(files->source), .file = entry->file};
	}
	files->fresh_part = false;
	files->grouped |= starts_group(entry);
	return 1;
}

static int
pass_pattern(struct word_files *files, const struct spelling *spelling, const struct word *word)
{
	struct buffer *text = &files->letters;

	text->size = 0;
	if ((files->reading == READING_LIST
		    ? buffer_append(text, files->list.codes.data, files->list.codes.size)
		    : word_unpack(word, files->decoder.bits, &files->codes) ||
			spelling_append_word(
			    text, spelling, files->codes.data, word->length, ESCAPE_NAME)) ||
	    buffer_byte(text, '\0'))
		return -1;
	return files->sink->take(files->sink->context, (const char *)text->data);
}

int
word_files_read_patterns(struct inputs *inputs, const struct alphabet *alphabet,
    enum list_format format, const struct pattern_sink *sink)
{
	struct word_files files = {
	    .inputs = inputs, .sink = sink, .choices = {format, alphabet->kind, true}};
	struct spelling spelling;
	struct word entry;
	int more;

	adopt_alphabet(&files, alphabet);
	while ((more = open_part(&files)) > 0) {
		spelling_init(&spelling, &files.decoder.alphabet);
		while ((more = next_of_part(&files, &entry)) > 0)
			if (!starts_group(&entry) && pass_pattern(&files, &spelling, &entry))
				break;
		if (more != 0)
			break;
	}
	word_files_free(&files);
	return more == 0 ? 0 : -1;
}

void
word_files_free(struct word_files *files)
{
	alphabet_free(&files->alphabet);
	free(files->new_codes);
	word_list_free(&files->list);
	word_decoder_free(&files->decoder);
	buffer_free(&files->codes);
	buffer_free(&files->letters);
}
