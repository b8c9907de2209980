#include "match/occurrences.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/ordered.h"
#include "wordlist/spool.h"

enum { PIECE_BYTES = 1 << 16, HELD_A_THREAD = 1 << 22 };

struct thread_hits {
	_Alignas(CACHE_LINE) struct buffer found; /* struct factor */
};

struct occurrences {
	struct emitter *emitter;
	const struct text *model;
	bool deferred;
	unsigned threads;
	struct ordered *ordered;
	struct thread_hits *hits; /* by thread */

	/* For the one thread that is writing. */
	struct buffer codes, line, packed;
	struct spool spool; /* a word's note is its start, a space and its record's name */
};

static int
emit_on_strands(struct occurrences *occurrences, struct factor word, struct place place)
{
	struct found_word found = {
	    .length = word.length, .codes = occurrences->codes.data, .place = &place};

	text_unpack(word.text, word.start, word.length, occurrences->codes.data);
	if (emit_word(occurrences->emitter, &found))
		return -1;
	if (!word.text->both_strands)
		return 0;
	place.reverse = true;
	text_unpack(word.text, factor_reversed(word).start, word.length, occurrences->codes.data);
	return emit_word(occurrences->emitter, &found);
}

static int
put_aside(struct occurrences *occurrences, struct factor word, struct place place)
{
	struct entry entry = {0};

	occurrences->line.size = 0;
	text_unpack(word.text, word.start, word.length, occurrences->codes.data);
	if (buffer_format(&occurrences->line, "%" PRIu64 " %s", place.start, place.name) ||
	    word_pack(&entry.word, &occurrences->packed, word.text->bits, occurrences->codes.data,
		word.length))
		return -1;
	entry.word.note = (const char *)occurrences->line.data;
	return spool_put(&occurrences->spool, &entry);
}

static int
take_in_order(void *context, const uint8_t *data, size_t size)
{
	struct occurrences *occurrences = context;
	struct factor word;

	for (const uint8_t *end = data + size; data < end; data += sizeof(word)) {
		memcpy(&word, data, sizeof(word));
		if (buffer_reserve(&occurrences->codes, word.length) ||
		    (occurrences->deferred ? put_aside : emit_on_strands)(occurrences, word,
			layout_place(&word.text->layout, word.start, word.length)))
			return -1;
	}
	return 0;
}

struct occurrences *
occurrences_new(struct report *report, const struct text *model, bool deferred)
{
	const unsigned threads = report_threads(report);
	struct occurrences *occurrences = memory_alloc(1, sizeof(*occurrences));

	if (!occurrences)
		return NULL;
	*occurrences = (struct occurrences){.emitter = report_emitter(report),
	    .model = model,
	    .deferred = deferred,
	    .threads = threads,
	    .ordered = ordered_new(take_in_order, occurrences, (size_t)HELD_A_THREAD * threads),
	    .hits = memory_aligned(threads, sizeof(*occurrences->hits)),
	    .spool.bits = model->bits};
	if (!occurrences->ordered || !occurrences->hits) {
		occurrences_free(occurrences);
		return NULL;
	}

	return occurrences;
}

void
occurrences_free(struct occurrences *occurrences)
{
	if (!occurrences)
		return;
	for (unsigned i = 0; occurrences->hits && i < occurrences->threads; i++)
		buffer_free(&occurrences->hits[i].found);
	free(occurrences->hits);
	ordered_free(occurrences->ordered);
	buffer_free(&occurrences->codes);
	buffer_free(&occurrences->line);
	buffer_free(&occurrences->packed);
	spool_clear(&occurrences->spool);
	free(occurrences);
}

void
occurrences_begin_batch(struct occurrences *occurrences)
{
	ordered_restart(occurrences->ordered);
}

int
occurrences_add(struct occurrences *occurrences, unsigned thread, size_t piece, struct factor word)
{
	struct buffer *found = &occurrences->hits[thread].found;

	if (buffer_append(found, &word, sizeof(word)))
		return -1;
	return found->size < PIECE_BYTES ? 0
					 : ordered_put(occurrences->ordered, piece, found, false);
}

int
occurrences_end_piece(struct occurrences *occurrences, unsigned thread, size_t piece, bool failed)
{
	if (!failed)
		return ordered_put(
		    occurrences->ordered, piece, &occurrences->hits[thread].found, true);
	ordered_cancel(occurrences->ordered);
	return -1;
}

static int
write_if_wanted(struct occurrences *occurrences, struct counter *counter, const struct word *stored,
    struct text *text)
{
	text_clear(text);
	struct factor word = {text, text->layout.size, stored->length};

	if (text_append_packed(text, stored->letters, 0, stored->length))
		return -1;
	int wanted = counter_wants(counter, word);

	if (wanted <= 0)
		return wanted;
	char *name;
	const uint64_t start = strtoull(stored->note, &name, 10);

	return emit_on_strands(
	    occurrences, word, (struct place){name + 1, start, start + word.length, false});
}

int
occurrences_finish(struct occurrences *occurrences, struct counter *counter)
{
	struct spool_cursor cursor = {.spool = &occurrences->spool,
	    .end = spool_end(&occurrences->spool),
	    .chunk = SPOOL_BUFFER};
	struct entry entry;
	struct text text;
	int more = text_init(&text) || text_clear_like(&text, occurrences->model) ? -1 : 1;

	while (more > 0 && (more = spool_next(&cursor, &entry)) > 0)
		if (write_if_wanted(occurrences, counter, &entry.word, &text))
			more = -1;
	spool_cursor_free(&cursor);
	text_free(&text);
	return more;
}
