# word-grep: a genome's words, pairs and lone reads, and the messages that lead to the right command.

load helpers

# fastq NAME BASES...
fastq() {
	while (($#)); do
		printf '@%s\n%s\n+\n%s\n' "$1" "$2" "${2//?/I}"
		shift 2
	done
}

# sam 'NAME FLAGS MAPQ BASES'...
sam() {
	printf '@SQ\tSN:c\tLN:99\n'
	printf '%s\n' "$@" | awk -v OFS='\t' '{print $1, $2, "c", 1, $3, length($4) "M", "*", 0, 0, $4, "*"}'
}

names() {
	awk 'NR % 4 == 1 {print substr($1, 2)}' "$@" | xargs
}

# Writes host.fa, and reads.fq: one read of each of its strands, and a foreign one.
write_host() {
	local bases
	head -30 "$DATA/lambda.fa" >host.fa
	bases=$(sed -n 5p host.fa)
	fastq plus "$bases" minus "$(rev <<<"$bases" | tr ACGT TGCA)" other "$(sed -n 90p "$DATA/lambda.fa")" >reads.fq
}

@test "each wrong way to remove a host's reads leads to the right one" {
	write_host
	ref-build -o one.ref host.fa
	ref-build -r -o both.ref host.fa
	printf '>host\n%s\n' "$(sed -n 2,3p host.fa | tr -d '\n')" >small.fa
	warns 'small.fa: its words are longer than every record.*-r --length 31' word-grep --invert small.fa reads.fq
	warns 'longer than every record.*word-grep --length' word-scan small.fa reads.fq
	for genome in host.fa <(printf '>h\n' && tail -n +2 host.fa | tr -d '\n' && echo N); do
		word-grep -c "$genome" reads.fq 2>errors
		grep -E 'looks like a genome.*-r --length 31' errors
	done
	warns 'gives no word' word-grep -K 31 small.fa reads.fq
	fails 1 'this is FASTQ.*give the words first' word-grep reads.fq host.fa
	fails 1 'both.ref: this is an index, not a list of words.*--length 31' word-grep both.ref reads.fq
	fails 1 'this is an index.*give the words first' word-scan both.ref reads.fq
	fails 1 'a sequence stream, not a list.*--length' word-grep <(seq-pack host.fa) reads.fq
	warns 'one strand.*give -r' word-grep --length 31 --invert host.fa reads.fq
	same "$(names output)" 'minus other'
	warns 'one strand.*build the index with -r' word-grep --length 31 one.ref reads.fq
	fails 2 'build it with -r' word-grep -r --length 31 one.ref reads.fq
	fails 2 '-k and -K' word-grep -r -k 31 --length 31 host.fa reads.fq
	warns 'longer than every record.*--length of 70 or less' word-grep --length 71 both.ref reads.fq
	fails 2 'protein' word-grep --length 5 both.ref <(printf '>p\nMKVLEEPQ\n')
	for genome in host.fa both.ref; do
		word-grep -r --length 31 --invert $genome reads.fq >clean.fq 2>errors
		same "$(names clean.fq)$(cat errors)" other
	done
}

@test "--length takes the words of a text too" {
	printf 'to be or not\nthé end\n' >book
	printf 'zz or nz\nbe\nnot thé\nthé e\n' >lines
	same "$(word-grep --length 5 book lines)" $'zz or nz\nthé e'
	same "$(ref-build book | word-grep --length 3 --min-share 80% - lines)" $'not thé\nthé e'
}

@test "--length keeps to -m, and the figure that it asks for is enough" {
	plain_build_only
	not_emulated
	write_host
	python3 -c 'import random; print(">r\n" + "".join(random.Random(1).choices("ACGT", k=500000)))' >>host.fa
	ref-build -r -o host.ref host.fa
	fails 1 'needs [0-9]+M of memory.*raise -m' word-grep -t 1 -m 20M --length 31 host.ref reads.fq
	cap=$(grep -oE '[0-9]+M' .errors | head -1)
	same "$(word-grep -t 1 -m "$cap" --length 31 -c host.ref reads.fq)" 2
}

@test "lone reads go apart or are counted, and first mates come first" {
	echo GATTACA >words
	sam 'a 129 60 CC' 'a 65 60 GATTACA' 'm 0 60 GATTACA' 'w 65 60 GATTACA' 'w 129 1 CC' \
		'n 0 60 CC' 'b 65 60 CC' 'b 129 60 CC' >in.sam
	warns 'left out 1 records.*--lone-output' word-grep --paired -o 1.fq --mate-output 2.fq words in.sam
	same "$(names 1.fq 2.fq)" 'a/1 w/1 a/2 w/2'
	warns '1 reads had no mate' word-grep --paired --min-mapq 9 -o 1.fq --mate-output 2.fq \
		--lone-output 0.fq --rest r1.fq --mate-rest r2.fq --lone-rest r0.fq words in.sam
	same "$(for file in {,r}{1,2,0}.fq; do names "$file"; done | paste -s -d ,)" 'a/1,a/2,m w/1,b/1,b/2,n'
	same "$(word-grep --paired -O fastq words in.sam | names)" 'a/1 a/2 m w/1 w/2'
	same "$(sam 'r 0 60 GATTACA' 'r 65 60 CC' 'r 129 60 CC' | word-grep --paired -O fastq words | names)" 'r/1 r/2 r'
	same "$(word-grep --paired -O sam words in.sam | cut -f 2 | sed -n 2,3p | xargs)" '129 65'
}

@test "what --paired writes, it reads back" {
	echo GATTACA >words
	sam 'a 129 60 CC' 'a 65 60 GATTACA' 'a 2113 60 CC' 'm 0 60 GATTACA' 'w 129 60 GATTACA' 'w 65 1 CC' \
		'b 65 60 CC' 'b 129 60 GATTACA' >in.sam
	for suffix in fq fa.gz sam bam cram; do
		alignments=$(grep -c am <<<$suffix || true)
		word-grep -q --paired --min-mapq 9 -o all.$suffix words in.sam
		word-grep -q --paired --min-mapq 9 -o 1.$suffix --mate-output 2.$suffix words in.sam
		same "$(word-grep -q --paired -c words all.$suffix)" $((6 + alignments))
		same "$(word-grep --paired -c words 1.$suffix 2.$suffix)" $((4 + alignments))
	done
	for suffix in fq.gz bam; do
		word-grep -q --paired -o 1.$suffix --mate-output 2.$suffix <(echo TTTT) in.sam
		same "$(word-grep -q --paired -c words 1.$suffix 2.$suffix)" 0
	done
	sam 'z 0 60 GATTACA' >z.sam
	same "$(word-grep -q --paired -c words all.sam z.sam)" 8
	same "$(word-grep -q --paired -c words z.sam all.sam <(sam 'y 0 60 GATTACA'))" 9
	fails 2 'samtools cat' word-grep --paired words all.sam <(cat z.sam)
}

@test "mates have the names that sequencers, SRA and UMI tools give, and no others" {
	echo GATTACA >words
	for pair in r,r r/1,r/2 'r#0/1,r#0/3' S.7.1,S.7.3 S.7.2,S.7.4 r_R1,r_R2 r.f,r.r r_F,r_R \
		r/1_ACGT,r/2_ACGT S.7.1_ACGT,S.7.2_ACGT r/1:UMI_7,r/2:UMI_7; do
		same "$(word-grep --paired -c words <(fastq "${pair%,*}" GATTACA) <(fastq "${pair#*,}" CC))" 2
	done
	for pair in r1,r2 a/1,b/2 S.1.1,S.2.1 S.1.1,S.2.2 r/1_ACGT,r/2_ACGA r/1,r/5 r/1,r/22 r.11,r.21 r,r/2; do
		fails 1 'out of step' word-grep --paired words <(fastq "${pair%,*}" GATTACA) <(fastq "${pair#*,}" CC)
	done
	fails 1 'first mates first' word-grep --paired words <(fastq r/2 CC) <(fastq r/1 CC)
}

@test "files that are not what --paired takes them for are told of" {
	echo GATTACA >words
	fastq a/1 GATTACA b/1 CC >a1.fq
	fastq a/2 CC b/2 CC >a2.fq
	fastq c/1 GATTACA >c1.fq
	fastq c/2 CC >c2.fq
	warns 'a1.fq: .*one file given twice' word-grep --paired words a1.fq a1.fq
	warns 'c1.fq: .*one file given twice' word-grep --paired words a1.fq a2.fq c1.fq <(cat c1.fq)
	warns '2 reads had no mate.*second mate file missing' word-grep --paired words a1.fq
	fails 1 "'a/2' does not lie beside.*two files" word-grep --paired words <(cat a1.fq a2.fq)
	fails 1 "each lane's two files" word-grep --paired words a1.fq c1.fq a2.fq c2.fq
	mapfile -t singles < <(seq -f $'S.%g\nGATTACA' 300)
	fails 1 'second mate file missing' word-grep --paired --mate-output 2.fq words <(fastq "${singles[@]}")
	warns 'a2.fq: .*mates of a1.fq.*--paired' word-grep words a1.fq a2.fq
	same "$(word-grep -c words a1.fq c1.fq 2>&1)" 2
	fails 2 'two by two' word-grep --paired words a1.fq a2.fq c1.fq
}

@test "a supplementary alignment that is judged without its read gets a warning" {
	echo GATTACA >words
	sam 'h 0 5 GATTACA' 'h 2048 60 CCTTACA' >in.sam
	warns '1 secondary or supplementary.*--paired' word-grep --invert -c words in.sam
	same "$(word-grep --paired --invert -c words in.sam 2>&1)" 0
	warns '1 secondary or supplementary' word-grep --paired --min-mapq 9 --invert -c words in.sam
	fails 1 'samtools collate' word-grep --paired words <(sam 'h 2048 60 TT' 'i 0 60 TT' 'h 2048 60 CC')
}

@test "no two outputs are one file, and a failure leaves none" {
	echo GATTACA >words
	fastq a/1 GATTACA a/2 CC b/1 CC b/2 CC >in.fq
	mkdir out
	options=(-o --mate-output --lone-output --rest --mate-rest --lone-rest)
	all=(-o out/0 --mate-output out/1 --lone-output out/2 --rest out/3 --mate-rest out/4 --lone-rest out/5)
	for ((i = 0; i < 6; i++)); do
		for ((j = 0; j < i; j++)); do
			fails 2 "${options[i]} is .* too" word-grep --paired "${all[@]/out\/$i/out/./$j}" words in.fq
		done
		fails 1 'cannot write' word-grep --paired "${all[@]/out\/$i//dev/full}" words <(cat in.fq && fastq m GATTACA n CC) -q
		fails 2 'also the output' word-grep --paired "${all[@]/out\/$i/in.fq}" words in.fq
	done
	same "$(ls -A out)" ''
	fails 2 '--mate-rest needs --rest' word-grep --paired --mate-rest r words in.fq
	fails 2 '--mate-rest needs --paired' word-grep --rest r --mate-rest s words in.fq
	fails 2 'drop --rest' word-grep -c --rest r words in.fq
}
