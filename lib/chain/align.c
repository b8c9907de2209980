/*
 * Gotoh's alignment with affine gaps, and a second kind of deletion whose cost is flat.  Letters
 * that agree at either end are passed over first, which leaves most chains a table of a few cells.
 */
#include "chain/align.h"

enum {
	SUBSTITUTION_COST = 12,
	GAP_COST = 15, /* beside a cost for each letter */
	INSERTED_COST = 2,
	DELETED_COST = 1,
	LONG_GAP_COST = GAP_COST + DELETED_COST * (SHORT_GAP_MAX + 1),
	FAR_GAP_COST = 20, /* beside the bits of its length, where that comes to more */

	/*
	 * Within the table a substitution is cheaper, so that several side by side are not written
	 * as an insertion and a deletion.
	 */
	MISMATCH_COST = 8,
	IMPOSSIBLE = 1 << 28,

	SLACK = 24,     /* further columns, for deletions */
	TAIL_MAX = 128, /* a longer stretch beyond the last seed is foreign */
	CELLS_MAX = 1 << 18,
	SEAM = UNKNOWN_BASE + 1 /* a column that stands for bases that were left out */
};

/* How a cell is best reached.  In its byte, 4 << move says that the gap began in an earlier one. */
enum move { DIAGONAL, INSERT, DELETE, DELETE_LONG, MOVES };

/* A base of the genome, and two costs of the last row there: the least, and that of INSERT. */
struct column {
	uint64_t position;
	unsigned base;
	uint32_t cost, inserting;
};

/* Row i has taken i letters of the chain from `from`, and column j as many bases. */
struct table {
	struct aligner *aligner;
	struct point from;
	bool backwards;
	uint64_t rows, width; /* both count the empty first one */
	struct column *columns;
	uint8_t *moves;
};

struct point
edit_end(const struct edit *edit)
{
	struct point end = edit->at;

	if (edit->kind == SUBSTITUTION || edit->kind == INSERTION)
		end.offset += edit->length;
	if (edit->kind == SUBSTITUTION || edit->kind == DELETION)
		end.position += edit->length;
	if (edit->kind == DUPLICATION)
		end.position -= edit->length;
	return end;
}

uint64_t
edit_cost(enum edit_kind kind, uint64_t length)
{
	if (kind == SUBSTITUTION)
		return SUBSTITUTION_COST;
	if (kind == INSERTION)
		return GAP_COST + INSERTED_COST * length;
	return length <= SHORT_GAP_MAX ? GAP_COST + DELETED_COST * length
				       : max_u64(LONG_GAP_COST, FAR_GAP_COST + bit_width(length));
}

/* Returns as align_between. */
static int
add_edit(struct aligner *aligner, struct edit edit, uint64_t bound)
{
	struct edits *edits = &aligner->edits;

	if (RESERVE(edits->items, edits->capacity, edits->count + 1))
		return -1;
	edits->items[edits->count++] = edit;
	edits->cost += edit_cost(edit.kind, edit.length);
	return edits->cost <= bound;
}

/* Gives `table`, which has its size, its memory and the columns that follow its first point. */
static int
table_start(struct table *table)
{
	struct buffer *room = &table->aligner->table;

	if (buffer_reserve(room, table->width * (sizeof(struct column) + table->rows)))
		return -1;
	table->columns = (void *)room->data;
	table->moves = (uint8_t *)(table->columns + table->width);
	for (uint64_t j = 0; j < table->width; j++) {
		const uint64_t position =
		    table->backwards ? table->from.position - j : table->from.position + j - 1;

		table->columns[j] = (struct column){position,
		    genome_base(table->aligner->genome, position), IMPOSSIBLE, IMPOSSIBLE};
	}
	return 0;
}

static uint64_t
offset_of_row(const struct table *table, uint64_t row)
{
	return table->backwards ? table->from.offset - row : table->from.offset + row - 1;
}

/* Returns the cost of a gap that is opened or extended, and marks `cell` if it is extended. */
ALWAYS_INLINE uint32_t
open_or_extend(uint32_t opened, uint32_t extended, enum move move, unsigned *cell)
{
	*cell |= extended <= opened ? 4U << move : 0;
	return extended <= opened ? extended : opened;
}

/* Computes one row from the one before, and returns its least cost. */
static uint32_t
fill_row(const struct table *table, uint64_t row)
{
	const unsigned letter = row ? table->aligner->codes[offset_of_row(table, row)] : 0;
	uint32_t costs[MOVES] = {0, 0, IMPOSSIBLE, IMPOSSIBLE};
	uint32_t corner = row ? IMPOSSIBLE : 0, left = IMPOSSIBLE, least = IMPOSSIBLE;

	for (uint64_t j = 0; j < table->width; j++) {
		struct column *column = &table->columns[j];
		unsigned cell = 0, best = DIAGONAL;

		costs[DIAGONAL] = column->base == SEAM
		    ? IMPOSSIBLE
		    : corner + (j && column->base != letter ? MISMATCH_COST : 0);
		costs[INSERT] = INSERTED_COST +
		    open_or_extend(column->cost + GAP_COST, column->inserting, INSERT, &cell);
		costs[DELETE] =
		    DELETED_COST + open_or_extend(left + GAP_COST, costs[DELETE], DELETE, &cell);
		costs[DELETE_LONG] =
		    open_or_extend(left + LONG_GAP_COST, costs[DELETE_LONG], DELETE_LONG, &cell);
		for (unsigned move = INSERT; move < MOVES; move++)
			best = costs[move] < costs[best] ? move : best;
		table->moves[row * table->width + j] = (uint8_t)(cell | best);
		corner = column->cost;
		column->cost = left = costs[best];
		column->inserting = costs[INSERT];
		least = left < least ? left : least;
	}
	return least;
}

/* Returns whether the last row was reached before the cost passed `bound`. */
static bool
fill(const struct table *table, uint64_t bound)
{
	for (uint64_t row = 0; row < table->rows; row++)
		if (table->aligner->edits.cost + fill_row(table, row) > bound)
			return false;
	return true;
}

static struct point
point_of_cell(const struct table *table, uint64_t row, uint64_t column)
{
	return (struct point){offset_of_row(table, row) + !table->backwards,
	    table->columns[column].position + !table->backwards};
}

/* Adds the edits on the way to column `j` of the last row.  Returns as align_between. */
static int
trace_back(const struct table *table, uint64_t j, uint64_t bound)
{
	int result = 1;

	for (uint64_t i = table->rows - 1; result > 0 && (i || j);) {
		const enum move move = table->moves[i * table->width + j] % MOVES;
		const struct point far = point_of_cell(table, i, j);
		bool longer;

		do {
			longer = table->moves[i * table->width + j] & 4U << move;
			i -= move <= INSERT;
			j -= move != INSERT;
		} while (longer);
		const struct point near = point_of_cell(table, i, j);
		const struct point start = table->backwards ? far : near,
				   end = table->backwards ? near : far;

		if (move == INSERT)
			result = add_edit(table->aligner,
			    (struct edit){INSERTION, start, end.offset - start.offset}, bound);
		else if (move != DIAGONAL)
			result = add_edit(table->aligner,
			    (struct edit){DELETION, start, end.position - start.position}, bound);
		else if (!agrees_after(table->aligner, start))
			result =
			    add_edit(table->aligner, (struct edit){SUBSTITUTION, start, 1}, bound);
	}
	return result;
}

/* Makes the second half of the columns the bases before `end`, behind a seam. */
static void
skip_middle(const struct table *table, uint64_t end)
{
	for (uint64_t j = table->width / 2; j < table->width; j++) {
		struct column *column = &table->columns[j];

		column->position = end - (table->width - j);
		column->base = j == table->width / 2
		    ? SEAM
		    : genome_base(table->aligner->genome, column->position);
	}
}

int
align_between(struct aligner *aligner, struct point from, struct point to, uint64_t bound)
{
	const bool goes_back = to.position < from.position;

	while (from.offset < to.offset && (goes_back || from.position < to.position) &&
	    agrees_after(aligner, from))
		from = (struct point){from.offset + 1, from.position + 1};
	while (from.offset < to.offset && (goes_back || from.position < to.position) &&
	    agrees_before(aligner, to))
		to = (struct point){to.offset - 1, to.position - 1};
	const uint64_t letters = to.offset - from.offset, bases = to.position - from.position;

	if (goes_back)
		return letters || -bases > SPELLED_GAP_MAX
		    ? 0
		    : add_edit(aligner, (struct edit){DUPLICATION, from, -bases}, bound);
	if (!letters && !bases)
		return 1;
	if (!letters || !bases)
		return add_edit(aligner,
		    (struct edit){letters ? INSERTION : DELETION, from, letters + bases}, bound);
	struct table table = {
	    aligner, from, .rows = letters + 1, .width = min_u64(bases, 2 * (letters + SLACK)) + 1};

	if (table.rows > CELLS_MAX / table.width)
		return 0;
	if (table_start(&table))
		return -1;
	if (table.width <= bases)
		skip_middle(&table, to.position);
	return fill(&table, bound) ? trace_back(&table, table.width - 1, bound) : 0;
}

int
align_outwards(struct aligner *aligner, struct point from, bool backwards, uint64_t bound)
{
	while (backwards && agrees_before(aligner, from))
		from = (struct point){from.offset - 1, from.position - 1};
	while (!backwards && agrees_after(aligner, from))
		from = (struct point){from.offset + 1, from.position + 1};
	const uint64_t letters = backwards ? from.offset : aligner->length - from.offset;
	const uint64_t bases =
	    backwards ? from.position - aligner->record_start : aligner->record_end - from.position;

	if (!letters)
		return 1;
	if (letters > TAIL_MAX)
		return add_edit(aligner,
		    (struct edit){INSERTION, {backwards ? 0 : from.offset, from.position}, letters},
		    bound);
	struct table table = {aligner, from, backwards, .rows = letters + 1,
	    .width = min_u64(bases, letters + SLACK) + 1};
	uint64_t best = min_u64(letters, bases);

	if (table_start(&table))
		return -1;
	if (!fill(&table, bound))
		return 0;
	for (uint64_t j = 0; j < table.width; j++)
		if (table.columns[j].cost < table.columns[best].cost)
			best = j;
	return trace_back(&table, best, bound);
}
