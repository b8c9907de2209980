#!/usr/bin/env bats
# The texts that gmaw-private and gmaw-dist compare: --groups, and names that could be confused.

load helpers

@test "a group's distances are those of its members in one file" {
	genomes
	sed '2~4s/C/T/; s/^>a/>d/' a.fa >d.fa
	: >empty.fa
	cat a.fa c.fa >first
	cat b.fa d.fa >second
	printf 'a.fa\tfirst\nb.fa\tsecond\nc.fa\tfirst\nd.fa\tsecond\nempty.fa\tfirst\n' >files
	printf 'a,first\nb,second\nc,first\nd,second\n' >records
	cat a.fa b.fa c.fa d.fa >all.fa
	for options in '-r' '--circular --metric jaccard' '--metric ani' '--metric kmer --min-count 2'; do
		read -ra options <<<"-q $options"
		gmaw-dist "${options[@]}" first second >wanted
		gmaw-dist "${options[@]}" --groups files a.fa b.fa empty.fa c.fa d.fa | cmp - wanted
		gmaw-dist "${options[@]}" --groups records --per-record all.fa | cmp - wanted
	done
	cdawg-build --label -o graph a.fa b.fa
	fails 2 'groups needs the sequences' gmaw-dist --groups files graph
	fails 2 'only adds up' gmaw-dist --merge --groups files wanted
	fails 2 'cannot serve twice' gmaw-dist --groups - </dev/null
}

# Two assemblies whose only records have one name.
assemblies() {
	printf '>contig_1\nAAC\n' >a.fa
	printf '>contig_1\nAAGT\n' >b.fa
}

totals() {
	gmaw-private --by-text "$@" | tr '\t\n' '=,'
}

@test "a blank in a group's name does not merge it with another" {
	assemblies
	printf 'a.fa Staph aureus\nb.fa  Staph epidermidis\n' >table
	warns "line 1: the group is taken to be 'Staph aureus'" totals --groups table a.fa b.fa
	same "$(cat output)" 'Staph aureus=1,Staph epidermidis=2,'
	printf 'a.fa\tStaph aureus\t2019\nb.fa\tStaph epidermidis\t2020\n' >table
	same "$(totals --groups table a.fa b.fa 2>&1)" 'Staph aureus=1,Staph epidermidis=2,'
	printf 'a.fa,Staph aureus\nb.fa,Staph\302\240aureus\n' >table
	warns 'are taken as two groups' totals --groups table a.fa b.fa
}

@test "texts of one name are told apart" {
	assemblies
	warns "several texts are named 'contig_1'" totals --per-record a.fa b.fa
	same "$(cat output)" 'a.fa:contig_1=1,b.fa:contig_1=2,'
	same "$(gmaw-private -q --per-record --length 3 a.fa b.fa | xargs)" \
		'AAC a.fa:contig_1 AAG b.fa:contig_1 AGT b.fa:contig_1'
	same "$(printf '>x\nAC\n>x\nAG\n>x_2\nAT\n' | totals -q --per-record)" 'x=1,x_2=1,x_2_3=1,'
	{ seq-pack <a.fa && seq-pack <b.fa; } >joined
	warns 'one is now joined_2' totals joined
	same "$(cat output)" 'joined=1,joined_2=2,'
	same "$(gmaw-diff joined | sorted)" "$(gmaw-diff a.fa b.fa | sorted)"
	same "$(gmaw-dist -q -O tsv joined | cut -f 3)" "$(gmaw-dist -O tsv a.fa b.fa | cut -f 3)"
}

@test "a row that names records of several files gets a warning, as do names like counts" {
	assemblies
	printf '>other\nCCC\n' >>b.fa
	printf 'contig_1\t1\nother\t2\n' >table
	warns "line 1: 'contig_1' is a name in several inputs" totals --groups table a.fa b.fa
	gmaw-private --groups table -O bin -o words a.fa b.fa 2>&1 | grep 'names are numbers'
}
