#!/usr/bin/env bats
# gmaw-dist's distances in substitutions per site: kmer and ani.

load helpers

# The first 2,800 bases of lambda, the same with 10 changed, and its first half.
strains() {
	genomes
	sed '2~4s/C/T/' a.fa >changed.fa
	head -21 a.fa >half.fa
}

@test "kmer equals its definition, for any threads, memory and shards, and from a graph" {
	property substitutions kmers
}

@test "kmer with --min-count equals its definition" {
	property substitutions frequent_kmers
}

@test "hundreds of relatives have the right distances, to the last digit" {
	property substitutions family
}

@test "kmer takes wide alphabets and tokens" {
	property substitutions wide_kmers
}

@test "ani equals its definition, for any threads, memory and shards, and from a graph" {
	property substitutions ani
}

@test "both equal their definitions without vector instructions" {
	plain_build_only
	MAWTOOLS_VECTOR=portable property substitutions kmers
	MAWTOOLS_VECTOR=portable property substitutions ani
}

@test "ani is near the true distance of incomplete, broken and contaminated genomes" {
	property substitutions drafts
}

@test "ani's table gives the identity and the aligned share of each text" {
	strains
	gmaw-dist --metric ani -O tsv a.fa half.fa >table
	same "$(head -1 table | xargs)" 'first second distance identity first_aligned second_aligned'
	same "$(tail -1 table | xargs)" 'a.fa half.fa 0 1 0.5 1'
}

@test "identical, empty and unrelated texts get numbers that quicktree reads, and warnings" {
	genomes
	cp a.fa same.fa
	echo '>empty' >empty.fa
	{ echo '>far' && sed -n 400,440p "$DATA/lambda.fa"; } >far.fa
	for metric in ani kmer; do
		gmaw-dist --metric $metric a.fa same.fa empty.fa far.fa >matrix 2>warnings
		same "$(sed -n 2p matrix | xargs | cut -d ' ' -f 1-4)" 'a.fa 0 0 1'
		same "$(awk 'NR > 1 { for (i = 2; i <= NF; i++) n += $i ~ /^(0|1|0\.[0-9]+)$/ } END { print n }' matrix)" 16
		same "$(quicktree -in m matrix | grep -c '\.fa:')" 4
		same "$(grep -c 'share too little' warnings)" 5
		grep 'a.fa and far.fa share too little' warnings
	done
}

@test "a metric refuses what it cannot measure" {
	strains
	printf '>p\nMKVLEWFIQ\n' >protein.fa
	fails 2 'metric ani.*DNA' gmaw-dist --metric ani protein.fa protein.fa
	fails 2 'needs no --circular' gmaw-dist --metric ani --circular a.fa b.fa
	fails 2 'is for --metric kmer' gmaw-dist --metric ani --length 9 a.fa b.fa
	fails 2 'absent words' gmaw-dist --metric kmer -K 9 a.fa b.fa
	fails 1 'circle of fewer letters' gmaw-dist --metric kmer --circular --length 2000 a.fa half.fa
}

@test "ani warns of reads, and the other metrics of texts of unlike size" {
	strains
	printf '@r\n%s\n+\n%s\n' "$(sed -n 2p a.fa)" "$(sed -n 2p a.fa)" >reads.fq
	warns 'looks like reads' gmaw-dist --metric ani a.fa reads.fq
	for metric in lw jaccard cosine; do
		warns 'try --metric ani' gmaw-dist --metric $metric "$DATA/lambda.fa" a.fa
	done
	same "$(gmaw-dist --metric kmer "$DATA/lambda.fa" a.fa 2>&1 >/dev/null)" ''
	same "$(gmaw-dist "$DATA/lambda.fa" <(sed 2d "$DATA/lambda.fa") 2>&1 >/dev/null)" ''
}

@test "a piece that unrelated genomes share does not make them close" {
	genomes
	piece() { sed -n "$1p" "$DATA/lambda.fa"; }
	{ echo '>x' && piece 2,300 && piece 650,655; } >x.fa
	{ echo '>y' && piece 301,600 && piece 650,655; } >y.fa
	warns 'x.fa and y.fa share too little' gmaw-dist --metric ani -O tsv x.fa y.fa
	awk 'END { exit !($3 > 0.3 && $4 > 0.99) }' output
	piece 601,649 | tee -a x.fa >>y.fa
	warns 'share only 1[56]% of the smaller' gmaw-dist --metric ani -O tsv x.fa y.fa
	awk 'END { exit !($3 < 0.01) }' output
}

@test "ani names a text that holds its genome twice, on either strand" {
	strains
	cat a.fa changed.fa >haplotypes.fa
	gmaw-dist --metric ani haplotypes.fa b.fa 2>&1 | grep 'warning: about [0-9]*% of haplotypes.fa is repeated'
	{ cat "$DATA/lambda.fa" && echo '>back' && sed 1d "$DATA/lambda.fa" | tac | rev | tr ACGT TGCA; } >twice.fa
	gmaw-dist --metric ani a.fa twice.fa 2>&1 | grep 'warning: about 100% of twice.fa is repeated'
	same "$(gmaw-dist --metric ani a.fa "$DATA/lambda.fa" 2>&1 >/dev/null)" ''
}

@test "--min-count takes the errors out of reads, and without it they get a warning" {
	genomes
	# Each line three times, and once more with an error of the read set's own.
	reads() {
		awk -v at="$1" 'NR > 1 { for (i = 0; i < 4; i++)
			print "@r\n" (i ? $0 : substr($0, 1, at) substr($0, at + 2) "A") "\n+\n" $0 }' a.fa
	}
	reads 20 >1.fq
	reads 45 >2.fq
	warns 'looks like reads.*--min-count' gmaw-dist -r --metric kmer --length 15 -O tsv 1.fq 2.fq
	awk 'END { exit !($3 > 0.005) }' output
	warns 'looks like reads.*--min-count' gmaw-dist -r 1.fq 2.fq
	same "$(gmaw-dist -r --metric kmer --length 15 --min-count 3 -O tsv 1.fq 2.fq 2>&1 | sed 1d | xargs)" '1.fq 2.fq 0'
	gmaw-dist -r --metric kmer --min-count 3 1.fq a.fa 2>&1 | grep 'drops most of 1 of the texts.*a.fa'
	fails 2 'min-count is for --metric kmer' gmaw-dist --min-count 2 1.fq 2.fq
	fails 2 'drop --circular' gmaw-dist --metric kmer --min-count 2 --circular a.fa b.fa
	gmaw-dist -q --metric kmer --shard 1/2 -o 1.sums 1.fq 2.fq
	gmaw-dist --metric kmer --shard 2/2 --min-count 2 -o 2.sums 1.fq 2.fq
	fails 1 'other options' gmaw-dist --merge 1.sums 2.sums
}

@test "-v reports k, and shards for another k do not merge" {
	strains
	gmaw-dist -v --metric kmer a.fa changed.fa 2>&1 | grep 'k = 10$'
	gmaw-dist --metric kmer --shard 1/2 -o 1.sums a.fa changed.fa
	gmaw-dist --metric kmer --shard 2/2 --length 12 -o 2.sums a.fa changed.fa
	fails 1 'other options' gmaw-dist --merge 1.sums 2.sums
	fails 1 damaged gmaw-dist --merge <(sed /^facts/d 1.sums)
}

@test "stored partial sums of both are still read" {
	strains
	gmaw-dist --merge "$DATA/streams/sums-3-ani.txt" | cmp - <(gmaw-dist --metric ani a.fa changed.fa half.fa)
	gmaw-dist --merge "$DATA/streams/sums-3-kmer.txt" | cmp - <(gmaw-dist --metric kmer a.fa changed.fa half.fa)
}
