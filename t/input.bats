#!/usr/bin/env bats
# The input rules of mawtools(7), as seq-unpack shows them.

load helpers

CLEAN='>a ACGTTGCANNGATTACA >b CCGGATAT'

clean_fasta() {
	printf '>a\nACGTTGCANNGATTACA\n>b\nCCGGATAT\n'
}

# repeat COUNT FILE
repeat() {
	local files=()
	while [ ${#files[@]} -lt "$1" ]; do files+=("$2"); done
	cat "${files[@]}"
}

# That many copies of lambda's bases, on one line with no end.
lambdas() {
	grep -v '>' "$DATA/lambda.fa" | tr -d '\n' >bases
	repeat "$1" bases
}

# The sanitized programs are slow to start, so they are tried on pipes alone.
plain_build() {
	[[ $BUILD != */sanitized ]]
}

# gives WANTED FILE [OPTION...]: the same records from the file and from a pipe, with no message.
gives() {
	local wanted=$1 file=$2
	shift 2
	same "$(seq-unpack -w 0 -t 2 "$@" < <(cat "$file") 2>&1 | paste -s -d ' ')" "$wanted"
	if plain_build; then
		same "$(seq-unpack -w 0 -t 1 "$@" "$file" 2>&1 | paste -s -d ' ')" "$wanted"
	fi
}

# reads WANTED CONTENT [OPTION...], where the content has backslash escapes.
reads() {
	printf '%b' "$2" >file
	gives "$1" file "${@:3}"
}

# refuses STATUS PATTERN FILE [OPTION...]: from the file and from a pipe.
refuses() {
	fails "$1" "^seq-pack: .*$2" seq-pack -t 2 "${@:4}" < <(cat "$3")
	if plain_build; then
		fails "$1" "^seq-pack: .*$2" seq-pack -t 1 "${@:4}" "$3"
	fi
}

# rejects STATUS PATTERN CONTENT [OPTION...]
rejects() {
	printf '%b' "$3" >file
	refuses "$1" "$2" file "${@:4}"
}

# detects ALPHABET CONTENT
detects() {
	same "$(printf '%b' "$2" | seq-pack -v 2>&1 >/dev/null | grep -o 'alphabet [a-z]*,')" "alphabet $1,"
}

# Reads on both strands of a reference, and ones that are unmapped, secondary and supplementary.
make_alignments() {
	printf '>chr1\nACGTTGCAGGATTACACCGG\n>chr2\nTTTTCCCC\n' >reference.fa
	tr ' ' '\t' >reads.sam <<-EOF
		@HD VN:1.6 SO:coordinate
		@SQ SN:chr1 LN:20
		@SQ SN:chr2 LN:8
		pair 67 chr1 1 9 6M = 9 0 ACGTTG II#III
		again 256 chr1 2 9 4M * 0 0 CGTT IIII
		part 2048 chr1 3 9 4M * 0 0 GTTG IIII
		pair 147 chr1 9 9 3M2D2M = 1 0 GGACC #IIII
		bare 0 chr2 1 9 4M * 0 0 * *
		lost 4 * 0 0 * * 0 0 GANTC *
	EOF
	READS='>pair/1 ACGTTG >pair/2 GGTCC >bare >lost GANTC'
	samtools view -b -o reads.bam reads.sam
	samtools view -C -T reference.fa -o reads.cram reads.sam
}

# In a namespace with no interfaces, where the system allows one.
offline() {
	if unshare -rn true 2>/dev/null; then unshare -rn "$@"; else "$@"; fi
}

@test "random records survive every way of writing them, at every vector level" {
	property reading "$(plain_build && echo 20 || echo 10)"
}

@test "each compression is read, alone, joined and nested" {
	for compressor in gzip bgzip bzip2 xz zstd; do
		clean_fasta | $compressor -c >whole
		gives "$CLEAN" whole
		{ head -c 9 <(clean_fasta) | $compressor -c; clean_fasta | tail -c +10 | $compressor -c; } >joined
		gives "$CLEAN" joined
		gzip <whole >nested
		gives "$CLEAN" nested
	done
	{ echo '>a' | bgzip; clean_fasta | tail -n +2 | gzip; head -c 700 /dev/zero; } >padded
	gives "$CLEAN" padded
}

@test "a large compressed file gives the same stream for any number of threads" {
	{ echo '>a'; lambdas 70; } >large.fa
	seq-pack <large.fa >wanted
	for compressor in 'gzip -1' 'bgzip -l 1' 'zstd --long=28'; do
		$compressor <large.fa >large
		for threads in 1 2 7; do
			seq-pack -t $threads <large | cmp - wanted
		done
	done
}

@test "untidy FASTA is read as the clean file" {
	reads "$CLEAN" '>a\nacgttgcannGATTACA\n>b\nccggatat\n'
	reads "$CLEAN" '>a\nACGUUGCANNGATTACA\n>b\nCCGGAuAT\n'
	reads "$CLEAN" '>a\r\nACGTTGCA\r\nNNGATTACA\r\n>b\r\nCCGGATAT\r\n'
	reads "$CLEAN" '>a\rACGTTGCA\rNNGATTACA\r>b\rCCGGATAT'
	reads "$CLEAN" '\xef\xbb\xbf>a\nACGTTGCANNGATTACA\n\xef\xbb\xbf>b\nCCGGATAT\n'
	reads "$CLEAN" '\n \n;GGG\n>a x y\n\nACGTTGCA\n;TTT\nNNGATTACA\n\n> b\tz\nCCGGATAT'
	reads "$CLEAN" '>a\n  1 ACGTT GCANN\n 11 GATTA\tCA \n>b\nCCGG\xc2\xa0ATAT 8\n'
	reads "$CLEAN" '>a\n--ACGT..TGCANNGAT-TACA\n>b\nCCGGATAT--\n'
	reads "$CLEAN" '>a\nACGTTGCARyGATTACA\n>b\nCCGGATAT\n'
	for encoding in UTF-16 UTF-16LE UTF-16BE; do
		clean_fasta | iconv -t $encoding >wide
		gives "$CLEAN" wide
	done
}

@test "a symbol outside the alphabet is one break" {
	reads '>a ACGTNACGTNACGTNACGTNA' '>a\nACGT*ACGT;ACGT\xc3\xa9ACGT?A\n'
	reads '>p MKVLXXXXXXXWYEEFFHH' '>p\nMKVLBJOUXZ*wyEEFFHH\n'
}

@test "a > inside a line is a header, with a warning" {
	warns 'record 2: taking a >' seq-unpack < <(printf '>a\nACGT>b\nGGCC\n')
	same "$(paste -s -d ' ' output)" '>a ACGT >b GGCC'
}

@test "empty records, and empty, repeated and long names, are read" {
	reads '>a >a ACGT > GG >z' '>a\n>a\nACGT\n>\nGG\n>z'
	reads '>a >b' '>a\n>b\n'
	{ printf '>'; head -c 3000000 /dev/zero | tr '\0' x; printf '\nMKVLW\n'; } >long.fa
	seq-pack long.fa | seq-unpack | cmp - long.fa
}

@test "a chromosome on one line is read, with or without a header" {
	lambdas 60 >line
	{ echo '>1'; cat line; echo; } >line.fa
	seq-unpack -w 0 line.fa | cmp - line.fa
	seq-pack line | seq-unpack -w 0 | cmp - line.fa
}

@test "a record of over 2^32 symbols keeps its length" {
	plain_build_only
	head -c $((1 << 24)) /dev/zero | tr '\0' G | zstd >piece.zst
	{ echo '>long' | zstd; repeat 257 piece.zst; } >long.zst
	seq-pack long.zst | stream-info | grep -x "letters.$((257 << 24))"
}

@test "a text that exceeds -m is refused, with its need" {
	plain_build_only
	lambdas 1000 >line
	fails 1 'the text alone needs 15M of memory, but may use 9M; raise -m' maw-emit -c -m 9M line
}

@test "FASTQ is read, wrapped or not" {
	reads "$CLEAN" '@a x\nACGTTGCANNGATTACA\n+a x\n@IIIIIIIIIIIIIIII\n@b\nCCGGATAT\n+\n+IIIIIII'
	reads "$CLEAN" '@a\r\nACGTTGCA\r\nN.GATTACA\r\n+\r\nIIIIIIII\r\n@IIIIIIII\r\n\r\n@b\r\nccgg atat\r\n+\r\n>III IIII\r\n'
	reads '>a >b AC' '@a\n\n+\n\n@b\nAC\n+\nII\n'
}

@test "a FASTQ line's end, and a blank in it, are found at every offset and vector level" {
	local bases='' quality='' end level name
	for name in $(seq 70); do
		printf '>%s\n%sC\n' "$name" "${bases}G$bases" >>wanted
		for end in '\n' '\r\n' '\r'; do
			printf "@%s$end%sG %sC$end+$end%s II%s$end" "$name" "$bases" "$bases" \
				"$quality" "$quality" >>"reads${end//\\/.}"
		done
		bases+=A quality+=I
	done
	for level in portable avx2 avx512; do
		for name in reads.n reads.r.n reads.r; do
			MAWTOOLS_VECTOR=$level seq-unpack -w 0 -a dna "$name" >got
			cmp got wanted
		done
	done
}

@test "a FASTQ record that is cut short or out of step is an error" {
	whole='@a\nACGT\n+\nIIII\n'
	for rest in '@b' '@b\nAC' '@b\nACGT\n+' '@b\nACGT\n+\nIII' '@b\nACGT\n@c\nAC\n+\nII\n'; do
		rejects 1 'line [0-9]: the FASTQ record.* cut short' "$whole$rest"
	done
	rejects 1 'line 4: .*differ in length' '@a\nACGT\n+\nIIIII\n'
	rejects 1 'line 5: .*should start here' "${whole}ACGT\n"
}

@test "SAM, BAM and CRAM give the reads of samtools fasta" {
	make_alignments
	samtools view reads.bam >headless.sam
	samtools view -u -o uncompressed.bam reads.sam
	sed 's/$/ \r/' reads.sam | zstd >reads.sam.zst
	xz -k reads.bam
	for file in reads.sam headless.sam reads.sam.zst reads.bam uncompressed.bam reads.bam.xz; do
		gives "$READS" $file
	done
	gives "$READS" reads.cram --reference reference.fa
	same "$(samtools fasta reads.bam 2>/dev/null | grep -v '>' | grep . | sorted)" 'ACGTTG GANTC GGTCC'
	seq-pack -v reads.bam 2>&1 >/dev/null | grep 'skipped 2 secondary'
	printf 'r\t16\t*\t0\t0\t*\t*\t0\t0\tAA=CG\t*\n' >equal.sam
	samtools view -b -o equal.bam equal.sam
	gives '>r CGNTT' equal.sam
	gives '>r CGNTT' equal.bam
	refuses 2 'not protein' reads.bam -a protein
}

@test "a malformed SAM record is an error" {
	rejects 1 'line 2: .*11 fields' '@HD\tVN:1.6\nr\t0\t*\t0\t0\t*\t*\t0\t0\tAC'
	rejects 1 'line 1: .*differ in length' 'r\t0\t*\t0\t0\t*\t*\t0\t0\tACGT\tII'
	rejects 1 'line 1: .*differ in length' 'r\t0\tc\t1\t0\t5M\t*\t0\t0\tACGT\t*'
	rejects 1 'line 1: .*malformed' 'r\t0\tc\t1\t0\t4Q\t*\t0\t0\tACGT\t*'
}

@test "a CRAM without its reference is an error, and no socket is opened" {
	make_alignments
	echo '>chr1' | cat - <(printf 'A%.0s' {1..20}) >wrong.fa
	fails 1 'is not its reference' offline seq-pack --reference wrong.fa reads.cram
	fails 1 'absent.fa: No such file' offline seq-pack --reference absent.fa reads.cram
	fails 1 'give --reference' offline seq-pack reads.cram
	plain_build_only
	samtools view -H reads.cram | sed 's|UR:.*|UR:http://127.0.0.1:9/reference.fa|' >header.sam
	samtools reheader header.sam reads.cram >remote.cram
	if ! unshare -rn true 2>/dev/null; then
		skip "needs a network namespace"
	fi
	for setting in -uREF_PATH REF_PATH= REF_PATH=/none:http://127.0.0.1:9/%s; do
		fails 1 'give --reference' unshare -rn env $setting HOME="$PWD" \
			strace -f -qq -e trace=network -o calls seq-pack remote.cram
		same "$(cat calls)" ''
	done
}

@test "masked letters become breaks" {
	reads '>a ACNNNTGCA' '>a\nACgtaTGCA\n' --skip-lowercase
	reads '>a ANGNA' '@a\nAC-GTA\n+\n54!5#I\n' --min-quality 20
	make_alignments
	for file in reads.sam reads.bam; do
		gives '>pair/1 ACNTTG >pair/2 GGTCN >bare >lost GANTC' $file --min-quality 20
	done
	seq-pack reads.bam >reads.seq
	refuses 2 'give --min-quality to seq-pack' reads.seq --min-quality 20
	refuses 2 'give --skip-lowercase to seq-pack' reads.seq --skip-lowercase
	rejects 2 'needs sequences' 'some text\n' --skip-lowercase
}

@test "the alphabet is detected" {
	detects dna '>a\nACGTACGTAE\n'
	detects dna '>a\nACGTACRYSW\n'
	detects rna '>a\nACGUN\n'
	detects protein '>a\nACGTACGTEE\n'
	detects protein '@a\nMKVLW\n+\nAAAAA\n'
	detects dna '@a\nACGT\n+\nEEEE\n'
	detects dna 'acgt\nGATTACA\n'
	detects dna 'ATG GCC TAA\n'
	detects dna '1 gattacagat tacagattac\n'
	for text in 'a cat' 'A CAT' banana aaaaaaaaaaaab 0110 MKVLW 'ACGT!'; do
		detects text "$text\n"
	done
}

@test "lines with no header are records, named by their numbers" {
	reads '>1 ACGT >4 GGNA' 'ACGT\r\n\r\n;note\r\nggna'
	reads 'To be é > or' '\xef\xbb\xbfTo be\r\n\né > or'
	reads '>a ;b' '>a\n;b\n' -a text
	reads '>2 MKXV' '\nmk*v\n' -a protein
	warns 'one wrapped sequence' seq-pack < <(grep -v '>' "$DATA/lambda.fa")
}

@test "--letters takes exactly those letters" {
	reads '>1 abNbaNab' 'ab baAab\n' --letters ab
	reads '>a 01N10' '>a\n01-2x 10\n' --letters 01
	reads '>1 NéXN' 'NéaN\n' --letters Né
	reads '>a> a>' '>a>\na>\n' --letters '>a'
}

@test "bytes and text survive packing" {
	python3 -c 'import sys; sys.stdout.buffer.write(bytes(range(256)) * 300)' >bytes
	gzip -c bytes | seq-pack -a bytes | seq-unpack -a bytes | cmp - bytes
	python3 -c 'print("".join(chr(0x400 + code) for code in range(256)))' >full
	seq-pack full | seq-unpack | cmp - full
	echo x >>full
	seq-pack full | seq-unpack | cmp - full
}

@test "binary data and invalid UTF-8 are errors" {
	rejects 1 'binary data.*-a bytes' '\x01\x02\x00\x03\x04'
	rejects 1 'binary data' '\x1f'
	rejects 1 'binary data' 'a\x00bc'
	rejects 1 'line 2: not valid UTF-8.*-a bytes' 'tea\ncaf\xe9\n'
	rejects 1 'line 1: not valid UTF-8' 'caf\xc3' -a text
	rejects 1 'record 2: binary data' '>a\nACGT\n>b\nAC\x00\x00\x00GT\n'
	rejects 1 'UTF-16' '\xff\xfe>\x00a\x00\n\x00A'
}

@test "files must agree on their alphabet" {
	printf '>d\nACGT\n' >dna.fa
	printf '>r\nACGU\n' >rna.fa
	printf '>p\nMKVLW\n' >protein.fa
	printf '>e\n' >bare.fa
	same "$(seq-unpack dna.fa rna.fa | paste -s -d ' ')" '>d ACGT >r ACGT'
	same "$(seq-unpack bare.fa protein.fa bare.fa | paste -s -d ' ')" '>e >p MKVLW >e'
	fails 1 'protein.fa: its alphabet \(protein\).*\(dna\).*-a' seq-pack dna.fa protein.fa
	refuses 2 '-r needs DNA or RNA' protein.fa -r
	warns 'more than half.*-a' seq-pack -a dna protein.fa
}

@test "an empty file is a warning, and no record at all an error" {
	clean_fasta >clean.fa
	: >empty
	warns 'empty: no sequence record' seq-unpack empty clean.fa
	cmp output clean.fa
	gzip <empty >empty.gz
	printf '\n;note\n\n' >blank
	printf '@HD\tVN:1.6\n' >header.sam
	for file in empty empty.gz blank header.sam; do
		refuses 1 'no sequence record' $file
	done
	refuses 1 'no sequence record' empty -a bytes
	fails 1 'no sequence record' seq-pack empty blank
}

@test "other formats are named" {
	rejects 1 GenBank 'LOCUS       X 4 bp\nORIGIN\n 1 acgt\n//\n'
	rejects 1 EMBL 'ID   X; SV 1; linear\nSQ\n acgt 4\n//\n'
	rejects 1 VCF '##fileformat=VCFv4.2\n'
	rejects 1 2bit '\x43\x27\x41\x1a\x00\x00\x00\x00'
	rejects 1 zip 'PK\x03\x04\x14\x00'
	rejects 1 'web page' '<!DOCTYPE html>\n'
	rejects 1 'line 1: text above the first FASTA header, which is on line 3' 'Title\n\n>a\nACGT\n'
	gives 'Title >a ACGT' file -a text
	clean_fasta >clean.fa
	tar -czf archive clean.fa
	refuses 1 'tar archive' archive
	seq-pack -a bytes archive | seq-unpack | cmp - <(gunzip <archive)
	fails 1 'is a directory' seq-pack .
	fails 1 'is a URL' offline seq-pack http://127.0.0.1:9/a.fa
	fails 1 'absent.fa: No such file' seq-pack absent.fa
}

@test "cut or corrupt compressed data is an error" {
	for compressor in gzip bgzip bzip2 xz zstd; do
		$compressor -c <"$DATA/lambda.fa" >whole
		for cut in 20 -1 -28; do
			head -c $cut whole >short
			refuses 1 'cut short' short
		done
		{ head -c 5000 whole; printf 'xx'; tail -c +5003 whole; } >changed
		refuses 1 '' changed
		cat whole "$DATA/lambda.fa" >followed
		refuses 1 'corrupt' followed
	done
}

@test "a cut BAM or CRAM is an error, even if only its EOF block is missing" {
	make_alignments
	head -c -28 reads.bam >short
	refuses 1 'lacks its EOF block' short
	gunzip <reads.bam | head -c -3 | bgzip >short
	refuses 1 'record 6: the BAM data is cut short' short
	head -c -38 reads.cram >short
	refuses 1 'lacks its EOF container' short --reference reference.fa
	for cut in 40 -60; do
		head -c $cut reads.cram >short
		refuses 1 'cut short' short --reference reference.fa
	done
}

@test "regions are read as samtools reads them" {
	printf '>a\nACGTTGCAGG\n>b:1-2\nTTCC\n>c\nGA\n>c:1\nAT\n' >file
	gives '>b:1-2 TTCC >a:3-5 GTT >a:9-10 GG >a AC' file \
		--region b:1-2 --region a:3-5 --region a:9 --region a:-2
	gives '>b:1-2:2-3 TC >c:1 AT >a:2-10 CGTTGCAGG' file \
		--region b:1-2:2-3 --region '{c:1}' --region '{a}:0,002-0.01k'
	warns 'stopping at 10' seq-pack --region a:5-99 file
	refuses 1 'the record ends at 10' file --region a:11-12
	refuses 1 "no record is named 'z'" file --region a --region z:1-2
	refuses 2 'braces' file --region c:1
	for region in a:0-5 a:5-4 a:x a:1-2-3 a:99999999999999999999; do
		refuses 2 'FROM <= TO' file --region $region
	done
	reads 'ell' 'one\nhello\n' --region 2:2-4
	same "$(seq-pack --region a:3-8 <(echo $'>a\nACGTTGCAGG') | seq-unpack --region a:5-6)" $'>a:5-6\nTG'
}

@test "a FASTA index changes the work, and not the result" {
	{
		echo '>small'; echo ACGT; echo '>large one'
		lambdas 50 | fold -w 61
		printf '\n>last\nGGCC\n'
	} >plain.fa
	sed 's/$/\r/' plain.fa >windows.fa
	bgzip -l 1 <plain.fa >blocks.fa.gz
	regions=(--region last --region large:2000001-2000100 --region 'large:2,425,001' --region small:2)
	seq-unpack "${regions[@]}" plain.fa >wanted
	for file in plain.fa windows.fa blocks.fa.gz; do
		samtools faidx $file
		seq-unpack -v "${regions[@]}" $file 2>notes | cmp - wanted
		grep 'by way of' notes
		grep -E 'letters [0-9]{6},' notes
		fails 1 'the record ends at 2425100' seq-pack --region large:3M $file
	done
	samtools faidx plain.fa large:2000001-2000100 | cmp - <(seq-unpack "${regions[@]:2:2}" plain.fa)
	sed -i 's/>small/& and changed/' plain.fa
	touch plain.fa.fai
	warns 'its index does not fit' seq-unpack "${regions[@]}" plain.fa
	cmp output wanted
	truncate -s -28 blocks.fa.gz
	touch blocks.fa.gz.*
	fails 1 'lacks its EOF block' seq-pack --region small blocks.fa.gz
}

@test "regions choose the reads that overlap them, with or without an index" {
	make_alignments
	for step in plain indexed; do
		for file in reads.sam reads.bam reads.cram; do
			gives '>pair/2 GGTCC >bare' $file -q --reference reference.fa \
				--region chr2 --region chr1:15-16 --region chr1:7-9
			refuses 1 "no record is named 'chr3'" $file -q --reference reference.fa --region chr3
			refuses 1 'no sequence record in the regions' $file -q --reference reference.fa --region chr1:7-8
		done
		[ $step = indexed ] || samtools index -M reads.bam reads.cram
	done
	for file in reads.bam reads.cram; do
		seq-pack -v --region chr1 --reference reference.fa $file 2>&1 >/dev/null | grep 'by way of'
	done
}

@test "sequence streams join as their files would" {
	clean_fasta >one.fa
	echo 'GGAUC' >two
	seq-pack one.fa two >wanted
	cat <(seq-pack one.fa) <(seq-pack two) | seq-pack | cmp - wanted
	same "$(cat <(echo tea | seq-pack) <(echo bé | seq-pack) | seq-unpack | paste -s -d ' ')" 'tea bé'
	seq-pack -r one.fa >both.seq
	cmp <(seq-pack <both.seq) both.seq
	fails 1 'give -r here too' seq-pack both.seq one.fa
	seq-pack -r both.seq two | cmp - <(seq-pack -r one.fa two)
	refuses 2 "stream's alphabet is dna" both.seq -a protein
	cat both.seq one.fa >mixed
	refuses 1 'other bytes follow its end' mixed
}

@test "DNA takes two bits a base" {
	[ "$(seq-pack <"$DATA/lambda.fa" | wc -c)" -lt $((48502 / 4 + 150)) ]
}

@test "the stored sequence stream is still read" {
	gives "$CLEAN" "$DATA/streams/sequence-1.bin"
	clean_fasta | seq-pack | cmp - "$DATA/streams/sequence-1.bin"
}

@test "seq-unpack wraps its lines" {
	same "$(clean_fasta | seq-unpack -w 8 | paste -s -d ' ')" '>a ACGTTGCA NNGATTAC A >b CCGGATAT'
	{ echo '>a'; lambdas 99 | fold -w 70; } >long.fa
	seq-pack --region a:2 long.fa long.fa | seq-unpack | cmp - <(samtools faidx long.fa a:2-4801698{,})
}
