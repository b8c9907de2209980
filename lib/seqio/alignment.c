/* What SAM, BAM and CRAM share: which alignments are read, and how each becomes a read. */
#include "seqio/alignment.h"

#include <htslib/sam.h>

enum { READ_NAME_MAX = 254 };

int
alignment_check_alphabet(const struct parser *parser)
{
	if (parser->text->alphabet.kind != ALPHABET_PROTEIN)
		return 0;
	return fail_usage(
	    "%s: alignments hold DNA or RNA, not protein", source_name(parser->source));
}

int
alignment_note_reference(struct parser *parser, const char *name, size_t length, uint64_t size)
{
	return parser->filter
	    ? region_filter_note_reference(parser->filter, &(struct region){name, length, 0, size})
	    : 0;
}

static uint8_t
complement(uint8_t symbol)
{
	/* By the low five bits, which keeps the case. */
	static const char PARTNERS[] = "@TVGHEFCDIJMLKNOPQYSAABWXRZ[\\]^_";

	return symbol >= '@' ? (uint8_t)((symbol & ~0x1f) | (PARTNERS[symbol & 0x1f] & 0x1f))
			     : symbol;
}

static void
turn_back(const struct alignment *alignment)
{
	uint8_t *symbols = alignment->symbols, *quality = alignment->quality;

	for (size_t left = 0, right = alignment->length; left < right--; left++) {
		uint8_t first = symbols[left];

		symbols[left] = complement(symbols[right]);
		symbols[right] = complement(first);
		if (quality) {
			first = quality[left];
			quality[left] = quality[right];
			quality[right] = first;
		}
	}
}

/* The two reads of a pair get /1 and /2. */
static int
begin_read(struct parser *parser, const struct alignment *alignment)
{
	unsigned mate = alignment->flags & (BAM_FREAD1 | BAM_FREAD2);
	size_t length = strlen(alignment->name);
	char name[READ_NAME_MAX + 2];

	if ((mate != BAM_FREAD1 && mate != BAM_FREAD2) || length > READ_NAME_MAX)
		return parser_begin_record(parser, alignment->name, length, 0);
	memcpy(name, alignment->name, length);
	name[length] = '/';
	name[length + 1] = mate == BAM_FREAD1 ? '1' : '2';
	return parser_begin_record(parser, name, length + 2, 0);
}

static bool
is_wanted(struct parser *parser, const struct alignment *alignment)
{
	if (parser->filter && !region_filter_overlaps(parser->filter, &alignment->place))
		return false;
	if (alignment->flags & (BAM_FSECONDARY | BAM_FSUPPLEMENTARY) && !parser->plan.originals) {
		parser->skipped++;
		return false;
	}
	if (alignment->flags & parser->options->exclude_flags ||
	    alignment->mapq < parser->options->min_mapq) {
		parser->excluded++;
		return false;
	}
	return true;
}

int
alignment_append(struct parser *parser, const struct alignment *alignment)
{
	if (!is_wanted(parser, alignment)) {
		parser_drop_original(parser);
		return 0;
	}
	if (alignment->flags & BAM_FREVERSE)
		turn_back(alignment);
	if (begin_read(parser, alignment))
		return -1;
	return parser_read(parser, alignment->symbols, alignment->quality, alignment->length);
}
