# Unique words with their places, private words, and nullomers with mismatches.

load helpers

@test "tracks and the places of unique words equal the oracle" {
	property unique tracks
}

@test "so do those of texts that fill several blocks and buckets" {
	property unique long_tracks
}

@test "private words equal the oracle, in shards, by groups and by length" {
	property unique private
}

@test "nullomers with mismatches, and of each record, equal the oracle" {
	property unique mismatches
}

@test "a run of a track goes on across blocks, and a region keeps its coordinates" {
	{ echo '>a' && tail -n +2 "$DATA/lambda.fa" && tail -n +2 "$DATA/lambda.fa" | rev; } >a.fa
	same "$(mus-track --length 40 a.fa)" $'a\t0\t96965'
	same "$(mus-track --length 40 --region a:1001-2000 a.fa)" $'a\t1000\t1961'
	printf '>a\nAACA\n>b\nAACA\n' >twice.fa
	same "$(mus-track twice.fa)" ''
	same "$(mus-track --per-record twice.fa | xargs)" 'a 0 2 2 a 2 3 1 b 0 2 2 b 2 3 1'
	same "$(mus-emit -O bed --per-record twice.fa | cut -f 1,2,4 | xargs)" 'a 0 AA a 2 C b 0 AA b 2 C'
	mus-track -r -m 30M -t 3 a.fa | cmp - <(mus-track -r -t 1 a.fa)
}

@test "what cannot give places is refused with the remedy" {
	cdawg-build -o a.cdawg "$DATA/lambda.fa"
	fails 2 'cdawg-extract' mus-emit -O bed a.cdawg
	fails 2 'cdawg-extract' mus-emit -O bed --engine cdawg "$DATA/lambda.fa"
	fails 1 'cdawg-extract' mus-track a.cdawg
	fails 1 'cdawg-extract' gmaw-private a.cdawg
	fails 2 'only one of' mus-track -O wig --length 9 "$DATA/lambda.fa"
	fails 2 'at most 16' nullomer-emit -k 17 --mismatches 1 "$DATA/lambda.fa"
	fails 1 'raise -m' nullomer-emit -k 16 --mismatches 1 -m 100M "$DATA/lambda.fa"
}

@test "a table of groups names files or records, as people write it" {
	mkdir in
	printf '>x\nAAC\n>y\nAAG\n' >in/a.fa
	printf '>z\nAAT\n' >in/b.fa
	by_text() { printf '%b' "$1" >table && gmaw-private --by-text --groups table "${@:2}" in/a.fa in/b.fa; }
	same "$(by_text 'a.fa\tone\nin/b.fa\ttwo\n' | xargs)" 'one 2 two 1'
	same "$(by_text '"name","group"\r\n"x","1"\r\n"y","2"\r\n"z","2"\r\n' | xargs)" '1 1 2 2'
	same "$(by_text '# why\nx =g\n\nz =g\ny h\n' | tr '\t\n' ' ,')" '\x3dg 2,h 1,'
	warns "each record that it leaves out.*'y'" by_text 'x;g\nz;g\n' --per-record
	same "$(xargs <output)" 'g 2 y 1'
	fails 1 "line 2: no file or record is named 'w'" by_text 'x\tg\nw\tg\n'
	fails 1 'another group' by_text 'x\tg\nx\th\n'
	fails 1 'line 2: a row needs' by_text 'x\tg\ny\n'
	warns "'g.' and 'G' are taken as two groups" by_text 'x\tG\ny\tg.\nz\tG\n'
	fails 1 'line 1: not valid UTF-8' by_text 'x\tcaf\xe9\n'
	fails 1 'no rows' by_text ''
	warns 'there is one text' gmaw-private in/a.fa
	fails 2 'an output of its own' gmaw-private --by-text -c in/a.fa in/b.fa
}
