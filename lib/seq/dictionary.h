/* Different strings of bytes, numbered in the order of their arrival. */
#ifndef SEQ_DICTIONARY_H
#define SEQ_DICTIONARY_H

#include <stddef.h>
#include <stdint.h>

/* The bytes of one letter: a character in UTF-8, or a token. */
struct letter {
	const uint8_t *bytes;
	size_t size;
};

struct dictionary;

/* It has one owner, and one more for each dictionary_share.  The last to release it frees it. */
struct dictionary *dictionary_new(void);
struct dictionary *dictionary_share(struct dictionary *dictionary);
void dictionary_release(struct dictionary *dictionary);

/* A letter's number, or -1.  The second adds a letter that is new, so its -1 is an error. */
int dictionary_find(const struct dictionary *dictionary, struct letter letter);
int dictionary_add(struct dictionary *dictionary, struct letter letter);

/* The bytes last until the next letter is added. */
struct letter dictionary_letter(const struct dictionary *dictionary, uint32_t number);

/* By their bytes, as memcmp does. */
int letter_compare(struct letter a, struct letter b);

/* A new dictionary of the first `count` letters in order; letter i becomes new_numbers[i]. */
struct dictionary *dictionary_sorted(
    const struct dictionary *dictionary, uint32_t count, uint32_t *new_numbers);

#endif
