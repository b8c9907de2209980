#!/usr/bin/env bats
# word-view, word-sort and word-stats, and the reading of word streams and word lists.

load helpers

# viewed FORMAT [OPTION...]: what word-view makes of printf's output, on one line.
viewed() {
	# shellcheck disable=SC2059 # The format spells the awkward bytes.
	printf -- "$1" | word-view "${@:2}" | paste -s -d ' '
}

@test "words come back from every output type" {
	property words formats
}

@test "word-sort orders by length and then letters, in every alphabet" {
	property words sorting
}

@test "word-sort gives the same bytes for any memory and any number of threads" {
	property words merging
}

@test "the length, GC and canonical filters keep the right words" {
	property words filters
}

@test "word-stats counts lengths and GC content" {
	property words statistics
}

@test "word-stats draws bars on a terminal" {
	printf 'AT\nGC\nGC\nGC\nGGC\n' >list
	script -qec 'word-stats list' /dev/null | tr -d '\r' >chart
	same "$(awk '{ print $1, $2, $3, length($4) }' chart | paste -s -d ,)" \
		'length words gc 0,2 4 0.7500 50,3 1 1.0000 13,all 5 0.8182 0'
	word-stats --bars list | cmp - chart
}

@test "untidy lists read as the clean one" {
	for list in 'ACGT\nGG' '\xef\xbb\xbfACGT\r\nGG\r\n' 'ACGT\rGG\r' 'acgt\nGg\n' 'ACGU\nGG\nT\n' \
		'\n\nACGT\n \n\nGG\n\n' ' ACGT \n\tGG\t\n' '# made by\nACGT\n#\nGG\n' 'ACGT 5\nGG 7\n' \
		'kmer\nACGT\nGG\n' 'KMER\tCOUNT\nACGT\t1\nGG\t2\n' 'Sequence;n\nACGT;1\nGG;2\n;\n' \
		'"word","gene"\n"ACGT","x y"\n"GG","z"\n,\n' '>5\nACGT\n>5\nGG\n' \
		'word\tlength\nACGT\t4\nword\tlength\nGG\t2\n' \
		'\xff\xfeA\0C\0G\0T\0\r\0\n\0G\0G\0'; do
		same "$(viewed "$list" -k 2)" 'ACGT GG'
		same "$(viewed "$list" -k 2 -a dna)" 'ACGT GG'
	done
	same "$(printf 'ACGT\nGG\n' | gzip | word-view | sorted)" 'ACGT GG'
}

@test "a title above the words is skipped with a warning" {
	printf 'Absent from chr1\nkmer\nACGT\n' >list
	fails 0 'list: line 1: taken for a heading' word-view list
	same "$(word-view -q list)" ACGT
}

@test "words of text and protein are not mistaken for headers, comments or DNA" {
	same "$(viewed 'bb\naa\naaa\n')" 'bb aa aaa'
	same "$(viewed 'word\n#x\na c\n')" 'word #x a c'
	same "$(viewed 'KMER\nMAW\n')" 'KMER MAW'
	same "$(viewed 'peptide\nKMER\nMAW\n')" 'KMER MAW'
	same "$(viewed 'E T\nHE\n')" 'E T HE'
	same "$(viewed 'acgt\n' -a text)" acgt
	same "$(viewed 'kmw\n' -a protein)" KMW
	same "$(viewed 'ACGU\n')" ACGU
	same "$(viewed 'ACGTN\nNN\n')" 'ACGTN NN'
}

@test "a list that is text only by a slip gets a warning" {
	printf 'word\tlength\nTotal\t2\nACGT\t4\nGGA\t3\nTT\t2\n' >list
	fails 0 'most of its words are DNA' word-view list
	fails 1 "line 2: 'o' is not in the alphabet" word-view -a dna list
	printf '17\tACGT\n40\tGGA\n' >list
	warns 'from column 2' word-view list
}

@test "escapes are single letters" {
	same "$(printf '%s\n' 'abc' '\x3e\x09' '\x5c' | word-sort | paste -s -d ' ')" '\x5c \x3e\x09 abc'
	same "$(printf '%s\n' 'a\x00b' '\xff\x20' | word-sort | paste -s -d ' ')" '\xff\x20 a\x00b'
}

@test "numbered names are groups unless each has one word" {
	same "$(viewed '>1\nAA\nCC\n>2\nGG\n')" '>1 AA CC >2 GG'
	same "$(viewed '>s_4\nAA\n>s_9\nGG\n')" '>s_4 AA >s_9 GG'
	same "$(viewed '>a_1\nAA\n>a_2\nCC\n>b_c_3 note\nGG\n')" '>a AA CC >b_c GG'
}

@test "words with breaks are skipped, with a warning, only in a given alphabet" {
	printf 'AC\nANC\nRY\nGG\n' >list
	fails 0 'skipped 2 words .* line 2;' word-view -a dna list
	same "$(word-view -q -a dna list | sorted)" 'AC GG'
	awk 'BEGIN { for (i = 0; i < 70000; i++) print "ACGTACGTACGTACGT"; print "ANC" }' >list
	fails 1 "list: line 70001: 'N' is not in the alphabet .* with -a" word-view list
}

@test "a bad list is an error that names the line" {
	printf 'AC\nA!C\n' >list
	fails 1 "list: line 2: '!' is not in the alphabet" word-view -a dna list
	fails 1 "list: line 1: 'C' is not in the alphabet" word-view --letters AB list
	printf 'ab\n\xe9t\xe9\n' >list
	fails 1 'list: line 2: is not UTF-8' word-view list
	printf 'ab\n\tc\n' >list
	fails 1 'list: line 2: the first column is empty' word-view list
	printf 'abc\0d\n' >list
	fails 1 'not a word list or a word stream' word-view list
}

@test "no bytes are an error, but no words are not" {
	: >empty
	echo AC >list
	warns 'empty: the file is empty' word-sort -c empty
	same "$(cat output)" 0
	warns 'empty: the file is empty' word-sort empty list
	word-view -k 3 -O bin -o none list
	same "$(word-sort none)" ''
	same "$(word-view -c none)" 0
	same "$(word-stats none)" "$(printf 'length\twords\tgc')"
}

@test "streams and lists join, in one alphabet" {
	echo GT | word-view -O bin -o dna
	echo AU | word-view -O bin -o rna
	echo MW | word-view -O bin -o protein
	echo zb | word-view -O bin -o text1
	echo ay | word-view -O bin -o text2
	echo cc >list
	same "$(cat dna rna | word-sort - list | paste -s -d ' ')" 'AT CC GT'
	same "$(cat text1 text2 | word-sort | paste -s -d ' ')" 'ay zb'
	same "$(word-view -a rna dna)" GU
	fails 1 'protein: holds protein words, after dna words' word-view dna protein
	fails 1 'protein: .* do not fit' word-view -a dna protein
	same "$(word-view -a text dna protein | paste -s -d ' ')" 'GT MW'
	same "$(viewed '>a\nAA\n' - dna)" '>a AA >dna GT'
	cat dna list >mixed
	fails 1 'other bytes follow its end' word-view mixed
}

@test "notes pass through, and order equal words" {
	printf '>a\nACGTTGCAAC\n' >a.fa
	printf '>b\nACGTAGCA\n' >b.fa
	gmaw-diff -O bin -o ab a.fa b.fa
	gmaw-diff -O bin -o ba b.fa a.fa
	word-view -O bin ab | word-view | cmp - <(gmaw-diff a.fa b.fa)
	same "$(word-sort -O tsv ab | head -2 | tr '\t\n' ' ,')" 'word length note,AA 2 01,'
	echo AA >list
	same "$(word-sort -u list ba ab list ab | grep -w AA | tr '\t\n' ' ,')" 'AA,AA 01,AA 10,'
}

@test "the stored word stream is still read" {
	same "$(word-view "$DATA/streams/words-1.bin" | tr '\t\n' ' ,')" \
		'>first,ACGTACGTACGTACGTACGTACGTACGTACGTAC,>second,>noted,AA 01,AG 10,TA 10,TG 01,TT 01,'
	same "$(stream-info "$DATA/streams/words-1.bin" | tail -5 | tr '\t\n' ' ,')" \
		'groups 3,words 6,letters 44,shortest 2,longest 34,'
}

@test "bad options are usage errors" {
	echo MW >list
	echo AC | word-view -O bin -o one-strand
	fails 2 "'40' is not a share" word-view --min-gc 40 list
	fails 2 'above --max-gc' word-view --min-gc 0.6 --max-gc 0.5 list
	fails 2 'need DNA or RNA' word-view --min-gc 0.5 list
	fails 2 'needs DNA or RNA' word-view --canonical list
	fails 2 'single strand' word-view --canonical one-strand
}

@test "word-sort keeps to its memory, and leaves no temporary file" {
	not_emulated
	plain_build_only
	awk 'BEGIN { for (i = 0; i < 3000000; i++) print "ACGTTGCA" }' >list
	mkdir scratch
	/usr/bin/time -f %M -o peak word-sort -c -m 24M -T scratch -o count list
	same "$(cat count) $(ls -A scratch)" '3000000 '
	[ "$(cat peak)" -le $((24 * 1024)) ]
	TMPDIR=missing fails 1 'missing: cannot create a temporary file' word-sort -m 24M list
	ulimit -f 1000
	fails 1 'cannot write a temporary file' word-sort -m 24M -T scratch list
}
