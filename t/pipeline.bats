#!/usr/bin/env bats
# Reading ahead: a failure ends every thread that waits for input.

load helpers

# A FIFO that nobody has opened, and then one that stays open and silent.
@test "a bad mate file ends the wait for the other" {
	echo ACGT >words
	printf '@r\nACGT\n+\nII\n@s\nA\n+\nI\n' >bad.fq
	mkfifo pipe
	for _ in unopened silent; do
		fails 1 'bad.fq: line 6' timeout 60 word-grep -c --paired words pipe bad.fq
		fails 1 'bad.fq: line 6' timeout 60 word-grep -c --paired words bad.fq pipe
		exec 8<>pipe
	done
	exec 8>&-
}

@test "a failed write ends the thread that waits for the next batch" {
	echo A >words
	mkfifo pipe
	exec 8<>pipe
	{ echo '>a' && head -c 7000000 /dev/zero | tr '\0' A; } >pipe 3>&- 8>&- &
	run -1 bash -c 'timeout 60 word-scan -t 2 -O bed words <pipe >/dev/full'
	exec 8>&-
	same "$output" 'word-scan: standard output: cannot write: No space left on device'
	wait $! || true
}

@test "a FIFO whose writer comes late is read whole" {
	mkfifo pipe
	{ sleep 0.3 && printf '>a\nACGT\n' >pipe; } 3>&- &
	same "$(timeout 60 seq-unpack pipe | xargs)" '>a ACGT'
}
