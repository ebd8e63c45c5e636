/* A transfer is a copy if the donor has a sample at every place. Otherwise it is a Lagrange
 * interpolation, with weights that are found once per axis. */
#include "halo/transfer.h"

#include "base/lagrange.h"
#include "domain/neighbours.h"

enum {
  CHUNK = 32 /* places along an axis whose taps are held at once */
};

/* The donor's samples that give one place's value, along one axis. */
typedef struct {
  int count;
  int64_t offsets[USLIP_MOST_INTERPOLATION_POINTS]; /* in the array, in samples */
  double weights[USLIP_MOST_INTERPOLATION_POINTS];
} taps;

typedef struct {
  const uslip_axis* axis;
  int64_t stride;
  double shift;
  bool symmetric;
  const uslip_domain* domain;
} donor_axis;

/* The samples in one period, if the donor's mesh spans it. That is so even where the axis has no
 * cycle because finer cells lie nearer to the seam. A wedge has none, since its vectors turn. */
static int64_t samples_in_period(const uslip_domain* domain, const uslip_axis* axis) {
  const int c = axis->coordinate;
  const bool turns = c == uslip_azimuth_of(domain->geometry) && uslip_is_periodic_wedge(domain);
  const double period = domain->period[c] - 2 * axis->rounding;
  if (axis->cycle > 0 || domain->period[c] == 0 || turns ||
      axis->edges[1] - axis->edges[0] < period) {
    return axis->cycle;
  }
  return uslip_count_before(axis->values, axis->size,
                            axis->values[0] + (uslip_axis_descends(axis) ? -period : period));
}

static donor_axis donor_axis_for(const uslip_domain* domain, const uslip_transfer* transfer,
                                 int a) {
  const int coordinate = transfer->coordinate[a];
  const uslip_grid* grid = &domain->grids[transfer->donor.block];
  const int own = uslip_grid_axis_of(grid, coordinate);
  return (donor_axis){&grid->axes[own], uslip_grid_sample(grid, own == 0, own == 1, own == 2),
                      transfer->donor.shift.e[coordinate], domain->symmetric[coordinate], domain};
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
                         uslip_sample_box* source) {
  const int64_t first = sample_at(donor, places[0]);
  const int64_t second = count > 1 && first >= 0 ? sample_at(donor, places[1]) : first;
  const int64_t step = second - first;
  const int64_t last = first + step * (count - 1);
  if (second < 0 || last < 0 || last >= donor->axis->size) {
    return false;
  }
  for (int64_t i = 2; i < count; ++i) {
    const double miss = donor->axis->values[first + i * step] - (places[i] - donor->shift);
    if (fabs(miss) > donor->axis->rounding) {
      return false;
    }
  }
  source->first += first * donor->stride;
  source->stride[a] = step * donor->stride;
  return true;
}

bool uslip_find_samples(const uslip_domain* domain, const uslip_transfer* transfer,
                        uslip_sample_box* samples) {
  samples->first = 0;
  for (int a = 0; a < 3; ++a) {
    const donor_axis donor = donor_axis_for(domain, transfer, a);
    if (!add_even_run(&donor, transfer->values[a], transfer->size[a], a, samples)) {
      return false;
    }
  }
  return true;
}

bool uslip_donor_is_too_thin(const uslip_domain* domain, const uslip_transfer* transfer,
                             int points) {
  bool too_thin = false;
  for (int a = 0; a < 3; ++a) {
    const donor_axis donor = donor_axis_for(domain, transfer, a);
    if (uslip_falls_short(domain, donor.axis, (uslip_range){0, donor.axis->size}, points)) {
      for (int64_t i = 0; i < transfer->size[a]; ++i) {
        too_thin |= sample_at(&donor, transfer->values[a][i]) < 0;
      }
    }
  }
  return too_thin;
}

/* The processor finds a long row by itself, but a short one ends before it has noticed. */
static inline __attribute__((always_inline)) void prefetch_row(uslip_input from, int64_t first,
                                                               int64_t length) {
  const int64_t cache_line = 64;
  const int64_t size = (int64_t)uslip_type_size(from.type);
  for (int64_t byte = 0; byte < uslip_min(length * size, 16 * cache_line); byte += cache_line) {
    __builtin_prefetch((const char*)from.data + first * size + byte);
  }
}

/* Inlined for the usual types, so that their inner loops have no branch. */
static inline __attribute__((always_inline)) void copy_box(const int64_t size[3], uslip_input from,
                                                           uslip_sample_box samples, int components,
                                                           uslip_destination to) {
  const bool is_unbroken = samples.stride[0] == 1; /* a row is then one run of values */
  const int64_t runs = is_unbroken ? 1 : size[0];
  const int64_t length = is_unbroken ? size[0] * components : components;
  for (int64_t k = 0; k < size[2]; ++k) {
    for (int64_t j = 0; j < size[1]; ++j) {
      int64_t read = (samples.first + j * samples.stride[1] + k * samples.stride[2]) * components;
      int64_t write = (to.first + j * to.stride[1] + k * to.stride[2]) * components;
      if (is_unbroken && k + 1 < size[2]) {
        prefetch_row(from, read + samples.stride[2] * components, length);
      }
      for (int64_t run = 0; run < runs; ++run) {
        for (int64_t i = 0; i < length; ++i) {
          uslip_set(to.array, write++, uslip_get(from, read + i));
        }
        read += samples.stride[0] * components;
      }
    }
  }
}

void uslip_copy_samples(const uslip_transfer* transfer, uslip_input source,
                        const uslip_sample_box* samples, int components,
                        const uslip_destination* destination) {
  const int64_t* size = transfer->size;
  uslip_destination doubles = *destination;
  doubles.array.type = USLIP_FLOAT64;
  if (destination->array.type != USLIP_FLOAT64) {
    copy_box(size, source, *samples, components, *destination);
  } else if (source.type == USLIP_FLOAT32) {
    copy_box(size, (uslip_input){source.data, USLIP_FLOAT32}, *samples, components, doubles);
  } else {
    copy_box(size, (uslip_input){source.data, USLIP_FLOAT64}, *samples, components, doubles);
  }
}

/* Beyond either end they go on across the seam, if the donor spans the period. */
static taps taps_at(const donor_axis* donor, double place, int points) {
  const uslip_axis* axis = donor->axis;
  const int64_t same = sample_at(donor, place);
  if (same >= 0) {
    return (taps){1, {same * donor->stride}, {1}};
  }
  const double value = place - donor->shift;
  const int64_t cycle = axis->size > 1 ? samples_in_period(donor->domain, axis) : 0;
  const double period = donor->domain->period[axis->coordinate];
  taps result = {.count = cycle > 0 ? points : (int)uslip_min(points, axis->size)};
  int64_t first = uslip_count_before(axis->values, axis->size, value) - points / 2;
  first = cycle > 0 ? first : uslip_clamp(first, 0, axis->size - result.count);
  double places[USLIP_MOST_INTERPOLATION_POINTS];
  for (int n = 0; n < result.count; ++n) {
    const int64_t index = first + n;
    const bool is_stored = cycle == 0 || (index >= 0 && index < axis->size);
    const int64_t stored = is_stored ? index : (index % cycle + cycle) % cycle;
    const int64_t turns = is_stored ? 0 : (index - stored) / cycle;
    places[n] =
        axis->values[stored] + (double)turns * (uslip_axis_descends(axis) ? -period : period);
    result.offsets[n] = stored * donor->stride;
  }
  uslip_lagrange_value(places, result.count, value, result.weights);
  return result;
}

/* Sums differences from the first sample, so that a uniform field stays exactly uniform. Three
 * components at a time share the loops; fewer repeat their last. */
static inline vec3 interpolate(uslip_input source, int components, const int component[3],
                               const taps* const along[3]) {
  const int64_t first =
      (along[0]->offsets[0] + along[1]->offsets[0] + along[2]->offsets[0]) * components;
  vec3 base;
  vec3 sum = {{0, 0, 0}};
  for (int c = 0; c < 3; ++c) {
    base.e[c] = uslip_get(source, first + component[c]);
  }
  for (int k = 0; k < along[2]->count; ++k) {
    for (int j = 0; j < along[1]->count; ++j) {
      const double row_weight = along[1]->weights[j] * along[2]->weights[k];
      const int64_t row = along[1]->offsets[j] + along[2]->offsets[k];
      for (int i = 0; i < along[0]->count; ++i) {
        const int64_t sample = (row + along[0]->offsets[i]) * components;
        for (int c = 0; c < 3; ++c) {
          sum.e[c] += row_weight * along[0]->weights[i] *
                      (uslip_get(source, sample + component[c]) - base.e[c]);
        }
      }
    }
  }
  return vec3_add(base, sum);
}

typedef struct {
  const uslip_transfer* transfer;
  donor_axis donor[3];
  int points;
  uslip_input source;
  int components;
  const uslip_destination* destination;
} interpolation;

static void interpolate_place(const interpolation* job, const taps* const along[3], int64_t place) {
  const int last = job->components - 1;
  for (int first = 0; first <= last; first += 3) {
    const int component[3] = {first, (int)uslip_min(first + 1, last),
                              (int)uslip_min(first + 2, last)};
    const vec3 value = interpolate(job->source, job->components, component, along);
    for (int c = 0; c < 3; ++c) {
      uslip_set(job->destination->array, place * job->components + component[c], value.e[c]);
    }
  }
}

static void interpolate_chunk(const interpolation* job, const int64_t start[3]) {
  taps table[3][CHUNK];
  int64_t size[3];
  int64_t corner = job->destination->first;
  for (int a = 0; a < 3; ++a) {
    size[a] = uslip_min(CHUNK, job->transfer->size[a] - start[a]);
    corner += start[a] * job->destination->stride[a];
    for (int64_t i = 0; i < size[a]; ++i) {
      table[a][i] = taps_at(&job->donor[a], job->transfer->values[a][start[a] + i], job->points);
    }
  }
  for (int64_t k = 0; k < size[2]; ++k) {
    for (int64_t j = 0; j < size[1]; ++j) {
      const int64_t row =
          corner + j * job->destination->stride[1] + k * job->destination->stride[2];
      for (int64_t i = 0; i < size[0]; ++i) {
        const taps* const along[3] = {&table[0][i], &table[1][j], &table[2][k]};
        interpolate_place(job, along, row + i);
      }
    }
  }
}

void uslip_interpolate_samples(const uslip_domain* domain, const uslip_transfer* transfer,
                               int points, uslip_input source, int components,
                               const uslip_destination* destination) {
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
}
