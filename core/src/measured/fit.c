/* One pass over the samples makes every sum.
 *
 * The error of dB/dt depends on a derivative that the snapshots cannot show. It is estimated by
 * supposing that the field changes at one pace, so that each derivative is that many times the one
 * before. Derivatives are measured like the rate: across B, and over its strength. */
#include "measured/fit.h"

#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/mask.h"

/* Sums of squares, unless the name says otherwise. */
enum {
  MEASURED,
  RESISTIVE,
  MEASURED_DOT_RESISTIVE,
  IDEAL,
  FIRST_DERIVATIVE,
  SECOND_DERIVATIVE,
  PLAIN_CHANGE, /* dB/dt itself */
  PLAIN_FIELD,
  FIELD_TOTAL, /* one for each component */
  PLACES = FIELD_TOTAL + 3,
  SUM_COUNT
};

/* A field that changes this many times more slowly than the flow alone would change it is steady.
 */
static const double steady_ratio = 100;

typedef struct {
  double sums[SUM_COUNT];
  int64_t undefined[USLIP_CAUSE_COUNT];
} totals;

typedef struct {
  const uslip_measuring* job;
  const uslip_input* resistive;
  const uslip_input* advected;
  totals* parts; /* one for each stretch, so that threads do not change the rounding */
} fitting;

static double square(vec3 vector) {
  return vec3_dot(vector, vector);
}

static bool is_finite(vec3 vector) {
  return isfinite(vector.e[0]) && isfinite(vector.e[1]) && isfinite(vector.e[2]);
}

/* Blocks share nodes, coarse ones lie under fine ones, and a last plane may repeat the first. */
static bool answers_for_its_place(const uslip_domain* domain, int64_t local, int64_t sample) {
  const int64_t block = domain->first_local + local;
  const uslip_grid* grid = &domain->grids[block];
  int64_t index[3];
  for (int a = 0; a < 3; ++a) {
    index[a] = sample % grid->axes[a].size;
    sample /= grid->axes[a].size;
    if (domain->block_count == 1 && grid->axes[a].cycle > 0 && index[a] >= grid->axes[a].cycle) {
      return false;
    }
  }
  if (domain->block_count == 1) {
    return true;
  }
  const vec3 own = uslip_grid_coordinates(grid, index);
  vec3 found = own;
  return uslip_domain_find_block(domain, &found) == block && square(vec3_subtract(found, own)) == 0;
}

static uslip_cause cause_at(const uslip_measuring* job, int64_t block, int64_t sample) {
  if (uslip_is_hole(job->domain, block, sample)) {
    return USLIP_CAUSE_HOLE;
  }
  bool finite = !job->velocity || is_finite(vec3_get(job->velocity[block], sample));
  for (int other = 0; other < job->options->other_count; ++other) {
    finite &= is_finite(uslip_chord(job, other, block, sample));
  }
  if (!finite) {
    return USLIP_CAUSE_BAD_INPUT;
  }
  if (vec3_length(vec3_get(job->domain->b[block], sample)) == 0) {
    return USLIP_CAUSE_ZERO_FIELD;
  }
  return isnan(square(vec3_get(job->sigma[block], sample))) ? USLIP_CAUSE_NEAR_GAP
                                                            : USLIP_CAUSE_OVERFLOW;
}

static vec3 like_a_rate(vec3 change, vec3 b) {
  const double per_strength = 1 / vec3_length(b);
  const vec3 unit = vec3_scale(b, per_strength);
  return vec3_scale(vec3_subtract(change, vec3_scale(unit, vec3_dot(change, unit))), per_strength);
}

static void add_derivatives(const fitting* fit, int64_t block, int64_t sample, vec3 measured,
                            double* sums) {
  const uslip_measuring* job = fit->job;
  const double* intervals = job->options->intervals;
  const vec3 b = vec3_get(job->domain->b[block], sample);
  const vec3 chord = uslip_chord(job, 0, block, sample);
  vec3 slope = like_a_rate(chord, b);
  if (job->options->other_count == 2) {
    const vec3 other = like_a_rate(uslip_chord(job, 1, block, sample), b);
    const vec3 bend = vec3_scale(vec3_subtract(other, slope), 2 / (intervals[1] - intervals[0]));
    sums[FIRST_DERIVATIVE] += (square(slope) + square(other)) / 2;
    sums[SECOND_DERIVATIVE] += square(bend);
    slope = vec3_subtract(slope, vec3_scale(bend, intervals[0] / 2));
  } else {
    const double bend = fit->advected ? square(vec3_get(fit->advected[block], sample)) : 0;
    sums[FIRST_DERIVATIVE] += square(slope);
    sums[SECOND_DERIVATIVE] += isfinite(bend) ? bend : 0;
  }
  sums[IDEAL] += square(vec3_subtract(slope, vec3_scale(measured, 1 / job->per_second)));
  sums[PLAIN_CHANGE] += square(chord);
  sums[PLAIN_FIELD] += square(b);
  for (int c = 0; c < 3; ++c) {
    sums[FIELD_TOTAL + c] += b.e[c];
  }
  ++sums[PLACES];
}

static uslip_status sum_stretch(uslip_context* context, void* data, int64_t index, int worker) {
  (void)context, (void)worker;
  const fitting* fit = data;
  const uslip_measuring* job = fit->job;
  const int64_t block = job->stretches[index].block;
  const uslip_range samples = job->stretches[index].samples;
  totals part = {{0}, {0}};
  for (int64_t sample = samples.low; sample < samples.high; ++sample) {
    const vec3 measured = vec3_get(job->sigma[block], sample);
    const vec3 resistive = vec3_get(fit->resistive[block], sample);
    if (!is_finite(measured)) {
      ++part.undefined[cause_at(job, block, sample)];
    } else if (is_finite(resistive) && answers_for_its_place(job->domain, block, sample)) {
      part.sums[MEASURED] += square(measured);
      part.sums[RESISTIVE] += square(resistive);
      part.sums[MEASURED_DOT_RESISTIVE] += vec3_dot(measured, resistive);
      add_derivatives(fit, block, sample, measured, part.sums);
    }
  }
  fit->parts[index] = part;
  return USLIP_OK;
}

static uslip_status sum_own(uslip_context* context, uslip_measuring* job, fitting* fit,
                            totals* own) {
  fit->parts = uslip_pool_take(context, &job->pool, job->stretch_count, sizeof *fit->parts);
  USLIP_NEED(fit->parts);
  USLIP_TRY(uslip_parallel_for(context, (uslip_stage){1, 1}, job->stretch_count, sum_stretch, fit));
  for (const totals* part = fit->parts; part < fit->parts + job->stretch_count; ++part) {
    for (int n = 0; n < SUM_COUNT; ++n) {
      own->sums[n] += part->sums[n];
    }
    for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
      own->undefined[cause] += part->undefined[cause];
    }
  }
  return USLIP_OK;
}

/* How often in a unit of time the field changes by as much as it varies from place to place. */
static double pace_of_renewal(const double* sums) {
  const vec3 total = {{sums[FIELD_TOTAL], sums[FIELD_TOTAL + 1], sums[FIELD_TOTAL + 2]}};
  const double variation = sums[PLAIN_FIELD] - square(total) / sums[PLACES];
  const bool is_uniform = variation <= 1e-10 * sums[PLAIN_FIELD];
  return sqrt(sums[PLAIN_CHANGE] / (is_uniform ? sums[PLAIN_FIELD] : variation));
}

/* The norm of the error of dB/dt, per unit of the snapshots' time. */
static double time_error(const uslip_measure_options* options, const double* sums) {
  if (sums[FIRST_DERIVATIVE] == 0) {
    return 0;
  }
  const double* intervals = options->intervals;
  const double pace = sqrt(sums[SECOND_DERIVATIVE] / sums[FIRST_DERIVATIVE]);
  const double relative = options->other_count == 2
                              ? pace * pace * fabs(intervals[0] * intervals[1]) / 6
                              : fmax(pace, pace_of_renewal(sums)) * fabs(intervals[0]) / 2;
  /* Snapshots that are far apart hide most of dB/dt. The ideal term then shows its true size. */
  const double seen = sqrt(sums[FIRST_DERIVATIVE]);
  return relative * fmax(seen, fmin(sqrt(sums[IDEAL]), steady_ratio * seen));
}

static void conclude(const uslip_measuring* job, const double* sums,
                     uslip_measurement* measurement) {
  const bool can_fit = sums[RESISTIVE] > 0;
  const double fitted = can_fit ? sums[MEASURED_DOT_RESISTIVE] / sums[RESISTIVE] : 0;
  const double left = fmax(0, sums[MEASURED] - fitted * sums[MEASURED_DOT_RESISTIVE]);
  const double error = time_error(job->options, sums) * job->per_second;
  measurement->resistivity = can_fit ? fitted : NAN;
  measurement->residual = left > 0 ? sqrt(left / sums[MEASURED]) : 0;
  measurement->time_error = error > 0 ? error / sqrt(sums[MEASURED]) : 0;
}

uslip_status uslip_fit_measurement(uslip_context* context, uslip_measuring* job,
                                   const uslip_input* resistive, const uslip_input* advected,
                                   uslip_measurement* measurement) {
  const uslip_processes* processes = &job->domain->processes;
  fitting fit = {job, resistive, advected, NULL};
  totals all = {{0}, {0}};
  USLIP_TRY(uslip_agree(context, processes, sum_own(context, job, &fit, &all)));
  for (int n = 0; n < SUM_COUNT; ++n) {
    all.sums[n] = uslip_sum_of_all(processes, all.sums[n]);
  }
  conclude(job, all.sums, measurement);
  int64_t* counts = all.undefined;
  if (!uslip_any_process(processes, counts[USLIP_CAUSE_HOLE] + counts[USLIP_CAUSE_BAD_INPUT] > 0)) {
    counts[USLIP_CAUSE_SINGULAR] = counts[USLIP_CAUSE_NEAR_GAP]; /* there is no gap to be near */
    counts[USLIP_CAUSE_NEAR_GAP] = 0;
  }
  for (int cause = 0; cause < USLIP_CAUSE_COUNT; ++cause) {
    measurement->undefined[cause] = counts[cause];
  }
  return USLIP_OK;
}
