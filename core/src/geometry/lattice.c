/* Points, Cartesian components and bounds for a caller's three lists of coordinates. */
#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "geometry/coordinates.h"

enum {
  WORTH_THREADS = 1 << 15 /* samples */
};

typedef struct {
  const uslip_lattice* lattice;
  const vec3* factors[3];
  uslip_output array;
  bool rotates; /* the array holds vectors to turn, rather than points to write */
} conversion;

static int coordinate_of(const uslip_lattice* lattice, int axis) {
  const int* given = lattice->coordinate;
  return given[0] == 0 && given[1] == 0 && given[2] == 0 ? axis : given[axis];
}

static vec3 factors_at(const uslip_lattice* lattice, int axis, int64_t index) {
  const int coordinate = coordinate_of(lattice, axis);
  const double value = uslip_snapped_value(lattice->geometry, coordinate, lattice->values[axis],
                                           lattice->size[axis], index);
  return uslip_position_factors(lattice->geometry, coordinate, value);
}

static uslip_status check_lattice(uslip_context* context, const uslip_lattice* lattice) {
  if (lattice->geometry < USLIP_CARTESIAN || lattice->geometry > USLIP_CYLINDRICAL) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A lattice must be Cartesian, spherical or cylindrical.");
  }
  int seen = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int coordinate = coordinate_of(lattice, axis);
    seen |= coordinate >= 0 && coordinate < 3 && lattice->size[axis] > 0 ? 1 << coordinate : 0;
  }
  if (seen != 7) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "A lattice needs one axis for each coordinate, and a value on each axis.");
  }
  return USLIP_OK;
}

static void convert_sample(const conversion* job, const vec3 factors[3], int64_t sample) {
  vec3 result;
  if (job->rotates) {
    const uslip_basis basis = uslip_basis_from_factors(job->lattice->geometry, factors);
    result = uslip_from_basis(&basis, vec3_get(uslip_as_input(job->array), sample));
  } else {
    for (int c = 0; c < 3; ++c) {
      result.e[c] = factors[0].e[c] * factors[1].e[c] * factors[2].e[c];
    }
  }
  vec3_set(job->array, sample, result);
}

static uslip_status convert_plane(uslip_context* context, void* data, int64_t k, int worker) {
  (void)context, (void)worker;
  const conversion* job = data;
  const uslip_lattice* lattice = job->lattice;
  vec3 factors[3];
  factors[coordinate_of(lattice, 2)] = job->factors[2][k];
  int64_t sample = k * lattice->size[0] * lattice->size[1];
  for (int64_t j = 0; j < lattice->size[1]; ++j) {
    factors[coordinate_of(lattice, 1)] = job->factors[1][j];
    for (int64_t i = 0; i < lattice->size[0]; ++i) {
      factors[coordinate_of(lattice, 0)] = job->factors[0][i];
      convert_sample(job, factors, sample++);
    }
  }
  return USLIP_OK;
}

static uslip_status convert_with(uslip_context* context, uslip_pool* pool, conversion* job) {
  const uslip_lattice* lattice = job->lattice;
  USLIP_TRY(check_lattice(context, lattice));
  for (int axis = 0; axis < 3; ++axis) {
    vec3* factors = uslip_pool_take(context, pool, lattice->size[axis], sizeof *factors);
    USLIP_NEED(factors);
    for (int64_t i = 0; i < lattice->size[axis]; ++i) {
      factors[i] = factors_at(lattice, axis, i);
    }
    job->factors[axis] = factors;
  }
  if (lattice->size[0] * lattice->size[1] * lattice->size[2] >= WORTH_THREADS) {
    return uslip_parallel_for(context, USLIP_WHOLE_CALL, lattice->size[2], convert_plane, job);
  }
  for (int64_t k = 0; k < lattice->size[2]; ++k) {
    convert_plane(context, job, k, 0);
  }
  return USLIP_OK;
}

static uslip_status convert(uslip_context* context, conversion job) {
  uslip_pool pool = {0};
  const uslip_status status = convert_with(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}

uslip_status uslip_lattice_points(uslip_context* context, const uslip_lattice* lattice,
                                  uslip_output points) {
  return convert(context, (conversion){.lattice = lattice, .array = points});
}

uslip_status uslip_lattice_to_cartesian(uslip_context* context, const uslip_lattice* lattice,
                                        uslip_output vectors) {
  if (lattice->geometry == USLIP_CARTESIAN) {
    return USLIP_OK;
  }
  return convert(context, (conversion){.lattice = lattice, .array = vectors, .rotates = true});
}

/* A product of independent factors is extreme where each factor is. */
void uslip_lattice_bounds(const uslip_lattice* lattice, double bounds[6]) {
  for (int c = 0; c < 3; ++c) {
    double low = 1;
    double high = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const double before[2] = {low, high};
      low = INFINITY;
      high = -INFINITY;
      for (int64_t i = 0; i < lattice->size[axis]; ++i) {
        const vec3 factors = factors_at(lattice, axis, i);
        low = fmin(low, fmin(before[0] * factors.e[c], before[1] * factors.e[c]));
        high = fmax(high, fmax(before[0] * factors.e[c], before[1] * factors.e[c]));
      }
    }
    bounds[2 * c] = low;
    bounds[2 * c + 1] = high;
  }
}
