/*
 * Preloaded into a command, this runs it once as it is, and then once for each fault of the kind
 * that SWEEP names.  Each run is a fork that calls main, which saves loading the libraries.
 *
 *   allocation, read, write, thread: the first such call fails, then the second, and so on.  The
 *       command must fail, or else give its usual output.
 *   cut, change: standard input is cut at each length from 1, or has each of its bytes changed. The
 * command must fail.
 *
 * SWEEP_STEP=N tries only every Nth fault.
 * To fail is to exit with status 1 and one line of error.  The sweep prints how many runs did so,
 * and exits with 0 if all behaved.
 */
#include <sys/mman.h>
#include <sys/wait.h>

#include <dlfcn.h>
#include <err.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum kind { ALLOCATION, READ, WRITE, THREAD, CUT, CHANGE, KINDS };
enum { SECONDS_MAX = 60, CONTENT_MAX = 1 << 22, EVERY_CALL_UP_TO = 64, MISBEHAVED = 3 };

static const char *const KIND_NAMES[] = {"allocation", "read", "write", "thread", "cut", "change"};

struct content {
	size_t size;
	char bytes[CONTENT_MAX + 1];
};

typedef int main_function(int argc, char **argv, char **environment);

static main_function *command_main;
static enum kind armed = KINDS;
static long doomed_call;
static atomic_long *calls; /* shared with the sweep */
static struct content input, usual, output, errors;

static bool
fails(enum kind kind, int cause)
{
	if (kind != armed || (*calls)++ != doomed_call)
		return false;
	errno = cause;
	return true;
}

#define REAL(function)                                                                             \
	static __typeof__(function) *_Atomic found;                                                \
	__typeof__(function) *real = found;                                                        \
	if (!real)                                                                                 \
	found = real = dlsym(RTLD_NEXT, #function)

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved. */
void *
malloc(size_t size)
{
	REAL(malloc);
	return fails(ALLOCATION, ENOMEM) ? NULL : real(size);
}

void *
calloc(size_t count, size_t size)
{
	REAL(calloc);
	return fails(ALLOCATION, ENOMEM) ? NULL : real(count, size);
}

void *
realloc(void *old, size_t size)
{
	REAL(realloc);
	return fails(ALLOCATION, ENOMEM) ? NULL : real(old, size);
}

void *
aligned_alloc(size_t alignment, size_t size)
{
	REAL(aligned_alloc);
	return fails(ALLOCATION, ENOMEM) ? NULL : real(alignment, size);
}

void *
mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
	REAL(mmap);
	return fails(ALLOCATION, ENOMEM) ? MAP_FAILED
					 : real(address, size, protection, flags, fd, offset);
}

void *
mremap(void *address, size_t old_size, size_t size, int flags, ...)
{
	REAL(mremap);
	return fails(ALLOCATION, ENOMEM) ? MAP_FAILED : real(address, old_size, size, flags);
}

ssize_t
read(int fd, void *to, size_t size)
{
	REAL(read);
	return fails(READ, EIO) ? -1 : real(fd, to, size);
}

ssize_t
pread(int fd, void *to, size_t size, off_t offset)
{
	REAL(pread);
	return fails(READ, EIO) ? -1 : real(fd, to, size, offset);
}

ssize_t
write(int fd, const void *from, size_t size)
{
	REAL(write);
	return fd != STDERR_FILENO && fails(WRITE, ENOSPC) ? -1 : real(fd, from, size);
}

ssize_t
pwrite(int fd, const void *from, size_t size, off_t offset)
{
	REAL(pwrite);
	return fails(WRITE, ENOSPC) ? -1 : real(fd, from, size, offset);
}

int
pthread_create(
    pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument)
{
	REAL(pthread_create);
	return fails(THREAD, EAGAIN) ? EAGAIN : real(thread, attributes, run, argument);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

static void
load(int fd, struct content *content)
{
	ssize_t size = pread(fd, content->bytes, CONTENT_MAX, 0);

	if (size < 0 || size == CONTENT_MAX)
		errx(MISBEHAVED, "sweep: input and output must be files of under %d bytes",
		    CONTENT_MAX);
	content->size = (size_t)size;
	content->bytes[size] = '\0';
}

/* Fills the files that will be a run's standard input, output and error. */
static void
prepare(int files[3], enum kind kind, long fault)
{
	size_t size = kind == CUT ? (size_t)fault : input.size;

	for (int fd = 0; fd < 3; fd++)
		if ((files[fd] = memfd_create("sweep", 0)) < 0)
			err(MISBEHAVED, "sweep");
	if (pwrite(files[0], input.bytes, size, 0) != (ssize_t)size ||
	    (kind == CHANGE &&
		pwrite(files[0], &(char){(char)(input.bytes[fault] ^ (1 + fault * 37 % 255))}, 1,
		    fault) != 1))
		err(MISBEHAVED, "sweep");
}

/* Returns the wait status. */
static int
run(enum kind kind, long fault, int argc, char **argv)
{
	int files[3], status;

	prepare(files, kind, fault);
	*calls = 0;

	pid_t child = fork();

	if (child == 0) {
		for (int fd = 0; fd < 3; fd++)
			dup2(files[fd], fd);
		alarm(SECONDS_MAX);
		armed = kind;
		doomed_call = fault;
		_exit(command_main(argc, argv, environ));
	}
	if (child < 0 || waitpid(child, &status, 0) < 0)
		err(MISBEHAVED, "sweep");
	load(files[1], &output);
	load(files[2], &errors);
	for (int fd = 0; fd < 3; fd++)
		close(files[fd]);
	return status;
}

static bool
failed_well(int status)
{
	const char *end = strchr(errors.bytes, '\n');

	return WIFEXITED(status) && WEXITSTATUS(status) == 1 && end && end[1] == '\0' &&
	    !strstr(errors.bytes, "unknown reason");
}

static bool
gave_the_usual(int status)
{
	return status == 0 && output.size == usual.size &&
	    memcmp(output.bytes, usual.bytes, usual.size) == 0;
}

static enum kind
kind_named(const char *name)
{
	for (enum kind kind = 0; kind < KINDS; kind++)
		if (name && strcmp(name, KIND_NAMES[kind]) == 0)
			return kind;
	errx(MISBEHAVED, "sweep: SWEEP names no kind of fault");
}

static int
sweep(int argc, char **argv, char **environment)
{
	enum kind kind = kind_named(getenv("SWEEP"));
	bool damages = kind == CUT || kind == CHANGE;
	const char *step = getenv("SWEEP_STEP");
	long failures = 0, wrong = 0, stride = step ? strtol(step, NULL, 10) : 1;

	(void)environment;
	calls =
	    mmap(NULL, sizeof(*calls), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (calls == MAP_FAILED)
		err(MISBEHAVED, "sweep");
	load(STDIN_FILENO, &input);

	int status = run(damages ? KINDS : kind, -1, argc, argv);

	if (status != 0)
		errx(MISBEHAVED, "sweep: with no fault, wait status %#x: %s", status, errors.bytes);
	memcpy(&usual, &output, sizeof(output.size) + output.size);
	for (long fault = kind == CUT, end = damages ? (long)input.size : *calls; fault < end;
	     fault += stride + (damages ? 0 : fault / EVERY_CALL_UP_TO)) {
		status = run(kind, fault, argc, argv);
		if (failed_well(status)) {
			failures++;
		} else if (damages || !gave_the_usual(status)) {
			warnx("%s %ld: wait status %#x: %s", KIND_NAMES[kind], fault, status,
			    errors.bytes);
			wrong++;
		}
	}
	dprintf(STDOUT_FILENO, "%ld\n", failures);
	return wrong > 0 ? MISBEHAVED : 0;
}

int __libc_start_main(main_function *main, int argc, char **argv, void *init, void *fini,
    void *loader_fini, void *stack);

int
__libc_start_main(main_function *main, int argc, char **argv, void *init, void *fini,
    void *loader_fini, void *stack)
{
	REAL(__libc_start_main);
	command_main = main;
	return real(sweep, argc, argv, init, fini, loader_fini, stack);
}
