# shellcheck shell=bash
# Loaded by every bats file.  Each test starts in an empty directory, with the build on its PATH.

bats_require_minimum_version 1.5.0

ROOT=$(realpath "${BASH_SOURCE[0]%/*}/..")
BUILD=${MAWTOOLS_BUILD:-$ROOT/build}
export ROOT BUILD DATA=$ROOT/t/data
export PATH=$BUILD/bin:$BUILD/test-bin:$PATH LC_ALL=C
export PYTHONPATH=$ROOT/t/property PYTHONDONTWRITEBYTECODE=1

# A sanitizer's report must not pass for a command's own status 1.
export UBSAN_OPTIONS=exitcode=99 TSAN_OPTIONS=exitcode=99
export ASAN_OPTIONS=exitcode=99:allocator_may_return_null=1:quarantine_size_mb=4

setup() {
	set -o pipefail
	cd "$BATS_TEST_TMPDIR" || return
	mkdir no-references
	export REF_PATH=$PWD/no-references
}

# A pipe, $(...), <(...) or && can hide a command's status.  So each of our commands is run through
# this, and a failure ends its test in teardown, unless "fails", "run" or "may_fail" expected it.
watched() {
	local status=0
	command "$@" || status=$?
	if ((status != 0 && status != 128 + 13)) && [[ ! " ${FUNCNAME[*]} " =~ \ (fails|run|may_fail)\  ]]; then
		echo "$*: unexpected status $status" >>"$BATS_TEST_TMPDIR/.failures"
	fi
	return $status
}

for program in "$ROOT"/cmd/*.c "$ROOT"/t/tools/*.c; do
	program=${program##*/}
	eval "${program%.c}() { watched ${program%.c} \"\$@\"; }"
done

may_fail() {
	"$@"
}

teardown() {
	[ ! -e "$BATS_TEST_TMPDIR/.failures" ] || { cat "$BATS_TEST_TMPDIR/.failures" >&2; false; }
}

# Ends a test that gains nothing from the sanitized build, or cannot run in it.
plain_build_only() {
	if [[ $BUILD == */sanitized ]]; then
		skip "runs in the plain build"
	fi
}

# Ends a test whose cap on memory has no room for the emulator, which counts as the process's own.
not_emulated() {
	if [[ $BUILD == */aarch64 ]]; then
		skip "the emulator's memory counts against -m"
	fi
}

# same GOT WANTED
same() {
	if [ "$1" != "$2" ]; then
		printf 'got:    %s\nwanted: %s\n' "$1" "$2" >&2
		return 1
	fi
}

# Standard input's lines, sorted and joined by spaces.
sorted() {
	sort | paste -s -d ' '
}

# fails STATUS PATTERN COMMAND...: the command exits with exactly that status, and with one line on
# standard error, which matches the extended regular expression.
fails() {
	local wanted=$1 pattern=$2 got=0 errors=$BATS_TEST_TMPDIR/.errors
	shift 2
	"$@" >/dev/null 2>"$errors" || got=$?
	if [ "$got" != "$wanted" ] || [ "$(wc -l <"$errors")" != 1 ] ||
		! grep -qE -- "$pattern" "$errors"; then
		echo "$*: wanted status $wanted and /$pattern/, got status $got and:" >&2
		cat "$errors" >&2
		return 1
	fi
}

# property SCRIPT [ARGUMENT...]: runs a seeded comparison with the oracle.
property() {
	python3 "$ROOT/t/property/$1.py" "${@:2}"
}

# warns PATTERN COMMAND...: it succeeds, with that one warning, and leaves the file "output".
warns() {
	"${@:2}" >output 2>errors
	same "$(wc -l <errors)" 1
	grep -E "warning: .*$1" errors
}

# Writes a.fa, b.fa and c.fa, three overlapping parts of the lambda genome.
genomes() {
	local start=2 name
	for name in a b c; do
		{ echo ">$name" && sed -n "$start,+39p" "$DATA/lambda.fa"; } >$name.fa
		start=$((start + 15))
	done
}
