#!/usr/bin/env bats
# What word-grep writes: formats, headers and CRAM; and inputs that have no reads, or have gaps.

load helpers

# Standard input, with tabs for its blanks.
tabbed() {
	tr ' ' '\t'
}

# Writes the word list "words", the genome g.fa, and three reads as r.sam, r.bam, r.cram and r.fq.
reads() {
	echo CCATG >words
	printf '>one\nTTCCATGAAGGCTAGCTAAC\n>two\nGGGGCCATGTTTTACACACA\n' >g.fa
	tabbed >r.sam <<-'END'
		@HD VN:1.6 SO:coordinate
		@SQ SN:one LN:20
		@SQ SN:two LN:20
		@RG ID:a SM:x
		p 0 one 1 60 8M * 0 0 TTCCATGA ABCDEFGH RG:Z:a MM:Z:C+m,0; ML:B:C,200
		q 0 one 9 60 6M * 0 0 AGGCTA ABCDEF RG:Z:a
		r 0 two 3 60 8M * 0 0 GGCCATGT HGFEDCBA RG:Z:a XI:i:7
	END
	samtools view --no-PG -b -o r.bam r.sam
	samtools view --no-PG -C -T g.fa --output-fmt-option multi_seq_per_slice=1 -o r.cram r.sam
	samtools fastq r.sam >r.fq 2>/dev/null
}

format_of() {
	htsfile "$1" | cut -f 2 | cut -d ' ' -f 1
}

@test "the last suffix, less a compressor's, decides the format" {
	reads
	for case in x.fa.bam:BAM x.bam.fa:FASTA x.sam.FQ.gz:FASTQ x.fq.cram:CRAM x.fq.out:BAM x.gz:SAM; do
		word-grep -o "${case%:*}" words r.bam
		same "$(format_of "${case%:*}")" "${case#*:}"
	done
	word-grep -o x.fna words r.fq
	same "$(paste -s -d ' ' x.fna)" '>p TTCCATGA >r GGCCATGT'
	warns 'y.bam will hold SAM' word-grep -O sam -o y.bam words r.bam
	same "$(format_of y.bam)" SAM
}

@test "a format that cannot be written is refused" {
	reads
	fails 2 'no.bam: the input is FASTQ' word-grep -o no.bam words r.fq
	fails 2 'no.fq.gz: the input is FASTA' word-grep -o no.fq.gz words g.fa
	fails 2 'BAM is compressed already' word-grep -o no.bam.gz words r.bam
	fails 2 'cannot be written in that format' word-grep -o no.vcf words r.bam
	same "$(echo no.*)" 'no.*'
}

@test "a U of SAM, and a dot of FASTQ, keep their meaning in another format" {
	echo CCATG >words
	printf '%s\n' 'Uu 4 * 0 0 * * 0 0 CCAUGuN * XU:Z:U' 'back 20 * 0 0 * * 0 0 CAUGGA *' | tabbed >u.sam
	same "$(word-grep -O fasta words u.sam | paste -s -d ' ')" '>Uu CCATGTN >back TCCATG'
	same "$(word-grep -O bam words u.sam | samtools view | head -1 | cut -f 1,10,12)" $'Uu\tCCATGTN\tXU:Z:U'
	word-grep -O sam words u.sam | cmp - u.sam
	same "$(printf '@a.1\nCC.ATG\n+\n......\n' | word-grep --invert -O fasta words)" $'>a.1\nCCNATG'
}

@test "word-grep reads all that it writes" {
	echo CCATG >words
	tabbed >in.sam <<-'END'
		@CO reads with no qualities, with no bases, and with numbered names
		a 77 * 0 0 * * 0 0 ACCATG *
		a 141 * 0 0 * * 0 0 * *
		b/1 4 * 0 0 * * 0 0 CCATGCCATG IIIIIIIIII
		b/2 4 * 0 0 * * 0 0 TTTT @+@+
	END
	for name in in.bam in.cram in.fq; do
		word-grep --invert --min-hits 9 -o $name words in.sam
	done
	for name in {sam,bam,cram}:{sam,sam.xz,bam,cram,fq.gz,fa.zst} fq:{fq.bz2,fa.gz}; do
		out=out.${name#*:}
		word-grep --invert --min-hits 9 -o "$out" words "in.${name%:*}"
		same "$(word-grep -c words "$out") $(word-grep -c --invert words "$out")" '2 2'
		word-grep --min-hits 9 -o "$out" words "in.${name%:*}"
		warns 'no sequence record' word-grep -c --invert words "$out"
		same "$(cat output)" 0
	done
	for format in fastq fasta; do
		same "$(word-grep -q --invert -O $format --exclude-flags 64 words <(head -3 in.sam) |
			word-grep --invert words | tr '\n' ' ' | cut -c 2-6)" 'a/2  '
	done
}

@test "a whole file with no reads is a result" {
	reads
	grep ^@ r.sam >none.sam
	samtools view --no-PG -b -o none.bam none.sam
	bgzip </dev/null >none.gz
	for file in none.sam none.bam none.gz; do
		warns "$file: no sequence record" word-scan words $file
		same "$(cat output)" $'CCATG\t0'
	done
	for file in none.sam none.bam; do
		word-grep -q -O sam words $file | cmp - none.sam
		word-grep -q words $file $file | samtools view --no-PG -h | grep -v ^@HD | cmp - <(tail -n +2 none.sam)
	done
	same "$(word-grep -q -c words none.bam r.bam none.gz none.bam)" 2
	same "$(word-scan -q --by-file words none.gz r.bam none.bam)" $'CCATG\t0\t2\t0'
	same "$(word-scan -q --per-record -O tsv words none.gz)" $'record\tcount'
	same "$(word-grep -q -c --region two:15-20 words r.bam)" 0
	same "$(word-grep -q -c --min-mapq 61 words r.bam)" 0
	word-grep -q --paired -o 1.fq.gz --mate-output 2.fq.gz words none.gz none.gz
	cmp 1.fq.gz none.gz
	cmp 2.fq.gz none.gz
	word-grep -q -O bam words none.gz | samtools view -c | grep -x 0
}

@test "a file of no bytes, or a cut one, is no result" {
	reads
	samtools view -H -b -o none.bam r.sam
	: >void
	echo >blank
	head -c -28 none.bam >cut.bam
	for command in word-scan word-grep; do
		fails 1 'no sequence record' $command words void
		fails 1 'no sequence record' $command words blank
		fails 1 'no sequence record' $command words none.bam void
		fails 1 'cut short' $command words cut.bam
	done
	fails 1 'no sequence record' maw-emit none.bam
}

@test "several files of alignments get one header" {
	reads
	sed 's/:a\b/:b/; s/^[pqr]/&2/; 4a@PG\tID:aligner' r.sam >s.sam
	samtools view --no-PG -b -o s.bam s.sam
	{
		sed 's/coordinate/unsorted/; 4q' r.sam
		grep '^@[RP]G' s.sam
		grep -h CCATG r.sam s.sam
	} >wanted
	word-grep -O sam words r.sam s.sam | cmp - wanted
	word-grep words r.bam s.bam | samtools view --no-PG -h | cmp - wanted
	same "$(word-grep -c --reference g.fa words s.bam r.cram)" 4
	warns 'read groups' word-grep -O sam words r.sam <(cat s.sam)
	same "$(grep -v ^@ output)" "$(grep -v ^@ wanted)"
}

@test "files that one header cannot serve are refused" {
	reads
	for change in s/LN:20/LN:21/ s/two/three/ '2{h;d};3G' '3a@SQ\tSN:more\tLN:5'; do
		sed "$change" r.sam >other.sam
		fails 1 'other.sam: its references' word-grep words r.sam other.sam
		fails 1 'its references' word-grep words r.bam <(samtools view -b other.sam)
	done
	sed s/SM:x/SM:y/ r.sam >other.sam
	fails 1 'other.sam: one of its read groups' word-grep words r.sam other.sam
	same "$(word-grep -O fasta words r.sam other.sam | grep -c '>')" 4
}

@test "CRAM is written and read only against its own genome" {
	reads
	samtools view -b -T g.fa -o summed.bam r.cram
	sed 4s/GGGG/GGTG/ g.fa >changed.fa
	sed '4s/$/A/' g.fa >longer.fa
	sed '/>/!y/ACGT/acgt/' g.fa >small.fa
	fails 1 "'two' has another checksum" word-grep --reference changed.fa -o no.cram words summed.bam
	fails 1 "'two' has another length" word-grep --reference longer.fa -o no.cram words r.bam
	fails 1 "'two' has another checksum" word-scan --reference changed.fa words r.cram
	[ ! -e no.cram ]
	word-grep --reference small.fa -o out.cram words summed.bam
	same "$(samtools view -T g.fa out.cram | cut -f 10 | sorted)" 'GGCCATGT TTCCATGA'
}

@test "an old index of a CRAM's genome is neither believed nor changed" {
	reads
	mkdir temporary
	for age in '1 hour ago' '1 hour'; do
		{ tail -2 g.fa && head -2 g.fa; } >swapped.fa
		cp g.fa.fai swapped.fa.fai
		touch -d "$age" swapped.fa.fai
		TMPDIR=$PWD/temporary word-grep -q --reference swapped.fa -o out.cram words r.bam
		same "$(samtools view -T g.fa out.cram | cut -f 10 | sorted)" 'GGCCATGT TTCCATGA'
		same "$(word-scan -q --reference swapped.fa words r.cram)" $'CCATG\t2'
		cmp g.fa.fai swapped.fa.fai
	done
	rmdir temporary
}

@test "the address in a header is not followed when CRAM is written or read" {
	reads
	rm g.fa.fai
	sed "/^@SQ/s|\$|\tUR:$PWD/g.fa|" r.sam >addressed.sam
	word-grep -o out.cram words addressed.sam
	same "$(word-grep -c words out.cram)" 2
	fails 1 'reference is not at hand' word-grep -c words r.cram
	# htslib would have indexed the genome, had it looked at it.
	[ ! -e g.fa.fai ]
}

@test "gaps get one warning where coordinates are printed or stored" {
	echo CCATG >words
	printf '>a\nTT--CCATGA\n>b\nAC.CATGGTA\n' >gaps.fa
	printf '@a\nTT-CCATG\n+\nIIIIIIII\n' >gaps.fq
	echo TT-CCATG >gaps.txt
	warns 'gaps.fa: its gaps' word-scan -O bed words gaps.fa gaps.fq
	same "$(head -1 output | cut -f 1-3)" $'a\t2\t7'
	for input in gaps.fq gaps.txt '--region a gaps.fa' '--region 1 gaps.txt'; do
		# shellcheck disable=SC2086
		warns 'its gaps' word-scan -O bed words $input
	done
	for command in mus-track 'mus-emit -O bed' 'maw-emit -O witness' isaw-build isaw-query seq-pack \
		rle-encode ref-build cdawg-build 'cdawg-query --locate -p CC'; do
		# shellcheck disable=SC2086
		warns 'its gaps' $command gaps.fa
	done
	for command in 'word-scan words' mus-emit 'mus-track --histogram' 'cdawg-query -p CC'; do
		same "$($command gaps.fa 2>&1 >/dev/null)" ''
	done
}

@test "gmaw-specific takes a control with no reads, and warns of gaps in its targets" {
	printf '>g\nTTCCATGAAG\n' >g.fa
	printf '>t\nTT--CCATT\n' >t.fa
	printf '@CO\tno reads\n' | samtools view -b -o none.bam
	warns 'none.bam: no sequence record' gmaw-specific --length 4 --control none.bam g.fa t.fa
	same "$(cut -f 1 output)" CATT
	warns 't.fa: its gaps' gmaw-specific --length 4 -O regions g.fa t.fa
	same "$(cut -f 1-3 output)" $'t\t3\t7'
}

@test "--tags writes what samtools fastq -T does" {
	reads
	for format in fastq fasta; do
		for tags in MM,ML XI,RG,ZZ '*'; do
			word-grep --invert --min-hits 9 -O $format --tags "$tags" words r.sam >ours
			samtools $format -T "$tags" r.bam 2>/dev/null | cmp - ours
		done
	done
	same "$(word-grep -O fastq --tags MM,ML words r.bam | head -1)" $'@p\tMM:Z:C+m,0;\tML:B:C,200'
	for tags in '' M MMM 'MM,' 'MM ML'; do
		fails 2 'tags of two characters' word-grep -O fastq --tags "$tags" words r.bam
	done
	warns '--tags has no effect' word-grep --tags MM words r.fq
}
