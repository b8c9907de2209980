#!/usr/bin/env bats

load helpers

@test "every fuzz target survives its seeds and the inputs that once broke it" {
	for target in "$ROOT"/t/fuzz/*.c; do
		name=$(basename "$target" .c)
		if [[ $name != harness && $name != replay ]]; then
			"replay-$name" "$DATA/fuzz/$name"/*
		fi
	done
}
