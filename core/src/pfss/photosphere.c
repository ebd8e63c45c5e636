/* From the map's own samples to the model's. Gaps are filled, a ring is added on each pole, and the
 * result is resampled first in latitude and then in longitude. */
#include "pfss/photosphere.h"

#include "base/status.h"

#include <string.h>

static const double widest_cap = 20 * USLIP_PI / 180;

/* The map's rings, between two more for the poles. */
typedef struct {
  uslip_photosphere_axis theta;
  const uslip_photosphere_axis* phi;
  double* values;
} rings;

/* How the items of a table lie in memory: along the axis that is resampled, and across it. */
typedef struct {
  double* values;
  int64_t along;
  int64_t across;
} table;

static uslip_status check_coverage(uslip_context* context, const uslip_wall* wall) {
  const uslip_photosphere_axis* theta = &wall->axes[0];
  const double north = theta->edges.low;
  const double south = USLIP_PI - theta->edges.high;
  if (wall->axes[1].period != 2 * USLIP_PI || theta->size < 2 ||
      (!wall->pole[0] && north > widest_cap) || (!wall->pole[1] && south > widest_cap)) {
    const double degree = USLIP_PI / 180;
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "The input covers latitudes %.4g to %.4g and longitudes %.4g to %.4g. The "
        "model needs every longitude, and latitudes to 70 degrees in each hemisphere.",
        south / degree - 90, 90 - north / degree, wall->axes[1].edges.low / degree,
        wall->axes[1].edges.high / degree);
  }
  return USLIP_OK;
}

static double radial_field(const uslip_wall* wall, int64_t row, int64_t column) {
  const int64_t sample = row * wall->axes[1].size + column;
  if (wall->components == 1) {
    return wall->values[sample];
  }
  const vec3 outward = uslip_position_at(
      USLIP_SPHERICAL, (vec3){{1, wall->axes[0].values[row], wall->axes[1].values[column]}});
  return vec3_dot(uslip_vector_to_world(wall->frame, outward),
                  vec3_get((uslip_input){wall->values, USLIP_FLOAT64}, sample));
}

static uslip_status copy_rings(uslip_context* context, uslip_pool* scratch, const uslip_wall* wall,
                               rings* map) {
  const int64_t rows = wall->axes[0].size;
  const int64_t columns = wall->axes[1].size;
  double* theta = uslip_pool_take(context, scratch, rows + 2, sizeof(double));
  USLIP_NEED(theta);
  *map = (rings){{.size = rows + 2, .values = theta}, &wall->axes[1], NULL};
  USLIP_NEED(map->values = uslip_pool_take(context, scratch, (rows + 2) * columns, sizeof(double)));
  memcpy(theta + 1, wall->axes[0].values, rows * sizeof(double));
  /* Where the map has a ring on the pole, ours lies just beyond it. */
  theta[0] = fmin(0, theta[1] - 1e-9);
  theta[rows + 1] = fmax(USLIP_PI, theta[rows] + 1e-9);
  for (int64_t row = 0; row < rows; ++row) {
    for (int64_t column = 0; column < columns; ++column) {
      map->values[(row + 1) * columns + column] = radial_field(wall, row, column);
    }
  }
  return USLIP_OK;
}

/* The mean of the valid samples in a ring, and in as many more towards the far pole as make up one
 * whole ring's worth. */
static double nearby_mean(const uslip_wall* wall, int64_t row) {
  const int64_t step = wall->axes[0].values[row] < USLIP_PI / 2 ? 1 : -1;
  double sum = 0;
  int64_t count = 0;
  for (; row >= 0 && row < wall->axes[0].size && count < wall->axes[1].size; row += step) {
    for (int64_t column = 0; column < wall->axes[1].size; ++column) {
      const double value = radial_field(wall, row, column);
      sum += isfinite(value) ? value : 0;
      count += isfinite(value) != 0;
    }
  }
  return count > 0 ? sum / (double)count : 0;
}

/* Where the band of a ring ends, given where it starts. A cell's sample lies in its middle. */
static double end_of_band(const uslip_wall* wall, int64_t row, double start) {
  const uslip_photosphere_axis* theta = &wall->axes[0];
  if (row + 1 == theta->size) {
    return wall->pole[1] ? USLIP_PI : theta->edges.high;
  }
  const double* values = theta->values + row;
  return wall->cell_centred ? fmin(2 * values[0] - start, values[1]) : (values[0] + values[1]) / 2;
}

/* Returns the fraction of the sphere that had no data. */
static double fill_gaps(const uslip_wall* wall, const rings* map) {
  const int64_t columns = map->phi->size;
  double start = wall->pole[0] ? 0 : wall->axes[0].edges.low;
  double missing = 1 - cos(start);
  for (int64_t row = 0; row < wall->axes[0].size; ++row) {
    const double end = end_of_band(wall, row, start);
    double* ring = map->values + (row + 1) * columns;
    double filler = NAN;
    for (int64_t column = 0; column < columns; ++column) {
      if (!isfinite(ring[column])) {
        filler = isnan(filler) ? nearby_mean(wall, row) : filler;
        ring[column] = filler;
        missing += (cos(start) - cos(end)) / (double)columns;
      }
    }
    start = end;
  }
  return (missing + (1 + cos(start))) / 2;
}

static void close_pole(const rings* map, int64_t pole_row, int64_t next_row) {
  const int64_t columns = map->phi->size;
  double mean = 0;
  for (int64_t column = 0; column < columns; ++column) {
    const double width =
        uslip_photosphere_node(map->phi, column + 1) - uslip_photosphere_node(map->phi, column - 1);
    mean += map->values[next_row * columns + column] * width / (4 * USLIP_PI);
  }
  for (int64_t column = 0; column < columns; ++column) {
    map->values[pole_row * columns + column] = mean;
  }
}

static void add_interpolated(const uslip_photosphere_axis* axis, table from, double at,
                             double weight, int64_t width, table to) {
  const int64_t cell = uslip_photosphere_cell(axis, at);
  const double low = uslip_photosphere_node(axis, cell);
  const double share = (at - low) / (uslip_photosphere_node(axis, cell + 1) - low);
  const double* before = from.values + uslip_photosphere_index(axis, cell) * from.along;
  const double* after = from.values + uslip_photosphere_index(axis, cell + 1) * from.along;
  for (int64_t n = 0; n < width; ++n) {
    to.values[n * to.across] +=
        weight * ((1 - share) * before[n * from.across] + share * after[n * from.across]);
  }
}

/* Interpolates where the map is the coarser, copies where the two agree, and where the map is the
 * finer averages all its samples around a node, so that no flux is lost between nodes. */
static void resample(const uslip_photosphere_axis* axis, table from, const double* nodes,
                     int64_t count, int64_t width, table to) {
  const double step = nodes[1] - nodes[0];
  const bool is_theta = axis->period == 0;
  for (int64_t n = 0; n < count; ++n, to.values += to.along) {
    const int64_t found = uslip_photosphere_cell(axis, nodes[n]);
    const int64_t cell = is_theta ? uslip_clamp(found, 1, axis->size - 3) : found;
    const double spacing =
        uslip_photosphere_node(axis, cell + 1) - uslip_photosphere_node(axis, cell);
    const int64_t parts = uslip_clamp((int64_t)ceil(step / spacing - 0.01), 1, axis->size);
    for (int64_t part = 0; part < parts; ++part) {
      const double along = parts > 1 ? (double)part / (double)(parts - 1) - 0.5 : 0;
      const double at = nodes[n] + along * (step - spacing);
      const double reflected = USLIP_PI - fabs(USLIP_PI - fabs(at));
      add_interpolated(axis, from, is_theta ? reflected : at, 1 / (double)parts, width, to);
    }
  }
}

uslip_status uslip_resample_photosphere(uslip_context* context, uslip_pool* scratch,
                                        const uslip_wall* wall, uslip_pfss* model, double* map) {
  USLIP_TRY(check_coverage(context, wall));
  rings given;
  USLIP_TRY(copy_rings(context, scratch, wall, &given));
  model->summary.missing_fraction = fill_gaps(wall, &given);
  if (model->summary.missing_fraction > 0.5) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The radial field is missing on %.0f%% of the sphere. Use a synoptic map, "
                      "which covers all of it.",
                      100 * model->summary.missing_fraction);
  }
  close_pole(&given, 0, 1);
  close_pole(&given, given.theta.size - 1, given.theta.size - 2);

  const int64_t columns = given.phi->size;
  const int64_t latitudes = model->lattice.size[1];
  double* halfway = uslip_pool_take_zeroed(context, scratch, latitudes * columns, sizeof(double));
  USLIP_NEED(halfway);
  resample(&given.theta, (table){given.values, columns, 1}, model->lattice.values[1], latitudes,
           columns, (table){halfway, columns, 1});
  resample(given.phi, (table){halfway, 1, columns}, model->lattice.values[2], model->plan.size,
           latitudes, (table){map, latitudes, 1});
  return USLIP_OK;
}
