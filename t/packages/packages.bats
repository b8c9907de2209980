#!/usr/bin/env bats
# `make check-packages`: each way of installing the last commit gives a working suite.

load ../helpers

ROOT=$(realpath "$BATS_TEST_DIRNAME/../..")
export PYTHONPATH=$ROOT/t/property
unset MAKEFLAGS BUILD

# Runs the README and the pages about scripts with only this prefix's programs.
check_prefix() {
	export PATH=$1/bin:/usr/bin:/bin
	same "$(command -v maw-emit)" "$1/bin/maw-emit"
	python3 "$ROOT/t/manual/stand_ins.py" stand-ins
	python3 "$ROOT/t/manual/examples.py" stand-ins "$ROOT/README.md" \
		"$ROOT"/man/mawtools-{plot,workflow}.7
	[[ $(man -w maw-emit) == "$1"/share/man/* ]]
	apropos absent | grep '^maw-emit (1)'
}

@test "make install from a clone" {
	git clone -q "file://$ROOT" clone
	make -s -C clone -j"$(nproc)" install PREFIX="$PWD/prefix"
	rm -rf clone
	check_prefix "$PWD/prefix"
}

@test "make install from the tarball" {
	git clone -q "file://$ROOT" clone
	make -s -C clone dist
	mkdir sources
	tar -xf clone/mawtools-*.tar.gz -C sources --strip-components 1
	diff -r -x .git -x 'mawtools-*.tar.gz' clone sources
	make -s -C sources -j"$(nproc)" install PREFIX="$PWD/prefix"
	rm -rf clone sources
	check_prefix "$PWD/prefix"
}

@test "the Debian package is clean under lintian" {
	git clone -q "file://$ROOT" clone
	make -s -C clone deb
	lintian --fail-on error,warning clone/build/mawtools_*.deb
	dpkg-deb -x clone/build/mawtools_*.deb root
	rm -rf clone

	# On a real install, dpkg has this run.
	mandb -q "$PWD/root/usr/share/man"
	check_prefix "$PWD/root/usr"
}
