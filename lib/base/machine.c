/* Asks the processor, the kernel and the job scheduler what this process may use. */
#include "base/machine.h"

#include <sys/resource.h>

#include <limits.h>
#include <malloc.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/bits.h"
#include "base/tasks.h"

enum vector_level machine_vectors;

#ifdef HAVE_X86_VECTORS
#include <cpuid.h>

static bool
cpuid_has(unsigned leaf, unsigned ecx_bit)
{
	unsigned eax, ebx, ecx, edx;

	return __get_cpuid(leaf, &eax, &ebx, &ecx, &edx) && (ecx & ecx_bit);
}

/*
 * Asks for every feature that TARGET_AVX2 and TARGET_AVX512 name or imply; virtual machines offer
 * odd sets.  It runs before main, so that asking for the level costs no more than a load.
 */
__attribute__((constructor)) static void
find_vector_level(void)
{
	const char *asked = getenv("MAWTOOLS_VECTOR");

#define HAS __builtin_cpu_supports
	__builtin_cpu_init();
	if ((asked && !strcmp(asked, "portable")) ||
	    !(HAS("sse3") && HAS("ssse3") && HAS("sse4.1") && HAS("sse4.2") && HAS("avx") &&
		HAS("avx2") && HAS("bmi") && HAS("bmi2") && HAS("popcnt") &&
		cpuid_has(1, bit_MOVBE) && cpuid_has(0x80000001, bit_LZCNT)))
		return;
	machine_vectors = VECTOR_AVX2;
	if ((asked && !strcmp(asked, "avx2")) ||
	    !(HAS("fma") && HAS("avx512f") && HAS("avx512bw") && HAS("avx512cd") &&
		HAS("avx512dq") && HAS("avx512vl") && HAS("avx512vbmi") && HAS("avx512vbmi2") &&
		HAS("avx512vpopcntdq")))
		return;
	machine_vectors = VECTOR_AVX512;
}
#endif

/* The number at `index` on the first line of a file; 0 if there is none, as for "max" or -1. */
static uint64_t
number_in_file(const char *directory, const char *name, unsigned index)
{
	char path[2 * PATH_MAX], line[256], *at = line;
	long long number = 0;

	snprintf(path, sizeof(path), "%s/%s", directory, name);
	FILE *file = fopen(path, "re");

	if (!file)
		return 0;
	if (fgets(line, sizeof(line), file))
		for (unsigned i = 0; i <= index; i++)
			number = strtoll(at, &at, 10);
	fclose(file);
	return number > 0 ? (uint64_t)number : 0;
}

/* Returns the lower of two limits.  Here and below, a limit of 0 is none. */
static uint64_t
tighter(uint64_t a, uint64_t b)
{
	return a && b ? min_u64(a, b) : a + b;
}

static uint64_t
number_in_environment(const char *name)
{
	const char *value = getenv(name);
	long long number = value ? strtoll(value, NULL, 10) : 0;

	return number > 0 && number <= INT_MAX ? (uint64_t)number : 0;
}

static uint64_t
slurm_processors(void)
{
	return tighter(number_in_environment("SLURM_CPUS_PER_TASK"),
	    number_in_environment("SLURM_CPUS_ON_NODE"));
}

/* Memory for each processor is granted for all that the job has on the node. */
static uint64_t
slurm_memory(void)
{
	uint64_t processors =
	    max_u64(number_in_environment("SLURM_CPUS_ON_NODE"), max_u64(slurm_processors(), 1));
	uint64_t mebibytes = tighter(number_in_environment("SLURM_MEM_PER_NODE"),
	    number_in_environment("SLURM_MEM_PER_CPU") * processors);

	return min_u64(mebibytes, UINT64_MAX >> 20) << 20;
}

/* The limit in `directory`, in either version of control groups; memory.high throttles. */
static uint64_t
cgroup_memory(const char *directory)
{
	return tighter(number_in_file(directory, "memory.high", 0),
	    number_in_file(directory, "memory.max", 0) +
		number_in_file(directory, "memory.limit_in_bytes", 0));
}

static uint64_t
cgroup_processors(const char *directory)
{
	uint64_t quota = number_in_file(directory, "cpu.max", 0) +
	    number_in_file(directory, "cpu.cfs_quota_us", 0);

	if (!quota)
		return 0;
	uint64_t period = number_in_file(directory, "cpu.max", 1) +
	    number_in_file(directory, "cpu.cfs_period_us", 0);

	return period ? divide_up(quota, period) : 0;
}

/* The tightest limit of a control group and its ancestors, in the hierarchy that is mounted at
 * `mount`. */
static uint64_t
within_ancestors(const char *mount, const char *cgroup, uint64_t (*limit_in)(const char *))
{
	static const char root[] = "/sys/fs/cgroup";
	char directory[2 * PATH_MAX];
	uint64_t limit = 0;

	snprintf(directory, sizeof(directory), "%s/%s%s", root, mount, cgroup);
	for (; strlen(directory) >= strlen(root); *strrchr(directory, '/') = '\0')
		limit = tighter(limit, limit_in(directory));
	return limit;
}

/* A hierarchy of version 1 is mounted under its controllers' names, in whatever order. */
static uint64_t
within_cgroups(const char *controller, uint64_t (*limit_in)(const char *))
{
	char line[PATH_MAX];
	FILE *file = fopen("/proc/self/cgroup", "re");
	uint64_t limit = 0;

	while (file && fgets(line, sizeof(line), file)) {
		char *rest = line;

		strsep(&rest, ":");
		const char *controllers = strsep(&rest, ":"), *cgroup = strsep(&rest, "\n");

		if (!cgroup || (*controllers && !strstr(controllers, controller)))
			continue;
		const char *mounts[] = {controllers, "cpu,cpuacct", "cpuacct,cpu", "cpu"};

		for (size_t i = 0; i < (strstr(controllers, "cpuacct") ? COUNT_OF(mounts) : 1); i++)
			limit = tighter(limit, within_ancestors(mounts[i], cgroup, limit_in));
	}
	if (file)
		fclose(file);
	return limit;
}

static uint64_t
address_space(void)
{
	struct rlimit all = {RLIM_INFINITY, 0}, data = all;

	getrlimit(RLIMIT_AS, &all);
	getrlimit(RLIMIT_DATA, &data);
	return min_u64(all.rlim_cur, data.rlim_cur);
}

unsigned
machine_processors(void)
{
	cpu_set_t allowed;
	long count = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
	    ? CPU_COUNT(&allowed)
	    : sysconf(_SC_NPROCESSORS_ONLN);

	return (unsigned)tighter(count > 1 ? (uint64_t)count : 1,
	    tighter(within_cgroups("cpu", cgroup_processors), slurm_processors()));
}

uint64_t
machine_memory(void)
{
	uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);

	return tighter(min_u64(bytes, address_space()),
	    tighter(within_cgroups("memory", cgroup_memory), slurm_memory()));
}

/* glibc would reserve 64 MiB of addresses for each thread that allocates. */
unsigned
machine_fit_threads(unsigned threads)
{
	enum { ADDRESSES_A_THREAD = 16 * THREAD_STACK };

	if (address_space() == RLIM_INFINITY)
		return threads;
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
#endif
	return (unsigned)min_u64(threads, address_space() / ADDRESSES_A_THREAD + 1);
}

uint64_t
machine_resident(void)
{
	return number_in_file("/proc/self", "statm", 1) * (uint64_t)sysconf(_SC_PAGESIZE);
}
