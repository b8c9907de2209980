/*
 * For the ThreadSanitizer build.  It does not see mremap, and so takes two arrays that lay at one
 * address in turn for a race; this does the same work by calls that it sees.
 */
#include <sys/mman.h>

#include <string.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
void *
mremap(void *old, size_t old_size, size_t size, int flags, ...)
{
	void *moved = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	(void)flags;
	if (moved != MAP_FAILED) {
		memcpy(moved, old, old_size < size ? old_size : size);
		munmap(old, old_size);
	}
	return moved;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
