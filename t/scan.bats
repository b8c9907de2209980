# word-scan, word-grep and vcf-context.

load helpers

make_alignments() {
	printf '>c\nAAAACCCCGGGTTTACGA\n' >r.fa
	tr ' ' '\t' >r.sam <<-EOF
		@HD VN:1.6 SO:queryname
		@SQ SN:c LN:18
		@RG ID:g SM:s
		one 99 c 1 60 8M = 11 18 AAAACCCC IIIIIII# RG:Z:g
		one 147 c 11 60 8M = 1 -18 GTTTACGA ABCDEFGH RG:Z:g XA:B:c,1,2
		one 2147 c 9 9 4M = 11 0 GGGT IIII
		two 77 * 0 0 * * 0 0 GGGGA IIIII
		two 141 * 0 0 * * 0 0 CATTA IIIII
		single 1040 c 5 3 4M * 0 0 CCCC *
	EOF
	samtools view --no-PG -b -o r.bam r.sam
	samtools view --no-PG -C -T r.fa -o r.cram r.sam
	printf '%s\n' A C G T >letters
}

# Pairs whose second reads are far longer than the first.
write_mates() {
	python3 - "$@" <<-'EOF'
		import sys
		two, one = (open(name, "w", buffering=1) for name in sys.argv[2:0:-1])
		for i in range(int(sys.argv[3])):
		    for file, read in (one, "ACGTAC" + "T" * (i % 2)), (two, "GGCA" * 500):
		        file.write(f"@r{i}\n{read}\n+\n{'I' * len(read)}\n")
	EOF
}

@test "counts and places of words equal the oracle" {
	property scan scans
}

@test "so do those of many copies and prefixes of a word" {
	property scan chains
}

@test "and those of k-mers in reads of every length" {
	property scan kmer_lists
}

@test "records and pairs are kept as the oracle says, byte for byte" {
	property scan greps
}

@test "--min-share, --rest and lanes equal the oracle" {
	property scan shares
}

@test "--length equals the oracle, from sequences and from indexes" {
	property scan genomes
}

@test "alleles in their context equal the oracle, from VCF and BCF, with and without an index" {
	property scan contexts
}

@test "no word is lost or counted twice between batches" {
	plain_build_only
	printf '%s\n' TTAGGGTTAGGGTTAGGGTTAGGGTTAGGGTTAGGG GGT >words
	python3 -c 'print(">a\n" + "TTAGGG" * 2000000 + "\n>e\n>b\n" + "TTAGGG" * 900000 + "\n>c\nGGT")' >long.fa
	for threads in 1 3; do
		same "$(word-scan -t $threads words long.fa | cut -f 2 | xargs)" '2899990 2899999'
		same "$(word-scan -t $threads --per-record words long.fa /dev/null long.fa -q | xargs)" \
			"$(printf 'a 3999994 e 0 b 1799994 c 1 %.0s' 1 2 | xargs)"
		same "$(word-scan -t $threads -q --by-file words long.fa /dev/null long.fa | cut -f 2- | xargs)" \
			'2899990 0 2899990 2899999 0 2899999'
		same "$(word-grep -t $threads --min-hits 1799995 words long.fa | grep '>')" '>a'
	done
	word-grep words long.fa | cmp - <(grep -vx '>e' long.fa)
}

@test "word-scan --by-file has a column for each file, of a packed stream too, and for many words" {
	printf '>c\nAACCA\n' >+a.fa
	printf '>c\nCCCAA\n' >b.fa
	printf '%s\n' AA CC >words
	same "$(seq-pack +a.fa b.fa | word-scan --by-file -O tsv words)" $'word\t\\x2ba.fa\tb.fa\nAA\t1\t1\nCC\t1\t2'
	same "$(word-scan --by-file --region c:1-3 words +a.fa b.fa | xargs)" 'AA 1 0 CC 0 2'
	same "$(word-scan -O tsv words +a.fa b.fa | xargs)" 'word count AA 2 CC 3'
	same "$(word-scan -O tsv --per-record words b.fa | xargs)" 'record count c 3'
	fails 2 'drop --per-record' word-scan --by-file --per-record words b.fa
	python3 -c 'print("AA\nCC\nGG\n" * 9000, end="")' >many
	same "$(word-scan --by-file many b.fa +a.fa b.fa | sort | uniq -c | xargs)" \
		'9000 AA 1 1 1 9000 CC 2 1 2 9000 GG 0 0 0'
}

@test "a stream of both strands matches both, and a text matches its own words" {
	printf '>t\nCCGTTA\n' >t.fa
	printf '>r\nCCTA\n' >r.fa
	gmaw-specific -r --canonical --length 3 -O bin r.fa t.fa >stream
	same "$(word-scan stream t.fa | xargs)" 'AAC 1 ACG 1 CCG 1 TAA 1'
	same "$(word-view stream | word-scan - t.fa | xargs)" 'AAC 0 ACG 0 CCG 1 TAA 0'
	printf 'to be\nor not\n  to bé\n' >lines
	same "$(printf 'o b\nbé\nz\n' | word-scan - lines | tr '\t\n' ':,')" 'o b:2,bé:1,z:0,'
	same "$(echo 'o b' | word-grep - lines)" $'to be\n  to bé'
	warns 'the file is empty' word-grep --invert /dev/null t.fa
	cmp output t.fa
	fails 1 'MKV|protein|alphabet' word-scan <(maw-emit -K 2 -O bin <<<$'>p\nMKVLEEPQ') t.fa
	fails 2 'only one can be standard input' word-scan -
}

@test "a list that matches everything gives back every alignment, in every format" {
	make_alignments
	for from in sam bam cram; do
		for to in sam bam cram; do
			word-grep -q --reference r.fa -o "all.$to" letters "r.$from"
			same "$(htsfile "all.$to" | grep -oiE "\b$to version" | tr '[:upper:]' '[:lower:]')" "$to version"
			samtools view -T r.fa "all.$to" | cut -f 1-11 | cmp - <(samtools view -T r.fa "r.$from" | cut -f 1-11)
		done
		word-grep -q --reference r.fa letters "r.$from" | samtools view --no-PG -h |
			cmp - <(samtools view --no-PG -h --input-fmt-option reference=r.fa "r.$from")
		word-grep -q --reference r.fa -O fastq letters "r.$from" | head -16 | cmp - <(samtools fastq r.bam | head -16)
	done
	word-grep -O cram letters r.bam | samtools view | cmp - <(samtools view r.bam | sed -E 's/(\tRG:Z:g)(.*)/\2\1/')
	same "$(word-grep -O fasta letters r.bam | head -4 | xargs)" '>one/1 AAAACCCC >one/2 TCGTAAAC'
}

@test "alignments are kept alone, or with all that shares their name" {
	make_alignments
	echo TCGT >words
	kept() { word-grep -O sam "$@" | grep -v ^@ | cut -f 1,2 | xargs; }
	for file in r.sam r.bam; do
		same "$(kept words $file)" 'one 147'
		same "$(kept --invert words $file)" 'one 99 one 2147 two 77 two 141 single 1040'
		same "$(kept --paired words $file)" 'one 99 one 147 one 2147'
		same "$(kept --paired --invert --mate-output second.sam words $file)" 'two 77'
		same "$(samtools view second.sam | cut -f 1,2 | xargs)" 'two 141'
		same "$(kept --exclude-flags DUP --region c:5-10 letters $file)" 'one 99 one 2147'
	done
	samtools sort -o sorted.bam r.bam
	fails 1 "read 'one' does not lie beside its one mate" word-grep --paired -o out.bam words sorted.bam
	[ ! -e out.bam ]
	samtools view r.bam >bare.sam
	word-grep -O sam letters bare.sam | cmp - bare.sam
	fails 1 'the header lacks its reference' word-grep letters bare.sam
	printf '>d\nACGT\n' >other.fa
	fails 1 "other.fa: it lacks 'c'" word-grep -O cram --reference other.fa letters r.bam
}

@test "a cut input, or mates out of step, is an error that leaves no file" {
	make_alignments
	write_mates 1.fq 2.fq 4
	mkdir out
	paired() { word-grep --paired -o out/1.fq --mate-output out/2.fq letters "$@"; }
	fails 1 'ends before the mate of .r3' paired 1.fq <(head -12 2.fq)
	fails 1 'ends before the mate of .r3' paired <(head -12 1.fq) 2.fq
	fails 1 "pair 1: .*'r0' and 'r1'" paired 1.fq <(tail -12 2.fq)
	fails 1 'out of step' paired 1.fq
	fails 1 'cut short' paired 1.fq <(head -c -2000 2.fq | head -15)
	fails 1 'cut short' word-grep -o out/r.bam letters <(head -c -30 r.bam)
	same "$(ls -A out)" ''
	fails 2 'the output too' word-grep --paired -o out/1.fq --mate-output out/../out/1.fq letters 1.fq 2.fq
	fails 2 'also the output' word-grep --paired --mate-output 2.fq letters 1.fq 2.fq
	fails 2 'also the output' word-grep --paired -o 1.fq --mate-output out/2.fq letters 1.fq 2.fq
	same "$(cat 1.fq 2.fq | wc -l)" 32
}

@test "inputs that cannot be passed on as they are get the remedy" {
	make_alignments
	write_mates 1.fq 2.fq 2
	fails 2 'seq-unpack' word-grep letters <(seq-pack r.fa)
	fails 2 'a run of its own' word-grep letters r.fa 1.fq
	fails 2 'lacks what FASTQ needs' word-grep -O fastq letters r.fa
	fails 2 'cuts no record' word-grep --region c letters r.fa
	fails 2 'both be FASTQ' word-grep --paired letters 1.fq r.fa
	same "$(word-grep -O fasta letters 1.fq | xargs)" '>r0 ACGTAC >r1 ACGTACT'
	same "$(word-grep letters <(printf '>a\nAC') <(printf '>b\nGT') | xargs)" '>a AC >b GT'
}

@test "two FIFOs that one writer feeds are read to their ends" {
	plain_build_only
	mkfifo one two
	echo ACT >words
	write_mates one two 9000 3>&- &
	same "$(timeout 100 word-grep -c --paired words one two)" 9000
	wait $!
}
