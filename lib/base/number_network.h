/* Bitonic sorting networks in AVX-512 registers, for number_sort.c. */
#ifndef BASE_NUMBER_NETWORK_H
#define BASE_NUMBER_NETWORK_H

#include <stddef.h>
#include <stdint.h>

#include "base/machine.h"

enum { NETWORK_MAX = 128 };

#ifdef HAVE_X86_VECTORS
/* Sorts up to NETWORK_MAX numbers; `to` may be `from`. */
TARGET_AVX512 void network_sort(const uint64_t *from, uint64_t *to, size_t count);
#endif

#endif
