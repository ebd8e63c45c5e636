/* Choosing the passes of pass.h. They write by turns to the results and to one spare array. */
#include "uslip/smooth.h"

#include "base/processes.h"
#include "base/status.h"
#include "halo/unmask.h"
#include "smooth/run_pass.h"

/* Of the domain's size. It changes nothing, and neither would a shorter length. */
static const double LEAST_LENGTH = 1e-12;

/* Arrays that one pass writes and the next reads. Each list has one item per block. */
typedef struct {
  uslip_output* written;
  uslip_input* read;
} relay;

typedef struct {
  const uslip_domain* domain;
  uslip_pool pool;
  int pass_count;
  uslip_smoothing_pass passes[3];
  relay vectors[2]; /* the results, and the spare */
  relay shifts;
} smoothing;

static int64_t samples_in(const uslip_domain* domain, int64_t local) {
  return uslip_grid_samples(&domain->grids[domain->first_local + local]);
}

/* The part of one edge of a cell that is perpendicular to the other two. Absent edges are zero. */
static double thickness_of(const vec3 edges[3], int a) {
  vec3 rest[2] = {edges[(a + 1) % 3], edges[a]};
  vec3 along = edges[(a + 2) % 3];
  for (int n = 0; n < 2; along = rest[n++]) {
    const double length = vec3_length(along);
    const vec3 unit = vec3_scale(along, length > 0 ? 1 / length : 0);
    for (int later = n; later < 2; ++later) {
      rest[later] = vec3_subtract(rest[later], vec3_scale(unit, vec3_dot(rest[later], unit)));
    }
  }
  return vec3_length(rest[1]);
}

static void measure_cells(const uslip_grid* grid, uslip_input points, double thinnest[3],
                          double thickest[3]) {
  for (int64_t sample = 0; sample < uslip_grid_samples(grid); ++sample) {
    vec3 edges[3];
    for (int64_t a = 0, stride = 1; a < 3; stride *= grid->axes[a++].size) {
      const int64_t size = grid->axes[a].size;
      const int64_t step = sample / stride % size + 1 < size ? stride : size > 1 ? -stride : 0;
      edges[a] = vec3_subtract(vec3_get(points, sample + step), vec3_get(points, sample));
    }
    for (int a = 0; a < 3; ++a) {
      const int c = grid->axes[a].coordinate;
      const double thickness = grid->axes[a].size > 1 ? thickness_of(edges, a) : NAN;
      thinnest[c] = fmin(thinnest[c], thickness);
      thickest[c] = fmax(thickest[c], thickness);
    }
  }
}

/* Collective. Returns about the domain's size, and sets the pass's `thinnest`. */
static double measure_domain(uslip_smoothing_pass* pass) {
  const uslip_domain* domain = pass->domain;
  const bool is_lattice = domain->geometry != USLIP_CURVILINEAR;
  double thinnest[3] = {INFINITY, INFINITY, INFINITY};
  double thickest[3] = {0, 0, 0};
  for (int64_t local = 0; local < domain->local_count && !is_lattice; ++local) {
    measure_cells(&domain->grids[domain->first_local + local], domain->points[local], thinnest,
                  thickest);
  }
  double size = uslip_azimuth_of(domain->geometry) >= 0 ? 2 * domain->high[0] : 0;
  for (int c = 0; c < 3; ++c) {
    const double least = -uslip_largest_of_all(&domain->processes, -thinnest[c]);
    const double unit = is_lattice ? !uslip_is_angle(domain->geometry, c)
                                   : uslip_largest_of_all(&domain->processes, thickest[c]);
    pass->thinnest[c] = least < INFINITY ? least : 0;
    size = fmax(size, unit * (domain->high[c] - domain->low[c]));
  }
  return size;
}

static void choose_passes(smoothing* job, uslip_smoothing_pass model) {
  const uslip_domain* domain = job->domain;
  const int azimuth = uslip_azimuth_of(domain->geometry);
  const int polar = uslip_polar_coordinate_of(domain->geometry);
  job->passes[0] = job->passes[1] = job->passes[2] = model;
  if (domain->geometry == USLIP_SPHERICAL) {
    job->passes[0].length = job->passes[2].length = model.length / sqrt(2);
    job->passes[job->pass_count++].count = 1;
  }
  if (azimuth >= 0) {
    uslip_smoothing_pass* around = &job->passes[job->pass_count++];
    around->coordinates[around->count++] = azimuth;
    around->coordinates[around->count++] = polar;
  }
  for (int c = 0; c < 3; ++c) {
    if (c != azimuth && c != polar && !domain->symmetric[c]) {
      job->pass_count += job->pass_count == 0 || domain->geometry != USLIP_CURVILINEAR;
      uslip_smoothing_pass* pass = &job->passes[job->pass_count - 1];
      pass->coordinates[pass->count++] = c;
    }
  }
}

/* With no components, it relays the arrays in `like`. Otherwise it has its own, of their types. */
static uslip_status make_relay(uslip_context* context, smoothing* job, const uslip_output* like,
                               int components, relay* made) {
  const int64_t count = job->domain->local_count;
  USLIP_NEED(made->written = uslip_pool_take(context, &job->pool, count, sizeof(uslip_output)));
  USLIP_NEED(made->read = uslip_pool_take(context, &job->pool, count, sizeof(uslip_input)));
  for (int64_t local = 0; local < count; ++local) {
    uslip_output array = like[local];
    if (components > 0) {
      array.data = uslip_pool_take(context, &job->pool, samples_in(job->domain, local),
                                   components * uslip_type_size(array.type));
      USLIP_NEED(array.data);
    }
    made->written[local] = array;
    made->read[local] = uslip_as_input(array);
  }
  return USLIP_OK;
}

static uslip_status make_room(uslip_context* context, smoothing* job, const uslip_input* vectors,
                              const uslip_output* smoothed) {
  const int spare_components = job->pass_count > 1 ? 3 : 0;
  const int shift_components = job->domain->geometry == USLIP_SPHERICAL;
  double bytes = 0;
  for (int64_t local = 0; local < job->domain->local_count; ++local) {
    if (!vectors[local].data || !smoothed[local].data) {
      return USLIP_FAIL(
          context, USLIP_BAD_INPUT,
          "Block %lld lacks an array. Give each its vectors, and room for the result.",
          (long long)local);
    }
    bytes += (double)samples_in(job->domain, local) * (double)uslip_type_size(smoothed[local].type);
  }
  USLIP_TRY(uslip_require_memory(context, bytes * (spare_components + shift_components),
                                 "The work on smoothing"));
  USLIP_TRY(make_relay(context, job, smoothed, 0, &job->vectors[0]));
  USLIP_TRY(make_relay(context, job, smoothed, spare_components, &job->vectors[1]));
  return shift_components ? make_relay(context, job, smoothed, 1, &job->shifts) : USLIP_OK;
}

static uslip_status smooth_core(uslip_context* context, uslip_stage stage, const smoothing* job,
                                const uslip_input* vectors) {
  uslip_smoothing_pass core = job->passes[1]; /* that of the shells */
  core.coordinates[core.count++] = 0;
  core.vectors = vectors;
  core.new_vectors = job->vectors[0].written;
  core.new_shifts = NULL;
  return uslip_run_smoothing_pass(context, stage, &core);
}

static uslip_status run_passes(uslip_context* context, smoothing* job, const uslip_input* given) {
  USLIP_TRY(uslip_unmask(context, &job->pool, job->domain, 3, &given));
  const uslip_input* vectors = given;
  const double count = job->pass_count * (job->domain->is_ball ? 2 : 1);
  for (int n = 0; n < job->pass_count; ++n) {
    uslip_smoothing_pass* pass = &job->passes[n];
    const relay* results = &job->vectors[(job->pass_count - 1 - n) % 2];
    pass->vectors = vectors;
    pass->new_vectors = results->written;
    pass->new_shifts = n == 1 ? job->shifts.written : NULL;
    pass->shifts = n == 2 ? job->shifts.read : NULL;
    USLIP_TRY(uslip_run_smoothing_pass(context, (uslip_stage){n / count, (n + 1) / count}, pass));
    vectors = results->read;
  }
  return job->domain->is_ball ? smooth_core(context, (uslip_stage){0.5, 1}, job, given) : USLIP_OK;
}

/* A fill value may be all that marks a hole. */
static void restore_holes(const smoothing* job, const uslip_input* vectors,
                          const uslip_output* smoothed) {
  for (int64_t local = 0; local < job->domain->local_count; ++local) {
    const int64_t samples = samples_in(job->domain, local);
    for (int64_t sample = 0; sample < samples; ++sample) {
      if (isnan(uslip_get(uslip_as_input(smoothed[local]), 3 * sample))) {
        vec3_set(smoothed[local], sample, vec3_get(vectors[local], sample));
      }
    }
  }
}

static uslip_status smooth(uslip_context* context, smoothing* job, double length,
                           const uslip_input* vectors, const uslip_output* smoothed) {
  uslip_smoothing_pass model = {.domain = job->domain};
  const double size = measure_domain(&model);
  if (!(length > 0 && length <= size)) {
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "The smoothing length is %g, but it must lie between 0 and the size of the "
        "grid, which is about %.3g. Set Length, in grid units, to one or two cells.%s",
        length, size,
        length < 0
            ? " ParaView suggests a negative one if the input has not been applied or updated yet."
            : "");
  }
  model.length = fmax(length, LEAST_LENGTH * size);
  choose_passes(job, model);
  USLIP_TRY(
      uslip_agree(context, &job->domain->processes, make_room(context, job, vectors, smoothed)));
  USLIP_TRY(run_passes(context, job, vectors));
  restore_holes(job, vectors, smoothed);
  return USLIP_OK;
}

uslip_status uslip_smooth_vectors(uslip_context* context, const uslip_domain* domain, double length,
                                  const uslip_input* vectors, const uslip_output* smoothed) {
  smoothing job = {.domain = domain};
  const uslip_status status = smooth(context, &job, length, vectors, smoothed);
  uslip_pool_release(&job.pool);
  return status;
}
