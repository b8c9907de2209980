/* word-chain: joins overlapping words of one length into the longest sequences with no branch. */
#include "chain/chains.h"
#include "cli/word_input.h"

static int
write_chains(
    const struct invocation *call, const struct chains *chains, const struct alphabet *alphabet)
{
	struct fasta_writer *writer = fasta_writer_new(call->output, alphabet, call->width);
	bool failed = !writer;

	for (size_t i = 0; !failed && i < chains->count; i++)
		failed = chain_write(chains, i, "", writer);
	fasta_writer_free(writer);
	return failed ? -1 : 0;
}

static int
run(struct invocation *call)
{
	call->words.pool = true;
	call->words.counts = COUNTS_WANTED;
	struct word_reader *reader = word_input_open(call);

	if (!reader)
		return -1;
	const struct word_facts *facts = word_reader_facts(reader);
	const struct chain_plan plan = {call->read.both_strands || facts->both_strands,
	    .threads = call->threads, call->temporary_directory};
	struct chains chains = {0};
	bool failed = alphabet_need_narrow(&facts->alphabet, "chain DNA, protein or characters") ||
	    (plan.both_strands && alphabet_need_strands(&facts->alphabet, "-r")) ||
	    chains_build(&chains, reader, plan) || write_chains(call, &chains, &facts->alphabet);

	chains_free(&chains);
	word_reader_close(reader);
	return failed ? -1 : 0;
}

const struct command this_command = {
    .name = "word-chain",
    .summary = "Join overlapping words of one length into sequences (unitigs).",
    .example = "gmaw-specific -r --length 31 -O bin host.fa virus.fa | word-chain",
    .options = OPTIONS_ALPHABET | OPTIONS_STRANDS | OPTIONS_LENGTH | OPTIONS_LISTS | OPTIONS_WIDTH |
	OPTIONS_TEMPORARY,
    .run = run,
};
