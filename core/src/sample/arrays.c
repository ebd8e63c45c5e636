/* These read the caller's arrays in place, not the bricks, so that any array can be sampled at its
 * own precision. */
#include "sample/arrays.h"

#include "base/status.h"
#include "domain/mask.h"
#include "halo/lending.h"
#include "sample/probe.h"

/* Never extrapolates, so that what is sampled stays within the range of the data. */
static void list_corners(const uslip_domain* domain, const uslip_cell_table* table,
                         const uslip_cell* cell, uslip_neighbourhood* around) {
  const uslip_axis* axes = domain->grids[table->block].axes;
  double fractions[3];
  around->block = table->block;
  around->is_own = uslip_is_local(domain, table->block);
  for (int c = 0; c < 3; ++c) {
    const uslip_axis_table* along = &table->along[c];
    const int64_t low = uslip_span_index(along, cell->spans[c]) - (along->direction < 0);
    const int64_t high = low + 1 + (along->direction != 0);
    const double f = cell->fractions[c] < 0 ? 0 : cell->fractions[c] > 1 ? 1 : cell->fractions[c];
    around->window[along->axis] = (uslip_range){low, high};
    fractions[along->axis] = along->direction < 0 ? 1 - f : f;
    around->is_own = around->is_own && low >= 0 && high <= axes[along->axis].size;
  }
  int64_t first = 0;
  int64_t steps[3];
  for (int64_t a = 0, stride = 1; a < 3; ++a) {
    const int64_t length = uslip_range_length(around->window[a]);
    first += around->is_own ? around->window[a].low * stride : 0;
    steps[a] = (length - 1) * stride;
    stride *= around->is_own ? axes[a].size : length;
  }
  around->corners = uslip_weigh_corners(first, steps, fractions);
}

void uslip_find_neighbourhood(uslip_cache* cache, uslip_cursor* cursor, vec3 position,
                              uslip_neighbourhood* around) {
  const uslip_domain* domain = cache->sampler->domain;
  const vec3 coordinates = uslip_coordinates_of(cache, cursor, position);
  uslip_cell cell;
  if (!uslip_find_cell(cache->sampler, cursor, coordinates, &cell)) {
    around->block = -1;
    return;
  }
  list_corners(domain, cursor->table, &cell, around);
  const int phi = uslip_azimuth_of(domain->geometry);
  const bool is_axisymmetric = phi >= 0 && domain->symmetric[phi];
  around->turns = is_axisymmetric || uslip_is_periodic_wedge(domain);
  if (around->turns) {
    const double angle =
        is_axisymmetric ? coordinates.e[phi] - cell.spans[phi]->low : -cursor->shift.e[phi];
    around->turn = uslip_turn_by(domain->frame, angle);
  }
}

bool uslip_may_touch_mask(const uslip_domain* domain, const uslip_neighbourhood* around) {
  if (!domain->masks || around->block < 0 || uslip_is_lent(domain)) {
    return false;
  }
  bool touches = !around->is_own;
  for (int corner = 0; corner < 8 && !touches; ++corner) {
    touches = uslip_is_masked(domain, around->block, around->corners.samples[corner]);
  }
  return touches;
}

#define ALWAYS_INLINE static inline __attribute__((always_inline))

ALWAYS_INLINE void write_sample(const uslip_neighbourhood* around, uslip_input from, int components,
                                uslip_output to, int64_t point) {
  if (components == 3) {
    const vec3 v = uslip_interpolate_vector(&around->corners, from);
    vec3_set(to, point, around->turns ? uslip_turn_vector(around->turn, v) : v);
    return;
  }
  for (int c = 0; c < components; ++c) {
    uslip_set(to, point * components + c, uslip_interpolate(&around->corners, from, components, c));
  }
}

/* The same in half the instructions, for a scalar or a vector, where the cell's corners are four
 * pairs of neighbours in memory. False if they are not, or if a NaN needs more care. */
ALWAYS_INLINE bool write_from_pairs(const uslip_neighbourhood* around, uslip_input from,
                                    int components, uslip_output to, int64_t point) {
  const uslip_corner_weights* corners = &around->corners;
  if (corners->samples[1] == corners->samples[0] || around->turns) {
    return false;
  }
  uslip_pair sums[3] = {{0, 0}, {0, 0}, {0, 0}}; /* the low side's components, then the high's */
#pragma GCC unroll 4
  for (int low = 0; low < 8; low += 2) {
    const double* weights = corners->weights + low;
    const int64_t first = corners->samples[low] * components;
#pragma GCC unroll 3
    for (int i = 0; i < 2 * components; i += 2) {
      sums[i / 2] += (uslip_pair){weights[i / components], weights[(i + 1) / components]} *
                     (uslip_pair){uslip_get(from, first + i), uslip_get(from, first + i + 1)};
    }
  }
  double total = 0;
#pragma GCC unroll 3
  for (int c = 0; c < components; ++c) {
    const double value = sums[c / 2][c % 2] + sums[(components + c) / 2][(components + c) % 2];
    uslip_set(to, point * components + c, value);
    total += value;
  }
  return !isnan(total);
}

/* Each use is compiled for its own type. */
ALWAYS_INLINE void write_typed(const uslip_neighbourhood* around, uslip_input from, int components,
                               uslip_output to, int64_t point) {
  const bool is_written = components == 3   ? write_from_pairs(around, from, 3, to, point)
                          : components == 1 ? write_from_pairs(around, from, 1, to, point)
                                            : false;
  if (!is_written) {
    write_sample(around, from, components, to, point);
  }
}

/* The values at the corners of each cell that is not `is_own`. */
typedef struct {
  double* values; /* cell by cell, and within each array by array */
  int components; /* of all arrays */
} windows;

static uslip_status read_windows(const uslip_cache* cache, uslip_pool* pool,
                                 const uslip_sampled_array* arrays, int array_count,
                                 const uslip_neighbourhood* around, int count, windows* read) {
  const uslip_domain* domain = cache->sampler->domain;
  uslip_patch* patches = NULL;
  int64_t patch_count = 0;
  for (int n = 0; n < count; ++n) {
    if (around[n].block >= 0 && !around[n].is_own) {
      patches = patches ? patches : uslip_pool_take(cache->context, pool, count, sizeof *patches);
      USLIP_NEED(patches);
      patches[patch_count++] = uslip_window_patch(domain, around[n].block, around[n].window);
    }
  }
  if (patch_count == 0) {
    return USLIP_OK;
  }
  uslip_field* fields = uslip_pool_take(cache->context, pool, array_count, sizeof *fields);
  USLIP_NEED(fields);
  for (int i = 0; i < array_count; ++i) {
    fields[i] = (uslip_field){arrays[i].blocks, arrays[i].components};
    read->components += arrays[i].components;
  }
  return uslip_read_patches(cache->context, pool, domain, fields, array_count, patches, patch_count,
                            &read->values);
}

/* A cell's samples lie in four rows of each array, all far apart. Fetching them is most of the
 * work, and the processor does it much sooner if it is asked for many at once. */
ALWAYS_INLINE void prefetch(int64_t first_local, uslip_sampled_array array,
                            const uslip_neighbourhood* around) {
  if (around->block >= 0 && around->is_own) {
    const uslip_input from = array.blocks[around->block - first_local];
    const size_t bytes = array.components * uslip_type_size(from.type);
    for (int low = 0; low < 8; low += 2) {
      const char* row = (const char*)from.data + around->corners.samples[low] * bytes;
      __builtin_prefetch(row);
      __builtin_prefetch(row + 2 * bytes - 1);
    }
  }
}

/* `before` counts the components of the arrays that come before this one. */
static void sample_array(int64_t first_local, uslip_sampled_array array, uslip_sampled_array next,
                         const uslip_neighbourhood* around, int count, int64_t first, windows read,
                         int before) {
  const int components = array.components;
  for (int64_t point = first; point < first + count; ++point, ++around) {
    if (next.blocks) {
      prefetch(first_local, next, around);
    }
    if (around->block < 0) {
      for (int c = 0; c < components; ++c) {
        uslip_set(array.values, point * components + c, NAN);
      }
      continue;
    }
    uslip_input from;
    if (!read.values || around->is_own) {
      from = array.blocks[around->block - first_local];
    } else {
      const int64_t corners = uslip_window_nodes(around->window);
      from = (uslip_input){read.values + corners * before, USLIP_FLOAT64};
      read.values += corners * read.components;
    }
    if (from.type == USLIP_FLOAT32) {
      write_typed(around, (uslip_input){from.data, USLIP_FLOAT32}, components, array.values, point);
    } else {
      write_typed(around, (uslip_input){from.data, USLIP_FLOAT64}, components, array.values, point);
    }
  }
}

uslip_status uslip_sample_arrays(const uslip_cache* cache, const uslip_sampled_array* arrays,
                                 int array_count, const uslip_neighbourhood* around, int count,
                                 int64_t first) {
  uslip_pool pool = {0};
  windows read = {0};
  const int64_t first_local = cache->sampler->domain->first_local;
  const uslip_status status = read_windows(cache, &pool, arrays, array_count, around, count, &read);
  for (int n = 0; n < count && array_count > 0; ++n) {
    prefetch(first_local, *arrays, &around[n]);
  }
  for (int i = 0, before = 0; i < array_count && status == USLIP_OK; ++i) {
    const uslip_sampled_array next = i + 1 < array_count ? arrays[i + 1] : (uslip_sampled_array){0};
    sample_array(first_local, arrays[i], next, around, count, first, read, before);
    before += arrays[i].components;
  }
  uslip_pool_release(&pool);
  return status;
}
