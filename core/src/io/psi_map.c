/* Predictive Science's maps, with theta or phi along dim1. They hold values at points, which may
 * lie on the poles, repeat a meridian, or be ghosts beyond either. Each distinct point on the
 * sphere becomes a pixel that reaches halfway to its neighbours. */
#include "base/fill_values.h"
#include "base/values.h"
#include "base/vector.h"
#include "io/map_format.h"
#include "io/psi_file.h"

enum {
  THETA,
  PHI
};

typedef struct {
  uslip_psi_file psi;
  int axis_of[2];   /* the file's axis for theta, and for phi */
  int64_t first[2]; /* the file's index of the first pixel along each */
} psi_map;

static double last_of(uslip_positions scale) {
  return scale.values[scale.size - 1];
}

/* The points from `low` to `high`; none if more than a ghost at each end lies outside. */
static uslip_positions points_within(uslip_positions scale, double low, double high) {
  const int64_t first = scale.values[0] < low;
  const int64_t end = scale.size - (last_of(scale) > high);
  const bool fits = end - first >= 2 && scale.values[first] >= low && scale.values[end - 1] <= high;
  return (uslip_positions){scale.values + first, fits ? end - first : 0};
}

/* The edges between neighbours, with room for one more at each end. Null if memory runs out. */
static double* inner_edges(uslip_context* context, uslip_pool* pool, uslip_positions points) {
  double* edges = uslip_pool_take(context, pool, points.size + 1, sizeof *edges);
  for (int64_t n = 1; edges && n < points.size; ++n) {
    edges[n] = (points.values[n - 1] + points.values[n]) / 2;
  }
  return edges;
}

static uslip_status place_rows(uslip_context* context, uslip_magnetogram* map, psi_map* state) {
  const uslip_positions scale = state->psi.scales[state->axis_of[THETA]];
  const uslip_positions rows = points_within(scale, -USLIP_PSI_SLACK, USLIP_PI + USLIP_PSI_SLACK);
  if (rows.size == 0) {
    return USLIP_REFUSE(context,
                        "Its theta, dim%d, runs from %g to %g. Give the angle from the north pole, "
                        "in radians.",
                        state->axis_of[THETA] + 1, scale.values[0], last_of(scale));
  }
  double* edges = inner_edges(context, &map->pool, rows);
  USLIP_NEED(edges);
  /* An end row that is within a step of its pole reaches it. */
  const double north_step = rows.values[1] - rows.values[0];
  const double south_step = last_of(rows) - rows.values[rows.size - 2];
  edges[0] = rows.values[0] < north_step ? 0 : rows.values[0] - north_step / 2;
  edges[rows.size] =
      USLIP_PI - last_of(rows) < south_step ? USLIP_PI : last_of(rows) + south_step / 2;
  state->first[THETA] = rows.values - scale.values;
  map->outline.corners.values[1] = edges;
  map->outline.corners.size[1] = rows.size + 1;
  return USLIP_OK;
}

static uslip_status place_columns(uslip_context* context, uslip_magnetogram* map, psi_map* state) {
  const uslip_positions scale = state->psi.scales[state->axis_of[PHI]];
  const bool has_ghost =
      scale.values[scale.size - 2] - scale.values[0] > 2 * USLIP_PI - USLIP_PSI_SLACK;
  const double start = scale.values[has_ghost];
  const uslip_positions columns =
      points_within(scale, start, start + 2 * USLIP_PI - USLIP_PSI_SLACK);
  const double gap = columns.size > 0 ? start + 2 * USLIP_PI - last_of(columns) : 0;
  if (columns.size == 0 || gap > 1.5 * (columns.values[1] - start)) {
    return USLIP_REFUSE(context,
                        "Its phi, dim%d, runs from %g to %g. A synoptic map makes one full turn, "
                        "in radians.",
                        state->axis_of[PHI] + 1, scale.values[0], last_of(scale));
  }
  double* edges = inner_edges(context, &map->pool, columns);
  USLIP_NEED(edges);
  edges[0] = start - gap / 2;
  edges[columns.size] = edges[0] + 2 * USLIP_PI;
  state->first[PHI] = has_ghost;
  map->outline.corners.values[2] = edges;
  map->outline.corners.size[2] = columns.size + 1;
  return USLIP_OK;
}

static uslip_status open_map(uslip_context* context, const char* path, uslip_row_spacing rows,
                             uslip_magnetogram* map) {
  (void)rows; /* the file lists where its rows are */
  psi_map* state = map->state = uslip_pool_take_zeroed(context, &map->pool, 1, sizeof *state);
  USLIP_NEED(state);
  USLIP_TRY(uslip_psi_open(context, &map->pool, path, 2, &state->psi));
  const uslip_positions* scales = state->psi.scales;
  const bool phi_is_first =
      last_of(scales[0]) - scales[0].values[0] > last_of(scales[1]) - scales[1].values[0];
  state->axis_of[THETA] = phi_is_first;
  state->axis_of[PHI] = !phi_is_first;
  map->outline.realisations = 1;
  map->outline.rotation = NAN;
  map->outline.assumption = "";
  USLIP_TRY(place_columns(context, map, state));
  return place_rows(context, map, state);
}

static void close_map(void* state) {
  uslip_psi_close(&((psi_map*)state)->psi);
}

static uslip_status read_pixels(uslip_context* context, void* state,
                                const uslip_pixel_request* request) {
  const psi_map* map = state;
  int64_t first[2];
  int64_t size[2];
  for (int angle = THETA; angle <= PHI; ++angle) {
    first[map->axis_of[angle]] = map->first[angle] + request->first[angle];
    size[map->axis_of[angle]] = uslip_max(request->size[angle], 0);
  }
  double* values = uslip_pool_take(context, request->scratch, size[0] * size[1], sizeof *values);
  USLIP_NEED(values);
  USLIP_TRY(uslip_hdf5_read(context, &map->psi.data, first, size, values));
  uslip_blank_filled_pixels(size[0] * size[1], values);
  const int64_t strides[2] = {1, size[0]};
  for (int64_t k = 0; k < request->size[PHI]; ++k) {
    for (int64_t j = 0; j < request->size[THETA]; ++j) {
      uslip_set(request->br, j + k * request->size[THETA],
                values[j * strides[map->axis_of[THETA]] + k * strides[map->axis_of[PHI]]]);
    }
  }
  return USLIP_OK;
}

static bool recognises(const char* path) {
  return uslip_psi_may_have_rank(path, 2);
}

const uslip_map_format uslip_psi_maps = {open_map, read_pixels, close_map, recognises};
