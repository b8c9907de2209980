#!/usr/bin/env bats
# Alphabets of more than 256 letters, and tokens.

load helpers

# Writes "wide", one line of 300 different characters and then ten of them again.
wide_text() {
	python3 -c 'print("".join(chr(0x4e00 + i % 300) for i in range(310)))' >wide
}

@test "the emitters equal the oracle with up to 70,000 letters, from every stream" {
	property wide emitters
}

@test "every stream and word list gives back what was put in" {
	property wide streams
}

@test "shortest absent words of ranges equal the oracle" {
	property wide ranges
}

@test "differences and distances of 2 to 70 texts equal the oracle" {
	property wide comparisons
}

@test "specific and private words equal the oracle" {
	property wide specific
}

@test "a token is what blanks separate, in its own case, and tokens are ordered by their bytes" {
	printf '\xef\xbb\xbf  to be\tor  not\r\n\n \nTo be,\n' >text
	same "$(seq-unpack -a tokens text)" $'to be or not\nTo be,'
	same "$(mrw-emit -a tokens -K 1 text | word-sort -a tokens | xargs)" 'To be be, not or to'
	same "$(cdawg-query -a tokens --locate -p 'To  be,' -p 'to be,' text)" $'4\t0\t2\tTo  be,\t0\t+'
	same "$(echo 'a a a b' | maw-emit -a tokens -k 4 -O runs)" 'a^4'
}

@test "tokens stay text in lists, tables and run notation" {
	printf '>x =1 a\\b c^2 c^2\n' >text
	same "$(mrw-emit -a tokens -K 1 -O tsv text | cut -f 1 | sorted)" '\x3d1 \x3ex a\x5cb c^2 word'
	same "$(mrw-emit -a tokens -K 1 text | word-view -a tokens -O bin | word-view | sorted)" '=1 \x3ex a\x5cb c^2'
	same "$(rle-decode --runs -a tokens text)" '\x3ex =1 a\x5cb c\x5e2^2'
	rle-decode --runs -a tokens text | rle-encode --runs -a tokens | rle-decode | cmp - text
}

@test "what is no token is an error that names its line" {
	fails 1 'line 2: not valid UTF-8' seq-pack -a tokens < <(printf 'a\nb\xe9 c\n')
	fails 1 'line 1: binary data' seq-pack -a tokens < <(printf 'abc d\0e\n')
	fails 1 'line 1: a token .* escaped blank' word-view -a tokens <<<'a\x20b'
	fails 1 'line 2: .* is not a run' rle-encode --runs -a tokens <<<$'a\nthe^x'
	fails 1 'read tokens and characters apart' word-view -a text < <(echo 'a b' | maw-emit -a tokens -O bin)
}

@test "a command that cannot take them says so" {
	wide_text
	echo 'a b' >tokens
	for input in wide '-a tokens tokens'; do
		# shellcheck disable=SC2086
		{
			fails 1 'neither tokens nor more than 256' ref-build $input
			fails 1 'neither tokens nor more than 256' nullomer-emit -k 2 $input
			fails 1 'neither tokens nor more than 256' word-scan ${input##* } $input
			fails 1 'neither tokens nor more than 256' word-grep ${input##* } $input
		}
	done
	fails 2 'engine sort takes at most 256' maw-emit --engine sort wide
	fails 2 'circular with counts takes at most 256' maw-emit --circular -O tsv wide
	fails 2 'at most 256 letters' maw-emit --letters "$(cat wide)" wide
	same "$(maw-emit -c --circular -K 2 wide)" $((300 * 300 - 301))
}

@test "a list that would be enormous gets a warning first, and its count none" {
	seq 20000 | xargs >many
	warns 'enormous: 20000 different letters' maw-emit -a tokens -k 3 many
	same "$(maw-emit -a tokens -c many 2>&1)" $((20000 * 20000 - 19999))
}

@test "each record may be a text, at a cost that does not follow the alphabet" {
	plain_build_only
	seq 20000 | sed 's/.*/& x &/' >many
	same "$(maw-emit -a tokens -c --per-record many | grep -v '>' | sort -u)" 20002
	same "$(rle-encode -a tokens many | maw-emit -c --per-record | grep -v '>' | sort -u)" 20002
}

@test "the stored streams of tokens and of many characters open" {
	wide_text
	for kind in sequence:seq-unpack rle:rle-decode cdawg:cdawg-extract; do
		same "$("${kind#*:}" "$DATA/streams/${kind%:*}-1-tokens.bin")" $'to be or not to be\nthat is it'
		"${kind#*:}" "$DATA/streams/${kind%:*}-1-wide.bin" | cmp - wide
	done
	same "$(word-view "$DATA/streams/words-1-tokens.bin")" 'not to be or'
	same "$(isaw-query "$DATA/streams/isaw-1-wide.bin" | cut -f 4)" 2
}

@test "a pattern in another encoding than UTF-8 gets a warning" {
	echo 'the café' >text
	for kind in text tokens; do
		warns 'not valid UTF-8' cdawg-query -a $kind -p café -p $'caf\xe9' -p tea text
		same "$(cut -f 2 output | xargs)" '1 0 0'
	done
}

@test "a word of runs that is too long to spell is an error, not a crash" {
	run=4611686018427387904
	{ seq 300 | xargs printf 't%s ' && echo "a c^$run b"; } | rle-encode -a tokens --runs >long.rle
	same "$(maw-emit -k "$run" -O runs long.rle | grep -c "^c^$((run + 1))$")" 1
	for type in bin tsv; do
		fails 1 'out of memory' maw-emit -k "$run" -O "$type" long.rle
	done
}
