#include "seqio/sidecar.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

bool
sidecar_find(const char *path, const char *ending, const char *suffix, char found[PATH_MAX])
{
	struct stat file, sidecar;

	if (!path || strlen(path) < strlen(ending))
		return false;
	int stem = (int)(strlen(path) - strlen(ending));

	if (strcmp(path + stem, ending) != 0 ||
	    snprintf(found, PATH_MAX, "%s%.*s%s", path[0] == '/' ? "" : "./", stem, path, suffix) >=
		PATH_MAX ||
	    stat(path, &file) < 0 || stat(found, &sidecar) < 0 || !S_ISREG(sidecar.st_mode) ||
	    access(found, R_OK) < 0)
		return false;
	if (sidecar.st_mtime < file.st_mtime)
		verbose("%s: not used, as it is older than %s", found, path);
	return sidecar.st_mtime >= file.st_mtime;
}
