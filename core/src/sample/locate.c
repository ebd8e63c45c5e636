/* Passing from one block, or periodic copy, to another. */
#include "sample/locate.h"

bool uslip_move_cursor(const uslip_sampler* sampler, uslip_cursor* cursor, vec3 coordinates) {
  const uslip_domain* domain = sampler->domain;
  vec3 inside = coordinates;
  for (int c = 0; c < 3; ++c) {
    if (!isfinite(inside.e[c])) {
      return false;
    }
    if (domain->period[c] == 0) {
      inside.e[c] = fmax(domain->low[c], fmin(inside.e[c], domain->high[c]));
    }
  }
  vec3 moved = inside;
  const int64_t block = uslip_domain_find_block(domain, &moved);
  const uslip_cell_table* table = block < 0 ? NULL : uslip_table_of(&sampler->tables, block);
  if (!table) {
    return false;
  }
  cursor->table = table;
  for (int c = 0; c < 3; ++c) {
    const double period = domain->period[c];
    cursor->shift.e[c] = period > 0 ? period * rint((moved.e[c] - inside.e[c]) / period) : 0;
  }
  return true;
}
