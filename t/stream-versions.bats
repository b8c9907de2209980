# The kind and the version in a stream's header.

load helpers

# relabel FILE VERSION KIND: the stream's header alone, with these numbers and a right checksum.
relabel() {
	python3 - "$@" <<-'EOF'
		import struct, sys, zlib
		header = open(sys.argv[1], "rb").read(8) + struct.pack("<HH", *map(int, sys.argv[2:]))
		sys.stdout.buffer.write(header + struct.pack("<I", zlib.crc32(header)))
	EOF
}

@test "each kind is read at its own versions, and no other" {
	printf '>a\nACGT\n' | seq-pack >a.seq
	for kind in 1 2 3 4 5 6; do
		fails 1 'cut short' stream-info <(relabel a.seq 1 $kind)
		fails 1 "kind $kind and version 2 needs a newer" stream-info <(relabel a.seq 2 $kind)
	done
	for numbers in '0 1' '0 0' '1 0' '1 7'; do
		# shellcheck disable=SC2086
		fails 1 'needs a newer' stream-info <(relabel a.seq $numbers)
	done
}
