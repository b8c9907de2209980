#include "base/machine.h"

#include <sys/resource.h>

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/bits.h"

enum vector_level machine_vectors;

/* Before main, so that asking for the level costs no more than a load. */
__attribute__((constructor)) static void
find_vector_level(void)
{
#ifdef HAVE_X86_VECTORS
	const char *asked = getenv("MAWTOOLS_VECTOR");

	__builtin_cpu_init();
	if ((asked && !strcmp(asked, "portable")) || !__builtin_cpu_supports("avx2") ||
	    !__builtin_cpu_supports("bmi2"))
		return;
	machine_vectors = VECTOR_AVX2;
	if ((asked && !strcmp(asked, "avx2")) || !__builtin_cpu_supports("avx512bw") ||
	    !__builtin_cpu_supports("avx512cd") || !__builtin_cpu_supports("avx512dq") ||
	    !__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512vbmi") ||
	    !__builtin_cpu_supports("avx512vbmi2") || !__builtin_cpu_supports("avx512vpopcntdq"))
		return;
	machine_vectors = VECTOR_AVX512;
#endif
}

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

/* Each knows both versions of control groups, and gives 0 for no limit. */
static uint64_t
group_memory(const char *directory)
{
	return number_in_file(directory, "memory.max", 0) +
	    number_in_file(directory, "memory.limit_in_bytes", 0);
}

static uint64_t
group_processors(const char *directory)
{
	uint64_t quota = number_in_file(directory, "cpu.max", 0) +
	    number_in_file(directory, "cpu.cfs_quota_us", 0);

	if (!quota)
		return 0;
	uint64_t period = number_in_file(directory, "cpu.max", 1) +
	    number_in_file(directory, "cpu.cfs_period_us", 0);

	return period ? divide_up(quota, period) : 0;
}

/* The least of `limit` and the limits of our control groups and their ancestors. */
static uint64_t
within_groups(uint64_t limit, const char *controller, uint64_t (*limit_in)(const char *))
{
	static const char mount[] = "/sys/fs/cgroup";
	char line[PATH_MAX], directory[PATH_MAX + sizeof(mount) + 1];
	FILE *file = fopen("/proc/self/cgroup", "re");

	if (!file)
		return limit;
	while (fgets(line, sizeof(line), file)) {
		char *path = line;

		strsep(&path, ":");
		const char *controllers = strsep(&path, ":");

		if (!path || (*controllers && !strstr(controllers, controller)))
			continue;
		snprintf(directory, sizeof(directory), "%s/%s%s", mount, controllers,
		    strsep(&path, "\n"));
		for (; strlen(directory) >= strlen(mount); *strrchr(directory, '/') = '\0') {
			uint64_t found = limit_in(directory);

			if (found)
				limit = min_u64(limit, found);
		}
	}
	fclose(file);
	return limit;
}

unsigned
machine_processors(void)
{
	cpu_set_t allowed;
	long count = sched_getaffinity(0, sizeof(allowed), &allowed) == 0
	    ? CPU_COUNT(&allowed)
	    : sysconf(_SC_NPROCESSORS_ONLN);

	return (unsigned)within_groups(count > 1 ? (uint64_t)count : 1, "cpu", group_processors);
}

uint64_t
machine_memory(void)
{
	uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
	struct rlimit limit;

	if (getrlimit(RLIMIT_AS, &limit) == 0)
		bytes = min_u64(bytes, limit.rlim_cur);
	if (getrlimit(RLIMIT_DATA, &limit) == 0)
		bytes = min_u64(bytes, limit.rlim_cur);
	return within_groups(bytes, "memory", group_memory);
}

uint64_t
machine_resident(void)
{
	return number_in_file("/proc/self", "statm", 1) * (uint64_t)sysconf(_SC_PAGESIZE);
}
