#include "trace/sampling.h"

#include "base/status.h"
#include "trace/probe.h"

/* Never extrapolates, so that what is sampled stays within the range of the data. */
static void list_corners(const uslip_domain* domain, const uslip_chart* chart,
                         const uslip_cell* cell, uslip_corners* around) {
  const uslip_axis* axes = domain->grids[chart->block].axes;
  double fractions[3];
  around->block = chart->block;
  around->is_own = true;
  for (int c = 0; c < 3; ++c) {
    const uslip_ruler* ruler = &chart->rulers[c];
    const int64_t low = uslip_span_index(ruler, cell->spans[c]) - (ruler->direction < 0);
    const int64_t high = low + 1 + (ruler->direction != 0);
    const double f = cell->fractions[c] < 0 ? 0 : cell->fractions[c] > 1 ? 1 : cell->fractions[c];
    around->window[ruler->axis] = (uslip_range){low, high};
    fractions[ruler->axis] = ruler->direction < 0 ? 1 - f : f;
    around->is_own = around->is_own && low >= 0 && high <= axes[ruler->axis].size;
  }
  int64_t first = 0;
  int64_t steps[3];
  for (int64_t a = 0, stride = 1; a < 3; ++a) {
    const int64_t length = uslip_range_length(around->window[a]);
    first += around->is_own ? around->window[a].low * stride : 0;
    steps[a] = (length - 1) * stride;
    stride *= around->is_own ? axes[a].size : length;
  }
  for (int corner = 0; corner < 8; ++corner) {
    around->samples[corner] =
        first + (corner & 1) * steps[0] + (corner >> 1 & 1) * steps[1] + (corner >> 2) * steps[2];
    around->weights[corner] = uslip_corner_weight(fractions, corner);
  }
}

void uslip_find_corners(uslip_reader* reader, uslip_cursor* cursor, vec3 position,
                        uslip_corners* around) {
  const uslip_domain* domain = reader->tracer->domain;
  const vec3 coordinates = uslip_coordinates_of(reader, cursor, position);
  uslip_cell cell;
  if (!uslip_find_cell(reader->tracer, cursor, coordinates, &cell)) {
    around->block = -1;
    return;
  }
  list_corners(domain, cursor->chart, &cell, around);
  const int phi = uslip_azimuth_of(domain->geometry);
  around->turns = phi >= 0 && domain->symmetric[phi];
  if (around->turns) {
    around->turn[0] = cos(coordinates.e[phi] - cell.spans[phi]->low);
    around->turn[1] = sin(coordinates.e[phi] - cell.spans[phi]->low);
  }
}

static inline __attribute__((always_inline)) double
blend(const uslip_corners* around, uslip_input from, int components, int component) {
  double sum = 0;
  for (int corner = 0; corner < 8; ++corner) {
    sum +=
        around->weights[corner] * uslip_get(from, around->samples[corner] * components + component);
  }
  return sum;
}

static inline __attribute__((always_inline)) void blend_all(const uslip_corners* around,
                                                            uslip_input from, int components,
                                                            uslip_output to, int64_t point) {
  if (components != 3) {
    for (int c = 0; c < components; ++c) {
      uslip_set(to, point * components + c, blend(around, from, components, c));
    }
    return;
  }
  vec3 v = {{0, 0, 0}};
  for (int corner = 0; corner < 8; ++corner) {
    v = vec3_add(v, vec3_scale(vec3_get(from, around->samples[corner]), around->weights[corner]));
  }
  if (around->turns) {
    const double* turn = around->turn;
    v = (vec3){{turn[0] * v.e[0] - turn[1] * v.e[1], turn[1] * v.e[0] + turn[0] * v.e[1], v.e[2]}};
  }
  vec3_set(to, point, v);
}

uslip_status uslip_sample_array(const uslip_reader* reader, const uslip_sampled_array* array,
                                const uslip_corners* corners, int count, int64_t first,
                                double* window) {
  const int components = array->components;
  const uslip_output to = array->values;
  for (int64_t point = first; point < first + count; ++point, ++corners) {
    if (corners->block < 0) {
      for (int c = 0; c < components; ++c) {
        uslip_set(to, point * components + c, NAN);
      }
      continue;
    }
    uslip_input from = array->blocks[corners->block];
    if (!corners->is_own) {
      USLIP_TRY(uslip_domain_read_window(reader->context, reader->tracer->domain, corners->block,
                                         corners->window, array->blocks, components, window));
      from = (uslip_input){window, USLIP_FLOAT64};
    }
    /* Each branch is compiled for its own type. */
    if (from.type == USLIP_FLOAT32) {
      blend_all(corners, (uslip_input){from.data, USLIP_FLOAT32}, components, to, point);
    } else {
      blend_all(corners, (uslip_input){from.data, USLIP_FLOAT64}, components, to, point);
    }
  }
  return USLIP_OK;
}
