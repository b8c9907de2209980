/* The kinds of stream: their names, their versions, and which command converts each. */
#include "io/stream.h"

static const struct {
	const char *name, *phrase;
	const char *to_sequences; /* the command that turns it back into sequences */
	unsigned version;         /* the newest, which we write */
} kinds[] = {
    [STREAM_NONE] = {"none", "not a stream", NULL, 0},
    [STREAM_SEQUENCE] = {"sequence", "a sequence stream", NULL, 1},
    [STREAM_WORDS] = {"words", "a word stream", "word-view -O fasta", 1},
    [STREAM_CDAWG] = {"cdawg", "a CDAWG stream", "cdawg-extract", 1},
    [STREAM_RLE] = {"rle", "an RLE stream", "rle-decode", 1},
    [STREAM_ISAW] = {"isaw", "an ISAW stream", NULL, 1},
    [STREAM_REFERENCE] = {"reference", "a reference stream", "seq-unpack", 1},
};

const char *
stream_kind_name(enum stream_kind kind)
{
	return kinds[kind].name;
}

unsigned
stream_kind_version(enum stream_kind kind)
{
	return kinds[kind].version;
}

int
stream_refuse(const struct source *source, enum stream_kind found, enum stream_kind wanted)
{
	const char *name = source_name(source), *phrase = kinds[found].phrase;

	if (found == STREAM_NONE)
		return fail("%s: this is not %s; give each kind of input to a run of its own", name,
		    kinds[wanted].phrase);
	if (found == STREAM_ISAW)
		return fail("%s: this is %s, which only isaw-query reads", name, phrase);
	const char *between = wanted == STREAM_WORDS ? "maw-emit" : kinds[found].to_sequences;

	if (!between)
		return fail("%s: this is %s, not %s; give each kind of input to a run of its own",
		    name, phrase, kinds[wanted].phrase);
	return fail("%s: this is %s; put %s in between", name, phrase, between);
}
