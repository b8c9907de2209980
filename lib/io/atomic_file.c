/* Writes a file beside its destination, and renames it into place when it is whole. */
#include "io/atomic_file.h"

#include <bsd/stdlib.h>
#include <bsd/string.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/bits.h"

enum { LINKS_MAX = 40 };

static char temporary_name[PATH_MAX + 32];
static atomic_bool has_temporary_name;

static void
remove_and_die(int signal_number)
{
	if (has_temporary_name)
		unlink(temporary_name);
	raise(signal_number);
}

static void
catch_fatal_signals(void)
{
	static const int fatal[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXCPU};
	const struct sigaction action = {
	    .sa_handler = remove_and_die, .sa_flags = (int)SA_RESETHAND};
	struct sigaction old;

	for (size_t i = 0; i < COUNT_OF(fatal); i++)
		if (sigaction(fatal[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN)
			sigaction(fatal[i], &action, NULL);
}

/* The length of a path's directory, with its last slash. */
static size_t
directory_length(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? (size_t)(slash - path) + 1 : 0;
}

/* Replaces a symbolic link by what it holds.  Returns 1, 0 for any other path, or -1. */
static int
follow_link(char path[PATH_MAX])
{
	char target[PATH_MAX];
	ssize_t size = readlink(path, target, sizeof(target) - 1);

	if (size < 0)
		return 0;
	target[size] = '\0';
	path[target[0] == '/' ? 0 : directory_length(path)] = '\0';
	errno = ENAMETOOLONG;
	return strlcat(path, target, PATH_MAX) < PATH_MAX ? 1 : -1;
}

/* Renaming over a link would replace the link, where a shell's > writes through it. */
static int
follow_links(char path[PATH_MAX])
{
	for (int links = 0; links < LINKS_MAX; links++) {
		int followed = follow_link(path);

		if (followed <= 0)
			return followed;
	}
	errno = ELOOP;
	return -1;
}

bool
path_names_descriptor(const char *path, int *descriptor)
{
	char at[PATH_MAX], directory[PATH_MAX + 1], real[PATH_MAX], own[PATH_MAX];
	int links = 0;

	*descriptor = -1;
	strlcpy(at, path, sizeof(at));
	do {
		snprintf(directory, sizeof(directory), "%.*s.", (int)directory_length(at), at);
		if (!realpath(directory, real) || fnmatch("/proc/[0-9]*/fd", real, 0) != 0)
			continue;
		char *end;
		long number = strtol(at + directory_length(at), &end, 10);

		if (realpath("/proc/self/fd", own) && strcmp(real, own) == 0 && !*end &&
		    end[-1] != '/' && number >= 0 && number <= INT_MAX)
			*descriptor = (int)number;
		return true;
	} while (++links < LINKS_MAX && follow_link(at) > 0);
	return false;
}

static int
open_nameless(const char *path)
{
	char directory[PATH_MAX + 1];

	if (access("/proc/self/fd", X_OK))
		return -1;
	snprintf(directory, sizeof(directory), "%.*s.", (int)directory_length(path), path);
	return open(directory, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
}

int
atomic_file_open(struct atomic_file *file, const char *path, const struct stat *old)
{
	file->fd = -1;
	file->replaces = old != NULL;
	if (strlcpy(file->path, path, PATH_MAX) >= PATH_MAX) {
		errno = ENAMETOOLONG;
		return -1;
	}
	if (follow_links(file->path) || (old && access(file->path, W_OK)))
		return -1;
	snprintf(temporary_name, sizeof(temporary_name), "%.*s.mawtools-%08x%08x",
	    (int)directory_length(file->path), file->path, arc4random(), arc4random());
	catch_fatal_signals();
	file->fd = open_nameless(file->path);
	if (file->fd < 0) {
		has_temporary_name = true;
		file->fd = open(temporary_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	}
	if (file->fd < 0)
		return -1;
	/* Some file systems have no modes to keep. */
	if (old)
		fchmod(file->fd, old->st_mode & 0777);
	return 0;
}

int
atomic_file_publish(struct atomic_file *file)
{
	/* Otherwise a crash could leave neither the old content nor the new. */
	if (file->replaces && fsync(file->fd) && errno != EINVAL)
		return -1;
	if (!has_temporary_name) {
		char link[32];

		snprintf(link, sizeof(link), "/proc/self/fd/%d", file->fd);
		has_temporary_name = true;
		if (linkat(AT_FDCWD, link, AT_FDCWD, temporary_name, AT_SYMLINK_FOLLOW))
			return -1;
	}
	int closed = close(file->fd);

	file->fd = -1;
	if (closed || rename(temporary_name, file->path))
		return -1;
	has_temporary_name = false;
	return 0;
}

void
atomic_file_close(struct atomic_file *file)
{
	if (file->fd >= 0)
		close(file->fd);
	if (has_temporary_name)
		unlink(temporary_name);
	file->fd = -1;
	has_temporary_name = false;
}
