#!/usr/bin/env bats
# Lists of words and of patterns, as other programs and people write them.

load helpers

# both WANTED CONTENT: word-view and cdawg-query find the same words in it.
both() {
	printf '%b' "$2" >list
	same "$(word-view -q --pool list | xargs)" "$1"
	same "$(cdawg-query -q -f list <<<ACGTTGCA | cut -f 1 | xargs)" "$1"
}

@test "the words of a table are found, as R and spreadsheets write it" {
	both 'ACGTACGT' 'name,sequence\nbc1,ACGTACGT\n'
	both 'ACGT GG' '"","x"\n"1","ACGT"\n"2","GG"\n'
	both 'ACGT GG' '"x"\n"1" "ACGT"\n"2" "GG"\n'
	both 'ACGT GG' '"word"\t"n"\n"1"\t"ACGT"\t4\n"2"\t"GG"\t5\n'
	both 'ACGT GG' '\xef\xbb\xbfsep=;\r\nid;Barcode\r\n"a; ""b""";ACGT\r\n;\r\nc; GG \r\n'
	both 'ACGT GG' 'bc1\tACGT\nbc2\tGG\n'
	both 'ACGT GG' 'A report,,\n\nname,sequence,n\nbc1,ACGT,1\nbc2,GG,2\n'
	both '' 'name,sequence\n'
	warns 'its rows differ' word-view <<<$'name,sequence\n"a\nb",ACGT\nc,GGGG'
	both 'TTT GGG' 'name,sequence\nA,TTT\nC,GGG\n'
	both 'ACGT GG' 'sequence,name\nACGT,bc1\nGG,bc2\n'
	same "$(printf 'LEW\t2\nRAW\t1\nSEQ\t4\n' | word-view -q | xargs)" 'LEW RAW SEQ'
	same "$(printf 'gene,peptide\nTP53,MKVL\nKRAS,WYE\n' | word-view -q | xargs)" 'MKVL WYE'
	warns 'from column 2, below its title' word-view <<<$'name,sequence\nbc1,ACGTACGT'
	fails 1 'line 3: column 2.* is empty' word-view -q <<<$'name,sequence\nbc1,ACGT\nbc2,'
}

@test "our own tables and streams are lists" {
	printf '>r\nACGTTGCA\n' >r.fa
	printf '>t\nGGACGTAA\n' >t.fa
	both 'GG GA TA AA' "$(gmaw-specific -O bed r.fa t.fa)"
	both 'AA GG' "$(gmaw-specific -O tsv r.fa t.fa | sed -n '1,2p;4p')"
	both 'ACG' "$(cdawg-query --locate -p ACG r.fa)"
	both "$(isaw-query r.fa t.fa | cut -f 5 | xargs)" "$(isaw-query r.fa t.fa)"
	fails 1 'witnesses' word-view < <(maw-emit -k 2 -O witness r.fa)
	gmaw-specific -O bin r.fa t.fa >stream
	same "$(cdawg-query -f stream t.fa | xargs)" 'AA 1 GA 1 GG 1 TA 1'
}

@test "a wrapped record is one pattern, and the reader says which way it took" {
	printf '>p\nGAATTC\nAAGAAT\n' >list
	warns 'one wrapped word' cdawg-query -f list <<<CGAATTCAAGAATC
	same "$(xargs <output)" 'GAATTCAAGAAT 1'
	same "$(cdawg-query --list-format lines -f list <<<CGAATTCAAGAATC 2>&1 | xargs)" 'GAATTC 1 AAGAAT 1'
	warns 'each line after a >name as a word' word-view list
	cmp output list
	same "$(word-view --list-format fasta list 2>&1 | xargs)" '>p GAATTCAAGAAT'
	seq-unpack --region "$(head -c 99 "$DATA/lambda.fa" | sed -n '1s/^>\([^ ]*\).*/\1/p'):1-150" "$DATA/lambda.fa" >long
	same "$(word-view -q --histogram long | tail -1)" $'150\t1'
	maw-emit --per-record -K 6 "$DATA/lambda.fa" >groups
	same "$(cdawg-query -f groups "$DATA/lambda.fa" 2>&1 | wc -l)" 43
}

@test "dropping counts or masks gets a warning" {
	warns 'counts or masks, is dropped' word-sort <<<$'ACG\t3\nAC\t5'
	warns 'counts or masks, is dropped' word-view <<<$'>7\nACG\n>3\nACT'
	same "$(word-view -c <<<$'ACG\t3' 2>&1)" 1
	same "$(word-view -O tsv <<<ACG | word-view 2>&1)" ACG
	{ word-view -O bin <<<ACG; gmaw-specific -O bin <(echo ACGT) <(echo GG); } >joined
	warns 'drops those of later ones' word-view -O tsv joined
}

@test "no words is a result" {
	maw-emit -K 3 "$DATA/lambda.fa" >none
	for command in word-sort word-view 'word-sort -O bin' word-stats "word-score --text $DATA/lambda.fa"; do
		# shellcheck disable=SC2086 # It is a command and its options.
		warns 'the file is empty' $command <none
	done
}
