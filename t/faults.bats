#!/usr/bin/env bats
# No failure of the system gives a wrong answer, a crash or a wait without end.

load helpers
load faults/commands

@test "every command is among the runs" {
	same "$(runs | cut -d ' ' -f 2 | sort -u | sorted)" "$(basename -s .c "$ROOT"/cmd/*.c | sorted)"
}

# Every fourth one, unless SWEEP_STEP=1 is set.
@test "a failed allocation is an error" {
	plain_build_only
	make_small_inputs
	SWEEP_STEP=${SWEEP_STEP:-4} each_run . sweep allocation 1
}

@test "a failed read or write is an error, and a failed thread start changes no result" {
	plain_build_only
	make_small_inputs
	each_run . sweep read 1
	each_run "$STREAM_RUNS" sweep write 1
	each_run '^text.(gz|bgz|bam)' sweep thread 0
}

@test "a failure while threads are at work ends them all" {
	plain_build_only
	for kind in allocation write; do
		sweep $kind 1 "$DATA/lambda.fa" maw-emit --engine sort
	done
	sweep thread 0 "$DATA/lambda.fa" maw-emit --engine sort
}

# The writer keeps the pipe open for as long as the command runs.
@test "a failure ends the command while its input stays open" {
	{ echo '@r'; echo A; echo '+'; echo II; head -c 1100000 /dev/zero | tr '\0' '\n'; } | bgzip >bad.gz
	{ printf 'BAM\1\0\0\0\0\0\0\0\0\1\0\0\0'; head -c 100000 /dev/zero; } | bgzip >bad.bam
	mkfifo pipe
	for file in bad.gz bad.bam; do
		exec 8<>pipe
		head -c -28 $file >&8
		fails 1 'differ in length|corrupt' timeout 60 seq-pack -t 2 <pipe
		exec 8>&-
	done
}

@test "a full disk is an error, and a closed pipe is quiet" {
	cp "$DATA/lambda.fa" .
	run -1 bash -c 'seq-unpack lambda.fa >/dev/full'
	same "$output" 'seq-unpack: standard output: cannot write: No space left on device'
	run -141 bash -o pipefail -c 'nullomer-emit -k 12 lambda.fa | head -c 1 >/dev/null'
	same "$output" ''
}

# keeps_old_file INPUT COMMAND...: with no room to write, out/old stays, and stays alone.
keeps_old_file() {
	local status=0
	(ulimit -f 0 && may_fail "${@:2}" -o out/old <"$1") 2>&1 | cat >errors || status=$?
	grep -q 'File too large' errors && same "$status $(ls -A out) $(cat out/old)" '1 old kept'
}

@test "a failed -o leaves the old file whole, and no other" {
	plain_build_only
	make_small_inputs
	mkdir out
	echo kept >out/old
	each_run "$STREAM_RUNS" keeps_old_file
	head -c -1 text.gz >short.gz
	fails 1 'cut short' seq-unpack -o out/old short.gz
	same "$(ls -A out) $(cat out/old)" 'old kept'
}

# Once it has taken in more than a pipe holds, the command has certainly begun to write.
@test "an interrupted -o leaves the old file whole, and no other" {
	mkdir out
	echo kept >out/old
	mkfifo pipe
	for signal in TERM HUP KILL; do
		"$BUILD/bin/seq-pack" -o out/old <pipe 3>&- &
		exec 8>pipe
		head -c 6000000 /dev/zero | tr '\0' A >&8
		kill -$signal $!
		wait $! || same $? $((128 + $(kill -l $signal)))
		exec 8>&-
		same "$(cat out/old)" kept
		# Nothing can tidy up after KILL, on a file system that has no nameless files.
		[ $signal = KILL ] || same "$(ls -A out)" old
	done
}

# loses_nothing INPUT COMMAND...
loses_nothing() {
	cp "$1" both
	fails 2 'the input is also the output' "${@:2}" -o both <./both && cmp "$1" both
}

@test "naming an input as the output loses nothing" {
	plain_build_only
	make_small_inputs
	each_run "$STREAM_RUNS" loses_nothing
	fails 2 'also the output' seq-pack -o other.fa text.fa other.fa
	fails 2 'also the output' isaw-query --bed ranges.bed -o ranges.bed text.isaw
}
