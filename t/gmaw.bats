#!/usr/bin/env bats
# gmaw-diff and gmaw-dist, and what gmaw-specific shares with them.

load helpers

example() {
	echo abaab >one
	echo aacbba >two
}

@test "the paper's Example 1, on both engines and from a stored graph" {
	example
	cdawg-build --letters abcd --label one two >both.cdawg
	for input in '--engine sort one two' '--engine cdawg one two' both.cdawg; do
		# shellcheck disable=SC2086
		words() { gmaw-diff --letters abcd --mask "$1" $input | cut -f 1 | sorted; }
		same "$(words 10)" 'aaba bab bb c'
		same "$(words 01)" 'ab baa bac bbb bc ca cba cc'
		same "$(words 11)" 'aaa d'
	done
	same "$(gmaw-specific --letters abcd one two)" $'c\t1\nbb\t1'
}

@test "every mask of up to 4 texts equals the oracle" {
	property gmaw every_mask
}

@test "every operation on 1 to 70 texts equals the oracle" {
	property gmaw operations
}

@test "records as texts equal the oracle" {
	property gmaw per_record
}

@test "distances equal the oracle, and are the same bytes for any engine, threads and shards" {
	property gmaw distances
}

@test "two genomes' counts and distance equal the oracle" {
	property gmaw two_texts
}

@test "masks come with every output type" {
	example
	diff=(gmaw-diff --letters abcd -k 4 --mask 10 one two)
	same "$("${diff[@]}" -O tsv)" $'word\tlength\tmask\naaba\t4\t10'
	same "$("${diff[@]}" -O fasta)" $'>1 10\naaba'
	same "$("${diff[@]}" -O witness | cut -f 2-)" $'2\t5\t+\ta\t10'
	same "$("${diff[@]}" -O bin | word-view)" $'aaba\t10'
	same "$("${diff[@]}" --histogram)" $'4\t1'
}

@test "a bad mask, or texts of different alphabets, are errors" {
	genomes
	printf '>p\nMKVLEEPQILSFHW\n' >protein.fa
	fails 2 'length is 3, but the number of texts \(files\) is 2' gmaw-diff --mask 101 a.fa b.fa
	fails 2 'all zeros' gmaw-diff --mask 00 a.fa b.fa
	fails 2 'not a 0 or 1' gmaw-diff --mask 12 a.fa b.fa
	fails 2 'not both' gmaw-diff --mask 10 --op or a.fa b.fa
	for command in gmaw-diff gmaw-dist gmaw-specific; do
		fails 1 'protein.fa: .*protein' $command a.fa protein.fa
	done
	fails 1 'protein.fa: .*protein' gmaw-specific <(cdawg-build a.fa) protein.fa
}

@test "a graph must have labels, come alone, and agree with the options" {
	genomes
	cdawg-build a.fa b.fa >plain.cdawg
	cdawg-build --label a.fa b.fa c.fa >abc.cdawg
	gmaw-dist <abc.cdawg | cmp - <(gmaw-dist a.fa b.fa c.fa)
	cat a.fa b.fa | cdawg-build --label --per-record | gmaw-dist | cmp - <(gmaw-dist --per-record a.fa b.fa)
	fails 1 'cdawg-build --label' gmaw-diff plain.cdawg
	fails 2 'only input' gmaw-diff abc.cdawg a.fa
	fails 2 'only input' gmaw-diff <(cat abc.cdawg abc.cdawg)
	fails 2 'one strand' gmaw-diff -r abc.cdawg
	fails 2 'one strand' gmaw-specific -r plain.cdawg c.fa
	fails 2 'circular' gmaw-dist --circular abc.cdawg
	fails 2 'per-record' gmaw-dist --per-record abc.cdawg
}

@test "a circular genome is at no distance from its rotation" {
	genomes
	{ echo '>turned' && tail -n +12 a.fa && sed -n 2,11p a.fa; } >turned.fa
	same "$(gmaw-dist --circular -O tsv a.fa turned.fa)" $'first\tsecond\tdistance\na.fa\tturned.fa\t0'
	same "$(gmaw-diff --circular -c a.fa turned.fa)" 0
	[ "$(gmaw-diff -c a.fa turned.fa)" -gt 0 ]
}

@test "names are made safe and distinct, and quicktree reads the matrix" {
	long=$(printf 'é%.0s' {1..60})
	for name in 'a(1):b' a_1__b x x x_4 '' "$long" "${long}z" '=1+1'; do
		printf '>%s\nACGT%s\n' "$name" "$(sed -n "$((++line + 1))p" "$DATA/lambda.fa")"
	done >names.fa
	gmaw-dist --per-record names.fa >names.phy 2>warning
	same "$(grep -c renamed warning)" 1
	names=$(tail -n +2 names.phy | cut -d ' ' -f 1)
	same "$(head -5 <<<"$names" | paste -s -d ' ')" 'a_1__b_1 a_1__b x x_13 x_4'
	same "$(sort -u <<<"$names" | wc -l)" 9
	iconv -f utf-8 -t utf-8 names.phy >/dev/null
	same "$(quicktree -in m names.phy | grep '^[^:]\+:' | cut -d : -f 1 | sorted)" "$(sorted <<<"$names")"
	gmaw-dist -q --per-record -O tsv names.fa | grep -F $'\t\\x3d1+1\t'
}

@test "--merge takes each shard of one run once, and whole" {
	genomes
	for i in 1 2; do
		gmaw-dist --metric cosine --shard $i/2 -o $i.sums a.fa b.fa c.fa
	done
	gmaw-dist --merge -O tsv 2.sums <(sed 's/$/\r/' 1.sums | gzip) |
		cmp - <(gmaw-dist --metric cosine -O tsv a.fa b.fa c.fa)
	gmaw-dist --shard 1/1 a.fa b.fa | gmaw-dist --merge | cmp - <(gmaw-dist a.fa b.fa)
	fails 1 'shard 2/2 is missing' gmaw-dist --merge 1.sums
	fails 1 'given already' gmaw-dist --merge 1.sums 2.sums 1.sums
	for other in '--metric lw' '-K 9' -r; do
		# shellcheck disable=SC2086
		gmaw-dist --metric cosine $other --shard 2/2 a.fa b.fa c.fa >other.sums
		fails 1 'other options' gmaw-dist --merge 1.sums other.sums
	done
	fails 1 'line 4: .*cut short' gmaw-dist --merge 1.sums <(sed '$d' 2.sums)
	fails 1 damaged gmaw-dist --merge 1.sums <(sed '3s/$/0/' 2.sums)
	fails 1 'not partial sums' gmaw-dist --merge a.fa
	fails 1 'nothing to read' gmaw-dist --merge /dev/null
	fails 2 'run for cosine' gmaw-dist --merge --metric lw 1.sums 2.sums
	fails 2 'only adds up' gmaw-dist --merge -K 9 1.sums 2.sums
	fails 2 'partial sums' gmaw-dist --shard 1/2 -O tsv a.fa b.fa
}

@test "stored partial sums are still read" {
	same "$(gmaw-dist --merge -O tsv "$DATA/fuzz/partial_sums/example" | tail -1)" $'one\ttwo\t2.86805555556'
}

@test "the engines agree on texts that fill many buckets" {
	sed '3~50s/A/N/' "$DATA/lambda.fa" >gaps.fa
	sed '2~7s/C/T/' "$DATA/lambda.fa" >changed.fa
	inputs=(-r -k 5 -K 300 "$DATA/lambda.fa" gaps.fa changed.fa)
	gmaw-dist --engine cdawg "${inputs[@]}" >whole
	gmaw-dist --engine sort "${inputs[@]}" | cmp - whole
	for i in 1 2; do
		gmaw-dist --engine sort --shard $i/2 "${inputs[@]}"
	done | gmaw-dist --merge | cmp - whole
	gmaw-diff --engine cdawg "${inputs[@]}" | sort >words
	gmaw-diff --engine sort "${inputs[@]}" | sort | cmp - words
	same "$(gmaw-diff --engine sort -c "${inputs[@]}")" "$(wc -l <words)"
}
