#!/usr/bin/env bats
# The commands keep within what -m, the machine, its control groups and a scheduler allow.

load helpers
load memory

# About 10 million bases.
make_large() {
	python3 -c 'import random; print(random.Random(1).randbytes(10 ** 7).translate(b"ACGT" * 64).decode())' >large
}

# The threads that a command starts for its first tasks, beside its own.
threads_started() {
	strace -f -qq -e trace=clone,clone3 -o calls "$@" >/dev/null
	grep -c clone calls || :
}

@test "many threads work under a limit on the address space" {
	plain_build_only
	make_large
	wanted=$(maw-emit -c large)
	for threads in 16 1024; do
		same "$(ulimit -v 400000 && maw-emit -c -t $threads large)" "$wanted"
	done
}

@test "Slurm's variables set the threads and the memory" {
	plain_build_only
	make_large
	same "$(SLURM_CPUS_PER_TASK=1 threads_started maw-emit -c large)" 0
	fails 1 'may use 9M' env SLURM_MEM_PER_NODE=9 maw-emit -c large
	fails 1 'may use 10M' env SLURM_MEM_PER_CPU=5 SLURM_CPUS_PER_TASK=2 maw-emit -c large
}

# in_groups COMMAND...: with the file "cgroup" and the directory "groups" in place of the system's.
in_groups() {
	# shellcheck disable=SC2016 # It is for the inner shell.
	unshare -rm sh -c 'mount --bind groups /sys/fs/cgroup && mount --bind cgroup /proc/$$/cgroup && exec "$@"' sh "$@"
}

@test "memory.high, and a hierarchy mounted as cpuacct,cpu, are honoured" {
	plain_build_only
	mkdir -p groups/job groups/cpuacct,cpu/job
	printf '%s\n' 4:cpu,cpuacct:/job 0::/job >cgroup
	in_groups true || skip "needs a mount namespace"
	make_large
	echo max >groups/job/memory.max
	echo $((9 << 20)) >groups/job/memory.high
	fails 1 'may use 9M' in_groups maw-emit -c large
	rm groups/job/memory.high
	echo 100000 | tee groups/cpuacct,cpu/job/cpu.cfs_{quota,period}_us
	strace -f -qq -e trace=clone,clone3 -o calls bash -c "$(declare -f in_groups); in_groups maw-emit -c large"
	run -1 grep CLONE_THREAD calls
}

@test "vector code is used only where the processor has every feature of it" {
	plain_build_only
	[ "$(uname -m)" = x86_64 ] || skip "needs x86-64"
	# The C library itself needs BMI1 wherever there is BMI2.
	for feature in movbe abm bmi1,-bmi2 bmi2 popcnt avx2; do
		same "$feature $(qemu-x86_64 -cpu "Haswell,-$feature" "$BUILD/bin/maw-emit" -c "$DATA/lambda.fa" 2>/dev/null)" \
			"$feature 85469"
	done
}

@test "on a run, each engine keeps to -m and asks for enough" {
	{ echo '>run' && head -c 400000 /dev/zero | tr '\0' A; } >run.fa
	asks_enough 16 maw-emit -c run.fa
	asks_enough 16 maw-emit -c --engine cdawg run.fa
	asks_enough 16 cdawg-build run.fa
	asks_enough 16 ref-build run.fa
	asks_enough 16 mus-track run.fa
	records 1 5000 >target.fa
	asks_enough 16 gmaw-specific -r run.fa target.fa
}

@test "a stored graph and a list of runs keep to -m and ask for enough" {
	head -c 1200000 /dev/zero | tr '\0' A | cdawg-build -o run.cdawg
	asks_enough 16 maw-emit -c run.cdawg
	asks_enough 16 gmaw-specific run.cdawg "$DATA/lambda.fa"
	python3 -c 'print("AC" * 300000)' | rle-encode -o satellite.rle
	asks_enough 16 maw-emit -c satellite.rle
}

@test "tiny records keep to -m, and a larger cap does not fail where a smaller one works" {
	plain_build_only
	not_emulated
	records 250000 4 >tiny.fa
	rle-encode -o tiny.rle tiny.fa
	for command in 'maw-emit -r tiny.fa' 'maw-emit tiny.rle' 'cdawg-build tiny.fa' 'ref-build tiny.fa'; do
		statuses=
		for cap in 16 20 28 64; do
			# shellcheck disable=SC2086
			within $cap $command && statuses+=0 || statuses+=$?
		done
		[[ $statuses =~ ^1*0+$ ]]
	done
}

@test "a compressor's memory counts towards -m" {
	plain_build_only
	not_emulated
	make_large
	for suffix in xz zst; do
		within 48 word-sort -T . --compression-level 9 -o "sorted.$suffix" <(head -c 3000000 large | fold -w 20)
	done
	same "$(xz -dc sorted.xz | cksum)" "$(zstd -dc sorted.zst | cksum)"
}
