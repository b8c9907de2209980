# The word counter's passes over k-mers.

load helpers

@test "k-mers of every width are counted as in a dictionary, in shards too" {
	property counter lengths
}

@test "so are those of more samples than fit beside a k-mer" {
	property counter samples
}

@test "and those that outgrow the memory, in all and in one bucket" {
	plain_build_only
	not_emulated
	property counter tight
}
