/* From the terms to the field, one ring of latitude at a time. */
#include "base/parallel.h"
#include "base/status.h"
#include "pfss/model.h"

typedef struct {
  const uslip_pfss* model;
  const int64_t* first;
  const int64_t* size;
  uslip_output b;
  uslip_fourier_function* fourier_sum;
  uslip_superpose_function* superpose;
  vec3* phi_factors;
  /* For each worker: */
  int64_t bundles_each;
  uslip_bundle* bundles; /* the terms, their gradients, and room for one transform */
  double* components;
} sampling;

/* By fourth-order differences. Beyond a pole lies the opposite meridian. */
static uslip_bundle southward_slope(const uslip_pfss* model, int64_t ring, int64_t bundle,
                                    int64_t m) {
  static const double stencil[5] = {1.0 / 12, -8.0 / 12, 0, 8.0 / 12, -1.0 / 12};
  const int64_t last = model->lattice.size[1] - 1;
  const double per_step = 1 / uslip_pfss_theta_step(model);
  uslip_bundle slope = {{0}, {0}};
  if ((ring == 0 || ring == last) && m != 1) {
    return slope; /* a vector on the pole has order 1 */
  }
  for (int64_t j = ring - 2; j <= ring + 2; ++j) {
    const int64_t mirrored = j < 0 ? -j : j > last ? 2 * last - j : j;
    const double weight = stencil[j - ring + 2] * (mirrored != j && m % 2 ? -per_step : per_step);
    const uslip_bundle* terms = uslip_pfss_terms(model, mirrored, bundle) + m;
    for (int n = 0; n < USLIP_MOST_LANES; ++n) {
      slope.real[n] += weight * terms->real[n];
      slope.imaginary[n] += weight * terms->imaginary[n];
    }
  }
  return slope;
}

/* The Fourier coefficients, of positive and negative order, of the terms and of their gradients. */
static void fill_spectra(const uslip_pfss* model, int64_t ring, int64_t bundle,
                         uslip_bundle* values, uslip_bundle* gradient) {
  const bool on_pole = ring == 0 || ring == model->lattice.size[1] - 1;
  const double theta = model->lattice.values[1][ring];
  const double per_sine = 1 / (on_pole ? cos(theta) : sin(theta));
  for (int64_t m = 0; m < model->order_count; ++m) {
    const int64_t negative = m == 0 ? 0 : model->plan.size - m;
    const uslip_bundle term = uslip_pfss_terms(model, ring, bundle)[m];
    const uslip_bundle slope = southward_slope(model, ring, bundle, m);
    /* The eastward slope is i m term / sin theta, which on a pole is a ratio of slopes. */
    const uslip_bundle* numerator = on_pole ? &slope : &term;
    const double rate = negative == m ? 0 : (double)m * per_sine;
    for (int n = 0; n < USLIP_MOST_LANES; ++n) {
      values[negative].real[n] = term.real[n];
      values[negative].imaginary[n] = -term.imaginary[n];
      gradient[negative].real[n] = slope.real[n] + rate * numerator->real[n];
      gradient[negative].imaginary[n] = -slope.imaginary[n] - rate * numerator->imaginary[n];
      gradient[m].real[n] = slope.real[n] - rate * numerator->real[n];
      gradient[m].imaginary[n] = slope.imaginary[n] - rate * numerator->imaginary[n];
    }
    values[m] = term;
  }
}

static void write_column(const sampling* job, const uslip_basis* basis, const double* components,
                         int64_t sample) {
  const int64_t row = job->model->coefficients.row_length;
  for (int64_t i = 0; i < job->size[0]; ++i) {
    const vec3 b = {{components[i], components[row + i], components[2 * row + i]}};
    vec3_set(job->b, sample + i, uslip_from_basis(basis, b));
  }
}

static uslip_status sample_ring(uslip_context* context, void* data, int64_t j, int worker) {
  (void)context;
  const sampling* job = data;
  const uslip_pfss* model = job->model;
  const int64_t ring = job->first[1] + j;
  const int64_t around = model->plan.size;
  uslip_bundle* values = job->bundles + worker * job->bundles_each;
  uslip_bundle* gradient = values + model->bundle_count * around;
  uslip_bundle* spare = gradient + model->bundle_count * around;
  for (int64_t bundle = 0; bundle < model->bundle_count; ++bundle) {
    fill_spectra(model, ring, bundle, values + bundle * around, gradient + bundle * around);
    job->fourier_sum(&model->plan, values + bundle * around, spare);
    job->fourier_sum(&model->plan, gradient + bundle * around, spare);
  }
  double* components = job->components + worker * 3 * model->coefficients.row_length;
  vec3 factors[3] = {
      [1] = uslip_position_factors(USLIP_SPHERICAL, 1, model->lattice.values[1][ring])};
  for (int64_t k = 0; k < job->size[2]; ++k) {
    const int64_t meridian = (job->first[2] + k) % around;
    const uslip_column column = {model->bundle_count, around, values + meridian,
                                 gradient + meridian};
    job->superpose(&model->coefficients, &column, job->first[0], job->size[0], components);
    factors[2] = job->phi_factors[meridian];
    const uslip_basis basis =
        uslip_basis_to_world(model->frame, uslip_basis_from_factors(USLIP_SPHERICAL, factors));
    write_column(job, &basis, components, job->size[0] * (j + job->size[1] * k));
  }
  return USLIP_OK;
}

static uslip_status sample_with(uslip_context* context, uslip_pool* pool, sampling* job) {
  const uslip_pfss* model = job->model;
  const int64_t workers = uslip_worker_count(context);
  job->bundles_each = (2 * model->bundle_count + 1) * model->plan.size;
  USLIP_NEED(job->bundles =
                 uslip_pool_take(context, pool, workers * job->bundles_each, sizeof(uslip_bundle)));
  USLIP_NEED(job->components = uslip_pool_take(
                 context, pool, workers * 3 * model->coefficients.row_length, sizeof(double)));
  USLIP_NEED(job->phi_factors = uslip_pool_take(context, pool, model->plan.size, sizeof(vec3)));
  for (int64_t k = 0; k < model->plan.size; ++k) {
    job->phi_factors[k] = uslip_position_factors(USLIP_SPHERICAL, 2, model->lattice.values[2][k]);
  }
  return uslip_parallel_for(context, USLIP_WHOLE_CALL, job->size[1], sample_ring, job);
}

uslip_status uslip_pfss_sample(uslip_context* context, const uslip_pfss* model,
                               const int64_t first[3], const int64_t size[3], uslip_output b) {
  for (int axis = 0; axis < 3; ++axis) {
    if (first[axis] < 0 || size[axis] < 0 || size[axis] > model->lattice.size[axis] - first[axis]) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT, "The nodes asked for lie outside the model.");
    }
  }
  sampling job = {.model = model,
                  .first = first,
                  .size = size,
                  .b = b,
                  .fourier_sum = USLIP_CHOOSE_VARIANT(context, uslip_fourier_sum),
                  .superpose = USLIP_CHOOSE_VARIANT(context, uslip_superpose)};
  uslip_pool pool = {0};
  const uslip_status status = sample_with(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}
