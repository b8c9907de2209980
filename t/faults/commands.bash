# shellcheck shell=bash
# Runs of every command, for the tests that treat them all alike.

# An input file, and a command to read it from standard input.  Each kind of stream is listed with
# each of its readers.
runs() {
	cat <<-EOF
		text.fa seq-pack
		text.gz seq-pack --region a:3-9
		text.bgz seq-unpack
		text.fq.zst maw-emit -r --min-quality 9
		text.bam maw-emit -O tsv
		text.fa maw-emit --engine sort -O bin
		text.fa maw-emit --engine cdawg -O witness
		text.fa maw-emit -K 5 -c
		text.fa maw-emit --per-record --circular -O fasta
		lines.xz maw-emit -a text --histogram
		text.fa cdawg-build --label --method sort
		text.fa cdawg-build --method online
		tokens.txt cdawg-build -a tokens --method sort
		tokens.txt gmaw-diff -a tokens -c - tokens.txt
		tokens.txt gmaw-specific -a tokens tokens.txt -
		tokens.txt rle-encode -a tokens --runs
		tokens.txt word-sort -a tokens
		tokens.rle maw-emit -c
		text.cdawg gmaw-specific - other.fa
		text.fa gmaw-diff - other.fa
		text.fa gmaw-specific -r --min-count 2 other.fa -
		text.fa gmaw-specific --length 5 --in-all -O region-fasta text.ref - other.fa
		text.fa gmaw-specific --length 5 --against - text.ref other.fa
		text.fa isaw-query --bed ranges.bed --all
		text.fa mus-emit -r -O bed
		text.fa gmaw-private --per-record --length 3
		text.fa nullomer-emit -k 4 --mismatches 1 --per-record
		text.fa word-scan -O bed words.txt
		text.fa word-scan -r --degenerate --mismatches 1 -O bed new.txt
		text.fa mus-track -r --length 5 --mismatches 1
		text.fa gmaw-specific -r --length 5 --mismatches 1 - other.fa
		text.fa word-grep words.txt
		text.bam word-grep -O sam words.txt
		text.fa vcf-context --length 3 - calls.vcf
		calls.vcf vcf-context --length 3 text.fa
		calls.bcf vcf-context --length 3 --pass text.fa
		groups.txt gmaw-private --groups - text.fa other.fa
		runs.txt rle-encode --runs
		words.txt word-sort -u
		counts.txt word-join --names a,b,c text.words - words.txt
		counts.txt word-view --min-count 2 -O fasta
		counts.txt word-stats --by-count
		new.txt word-chain -r
		new.txt word-place -q --unplaced /dev/null text.fa
		text.fa word-place -q -O bcf - new.txt
		text.seq seq-pack
		text.seq seq-unpack
		text.seq maw-emit
		text.seq ebf-emit
		text.seq mrw-emit
		text.seq mus-emit
		text.seq mus-track -r
		text.seq nullomer-emit --shortest
		text.seq cdawg-build
		text.seq cdawg-query -p AC
		text.seq rle-encode
		text.seq gmaw-diff other.fa -
		text.seq gmaw-dist other.fa -
		text.seq gmaw-dist -q --metric ani other.fa -
		text.seq gmaw-dist -q --metric kmer --length 9 other.fa -
		text.seq gmaw-private other.fa -
		text.seq gmaw-specific other.fa -
		text.seq gmaw-specific -O bed - other.fa
		text.seq ref-build -r
		text.seq isaw-build
		text.seq isaw-query --region a
		text.seq word-score --text - words.txt
		text.seq stream-info
		text.cdawg maw-emit
		text.cdawg ebf-emit
		text.cdawg mrw-emit
		text.cdawg mus-emit
		text.cdawg cdawg-query --locate -p AC
		text.cdawg cdawg-extract
		text.cdawg cdawg-dot -n 50
		text.cdawg stream-info
		text.rle maw-emit
		text.rle rle-decode
		text.rle stream-info
		text.isaw isaw-query --window 7
		text.isaw stream-info
		text.ref gmaw-specific - other.fa
		text.ref word-place -q - new.txt
		text.ref word-grep -q --length 21 --min-share 0.5 --paired --invert --rest /dev/null - text.fq
		text.ref seq-unpack
		text.ref stream-info
		text.words word-view
		text.words word-sort
		text.words word-join -O bin - counts.txt
		text.words word-stats
		text.words word-score --text text.fa
		text.words word-scan - other.fa
		text.words word-grep - other.fa
		text.words word-chain -k 3 -K 3
		text.words stream-info
	EOF
}

export STREAM_RUNS='^text.(seq|cdawg|rle|isaw|ref|words)'

# Makes those inputs from text.fa, whose first record is named a, and other.fa.
make_inputs() {
	gzip -1 <text.fa >text.gz
	bgzip -l 1 <text.fa >text.bgz
	seq-unpack -w 0 text.fa | grep -v '>' >lines
	xz -0 -k lines
	awk '{ quality = $0; gsub(/./, "I", quality); print "@r" NR "\n" $0 "\n+\n" quality }' lines >text.fq
	zstd -q text.fq
	samtools import -o text.bam text.fq
	printf 'a\t2\t9\n' >ranges.bed
	printf 'text.fa\tone\nother.fa\ttwo\n' >groups.txt
	tr ' ' '\t' >calls.vcf <<-EOF
		##fileformat=VCFv4.2
		##contig=<ID=a>
		#CHROM POS ID REF ALT QUAL FILTER INFO
		a 1 . $(head -c 1 lines) TT,GG . PASS .
	EOF
	bcftools view -Ob -o calls.bcf calls.vcf
	echo 'a c^1000 b^2' >runs.txt
	seq 260 | xargs -n 90 | sed 's/1 /1 x x /g' >tokens.txt
	rle-encode -a tokens -o tokens.rle tokens.txt
	seq-pack -o text.seq <text.fa
	cdawg-build -o text.cdawg <text.fa
	rle-encode -o text.rle <text.fa
	isaw-build -o text.isaw <text.fa
	ref-build -o text.ref <text.fa
	maw-emit -O bin -o text.words <text.fa
	word-view -o words.txt text.words
	sed 's/ACGTT/ACGAT/g' lines |
		gmaw-specific -r --length $(($(wc -c <lines) < 100 ? 7 : 21)) -o new.txt text.fa -
	printf 'kmer,count\nACG,10\nTTGA,11\nACG,3\n' >counts.txt
}

make_small_inputs() {
	printf '>a\nACGTTGCANGATTACA\n>b\nCCGGA\n' >text.fa
	printf '>c\nGATTTACCA\n' >other.fa
	make_inputs
}

# each_run PATTERN FUNCTION [ARGUMENT...]: calls FUNCTION ARGUMENT... INPUT COMMAND... for the runs
# that match.  It fails after them if any did, or if none matched.
each_run() {
	local words status=0 chosen
	chosen=$(runs | grep -E "$1") || { echo "no run matches $1"; return 1; }
	while read -r -a words -u 9; do
		"${@:2}" "${words[@]}" || { echo "failed: ${words[*]}"; status=1; }
	done 9<<<"$chosen"
	return $status
}

# sweep KIND LEAST INPUT COMMAND...: see sweep.c.  At least that many faults must make it fail.
sweep() {
	local failures
	failures=$(SWEEP=$1 LD_PRELOAD=$BUILD/test-bin/sweep.so command "${@:4}" -t 2 <"$3") &&
		[ "$failures" -ge "$2" ]
}
