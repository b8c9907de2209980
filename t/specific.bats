# gmaw-specific and ref-build.

load helpers

@test "words, places and regions equal the oracle, from files and from indexes" {
	property specific words
}

@test "so do those of targets much smaller than the reference" {
	property specific small_targets
}

@test "a stored index is only checked when the targets are small, even in a pipe" {
	ref-build -r -o lambda.ref "$DATA/lambda.fa"
	head -9 "$DATA/lambda.fa" | sed '3s/A/C/' >small.fa
	gmaw-specific -r --length 31 "$DATA/lambda.fa" small.fa >wanted
	[ -s wanted ]
	gmaw-specific -t 1 -v --length 31 <(cat lambda.ref) small.fa 2>log | cmp - wanted
	grep -q 'indexing only' log
	fails 1 'cut short' gmaw-specific -t 1 --length 31 <(head -c -99 lambda.ref) small.fa
}

@test "and those of tandem repeats, which take no search each" {
	property specific tandem_repeats
	python3 -c 'print("TTAGGG" * 50000)' >short
	python3 -c 'print("TTAGGG" * 200000)' >long
	same "$(gmaw-specific short long | awk '{ print length($1), $2 }')" '299996 150000'
}

@test "a reference is one operand, whatever was packed into it" {
	genomes
	cat a.fa b.fa >ab.fa
	seq-pack a.fa b.fa >ab.seq
	for bound in 9 99; do
		gmaw-specific -K $bound ab.fa c.fa >words
		gmaw-specific -K $bound ab.seq <c.fa | cmp - words
	done
	fails 2 'give a reference' gmaw-specific
	fails 2 'add -r' gmaw-specific --canonical -O bed a.fa b.fa
}

@test "a letter that only the target has is a specific word" {
	echo 'to be' >reference
	echo 'not to bé' >target
	same "$(gmaw-specific reference target | sorted)" $' t\t1 n\t1 ot\t1 t \t1 é\t1'
}

@test "no word is lost or counted twice between batches" {
	plain_build_only
	cp "$DATA/lambda.fa" reference.fa
	unit=$(sed -n '2,300p' reference.fa | sed '1~40s/A/C/' | tr -d '\n')
	copies() { echo '>copies' && yes "$unit" | head -"$1" || :; }
	total() { copies "$1" | gmaw-specific -r "${@:2}" reference.fa | awk '{ n += $2 } END { print n }'; }
	for options in '-K 9' '-K 40 -t 1' '-t 3'; do
		# shellcheck disable=SC2086
		one=$(total 1 $options) two=$(total 2 $options) many=$(total 500 $options)
		same "$many" $((one + 499 * (two - one)))
	done
	copies 500 | gmaw-specific -r -O bed -t 1 reference.fa >places.bed
	same "$(wc -l <places.bed)" "$many"
	copies 500 | gmaw-specific -r -O bed -t 7 --min-count 2 reference.fa | cmp - places.bed
}

@test "short and long reads of a genome with repeats equal the oracle" {
	property specific reads
}

@test "several references of any form are one text" {
	property specific several_references
}

@test "controls drop the words that they have too often, as in the oracle" {
	property specific controls
}

@test "controls are read whole, and must suit the reference" {
	printf '>c\nAAAAAAAA\n' >r.fa
	printf '@c\nAACAAGAA\n+\nIIIIIIII\n' >t.fq
	printf '@other\nACA\n+\n!!!\n' >c.fq
	same "$(gmaw-specific --min-quality 9 --region c --control - r.fa t.fq <c.fq)" $'G\t1'
	same "$(gmaw-specific -c --control c.fq --control-max 1 r.fa t.fq)" 2
	same "$(gmaw-specific -c --control c.fq --control c.fq --control-max 1 r.fa t.fq)" 1
	printf '>p\nMEEPQSDPSVEPPLSQ\n' >p.fa
	echo 'to be' >prose
	fails 1 'p.fa: its alphabet' gmaw-specific --control p.fa r.fa t.fq
	fails 1 'no sequence record' gmaw-specific --control /dev/null r.fa t.fq
	fails 2 'give --letters' gmaw-specific --control prose prose prose
	fails 2 'needs --control' gmaw-specific --control-max 1 r.fa t.fq
	fails 2 'cannot serve twice' gmaw-specific --control - r.fa </dev/null
}

# spectrum COUNT:WORDS...: reads of 12 bases, so that so many different ones have each count.
spectrum() {
	python3 - "$@" <<-EOF
		import itertools, sys
		words = ("CC" + "".join(rest) for rest in itertools.product("ACGT", repeat=10))
		for count, number in (map(int, pair.split(":")) for pair in sys.argv[1:]):
		    for word in itertools.islice(words, number):
		        print(f">r\\n{word}\\n" * count, end="")
	EOF
}

@test "--min-count auto cuts at the first valley, at any coverage" {
	printf '>r\nAAAA\n' >r.fa
	cut_is() {
		spectrum "${@:3}" >reads.fa
		same "$(gmaw-specific -c --length 12 --min-count auto r.fa reads.fa 2>log)" "$2"
		grep -q "min-count auto is $1$" log
	}
	cut_is 4 155 1:900 2:90 3:9 4:2 5:3 6:20 8:50 10:30 40:50
	cut_is 52 9 1:200 2:99 3:80 4:50 6:40 9:30 14:20 21:10 32:5 50:1 3000:9
	cut_is 1 40 9:20 11:20

	# A shoulder of true words, with and without a few adapters far beyond it.
	local shoulder=(1:3000 2:900 3:300 4:200 5:90 6:60 7:45 8:40 9:35 10:40 11:35 12:35 14:30 17:20 24:5)
	cut_is 6 345 "${shoulder[@]}"
	cut_is 6 357 "${shoulder[@]}" 200:12
	spectrum 1:900 2:90 3:9 4:1 30:2 >reads.fa
	warns 'no valley' gmaw-specific -o words --length 12 --min-count auto r.fa reads.fa
	same "$(wc -l <words)" 1002
	spectrum 1:50 9:5 >reads.fa
	gmaw-specific -q --length 12 --min-count auto -O bed r.fa reads.fa >places 2>log
	same "$(wc -l <places) $(wc -c <log)" '45 0'
	fails 2 'min-count' gmaw-specific --min-count 0 r.fa reads.fa
}

@test "an index is right on every path through the bucket engine" {
	property specific tuned_orders
}

# sequenced COUNT LENGTH ERRORS: reads of lambda, each with that many substitutions.
sequenced() {
	python3 - "$DATA/lambda.fa" "$@" <<-EOF
		import random, sys
		genome = "".join(open(sys.argv[1]).read().split("\n")[1:])
		count, length, errors = map(int, sys.argv[2:])
		random.seed(1)
		for i in range(count):
		    start = random.randrange(len(genome) - length)
		    read = list(genome[start:start + length])
		    for _ in range(errors):
		        read[random.randrange(length)] = random.choice("ACGT")
		    print(f">r{i}", "".join(read), sep="\n")
	EOF
}

@test "a cap on memory changes no result, and leaves no file behind" {
	not_emulated
	plain_build_only
	sequenced 40000 200 9 >reads.fa
	ref-build -r -o lambda.ref "$DATA/lambda.fa"
	mkdir spill
	for options in '' '--canonical --min-count 3' '--length 40 --min-count 2' \
		'--per-record --in-at-least 3 -O bed' '--length 21 --min-count 2 -O regions'; do
		read -r -a command <<<"gmaw-specific $options lambda.ref reads.fa"
		"${command[@]}" -t 1 >wanted
		[ -s wanted ]
		env time -f %M -o peak "${command[@]}" -t 3 -m 64M -T spill | cmp - wanted
		(($(<peak) <= 64 * 1024))
		fails 1 'missing.*No such file' "${command[@]}" -t 3 -m 64M -T missing
	done
	same "$(ls -A spill)" ''
	full() { ulimit -f 100 && "$@"; }
	(fails 1 'spill.*File too large' full gmaw-specific -m 64M -t 1 -T spill --length 40 lambda.ref reads.fa)
	same "$(ls -A spill)" ''
}

@test "too little memory is refused with the need" {
	genomes
	fails 1 'needs [0-9]+M' gmaw-specific -m 9M a.fa b.fa
	fails 1 'needs [0-9]+M' gmaw-specific -m 9M <(ref-build a.fa) b.fa
	fails 1 '[0-9]+M' ref-build -m 1M -o a.ref "$DATA/lambda.fa"
	[ ! -e a.ref ]
}

@test "a periodic target has two long words, however often it holds them" {
	python3 -c 'print(">a", "AC" * 300000, ">b", "CA" * 300000, sep="\n")' >reference.fa
	python3 -c 'print(">t", "AC" * 600000, sep="\n")' >target.fa
	same "$(gmaw-specific reference.fa target.fa | awk '{ print substr($1, 1, 3), length($1), $2 }')" \
		$'ACA 600001 300000\nCAC 600001 300000'
	same "$(gmaw-specific --min-count 2 -O regions reference.fa target.fa)" $'t\t0\t1200000'
}

@test "a word that is its own reverse complement has one place" {
	printf '>r\nCTAA\n' >reference.fa
	printf '>t\nCTAG\n' >target.fa
	same "$(gmaw-specific -r reference.fa target.fa)" $'CTAG\t2'
	same "$(gmaw-specific -r -c --min-count 2 reference.fa target.fa)" 0
	same "$(gmaw-specific -r --min-count 2 reference.fa target.fa target.fa)" $'CTAG\t4'
}

@test "a reference or targets with nothing in them are an error" {
	genomes
	printf '>n\nNNNN\n' >gaps.fa
	tr ACGT acgt <a.fa >lower.fa
	fails 1 'no sequence record' gmaw-specific <(:) a.fa
	fails 1 'no sequence record' gmaw-specific a.fa </dev/null
	fails 1 'gaps.fa: .*no letter' gmaw-specific -a dna gaps.fa a.fa
	fails 1 'gaps.fa: .*no letter' gmaw-specific a.fa gaps.fa -a dna
	fails 1 'lower.fa: masking' gmaw-specific --skip-lowercase lower.fa a.fa
	fails 1 'gaps.fa: .*no letter' ref-build -a dna -o gaps.ref gaps.fa
	fails 1 'no letter' gmaw-specific <(cdawg-build -q -a dna gaps.fa) a.fa
}

@test "a region cuts the reference, unless it chooses reads or the reference is an index" {
	printf '>c\nAAAACCCCAAAA\n' >r.fa
	printf '>c\nAAAACCGCAAAA\n' >t.fa
	printf '@SQ\tSN:c\tLN:12\nq\t0\tc\t1\t60\t8M\t*\t0\t0\tAAAACCCC\t*\n' >r.sam
	ref-build -o r.ref r.fa
	same "$(gmaw-specific -c --region c:1-5 r.fa r.sam)" 0
	same "$(gmaw-specific --region c:1-5 --target-region c:1-6 r.fa t.fa)" $'CC\t1'
	same "$(gmaw-specific -O regions --target-region c:5-9 r.fa t.fa)" $'c\t6\t7'
	same "$(gmaw-specific -O regions --region c:5-9 r.ref t.fa)" $'c\t6\t7'
	fails 2 'cannot cut an index' gmaw-specific --region c --target-region c r.ref t.fa
	fails 2 'only some of the targets' gmaw-specific --region c:1-5 r.fa r.sam t.fa
	fails 1 'nowhere' gmaw-specific --region nowhere --region c r.fa t.fa
	warns 'CRAM' gmaw-specific --reference t.fa r.fa t.fa
}

@test "regions as FASTA are what samtools faidx gives for the BED" {
	genomes
	gmaw-specific --length 25 -O regions a.fa c.fa | awk '{ print $1 ":" $2 + 1 "-" $3 }' >regions
	same "$(cat regions)" 'c:677-2800'
	gmaw-specific --length 25 -O region-fasta a.fa c.fa | cmp - <(samtools faidx -r regions c.fa)
}

@test "places warn of a record name that two targets share, and words do not" {
	printf '>r\nAAAA\n' >r.fa
	printf '>x\nAC\n>contig_1\nACAC\n' >1.fa
	printf '>y\nAG\n>y\nAG\n' >2.fa
	printf '>contig_1\nAT\n' >3.fa
	for type in bed regions region-fasta; do
		warns "named 'contig_1'" gmaw-specific -O $type r.fa 1.fa 2.fa 3.fa
		same "$(gmaw-specific -O $type r.fa 1.fa 2.fa 2>&1 >/dev/null)" ''
	done
	same "$(gmaw-specific r.fa 1.fa 3.fa 2>&1 >/dev/null)" ''
}

@test "options that contradict each other are refused" {
	genomes
	ref-build -o a.ref a.fa
	fails 2 'drop -k and -K' gmaw-specific --length 9 -K 12 a.fa b.fa
	fails 2 'not both' gmaw-specific --in-all --in-at-least 2 a.fa b.fa
	fails 2 'min-region is for' gmaw-specific --min-region 9 a.fa b.fa
	fails 2 'cannot serve twice' gmaw-specific --against - a.fa </dev/null
	fails 2 'one strand' gmaw-specific -r a.ref b.fa
	fails 1 'more follows' gmaw-specific <(cat a.ref a.ref) b.fa
	warns 'no word can be in 2 targets' gmaw-specific --in-at-least 2 a.fa b.fa
}

@test "an index is the same bytes on any threads, and gives its text and strands back" {
	sed '3~50s/A/N/' "$DATA/lambda.fa" >gaps.fa
	ref-build -r -t 1 -o gaps.ref gaps.fa
	ref-build -r -t 5 gaps.fa | cmp - gaps.ref
	seq-unpack gaps.ref | cmp - <(seq-unpack gaps.fa)
	same "$(maw-emit -c gaps.ref)" "$(maw-emit -r -c gaps.fa)"
}

@test "the stored sample of the reference stream is still read" {
	sample=$DATA/streams/reference-1.bin
	same "$(seq-unpack -w 0 "$sample" | cut -c 1-12 | xargs)" '>a ACGTTGCANGAT >b ACACACACACAC'
	same "$(stream-info "$sample" | grep -E '^(strands|letters|suffixes)' | xargs)" \
		'strands 2 letters 315 suffixes 636'
	python3 -c 'print(">t", "TTACAG", ">u", "AC" * 151, sep="\n")' >target.fa
	same "$(gmaw-specific --canonical "$sample" target.fa | awk '{ print substr($1, 1, 5), length($1), $2 }')" \
		$'AG 2 1\nCACAC 300 1'
}

@test "each of joined streams is a target, and the files of one stream are one" {
	printf '>r\nAAAC\n' >r.fa
	printf '>t\nAACCG\n' >1.fa
	printf '>t\nAAGG\n' >2.fa
	cat <(seq-pack 1.fa) <(seq-pack 2.fa) >joined.seq
	same "$(gmaw-specific --in-all r.fa joined.seq | xargs)" 'G 3'
	same "$(seq-pack 1.fa 2.fa | gmaw-specific --in-all r.fa | xargs)" 'G 3 CC 1'
	gmaw-specific --in-all --region t:2 <(printf '>t\nAAAC\n') joined.seq |
		cmp - <(gmaw-specific --in-all --region t:2 <(printf '>t\nAAAC\n') 1.fa 2.fa)
}
