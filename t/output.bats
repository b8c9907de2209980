#!/usr/bin/env bats
# Where -o writes, and in what compression.

load helpers

@test "a name for an open descriptor is written through it" {
	echo ACGT >in
	ln -s /dev/stdout link
	for name in /dev/stdout /dev/fd/1 /proc/self/fd/1 link; do
		{ echo before; seq-unpack -o $name in; echo after; } >log
		same "$(xargs <log)" 'before >1 ACGT after'
	done
	echo before >log
	seq-unpack -o /dev/fd/5 in 5>>log
	seq-unpack -o /dev/stderr in 2>>log
	same "$(xargs <log)" 'before >1 ACGT >1 ACGT'
	fails 1 'Bad file descriptor' seq-unpack -o /dev/fd/9 in
	fails 2 'also the output' sh -c 'seq-unpack -o /dev/stdout in >>in'
}

@test "a compressor's suffix gets that compression" {
	maw-emit "$DATA/lambda.fa" >wanted
	for pair in gz:gzip bgz:bgzip GZ:gzip bz2:bzip2 xz:xz zst:zstd; do
		maw-emit -o "words.${pair%:*}" "$DATA/lambda.fa"
		${pair#*:} -dc <"words.${pair%:*}" | cmp - wanted
		[ "$(wc -c <"words.${pair%:*}")" -lt 400000 ]
		maw-emit -K 3 -o "none.${pair%:*}" "$DATA/lambda.fa"
		${pair#*:} -t <"none.${pair%:*}"
	done
	fails 2 'cannot write this compression' maw-emit -o words.lz4 "$DATA/lambda.fa"
	[ ! -e words.lz4 ]
}

@test "a file is on the disk before it replaces an old one" {
	plain_build_only
	echo old >out
	strace -f -qq -e trace=fsync,rename,renameat,renameat2 -o calls seq-unpack -o out "$DATA/lambda.fa"
	same "$(grep -oE 'fsync|rename' calls | xargs)" 'fsync rename'
}
