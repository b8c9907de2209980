#!/usr/bin/env bats
# The threaded paths, under ThreadSanitizer.

load helpers
load faults/commands

# ThreadSanitizer cannot map its shadow memory under the wider address randomisation of new kernels.
checked() {
	setarch -R true 2>/dev/null && set -- setarch -R "$@"
	"$@"
}

# race_free INPUT COMMAND...: no report, and the same bytes as with one thread.
race_free() {
	"${@:2}" -t 1 <"$1" >wanted && checked "$BUILD/threads/bin/$2" "${@:3}" -t 3 <"$1" | cmp - wanted
}

# The runs that are left out have no threaded path of their own.
@test "no command has a data race" {
	plain_build_only
	python3 - >text.fa <<-EOF
		import random
		random.seed(1)
		bases = "".join(random.choices("ACGT", k=40000))
		print(">a", bases, ">b", bases[:9000] + "N" + bases[5000:9000], sep="\n")
	EOF
	cp "$DATA/lambda.fa" other.fa
	make_inputs
	each_run '^text.(fa|gz|bgz|fq|bam)|^words|gmaw-(dist|specific|private)|(cdawg|rle) maw-emit' race_free
	each_run '^text.(seq|words) (ref-build|mus-track|nullomer-emit|word-scan|word-grep)' race_free
}

@test "two mate files are read with no data race" {
	plain_build_only
	python3 -c 'print(*(x for i in range(50000) for x in (f"@r{i}", "ACGT"[i % 4] * 99, "+", "I" * 99)), sep="\n")' >reads.fq
	echo CCCC >words
	same "$(checked "$BUILD/threads/bin/word-grep" -c -t 3 --paired words reads.fq reads.fq)" 25000
}

@test "reading ahead and writing BGZF have no data race, even when they fail" {
	plain_build_only
	for _ in $(seq 60); do echo "$DATA/lambda.fa"; done | xargs -d '\n' cat | bgzip -l 1 >whole.gz
	checked "$BUILD/threads/bin/seq-unpack" -t 3 -o copy.gz whole.gz
	cmp <(seq-unpack copy.gz) <(seq-unpack whole.gz)
	head -c -5000 whole.gz >short.gz
	fails 1 'cut short' checked "$BUILD/threads/bin/seq-pack" -t 3 short.gz
}

@test "parsing in sections and loading an index have no data race" {
	plain_build_only
	for _ in {1..40}; do cat "$DATA/lambda.fa"; done >copies.fa
	race_free copies.fa seq-pack
	ref-build -r -o copies.ref copies.fa
	sed 's/GATTA/GACTA/' copies.fa >changed.fa
	race_free changed.fa gmaw-specific --length 31 --min-count 2 copies.ref
}
