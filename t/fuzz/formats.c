/* FASTA, FASTQ, SAM and lines, compressed or not.  The first byte chooses the options. */
#include "fuzz.h"

#include <stdlib.h>

#include "seqio/encoder.h"
#include "seqio/reader.h"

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
	options->regions.items = regions;
	options->regions.count = choice >> 6;
}

/* The vector code must agree with the portable code. */
static void
compare_translators(const struct fuzz *fuzz, struct text *text)
{
	static struct encoder encoder;
	static uint8_t wanted[sizeof(encoder.codes)];
	size_t size = min_u64(fuzz->size - 1, ENCODER_CHUNK);
	uint8_t *wanted_end = wanted;

	encoder_init(&encoder, text, fuzz->data[0] & 32 ? DIALECT_LINE : DIALECT_FASTA, false);

	size_t used = translator_for(VECTOR_PORTABLE)
			  .translate(encoder.table, fuzz->data + 1, size, &wanted_end);

	for (enum vector_level level = VECTOR_AVX2; level <= machine_vector_level(); level++) {
		uint8_t *end = encoder.codes;

		if (translator_for(level).translate(encoder.table, fuzz->data + 1, size, &end) !=
			used ||
		    end - encoder.codes != wanted_end - wanted ||
		    memcmp(encoder.codes, wanted, (size_t)(wanted_end - wanted)) != 0)
			abort();
	}
}

int
fuzz_target(struct fuzz *fuzz)
{
	struct read_options options = {0};
	struct text text;

	/* BAM and CRAM are parsed by htslib, which asks for whatever memory a false size claims. */
	if (fuzz->size == 0 || memmem(fuzz->data, fuzz->size, "BAM\1", 4) ||
	    memmem(fuzz->data, fuzz->size, "CRAM", 4))
		return 0;
	choose_options(fuzz->data[0], &options);
	fuzz_load(fuzz, fuzz->data + 1, fuzz->size - 1);

	int result = text_read(&fuzz->inputs, &options, &text);

	compare_translators(fuzz, &text);
	text_free(&text);
	return result;
}
