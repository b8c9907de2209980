/* What this process may use: instruction sets, processors and memory. */
#ifndef BASE_MACHINE_H
#define BASE_MACHINE_H

#include <stdint.h>

enum vector_level { VECTOR_PORTABLE, VECTOR_AVX2, VECTOR_AVX512 };

/* A function with one of these attributes may be called only at that vector level or above. */
#if defined(__x86_64__)
#define HAVE_X86_VECTORS 1
#define TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt,movbe")))
#define TARGET_AVX512                                                                              \
	__attribute__((                                                                            \
	    target("avx2,bmi,bmi2,lzcnt,popcnt,movbe,avx512f,avx512bw,avx512cd,avx512dq,"          \
		   "avx512vl,avx512vbmi,avx512vbmi2,avx512vpopcntdq")))
#endif

/* Returns the processor's level, or the lower one that MAWTOOLS_VECTOR (portable, avx2) names. */
static inline enum vector_level
machine_vector_level(void)
{
	extern enum vector_level machine_vectors;

	return machine_vectors;
}

/*
 * Defines `name` to call the inline function `body`, compiled once for any processor and once with
 * the bit and vector instructions of the AVX2 level.
 */
#ifdef HAVE_X86_VECTORS
#define WITH_AVX2_CLONE(type, name, body, parameters, arguments)                                   \
	TARGET_AVX2 static type name##_clone parameters                                            \
	{                                                                                          \
		return body arguments;                                                             \
	}                                                                                          \
	static type name parameters                                                                \
	{                                                                                          \
		return machine_vector_level() >= VECTOR_AVX2 ? name##_clone arguments              \
							     : body arguments;                     \
	}
#else
#define WITH_AVX2_CLONE(type, name, body, parameters, arguments)                                   \
	static type name parameters                                                                \
	{                                                                                          \
		return body arguments;                                                             \
	}
#endif

/* Returns the number of processors that the affinity mask, control groups and Slurm allow. */
unsigned machine_processors(void);

/* Returns the bytes of memory that the machine, control groups, ulimit and Slurm allow. */
uint64_t machine_memory(void);

/* Readies the process for a limit on its address space.  Returns how many of `threads` fit. */
unsigned machine_fit_threads(unsigned threads);

/* Returns the bytes that this process has in memory now.  Plan with base/budget.h instead. */
uint64_t machine_resident(void);

#endif
