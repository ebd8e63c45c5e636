/* A field that is 1 on walls and in holes, and 0 elsewhere, is itself smoothed. That spreads it
 * across seams, poles, blocks and processes just as the bias spreads. */
#include "smooth/near_walls.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/axis.h"
#include "domain/periods.h"
#include "smooth/pass.h"
#include "uslip/smooth.h"

static const double BIASED_LENGTHS = 4;

/* About what one layer of samples adds to a mean at the end of the Gaussian's reach. */
static const double LEAST_TRACE = 2e-5;

/* Whether no sample follows this one, a step of 1 or -1 along an axis. */
static bool faces_wall(const uslip_domain* domain, int64_t block, const int64_t index[3], int a,
                       int step) {
  const uslip_grid* grid = &domain->grids[block];
  const uslip_axis* axis = &grid->axes[a];
  const int c = axis->coordinate;
  const int64_t next = index[a] + step;
  if ((next >= 0 && next < axis->size) || domain->symmetric[c]) {
    return false;
  }
  if (next < axis->known.low || next >= axis->known.high) {
    const int side = (step > 0) != uslip_axis_descends(axis);
    return uslip_has_wall(domain, c, side) || !uslip_block_is_at_end(domain, block, c, side);
  }
  vec3 beyond = uslip_grid_coordinates(grid, index);
  beyond.e[c] = axis->values[next];
  return uslip_domain_find_block(domain, &beyond) < 0;
}

static void mark_edges(const uslip_domain* domain, int64_t local, uslip_output marks) {
  const int64_t block = domain->first_local + local;
  const uslip_axis* axes = domain->grids[block].axes;
  for (int64_t sample = 0; sample < uslip_grid_samples(&domain->grids[block]); ++sample) {
    const int64_t row = sample / axes[0].size;
    const int64_t index[3] = {sample % axes[0].size, row % axes[1].size, row / axes[1].size};
    const vec3 b = vec3_get(domain->b[local], sample);
    bool is_edge = !isfinite(b.e[0] + b.e[1] + b.e[2]);
    for (int n = 0; n < 6 && !is_edge; ++n) {
      is_edge = faces_wall(domain, block, index, n / 2, n % 2 ? 1 : -1);
    }
    /* Along the polar axis, so that it is the same in every copy of a wedge. */
    vec3_set(marks, sample, uslip_vector_to_world(domain->frame, (vec3){{0, 0, is_edge}}));
  }
}

/* Each list has one item per block. */
typedef struct {
  uslip_input* marks;
  uslip_output* traces;
  bool** flags;
} spreading;

static uslip_status prepare(uslip_context* context, uslip_pool* pool, const uslip_domain* domain,
                            spreading* job) {
  const int64_t count = domain->local_count;
  USLIP_NEED(job->marks = uslip_pool_take(context, pool, count, sizeof *job->marks));
  USLIP_NEED(job->traces = uslip_pool_take(context, pool, count, sizeof *job->traces));
  USLIP_NEED(job->flags = uslip_pool_take(context, pool, count, sizeof *job->flags));
  for (int64_t n = 0; n < count; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    float* values = uslip_pool_take(context, pool, samples, 6 * sizeof(float));
    USLIP_NEED(values);
    USLIP_NEED(job->flags[n] = uslip_pool_take(context, pool, samples, sizeof(bool)));
    job->marks[n] = (uslip_input){values, USLIP_FLOAT32};
    job->traces[n] = (uslip_output){values + 3 * samples, USLIP_FLOAT32};
    mark_edges(domain, n, (uslip_output){values, USLIP_FLOAT32});
  }
  return USLIP_OK;
}

uslip_status uslip_find_near_walls(uslip_context* context, uslip_pool* pool,
                                   const uslip_domain* domain, double length, bool*** flags) {
  spreading job;
  USLIP_TRY(uslip_agree(context, &domain->processes, prepare(context, pool, domain, &job)));
  uslip_domain plain = *domain; /* holes are marks here, and a centre needs no special care */
  plain.masks = NULL;
  plain.is_ball = false;
  USLIP_TRY(uslip_smooth_vectors(context, &plain, length * BIASED_LENGTHS / USLIP_GAUSSIAN_REACH,
                                 job.marks, job.traces));
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const int64_t samples = uslip_grid_samples(&domain->grids[domain->first_local + n]);
    for (int64_t sample = 0; sample < samples; ++sample) {
      const vec3 trace = vec3_get(uslip_as_input(job.traces[n]), sample);
      job.flags[n][sample] = vec3_length(trace) > LEAST_TRACE;
    }
  }
  *flags = job.flags;
  return USLIP_OK;
}
