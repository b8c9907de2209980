#!/usr/bin/env bats
# word-place.

load helpers

# piece FROM TO: those bases of lambda, counted from 1.
piece() {
	seq-unpack -w 0 "$DATA/lambda.fa" | tail -1 | cut -c "$1-$2"
}

# place GENOME SAMPLE [OPTION...]: the VCF's lines for two sequences, less ID and QUAL.
place() {
	echo ">g"$'\n'"$1" >genome.fa
	gmaw-specific -r --length 31 -O bin genome.fa <(echo ">s"$'\n'"$2") |
		word-place -q "${@:3}" genome.fa | lines
}

lines() {
	awk '!/^#/ { print $2, $4, $5, $7, $8 }'
}

@test "exactly the planted changes pass, and bcftools norm leaves them as they are" {
	property chains changes
}

@test "a long deletion is symbolic, and a base that the genome lacks is N" {
	same "$(place "$(piece 1 9000)" "$(piece 1 2000)$(piece 8002 9000)")" \
		'2000 C <DEL> PASS WORDS=29;COUNT=1;END=8001;SVTYPE=DEL;SVLEN=-6001'
	same "$(place "$(piece 1 99)R$(piece 101 200)" "$(piece 1 200)")" '100 N C PASS WORDS=31;COUNT=1'
}

@test "a change in two equal copies is ambiguous, and one letter that parts them settles it" {
	sample=$(piece 1 499)A$(piece 501 1000)
	same "$(place "$(piece 1 1000)$(piece 400 600)" "$sample" | cut -d ' ' -f 4)" ambiguous
	same "$(place "$(piece 1 1000)$(piece 400 519)C$(piece 521 600)" "$sample" | cut -d ' ' -f 1,4)" '500 PASS'
}

@test "words that the genome has elsewhere are not missed, and words that nothing has are" {
	sample=$(piece 1 499)A$(piece 501 1000)
	same "$(place "$(piece 1 1000)N$(piece 470 499)A$(piece 501 519)" "$sample")" '500 G A PASS WORDS=11;COUNT=1'
	same "$(place "$(piece 1 1000)" "$(piece 480 499)A$(piece 501 520)")" '500 G A few_words WORDS=11;COUNT=1'
}

@test "a germline variant beside a somatic one does not pass" {
	piece 1 1000 | sed '1i>g' >genome.fa
	echo "$(piece 1 499)A$(piece 501 1000)" >normal
	echo "$(piece 1 499)A$(piece 501 504)A$(piece 506 1000)" >tumour
	gmaw-specific -r --length 31 --against normal -O bin genome.fa tumour | word-place -q genome.fa | lines >output
	same "$(cut -d ' ' -f 1,4 output | paste -s -d ' ')" '500 passed_by 505 PASS'
}

@test "the branch of a sequencing error does not cut a chain" {
	piece 1 1000 | sed '1i>g' >genome.fa
	for _ in 1 2 3 4; do echo "$(piece 1 499)ACA$(piece 503 1000)"; done >reads
	echo "$(piece 1 499)ACA$(piece 503 513)C" >>reads
	gmaw-specific -q -r --length 31 -O bin genome.fa reads | word-place -q genome.fa | lines >output
	same "$(grep PASS output | cut -d ' ' -f 1,3 | paste -s -d ' ')" '500 A 501 C 502 A'
}

@test "foreign sequence and junctions are unplaced, with the places of their ends" {
	inverted=$(piece 2001 3000 | rev | tr ACGT TGCA)
	same "$(place "$(piece 1 5000)" "$(piece 1 1000)$inverted" --unplaced other.fa)" ''
	grep -E '^>1 words=[0-9]+ count=1 (left=g:97.:\+ right=g:297.:-|left=g:297.:\+ right=g:97.:-)$' other.fa
	same "$(place "$(piece 1 5000)" "$(piece 1 1000)$(piece 20001 20040)" --unplaced other.fa)" ''
	same "$(grep -cE '^>1 words=(39|40) count=1 (left|right)=g:97.:[+-]$' other.fa)" 1
}

@test "an index, compressed VCF and BCF give the same calls, and the summary counts the words" {
	genomes
	sed '10s/^./N/' a.fa | seq-unpack | sed '20s/^...//' >sample.fa
	ref-build -r -o a.ref a.fa
	gmaw-specific --length 25 -O bin -o words a.ref sample.fa
	word-place a.fa words >calls.vcf 2>errors
	grep -E '^word-place: ([0-9]+) of \1 words are explained by 1 changes?, of which 1 pass' errors
	grep -x '##contig=<ID=a,length=2800>' calls.vcf
	word-place -q a.ref words | cmp - calls.vcf
	for name in calls.vcf.gz calls.bcf; do
		word-place -q -o $name a.ref words
		bcftools index $name
		same "$(bcftools view -H -r a $name)" "$(grep -v '^#' calls.vcf)"
	done
	word-place -q -O bcf a.fa words | cmp - calls.bcf
}

@test "bad genomes, mixed lengths and clashing outputs are refused" {
	genomes
	gmaw-specific -r -O bin -o minimal a.fa b.fa
	gmaw-specific -r --length 21 -O bin -o words a.fa b.fa
	fails 1 'need one length.*--length' word-place -o calls.vcf --unplaced other.fa a.fa minimal
	[ ! -e calls.vcf ] && [ ! -e other.fa ]
	fails 1 "'a' names two records" word-place <(cat a.fa a.fa) words
	fails 1 "'a,b' is no valid name" word-place <(sed '1s/$/,b/' a.fa) words
	fails 1 'must be DNA or RNA' word-place <(printf '>p\nMKWLE\n') words
	fails 2 'only one can be standard input' word-place <words
	fails 2 'a file each' word-place -o x --unplaced x a.fa words
	word-place b.fa words 2>errors >/dev/null
	grep 'warning: the genome has [0-9]* of the words as they are' errors
}
