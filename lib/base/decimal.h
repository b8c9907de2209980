/* Numbers as samtools takes them: 1,500 or 1.5k or 15e2. */
#ifndef BASE_DECIMAL_H
#define BASE_DECIMAL_H

/*
 * The suffixes k, M and G are powers of 1000.  With no digit it gives 0, and moves on all the same.
 */
long double read_decimal(const char *string, const char **end);

#endif
