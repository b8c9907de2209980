/* FASTA, FASTQ, SAM and lines, compressed or not.  The first byte chooses the options. */
#include "fuzz.h"

#include <stdlib.h>

#include "seq/reader.h"

static void
choose_options(uint8_t choice, struct read_options *options)
{
	static const char *regions[] = {"a:2-9", "1", "{a}:-4"};
	enum alphabet_kind kind = (choice & 7) % (ALPHABET_LETTERS + 1);

	if (kind != ALPHABET_LETTERS)
		alphabet_init(&options->alphabet, kind);
	else if (alphabet_from_letters(&options->alphabet, "Ac0 ;\xc3\xa9") < 0)
		abort();
	options->skip_lowercase = choice & 8;
	options->min_quality = choice & 16 ? 20 : 0;
	options->regions = regions;
	options->region_count = choice >> 6;
}

static int
read_at_level(
    struct fuzz *fuzz, const struct read_options *options, const char *level, struct text *text)
{
	setenv("MAWTOOLS_VECTOR", level, 1);
	fuzz_load(fuzz, fuzz->data + 1, fuzz->size - 1);
	return text_read(&fuzz->inputs, options, text);
}

static bool
same_text(const struct text *a, const struct text *b)
{
	uint64_t size = a->layout.size;

	return size == b->layout.size && a->bits == b->bits &&
	    memcmp(a->letters, b->letters, divide_up(size * a->bits, 8)) == 0 &&
	    memcmp(a->breaks, b->breaks, divide_up(size, 8)) == 0;
}

int
fuzz_target(struct fuzz *fuzz)
{
	struct read_options options = {0};
	struct text portable, vector;

	if (fuzz->size == 0)
		return 0;
	choose_options(fuzz->data[0], &options);

	int result = read_at_level(fuzz, &options, "portable", &portable);

	if (read_at_level(fuzz, &options, fuzz->data[0] & 32 ? "avx2" : "", &vector) != result ||
	    (result == 0 && !same_text(&portable, &vector)))
		abort();
	text_free(&portable);
	text_free(&vector);
	return result;
}
