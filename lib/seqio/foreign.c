/* Knows other formats by their first bytes or the shape of their lines, to name them in errors. */
#include "seqio/foreign.h"

#include <ctype.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "base/bits.h"
#include "base/error.h"

enum { LINES_JUDGED = 100, SHAPE_SIZE = 16 };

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
    {0, "#mega", "a MEGA alignment", CONVERT},
    {0, "#MEGA", "a MEGA alignment", CONVERT},
    {0, "##maf", "a MAF alignment", CONVERT},
    {0, "!!NA_", "a GCG or MSF file", CONVERT},
    {0, "!!AA_", "a GCG or MSF file", CONVERT},
    {0, "PileUp\n", "an MSF alignment", CONVERT},
    {0, "MUSCLE (", "a Clustal alignment", CONVERT},
    {0, "HEADER    ", "a PDB structure", CONVERT},
    {0, "HMMER3/", "an HMMER profile", "give sequences"},
    {0, "##agp-version", "an AGP file", "give the FASTA file that it describes"},
    {0, "#!genome-build", "a GTF file", "give the FASTA file that it annotates"},
    {0, "#gtf-version", "a GTF file", "give the FASTA file that it annotates"},
    {0, "gmaw-sums\t", "the partial sums of a shard", "give it to gmaw-dist --merge"},
    {0, "<?xml ", "an XML file", "fetch the sequences as FASTA"},
    {0, "\x89HDF", "an HDF5 or FAST5 file", "call its bases first"},
    {0, "\x8bPOD", "a POD5 file", "call its bases first"},
    {0, "\x1f\x9d", "a .Z file", "pipe it from gzip -dc"},
    {0, "\x04\x22\x4d\x18", "an LZ4 file", "pipe it from lz4 -dc"},
    {0, "7z\xbc\xaf", "a 7z archive", "unpack it"},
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

/* Whether the line ends as the names of sequence files do, or is the path of a file that exists. */
static bool
is_file_name(const uint8_t *line, size_t length)
{
	static const char *const suffixes[] = {".fa", ".fasta", ".fas", ".fna", ".faa", ".ffn",
	    ".fq", ".fastq", ".sam", ".bam", ".cram", ".gz", ".bgz", ".bz2", ".xz", ".zst"};
	char path[PATH_MAX];
	struct stat status;

	if (length >= sizeof(path))
		return false;
	snprintf(path, sizeof(path), "%.*s", (int)length, (const char *)line);
	const char *suffix = strrchr(path, '.');

	for (size_t i = 0; suffix && i < COUNT_OF(suffixes); i++)
		if (strcasecmp(suffix, suffixes[i]) == 0)
			return !strchr(path, ' ') || strchr(path, '/') || strchr(path, '\t') ||
			    stat(path, &status) == 0;
	return strpbrk(path, "./") && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool
foreign_lists_files(struct sample sample)
{
	for (int lines = 0; is_file_name(sample.line, sample.length); lines++)
		if (lines == LINES_JUDGED || !sample_next_line(&sample))
			return true;
	return false;
}

/* A letter for each of the first fields: N for a whole number, S for a strand, else W. */
static size_t
shape_of(const struct sample *sample, uint8_t separator, char shape[SHAPE_SIZE])
{
	const uint8_t *end = sample->line + sample->length;
	size_t fields = 0;

	memset(shape, 0, SHAPE_SIZE);
	for (const uint8_t *field = sample->line, *at = field; field <= end;
	     field = ++at, fields++) {
		bool number = at < end && *at != separator;

		for (; at < end && *at != separator; at++)
			number &= isdigit(*at) != 0;
		if (fields + 1 < SHAPE_SIZE)
			shape[fields] = (char)(number                      ? 'N'
				: at == field + 1 && strchr("+-.", *field) ? 'S'
									   : 'W');
	}
	return fields;
}

static bool
is_table(struct sample sample, uint8_t separator)
{
	char shape[SHAPE_SIZE];
	const size_t fields = shape_of(&sample, separator, shape);
	int lines = 1;

	for (; lines < LINES_JUDGED && sample_next_line(&sample); lines++)
		if (shape_of(&sample, separator, shape) != fields ||
		    (separator != '\t' &&
			memmem(sample.line, sample.length, (uint8_t[]){separator, ' '}, 2)))
			return false;
	return fields > 1 && lines > 1;
}

const char *
foreign_shape(struct sample sample)
{
	char tabbed[SHAPE_SIZE], spaced[SHAPE_SIZE];

	while (sample.line[0] == '#')
		if (!sample_next_line(&sample))
			return NULL;
	shape_of(&sample, '\t', tabbed);
	shape_of(&sample, ' ', spaced);
	if (fnmatch("?NNNS?NNN*", tabbed, 0) == 0)
		return "a PAF file of alignments";
	if (fnmatch("???NN?S?*", tabbed, 0) == 0)
		return "a GFF or GTF annotation";
	if (fnmatch("?NN*", tabbed, 0) == 0 || sample_starts_with(&sample, "track ") ||
	    sample_starts_with(&sample, "fixedStep ") ||
	    sample_starts_with(&sample, "variableStep "))
		return "BED, a track or a FASTA index";
	if (sample_starts_with(&sample, "S\t") && strlen(tabbed) > 2)
		return "a GFA file";
	if (sample_starts_with(&sample, "BLAST") || sample_starts_with(&sample, "TBLAST"))
		return "a BLAST report";
	if (sample.line[0] == '(' && memchr(sample.line, ';', (size_t)(sample.end - sample.line)) &&
	    !memmem(sample.line, sample.length, ", ", 2))
		return "a Newick tree";
	if (sample_starts_with(&sample, "{\"") || sample_starts_with(&sample, "[{"))
		return "JSON";
	if (is_table(sample, '\t') || is_table(sample, ',') || is_table(sample, ';'))
		return "a table, whose sequences should be cut out";
	if (spaced[0] == 'N' && isdigit(sample.line[sample.length - 1]) &&
	    sample.length < SHAPE_SIZE && sample_next_line(&sample) &&
	    memchr(sample.line, ' ', sample.length))
		return "a PHYLIP alignment or matrix";
	return NULL;
}
