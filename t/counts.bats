#!/usr/bin/env bats
# Reading words' counts, and the options that use them.

load helpers

# counted TEXT: the words and counts of a list, on one line.
counted() {
	printf '%b' "$1" | word-view -q --min-count 0 | xargs
}

@test "counts are read from the dumps of KMC and Jellyfish, and from tables" {
	local list
	for list in 'ACG\t12\nTTT\t1\n' 'ACG 12\nTTT 1\n' '>12\nACG\n>1\nTTT\n' '>1 12\nACG\n>2 1\nTTT\n' \
		'kmer,count\r\n"acg","12"\r\nttt,1\r\n' 'word\tlength\tcount\nACG\t3\t12\nTTT\t3\t1\n' \
		'"kmer" "gc" "Freq"\n"1" "ACG" 67 12\n"2" "TTT" 0 1\n' 'count;kmer\n12;ACG\n1;TTT\n' \
		'word\tlength\tnote\nACG\t3\t12\nword\tlength\tgc\tcount\nTTT\t3\t0\t1\n'; do
		same "$(counted "$list")" 'ACG 12 TTT 1'
	done
	same "$(counted 'to be\t0\nor\t18446744073709551615\n')" 'to be 0 or 18446744073709551615'
}

@test "counts survive every output type" {
	printf '>a\nACG\t10\nAAAA\t3\n>b\nTT\t200\nC\t9\n' >list
	for type in text tsv fasta bin; do
		same "$(word-view --min-count 0 -O $type list | word-view --min-count 9 --max-count 10 2>&1 | xargs)" \
			'>a ACG 10 >b C 9'
	done
	same "$(word-view --max-count 3 --pool -O tsv list | xargs)" 'word length count AAAA 4 3'
	fails 2 'above --max-count' word-view --min-count 2 --max-count 1 list
}

@test "lengths, serial numbers, masks and names do not pass for counts" {
	fails 1 'no counts' word-view --min-count 1 <<<$'word\tlength\nACG\t3'
	fails 1 'no counts' word-view --min-count 1 <<<$'>1\nACG\n>2\nTTT'
	fails 1 'no counts' word-view --min-count 1 <<<$'ACG\t3\nTTT'
	for list in 'ACG\t110\nTTT\t100\nGGG\t011' 'word\tlength\tmask\nACG\t3\t10' 'ACG\t3\t4' \
		'ACG\tchr1' 'ACG\t-1' 'ACG\t18446744073709551616'; do
		printf '%b\n' "$list" >list
		fails 1 'not one column of counts' word-view --min-count 1 list
	done
	fails 1 "'X' is not a count" word-view --min-count 1 <<<$'ACG\t2\nTTT\tX'
	warns 'could be masks' word-view --min-count 1 <<<$'ACG\t110\nTTT\t100'
	same "$(word-view --min-count 11 <<<$'ACG\t10\nTTT\t11\nGG\t100' 2>&1 | xargs)" 'TTT 11 GG 100'
	gmaw-diff -O bin -o masks <(echo ACGTTGCAAC) <(echo ACGTAGCA)
	fails 1 'not one column of counts' word-view --min-count 1 <(echo $'A\t5') masks
}

@test "a table whose counts have an unknown title gets a warning, wherever its words stand" {
	printf '"","kmer","n"\n"1","ACG",30\n"2","CGT",5\n' | word-join >output 2>errors
	same "$(xargs <output)" 'ACG 1 CGT 1'
	grep 'each word counts as 1' errors
}

@test "word-join, --min-count and --by-count equal a brute force, on every form of list" {
	property join operations
}

@test "word-join joins lists that are larger than its memory" {
	property join beyond_memory
}

@test "word-join takes more lists than it may have open files" {
	ulimit -n 64
	property join many_lists
}

@test "word-join titles its columns, and refuses options that do not fit" {
	printf 'AC\t0\n' | tee a >'=b,c'
	same "$(word-join -O tsv a '=b,c')" $'word\ta\t\\x3db,c\nAC\t0\t0'
	same "$(word-join --names x,y --names $'z\t' a a a | head -1)" $'word\tx\ty\tz\\x09'
	same "$(word-join --names x,y --names z a a | head -1)" $'word\tx,y\tz'
	same "$(word-join --op and -c a a)" 1
	fails 2 '3 names for 2 lists' word-join --names x,y,z a a
	fails 2 'name is empty' word-join --names x, a a
	fails 2 'columns of -O tsv' word-join --names x,y -O bin a a
	fails 2 'only 2 lists' word-join --in-at-least 3 a a
	fails 2 'only with --op or' word-join --in-at-least 1 --op minus a a
	fails 1 'add up to more' word-join <<<$'A\t18446744073709551615\nA\t1'
}

@test "word-join counts masks as appearances, and claims both strands only if every list has them" {
	warns 'counts as 1' word-join <(echo $'AC\t5') <(echo $'AC\t10\nAC\t01')
	same "$(cat output)" $'AC\t5\t2'
	maw-emit -r -O bin -o both <<<ACCG
	same "$(word-join -O bin both both | word-view --canonical -c)" "$(word-view --canonical -c both)"
	echo TT >list
	word-join -O bin -o mixed both list
	fails 2 'single strand' word-view --canonical mixed
}

@test "word-join says that joined streams share a column" {
	echo AC | word-view -O bin >one.words
	cat one.words one.words >two.words
	warns 'two.words: its streams count as one list' word-join one.words two.words
	same "$(xargs <output)" 'AC 1 2'
	same "$(word-join one.words one.words 2>&1 | xargs)" 'AC 1 1'
}
