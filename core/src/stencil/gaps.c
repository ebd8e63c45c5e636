/* Gaps are filled in rounds, one layer in each, and only as deep as the stencils reach. A gap takes
 * the polynomial through a run of samples that ends beside it, on the side that promises the least
 * error. A run may hold filled gaps, whose errors it magnifies, so each carries an estimate of its
 * own. A round reads only what earlier rounds wrote, so the order within it does not matter.
 *
 * Where cells are slivers, as beside the polar axis, the error of a long step is huge for the
 * differences across a short one. So the rounds are made in stages: first along the finest axis of
 * each place alone, and then along the coarser ones, for the gaps that this did not reach. */
#include "stencil/gaps.h"

#include "base/lagrange.h"
#include "base/status.h"
#include "stencil/stencil.h"

#include <string.h>

enum {
  SIDES = 6,
  LONGEST_RUN = 2 * USLIP_MOST_REACH + 2,
  ABANDONED = UINT8_MAX - 1,
  GAP = UINT8_MAX
};

/* What one more sample in a run leaves of its error, if a wave is about 25 samples long. */
static const double GAIN_PER_SAMPLE = 0.25;

/* Steps that differ in length by less than this factor count as equally fine. */
static const double ALIKE = 2.5;

/* Each side's extrapolations err by another derivative of the field, so only errors from one side
 * can cancel. The unit is the error of one step from the shortest run. */
typedef struct {
  float from[SIDES];
} error;

typedef struct {
  const uslip_gather* gather;
  const uslip_formula* formula;
  const uslip_patch* patch;
  const uslip_output* arrays;
  int64_t stride[3];
  uint8_t* rounds; /* in which each place was filled: 0 if a block covers it */
  error* errors;   /* set at filled gaps only */
  vec3 mean_steps; /* along the axes of a curvilinear patch */
  int stage;
  bool has_deferred; /* this stage has left a side to a later one */
  int round;
  double tolerance; /* in this round */
} mending;

/* Samples that follow a gap along one axis. */
typedef struct {
  int axis;
  int step;
  int count;
} run;

static void mark_covered(void* data, const uslip_patch_part* part) {
  const mending* job = data;
  const int64_t* size = part->transfer.size;
  const int64_t* offset = part->offset;
  for (int64_t row = 0; row < size[1] * size[2] && uslip_range_length(part->corrected) == 0;
       ++row) {
    memset(job->rounds + offset[0] + (offset[1] + row % size[1]) * job->stride[1] +
               (offset[2] + row / size[1]) * job->stride[2],
           0, size[0]);
  }
}

static run run_from(const mending* job, int64_t gap, const int64_t index[3], int side) {
  run found = {side / 2, side % 2 ? 1 : -1, 0};
  const int a = found.axis;
  const int64_t room = found.step > 0 ? job->patch->size[a] - 1 - index[a] : index[a];
  while (found.count < uslip_min(uslip_full_run(job->formula), room) &&
         job->rounds[gap + (found.count + 1) * found.step * job->stride[a]] < job->round) {
    ++found.count;
  }
  return found;
}

/* As on an even axis, where the weights are binomial coefficients. Returns the error's size. */
static double estimate_error(const mending* job, int64_t gap, run from, int side, error* found) {
  *found = (error){{0}};
  found->from[side] = (float)pow(GAIN_PER_SAMPLE, from.count - uslip_shortest_run(job->formula));
  float weight = -1;
  for (int n = 1; n <= from.count; ++n) {
    const int64_t place = gap + n * from.step * job->stride[from.axis];
    weight *= (float)(n - 1 - from.count) / (float)n;
    for (int s = 0; s < SIDES && job->rounds[place] > 0; ++s) {
      found->from[s] += weight * job->errors[place].from[s];
    }
  }
  double size = 0;
  for (int s = 0; s < SIDES; ++s) {
    size += fabsf(found->from[s]);
  }
  return size;
}

/* Sums differences from the nearest sample, so that a uniform field stays exactly uniform. */
static void extrapolate(const mending* job, int64_t gap, int64_t index, run from) {
  const double* places = job->patch->values[from.axis] + index;
  double nodes[LONGEST_RUN] = {0};
  double weights[LONGEST_RUN];
  for (int n = 0; n < from.count; ++n) {
    nodes[n] = places[(n + 1) * from.step];
  }
  uslip_lagrange_value(nodes, from.count, places[0], weights);
  for (int f = 0; f < job->gather->field_count; ++f) {
    const int components = job->gather->fields[f].components;
    const int64_t step = from.step * job->stride[from.axis] * components;
    double* first = (double*)job->arrays[f].data + gap * components;
    for (double* value = first; value < first + components; ++value) {
      *value = value[step];
      for (int n = 1; n < from.count; ++n) {
        *value += weights[n] * (value[(n + 1) * step] - value[step]);
      }
    }
  }
}

/* The mean length of the edges that join two covered places. */
static double mean_step(const mending* job, const double* points, int a) {
  const uslip_input positions = {points, USLIP_FLOAT64};
  double sum = 0;
  double count = 0;
  for (int64_t place = 0; place < uslip_patch_samples(job->patch); ++place) {
    const int64_t next = place + job->stride[a];
    const bool is_last = next / job->stride[a] % job->patch->size[a] == 0;
    if (!is_last && job->rounds[place] == 0 && job->rounds[next] == 0) {
      sum += vec3_length(vec3_subtract(vec3_get(positions, next), vec3_get(positions, place)));
      count += 1;
    }
  }
  return count > 0 ? sum / count : INFINITY;
}

static void measure_curvilinear(mending* job) {
  for (int f = 0; f < job->gather->field_count; ++f) {
    for (int a = 0; a < 3 && job->gather->fields[f].arrays == job->gather->domain->points; ++a) {
      job->mean_steps.e[a] = mean_step(job, job->arrays[f].data, a);
    }
  }
}

/* The length of a step along each axis. A direction of symmetry has an infinite one. */
static vec3 steps_at(const mending* job, const int64_t index[3]) {
  const uslip_grid* home = &job->gather->domain->grids[job->patch->home];
  if (home->geometry == USLIP_CURVILINEAR) {
    return job->mean_steps;
  }
  vec3 place;
  for (int a = 0; a < 3; ++a) {
    place.e[home->axes[a].coordinate] = job->patch->values[a][index[a]];
  }
  const vec3 scales = uslip_scale_factors(home->geometry, uslip_position_at(home->geometry, place));
  vec3 steps = {{INFINITY, INFINITY, INFINITY}};
  for (int a = 0; a < 3; ++a) {
    const double* here = job->patch->values[a] + index[a];
    if (job->patch->size[a] > 1) {
      steps.e[a] = fabs(here[index[a] > 0 ? -1 : 1] - *here) * scales.e[home->axes[a].coordinate];
    }
  }
  return steps;
}

/* An axis waits one stage for each axis that is much finer. */
static int first_stage(vec3 steps, int a) {
  return (steps.e[a] > ALIKE * steps.e[(a + 1) % 3]) + (steps.e[a] > ALIKE * steps.e[(a + 2) % 3]);
}

/* A gap has one chance, in the round that first reaches it. Later rounds tolerate more, which is
 * safe only further out, where the stencils have small weights. */
static void fill_gap(mending* job, int64_t gap) {
  const int64_t index[3] = {gap % job->stride[1], gap % job->stride[2] / job->stride[1],
                            gap / job->stride[2]};
  run best = {0};
  double least = job->tolerance;
  for (int side = 0; side < SIDES; ++side) {
    const run found = run_from(job, gap, index, side);
    if (found.count > 0 && first_stage(steps_at(job, index), found.axis) > job->stage) {
      job->has_deferred = true;
      continue;
    }
    job->rounds[gap] = found.count > 0 ? ABANDONED : job->rounds[gap];
    if (found.count >= uslip_shortest_run(job->formula)) {
      error expected;
      const double size = estimate_error(job, gap, found, side, &expected);
      if (size < least) {
        least = size;
        best = found;
        job->errors[gap] = expected;
      }
    }
  }
  if (best.count > 0) {
    extrapolate(job, gap, index[best.axis], best);
    job->rounds[gap] = (uint8_t)job->round;
  }
}

static void run_stage(mending* job) {
  /* A little more than the error of the shortest run, carried straight on for as many steps. */
  job->tolerance = 1.25;
  for (job->round = 1; job->round <= job->formula->passes * job->formula->reach; ++job->round) {
    for (int64_t place = 0; place < uslip_patch_samples(job->patch); ++place) {
      if (job->rounds[place] == GAP) {
        fill_gap(job, place);
      }
    }
    job->tolerance *= (double)(job->round + uslip_shortest_run(job->formula)) / job->round;
  }
}

static uslip_status fill_gaps(uslip_context* context, uslip_pool* pool, mending* job) {
  const int64_t places = uslip_patch_samples(job->patch);
  USLIP_NEED(job->rounds = uslip_pool_take(context, pool, places, sizeof *job->rounds));
  USLIP_NEED(job->errors = uslip_pool_take(context, pool, places, sizeof *job->errors));
  memset(job->rounds, GAP, places);
  USLIP_TRY(uslip_plan_patch(context, job->gather, job->patch, mark_covered, job));
  measure_curvilinear(job);
  do {
    job->has_deferred = false;
    run_stage(job);
    ++job->stage;
  } while (job->has_deferred);
  return USLIP_OK;
}

uslip_status uslip_extrapolate_gaps(uslip_context* context, const uslip_gather* gather,
                                    const uslip_formula* formula, const uslip_patch* patch,
                                    const uslip_output* arrays) {
  mending job = {.gather = gather,
                 .formula = formula,
                 .patch = patch,
                 .arrays = arrays,
                 .stride = {1, patch->size[0], patch->size[0] * patch->size[1]}};
  uslip_pool pool = {0};
  const uslip_status status = fill_gaps(context, &pool, &job);
  uslip_pool_release(&pool);
  return status;
}
