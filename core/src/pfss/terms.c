/* The terms' Fourier coefficients. A is discretised by finite volumes in theta, with a node on each
 * pole, and is exact in phi. */
#include "pfss/terms.h"

#include "base/parallel.h"
#include "base/status.h"

#include <string.h>

/* One row of A: (A v)[j] = north (v[j] - v[j - 1]) + south (v[j] - v[j + 1]) + m^2 around v[j]. */
typedef struct {
  double north;
  double south;
  double around;
} coupling;

/* One latitude of a tridiagonal solve. */
typedef struct {
  double term[2]; /* real and imaginary */
  double solution[2];
  double upper;
} unknown;

typedef struct {
  uslip_pfss* model;
  coupling* couplings;
  unknown* unknowns; /* a meridian for each worker */
  uslip_bundle* ring;
  uslip_bundle* spare;
  uslip_fourier_function* fourier_sum;
} solver;

static double node_area(const uslip_pfss* model, int64_t ring, int64_t radius) {
  const double r = model->lattice.values[0][radius];
  return r * r * uslip_pfss_band(model, ring) * 2 * USLIP_PI / (double)model->plan.size;
}

static void remove_net_flux(uslip_pfss* model, double* map) {
  const int64_t rings = model->lattice.size[1];
  double sphere = 0;
  for (int64_t j = 0; j < rings; ++j) {
    const double area = node_area(model, j, 0);
    for (int64_t k = 0; k < model->plan.size; ++k) {
      model->summary.net_flux += map[k * rings + j] * area;
      sphere += area;
    }
  }
  for (int64_t j = 0; j < rings; ++j) {
    const double area = node_area(model, j, 0);
    for (int64_t k = 0; k < model->plan.size; ++k) {
      map[k * rings + j] -= model->summary.net_flux / sphere;
      model->summary.unsigned_flux += fabs(map[k * rings + j]) * area;
    }
  }
}

/* Makes the first term of one ring. */
static void analyse_ring(const solver* job, const double* map, int64_t j) {
  const uslip_pfss* model = job->model;
  const int64_t rings = model->lattice.size[1];
  for (int64_t k = 0; k < model->plan.size; ++k) {
    job->ring[k] = (uslip_bundle){.real = {map[k * rings + j] / (double)model->plan.size}};
  }
  job->fourier_sum(&model->plan, job->ring, job->spare);
  uslip_bundle* terms = uslip_pfss_terms(model, j, 0);
  for (int64_t m = 0; m < model->order_count; ++m) {
    const bool vanishes = m > 0 && (j == 0 || j == rings - 1);
    terms[m].real[0] = vanishes ? 0 : job->ring[m].real[0];
    terms[m].imaginary[0] = vanishes ? 0 : -job->ring[m].imaginary[0];
  }
}

/* With sin(step) for the distance between rings, every dipole is an exact eigenvector. With the
 * step itself, the error on the poles would fall more slowly than second order. */
static void couple_rings(const uslip_pfss* model, coupling* couplings) {
  const int64_t last = model->lattice.size[1] - 1;
  const double step = uslip_pfss_theta_step(model);
  for (int64_t j = 0; j <= last; ++j) {
    const double theta = (double)j * step;
    const double volume = sin(step) * uslip_pfss_band(model, j);
    couplings[j] = (coupling){j > 0 ? sin(theta - step / 2) / volume : 0,
                              j < last ? sin(theta + step / 2) / volume : 0,
                              j > 0 && j < last ? 1 / (sin(theta) * sin(theta)) : 0};
  }
}

/* Multiplies the term by scale (1 + (pole - node) / (A - pole)). The matrix is diagonally
 * dominant, so elimination needs no pivots. */
static void take_step(const uslip_rational_step* step, const coupling* couplings, double m,
                      uslip_range rows, unknown* meridian) {
  unknown before = {{0}, {0}, 0};
  for (int64_t j = rows.low; j < rows.high; ++j) {
    const coupling a = couplings[j];
    const double per_pivot =
        1 / (a.north + a.south + m * m * a.around - step->pole - a.north * before.upper);
    meridian[j].upper = a.south * per_pivot;
    for (int part = 0; part < 2; ++part) {
      meridian[j].solution[part] =
          (meridian[j].term[part] + a.north * before.solution[part]) * per_pivot;
    }
    before = meridian[j];
  }
  double after[2] = {0, 0};
  for (int64_t j = rows.high - 1; j >= rows.low; --j) {
    for (int part = 0; part < 2; ++part) {
      after[part] = meridian[j].solution[part] + meridian[j].upper * after[part];
      meridian[j].term[part] =
          step->scale * (meridian[j].term[part] + (step->pole - step->node) * after[part]);
    }
  }
}

static uslip_status solve_order(uslip_context* context, void* data, int64_t m, int worker) {
  (void)context;
  const solver* job = data;
  const uslip_pfss* model = job->model;
  const int64_t rings = model->lattice.size[1];
  const uslip_range rows = {m > 0, rings - (m > 0)}; /* only order 0 has a value on a pole */
  unknown* meridian = job->unknowns + worker * rings;
  for (int64_t j = 0; j < rings; ++j) {
    const uslip_bundle* first = uslip_pfss_terms(model, j, 0) + m;
    meridian[j] = (unknown){.term = {first->real[0], first->imaginary[0]}};
  }
  for (int64_t k = 1; k < model->bundle_count * USLIP_MOST_LANES; ++k) {
    take_step(&model->steps[k - 1], job->couplings, (double)m, rows, meridian);
    for (int64_t j = 0; j < rings; ++j) {
      uslip_bundle* terms = uslip_pfss_terms(model, j, k / USLIP_MOST_LANES) + m;
      terms->real[k % USLIP_MOST_LANES] = meridian[j].term[0];
      terms->imaginary[k % USLIP_MOST_LANES] = meridian[j].term[1];
    }
  }
  return USLIP_OK;
}

static double open_flux_of_ring(const solver* job, int64_t j) {
  const uslip_pfss* model = job->model;
  const int64_t top = model->lattice.size[0] - 1;
  memset(job->ring, 0, model->plan.size * sizeof *job->ring);
  for (int64_t k = 0; k < model->bundle_count * USLIP_MOST_LANES; ++k) {
    const double coefficient = model->coefficients.radial[k * model->coefficients.row_length + top];
    const uslip_bundle* terms = uslip_pfss_terms(model, j, k / USLIP_MOST_LANES);
    for (int64_t m = 0; m < model->order_count; ++m) {
      /* The real part of the sum stands for the negative orders as well. */
      const double weight = m == 0 || 2 * m == model->plan.size ? coefficient : 2 * coefficient;
      job->ring[m].real[0] += weight * terms[m].real[k % USLIP_MOST_LANES];
      job->ring[m].imaginary[0] += weight * terms[m].imaginary[k % USLIP_MOST_LANES];
    }
  }
  job->fourier_sum(&model->plan, job->ring, job->spare);
  double sum = 0;
  for (int64_t k = 0; k < model->plan.size; ++k) {
    sum += fabs(job->ring[k].real[0]);
  }
  return sum * node_area(model, j, top);
}

uslip_status uslip_solve_terms(uslip_context* context, uslip_pool* scratch, uslip_pfss* model,
                               double* map) {
  const int64_t rings = model->lattice.size[1];
  solver job = {.model = model, .fourier_sum = USLIP_CHOOSE_VARIANT(context, uslip_fourier_sum)};
  USLIP_NEED(model->terms = uslip_pool_take(context, &model->pool,
                                            rings * model->bundle_count * model->order_count,
                                            sizeof(uslip_bundle)));
  USLIP_NEED(job.couplings = uslip_pool_take(context, scratch, rings, sizeof(coupling)));
  USLIP_NEED(job.unknowns = uslip_pool_take(context, scratch, rings * uslip_worker_count(context),
                                            sizeof(unknown)));
  USLIP_NEED(job.ring =
                 uslip_pool_take(context, scratch, 2 * model->plan.size, sizeof(uslip_bundle)));
  job.spare = job.ring + model->plan.size;

  remove_net_flux(model, map);
  couple_rings(model, job.couplings);
  for (int64_t j = 0; j < rings; ++j) {
    analyse_ring(&job, map, j);
  }
  USLIP_TRY(uslip_parallel_for(context, USLIP_WHOLE_CALL, model->order_count, solve_order, &job));
  for (int64_t j = 0; j < rings; ++j) {
    model->summary.open_flux += open_flux_of_ring(&job, j);
  }
  return USLIP_OK;
}
