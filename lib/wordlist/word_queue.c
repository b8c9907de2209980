#include "wordlist/word_queue.h"

void
printer_start(struct printer *printer, struct emitter *emitter, unsigned bits)
{
	printer->emitter = emitter;
	printer->bits = bits;
	printer->codes = (struct buffer){0};
	printer->count = 0;
}

static int
flush(struct printer *printer)
{
	size_t count = printer->count;

	printer->count = 0;
	return count ? emit_packed(printer->emitter, printer->packed, count) : 0;
}

int
printer_put(struct printer *printer, const struct word *word)
{
	if (word_is_short(word, printer->bits)) {
		printer->packed[printer->count++] = word_head(word, printer->bits) | word->length;
		return printer->count == PRINTER_BATCH ? flush(printer) : 0;
	}
	if (flush(printer) < 0 || word_unpack(word, printer->bits, &printer->codes) < 0)
		return -1;
	return emit_word(printer->emitter, printer->codes.data, word->length, word->note);
}

int
printer_finish(struct printer *printer, int status)
{
	buffer_free(&printer->codes);
	return status < 0 ? -1 : flush(printer);
}
