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

@test "--compression-level changes the bytes of each compression, and not the text" {
	maw-emit -O tsv "$DATA/lambda.fa" >wanted
	for pair in gz:gzip bz2:bzip2 xz:xz zst:zstd; do
		for level in 1 9; do
			maw-emit -O tsv --compression-level $level -o "$level.${pair%:*}" "$DATA/lambda.fa"
			${pair#*:} -dc <"$level.${pair%:*}" | cmp - wanted
		done
		run -1 cmp -s {1,9}".${pair%:*}"
	done
	[ "$(wc -c <9.gz)" -lt "$(wc -c <1.gz)" ]
	for level in 0 10 fast; do
		fails 2 compression-level maw-emit --compression-level $level -o no.gz "$DATA/lambda.fa"
	done
}

@test "reads are compressed at level 1, in every format and file, unless another is asked for" {
	seq-unpack -w 100 "$DATA/lambda.fa" |
		awk -v OFS='\t' 'NR > 1 { print "r" NR, 4, "*", 0, 0, "*", "*", 0, 0, $0, $0 }' >reads.sam
	echo ACGTA >words
	for suffix in fq.gz sam.gz bam cram; do
		word-grep -o "usual.$suffix" --rest "usual-rest.$suffix" words reads.sam
		for level in 1 9; do
			word-grep --compression-level $level -o "$level.$suffix" --rest "$level-rest.$suffix" \
				words reads.sam
		done
		for file in ".$suffix" "-rest.$suffix"; do
			cmp "usual$file" "1$file"
			run -1 cmp -s "1$file" "9$file"
			same "$(seq-unpack "9$file")" "$(seq-unpack "1$file")"
		done
	done
}

@test "a file is on the disk before it replaces an old one" {
	plain_build_only
	echo old >out
	strace -f -qq -e trace=fsync,rename,renameat,renameat2 -o calls seq-unpack -o out "$DATA/lambda.fa"
	same "$(grep -oE 'fsync|rename' calls | xargs)" 'fsync rename'
}
