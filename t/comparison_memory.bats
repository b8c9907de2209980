#!/usr/bin/env bats
# gmaw-diff, gmaw-dist, gmaw-private and nullomer-emit keep to -m, and ask for enough.

load helpers

# within MEBIBYTES COMMAND...: the command's peak is within that cap.  Returns the command's status.
within() {
	local cap=$1 status=0
	shift
	env time -f %M -o peak "$@" -q -t 2 -m "${cap}M" >output 2>errors || status=$?
	(($(tail -1 peak) <= cap * 1024)) || echo "$*: $(tail -1 peak)K under -m ${cap}M" >>.failures
	return $status
}

# asks_enough MEBIBYTES COMMAND...: it refuses that cap, and works with its figure and with more.
asks_enough() {
	local figure
	plain_build_only
	not_emulated
	within "$@" && return 1
	figure=$(sed -En 's/.* needs ([0-9]+)M of memory.*/\1/p' errors)
	within "$figure" "${@:2}"
	mv output first
	within $((figure * 3 / 2)) "${@:2}"
	cmp output first
}

# records COUNT LENGTH: so many pieces of lambda.
records() {
	sed 1d "$DATA/lambda.fa" | tr -d '\n' |
		awk -v count="$1" -v size="$2" '{ for (i = 0; i < count; i++) print ">r" i "\n" substr($0, 1 + i * 31 % 48000, size) }'
}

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
