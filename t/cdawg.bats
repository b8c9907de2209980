#!/usr/bin/env bats

load helpers

example() {
	echo 'ababcbababcbc$' | cdawg-build --letters 'abc$' "$@"
}

# fact KEY: its value, from the stream on standard input.
fact() {
	stream-info | sed -n "s/^$1\t//p"
}

fibonacci() {
	python3 -c 'a, b = "A", "AC"
while len(b) < 1000000:
    a, b = b, b + a
print(">f\n" + b)'
}

# random_dna SEED LENGTH
random_dna() {
	python3 -c 'import random, sys
print(">r\n" + "".join(random.Random(sys.argv[1]).choices("ACGT", k=int(sys.argv[2]))))' "$@"
}

@test "the paper's example, in both directions" {
	for direction in forward reverse; do
		example --direction $direction >graph
		same "$(stream-info graph | grep -E '^(direction|repeats|.*_extensions)' | xargs)" \
			"direction $direction repeats 6 right_extensions 14 left_extensions 12"
		# shellcheck disable=SC2016 # The dollar is a letter.
		same "$(maw-emit graph | sorted)" \
			'$$ $a $b $c a$ aa ababa abc$ ac b$ bababcba bb ca cbabc cbcb cc'
		same "$(ebf-emit graph | sorted)" 'ab aba ababc abc abcb ba bc c$ cb cba cbaba cbc cbc$'
		same "$(mus-emit graph | sorted)" '$ baba cba cbc'
		same "$(mrw-emit --min-count 2 -O tsv graph | cut -f 1,3 | sed 1d | tr '\t' = | sorted)" \
			'a=4 aba=2 abc=2 b=6 ba=3 c=3 cb=2'
	done
}

@test "every kind equals the oracle, on both engines and in both directions" {
	property cdawg kinds
}

@test "both methods build the same stream" {
	property cdawg methods
}

@test "pooled, repeated and nested records" {
	property cdawg pooled
}

@test "length bounds" {
	property cdawg lengths
}

@test "counts, expected counts and deviations" {
	property cdawg counts
}

@test "witnesses" {
	property cdawg witnesses
}

@test "the graph's size, and the paper's bounds" {
	property cdawg bounds
}

@test "patterns are counted and located" {
	property cdawg search
}

@test "the text and its regions come back" {
	property cdawg extraction
}

@test "an inconsistent graph with good checksums is an error" {
	property cdawg damage
}

@test "a large stored graph gives the sort engine's words, narrow or whole, on any threads" {
	{ random_dna 1 200000 && random_dna 1 3000; } >text.fa
	cdawg-build --direction reverse text.fa >graph
	for command in 'maw-emit -K 8' 'maw-emit -k 16' 'ebf-emit -k 7 -K 7' 'ebf-emit -k 17 -K 4000' \
		'maw-emit -c --shard 2/3'; do
		$command graph | sort >got
		$command --engine sort text.fa | sort | cmp - got
		[ -s got ]
	done
	cmp <(mus-emit -t 1 graph) <(mus-emit -t 3 graph)
}

@test "a Fibonacci word takes a tiny stream" {
	fibonacci >text.fa
	cdawg-build text.fa >graph
	(($(wc -c <graph) < 1000))
	cdawg-extract -w 0 graph | cmp - text.fa
}

@test "the direction with the smaller graph is kept" {
	python3 -c 'text = "".join(chr(0x100 + x) + "a" * 200 + "$" for x in range(200))
print(text, file=open("original", "w", encoding="utf-8"))
print(text[::-1], file=open("reversal", "w", encoding="utf-8"))'
	cdawg-build -a text <original >one
	cdawg-build -a text <reversal >other
	same "$(fact direction <one) $(fact direction <other)" 'forward reverse'
	same "$(fact edges <one)" "$(fact edges <other)"
	(($(wc -c <other) < 2 * $(wc -c <one) && $(wc -c <one) < 2 * $(wc -c <other)))
	(($(fact right_extensions <other) > 50 * $(fact edges <other)))
	cdawg-extract other | cmp - reversal
}

@test "all 256 bytes" {
	python3 -c 'import random, sys
sys.stdout.buffer.write(b"x" + random.Random(1).randbytes(3000) * 2 + bytes(range(256)))' >data
	cdawg-build -a bytes --method sort data >graph
	cdawg-extract graph | cmp - data
	cmp <(maw-emit --histogram graph) <(maw-emit --histogram -a bytes --engine sort data)
	same "$(cdawg-query -p '\xfd\xfe\xff' graph)" $'\\xfd\\xfe\\xff\t1'
}

@test "auto takes the graph for many copies, and sorts anything else" {
	engines() {
		maw-emit -v -c "$@" 2>&1 | sed -n 's/^maw-emit: engine: //p' | paste -s -d ';'
	}
	fibonacci >copies.fa
	same "$(engines <copies.fa)" cdawg
	same "$(engines -K 30 copies.fa)" sort
	same "$(random_dna 2 400000 | engines)" sort
	python3 -c 'print(">t\nG" + "A" * 300000 + "C")' >tandem.fa
	same "$(engines tandem.fa)" 'cdawg;sort, since the CDAWG grows too fast'
	same "$(maw-emit -c tandem.fa)" "$(maw-emit -c --engine cdawg tandem.fa)"
}

@test "a graph that does not fit says how much memory will do" {
	plain_build_only
	random_dna 3 1500000 >text.fa
	fails 1 'CDAWG needs [0-9]+M' maw-emit -c --engine cdawg -m 24M text.fa
	fails 1 'CDAWG needs [0-9]+M' cdawg-build -m 24M -o graph text.fa
	[ ! -e graph ]
	cdawg-build -m "$(grep -oE '[0-9]+M' .errors | head -1)" -o graph text.fa
	fails 1 'CDAWG needs [0-9]+M' maw-emit -c -m 24M graph
}

@test "joined streams and several files are each a text" {
	printf '>one\nAAC\n' >a.fa
	cdawg-build a.fa >a
	printf '>two\nACGT\n' | cdawg-build >b
	same "$(maw-emit -c a)" 5
	same "$(cat a b | maw-emit -c | xargs)" '>a.fa 5 >two 13'
	same "$(cdawg-query -p A a b | xargs)" '>a.fa A 2 >two A 1'
	same "$(cdawg-extract --region two:2-3 a b | xargs)" '>two:2-3 CG'
	: >empty
	same "$(maw-emit -c a empty 2>&1 | xargs)" 'maw-emit: warning: empty: the file is empty 5'
	fails 1 'not a CDAWG' maw-emit a a.fa
}

@test "options that disagree with an index are usage errors" {
	printf '>a\nACGT\n>b\nGGA\n' | cdawg-build >graph
	fails 2 'one strand' maw-emit -r graph
	fails 2 'another alphabet' cdawg-query -a protein -p A graph
	fails 2 'pools its records' maw-emit --per-record graph
	fails 2 'cdawg-extract in between' maw-emit --circular graph
	fails 2 'cdawg-extract in between' maw-emit --engine sort graph
	fails 1 'cdawg-extract in between' cdawg-build graph
	fails 2 'direction' cdawg-build --direction sideways graph
}

@test "patterns as users write them" {
	printf '>s\nGATTACAGATTA\n' | cdawg-build >graph
	printf '\xef\xbb\xbf>group\r\ngatta\t7\r\n\r\n  GAUU \r\n=A' >patterns
	same "$(cdawg-query -q -p TAC -f patterns graph | paste -s -d ' ')" \
		$'TAC\t1 gatta\t2 GAUU\t2 \\x3dA\t0'
	same "$(echo AG | cdawg-query -f - graph)" $'AG\t1'
	cdawg-query -p GNT graph >/dev/null 2>warnings
	grep -q 'warning: GNT: .*outside the alphabet' warnings
	fails 2 'give a pattern' cdawg-query graph
	fails 2 'empty' cdawg-query -p '' graph
	fails 2 'standard input' cdawg-query -f - <graph
	fails 1 'is a CDAWG stream' cdawg-query -f graph graph
	fails 1 'missing' cdawg-query -f missing graph
}

@test "a graph of a region keeps the record's coordinates" {
	printf '>s\nCCCGATTACAGG\n' | cdawg-build --region s:4-10 >graph
	same "$(cdawg-query --locate -p TAC graph)" $'s\t6\t9\tTAC\t0\t+'
	same "$(cdawg-extract graph | xargs)" '>s:4-10 GATTACA'
	same "$(cdawg-extract --region s:5-6 graph | xargs)" '>s:5-6 AT'
	fails 1 'other' cdawg-extract --region other graph
}

@test "Graphviz reads the drawing, and shows awkward letters as they are" {
	example --direction forward | cdawg-dot | dot -Tplain >plain
	same "$(grep -c ^node plain) $(grep -c '^edge.* dashed' plain) $(grep -c ^edge plain)" '7 6 20'
	same "$(example | cdawg-dot -n 3 | dot -Tplain | grep -c ^node)" 3
	echo 'a"&lt;\N' | cdawg-dot -a text | dot -Tsvg >picture.svg
	grep -qF '>a&quot;&amp;lt;\x5cN<' picture.svg
}

@test "a stream of version 1 is read, with its labels" {
	same "$(fact texts <"$DATA/streams/cdawg-1.bin")" 3
	same "$(cdawg-extract "$DATA/streams/cdawg-1.bin" | xargs)" \
		'>a ACGACGATTACGNACGAAAAAAAT >b GATTACA >c GATTACA'
}

@test "a cut or changed stream is an error" {
	example >graph
	head -c -1 graph >short
	fails 1 'cut short' cdawg-extract short
	{ head -c 60 graph && printf '\377' && tail -c +62 graph; } >changed
	fails 1 'damaged' maw-emit changed
}

# Writes a graph that is too large to be checked, and so linked, as it is read.
large_graph() {
	python3 -c 'import random; random.seed(5); s = "".join(random.choices("ACGT", k=120000))
print(">a\n" + s + "NN" + s[500:900] + "\n>b\n" + s[::-1] + s[-300:])' >large.fa
	cdawg-build "$@" -o large.cdawg large.fa
}

@test "one pattern or region of a large graph comes out as word-scan and seq-unpack have it" {
	for way in forward reverse; do
		large_graph --direction $way
		for pattern in CG GATTA GATTACAGATTACA "$(seq-unpack -w 0 --region a:601-900 large.fa | tail -n 1)"; do
			cdawg-query -p "$pattern" large.cdawg | cmp - <(word-scan - large.fa <<<"$pattern")
			cdawg-query --locate -p "$pattern" large.cdawg | cmp - <(word-scan -O bed - large.fa <<<"$pattern")
		done
		cdawg-extract --region a:119990-120050 --region b:70001-70100 large.cdawg |
			cmp - <(seq-unpack --region a:119990-120050 --region b:70001-70100 large.fa)
	done
}

@test "each pattern from a pipe is answered before the next comes" {
	cdawg-build -o lambda.cdawg "$DATA/lambda.fa"
	coproc cdawg-query -f - lambda.cdawg 3>&-
	ask=${COPROC[1]} hear=${COPROC[0]} server=$COPROC_PID
	for pair in GAATTC:5 CTCGAG:1 GGATCC:5; do
		printf '%s\n\n' "${pair%:*}" >&"$ask"
		read -r -t 20 answer <&"$hear"
		same "$answer" "${pair/:/$'\t'}"
	done
	exec {ask}>&-
	wait "$server"
}

@test "a graph of a long text is counted, matched and listed within a cap that its text would break" {
	not_emulated
	plain_build_only
	python3 -c 'a, b = "A", "AC"
while len(b) < 90000000: a, b = b, b + a
print(">f\n" + b)' | cdawg-build -o long.cdawg
	same "$(($(maw-emit -m 16M -c --shard 1/2 long.cdawg) + $(maw-emit -m 16M -c --shard 2/2 long.cdawg)))" \
		"$(maw-emit -c long.cdawg)"
	same "$(maw-emit -m 16M -k 9 -K 99 long.cdawg | sorted)" "$(maw-emit -K 99 long.cdawg | awk 'length > 8' | sorted)"
	same "$(gmaw-specific -m 60M long.cdawg - <<<$'>t\nACAACAACAAGCC' | xargs)" 'G 1 CC 1 AACAACAA 1'
}

@test "matching on the graph of a periodic text takes linear time" {
	plain_build_only
	python3 -c 'print(">a\n" + "AC" * 300000 + "\n>b\n" + "CA" * 300000)' >periodic.fa
	python3 -c 'print(">t\n" + "AC" * 600000)' >target.fa
	for way in forward reverse; do
		cdawg-build --direction $way periodic.fa | gmaw-specific --histogram - target.fa >lengths
		same "$(cat lengths)" $'600001\t2'
	done
}

@test "a cap that is too low is answered with one that would do, and not with twice that" {
	plain_build_only
	python3 -c 'import random; random.seed(1); s = random.choices("ACGT", k=1500000)
for i in range(8):
    s[random.randrange(len(s))] = "A"
    print(f">s{i}\n" + "".join(s))' >copies.fa
	for method in sort online; do
		fails 1 'needs [0-9]+M' cdawg-build --method $method -m 40M copies.fa
		need=$(grep -oE 'needs [0-9]+' "$BATS_TEST_TMPDIR/.errors" | cut -d ' ' -f 2)
		cdawg-build --method $method -m "$((need * 3 / 2))M" -o $method.cdawg copies.fa
		fails 1 'needs [0-9]+M' cdawg-build --method $method -m "$((need / 2))M" copies.fa
	done
	cmp sort.cdawg online.cdawg
}

@test "the large graph of an ordinary genome is searched through its text, within -m" {
	plain_build_only
	not_emulated
	python3 -c 'import random; random.seed(1); print(">a", "".join(random.choices("ACGT", k=3200000)), sep="\n")' >a.fa
	cdawg-build --direction reverse a.fa "$DATA/lambda.fa" >a.cdawg
	maw-emit -v --histogram a.cdawg 2>messages >by-text
	grep 'on the text of the graph' messages
	maw-emit --engine cdawg --histogram a.cdawg | cmp - by-text
	maw-emit --histogram a.fa "$DATA/lambda.fa" | cmp - by-text
	fails 1 'needs [0-9]+M' maw-emit -m 30M -c a.cdawg
	cap=$(grep -oE '[0-9]+M' "$BATS_TEST_TMPDIR/.errors" | head -1)
	env time -f %M -o peak maw-emit -t 2 -m "$cap" --histogram a.cdawg | cmp - by-text
	(($(<peak) <= ${cap%M} * 1024))
}
