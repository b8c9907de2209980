/* Checks a CRAM's reference, and keeps htslib from downloading another. */
#include "seqio/cram_reference.h"

#include <htslib/faidx.h>
#include <stdlib.h>

#include "base/memory.h"
#include "io/source.h"
#include "seqio/sidecar.h"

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

static int
check_sequences(const faidx_t *index, const char *path, const sam_hdr_t *header)
{
	for (int i = 0; header && i < sam_hdr_nref(header); i++)
		if (!faidx_has_seq(index, sam_hdr_tid2name(header, i)))
			return fail("%s: it lacks '%s', which the alignments' header names", path,
			    sam_hdr_tid2name(header, i));
	return 0;
}

/* The CRAM decoder passes over a malformed .fai, and crashes on one that cannot be read. */
int
cram_set_reference(samFile *file, const char *path, const sam_hdr_t *header)
{
	char local[PATH_MAX];
	struct source *source = source_open(path, 1);

	if (!source)
		return -1;
	const bool usable = source_facts(source).path && path_for_htslib(path, local) &&
	    !strstr(local, HTS_IDX_DELIM);

	source_close(source);
	faidx_t *index = usable ? fai_load(local) : NULL;
	int result = index && hts_set_fai_filename(file, local) >= 0
	    ? check_sequences(index, path, header)
	    : fail("%s: --reference needs a FASTA file, plain or BGZF, that samtools faidx can "
		   "index",
		  path);

	fai_destroy(index);
	return result;
}
