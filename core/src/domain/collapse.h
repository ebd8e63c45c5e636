/* Sides of a curvilinear grid that have no area, such as the poles of a deformed shell. */
#ifndef USLIP_DOMAIN_COLLAPSE_H
#define USLIP_DOMAIN_COLLAPSE_H

#include "domain/axis.h"

/* Collective. Fills the domain's `sides`, once its periods are known. */
void uslip_find_collapsed_sides(uslip_domain* domain);

/* The samples of a block within the first planes from a side of the domain. Returns whether there
 * are any. */
bool uslip_window_at_side(const uslip_domain* domain, int64_t block, int coordinate, int side,
                          int planes, uslip_range window[3]);

/* The same for its samples at the centre of a sphere. */
bool uslip_window_at_centre(const uslip_grid* grid, uslip_range window[3]);

/* Where a window's sample of some number is stored. */
static inline int64_t uslip_sample_in_window(const uslip_grid* grid, const uslip_range window[3],
                                             int64_t number) {
  const int64_t row = uslip_range_length(window[0]);
  const int64_t rows = uslip_range_length(window[1]);
  return uslip_grid_sample(grid, window[0].low + number % row, window[1].low + number / row % rows,
                           window[2].low + number / row / rows);
}

/* The step in a block's storage from a sample to the next one away from a side. */
int64_t uslip_inward_stride(const uslip_grid* grid, int coordinate, int side);

/* As uslip_is_on_polar_axis, for a curvilinear grid too. */
bool uslip_plane_is_on_axis(const uslip_domain* domain, const uslip_axis* axis, int64_t index);

/* How many cells a value of the coordinate is from the axis at one of its sides. It is negative
 * beyond that axis. */
static inline double uslip_cells_from_axis(const uslip_domain* domain, int coordinate, int side,
                                           double value) {
  const double depth = side ? domain->high[coordinate] - value : value - domain->low[coordinate];
  return depth + domain->sides[coordinate][side].gap;
}

#endif
