/* Packing and unpacking a word's letters. */
#include "word/word.h"
#include "seq/codes.h"

int
word_pack(
    struct word *word, struct buffer *store, unsigned bits, const uint8_t *codes, uint64_t length)
{
	uint64_t pending = 0;
	unsigned filled = 0;

	store->size = 0;
	if (buffer_reserve(store, word_size(length, bits) + WORD_PADDING))
		return -1;
	uint8_t *to = store->data;

	for (uint64_t i = 0; i < length; i++) {
		if (filled > 64 - bits) {
			store_be64(to, pending << (64 - filled));
			to += filled / 8;
			filled %= 8;
		}
		pending = pending << bits | code_get(codes, bits, i);
		filled += bits;
	}
	store_be64(to, filled ? pending << (64 - filled) : 0);
	word->length = length;
	word->letters = store->data;
	return 0;
}

int
word_unpack(const struct word *word, unsigned bits, struct buffer *codes)
{
	codes->size = 0;
	if (codes_reserve(codes, bits, word->length))
		return -1;
	for (uint64_t i = 0; i < word->length; i += 56 / bits)
		unpack_letters(load_be64(word->letters + i * bits / 8) << i * bits % 8, bits,
		    (unsigned)min_u64(word->length - i, 56 / bits),
		    codes->data + codes_size(bits, i));
	codes->size = codes_size(bits, word->length);
	return 0;
}
