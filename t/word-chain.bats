#!/usr/bin/env bats
# word-chain.

load helpers

@test "the chains are the unitigs, on one strand and both, in any order of the list" {
	property chains chains
}

@test "a stream of both strands gives a chain once, with the count of both strands" {
	printf '>r\nCCCCCCCC\n' >reference.fa
	printf '>a\nGATTACA\n>b\nTGTAATC\n>c\nGATTACA\n' >reads.fa
	gmaw-specific -r --length 5 -O bin reference.fa reads.fa | word-chain >output
	same "$(paste -s -d ' ' output)" '>1 words=3 count=3 GATTACA'
}

@test "the two counts of a stream of one strand are added under -r" {
	printf '>r\nCCCCCCCC\n' >reference.fa
	printf '>a\nGATTACA\n>b\nTGTAATC\n>c\nGATTACA\n' >reads.fa
	gmaw-specific --length 5 -O bin reference.fa reads.fa >words
	same "$(word-chain -r words | paste -s -d ' ')" '>1 words=3 count=3 GATTACA'
	same "$(word-chain words | grep -c '>')" 2
}

@test "a circle is opened at its first word, and a genome comes back whole" {
	same "$(printf 'GTA\nTAC\nCGT\nACG\n' | word-chain | tail -1)" ACGTAC
	printf '>r\nC\n' >reference.fa
	gmaw-specific --length 40 -O bin reference.fa "$DATA/lambda.fa" | word-chain -w 0 >output
	same "$(head -1 output)" '>1 words=48463 count=1'
	same "$(tail -1 output)" "$(seq-unpack -w 0 "$DATA/lambda.fa" | tail -1)"
}

@test "mixed lengths are refused, and a stream of no words gives no chains" {
	printf 'ACGT\nCGTA\nACG\n' >mixed
	fails 1 'words of 4 and of 3 letters.*--length' word-chain mixed
	same "$(word-chain -k 4 mixed | tail -1)" ACGTA
	maw-emit -K 2 -O bin "$DATA/lambda.fa" | word-chain >output
	[ ! -s output ]
	fails 2 -r word-chain -r <(echo MKWLE)
}
