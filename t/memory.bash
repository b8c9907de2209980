# shellcheck shell=bash
# For the tests that hold commands to -m.

# within MEBIBYTES COMMAND...: the command's peak is within that cap.  Returns the command's status.
within() {
	local cap=$1 status=0
	shift
	env time -f %M -o peak "$@" -q -t 2 -m "${cap}M" >output 2>errors || status=$?
	(($(tail -1 peak) <= cap * 1024)) || echo "$*: $(tail -1 peak)K under -m ${cap}M" >>.failures
	return $status
}

# asks_enough MEBIBYTES COMMAND...: it refuses that cap, and works with its figure and with more.
asks_enough() {
	local figure
	plain_build_only
	not_emulated
	within "$@" && return 1
	figure=$(sed -En 's/.* needs ([0-9]+)M of memory.*/\1/p' errors)
	within "$figure" "${@:2}"
	mv output first
	within $((figure * 3 / 2)) "${@:2}"
	cmp output first
}

# records COUNT LENGTH: so many pieces of lambda.
records() {
	sed 1d "$DATA/lambda.fa" | tr -d '\n' |
		awk -v count="$1" -v size="$2" '{ for (i = 0; i < count; i++) print ">r" i "\n" substr($0, 1 + i * 31 % 48000, size) }'
}
