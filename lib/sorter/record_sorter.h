/* The former names of tuple_sorter.h, for callers that still use them. */
#include "sorter/tuple_sorter.h"

#define RECORD_KINDS TUPLE_KINDS
#define RECORD_SORTER_LEAST TUPLE_SORTER_LEAST
#define record_sorter tuple_sorter
#define record_sorter_plan tuple_sorter_plan
#define record_sorter_new tuple_sorter_new
#define record_sorter_free tuple_sorter_free
#define record_sorter_add tuple_sorter_add
#define record_sorter_close tuple_sorter_close
#define record_sorter_memory tuple_sorter_memory
#define record_sorter_start tuple_sorter_start
#define record_sorter_next tuple_sorter_next
