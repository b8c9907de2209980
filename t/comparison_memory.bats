#!/usr/bin/env bats
# gmaw-diff, gmaw-dist, gmaw-private and nullomer-emit keep to -m, and ask for enough.

load helpers
load memory

@test "a matrix that does not fit asks for the sort that follows too" {
	records 1200 12 >many.fa
	asks_enough 16 gmaw-dist --per-record --circular many.fa
	{ echo '>run' && head -c 500000 /dev/zero | tr '\0' G; } >run.fa
	asks_enough 16 gmaw-dist --per-record --metric ani many.fa run.fa
}

@test "the tables of many tiny records are asked for before they are made" {
	records 200000 4 >tiny.fa
	asks_enough 24 gmaw-private --per-record tiny.fa
	asks_enough 24 gmaw-private --per-record --length 4 tiny.fa
}

@test "nullomer-emit asks for both bitmaps, of the last length that it may try" {
	asks_enough 16 nullomer-emit -c -k 13 --mismatches 1 "$DATA/lambda.fa"
	asks_enough 16 nullomer-emit -c --shortest --mismatches 3 "$DATA/lambda.fa"
}

@test "reads that end in a run are counted within the cap" {
	records 4000 20 | sed "2~2s/\$/$(printf 'G%.0s' {1..130})/" >reads.fa
	asks_enough 16 nullomer-emit -c -k 20 reads.fa
	asks_enough 16 gmaw-dist --metric kmer --min-count 2 reads.fa "$DATA/lambda.fa"
	within 24 gmaw-private -r --length 31 -c reads.fa "$DATA/lambda.fa"
}
