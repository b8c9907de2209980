/* Fills an FM-index from segments of rows. */
#include "match/fm_index.h"

#include "base/machine.h"
#include "base/tasks.h"

enum { SUPERBLOCK = 1 << FM_SUPERBLOCK_BITS };

/* The table has an entry for about this many rows, up to a length of its words. */
enum { TABLE_ROWS = 256, TABLE_LETTERS_MAX = 12 };

/* There is a row after the last, with an LCP of 0, for the end of a range. */
static uint64_t
count_superblocks(uint64_t rows)
{
	return rows / SUPERBLOCK + 1;
}

struct fm_index
fm_index_shape(unsigned bits, unsigned letters, uint64_t rows)
{
	letters = (unsigned)max_u64(letters, 4);
	const uint64_t table_letters = min_u64(bit_width(rows / TABLE_ROWS) / 2, TABLE_LETTERS_MAX);

	return (struct fm_index){bits, letters, rows, .stride = bits + 1 + divide_up(letters, 4),
	    .table_letters = bits == 2 ? (unsigned)max_u64(table_letters, 1) : 0};
}

/* The numbers that the table takes: a multiple of 8. */
static uint64_t
table_size(const struct fm_index *index)
{
	return index->table_letters ? UINT64_C(2) << 2 * index->table_letters : 0;
}

/* The numbers that a level of minima takes. */
static uint64_t
level_size(uint64_t rows, unsigned level)
{
	uint64_t size = count_superblocks(rows) * SUPERBLOCK;

	for (unsigned i = 0; i <= level; i++)
		size = divide_up(size / FM_LCP_BLOCK, FM_LCP_BLOCK) * FM_LCP_BLOCK;
	return size;
}

uint64_t
fm_index_memory(const struct fm_index *index)
{
	const uint64_t superblocks = count_superblocks(index->rows);
	uint64_t numbers = superblocks * (SUPERBLOCK / 8 + SUPERBLOCK / 64 * index->stride) +
	    level_size(index->rows, 0) + (superblocks + 1) * index->letters + table_size(index);

	for (unsigned level = 0; level < FM_LEVELS_MAX; level++)
		numbers += level_size(index->rows, level);
	return numbers * sizeof(uint64_t);
}

/* The blocks come last, since appending writes one block too far. */
int
fm_index_allocate(struct fm_index *index)
{
	const uint64_t superblocks = count_superblocks(index->rows);

	if (pages_reserve(&index->pages,
		fm_index_memory(index) + CACHE_LINE + index->stride * sizeof(uint64_t), 1,
		PAGES_DENSE))
		return -1;
	index->lcp = index->pages.data;
	index->large_before = (uint64_t *)index->pages.data + superblocks * SUPERBLOCK / 8;
	uint64_t *next = index->large_before + level_size(index->rows, 0);

	for (unsigned level = 0; level < FM_LEVELS_MAX; next += level_size(index->rows, level++))
		index->minima[level] = next;
	index->table = index->table_letters ? (void *)next : NULL;
	next += table_size(index);
	index->superblocks = next;
	index->blocks = next + divide_up((superblocks + 1) * index->letters, 8) * 8;
	return 0;
}

/* One bit of each of 64 bytes.  The product gathers eight of them in its highest byte. */
ALWAYS_INLINE uint64_t
gather_bits(const uint8_t *bytes, unsigned bit)
{
	uint64_t bits = 0;

	for (unsigned i = 0; i < 64; i += 8)
		bits |= (load_le64(bytes + i) >> bit & UINT64_MAX / 255) *
			UINT64_C(0x0102040810204080) >>
		    56 << i;
	return bits;
}

/* Returns the number of large LCPs. */
ALWAYS_INLINE size_t
encode_rows_body(
    unsigned bits, unsigned letters, const struct suffix_rows *given, uint8_t *planes, uint8_t *lcp)
{
	const struct suffix_rows rows = *given;
	size_t large = 0;

	for (size_t first = 0; first < rows.count; first += 64) {
		uint8_t codes[64] = {0}, breaks[64] = {0};

		for (size_t i = 0; i < min_u64(64, rows.count - first); i++) {
			const unsigned left =
			    (unsigned)(rows.suffixes[first + i] >> rows.left_shift) &
			    rows.left_mask;

			breaks[i] = left == letters;
			codes[i] = (uint8_t)(left == letters ? 0 : left);
			lcp[first + i] = (uint8_t)min_u64(rows.lcp[first + i], FM_LARGE);
			large += rows.lcp[first + i] >= FM_LARGE;
		}
		for (unsigned bit = 0; bit <= bits; bit++, planes += sizeof(uint64_t))
			store_le64(
			    planes, bit < bits ? gather_bits(codes, bit) : gather_bits(breaks, 0));
	}
	return large;
}

WITH_AVX2_CLONE(size_t, encode_rows, encode_rows_body,
    (unsigned bits, unsigned letters, const struct suffix_rows *rows, uint8_t *planes,
	uint8_t *lcp),
    (bits, letters, rows, planes, lcp))

static size_t
planes_size(unsigned bits, size_t rows)
{
	return divide_up(rows, 64) * (bits + 1) * sizeof(uint64_t);
}

int
fm_segment_encode(
    unsigned bits, unsigned letters, const struct suffix_rows *rows, struct buffer *to)
{
	const size_t planes = planes_size(bits, rows->count);

	if (buffer_reserve(to, FM_SEGMENT_HEAD + planes + rows->count))
		return -1;
	uint8_t *head = to->data + to->size;
	size_t large = encode_rows(
	    bits, letters, rows, head + FM_SEGMENT_HEAD, head + FM_SEGMENT_HEAD + planes);

	store_le32(head, (uint32_t)rows->count);
	store_le32(head + 4, (uint32_t)large);
	to->size += FM_SEGMENT_HEAD + planes + rows->count;
	if (buffer_reserve(to, large * sizeof(uint64_t)))
		return -1;
	for (const uint64_t *lcp = rows->lcp; large > 0; lcp++)
		if (*lcp >= FM_LARGE) {
			store_le64(to->data + to->size, *lcp);
			to->size += sizeof(uint64_t);
			large--;
		}
	return 0;
}

size_t
fm_segment_size(const struct fm_index *index, const uint8_t *head)
{
	const size_t rows = load_le32(head), large = load_le32(head + 4);

	if (rows == 0 || rows > min_u64(SUFFIX_ROWS_MAX, index->rows - index->filled) ||
	    large > rows)
		return 0;
	return FM_SEGMENT_HEAD + planes_size(index->bits, rows) + rows + large * sizeof(uint64_t);
}

void
fm_index_append(struct fm_index *index, const uint8_t *segment)
{
	const size_t rows = load_le32(segment), stride = index->stride;
	const unsigned shift = index->filled % 64, bits = index->bits;
	const uint8_t *next = segment + FM_SEGMENT_HEAD;
	uint64_t *block = index->blocks + index->filled / 64 * stride;

	for (size_t first = 0; first < rows; first += 64, block += stride)
		for (unsigned bit = 0; bit <= bits; bit++, next += sizeof(uint64_t)) {
			const uint64_t plane =
			    load_le64(next) & UINT64_MAX >> (64 - min_u64(64, rows - first));

			block[bit] |= plane << shift;
			block[stride + bit] = plane >> 1 >> (63 - shift);
		}
	memcpy(index->lcp + index->filled, next, rows);
	index->filled += rows;
}

int
fm_index_append_large(struct fm_index *index, const uint8_t *data, size_t size)
{
	const size_t count = size / sizeof(uint64_t);

	if (count &&
	    pages_reserve(
		&index->large_pages, index->large_count + count, sizeof(uint64_t), PAGES_SPARSE))
		return -1;
	index->large = index->large_pages.data;
	for (size_t i = 0; i < count; i++)
		index->large[index->large_count++] = load_le64(data + i * sizeof(uint64_t));
	return 0;
}

/*
 * Counts within one superblock: leaves each letter's total in its entries, and in each LCP block
 * its own number of large LCPs.
 */
ALWAYS_INLINE int
count_superblock_body(struct fm_index *index, uint64_t superblock, unsigned thread)
{
	uint64_t *totals = index->superblocks + superblock * index->letters;
	const uint64_t first = superblock * SUPERBLOCK,
		       end = min_u64(first + SUPERBLOCK, index->rows + 1);

	(void)thread;
	for (uint64_t row = first; row < end; row += 64) {
		uint64_t *block = index->blocks + row / 64 * index->stride;
		const uint64_t real =
		    index->rows - row < 64 ? low_bits(index->rows % 64) : UINT64_MAX;

		for (unsigned letter = 0; letter < index->letters; letter++) {
			memcpy((uint8_t *)(block + index->bits + 1) + 2 * letter,
			    &(uint16_t){(uint16_t)totals[letter]}, 2);
			totals[letter] +=
			    count_ones(fm_rows_with(block, index->bits, letter) & real);
		}
	}
	for (uint64_t row = first; row < end; row += FM_LCP_BLOCK) {
		const uint8_t *lcp = index->lcp + row;
		uint8_t least = FM_LARGE, large = 0;

		for (size_t i = 0; i < FM_LCP_BLOCK; i++) {
			least = lcp[i] < least ? lcp[i] : least;
			large = (uint8_t)(large + (lcp[i] == FM_LARGE));
		}
		index->minima[0][row / FM_LCP_BLOCK] = least;
		index->large_before[row / FM_LCP_BLOCK] = large;
	}
	return 0;
}

WITH_AVX2_CLONE(int, count_superblock, count_superblock_body,
    (void *index, size_t task, unsigned thread), (index, task, thread))

/* The empty suffixes come first, and then those of each letter. */
static void
add_up_letters(struct fm_index *index)
{
	const uint64_t superblocks = count_superblocks(index->rows);
	uint64_t row = index->rows;

	for (unsigned letter = index->letters; letter-- > 0;) {
		index->superblocks[superblocks * index->letters + letter] = row;
		for (uint64_t superblock = superblocks; superblock-- > 0;) {
			uint64_t *entry = &index->superblocks[superblock * index->letters + letter];

			*entry = row -= *entry;
		}
	}
}

static bool
summarise_lcps(struct fm_index *index)
{
	uint64_t large = 0, count = index->rows / FM_LCP_BLOCK + 1;

	for (uint64_t block = 0; block < count; block++) {
		const uint64_t own = index->large_before[block];
		uint64_t *least = &index->minima[0][block];

		index->large_before[block] = large;
		if ((large += own) > index->large_count)
			return false;
		for (uint64_t i = 0; own == FM_LCP_BLOCK && i < own; i++)
			*least = min_u64(i ? *least : UINT64_MAX, index->large[large - own + i]);
	}
	for (uint64_t i = 0; i < index->large_count; i++)
		if (index->large[i] < FM_LARGE)
			return false;
	for (unsigned level = 1; level < FM_LEVELS_MAX; level++) {
		count = divide_up(count, FM_LCP_BLOCK);
		for (uint64_t i = 0; i < count * FM_LCP_BLOCK; i++) {
			const uint64_t below = index->minima[level - 1][i];
			uint64_t *least = &index->minima[level][i / FM_LCP_BLOCK];

			*least = i % FM_LCP_BLOCK ? min_u64(*least, below) : below;
		}
	}
	return large == index->large_count;
}

/* Fills the table a length at a time, in place: the words with A in front come last. */
static void
fill_table(const struct fm_index *index)
{
	struct fm_range *table = index->table;

	table[0] = (struct fm_range){0, index->rows};
	for (uint64_t words = 1; 2 * words < table_size(index); words *= 4)
		for (unsigned letter = 4; letter-- > 0;)
			for (uint64_t word = 0; word < words; word++)
				table[letter * words + word] = (struct fm_range){
				    fm_prepend(index, table[word].low, letter, true),
				    fm_prepend(index, table[word].high, letter, true)};
}

int
fm_index_finish(struct fm_index *index, uint64_t text_letters, unsigned threads)
{
	if (index->filled != index->rows || index->lcp[0] != 0)
		return 1;
	if (tasks_run(threads, count_superblocks(index->rows), count_superblock, index))
		return -1;
	add_up_letters(index);
	if (!summarise_lcps(index) || index->rows - index->superblocks[0] != text_letters)
		return 1;
	if (index->table)
		fill_table(index);
	return 0;
}
