#!/usr/bin/env bats
# What all commands do with repeated options, and with the name of their output.

load helpers

@test "a repeated option that replaces a value which could be meant says so" {
	genomes
	warns "--length takes one value, so '9' replaces '12'" mus-track --length 12 --length 9 a.fa
	mus-track --length 9 a.fa | cmp - output
	warns "--length .*'7' replaces '6'" nullomer-emit -c -k 6 --length=7 a.fa
	warns "--metric .*'jaccard' replaces 'lw'" gmaw-dist --metric lw --metric jaccard a.fa b.fa
	warns "--mask .*'01' replaces '10'" gmaw-diff -c --mask 10 --mask 01 a.fa b.fa
	warns "--shard .*'2/2' replaces '1/2'" maw-emit --shard 1/2 --shard 2/2 a.fa
	warns "--letters .*'AC' replaces 'GT'" maw-emit --letters GT --letters AC <(echo ACCA)
	warns "--output-type .*'fasta' replaces 'tsv'" maw-emit -O tsv -O fasta a.fa
	warns "--output .*'second' replaces 'first'" maw-emit -o first -o second a.fa
	[ -s second ]
	[ ! -e first ]
}

@test "bounds and resources are overridden in silence, and lists add up" {
	genomes
	same "$(maw-emit -c -K 9 -K 7 -t 1 -t 2 -m 1G -m 2G -a dna -a dna a.fa 2>&1)" "$(maw-emit -c -K 7 a.fa)"
	same "$(mus-track --length 12 --length 9 -q a.fa 2>&1)" "$(mus-track --length 9 a.fa)"
	same "$(maw-emit -c --region a --region b <(cat a.fa b.fa c.fa) 2>&1)" "$(maw-emit -c a.fa b.fa)"
	same "$(isaw-query --window 2000 --window 2500 a.fa 2>&1 >/dev/null)" ''
}

@test "an output whose name promises another format is not written in silence" {
	genomes
	warns 'x.wig holds bedgraph; .*-O wig' mus-track -o x.wig a.fa
	mus-track a.fa | cmp - x.wig
	warns 'x.FA.gz holds text; .*-O fasta' maw-emit -o x.FA.gz a.fa
	warns 'x.bed holds text; .*-O bed' mus-emit -o x.bed a.fa
	warns 'x.tsv holds text; .*-O tsv' gmaw-dist -o x.tsv a.fa b.fa
	warns 'x.fq: this command writes no fastq' seq-unpack -o x.fq a.fa
	warns 'x.bw: this command writes no bigwig' mus-track -O wig -o x.bw a.fa
	fails 2 'x.bam: .*neither BAM nor CRAM' maw-emit -o x.bam a.fa
	[ ! -e x.bam ]
}

@test "an output whose name fits, or whose format was chosen, gets no warning" {
	genomes
	{
		mus-track -O wig -o x.wig a.fa
		mus-track -o x.bedgraph a.fa
		maw-emit -o x.fa.txt a.fa
		maw-emit -o x.tsv a.fa
		maw-emit -O text -o x.fa a.fa
		seq-unpack -o y.fa a.fa
	} 2>errors
	same "$(cat errors)" ''
}
