#!/usr/bin/env bats
# A stream that is not whole is never taken for another.

load helpers
load faults/commands

# damage KIND STEP INPUT COMMAND...: every byte that is tried gives a failure.
damage() {
	SWEEP_STEP=$2 sweep "$1" $((($(wc -c <"$3") - 1) / $2)) "${@:3}"
}

# The readers share their checks, so all but one are only sampled, unless SWEEP_STEP=1 is set.
damage_streams() {
	plain_build_only
	make_small_inputs
	each_run stream-info damage "$1" 1
	each_run "$STREAM_RUNS" damage "$1" "${SWEEP_STEP:-17}"
}

@test "every cut of a stream makes its readers fail" {
	damage_streams cut
}

@test "every changed byte of a stream makes its readers fail" {
	damage_streams change
}

# starved INPUT COMMAND...
starved() {
	fails 1 'standard input' "${@:2}" </dev/null
}

# To a gmaw command it is one empty file among others, and to a word command a list of no words.
@test "an empty input, as from a producer that died at once, makes its reader fail" {
	plain_build_only
	make_small_inputs
	each_run "$STREAM_RUNS [^gw]|--text -" starved
}

# untidy INPUT COMMAND...: the same output from a clean FASTA file and from an untidy one.
untidy() {
	"${@:2}" <text.fa >wanted && "${@:2}" < <(cat untidy.xz) | cmp - wanted
}

@test "every command reads an untidy file as the clean one" {
	plain_build_only
	make_small_inputs
	printf '; note\r\n>a first\r\n1 acgu-UGCAr\r\n\r\nGATTACA\r\n>b\r\nCCGGA' | iconv -t UTF-16 | xz >untidy.xz
	each_run '^text.seq ([^s]|seq)' untidy
}

# The producer is killed once it has written, with its input still open.
@test "a killed producer makes its consumer fail" {
	mkfifo input stream
	"$BUILD/bin/seq-pack" <input >stream 3>&- &
	producer=$!
	may_fail maw-emit -c <stream >count 2>errors 3>&- &
	consumer=$!
	exec 8>input
	head -c 9000000 /dev/zero | tr '\0' A >&8
	kill -KILL $producer
	exec 8>&-
	status=0
	wait $consumer || status=$?
	same "$status $(cat count errors)" \
		'1 maw-emit: standard input: the stream is cut short; did the command that wrote it fail?'
}
