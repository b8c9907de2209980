#!/usr/bin/env bats
# The manual agrees with the programs.  For some pages only, name them from the project's root:
#   PAGES='man/word-sort.1 README.md' bats t/manual.bats

load helpers

# The pages to check, of those that match the glob patterns.
pages() {
	local page pattern
	for page in ${PAGES:-$(cd "$ROOT" && echo man/* README.md)}; do
		for pattern; do
			# shellcheck disable=SC2053 # It is a pattern.
			[[ $page != $pattern ]] || echo "$ROOT/$page"
		done
	done
}

run_examples() {
	plain_build_only
	mapfile -t chosen < <(pages "$@")
	python3 "$ROOT/t/manual/stand_ins.py" stand-ins
	python3 "$ROOT/t/manual/examples.py" stand-ins "${chosen[@]}"
}

# Each of these prints a line for an option: its names, the short one first.
options_in_help() {
	"$1" -h | sed -nE 's/^ +((-.), )?(--[a-z0-9-]+).*/\2 \3/p' | sed 's/^ //' | sort
}

described_options() {
	sed -nE 's/^\.It Fl ([^-]) .*Fl (-[a-z-]+).*/-\1 -\2/p; s/^\.It Fl (-[a-z-]+).*/-\1/p' "$1" | sort -u
}

shared_options() {
	sed -n '/takes these shared options/,/^\.El/p' "$1" | grep -oE '\bFl [^ ]+' | sed 's/^Fl /-/' |
		awk 'NR == FNR { names[$1] = $0; next } { print names[$1] }' <(described_options "$ROOT/man/mawtools.7") -
}

@test "every command has a page, and every page of section 1 a command" {
	plain_build_only
	basename -s .c "$ROOT"/cmd/*.c >commands
	basename -s .1 "$ROOT"/man/*.1 | diff commands -
}

@test "a command's help and its page list the same options, and mawtools(7) describes the shared ones" {
	plain_build_only
	for page in $(pages '*.1'); do
		options_in_help "$(basename "$page" .1)" >in-help
		grep -qx -- '-h --help' in-help
		{ described_options "$page" && shared_options "$page"; } | sort |
			diff -U0 --label help --label "$page" in-help -
	done
	[ -s in-help ]
}

@test "the examples in the commands' pages run as shown" {
	run_examples '*.1'
}

@test "the example in each command's help runs" {
	plain_build_only
	python3 "$ROOT/t/manual/stand_ins.py" stand-ins
	for page in $(pages '*.1'); do
		"$(basename "$page" .1)" -h | sed -n '/^Example:$/{n;s/^ */$ /p}' | grep "$(basename "$page" .1)"
	done | cat <(echo '```console') - <(echo '```') >help.md
	python3 "$ROOT/t/manual/examples.py" stand-ins help.md
}

@test "the examples in the other pages run as shown" {
	run_examples '*.[57]'
}

@test "the examples in the README run as shown" {
	run_examples README.md
}

@test "a wrong example is noticed" {
	plain_build_only
	mkdir empty
	printf '%s\n' '.Bd -literal' '$ echo a |' '    cat' a '$ echo b' c '$ false | cat' .Ed >page.7
	run -1 python3 "$ROOT/t/manual/examples.py" empty page.7
	same "$(grep '^page' <<<"$output" | paste -s -d ' ')" 'page.7: $ echo b page.7: $ false | cat'
}
