#!/usr/bin/env bats
# word-score.

load helpers

@test "a small case comes out as worked by hand" {
	# AACAG has 4 places for GA.  P(G) = 1/5 and P(A) = 3/5, but no letter ever follows G.
	echo AACAG >text
	same "$(echo GA | word-score --text text --max-order 1 | tr '\t\n' ' ,')" \
		'word length expected0 expected1 log10_p log10_adjusted_p,GA 2 0.48 0 0 0,'
	same "$(echo GA | word-score --text text --max-order 0 --correction none | cut -f 4 | tail -1)" \
		-0.208461
}

@test "DNA scores equal exact fractions, on one strand and both, under each correction" {
	property score dna
}

@test "protein scores equal exact fractions" {
	property score protein
}

@test "a long record stays one fragment" {
	plain_build_only
	property score long_record
}

@test "texts pool, groups pass through, and lists are read in the text's alphabet" {
	printf '>a\nACGTTGCA\n' >a.fa
	printf '>b\nGGGATC\n' >b.fa
	printf '>x\nac\nANC\n>y\nuu\n' >list
	cat a.fa b.fa | word-score -q --text - --correction fdr list >pooled
	word-score -q --text a.fa --text b.fa --correction fdr list | cmp - pooled
	same "$(cut -f 1 pooled | paste -s -d ' ')" 'word >x AC >y TT'
}

@test "word-score says what is wrong with its arguments" {
	echo 'to be or not' >prose
	printf '>n\nNNNN\n' >gap.fa
	echo AC | word-view -O bin -o words
	fails 2 'with --text' word-score words
	fails 2 'both be on standard input' word-score --text -
	fails 2 'a model needs DNA' word-score --text prose words
	fails 2 'not above 0' word-score --text "$DATA/lambda.fa" --threshold 0 words
	fails 1 'has no letters' word-score -q -a dna --text gap.fa words
	fails 0 'found on one strand; leave out -r' word-score -r --text "$DATA/lambda.fa" words
}

@test "a word that is its own reverse complement has each place once" {
	python3 -c 'import random; print("".join("ACGT"[b % 4] for b in random.Random(36).randbytes(28000)))' >text
	same "$(echo TCCGGA | word-score -r --text text | tail -1 | awk '{ printf "%.2f", $7 }')" -2.82
}

@test "words are scored against the text that they are absent from" {
	printf '>a\nACGTTGCAAACCGT\n' >a.fa
	printf '>b\nGGGATCGGTTATAG\n' >b.fa
	for name in a b; do
		echo ">$name"
		maw-emit $name.fa | word-sort | word-score --text $name.fa | tail -n +2
	done >wanted
	maw-emit --per-record -O bin a.fa b.fa | word-sort -O bin >grouped
	word-score --text a.fa --text b.fa grouped 2>&1 | tail -n +2 | cmp - wanted
	warns 'words occur in the text' word-score --text b.fa < <(maw-emit a.fa)
	warns "group 'x' is scored against all" word-score --text a.fa <<<$'>x\nGGG'
}
