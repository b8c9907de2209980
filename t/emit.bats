#!/usr/bin/env bats
# The emitters as commands: formats, options, output files and errors.

load helpers

EXAMPLE='ababcbababcbc$'

@test "the four kinds of the paper's example" {
	# shellcheck disable=SC2016
	same "$(echo "$EXAMPLE" | maw-emit | sorted)" '$$ $a $b $c a$ aa ababa abc$ ac b$ bababcba bb ca cbabc cbcb cc'
	same "$(echo "$EXAMPLE" | ebf-emit | sorted)" 'ab aba ababc abc abcb ba bc c$ cb cba cbaba cbc cbc$'
	same "$(echo "$EXAMPLE" | mus-emit | sorted)" '$ baba cba cbc'
	same "$(echo "$EXAMPLE" | mrw-emit --min-count 2 -O tsv | tail -n +2 | cut -f 1,3 | tr '\t' = | sorted)" \
		'a=4 aba=2 abc=2 b=6 ba=3 c=3 cb=2'
}

@test "mrw-emit --min-count 0 adds the absent words" {
	same "$(echo "$EXAMPLE" | mrw-emit --min-count 0 --max-count 1 | sorted)" \
		"$({ echo "$EXAMPLE" | maw-emit; echo "$EXAMPLE" | mus-emit; } | sorted)"
	fails 2 'above --max-count' mrw-emit --max-count 0 "$DATA/lambda.fa"
}

@test "a packed sequence and a word stream give the same words" {
	maw-emit "$DATA/lambda.fa" >direct
	seq-pack "$DATA/lambda.fa" | maw-emit -O bin >words
	word-view words | cmp - direct
	[ $(($(wc -c <words) * 2)) -lt "$(wc -c <direct)" ]
}

@test "records and files pool, and N and a record's end are breaks" {
	printf '>a\nACNG\n' >a.fa
	printf '>b\nT\n>c\nA\n' >b.fa
	same "$(maw-emit a.fa b.fa | sorted)" 'AA AG AT CA CC CG CT GA GC GG GT TA TC TG TT'
}

@test "--per-record names each record, in every format" {
	printf '>x first\nAAC\n>empty\n>y\nGT\n' >in.fa
	same "$(maw-emit --per-record -c in.fa | paste -s -d ' ')" '>x 5 >empty 4 >y 5'
	same "$(maw-emit --per-record -k 3 -O fasta in.fa | paste -s -d ' ')" '>x_1 AAA'
	same "$(maw-emit --per-record -O bin in.fa | word-view)" "$(maw-emit --per-record in.fa)"
}

@test "-O fasta numbers the words in their order, on any number of threads" {
	maw-emit -t 3 -O fasta "$DATA/lambda.fa" >words.fa
	maw-emit -t 1 "$DATA/lambda.fa" | awk '{ print ">" NR; print }' | cmp - words.fa
}

@test "--circular reads across the end, up to the record's length" {
	same "$(echo aab | maw-emit --circular | sorted)" 'aaa bab bb'
	same "$(printf 'aab\nba\n' | maw-emit --circular | sorted)" 'bb'
}

@test "awkward letters and names stay text" {
	same "$(printf 'a\tb\n' | maw-emit -a text | grep -c 'x09')" 3
	same "$(printf '>\n' | maw-emit -a text)" '\x3e>'
	same "$(printf '=\n' | maw-emit -O tsv | tail -n 1 | cut -f 1)" '\x3d='
	same "$(printf '\377\0' | maw-emit -a bytes -k 2 | sorted)" '\x00\x00 \x00\xff \xff\xff'
	same "$(printf '>=1+1\nAA\n' | maw-emit -k 3 -O witness)" "$(printf '\\x3d1+1\t0\t2\t+\tA')"
}

@test "a bad option is one line and status 2" {
	fails 2 'unknown option --bogus' maw-emit --bogus
	fails 2 'unknown option -Z' maw-emit -Z
	fails 2 '-k needs a value' maw-emit -k
	fails 2 'takes no value' maw-emit --count=1
	fails 2 'not a whole number' maw-emit -K -1
	fails 2 'not a whole number' maw-emit -K 99999999999999999999
	fails 2 'above --max-length' maw-emit -k 5 -K 4
	fails 2 'not one of text, tsv, fasta, witness, bin$' ebf-emit -O runs
	fails 2 'only one of' maw-emit -c -O tsv
	fails 2 'not a size' maw-emit -m lots
	fails 2 'not a number' maw-emit --min-deviation nan
	fails 2 'from 1 to 4' maw-emit --shard 5/4
	fails 2 'not both' maw-emit -a dna --letters ab
	fails 2 'add -r' maw-emit --canonical "$DATA/lambda.fa"
	fails 2 'needs DNA or RNA' maw-emit -r -a protein "$DATA/lambda.fa"
	fails 2 'rle-encode' maw-emit --type 1 "$DATA/lambda.fa"
	fails 1 'command before fail' maw-emit --type 1 </dev/null
}

@test "a stream of the wrong kind names the command to put in between" {
	maw-emit -K 6 -O bin "$DATA/lambda.fa" >words
	seq-pack "$DATA/lambda.fa" >packed
	fails 1 'word stream; put word-view' maw-emit words
	fails 1 'sequence stream; put maw-emit' word-view packed
}

@test "a full disk is an error, and -o leaves the old file" {
	fails 1 'No space left' maw-emit -o /dev/full "$DATA/lambda.fa"
	fails 1 'No space left' maw-emit -c -o /dev/full "$DATA/lambda.fa"
	mkdir out
	echo old >out/words
	fails 1 'File too large' prlimit --fsize=4096 maw-emit -o out/words "$DATA/lambda.fa"
	same "$(ls -A out) $(cat out/words)" 'words old'
}

@test "-o compresses to BGZF, follows a link, keeps the mode, and writes into a FIFO" {
	maw-emit "$DATA/lambda.fa" >plain
	maw-emit -t 1 -o one.gz "$DATA/lambda.fa"
	maw-emit -t 3 -o three.gz "$DATA/lambda.fa"
	cmp one.gz three.gz
	bgzip -t one.gz
	bgzip -dc one.gz | cmp - plain

	install -m 640 /dev/null real
	ln -s real link
	maw-emit -o link "$DATA/lambda.fa"
	cmp real plain
	same "$(stat -c %a real) $(readlink link)" '640 real'

	mkfifo fifo
	maw-emit -o fifo "$DATA/lambda.fa" &
	cmp fifo plain
	wait $!
}

@test "an input is never the output" {
	cp "$DATA/lambda.fa" in.fa
	fails 2 'also the output' maw-emit -o in.fa in.fa
	fails 2 'also the output' sh -c 'maw-emit in.fa >>in.fa'
	cmp in.fa "$DATA/lambda.fa"
}

@test "a closed pipe ends a command quietly" {
	set +o pipefail
	(trap '' PIPE && maw-emit -r -O tsv "$DATA/lambda.fa" 2>errors) | head -n 1 >first
	same "$(cut -f 1 first) $(cat errors)" 'word '
}

@test "a binary stream to a terminal is refused" {
	run -2 script -qec "maw-emit -O bin '$DATA/lambda.fa'" /dev/null
	[[ $output == *'binary stream to a terminal'* ]]
}

@test "stream-info describes each of joined streams, and refuses other files" {
	seq-pack "$DATA/lambda.fa" >packed
	maw-emit -K 6 -O bin packed | cat packed - | stream-info >facts
	same "$(grep -E '^(kind|version|alphabet)\s' facts | cut -f 2 | paste -s -d ' ')" 'sequence 1 dna words 1 dna'
	fails 1 'not a mawtools stream' stream-info "$DATA/lambda.fa"
	fails 1 'nothing to read' stream-info /dev/null
	head -c 1000 packed >cut.bin
	fails 1 'cut short' stream-info cut.bin
}
