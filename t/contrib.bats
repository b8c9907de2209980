#!/usr/bin/env bats
# The plots, the workflow, the completion and the benchmark.

load helpers

plot() {
	gnuplot -c "$ROOT/contrib/plot/plot.gp" "$@"
}

# The strings that an SVG file shows, a line each.
svg_text() {
	python3 -c 'import sys, xml.etree.ElementTree as tree
for text in tree.parse(sys.argv[1]).iterfind(".//{*}text"):
	print("".join(text.itertext()).strip())' "$1"
}

@test "a spectrum is drawn as SVG and as PNG" {
	plain_build_only
	maw-emit -O bin "$DATA/lambda.fa" | word-stats >table
	plot spectrum table picture.svg Lambda
	svg_text picture.svg | grep -x 'GC content (%)'
	plot spectrum table picture.png
	same "$(head -c 4 picture.png | tail -c 3)" PNG
}

@test "a spectrum of counts is drawn, with or without a count of 0" {
	plain_build_only
	for least in 0 1; do
		printf 'AC\t%d\nAG\t30\nAT\t30\nTT\t5000\n' $least | word-stats --by-count >table
		plot spectrum table picture.svg
		same "$(svg_text picture.svg | grep -E 'of the word|GC')" 'count of the word'
	done
}

@test "a track is labelled for the command that made it" {
	plain_build_only
	mus-track "$DATA/lambda.fa" | sed -n 1,500p >unique
	isaw-query --window 1000 "$DATA/lambda.fa" >absent
	for kind in unique absent; do
		plot track $kind picture.svg
		svg_text picture.svg | grep -x "length of the shortest $kind word"
	done
}

@test "names stay text in every plot" {
	plain_build_only
	# shellcheck disable=SC2016 # Nothing may expand it.
	name='`>ran`a_b^{c}&<i>@x#é'
	printf 'length\twords\tgc\n>%s\n2\t5\tNA\n3\t9\tNA\n>b\n2\t1\tNA\n' "$name" >spectrum
	printf '%s\t0\t10\t2\tAA\nb\t0\t10\t3\tAAA\n' "$name" >track
	printf '2\n%s 0 1\nb 1 0\n' "$name" >heatmap
	for kind in spectrum track heatmap; do
		cp "$kind" '<touch ran'
		plot "$kind" '<touch ran' '|touch ran.svg' 'x_1 & y'
		svg_text '|touch ran.svg' >shown
		grep -xF "$name" shown
		grep -xF 'x_1 & y' shown
	done
	same "$(find . -name 'ran*')" ''
}

@test "a plot refuses a table of another kind" {
	plain_build_only
	printf '2\na 0 1\nb 1 0\n' >table
	fails 1 'no table from word-stats' plot spectrum table picture.svg
	fails 1 'no table from isaw-query' plot track table picture.svg
	fails 2 'ends in .svg or .png' plot heatmap table picture.pdf
	fails 2 usage plot pie table picture.svg
	[ ! -e picture.svg ]
}

@test "the workflow resumes after a failed shard, and gives the whole result" {
	plain_build_only
	mkdir spies
	for command in seq-pack maw-emit; do
		cat >spies/$command <<-END
			#!/bin/sh
			case "\$*" in *2/3*) [ -e mended ] || exit 1 ;; esac
			echo "$command \$*" >>calls
			exec "$BUILD/bin/$command" "\$@"
		END
	done
	chmod +x spies/*
	cp "$DATA/lambda.fa" 'my genome.fa'
	workflow() {
		HOME=$PWD PATH=$PWD/spies:$PATH snakemake -s "$ROOT/contrib/workflow/Snakefile" \
			--cores 2 --keep-going --config input='my genome.fa' output='my words.txt' \
			shards=3 threads=1 memory_mb=200 options='-r -K 11'
	}
	run -1 workflow
	[ ! -e 'my words.txt' ]
	touch mended
	workflow
	maw-emit -r -K 11 "$DATA/lambda.fa" | word-sort | cmp - 'my words.txt'
	same "$(grep -oE 'seq-pack|\b[1-3]/3\b' calls | sorted)" '1/3 2/3 3/3 seq-pack'
	same "$(grep -c -- '-m 180000K' calls) $(find . -name '*.words' -o -name '*.seq')" '3 '
}

@test "a cohort is indexed once, and gives a column for each sample" {
	plain_build_only
	printf '>r\nACGTTGCA\n' >reference.fa
	printf '>1\nACGA\n' >'one a.fa'
	printf '>1\nTCGTGG\n' >two_1.fa
	printf '>1\nCCA\n' >two_2.fa
	cohort() {
		echo "{input: reference.fa, options: --canonical, memory_mb: 200, samples: {$1}}" >cohort.yaml
		HOME=$PWD snakemake -s "$ROOT/contrib/workflow/Snakefile" --cores 2 --configfile cohort.yaml
	}
	cohort "'=a/b c': one a.fa"
	touch -r cohort.tsv.gz.parts/reference.ref indexed
	cohort "'=a/b c': one a.fa, two: [two_1.fa, two_2.fa], same: reference.fa"
	[ ! cohort.tsv.gz.parts/reference.ref -nt indexed ]
	same "$(gzip -dc cohort.tsv.gz | tr '\t\n' ',;')" \
		'word,\x3da/b c,two,same;CC,0,2,0;GA,1,1,0;CAC,0,1,0;'
}

# workflow ARGUMENT...: runs the workflow in little memory.
workflow() {
	HOME=$PWD snakemake -s "$ROOT/contrib/workflow/Snakefile" --cores 2 "$@" memory_mb=200
}

@test "a cohort's names stay as they were written, and its options' files are watched" {
	plain_build_only
	long=$(printf 'folder-%d/' {1..30})
	mkdir -p "$long"
	printf '>r\nAAAC\n' | tee 1.10 >other.fa
	printf '>t\nAAGT\n' | tee 007 >"$long/t.fa"
	cat >cohort.yaml <<-END
		input: 1.10
		options: --against=other.fa --target-region {t}
		index_options:
		samples: {010: 007, 8: 007, yes: 007, 1e3: 007, null: 007, '{a},b': 007, $long: $long/t.fa}
	END
	workflow --configfile cohort.yaml --config output=1.0
	same "$(tr '\t\n' ' ;' <1.0)" "word 010 8 yes 1e3 null {a},b $long;G 1 1 1 1 1 1 1;T 1 1 1 1 1 1 1;"
	printf '>r\nAAAG\n' >other.fa
	workflow --configfile cohort.yaml --config output=1.0
	same "$(cut -f 1 1.0 | xargs)" 'word T'

	echo "samples: {a: 007, 'a': 1.10}" >twice.yaml
	run -1 workflow --configfile twice.yaml --config input=007
	grep 'twice.yaml: a is given twice' <<<"$output"
	run -1 workflow --config input=007 'samples={a: 007, a: 1.10}'
	grep 'a is given twice' <<<"$output"
}

@test "a cohort's samples have their own controls, and a VCF each" {
	plain_build_only
	genomes
	sed '5s/./T/10' a.fa >germline.fa
	sed '20s/./A/10' germline.fa >tumour.fa
	settings=(input=a.fa 'samples={paired: tumour.fa, a/lone: tumour.fa, same: a.fa}' vcf_directory=calls)
	changes() {
		for name in paired a%2Flone same; do
			bcftools query -f '%POS%ALT ' "calls/$name.vcf.gz"
			echo -n ';'
		done
	}
	workflow --config "${settings[@]}" 'options=--length 21' 'controls={paired: [germline.fa, a.fa]}'
	same "$(changes)" '1270A ;220T 1270A ;;'
	workflow --config "${settings[@]}" 'options=--length 21' controls=germline.fa control_max=1
	same "$(changes)" '220T 1270A ;220T 1270A ;;'
	run -1 workflow --config "${settings[@]}"
	grep 'needs words of one length' <<<"$output"
	run -1 workflow --config "${settings[@]}" 'controls={pared: a.fa}'
	grep 'not among the samples' <<<"$output"
}

# completed WORD...: what bash offers for the last word.
completed() {
	COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
	_mawtools "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
	echo "${COMPREPLY[*]}"
}

@test "bash completes every command's options and their choices" {
	plain_build_only
	source "$ROOT/contrib/completion/mawtools.bash"
	same "$(complete -p | awk '/_mawtools/ { print $NF }' | sorted)" \
		"$(basename -s .c "$ROOT"/cmd/*.c | sorted)"
	same "$(completed word-view --min)" '--min-count --min-length --min-gc'
	same "$(completed word-view -O '')" 'text tsv fasta bin'
	same "$(completed word-view -a r)" rna
	same "$(completed maw-emit --engine = c)" cdawg
	same "$(completed gmaw-dist --metric j)" jaccard
	same "$(completed word-score --correction '')" 'bonferroni fdr none'
	same "$(completed word-view -c --poo)" --pool
	same "$(completed word-view -o '')$(completed word-view '')" ''
}

@test "the benchmark checks answers, and races a peer" {
	plain_build_only
	mkdir data
	cp "$DATA/lambda.fa" data/chrX-noN.fa
	printf '#!/bin/sh\nexec maw-emit -c "$%s"\n' 1 >peer
	chmod +x peer
	run -1 python3 "$ROOT/contrib/bench/bench.py" --data data --counter peer --repeat 1 count
	grep 'WRONG  85469, not 97731665' <<<"$output"
	grep 'times as fast as counter' <<<"$output"
	grep 'right  85469' <<<"$output"
	grep 'not raced  give --bwtmaw' <<<"$output"
}
