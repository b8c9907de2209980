#include "seqio/foreign.h"

#include <string.h>

#include "base/bits.h"
#include "base/error.h"

#define CONVERT "convert it to FASTA, for instance with EMBOSS seqret"
#define VARIANTS "apply it to its reference with bcftools consensus"
#define DOWNLOAD "the download may have failed"

static const struct {
	size_t offset;
	const char *mark, *what, *remedy;
} FORMATS[] = {
    {0, "LOCUS  ", "a GenBank file", CONVERT},
    {0, "LOCUS\t", "a GenBank file", CONVERT},
    {0, "ID   ", "an EMBL or UniProt file", CONVERT},
    {0, "CLUSTAL ", "a Clustal alignment", CONVERT},
    {0, "# STOCKHOLM", "a Stockholm alignment", CONVERT},
    {0, "#NEXUS", "a NEXUS file", CONVERT},
    {0, "##fileformat=VCF", "a VCF file", VARIANTS},
    {0, "#CHROM\tPOS", "a VCF file", VARIANTS},
    {0, "BCF\2", "a BCF file", VARIANTS},
    {0, "##gff-version", "a GFF file", "give the FASTA file that it annotates"},
    {0, "H\tVN:Z:", "a GFA file", "convert it with gfatools gfa2fa"},
    {0, "\x43\x27\x41\x1a", "a 2bit file", "convert it with twoBitToFa"},
    {0, "\x1a\x41\x27\x43", "a 2bit file", "convert it with twoBitToFa"},
    {0, "NCBI.sra", "an SRA archive", "convert it with fasterq-dump"},
    {257, "ustar", "a tar archive", "unpack it, or pipe it through tar -xO"},
    {0, "PK\3\4", "a zip archive", "unpack it, or pipe it from unzip -p"},
    {0, "PK\5\6", "a zip archive", "unpack it, or pipe it from unzip -p"},
    {0, "{\\rtf", "an RTF document", "save it as plain text"},
    {0, "<!DOCTYPE ", "a web page", DOWNLOAD},
    {0, "<!doctype ", "a web page", DOWNLOAD},
    {0, "<html", "a web page", DOWNLOAD},
    {0, "version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"},
};

int
foreign_refuse(const char *file, const uint8_t *data, size_t size)
{
	for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
		size_t offset = FORMATS[i].offset, length = strlen(FORMATS[i].mark);

		/* A mark further in could be a word of some text, which has no NUL before it. */
		if (size >= offset + length &&
		    memcmp(data + offset, FORMATS[i].mark, length) == 0 &&
		    (offset == 0 || data[offset - 1] == '\0'))
			return fail("%s: this is %s; %s", file, FORMATS[i].what, FORMATS[i].remedy);
	}
	return 0;
}
