#include "grid/transfer.h"

#include "base/lagrange.h"

enum {
  CHUNK = 32 /* places along an axis whose taps are held at once */
};

/* The donor's samples that give one place's value, along one axis. */
typedef struct {
  int64_t first;
  int count;
  double weights[USLIP_MOST_INTERPOLATION_POINTS];
} taps;

typedef struct {
  const uslip_axis* axis;
  int64_t stride;
  double shift;
  bool symmetric;
} donor_axis;

/* A box of samples that is copied whole. Strides count samples, and may be negative. */
typedef struct {
  uslip_input array;
  int64_t first;
  int64_t stride[3];
} strided_source;

static donor_axis donor_axis_for(const uslip_domain* domain, const uslip_transfer* transfer,
                                 int a) {
  const int coordinate = transfer->coordinate[a];
  const uslip_grid* grid = &domain->grids[transfer->donor.block];
  const int own = uslip_grid_axis_of(grid, coordinate);
  return (donor_axis){&grid->axes[own], uslip_grid_sample(grid, own == 0, own == 1, own == 2),
                      transfer->donor.shift.e[coordinate], domain->symmetric[coordinate]};
}

/* The index of the donor's sample at a place, or -1. */
static int64_t sample_at(const donor_axis* donor, double place) {
  const uslip_axis* axis = donor->axis;
  const double value = place - donor->shift;
  const double early = value - (uslip_axis_descends(axis) ? -axis->rounding : axis->rounding);
  const int64_t index = uslip_count_before(axis->values, axis->size, early);
  if (donor->symmetric) {
    return 0;
  }
  return index < axis->size && fabs(axis->values[index] - value) <= axis->rounding ? index : -1;
}

/* Whether the places are evenly spaced samples of the donor; if so, adds them to `source`. */
static bool add_even_run(const donor_axis* donor, const double* places, int64_t count, int a,
                         strided_source* source) {
  const int64_t first = sample_at(donor, places[0]);
  const int64_t last = count > 1 ? sample_at(donor, places[count - 1]) : first;
  const int64_t step = count > 1 ? (last - first) / (count - 1) : 0;
  if (first < 0 || last < 0 || first + step * (count - 1) != last) {
    return false;
  }
  for (int64_t i = 1; i < count - 1; ++i) {
    const double miss = donor->axis->values[first + i * step] - (places[i] - donor->shift);
    if (fabs(miss) > donor->axis->rounding) {
      return false;
    }
  }
  source->first += first * donor->stride;
  source->stride[a] = step * donor->stride;
  return true;
}

static bool find_copy(const uslip_domain* domain, const uslip_transfer* transfer,
                      strided_source* source) {
  for (int a = 0; a < 3; ++a) {
    const donor_axis donor = donor_axis_for(domain, transfer, a);
    if (!add_even_run(&donor, transfer->values[a], transfer->size[a], a, source)) {
      return false;
    }
  }
  return true;
}

bool uslip_transfer_is_copy(const uslip_domain* domain, const uslip_transfer* transfer) {
  strided_source source = {0};
  return find_copy(domain, transfer, &source);
}

/* Inlined once per pair of types, so that the inner loop has no branch. */
static inline __attribute__((always_inline)) void
copy_box_as(const strided_source* source, uslip_type from_type, const int64_t size[3],
            int components, const uslip_destination* destination, uslip_type to_type) {
  const uslip_input from = {source->array.data, from_type};
  const uslip_output to = {destination->array.data, to_type};
  const bool contiguous = source->stride[0] == 1;
  const int64_t runs = contiguous ? 1 : size[0];
  const int64_t run_length = contiguous ? size[0] * components : components;
  for (int64_t k = 0; k < size[2]; ++k) {
    for (int64_t j = 0; j < size[1]; ++j) {
      const int64_t read = source->first + j * source->stride[1] + k * source->stride[2];
      const int64_t write =
          destination->first + j * destination->stride[1] + k * destination->stride[2];
      for (int64_t i = 0; i < runs; ++i) {
        for (int64_t n = 0; n < run_length; ++n) {
          uslip_set(to, (write + i) * components + n,
                    uslip_get(from, (read + i * source->stride[0]) * components + n));
        }
      }
    }
  }
}

static void copy_box(const strided_source* source, const int64_t size[3], int components,
                     const uslip_destination* destination) {
  if (destination->array.type == USLIP_FLOAT32) {
    copy_box_as(source, source->array.type, size, components, destination, USLIP_FLOAT32);
  } else if (source->array.type == USLIP_FLOAT32) {
    copy_box_as(source, USLIP_FLOAT32, size, components, destination, USLIP_FLOAT64);
  } else {
    copy_box_as(source, USLIP_FLOAT64, size, components, destination, USLIP_FLOAT64);
  }
}

void uslip_unpack_transfer(const uslip_transfer* transfer, const double* packed, int components,
                           const uslip_destination* destination) {
  const int64_t* size = transfer->size;
  const strided_source source = {{packed, USLIP_FLOAT64}, 0, {1, size[0], size[0] * size[1]}};
  copy_box(&source, size, components, destination);
}

static taps taps_at(const donor_axis* donor, double place, int points) {
  taps result = {sample_at(donor, place), 1, {1}};
  if (result.first < 0) {
    const uslip_axis* axis = donor->axis;
    const double value = place - donor->shift;
    result.count = (int)uslip_min(points, axis->size);
    result.first = uslip_clamp(uslip_count_before(axis->values, axis->size, value) - points / 2, 0,
                               axis->size - result.count);
    uslip_lagrange_value(axis->values + result.first, result.count, value, result.weights);
  }
  return result;
}

/* Sums differences from the first sample, so that a uniform field stays exactly uniform. */
static double interpolate(uslip_input source, const int64_t stride[3], int component,
                          const taps* const along[3]) {
  const int64_t first = along[0]->first * stride[0] + along[1]->first * stride[1] +
                        along[2]->first * stride[2] + component;
  const double base = uslip_get(source, first);
  double sum = 0;
  for (int k = 0; k < along[2]->count; ++k) {
    for (int j = 0; j < along[1]->count; ++j) {
      const int64_t row = first + j * stride[1] + k * stride[2];
      double row_sum = 0;
      for (int i = 0; i < along[0]->count; ++i) {
        row_sum += along[0]->weights[i] * (uslip_get(source, row + i * stride[0]) - base);
      }
      sum += along[1]->weights[j] * along[2]->weights[k] * row_sum;
    }
  }
  return base + sum;
}

typedef struct {
  const uslip_transfer* transfer;
  donor_axis donor[3];
  int points;
  uslip_input source;
  int components;
  const uslip_destination* destination;
} interpolation;

static void interpolate_chunk(const interpolation* job, const int64_t start[3]) {
  taps table[3][CHUNK];
  int64_t size[3];
  int64_t stride[3];
  int64_t corner = job->destination->first;
  for (int a = 0; a < 3; ++a) {
    size[a] = uslip_min(CHUNK, job->transfer->size[a] - start[a]);
    stride[a] = job->donor[a].stride * job->components;
    corner += start[a] * job->destination->stride[a];
    for (int64_t i = 0; i < size[a]; ++i) {
      table[a][i] = taps_at(&job->donor[a], job->transfer->values[a][start[a] + i], job->points);
    }
  }
  for (int64_t k = 0; k < size[2]; ++k) {
    for (int64_t j = 0; j < size[1]; ++j) {
      const int64_t row =
          corner + j * job->destination->stride[1] + k * job->destination->stride[2];
      for (int64_t n = 0; n < size[0] * job->components; ++n) {
        const taps* const along[3] = {&table[0][n / job->components], &table[1][j], &table[2][k]};
        uslip_set(job->destination->array, row * job->components + n,
                  interpolate(job->source, stride, (int)(n % job->components), along));
      }
    }
  }
}

bool uslip_run_transfer(const uslip_domain* domain, const uslip_transfer* transfer, int points,
                        uslip_input source, int components, const uslip_destination* destination) {
  strided_source samples = {.array = source};
  if (find_copy(domain, transfer, &samples)) {
    copy_box(&samples, transfer->size, components, destination);
    return false;
  }
  interpolation job = {transfer, {{0}}, points, source, components, destination};
  for (int a = 0; a < 3; ++a) {
    job.donor[a] = donor_axis_for(domain, transfer, a);
  }
  int64_t start[3];
  for (start[2] = 0; start[2] < transfer->size[2]; start[2] += CHUNK) {
    for (start[1] = 0; start[1] < transfer->size[1]; start[1] += CHUNK) {
      for (start[0] = 0; start[0] < transfer->size[0]; start[0] += CHUNK) {
        interpolate_chunk(&job, start);
      }
    }
  }
  return true;
}
