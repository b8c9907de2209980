/* Reading the numbers of options and regions. */
#include "base/decimal.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* The digits are gathered as a whole number, so that 0.01k is exactly 10. */
long double
read_decimal(const char *string, const char **end)
{
	static const char suffixes[] = "kmg";
	long double digits = 0, exponent = 0;
	bool fraction = false;

	for (; isdigit((unsigned char)*string) || *string == ',' || (*string == '.' && !fraction);
	     string++) {
		if (isdigit((unsigned char)*string)) {
			digits = digits * 10 + (*string - '0');
			exponent -= fraction;
		}
		fraction |= *string == '.';
	}
	const char *suffix = *string ? strchr(suffixes, tolower((unsigned char)*string)) : NULL;
	char *after = (char *)string + (suffix != NULL);

	if (suffix)
		exponent += (long double)(3 * (suffix - suffixes + 1));
	else if (*string == 'e' || *string == 'E')
		exponent += (long double)strtol(string + 1, &after, 10);
	*end = after;
	return exponent < 0 ? digits / powl(10, -exponent) : digits * powl(10, exponent);
}
