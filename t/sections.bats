# Parsing large files on several threads.

load helpers

@test "large FASTA and FASTQ files give their records on any number of threads" {
	property sections plain
}

@test "a flaw far into such a file has the same effect and message on any number" {
	property sections flawed
}
