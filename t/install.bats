#!/usr/bin/env bats
# make install, uninstall and dist.  The slower checks of whole packages are in packages/.

load helpers

# Takes the programs as they are built, whatever flags they were built with.
make_here() {
	env -u MAKEFLAGS make -s -C "$ROOT" -o all BUILD="$BUILD" "$@"
}

@test "an install under a prefix runs, has its manual, and uninstalls without a trace" {
	plain_build_only
	prefix="$PWD/my prefix"
	make_here install PREFIX="$prefix"
	diff <(basename -s .c "$ROOT"/cmd/*.c | sort) <(ls "$prefix/bin")
	diff <(ls "$prefix/bin") <(ls "$prefix/share/bash-completion/completions")
	diff <(ls "$ROOT/man") <(find "$prefix"/share/man/man?/ -type f -printf '%f\n' | sort)
	same "$(cd "$prefix/share/mawtools" && echo *)" 'Snakefile cohort.smk names.smk plot.gp shards.smk'
	same "$(echo abaab | "$prefix/bin/maw-emit" | sorted)" 'aaa aaba bab bb'
	MANPATH=$prefix/share/man apropos absent | grep '^maw-emit (1)'
	make_here uninstall PREFIX="$prefix"
	same "$(find "$prefix" ! -type d)" ''
}

@test "a staged install stays under DESTDIR, and uninstall leaves other files" {
	plain_build_only
	mkdir -p stage/opt/maw/bin
	touch stage/opt/maw/bin/other
	make_here install DESTDIR="$PWD/stage" PREFIX=/opt/maw
	same "$(find stage ! -type d ! -path 'stage/opt/maw/*' -o -name index.db -o -xtype l)" ''
	[ -x stage/opt/maw/bin/maw-emit ]
	[ -f stage/opt/maw/share/man/man7/mawtools-plot.7 ]
	make_here uninstall DESTDIR="$PWD/stage" PREFIX=/opt/maw
	same "$(find stage ! -type d)" stage/opt/maw/bin/other
}

@test "the tarball holds the sources under one directory, and is the same each time" {
	plain_build_only
	make_here dist TARBALL="$PWD/first.tar.gz"
	make_here dist TARBALL="$PWD/second.tar.gz"
	cmp first.tar.gz second.tar.gz
	tar -xf first.tar.gz
	version=$(maw-emit --version)
	for part in GNUmakefile cmd lib man; do
		diff -r "$ROOT/$part" "mawtools-${version##* }/$part"
	done
	[ ! -e "mawtools-${version##* }/build" ]
}
