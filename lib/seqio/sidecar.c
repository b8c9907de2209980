/* Finds the index that lies beside a file, and judges it by its age. */
#include "seqio/sidecar.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/error.h"

bool
path_for_htslib(const char *path, char local[PATH_MAX])
{
	return snprintf(local, PATH_MAX, "%s%s", path[0] == '/' ? "" : "./", path) < PATH_MAX;
}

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
	const bool older = sidecar.st_mtim.tv_sec == file.st_mtim.tv_sec
	    ? sidecar.st_mtim.tv_nsec < file.st_mtim.tv_nsec
	    : sidecar.st_mtim.tv_sec < file.st_mtim.tv_sec;

	if (older)
		verbose("%s: not used, as it is older than %s", found, path);
	return !older;
}
