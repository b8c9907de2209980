/* The filters, and the way from an engine's words to the output type. */
#include "word/private.h"

enum { KEY_BATCH = 512 };

bool
emitter_counts_only(const struct emitter *emitter)
{
	return !needs_each_word(emitter->query->needs) && !emitter->query->canonical;
}

int
emit_lengths(struct emitter *emitter, uint64_t shortest, uint64_t longest, uint64_t each)
{
	const struct query *query = emitter->query;

	shortest = max_u64(shortest, query->min_length);
	longest = min_u64(longest, query->max_length);
	if (shortest > longest || each == 0)
		return 0;
	emitter->tally.total += (uint128)(longest - shortest + 1) * each;
	return query->needs.lengths ? tally_add_lengths(&emitter->tally, shortest, longest, each)
				    : 0;
}

int
emit_unfiltered(struct emitter *emitter, const struct found_word *word)
{
	return emitter->report->form.type->write(emitter, word) ? -1 : emitter_pass_on(emitter);
}

bool
word_is_canonical(const uint8_t *codes, uint64_t length)
{
	for (uint64_t i = 0; 2 * i < length; i++)
		if (codes[i] + codes[length - 1 - i] != 3)
			return codes[i] + codes[length - 1 - i] < 3;
	return true;
}

int
emit_word(struct emitter *emitter, const struct found_word *word)
{
	if (!query_takes_length(emitter->query, word->length) ||
	    (emitter->query->canonical && !word_is_canonical(word->codes, word->length)))
		return 0;
	return emit_unfiltered(emitter, word);
}

int
write_keys_singly(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	uint8_t codes[KEY_LETTER_BITS];
	struct found_word word = {.codes = codes};

	for (size_t i = 0; i < count; i++) {
		word.length = key_length(keys[i]);
		unpack_letters(
		    key_letters(keys[i]), emitter->report->bits, key_length(keys[i]), codes);
		if (emit_unfiltered(emitter, &word))
			return -1;
	}
	return 0;
}

static size_t
filter_keys(const struct query *query, const uint64_t *keys, size_t count, uint64_t *kept)
{
	size_t size = 0;

	for (size_t i = 0; i < count; i++) {
		uint64_t key = keys[i];
		bool wanted = query_takes_length(query, key_length(key));

		if (query->canonical)
			wanted &= key <= key_reverse_complement(key);
		kept[size] = key;
		size += wanted;
	}
	return size;
}

int
emit_keys(struct emitter *emitter, const uint64_t *keys, size_t count)
{
	const struct query *query = emitter->query;
	const struct output_type *type = emitter->report->form.type;
	bool filtered =
	    query->canonical || query->min_length > 1 || query->max_length < KEY_LETTER_BITS;
	uint64_t kept[KEY_BATCH];

	for (size_t done = 0; done < count; done += KEY_BATCH) {
		size_t size = min_u64(count - done, KEY_BATCH);

		if (filtered)
			size = filter_keys(query, keys + done, size, kept);
		if ((type->write_keys ? type->write_keys : write_keys_singly)(
			emitter, filtered ? kept : keys + done, size) ||
		    emitter_pass_on(emitter))
			return -1;
	}
	return 0;
}

int
write_runs_expanded(
    struct emitter *emitter, struct found_word word, const struct run *runs, size_t count)
{
	enum { SHORT_RUN = 8 }; /* is written whole, which takes no call */
	const unsigned bits = emitter->report->bits;

	emitter->core_known = false;
	if (codes_reserve(&emitter->codes, bits, word.length + SHORT_RUN))
		return -1;
	uint8_t *to = emitter->codes.data;

	word.codes = to;
	for (size_t i = 0; i < count; to += codes_size(bits, runs[i++].length))
		if (runs[i].length <= SHORT_RUN)
			codes_fill(to, bits, runs[i].letter, SHORT_RUN);
		else
			codes_fill(to, bits, runs[i].letter, runs[i].length);
	return emitter->report->form.type->write(emitter, &word);
}

int
emit_runs(struct emitter *emitter, struct found_word word, const struct run *runs, size_t count)
{
	const struct output_type *type = emitter->report->form.type;

	if ((type->write_runs ? type->write_runs : write_runs_expanded)(emitter, word, runs, count))
		return -1;
	return emitter_pass_on(emitter);
}
