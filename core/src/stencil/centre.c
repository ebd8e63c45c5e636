#include "stencil/centre.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/collapse.h"
#include "domain/mask.h"
#include "geometry/frame.h"
#include "stencil/run.h"
#include "stencil/tight_ring.h"

/* Every component of every result, at one sample. */
typedef struct {
  double values[3 * USLIP_MOST_RESULTS];
  bool are_finite;
} results;

typedef struct {
  const uslip_domain* domain;
  const uslip_formula* formula;
  const uslip_array_lists* arrays;
} sharing;

static results results_at(const sharing* job, int64_t local, int64_t sample) {
  results found = {.are_finite = true};
  double* next = found.values;
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    const uslip_input* list = job->arrays->results[result];
    const int components = list ? job->formula->result_components[result] : 0;
    for (int c = 0; c < components; ++c) {
      *next = uslip_get(list[local], sample * components + c);
      found.are_finite &= isfinite(*next++) != 0;
    }
  }
  return found;
}

static void put_results(const sharing* job, int64_t local, int64_t sample, const double* values) {
  for (int result = 0; result < USLIP_MOST_RESULTS; ++result) {
    const uslip_output array = uslip_result_array(job->arrays, result, local);
    const int components = array.data ? job->formula->result_components[result] : 0;
    for (int c = 0; c < components; ++c) {
      uslip_set(array, sample * components + c, *values++);
    }
  }
}

static bool find_on_north_axis(const sharing* job, int64_t local, results* found) {
  const uslip_grid* grid = &job->domain->grids[job->domain->first_local + local];
  const int polar = uslip_grid_axis_of(grid, 1);
  const uslip_axis* theta = &grid->axes[polar];
  const int64_t north = uslip_axis_descends(theta) ? theta->size - 1 : 0;
  uslip_range window[3];
  if (!uslip_window_at_centre(grid, window) || theta->values[north] != 0) {
    return false;
  }
  window[polar] = (uslip_range){north, north + 1};
  const int64_t sample = uslip_sample_in_window(grid, window, 0);
  *found = results_at(job, local, sample);
  return !uslip_is_masked(job->domain, local, sample);
}

/* Collective. Returns how many of this process's samples lacked a finite result, and have it now.
 */
static int64_t share_centre(const uslip_domain* domain, const uslip_formula* formula,
                            const uslip_array_lists* arrays) {
  const sharing job = {domain, formula, arrays};
  results centre = {0};
  bool is_known = false;
  for (int64_t local = 0; local < domain->local_count && !is_known; ++local) {
    is_known = find_on_north_axis(&job, local, &centre);
  }
  is_known = uslip_share_first(&domain->processes, is_known, &centre, sizeof centre);
  int64_t mended = 0;
  for (int64_t local = 0; local < domain->local_count && is_known; ++local) {
    const uslip_grid* grid = &domain->grids[domain->first_local + local];
    uslip_range window[3];
    const int64_t count = uslip_window_at_centre(grid, window) ? uslip_window_nodes(window) : 0;
    for (int64_t n = 0; n < count; ++n) {
      const int64_t sample = uslip_sample_in_window(grid, window, n);
      mended += centre.are_finite && !results_at(&job, local, sample).are_finite;
      put_results(&job, local, sample, centre.values);
    }
  }
  return mended;
}

static uslip_status run_and_share(uslip_context* context, const uslip_domain* domain,
                                  const uslip_formula* formula, const uslip_array_lists* arrays,
                                  uslip_tally* tally) {
  USLIP_TRY(uslip_run_formula(context, domain, formula, arrays, tally));
  tally->undefined = uslip_max(0, tally->undefined - share_centre(domain, formula, arrays));
  return USLIP_OK;
}

/* A block's part of a tight shell around the centre. False if it has none. */
static bool find_tight_shell(const uslip_domain* domain, int64_t local, int reach,
                             uslip_range window[3], uslip_ray* ray) {
  const uslip_grid* grid = &domain->grids[domain->first_local + local];
  const int radial = uslip_grid_axis_of(grid, 0);
  const uslip_axis* axis = &grid->axes[radial];
  (void)uslip_window_at_centre(grid, window);
  const int64_t shell = window[radial].low;
  const bool is_end = shell == axis->known.low || shell == axis->known.high - 1;
  if (axis->size < 2 || !is_end || !uslip_is_tight(axis, shell, 0)) {
    return false;
  }
  *ray = uslip_ray_from(grid, radial, shell, 0, reach);
  return true;
}

/* Collective. */
static bool has_tight_shell(const uslip_domain* domain) {
  bool found = false;
  for (int64_t local = 0; local < domain->local_count && !found; ++local) {
    uslip_range window[3];
    uslip_ray ray;
    found = find_tight_shell(domain, local, 1, window, &ray);
  }
  return uslip_any_process(&domain->processes, found);
}

/* Collective. The mean of what each ray gives there. */
static vec3 value_at_centre(const uslip_domain* domain, int reach, const uslip_input* vectors) {
  vec3 sum = {{0, 0, 0}};
  double count = 0;
  for (int64_t local = 0; local < domain->local_count; ++local) {
    uslip_range window[3];
    uslip_ray ray;
    const bool is_tight = find_tight_shell(domain, local, reach, window, &ray);
    for (int64_t n = 0; is_tight && n < uslip_window_nodes(window); ++n) {
      const uslip_grid* grid = &domain->grids[domain->first_local + local];
      const vec3 origin =
          uslip_origin_of_ray(&ray, vectors[local], uslip_sample_in_window(grid, window, n));
      if (isfinite(vec3_length(origin))) {
        sum = vec3_add(sum, origin);
        count += 1;
      }
    }
  }
  for (int c = 0; c < 3; ++c) {
    sum.e[c] = uslip_sum_of_all(&domain->processes, sum.e[c]);
  }
  return vec3_scale(sum, 1 / uslip_sum_of_all(&domain->processes, count));
}

/* Collective. The vectors are our own, and are changed in place. */
static void ease_tight_shell(const uslip_domain* domain, int reach, const uslip_input* vectors) {
  vec3 origin = value_at_centre(domain, reach, vectors);
  if (domain->symmetric[2] || uslip_is_periodic_wedge(domain)) { /* the copies cancel the rest */
    const vec3 north = uslip_basis_in(USLIP_SPHERICAL, domain->frame, (vec3){{1, 0, 0}}).unit[0];
    origin = vec3_scale(north, vec3_dot(north, origin));
  }
  for (int64_t local = 0; local < domain->local_count; ++local) {
    uslip_range window[3];
    uslip_ray ray;
    const bool is_tight = find_tight_shell(domain, local, reach, window, &ray);
    for (int64_t n = 0; is_tight && n < uslip_window_nodes(window); ++n) {
      const int64_t sample =
          uslip_sample_in_window(&domain->grids[domain->first_local + local], window, n);
      vec3_set((uslip_output){(void*)vectors[local].data, USLIP_FLOAT64}, sample,
               uslip_value_on_ray(&ray, vectors[local], sample, origin));
    }
  }
}

static uslip_status take_vectors(uslip_context* context, uslip_pool* pool,
                                 const uslip_domain* domain, const uslip_input** vectors) {
  uslip_input* list = uslip_pool_take(context, pool, domain->local_count, sizeof *list);
  USLIP_NEED(*vectors = list);
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    list[n] = (uslip_input){uslip_pool_take(context, pool, samples, sizeof(vec3)), USLIP_FLOAT64};
    USLIP_NEED(list[n].data);
  }
  return USLIP_OK;
}

static uslip_status run_passes(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                               const uslip_formula* formula, uslip_array_lists arrays,
                               uslip_tally* tally) {
  if (formula->passes == 2 && !formula->compute_piece && !arrays.inputs[USLIP_IN_FIRST_PASS]) {
    uslip_array_lists first = {.inputs = {[USLIP_IN_FIELD] = arrays.inputs[USLIP_IN_FIELD]}};
    const uslip_input** derivative = &first.results[USLIP_OUT_FIRST_PASS];
    USLIP_TRY(
        uslip_agree(context, &domain->processes, take_vectors(context, pool, domain, derivative)));
    USLIP_TRY(run_and_share(context, domain, formula, &first, tally));
    ease_tight_shell(domain, formula->reach, *derivative);
    arrays.inputs[USLIP_IN_FIRST_PASS] = *derivative;
  }
  return run_and_share(context, domain, formula, &arrays, tally);
}

uslip_status uslip_run_through_centre(uslip_context* context, const uslip_domain* domain,
                                      const uslip_formula* formula, const uslip_array_lists* arrays,
                                      uslip_tally* tally) {
  const bool has_centre = domain->is_ball && domain->low[0] == 0;
  if (!has_centre && !(domain->geometry == USLIP_SPHERICAL && has_tight_shell(domain))) {
    return uslip_run_formula(context, domain, formula, arrays, tally);
  }
  uslip_pool pool = {0};
  const uslip_status status = run_passes(context, &pool, domain, formula, *arrays, tally);
  uslip_pool_release(&pool);
  return status;
}
