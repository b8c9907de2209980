#!/usr/bin/env bats

load helpers

example() {
	printf '>t\nabaabaaabbabbbaaab\n' | isaw-build --letters ab -o example.isaw
}

# The given columns of standard input, all on one line.
columns() {
	cut -f "$1" | tr '\t' ' ' | paste -s -d ,
}

@test "the paper's example" {
	plain_build_only
	example
	while read -r range words; do
		same "$(isaw-query --all --region "t:$range" example.isaw | cut -f 5 | sorted)" "$words"
		word=$(isaw-query --region "t:$range" example.isaw | cut -f 5)
		[[ " $words " == *" $word "* ]]
	done <<-END
		1-18 aaaa abab baba bbbb
		8-14 aa
		5-14 aba
		7-9 ba bb
		2-7 bb
		14-18 bb
	END
}

@test "a word may be longer than the logarithm of its text" {
	plain_build_only
	same "$(echo aabba | isaw-query | columns 1-4)" '1 0 5 3'
}

@test "every range of short strings agrees with the brute force" {
	property isaw short
}

@test "ranges of long texts with gaps agree with the brute force" {
	property isaw long
}

@test "--all agrees with the brute force" {
	property isaw listing
}

@test "a whole genome's shortest words are its shortest minimal absent words" {
	plain_build_only
	for strands in -q -r; do
		isaw-query --all "$strands" "$DATA/lambda.fa" >answers
		same "$(cut -f 5 answers | sorted)" \
			"$(maw-emit "$strands" -K "$(head -n 1 answers | cut -f 4)" "$DATA/lambda.fa" | sorted)"
	done
}

@test "the index does not depend on the threads, and a sequence file serves in its place" {
	isaw-build -t 1 "$DATA/lambda.fa" >one.isaw
	isaw-build -t 3 "$DATA/lambda.fa" | cmp - one.isaw
	isaw-query --window 500,77 <one.isaw >from-index
	isaw-query --window 500,77 "$DATA/lambda.fa" | cmp - from-index
}

@test "requests are answered in their order, and windows stop at each record's end" {
	printf '>a\nACGTACG\n>empty\n>b\nNNAC\n' >text.fa
	printf 'b\t1\t1\n' >one.bed
	same "$(isaw-query -q --region b --window 3 --bed one.bed --region a:6 text.fa | columns 1-3)" \
		'b 0 4,a 0 3,a 3 6,a 6 7,b 0 3,b 3 4,b 1 1,a 5 7'
	same "$(isaw-query -q --window 4,3 text.fa | columns 1-3)" 'a 0 4,a 3 7,a 6 7,b 0 4,b 3 4'
	same "$(isaw-query -q text.fa | columns 1-4)" 'a 0 7 2,empty 0 0 1,b 0 4 1'
	same "$(isaw-query -q --region empty --bed one.bed text.fa | columns 5)" 'A,A'
}

@test "text, protein and bytes, with awkward letters escaped" {
	same "$(echo 'é=é' | isaw-query --all | columns 4-5)" '2 \x3d=,2 éé'
	same "$(printf '>p\nACDEFGHIKLMNPQRSTVY\n' | isaw-build | isaw-query | columns 4-5)" '1 W'
	same "$(printf '\0\1' | isaw-build -a bytes | isaw-query | columns 4-5)" '1 \x02'
}

@test "over one letter the word may be as long as the text" {
	printf '%0100000d\n' 0 | isaw-build | isaw-query >answer
	same "$(cut -f 4 answer)" 100001
	same "$(cut -f 5 answer)" "$(printf '%0100001d' 0)"
}

@test "an index of regions keeps their coordinates" {
	printf '>g\nAAAACGTAAAACCCC\n' >text.fa
	isaw-build --region g:4-7 --region g:11-15 text.fa >parts.isaw
	same "$(isaw-query --region g --region g:12-13 parts.isaw | columns 1-4)" 'g 3 7 2,g 11 13 1'
	warns 'stopping at 7' isaw-query --region g:6-12 parts.isaw
	same "$(columns 1-3 <output)" 'g 5 7'
	fails 1 'out of range' isaw-query --region g:9-12 parts.isaw
}

@test "joined indexes stay texts of their own" {
	example
	printf '>u\nACGT\n' >u.fa
	isaw-build u.fa | cat example.isaw - >both.isaw
	same "$(isaw-query --region u --region t both.isaw | columns 1,4)" 'u 2,t 4'
	same "$(isaw-query example.isaw u.fa | columns 1,4)" 't 4,u 2'
	same "$(isaw-query u.fa example.isaw | columns 1,4)" 'u 2,t 4'
	same "$(isaw-query --region t example.isaw example.isaw | columns 1,4)" 't 4,t 4'
	warns "several records are named 'u'" isaw-query --region u < <(cat u.fa u.fa)
}

@test "BED files as people bring them" {
	example
	printf 't\t7\t14\nt\t4\t14\n' >clean.bed
	printf '\xef\xbb\xbft\t7\t14\r\n\r\nt\t4\t14' >windows.bed
	printf 't\t7\t14\rt\t4\t14\r' >mac.bed
	printf 'browser position t:1-9\ntrack name="a b"\n# note\n t  7 14\n\t\t\nt 4\t14\n' >ucsc.bed
	printf '"chrom"\t"start"\t"end"\n"t"\t7\t14\tx y\t0\t-\nt \t 4\t14\t\n' >table.bed
	iconv -t UTF-16 clean.bed >wide.bed
	gzip <clean.bed >packed.bed
	for bed in *.bed; do
		same "$bed $(isaw-query --bed "$bed" example.isaw | columns 1-5)" \
			"$bed t 7 14 2 aa,t 4 14 3 aba"
	done
}

@test "a bad interval is an error that names its line, after the answers before it" {
	example
	while IFS=: read -r line message; do
		printf 't\t0\t3\n\n%b\n' "$line" >bad.bed
		fails 1 "bad.bed: line 3: .*$message" isaw-query --bed bad.bed example.isaw
	done <<-'END'
		u\t0\t3:no record is named 'u'
		t\t5\t3:reversed
		t\t19\t19:out of range
		t\t-1\t3:not a coordinate
		t\t1e+01\t18:not a coordinate
		chrom\tstart\tend:not a coordinate
		t\t0\t18446744073709551616:too large
		t\t\t3\t5:a name, a start and an end
		t,0,3:a name, a start and an end
		t\t0\t3\0:NUL
	END
	run -1 --separate-stderr isaw-query --bed bad.bed example.isaw
	same "$(columns 1-4 <<<"$output")" 't 0 3 2'
}

@test "bad regions and options" {
	plain_build_only
	example
	fails 1 "no record is named 'u'" isaw-query --region u:1-2 example.isaw
	warns 'stopping at 18' isaw-query --region t:1-19 example.isaw
	warns 'line 1: stopping at 18' isaw-query --bed - example.isaw <<<$'t\t0\t19'
	same "$(columns 1-4 <output)" 't 0 18 4'
	fails 1 'out of range' isaw-query --region t:19 example.isaw
	fails 2 'FROM <= TO' isaw-query --region t:5-3 example.isaw
	fails 0 'no interval' isaw-query --bed /dev/null example.isaw
	fails 2 window isaw-query --window 0 example.isaw
	fails 2 thousands isaw-query --window 10,050 example.isaw
	fails 2 'standard input' isaw-query --bed - <example.isaw
	fails 2 'one strand' isaw-query -r example.isaw
	fails 2 'another alphabet' isaw-query -a dna example.isaw
	fails 1 'nothing to read' isaw-query </dev/null
	fails 1 isaw-query isaw-build example.isaw
}

@test "as a co-process it answers each line before the next is sent" {
	example
	mkfifo questions answers
	isaw-query --bed - example.isaw <questions >answers 3>&- &
	exec {ask}>questions {hear}<answers
	for interval in 't\t7\t14\n' 't\t7\t14\r\n# more to come\n' 't\t7\t14\nt\t7' '\t14\n'; do
		printf '%b' "$interval" >&"$ask"
		read -r -t 60 -u "$hear" answer
		same "$answer" $'t\t7\t14\t2\taa'
	done
	exec {ask}>&-
	wait $!
}

@test "the stored stream still reads, and a cut one is an error" {
	same "$(isaw-query --window 9 "$DATA/streams/isaw-1.bin" | columns 1-5)" \
		'x 0 9 2 TA,x 9 18 2 AA,x 18 23 2 AA,y 0 5 1 A'
	same "$(stream-info "$DATA/streams/isaw-1.bin" | grep ^shortest | columns 2)" 3
	head -c -1 "$DATA/streams/isaw-1.bin" >cut.isaw
	fails 1 'cut short' isaw-query cut.isaw
}
