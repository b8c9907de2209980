/* Bitonic sorting networks in vector registers, for number_sort.c. */
#ifndef ALGO_BITONIC_H
#define ALGO_BITONIC_H

#include <stddef.h>
#include <stdint.h>

#include "base/machine.h"

enum { BITONIC_VECTORS = 16 };

#ifdef HAVE_X86_VECTORS
/* Sorts `count` numbers of `from` into `to`, which may be `from`.  Quickest for BITONIC_VECTORS. */
TARGET_AVX2 void bitonic_sort_avx2(const uint64_t *from, uint64_t *to, size_t count);

/* As bitonic_sort_avx2, with vectors twice as wide. */
TARGET_AVX512 void bitonic_sort_avx512(const uint64_t *from, uint64_t *to, size_t count);
#endif

#endif
