#!/usr/bin/env bats
# --mismatches, --degenerate and --first-target.

load helpers

# Lambda, a changed copy of it, a satellite and a long run.
repeats() {
	python3 - "$DATA/lambda.fa" <<-EOF
		import random, sys
		random.seed(1)
		def changed(text, share):
		    return "".join(random.choice("ACGT") if random.random() < share else c for c in text)
		phage = "".join(open(sys.argv[1]).read().split("\n")[1:])
		for name, run in ("a.fa", 150000), ("b.fa", 70000):
		    print(">x", changed(phage, 0.06), ">y", changed(phage[:171] * 300, 0.03), ">z", "A" * run,
		          sep="\n", file=open(name, "w"))
	EOF
}

@test "unique places equal a comparison of all pairs" {
	property near track 60
}

@test "specific words equal a comparison of all pairs, with any kind of reference" {
	property near specific 40
}

@test "the places of plain and degenerate words equal a comparison at every position" {
	property near list 50
}

@test "on larger texts, the join and the list agree about which words are far" {
	repeats
	printf '>g\nGGGGGGGGGGGGGGGGGGGGGGGGGGGGGG\n' >none.fa
	head -c 6000 b.fa >target.fa
	gmaw-specific -r --length 24 -o all none.fa target.fa
	word-scan -r --mismatches 2 all a.fa | awk '$2 == 0 { print $1 }' >wanted
	[ "$(wc -l <wanted)" -gt 1000 ] && [ "$(wc -l <wanted)" -lt "$(($(wc -l <all) / 2))" ]
	gmaw-specific -r --length 24 --mismatches 2 a.fa target.fa | cut -f 1 | cmp - wanted
}

@test "a small cap gives the same answers, though one word's copies do not fit it" {
	plain_build_only
	repeats
	for command in 'mus-track -m 26M' 'gmaw-specific -O bed -m 60M'; do
		read -r -a words <<<"$command -t 2 -r --length 40 --mismatches 3 a.fa b.fa"
		/usr/bin/time -f %M -o peak "${words[@]}" >capped
		[ "$(cat peak)" -le $((${command//[^0-9]/} * 1024)) ]
		[ -s capped ]
		"${words[@]}" -m 2G | cmp - capped
	done
}

@test "targets that are too many to hold are joined batch by batch" {
	plain_build_only
	genomes
	for _ in {1..90}; do cat "$DATA/lambda.fa"; done >many.fa
	same "$(gmaw-specific -m 70M -t 2 --length 20 --mismatches 1 -c "$DATA/lambda.fa" many.fa b.fa)" \
		"$(gmaw-specific --length 20 --mismatches 1 -c "$DATA/lambda.fa" b.fa)"
}

@test "a list that matches everywhere is counted in full" {
	printf 'ACG\n%.0s' {1..2000} >list
	same "$(word-scan --mismatches 3 list <(printf '>t\n%0600d\n' 0 | tr 0 T) | uniq -c | xargs)" '2000 ACG 598'
}

@test "primers may be in a table or in lower case, and without --degenerate the warning names it" {
	printf 'name,primer\nf,gggcggcgayctngcg\nr,CGUAACCUGUCGGAUC\n' >primers.csv
	same "$(word-scan -q -r --degenerate primers.csv "$DATA/lambda.fa" | xargs)" 'GGGCGGCGAYCTNGCG 1 CGTAACCTGTCGGATC 1'
	for names in 'CMV HSV' 'A B' 'F R' 'GAG TAT'; do
		printf '%s\tGGGCGGCGAYCT\n%s\tCGTAACCTGTCG\n' "${names% *}" "${names#* }" >named
		warns 'column 2' word-scan -r --degenerate named "$DATA/lambda.fa"
		same "$(xargs <output)" 'GGGCGGCGAYCT 1 CGTAACCTGTCG 1'
	done
	printf 'GGGCGGCGAYCT\nACGT\n' >list
	warns 'skipped 1 words.*--degenerate' word-scan list "$DATA/lambda.fa"
}

@test "--first-target takes the first record under --per-record" {
	genomes
	cat b.fa c.fa >both.fa
	gmaw-specific --length 20 -O regions --per-record --first-target a.fa both.fa >first
	[ -s first ]
	gmaw-specific --length 20 -O regions a.fa b.fa | cmp - first
}

@test "work that would take days is announced, and options that do not fit are refused" {
	genomes
	gmaw-specific --length 16 -o list a.fa <(head -c 5000 "$DATA/lambda.fa")
	warns 'may take about .* days' word-scan -t 1 --mismatches 9 list <(printf '>t\n%030d\n' 0 | tr 0 T)
	fails 2 'needs --length' mus-track --mismatches 1 a.fa
	fails 2 'needs --length' gmaw-specific --mismatches 1 a.fa b.fa
	fails 2 'known in advance' gmaw-specific -a text --length 3 --mismatches 1 a.fa b.fa
	fails 2 'for places and regions' gmaw-specific --first-target a.fa b.fa
	fails 2 'for a list of words' word-grep --length 20 --mismatches 1 a.fa b.fa
	fails 2 degenerate word-scan --degenerate list <(printf '>p\nMKWLE\n')
}
