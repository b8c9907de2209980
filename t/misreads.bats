#!/usr/bin/env bats
# Input that would give a wrong answer in silence gets the right one, or a message.

load helpers

make_reads() {
	printf '>c\nAAAACCCCAAAA\n' >r.fa
	tr ' ' '\t' >r.sam <<-EOF
		@SQ SN:c LN:12
		good 0 c 1 60 8M * 0 0 AAAACCCC IIIIIII#
		copy 1024 c 1 60 4M * 0 0 AAAA IIII
		unsure 0 c 9 3 4M * 0 0 AAGA IIII
		lost 4 * 0 0 * * 0 0 GG II
	EOF
	samtools view -b -o r.bam r.sam
	samtools index r.bam
}

names() {
	seq-unpack "$@" | grep '>' | xargs
}

@test "masking that leaves nothing is named, and leaving nothing at all is an error" {
	printf '>a\nacgt\n' >a.fa
	printf '>b\nggca\n' >b.fa
	printf '>c\nGGCA\n' >c.fa
	run -1 gmaw-dist --skip-lowercase a.fa b.fa
	[[ ${lines[0]} == *'a.fa: masking has left no letter'* && ${lines[1]} == *'b.fa: masking'* ]]
	warns 'a.fa: masking has left no letter' gmaw-dist --skip-lowercase a.fa c.fa
	warns "1 of the records.*'a'" gmaw-dist --per-record --skip-lowercase < <(cat a.fa c.fa)
	fails 1 'masking has left no letter' maw-emit --min-quality 20 <<<$'@r\nACGT\n+\n####'
	warns 'no letter of the alphabet' maw-emit <<<$'>n\nNNNN'
}

@test "an option applies to the inputs that it suits, and says so if there is none" {
	make_reads
	seq-pack -o r.seq r.fa
	rle-encode -o r.rle r.fa
	warns '--reference has no effect' seq-unpack --reference r.fa r.sam
	warns '--min-quality has no effect' seq-unpack --min-quality 9 r.fa
	warns '--min-mapq has no effect' seq-unpack --min-mapq 9 r.fa
	same "$(seq-unpack --min-quality 9 r.seq r.sam 2>&1 | sed -n '2p;4p' | xargs)" 'AAAACCCCAAAA AAAACCCN'
	same "$(rle-decode --min-quality 9 r.sam r.rle 2>&1 | sed -n 2p)" AAAACCCN
	fails 2 'give --min-quality to seq-pack' seq-unpack --min-quality 9 r.seq r.fa
}

@test "reads are chosen by their flags, their mapping quality and samtools's regions" {
	make_reads
	for file in r.sam r.bam; do
		same "$(names $file)" '>good >copy >unsure >lost'
		same "$(names --exclude-flags DUP,UNMAP $file)" '>good >unsure'
		same "$(names --exclude-flags 0x400 --min-mapq 10 $file)" '>good'
		same "$(names --region '*' $file)" '>lost'
		same "$(names --region . $file)" '>good >copy >unsure >lost'
		warns 'stopping at 12' seq-unpack --region c:9-20 $file
		fails 1 'the record ends at 12' seq-unpack --region c:13 $file
	done
	fails 2 'neither a number' seq-unpack --exclude-flags DUPE r.sam
}

@test "regions and sizes may be written as for samtools" {
	printf '>a\nACGTTGCAGGAC\n' >a.fa
	for region in a:3-1e1 a:3.0-0.01k a:+3-10 '{a}:3-1,0'; do
		same "$(seq-unpack --region "$region" a.fa | xargs)" '>a:3-10 GTTGCAGG'
	done
	same "$(names --region a: a.fa)" '>a'
	for region in a:3-0 a:18446744073709551619 a:1-1e30; do
		fails 2 'FROM <= TO' seq-unpack --region $region a.fa
	done
	same "$(isaw-query --window 0.005k,1e1 -O bedgraph a.fa | xargs)" 'a 0 5 2 a 10 12 1'
	fails 2 'not a whole number' isaw-query --window 2.5 a.fa
	fails 2 bedGraph isaw-query --all -O bedgraph a.fa
}

@test "a gap far into a FASTA file moves no region, with an index or without" {
	plain_build_only
	{ echo '>a'; { for _ in {1..25}; do grep -v '>' "$DATA/lambda.fa"; done; echo ---; tail -n +2 "$DATA/lambda.fa"; } |
		tr -d '\n' | fold -w 60; echo; } >a.fa
	seq-unpack --region a:1,250,001-1,250,050 a.fa >unindexed
	samtools faidx a.fa a:1250001-1250050 | cmp - unindexed
	seq-unpack -v --region a:1,250,001-1,250,050 a.fa 2>notes | cmp - unindexed
	grep 'by way of' notes
}

@test "an index is judged by its exact age, and lies beside the name that was given" {
	make_reads
	samtools faidx r.fa
	touch -d '2020-01-01 00:00:00.2' r.fa.fai
	touch -d '2020-01-01 00:00:00.7' r.fa
	seq-unpack -v --region c r.fa 2>&1 | grep 'older than'
	samtools view -C -T r.fa -o r.cram r.sam
	mkdir store
	mv r.fa store
	ln -s store/r.fa link.fa
	same "$(names --reference link.fa r.cram)" '>good >copy >unsure >lost'
	same "$(echo link.fa* store/*)" 'link.fa link.fa.fai store/r.fa'
}

@test "the order of files, streams and empty files changes no result" {
	printf '>a\nACGTTGCA\n' >a.fa
	printf '>b\nGGATCC\n' >b.fa
	: >empty
	for name in a b; do
		cdawg-build -o $name.cdawg $name.fa
		rle-encode -o $name.rle $name.fa
		isaw-build -o $name.isaw $name.fa
	done
	for file in a.cdawg a.rle; do
		warns 'empty: the file is empty' maw-emit -c empty $file
		same "$(cat output)" "$(maw-emit -c a.fa)"
	done
	same "$(maw-emit a.fa b.rle | sorted)" "$(maw-emit a.fa b.fa | sorted)"
	same "$(maw-emit --type 2 a.fa b.rle | sorted)" "$(maw-emit --type 2 b.rle a.fa | sorted)"
	same "$(rle-decode a.fa b.rle a.fa | xargs)" '>a ACGTTGCA >b GGATCC >a ACGTTGCA'
	regions=(--region b:2-3 --region a:2-3 --region b:4-5)
	wanted='>b:2-3 GA >a:2-3 CG >b:4-5 TC'
	same "$(seq-unpack "${regions[@]}" a.fa b.fa | xargs)" "$wanted"
	same "$(cdawg-extract "${regions[@]}" a.fa b.fa | xargs)" "$wanted"
	same "$(cat a.cdawg b.cdawg | cdawg-extract "${regions[@]}" | xargs)" "$wanted"
	same "$(isaw-query "${regions[@]}" a.isaw b.isaw | cut -f 1,2 | xargs)" 'b 1 a 1 b 3'
	same "$(cdawg-extract --region a:2-3 a.cdawg a.cdawg)" "$(seq-unpack --region a:2-3 a.fa a.fa)"
}

@test "a short circle limits only the distances that it takes part in, and is named" {
	printf '>a\nACGTTGCAAG\n' >a.fa
	printf '>b\nACGTAGCAAG\n' >b.fa
	printf '>tiny\nA\n' >c.fa
	warns "record 'tiny' has a length of 1" gmaw-dist --circular -O tsv a.fa b.fa c.fa
	same "$(sed -n 2p output)" "$(gmaw-dist --circular -O tsv a.fa b.fa | tail -1)"
	[ "$(sed -n 2p output | cut -f 3)" != 0 ]
	gmaw-dist --merge -O tsv "$DATA/streams/sums-2.txt" | cmp - output
	gmaw-dist --merge "$DATA/streams/sums-1.txt" | cmp - <(gmaw-dist a.fa b.fa c.fa)
}

@test "a long path keeps the part that tells it apart" {
	long=$(printf 'x%.0s' {1..100})
	mkdir -p "$long" {one,two}/"$long"
	echo ACGTTGCA | tee "$long"/{one,two}.fa {one,two}/"$long/contigs.fa"
	same "$(gmaw-dist -q "$long"/{one,two}.fa | cut -d ' ' -f 1 | sed 's/xx*/x/' | xargs)" '2 x/one.fa x/two.fa'
	same "$(gmaw-dist -q {one,two}/"$long/contigs.fa" | cut -c 1-4 | xargs)" '2 one/ two/'
	same "$(gmaw-dist -O tsv "$long"/{one,two}.fa 2>&1 | tail -1 | xargs)" "$long/one.fa $long/two.fa 0"
}

@test "a line that is no sequence gets a message with its number" {
	for end in '\n' '\r\n' '\r'; do
		printf ">a${end}ACGTTGCAAC${end}%s${end}GGGG${end}+${end}CCAA${end}" @r1 >mixed
		fails 1 'line 3: this is no sequence' seq-unpack mixed
	done
	{ cat "$DATA/lambda.fa"; echo '[main] Real time: 0.1 sec'; } >logged
	warns "line $(wc -l <logged): this does not look like dna" seq-unpack logged
	warns 'line 2: this does not look like dna' seq-unpack -a dna <<<$'ACGTACGTACGTACGTAAAA\nsample follows'
}

@test "other files of the field are named, and text that was assumed is doubted" {
	printf '>a\nACGT\n' | tee a.fa >b
	printf 'a.fa\r\n\r\n./b\r\n' >list
	fails 1 'list of file names.*--files-from' maw-emit list
	same "$(seq-unpack b --files-from list | xargs)" '>a ACGT >a ACGT >a ACGT'
	fails 1 'names no file' maw-emit --files-from /dev/null
	fails 1 'no file name' maw-emit --files-from a.fa
	while IFS='|' read -r content pattern; do
		printf '%b' "$content" >file
		warns "$pattern" maw-emit file
		same "$(maw-emit -a text -c file 2>&1 | wc -l)" 1
	done <<-'EOF'
		chr1\t0\t100\n|BED
		chr1\tsrc\tgene\t1\t9\t.\t+\t.\tID=x\n|GFF
		((a:1,b:2):1,c:3);\n|Newick
		 2 4\none ACGT\ntwo AGGT\n|PHYLIP
		name,sequence\nbc1,ACGT\n|a table
		MKVLAAGIVGLLLAQW\n|-a protein is likelier
		ACGTACGTAGCT!ACGATCG\n|-a dna is likelier
	EOF
	same "$(maw-emit -c <<<'to be or not to be' 2>&1 | wc -l)" 1
}

@test "a dot in proteins is a stop codon, except in an alignment" {
	same "$(seq-unpack <<<$'>p\nMKV.LEW\n>q\nMSTPQ.' | xargs)" '>p MKVXLEW >q MSTPQX'
	same "$(seq-unpack <<<$'>p\nMK.LE.\n>q\nMSTPQ.' | xargs)" '>p MKXLEX >q MSTPQX'
	same "$(seq-unpack <<<$'>p\nMKV.LEW\n>q\nMSTPQ-W' | xargs)" '>p MKVLEW >q MSTPQW'
}

@test "BGZF with no EOF block is read only as FASTQ that ends on a whole record" {
	printf '@a\nACGT\n+\nIIII\n' | bgzip | head -c -28 >whole
	for threads in 1 2; do
		warns 'lacks its EOF block' seq-unpack -t $threads whole
		same "$(xargs <output)" '>a ACGT'
	done
	printf '@a\nACGT\n+\nII' | bgzip | head -c -28 >short
	fails 1 'cut short' seq-unpack short
	printf '>a\nACGT\n' | bgzip | head -c -28 >fasta
	fails 1 'lacks its EOF block.*gzip -dc' seq-unpack fasta
	fails 1 'lacks its EOF block' word-view < <(echo ACGT | bgzip | head -c -28)
}

@test "what the compressors' own tools take is read" {
	echo ACGT | xz --format=lzma >old
	{ echo ACGT | bzip2; head -c 9 /dev/zero; } >padded
	{ printf '\x5e\x2a\x4d\x18\1\0\0\0x'; echo ACGT | zstd; } >skipping
	{ printf AC | bgzip | head -c -28; echo GT | gzip; } >joined
	for file in old padded skipping joined; do
		same "$file $(seq-unpack $file 2>&1 | xargs)" "$file >1 ACGT"
	done
}
