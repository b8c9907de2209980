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
