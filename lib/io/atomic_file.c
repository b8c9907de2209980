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

/* The names are static, since a signal may come while a file is being freed. */
static struct temporary_name {
	char path[PATH_MAX + 32];
	bool taken;
	atomic_bool exists;
} temporary_names[ATOMIC_FILES_MAX];

static void
remove_and_die(int signal_number)
{
	for (size_t i = 0; i < COUNT_OF(temporary_names); i++)
		if (temporary_names[i].exists)
			unlink(temporary_names[i].path);
	raise(signal_number);
}

/* Returns a new name in the directory that the first `length` bytes of `path` give; or NULL. */
static struct temporary_name *
take_name(const char *path, size_t length)
{
	for (struct temporary_name *name = temporary_names;
	     name < temporary_names + ATOMIC_FILES_MAX; name++)
		if (!name->taken) {
			name->taken = true;
			snprintf(name->path, sizeof(name->path), "%.*s.mawtools-%08x%08x",
			    (int)length, path, arc4random(), arc4random());
			return name;
		}
	errno = EMFILE;
	return NULL;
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
	file->temporary = NULL;
	file->replaces = old != NULL;
	if (strlcpy(file->path, path, PATH_MAX) >= PATH_MAX) {
		errno = ENAMETOOLONG;
		return -1;
	}
	if (follow_links(file->path) || (old && access(file->path, W_OK)) ||
	    !(file->temporary = take_name(file->path, directory_length(file->path))))
		return -1;
	catch_fatal_signals();
	file->fd = open_nameless(file->path);
	if (file->fd < 0) {
		file->temporary->exists = true;
		file->fd =
		    open(file->temporary->path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
	}
	if (file->fd < 0)
		return -1;
	/* Some file systems have no modes to keep. */
	if (old)
		fchmod(file->fd, old->st_mode & 0777);
	return 0;
}

int
atomic_file_complete(struct atomic_file *file)
{
	/* Otherwise a crash could leave neither the old content nor the new. */
	if (file->replaces && fsync(file->fd) && errno != EINVAL)
		return -1;
	if (!file->temporary->exists) {
		char link[32];

		snprintf(link, sizeof(link), "/proc/self/fd/%d", file->fd);
		file->temporary->exists = true;
		if (linkat(AT_FDCWD, link, AT_FDCWD, file->temporary->path, AT_SYMLINK_FOLLOW))
			return -1;
	}
	const int closed = close(file->fd);

	file->fd = -1;
	return closed;
}

int
atomic_file_publish(struct atomic_file *file)
{
	if (rename(file->temporary->path, file->path))
		return -1;
	file->temporary->exists = false;
	return 0;
}

void
atomic_file_close(struct atomic_file *file)
{
	if (file->fd >= 0)
		close(file->fd);
	file->fd = -1;
	if (!file->temporary)
		return;
	if (file->temporary->exists)
		unlink(file->temporary->path);
	file->temporary->exists = file->temporary->taken = false;
	file->temporary = NULL;
}
