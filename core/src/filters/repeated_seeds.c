#include "filters/repeated_seeds.h"

#include <stdlib.h>
#include <string.h>

/* Positions are compared by their bits, which unlike doubles have an order even if NaN. */
typedef struct {
  uint64_t bits[3];
  int64_t number;
  int process;
} sorted_seed;

static int by_position(const void* first, const void* second) {
  const sorted_seed* a = first;
  const sorted_seed* b = second;
  const int order = memcmp(a->bits, b->bits, sizeof a->bits);
  return order != 0 ? order : (a->number > b->number) - (a->number < b->number);
}

uslip_status uslip_flag_repeats(uslip_run* run, const int64_t* starts, const vec3* points,
                                bool** repeats) {
  const int64_t count = starts[run->processes->count];
  sorted_seed* seeds = uslip_pool_take(run->context, &run->scratch, count, sizeof *seeds);
  USLIP_NEED(seeds);
  USLIP_NEED(*repeats = uslip_pool_take(run->context, &run->scratch, count, sizeof **repeats));
  for (int p = 0; p < run->processes->count; ++p) {
    for (int64_t n = starts[p]; n < starts[p + 1]; ++n) {
      seeds[n] = (sorted_seed){.number = n, .process = p};
      memcpy(seeds[n].bits, &points[n], sizeof(vec3));
    }
  }
  qsort(seeds, count, sizeof *seeds, by_position);
  for (int64_t n = 0, first = 0; n < count; ++n) {
    first = memcmp(seeds[n].bits, seeds[first].bits, sizeof(vec3)) == 0 ? first : n;
    (*repeats)[seeds[n].number] = seeds[n].process != seeds[first].process;
  }
  return USLIP_OK;
}
