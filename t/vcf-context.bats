#!/usr/bin/env bats
# vcf-context on VCF as callers write it.  t/scan.bats compares it with the definition.

load helpers

# vcf SAMPLES LINE...: a VCF, with blanks for tabs.
vcf() {
	printf '%s\n' '##fileformat=VCFv4.4' "#CHROM POS ID REF ALT QUAL FILTER INFO${1:+ FORMAT $1}" "${@:2}" |
		tr ' ' '\t'
}

# sites CHROM POS REF ALT...: a VCF with no samples.
sites() {
	vcf '' "$(printf '%s %s . %s %s . . .\n' "$@")"
}

# The sequences of the FASTA on standard input, joined by blanks.
bases() {
	grep -v '>' | xargs
}

@test "variants that do not fit the genome are an error that names a line" {
	printf '>chr1\nAACCGGTT\n' >g.fa
	for _ in unindexed indexed; do
		same "$(sites chr1 3 C T,CAA | gzip | vcf-context --length 4 g.fa | xargs)" '>chr1:3:C:T AATCGG >chr1:3:C:CAA AACAACGG'
		fails 1 'line 4: REF is T, but g.fa has C at chr1:4' vcf-context --length 4 g.fa <(sites chr1 3 C T chr1 4 T A)
		fails 1 "line 4: g.fa has no '1', but it has 'chr1'" vcf-context --length 4 g.fa <(sites chr1 3 C T 1 3 C T)
		fails 1 "no record named 'chr2'" vcf-context --length 4 g.fa <(sites chr2 3 C T)
		for position in 8 9 99; do
			fails 1 'lies outside' vcf-context --length 4 g.fa <(sites chr1 $position TT A)
		done
		samtools faidx g.fa
	done
	sites chr1 3 C 'T,<DEL>,*' chr1 0 N T chr1 9 N A >some.vcf
	warns 'skipped 4 symbolic' vcf-context --length 1 <(gzip <g.fa) some.vcf
	same "$(xargs <output)" '>chr1:3:C:T T'
	fails 1 'line 5: .*cut short' vcf-context --length 4 g.fa <(head -c -5 some.vcf)
	fails 1 'no allele' vcf-context --length 4 g.fa <(sites chr1 3 C -)
	fails 1 'POS is no' vcf-context --length 4 g.fa <(sites chr1 3e0 C T)
	fails 1 'a second header' vcf-context -q --length 4 g.fa <(cat some.vcf some.vcf)
	fails 1 'not VCF or BCF' vcf-context --length 4 g.fa g.fa
	fails 1 "no sample 's'" vcf-context --length 4 --sample s g.fa some.vcf
	fails 2 'give --length' vcf-context g.fa some.vcf
}

@test "odd lines among good ones are skipped and counted" {
	printf '>c\nAACCGGTT\n' >g.fa
	mapfile -t good < <(yes 'c 3 . C T . . .' | head -n 19)
	for odd in 'c 3 . G T,A . . .' 'c 9 . A T . . .' 'd 3 . C T,A . . .' 'c 3 . C - . . .' \
		'c x . C T . . .' 'c 99999999999999999999 . C T . . .' 'c 3 . C T' '# note'; do
		warns 'line 3: .*skipped 2 such lines' vcf-context --length 2 g.fa <(vcf '' "$odd" "$odd" "${good[@]}")
		same "$(grep -cx ATC output) $(wc -l <output)" '19 38'
	done
	fails 1 'another assembly' vcf-context --length 2 g.fa <(vcf '' 'c 3 . G T . . .' "${good[@]::9}")
}

@test "N as an allele is the base at POS, or no base" {
	printf '>c\nAACCGGTT\n' >g.fa
	vcf '' 'c 4 . CGG N . . .' 'c 4 . CGG N . . SVLEN=-2' 'c 4 . CGG n . . END=6;SVLEN=-3' \
		'c 4 . N CTA . . SVLEN=3' 'c 4 . N CTA . . SVLEN=2' 'c 4 . N NTA . . XSVLEN=3' \
		'c 4 . N TA . . .' 'c 4 . N CTA . . .' 'c 4 . N T . . .' 'c 4 . C N . . .' 'c 4 . NGG C . . .' |
		sed '1a ##contig=<ID=c>\n##INFO=<ID=SVLEN,Number=.,Type=Integer,Description="">' >sv.vcf
	sed 's/END=6;//; s/XSVLEN=3/./' sv.vcf | bcftools view -Ob -o sv.bcf
	for file in sv.vcf sv.bcf; do
		same "$(vcf-context --length 2 g.fa $file | bases)" 'CCT CCT CT CCCTAG CCTAG CCTAG CCTAG CCTAG CTG CNG CCT'
	done
}

@test "genotypes may have a leading phase mark, and their lack is told" {
	printf '>c\nAACCGGTT\n' >g.fa
	vcf 'a b' 'c 1 . A C,G . . . GT:DP |0|1:x /2|0:3' 'c 8 . T A . . . GT |1 /0/.' >new.vcf
	same "$(vcf-context --length 2 --sample a g.fa new.vcf | bases)" 'CA TA'
	same "$(vcf-context --length 2 --sample b g.fa new.vcf | bases)" GA
	warns 'line 3: there is no genotype .*skipped 2' vcf-context --length 2 --sample a g.fa \
		<(vcf a 'c 1 . A C . . . DP 3' 'c 2 . A C . . . . .')
	warns "no genotype of 'a' has an ALT" vcf-context --length 2 --sample a g.fa <(vcf a 'c 1 . A C . . . GT ./.')
	warns "no site's FILTER is PASS" vcf-context --length 2 --pass g.fa <(vcf '' 'c 1 . A C . low .')
}

@test "a sample's variants that one word can hold are counted, across files" {
	printf '>c\nAACCGGTT\n>d\nAACC\n' >g.fa
	vcf s 'c 6 . G A,T . . . GT 1/2' 'd 1 . A T . . . GT 0/1' >snvs.vcf
	vcf s 'c 1 . AAC A . . . GT 1|1' >indels.vcf
	same "$(vcf-context --length 3 --sample s g.fa snvs.vcf indels.vcf 2>&1 >/dev/null)" ''
	warns "1 of the sample's variants" vcf-context --length 4 --sample s g.fa snvs.vcf indels.vcf
	warns "1 of the sample's variants" vcf-context --length 4 g.fa snvs.vcf indels.vcf
}

@test "contexts are the same with a .fai, without one, and with one that does not fit" {
	printf '>c\nAC--G\nT.1Ra\ncguAC\nGT\n' >g.fa
	sites c 5 G A c 11 C T c 17 T G >v.vcf
	wanted='NNATN NATGT CGG'
	same "$(vcf-context --length 3 g.fa v.vcf | bases)" "$wanted"
	samtools faidx g.fa
	same "$(vcf-context --length 3 g.fa v.vcf | bases)" "$wanted"

	# The same size and the same last byte, but other lines.
	printf '>c\nAC--G\nT.1Ra\ncgu\nACGT\n' >g.fa
	touch g.fa.fai
	warns 'does not fit' vcf-context --length 3 g.fa v.vcf
	same "$(bases <output)" "$wanted"
	warns 'does not fit' seq-unpack --region c:15-15 g.fa
	same "$(bases <output)" C

	printf '>c\nMKVLFEEQPL\n' >protein.fa
	samtools faidx protein.fa
	fails 1 'must be DNA' vcf-context --length 3 protein.fa v.vcf
}

@test "a chromosome may have over 2^32 bases" {
	plain_build_only
	printf '>c\n' >g.fa
	truncate -s $((3 + 5000000000 - 8)) g.fa
	echo AACCGGTT >>g.fa
	printf 'c\t5000000000\t3\t5000000000\t5000000001\n' >g.fa.fai
	same "$(sites c 4999999996 C T | vcf-context --length 3 g.fa | xargs)" '>c:4999999996:C:T ACTGG'
	same "$(seq-unpack -a dna --region c:4,999,999,996 g.fa | bases)" CGGTT
}
