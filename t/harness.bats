#!/usr/bin/env bats
# A command that dies cannot pass a test.

load helpers

# verdict LINE: "ok" or "not ok", for a test that is this one line.
verdict() {
	printf 'load "%s"\n' "$ROOT/t/helpers" "$ROOT/t/faults/commands" >one.bats
	printf '@%s "one" {\n%s\n}\n' test "$1" >>one.bats
	env -i PATH="$PATH" MAWTOOLS_BUILD="$BUILD" "$BATS_ROOT/bin/bats" --tap one.bats >report || :
	grep -oE '^(not )?ok' report
}

# shellcheck disable=SC2016 # The lines are code for another shell.
@test "a failure that the shell would hide ends the test" {
	plain_build_only
	same "$(verdict 'cmp <(echo ab | maw-emit) <(echo ab | maw-emit)')" ok
	same "$(verdict 'cmp <(maw-emit absent) <(mus-emit absent)')" 'not ok'
	same "$(verdict 'same "$(maw-emit absent)" ""')" 'not ok'
	same "$(verdict 'fails 1 "No such file" maw-emit absent')" ok
	same "$(verdict 'each_run stream-info true')" ok
	same "$(verdict 'each_run no-such-command true')" 'not ok'
}
