#!/usr/bin/env bats
# nullomer-emit, and the k-mer bitmap behind maw-emit with a small -K.

load helpers

# One record that is longer than two batches, and has few of the 14-mers.
long_record() {
	python3 -c '
import random
letters = bytes.maketrans(bytes(range(256)), b"ACGT" * 64)
print(">long", random.Random(1).randbytes(5 << 20).translate(letters).decode(), sep="\n")'
}

@test "nullomers of up to 8 letters equal the brute force" {
	property kmer listed
}

@test "nullomers of any length are counted exactly" {
	property kmer counted
}

@test "--shortest finds the least length" {
	property kmer shortest
}

@test "the bitmap's minimal absent words equal the brute force" {
	property kmer bitmap
}

@test "maw-emit takes the bitmap only where it serves" {
	maw-emit -v -K 14 -c "$DATA/lambda.fa" 2>&1 | grep bitmap
	for options in '-K 15' '-K 6 -O tsv' '-K 6 --engine sort' '-K 6 --circular'; do
		# shellcheck disable=SC2086
		maw-emit -v $options "$DATA/lambda.fa" 2>notes >/dev/null
		run -1 grep bitmap notes
	done
}

@test "no word is lost between batches, or between passes" {
	not_emulated
	plain_build_only
	long_record >long.fa
	nullomer-emit -v -r -k 14 -c -m 48M long.fa >by-sorting 2>notes
	run -1 grep bitmap notes
	for threads in 1 2 7; do
		nullomer-emit -v -r -k 14 -c -t $threads long.fa 2>notes | cmp - by-sorting
		grep bitmap notes
	done
	same "$(nullomer-emit -r -k 12 -m 30M -t 2 long.fa | cksum)" "$(nullomer-emit -r -k 12 long.fa | cksum)"
}

@test "all files are one text, and a text alphabet is that of all" {
	echo 'ba b' >one
	echo éa >two
	same "$(nullomer-emit -k 2 one two | sorted)" '    a  é aa ab aé b  bb bé é  éb éé'
}

@test "words of 32 letters are listed in order, after a warning" {
	printf '>a\n%sC\n' "$(printf 'A%.0s' {1..32})" >a.fa
	{ nullomer-emit -k 32 a.fa 2>warning || :; } | head -3 | cut -c 29- >first
	same "$(sorted <first)" 'AAAG AAAT AACA'
	grep -E 'at least [0-9]+ terabytes' warning
	same "$(echo '>empty' | nullomer-emit -k 32 -c)" 18446744073709551616
}

@test "nullomers come in every output type" {
	same "$(nullomer-emit -r --shortest -O tsv "$DATA/lambda.fa" | head -1)" $'word\tlength'
	nullomer-emit -k 7 "$DATA/lambda.fa" >words
	nullomer-emit -k 7 -O bin "$DATA/lambda.fa" | word-view | cmp - words
	nullomer-emit -k 7 -O fasta "$DATA/lambda.fa" | grep -v '^>' | cmp - words
}

@test "nullomer-emit refuses what it cannot do" {
	fails 2 'either -k or --shortest' nullomer-emit "$DATA/lambda.fa"
	fails 2 'either -k or --shortest' nullomer-emit -k 3 --shortest "$DATA/lambda.fa"
	fails 2 'length' nullomer-emit -k 33 "$DATA/lambda.fa"
	fails 2 'at most 12' nullomer-emit -a protein -k 13 "$DATA/lambda.fa"
	fails 2 'add -r' nullomer-emit -k 3 -c --canonical "$DATA/lambda.fa"
	fails 2 'only one of' nullomer-emit -k 3 -c -O tsv "$DATA/lambda.fa"
	fails 1 'raise -m' nullomer-emit -k 20 -c -m 1M "$DATA/lambda.fa"
	printf 'a%.0s' {1..40} >run
	fails 1 'every word of up to 32' nullomer-emit --letters a --shortest run
	fails 1 'no sequence record' nullomer-emit -k 3 /dev/null
}
