/* Checks a CRAM's reference, and keeps htslib from downloading another. */
#include "seqio/cram_reference.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/source.h"
#include "seqio/fasta_index.h"
#include "seqio/sidecar.h"

enum { DIGESTED = 1 << 20, MD5_BYTES = 16 };

/* htslib asks a server for references, unless REF_PATH lists only absolute paths. */
int
cram_keep_search_local(void)
{
	const char *path = getenv("REF_PATH");
	bool local = path && path[0] == '/';

	for (const char *colon = path; local && (colon = strchr(colon + 1, ':'));)
		local = colon[1] == '/' && colon[2] != '/';
	if (local)
		return 0;
	return setenv("REF_PATH", "/dev/null/%s", 1) < 0 ? memory_exhausted() : 0;
}

/* The CRAM decoder passes over a malformed .fai, and crashes on one that cannot be read. */
static faidx_t *
load_genome(samFile *file, const char *local)
{
	faidx_t *genome = strstr(local, HTS_IDX_DELIM) ? NULL : fai_load(local);

	if (genome && hts_set_opt(file, CRAM_OPT_REFERENCE, local) >= 0)
		return genome;
	fai_destroy(genome);
	return NULL;
}

/*
 * htslib takes whatever index lies beside a FASTA, so it gets a link in a new directory.  It keeps
 * what it has opened, so the directory can go at once.
 */
static faidx_t *
load_with_new_index(samFile *file, const char *path)
{
	static const char *const NAMES[] = {"genome.fa.fai", "genome.fa.gzi", "genome.fa"};
	char target[PATH_MAX], directory[PATH_MAX], name[PATH_MAX + sizeof("/genome.fa.fai")];
	const char *parent = getenv("TMPDIR");
	faidx_t *genome = NULL;

	snprintf(directory, sizeof(directory), "%s/mawtools-XXXXXX",
	    parent && parent[0] == '/' ? parent : "/tmp");
	if (!realpath(path, target) || !mkdtemp(directory)) {
		(void)fail_errno("%s: cannot make a temporary index", path);
		return NULL;
	}
	snprintf(name, sizeof(name), "%s/genome.fa", directory);
	if (symlink(target, name) == 0)
		genome = load_genome(file, name);
	for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
		snprintf(name, sizeof(name), "%s/%s", directory, NAMES[i]);
		unlink(name);
	}
	rmdir(directory);
	return genome;
}

/* Returns 1 if the FASTA of `source` has a .fai that fits it, or none at all; else 0, or -1. */
static int
index_is_safe(struct source *source)
{
	struct fasta_index index = {0};
	char fai[PATH_MAX];

	if (source_starts_with(source, ">", 1) < 0)
		return -1;
	if (snprintf(fai, sizeof(fai), "%s.fai", source_facts(source).path) >= PATH_MAX ||
	    access(fai, F_OK) < 0)
		return 1;
	const int fits = fasta_index_open(&index, source);

	fasta_index_close(&index);
	return fits;
}

faidx_t *
cram_set_reference(samFile *file, const char *path)
{
	char local[PATH_MAX];
	struct source *source = source_open(path, 1);
	const int safe = source && source_facts(source).path && path_for_htslib(path, local)
	    ? index_is_safe(source)
	    : -1;

	source_close(source);
	faidx_t *genome = safe > 0 ? load_genome(file, local) : NULL;

	if (!genome && (safe < 0 || !(genome = load_with_new_index(file, path))))
		(void)fail(
		    "%s: --reference needs a FASTA file, plain or BGZF, that samtools faidx can "
		    "index",
		    path);
	return genome;
}

/* Sets `hex` to the MD5 of the sequence `name`, of `length` bases, in capitals.  0 or -1. */
static int
digest_sequence(const faidx_t *genome, const char *name, hts_pos_t length, char *hex)
{
	hts_md5_context *md5 = hts_md5_init();
	uint8_t digest[MD5_BYTES];
	hts_pos_t at = 0, got = 1;

	if (!md5)
		return memory_exhausted();
	for (; at < length && got > 0; at += got) {
		char *bases = faidx_fetch_seq64(genome, name, at, at + DIGESTED - 1, &got);

		for (hts_pos_t i = 0; bases && i < got; i++)
			bases[i] = (char)toupper((uint8_t)bases[i]);
		if (bases)
			hts_md5_update(md5, bases, (unsigned long)got);
		else
			got = 0;
		free(bases);
	}
	hts_md5_final(digest, md5);
	hts_md5_hex(hex, digest);
	hts_md5_destroy(md5);
	return at < length ? fail("cannot read '%s' in the file of --reference", name) : 0;
}

int
cram_check_sequence(const faidx_t *genome, const char *path, sam_hdr_t *header, int number)
{
	const char *name = sam_hdr_tid2name(header, number);
	const hts_pos_t length = sam_hdr_tid2len(header, number);
	kstring_t wanted = KS_INITIALIZE;
	char found[2 * MD5_BYTES + 1];

	if (!faidx_has_seq(genome, name))
		return fail("%s: it lacks '%s', which the alignments' header names", path, name);
	if (faidx_seq_len(genome, name) != (int)length)
		return fail("%s: it is not the alignments' genome: its '%s' has another length",
		    path, name);
	const int lookup = sam_hdr_find_tag_id(header, "SQ", "SN", name, "M5", &wanted);
	int result = lookup < -1 ? fail("htslib cannot take the alignments' header") : 0;

	if (lookup == 0 && (result = digest_sequence(genome, name, length, found)) == 0 &&
	    strcasecmp(found, wanted.s) != 0)
		result =
		    fail("%s: it is not the alignments' genome: its '%s' has another checksum (M5)",
			path, name);
	ks_free(&wanted);
	return result;
}
