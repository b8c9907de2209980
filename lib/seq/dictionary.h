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

/* Returns an empty dictionary with one owner, or NULL. */
struct dictionary *dictionary_new(void);

/* Adds an owner to `dictionary`, which may be NULL, and returns it. */
struct dictionary *dictionary_share(struct dictionary *dictionary);

/* Takes an owner from `dictionary`, which may be NULL, and frees it after the last. */
void dictionary_release(struct dictionary *dictionary);

/* Returns the number of `letter` in `dictionary`, or -1 if it is not there. */
int dictionary_find(const struct dictionary *dictionary, struct letter letter);

/* Returns the number of `letter`, which `dictionary` gains if it is new; or -1. */
int dictionary_add(struct dictionary *dictionary, struct letter letter);

/* Returns the letter with this `number`.  Its bytes last until `dictionary` gains another. */
struct letter dictionary_letter(const struct dictionary *dictionary, uint32_t number);

/* Returns the order of `a` and `b` by their bytes, as memcmp does. */
int letter_compare(struct letter a, struct letter b);

/*
 * Returns a new dictionary of the first `count` letters of `dictionary` in order, or NULL.  Letter
 * i gets the number `new_numbers`[i].
 */
struct dictionary *dictionary_sorted(
    const struct dictionary *dictionary, uint32_t count, uint32_t *new_numbers);

#endif
