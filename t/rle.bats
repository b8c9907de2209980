#!/usr/bin/env bats

load helpers

# words NOTATION [OPTION...]
words() {
	rle-encode --runs <<<"$1" | maw-emit "${@:2}"
}

@test "the paper's example, type by type" {
	plain_build_only
	rle-encode --letters abcd <<<bbacccbaa >example.rle
	same "$(maw-emit --type 1 example.rle | sorted)" 'aaa bbb cccc d'
	same "$(maw-emit --type 2 example.rle | sorted)" 'ab bc ca'
	same "$(maw-emit --type 3 example.rle | sorted)" 'acb accb'
	same "$(maw-emit --type 4 example.rle | sorted)" cbac
	same "$(maw-emit --type 5 example.rle | sorted)" 'aac bbaa cbb'
}

@test "types, length bounds and counts agree with the brute force" {
	property rle types
}

@test "so do the families that make each type as large as it can be" {
	property rle families
}

@test "so do pooled records, strands, circles, shards and witnesses" {
	property rle strands
}

@test "decoding restores the text, and run notation reads back" {
	property rle round-trip
}

@test "a genome gives the sort engine's words, in one order for any number of threads" {
	rle-encode -r "$DATA/lambda.fa" >lambda.rle
	maw-emit -t 1 lambda.rle >words.txt
	maw-emit -t 3 lambda.rle | cmp - words.txt
	maw-emit -r "$DATA/lambda.fa" | sort | cmp - <(sort words.txt)
}

@test "long runs are counted, skipped and printed without being spelled" {
	text='a c^1000000000000 b'
	same "$(words "$text" -c)" 1000000000006
	same "$(words "$text" -k 1000000000000 -O runs | sorted)" \
		'a c^999999999998 b a c^999999999999 b c^1000000000001'
	same "$(words "$text" --type 3 -K 4 | sorted)" 'acb accb'
	same "$(words "$text" --type 3 -k 1000000000001 -O witness)" $'1\t0\t1000000000000\t+\tb'
	same "$(words 'A C^1000000000000 T' -r --canonical --type 3 -c)" 999999999999
	same $(($(words "$text" -c --shard 1/2) + $(words "$text" -c --shard 2/2))) 1000000000006
}

@test "a count may pass 64 bits, and positions 63" {
	run=4611686018427387904
	same "$(words "a c^$run b c^$run d c^$run e" --type 3 -c)" 41505174165846491133
	same "$(words "A^$run C^$run G^$run" -r --type 1 -O witness | cut -f 2- | tail -n 1)" \
		$'0\t4611686018427387904\t-\tT'
	rle-encode --runs <<<"a^$run b^$run" >long.rle
	fails 1 overflows maw-emit -c --circular long.rle
}

@test "a quadratic number of words of type 4 is counted without a listing" {
	awk 'BEGIN { for (i = 1; i <= 100000; i++) printf "a b^%d c^%d ", i, 100001 - i; print "a" }' |
		rle-encode --runs >many.rle
	same "$(maw-emit --type 4 -c many.rle)" $((99999 * 99999 + 2))
}

@test "equal neighbours merge, and notation is read as people write it" {
	clean=$'a^5 b\nb^2 é \\x20^3'
	printf 'a^2 a^3 b^1\nb b é \\x20^003\n' >plain.txt
	printf '\xef\xbb\xbf\r\n a^5\tb \r\n\r\nb^2  é \\x20^3' >windows.txt
	tr '\n' '\r' <plain.txt >mac.txt
	iconv -f UTF-8 -t UTF-16 plain.txt >wide.txt
	gzip <plain.txt >packed.txt
	for file in *.txt; do
		same "$(rle-encode --runs "$file" | rle-decode --runs)" "$clean"
	done
	same "$(rle-encode --runs <<<'a^2 - A c N^2 n u' | rle-decode --runs)" 'A^3 C N^3 U'
}

@test "bad notation is an error that names its line" {
	while IFS=: read -r line message; do
		printf 'a b\r\n\n%s\n' "$line" >bad.txt
		fails 1 "bad.txt: line 3: .*$message" rle-encode --runs bad.txt
	done <<-'END'
		ab:not a run
		a5:not a run
		a^:not a run
		a ^5:not a run
		a^0:not a run
		a^-1:not a run
		a^1e6:not a run
		a^2b^3:not a run
		\x0a:line end
		a^4611686018427387905:above 2\^62
		a^18446744073709551617:above 2\^62
		a^4611686018427387904 a:longer than 2\^62
		a^4611686018427387904 b^4611686018427387904 a^4611686018427387904 b^4611686018427387904:overflows
	END
	fails 1 digit rle-encode --runs -a dna <<<'A 5'
	fails 1 'no record' rle-encode --runs <<<''
	fails 2 'sequence files' rle-encode --runs --skip-lowercase <<<'a'
	fails 2 'needs DNA' rle-encode --runs -r <<<'x y'
}

@test "a run may span the pieces in which a record is read, and a text's alphabet may grow" {
	{
		head -c 9000000 /dev/zero | tr '\0' z
		printf 'yy\nxz\n'
	} | rle-encode >long.rle
	same "$(rle-decode --runs long.rle)" $'z^9000000 y^2\nx z'
	same "$(rle-decode long.rle | tail -c 8)" $'zzyy\nxz'
	same "$(maw-emit -K 2 long.rle | sorted)" 'xx xy yx yz zx'
}

@test "joined streams pool as their files would" {
	rle-encode <<<bbz >one.rle
	rle-encode <<<zaab >two.rle
	printf 'bbz\nzaab\n' | maw-emit | sort >wanted
	cat one.rle two.rle | maw-emit | sort | cmp - wanted
	maw-emit one.rle - <<<zaab | sort | cmp - wanted
	rle-encode one.rle two.rle | maw-emit | sort | cmp - wanted
	rle-encode <<<ACGT >dna.rle
	rle-encode -r <<<ACGT >both.rle
	fails 1 'dna.rle: its alphabet' maw-emit one.rle dna.rle
	fails 1 'both.rle: its strands' maw-emit dna.rle both.rle
	same "$(maw-emit -c -r dna.rle both.rle)" 13
}

@test "bytes and regions decode as they were" {
	printf '\0\0\377\n\n\n x' >bytes
	rle-encode -a bytes bytes | rle-decode | cmp - bytes
	rle-decode -a bytes --runs bytes | rle-encode -a bytes --runs | rle-decode | cmp - bytes
	printf '>g\nAAACCNNGT\n' | rle-encode --region g:3-8 >part.rle
	same "$(rle-decode part.rle)" $'>g:3-8\nACCNNG'
	same "$(maw-emit -O witness -k 3 --type 1 part.rle)" $'g\t3\t5\t+\tC'
}

@test "options that an RLE stream cannot serve are refused" {
	plain_build_only
	rle-encode <<<abba >text.rle
	fails 2 rle-decode maw-emit --max-deviation -3 text.rle
	fails 2 rle-decode maw-emit --engine cdawg text.rle
	fails 2 'another alphabet' maw-emit -a dna text.rle
	fails 2 'needs DNA' maw-emit -r text.rle
	fails 1 rle-decode mus-emit text.rle
	rle-encode "$DATA/lambda.fa" >lambda.rle
	fails 1 'the list of runs needs [0-9]+M of memory, but may use 1M' maw-emit -r -m 1M lambda.rle
}

@test "the stored stream still reads, and a cut one is an error" {
	same "$(rle-decode --runs "$DATA/streams/rle-1.bin")" $'b^2 a c^1000000000000 b a^2\né^17 a'
	same "$(stream-info "$DATA/streams/rle-1.bin" | grep ^runs)" $'runs\t7'
	head -c -1 "$DATA/streams/rle-1.bin" >cut.rle
	fails 1 'cut short' maw-emit -c cut.rle
}
