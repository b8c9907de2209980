/* What the targets for word streams and word lists do with the words. */
#ifndef FUZZ_WORD_FUZZ_H
#define FUZZ_WORD_FUZZ_H

#include "fuzz.h"

#include <stdlib.h>

#include "sorter/word_sorter.h"
#include "wordlist/word_reader.h"

static int
sort_group(struct word_reader *reader, struct word_sorter *sorter, struct report *report)
{
	const struct word_facts *facts = word_reader_facts(reader);
	struct word word;
	int status;

	while ((status = word_reader_next(reader, &word)) > 0) {
		if (word.length == 0 || word_reader_gc(reader, &word) > word.length)
			abort();
		for (uint64_t i = 0; i < word.length; i++)
			if (word_code(&word, facts->bits, i) >= facts->alphabet.size)
				abort();
		if (word_sorter_add(sorter, &word) < 0)
			return -1;
	}
	return status < 0 || word_sorter_report(sorter, true, report) < 0
	    ? -1
	    : report_end_group(report);
}

static int
sort_groups(struct word_reader *reader, struct report *report)
{
	const struct word_facts *facts = word_reader_facts(reader);
	struct group group = {.alphabet = &facts->alphabet};
	struct word_sorter sorter = {.bits = facts->bits};
	int status;

	if (word_sorter_open(&sorter, TUPLE_SORTER_LEAST, NULL))
		return -1;
	while ((status = word_reader_group(reader, &group.name)) > 0)
		if (report_begin_group(report, &group) < 0 ||
		    sort_group(reader, &sorter, report) < 0)
			break;
	word_sorter_free(&sorter);
	return status == 0 ? report_finish(report) : -1;
}

/* The input's size chooses the output type. */
static int
sort_words(struct fuzz *fuzz, enum alphabet_kind kind)
{
	static const char *const types[] = {"text", "tsv", "fasta", "bin"};
	struct word_options options = {.max_length = UINT64_MAX, .max_gc = 1};
	struct output_form form = {
	    output_type_named(types[fuzz->size % COUNT_OF(types)]), true, "note"};
	struct query query;

	alphabet_init(&options.alphabet, kind);
	query_init(&query);
	fuzz_load(fuzz, fuzz->data, fuzz->size);
	struct word_reader *reader = word_reader_open(&fuzz->inputs, &options);
	struct report *report = reader ? report_open(fuzz->output, &query, form, 1) : NULL;
	int result = report ? sort_groups(reader, report) : -1;

	report_free(report);
	word_reader_close(reader);
	return result;
}

#endif
