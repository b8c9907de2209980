# gmaw-specific keeps to -m on runs, repeats and long regions.

load helpers

prepare() {
	not_emulated
	plain_build_only
	printf '>g\nACGTTGCAAGGCTTAACCGGATATCGCGTA\n' >small.fa
}

# within MEBIBYTES ARGUMENT...: gmaw-specific under that cap succeeds, and keeps to it.
within() {
	env time -f %M -o peak gmaw-specific -t 2 -m "$1M" "${@:2}"
	(($(<peak) <= $1 * 1024))
}

@test "reads that have a long word at every letter fit the cap" {
	prepare
	python3 -c 'print(">r", "G" + "A" * 300 + "G", ">s", "TTAGGG" * 50, sep="\n")' >runs.fa
	python3 -c 'print((">a\n" + "A" * 1000 + "\n>t\n" + "TTAGGG" * 200 + "\n") * 2000)' >reads.fa
	within 64 runs.fa reads.fa >words
	same "$(awk '{ print length($1), $2 }' words | xargs)" '296 300000 301 1400000'
}

@test "long repeats in a reference fit the cap, or are refused with a figure that is enough" {
	prepare
	python3 -c 'print(">a", "A" * 2500000, sep="\n")' >runs.fa
	ref-build -r -o runs.ref runs.fa
	for _ in 1 2 3; do cat "$DATA/lambda.fa"; done >target.fa
	gmaw-specific runs.ref target.fa >wanted
	for reference in runs.ref runs.fa; do
		run -1 env time -f %M -o peak gmaw-specific -r -t 2 -m 64M $reference target.fa
		(($(tail -1 peak) <= 64 * 1024))
		need=$(grep -oE 'needs [0-9]+' <<<"$output")
		within "${need#needs }" -r $reference target.fa >words
		cmp words wanted
	done
}

@test "a region is written as FASTA without being held" {
	prepare
	python3 -c 'print(">c", "ACGTTGCA" * 5000000, ">d", "CCA" * 70000, sep="\n")' >target.fa
	within 50 -r --length 31 -O region-fasta small.fa target.fa >regions.fa
	samtools faidx target.fa c:1-40000000 d:1-210000 | cmp - regions.fa
}
