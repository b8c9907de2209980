/* Bitonic sorting networks in vector registers, for number_sort.c. */
#ifndef ALGO_BITONIC_H
#define ALGO_BITONIC_H

#include <stddef.h>
#include <stdint.h>

#include "base/machine.h"

enum { BITONIC_VECTORS = 16 };

#ifdef HAVE_X86_VECTORS
/* Each is quickest for a block, which is BITONIC_VECTORS of its vectors; `to` may be `from`. */
TARGET_AVX2 void bitonic_sort_avx2(const uint64_t *from, uint64_t *to, size_t count);
TARGET_AVX512 void bitonic_sort_avx512(const uint64_t *from, uint64_t *to, size_t count);
#endif

#endif
