/* A jump is told from a steep slope by halving. The gap between two seeds is halved again and
 * again, each time keeping the half whose feet are further apart. If the mapping is continuous, the
 * feet close in. Only the feet count, and not which walls they are on, so a corner is no jump. */
#include "uslip/separatrices.h"

#include "base/status.h"
#include "trace/tracer.h"

#include <stdlib.h>
#include <string.h>

/* A steep mapping magnifies the integrator's error into small jumps. So the gaps that survive a few
 * rough halvings start again with accurate lines, and a little wider, since those may part
 * elsewhere. */
enum {
  ROUGH_HALVINGS = 6,
  HALVINGS = 20 /* in all */
};
static const double fine_tolerance = 1e-5;
static const double widening = 0.03;

/* The least jump that counts. On one wall, a seed that is itself a foot moves by one spacing. The
 * share of the line's length keeps clear of the integrator's error. */
static const double spacings_on_one_wall = 2;
static const double spacings_between_walls = 0.05;
static const double share_of_length = 0.01;

typedef enum {
  CONTINUOUS,
  JUMPS,
  UNDECIDED,
  STILL_OPEN
} verdict;

/* Two lines that close in on a jump, if their pair has one. */
typedef struct {
  uslip_line_pair pair;
  double least_jump;
  uslip_mapped_line sides[2];
} bracket;

typedef struct {
  uslip_context* context;
  uslip_tracer* tracer;
  uslip_map_options options;
  const uslip_mapped_mesh* mesh;
  double* stretches;
  int64_t undecided;
  uslip_pool pool;
  bracket* brackets;
  int64_t count;
  vec3* middles;
  uslip_map_arrays traced; /* from those */
} halving;

static vec3 as_vector(const double values[3]) {
  return (vec3){{values[0], values[1], values[2]}};
}

static double distance(const double a[3], const double b[3]) {
  return vec3_length(vec3_subtract(as_vector(a), as_vector(b)));
}

static bool is_whole(const uslip_mapped_line* line) {
  return uslip_is_wall(line->ends[0]) && uslip_is_wall(line->ends[1]);
}

static bool meets_null(const uslip_mapped_line* line) {
  return line->ends[0] == USLIP_AT_NULL || line->ends[1] == USLIP_AT_NULL;
}

static double jump_between(const uslip_mapped_line* a, const uslip_mapped_line* b) {
  return fmax(distance(a->feet[0], b->feet[0]), distance(a->feet[1], b->feet[1]));
}

static double least_jump_between(const uslip_mapped_line* a, const uslip_mapped_line* b) {
  const bool same_walls = a->ends[0] == b->ends[0] && a->ends[1] == b->ends[1];
  const double spacings = same_walls ? spacings_on_one_wall : spacings_between_walls;
  return fmax(spacings * distance(a->seed, b->seed), share_of_length * fmin(a->length, b->length));
}

/* Counts the pairs that may have a jump, and lists them if there is room. */
static int64_t list_suspects(const uslip_mapped_mesh* mesh, uslip_line_pair* suspects) {
  int64_t count = 0;
  for (int64_t n = 0; n < mesh->pair_count; ++n) {
    const int64_t* ids = mesh->pairs[n].lines;
    const uslip_mapped_line* a = &mesh->lines[ids[0]];
    const uslip_mapped_line* b = &mesh->lines[ids[1]];
    if (is_whole(a) && is_whole(b) && jump_between(a, b) > least_jump_between(a, b) &&
        distance(a->seed, b->seed) > 0) {
      if (suspects) {
        suspects[count] = (uslip_line_pair){{uslip_min(ids[0], ids[1]), uslip_max(ids[0], ids[1])}};
      }
      ++count;
    }
  }
  return count;
}

static int by_content(const void* a, const void* b) {
  return memcmp(a, b, sizeof(uslip_line_pair));
}

static uslip_status open_brackets(halving* job) {
  const int64_t count = list_suspects(job->mesh, NULL);
  uslip_line_pair* pairs = uslip_pool_take(job->context, &job->pool, count, sizeof *pairs);
  USLIP_NEED(pairs);
  list_suspects(job->mesh, pairs);
  qsort(pairs, count, sizeof *pairs, by_content);
  USLIP_NEED(job->brackets = uslip_pool_take(job->context, &job->pool, count, sizeof(bracket)));
  for (int64_t n = 0; n < count; ++n) {
    if (n == 0 || by_content(&pairs[n - 1], &pairs[n]) != 0) {
      const uslip_mapped_line* a = &job->mesh->lines[pairs[n].lines[0]];
      const uslip_mapped_line* b = &job->mesh->lines[pairs[n].lines[1]];
      job->brackets[job->count++] = (bracket){pairs[n], least_jump_between(a, b), {*a, *b}};
    }
  }
  return USLIP_OK;
}

static uslip_status prepare(halving* job) {
  const uslip_mapped_mesh* mesh = job->mesh;
  memset(job->stretches, 0, mesh->line_count * sizeof *job->stretches);
  for (int64_t n = 0; n < 2 * mesh->pair_count; ++n) {
    const int64_t line = mesh->pairs[n / 2].lines[n % 2];
    if (line < 0 || line >= mesh->line_count) {
      return USLIP_FAIL(job->context, USLIP_BAD_INPUT,
                        "A pair of neighbours names seed %lld, but there are only %lld. Repair the "
                        "mesh of the seeds.",
                        (long long)line, (long long)mesh->line_count);
    }
    job->stretches[line] = meets_null(&mesh->lines[line]);
  }
  USLIP_TRY(open_brackets(job));
  const int64_t count = job->count;
  USLIP_NEED(job->middles = uslip_pool_take(job->context, &job->pool, count, 3 * sizeof(vec3)));
  int32_t* ends = uslip_pool_take(job->context, &job->pool, count, 2 * sizeof *ends);
  USLIP_NEED(ends);
  job->traced = (uslip_map_arrays){.backward_foot = {job->middles + count, USLIP_FLOAT64},
                                   .forward_foot = {job->middles + 2 * count, USLIP_FLOAT64},
                                   .backward_end = ends,
                                   .forward_end = ends + count};
  return USLIP_OK;
}

/* The chord between two seeds on a round wall dips below it, so its middle is lifted again. */
static vec3 middle_of(const uslip_tracer* tracer, vec3 a, vec3 b) {
  const uslip_domain* domain = tracer->sampler.domain;
  vec3 middle = vec3_scale(vec3_add(a, b), 0.5);
  if (uslip_azimuth_of(domain->geometry) >= 0) {
    vec3 place = uslip_coordinates_in(domain->geometry, domain->frame, middle);
    const double radius = fmin(uslip_coordinates_in(domain->geometry, domain->frame, a).e[0],
                               uslip_coordinates_in(domain->geometry, domain->frame, b).e[0]);
    place.e[0] = fmax(place.e[0], radius);
    middle = uslip_position_in(domain->geometry, domain->frame, place);
  }
  const double radius = fmin(tracer->inner_radius, fmin(vec3_length(a), vec3_length(b)));
  return vec3_length(middle) < radius ? vec3_scale(middle, radius / vec3_length(middle)) : middle;
}

static uslip_mapped_line middle_line(const halving* job, int64_t n) {
  uslip_mapped_line line = {.ends = {job->traced.backward_end[n], job->traced.forward_end[n]}};
  memcpy(line.seed, &job->middles[n], sizeof(vec3));
  memcpy(line.feet[0], (const vec3*)job->traced.backward_foot.data + n, sizeof(vec3));
  memcpy(line.feet[1], (const vec3*)job->traced.forward_foot.data + n, sizeof(vec3));
  return line;
}

/* The second difference of the feet. It equals a jump, and is 0 for any even stretching. */
static double bend_of(const uslip_mapped_line sides[2], const uslip_mapped_line* middle) {
  double bend = 0;
  for (int end = 0; end < 2; ++end) {
    const vec3 sum = vec3_add(as_vector(sides[0].feet[end]), as_vector(sides[1].feet[end]));
    bend = fmax(bend, vec3_length(vec3_subtract(sum, vec3_scale(as_vector(middle->feet[end]), 2))));
  }
  return bend;
}

static verdict narrow(bracket* gap, const uslip_mapped_line* middle, int halvings) {
  if (!is_whole(middle)) {
    /* In a gap that has lasted so long, a line that never ends is caught on the separatrix. */
    return meets_null(middle) || halvings > ROUGH_HALVINGS ? JUMPS : UNDECIDED;
  }
  const double jumps[2] = {jump_between(&gap->sides[0], middle),
                           jump_between(&gap->sides[1], middle)};
  if (fmax(jumps[0], jumps[1]) <= gap->least_jump ||
      bend_of(gap->sides, middle) <= gap->least_jump / 2) {
    return CONTINUOUS;
  }
  gap->sides[jumps[0] > jumps[1]] = *middle;
  return halvings == HALVINGS ? JUMPS : STILL_OPEN;
}

static void mark(const halving* job, uslip_line_pair pair) {
  const uslip_mapped_line* a = &job->mesh->lines[pair.lines[0]];
  const uslip_mapped_line* b = &job->mesh->lines[pair.lines[1]];
  for (int side = 0; side < 2; ++side) {
    double* stretch = &job->stretches[pair.lines[side]];
    *stretch = fmax(*stretch, jump_between(a, b) / distance(a->seed, b->seed));
  }
}

static uslip_status trace_middles(halving* job) {
  return uslip_trace_map(job->context, job->tracer, &job->options,
                         (uslip_input){job->middles, USLIP_FLOAT64}, job->count, &job->traced);
}

static uslip_status start_again(halving* job) {
  job->options.limits.tolerance = fmin(job->options.limits.tolerance, fine_tolerance);
  for (int side = 0; side < 2; ++side) {
    for (int64_t n = 0; n < job->count; ++n) {
      const int64_t* ids = job->brackets[n].pair.lines;
      const vec3 own = as_vector(job->mesh->lines[ids[side]].seed);
      const vec3 other = as_vector(job->mesh->lines[ids[!side]].seed);
      job->middles[n] = vec3_add(own, vec3_scale(vec3_subtract(own, other), widening));
    }
    USLIP_TRY(trace_middles(job));
    for (int64_t n = 0; n < job->count; ++n) {
      bracket* gap = &job->brackets[n];
      const uslip_mapped_line line = middle_line(job, n);
      gap->sides[side] = is_whole(&line) ? line : job->mesh->lines[gap->pair.lines[side]];
    }
  }
  return USLIP_OK;
}

static uslip_status halve(halving* job, int halvings) {
  USLIP_TRY(halvings == ROUGH_HALVINGS + 1 ? start_again(job) : USLIP_OK);
  for (int64_t n = 0; n < job->count; ++n) {
    const uslip_mapped_line* sides = job->brackets[n].sides;
    job->middles[n] = middle_of(job->tracer, as_vector(sides[0].seed), as_vector(sides[1].seed));
  }
  USLIP_TRY(trace_middles(job));
  int64_t kept = 0;
  for (int64_t n = 0; n < job->count; ++n) {
    const uslip_mapped_line middle = middle_line(job, n);
    const verdict found = narrow(&job->brackets[n], &middle, halvings);
    job->undecided += found == UNDECIDED;
    if (found == JUMPS) {
      mark(job, job->brackets[n].pair);
    } else if (found == STILL_OPEN) {
      job->brackets[kept++] = job->brackets[n];
    }
  }
  job->count = kept;
  return USLIP_OK;
}

uslip_status uslip_find_separatrices(uslip_context* context, uslip_tracer* tracer,
                                     const uslip_map_options* options,
                                     const uslip_mapped_mesh* mesh, double* stretches,
                                     int64_t* undecided) {
  halving job = {.context = context, .tracer = tracer, .options = *options, .mesh = mesh};
  job.stretches = stretches;
  uslip_status status = prepare(&job);
  for (int n = 1; status == USLIP_OK && job.count > 0; ++n) {
    status = halve(&job, n);
  }
  *undecided = job.undecided;
  uslip_pool_release(&job.pool);
  return status;
}

static void raise_to(uslip_output array, int64_t seed, double value) {
  const double old = array.data ? uslip_get(uslip_as_input(array), seed) : NAN;
  if (array.data && fabs(old) < value) {
    uslip_set(array, seed, copysign(value, old));
  }
}

void uslip_raise_squashing(const uslip_map_arrays* arrays, const double* stretches, int64_t count) {
  for (int64_t seed = 0; seed < count; ++seed) {
    if (stretches[seed] > 0) {
      const double q = 2 + stretches[seed] * stretches[seed];
      raise_to(arrays->q, seed, q);
      raise_to(arrays->q_perp, seed, q);
      raise_to(arrays->signed_log_q, seed, log10(q));
      raise_to(arrays->signed_log_q_perp, seed, log10(q));
    }
  }
}

int uslip_polarity(int32_t backward_end, int32_t forward_end, int32_t photosphere) {
  const bool is_known = uslip_is_wall(backward_end) && uslip_is_wall(forward_end);
  return is_known ? (backward_end == photosphere) - (forward_end == photosphere) : 0;
}
