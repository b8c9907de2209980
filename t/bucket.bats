#!/usr/bin/env bats
# The bucket engine (--engine sort) and the word formats, against the oracle.

load helpers

@test "all four kinds of DNA words, on one strand and both" {
	property bucket dna
}

@test "alphabets of 1 to 200 letters" {
	property bucket alphabets
}

@test "long repeats, with and without the suffix sample" {
	property bucket long_repeats
}

@test "length bounds" {
	property bucket bounds
}

@test "--canonical" {
	property bucket canonical
}

@test "--histogram" {
	property bucket histogram
}

@test "-O tsv and the deviation bounds" {
	property bucket table
}

@test "-O witness" {
	property bucket witnesses
}

@test "shards are disjoint, complete and chosen by the word" {
	property bucket shards
}

@test "the same right bytes at every vector level, thread count and number of passes" {
	property bucket large
}

@test "a text of several chunks gives the graph's words and counts, on both strands" {
	python3 - >g.txt <<-EOF
		import random
		random.seed(2)
		for size in 200001, 17, 90000:
		    print("".join(random.choices("AACGT", k=size)), end="NN")
	EOF
	for engine in sort cdawg; do
		mrw-emit -r -t 3 --min-count 0 -K 9 -O tsv --engine $engine g.txt | sort >$engine.out
		maw-emit -r -t 3 --histogram --engine $engine g.txt >>$engine.out
	done
	[ "$(wc -l <sort.out)" -gt 100000 ]
	cmp sort.out cdawg.out
}

@test "a satellite array gives the graph's words and matches, at every vector level" {
	python3 - <<-EOF
		import random
		from texts import DNA, fasta, mutate, uniform
		rng = random.Random(3)
		short, long = uniform(rng, DNA, 171) * 400, uniform(rng, DNA, 9000) * 12
		arrays = [mutate(rng, short, DNA + "N", 60), mutate(rng, long, DNA + "N", 14)]
		open("array.fa", "w").write(fasta(arrays))
		open("other.fa", "w").write(fasta([mutate(rng, array, DNA, 30) for array in arrays]))
	EOF
	cdawg-build -r -o array.cdawg array.fa
	{ maw-emit --engine cdawg --histogram array.cdawg && gmaw-specific array.cdawg other.fa; } >wanted
	for level in portable avx2 best; do
		MAWTOOLS_VECTOR=$level maw-emit -r --engine sort --histogram array.fa >got
		MAWTOOLS_VECTOR=$level gmaw-specific -r array.fa other.fa >>got
		cmp got wanted
	done
}

@test "a tandem repeat's words are counted without being spelled" {
	python3 -c 'print(">t\nG" + "A" * 200000 + "C")' >tandem.fa
	# G A^k C for k below 200000, A^200001, T, and AG, CA, CC, CG, GG.
	same "$(maw-emit --engine sort -c tandem.fa)" 200007
	same "$(maw-emit --engine sort -k 150000 -K 150009 -c tandem.fa)" 10
	same "$(maw-emit --engine sort -k 200001 -O runs tandem.fa | sorted)" 'A^200001 G A^199999 C'

	# Each word's reverse complement is another word, except for the palindromes AT, CG, GC and TA.
	both=$(maw-emit --engine sort -r -c tandem.fa)
	same "$(maw-emit --engine sort -r --canonical -c tandem.fa)" $(((both + 4) / 2))
}

@test "a cap makes more passes and the same bytes, and one too low says what is needed" {
	plain_build_only
	python3 -c 'import random; random.seed(1); print("".join(random.choices("ACGT", k=900000)))' >g.txt
	fails 1 'needs [0-9]+M of memory' maw-emit --engine sort -t 2 -m 1M g.txt
	needed=$(grep -oE 'needs [0-9]+' "$BATS_TEST_TMPDIR/.errors" | cut -d ' ' -f 2)
	maw-emit --engine sort -t 2 -v -m "${needed}M" g.txt >capped 2>log
	grep -qE 'passes ([2-9]|[0-9]{2,})$' log
	maw-emit --engine sort g.txt | cmp - capped
}

@test "texts of every size near a page's worth of letters are held whole" {
	for size in 15355 15359 15360 15361 30719 30720 30721; do
		python3 -c "print('>p\n' + 'MKVLW' * ($size // 5) + 'E' * ($size % 5))" >p.fa
		same "$(seq-pack p.fa | seq-unpack | tail -n +2 | tr -d '\n')" "$(tail -n 1 p.fa)"
	done
}

@test "each place of a circle counts once" {
	property bucket circles
	same "$(maw-emit --circular -K 6 -O tsv "$DATA/lambda.fa" | grep CTATAG | awk '{ printf "%.2f", $4 }')" 3.31
}

@test "a word that is its own reverse complement is not expected twice" {
	same "$(maw-emit -r -K 6 -O tsv "$DATA/lambda.fa" | grep CTATAG | cut -f 4-)" $'3.365044\t-1.834406'
}

@test "counts, witnesses, bounds, long repeats and two texts' masks are right at the lower vector levels" {
	plain_build_only
	for level in portable avx2; do
		export MAWTOOLS_VECTOR=$level
		property bucket table
		property bucket witnesses
		property bucket clumps
		property bucket bounds
		property gmaw two_texts
	done
}

@test "groups of up to 2,400 suffixes, most of them tied" {
	property bucket clumps
}
