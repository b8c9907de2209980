# shellcheck shell=bash
# Bash completion for mawtools.  Options and their choices are read from each command's -h.

# The words of a description that is a list of choices, like "a, b (the default) or c".
_mawtools_choices() {
	local list
	list=$(sed -E 's/ ?\([^)]*\)//g; s/[:;].*//; s/,? or /, /' <<<"$1")
	if [[ $list =~ ^[a-z-]+(, [a-z-]+)+$ ]]; then
		echo "${list//,/}"
	fi
}

_mawtools() {
	local current=$2 previous=$3 help line words=
	help=$("$1" -h 2>/dev/null) || return

	# Bash takes the = of --option=value for a word.
	if [[ $previous == = ]]; then
		previous=${COMP_WORDS[COMP_CWORD - 2]}
	fi
	if [[ $previous =~ ^--?[A-Za-z][a-z-]*$ ]] &&
		line=$(grep -E -- "^ +(-., )?${previous}[, ]" <<<"$help") &&
		[[ $line =~ --[a-z-]+\ [A-Z][^\ ]*\ +(.*) ]]; then
		words=$(_mawtools_choices "${BASH_REMATCH[1]}")
	elif [[ $current == -* ]]; then
		words=$(sed -nE 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
	fi

	# With no reply, bash offers file names.
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _mawtools \
	cdawg-build cdawg-dot cdawg-extract cdawg-query ebf-emit gmaw-diff gmaw-dist gmaw-private \
	gmaw-specific isaw-build isaw-query maw-emit mrw-emit mus-emit mus-track nullomer-emit \
	ref-build rle-decode rle-encode seq-pack seq-unpack stream-info vcf-context word-chain \
	word-grep word-join word-place word-scan word-score word-sort word-stats word-view
