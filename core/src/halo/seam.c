/* Each way of joining the two ends is a number of planes that the last ones repeat of the first.
 * Along a sample of the lines that cross the seam, each way is judged by the fourth differences of
 * B across it, against those on either side. A wrong period leaves a kink or a step, which they
 * magnify. */
#include "halo/seam.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/neighbours.h"
#include "domain/periods.h"
#include "halo/halo.h"

enum {
  WAYS = 8,   /* up to three ghost layers a side, and a repeated node */
  POINTS = 5, /* of a fourth difference */
  MOST_PLANES = WAYS + POINTS - 2,
  MOST_LINES = 24 /* of one block, along each of the other coordinates */
};

/* The roughness of a seam is its largest fourth difference over the largest beside it. */
static const double smooth = 1.5;
static const double suspect = 4; /* a sheet one cell thick on the seam comes to about this */
static const double plainly_rough = 8;

/* The largest of each, over all lines and components. */
typedef struct {
  double value;
  double step;           /* between neighbouring planes */
  double beside;         /* fourth difference */
  double across[WAYS];   /* the same, through the seam */
  double mismatch[WAYS]; /* between planes that should repeat */
} extremes;

typedef struct {
  uslip_gather gather;
  int coordinate;
  int planes;
  double places[2][MOST_PLANES]; /* from the low and the high end inwards */
  double periods[WAYS];
  int ways;
  uslip_patch* patches; /* the low and the high planes, for each block on the low wall */
  int64_t count;
  bool judged;
  extremes found;
} survey;

/* The planes at one end. */
typedef struct {
  const uslip_domain* domain;
  int coordinate;
  int end;
  int64_t block; /* that they are taken from, or -1 */
  double* places;
  int count;
} end_planes;

/* The first of this process's blocks that are the coarsest of all on a wall, or -1. Its samples are
 * the likeliest to be every other's too. */
static int64_t coarsest_at(const uslip_domain* domain, int coordinate, int end) {
  int64_t best = -1;
  for (int64_t block = domain->first_local; uslip_is_local(domain, block); ++block) {
    const bool is_coarser = best < 0 || uslip_is_finer(domain, best, block);
    best = is_coarser && uslip_block_is_at_end(domain, block, coordinate, end) ? block : best;
  }
  const double own = best < 0 ? INFINITY : (double)domain->refinement[best];
  return own == uslip_least_of_all(&domain->processes, own) ? best : -1;
}

/* Returns how many places there are. */
static int list_places(const uslip_domain* domain, int64_t block, int coordinate, int end,
                       double* places) {
  const int a = uslip_grid_axis_of(&domain->grids[block], coordinate);
  const uslip_axis* axis = &domain->grids[block].axes[a];
  const int inward = (end == 0) != uslip_axis_descends(axis) ? 1 : -1;
  const int64_t own = uslip_min(axis->size, MOST_PLANES);
  for (int64_t n = 0; n < own; ++n) {
    places[n] = axis->values[inward > 0 ? n : axis->size - 1 - n];
  }
  double beyond[2 * MOST_PLANES];
  double* first = beyond + MOST_PLANES;
  const int64_t more =
      uslip_continue_axis(domain, block, a, inward, MOST_PLANES - own, INFINITY, first);
  for (int64_t n = 0; n < more; ++n) {
    places[own + n] = first[inward * n];
  }
  return (int)(own + more);
}

static uslip_status list_own_places(uslip_context* context, void* data) {
  (void)context;
  end_planes* found = data;
  if (found->block >= 0) {
    found->count =
        list_places(found->domain, found->block, found->coordinate, found->end, found->places);
  }
  return USLIP_OK;
}

static uslip_status find_planes(uslip_context* context, survey* job) {
  const uslip_domain* domain = job->gather.domain;
  job->planes = MOST_PLANES;
  for (int end = 0; end < 2; ++end) {
    const int64_t block = coarsest_at(domain, job->coordinate, end);
    end_planes found = {domain, job->coordinate, end, block, job->places[end], 0};
    USLIP_TRY(uslip_explore(context, domain, list_own_places, &found));
    uslip_share_first(&domain->processes, block >= 0, &found.count, sizeof found.count);
    uslip_share_first(&domain->processes, block >= 0, found.places, sizeof job->places[end]);
    job->planes = (int)uslip_min(job->planes, found.count);
  }
  return USLIP_OK;
}

/* Evenly spaced lines of a block, to be crossed with the planes at one end. */
static uslip_status add_patch(uslip_context* context, uslip_pool* pool, survey* job, int64_t block,
                              int end) {
  uslip_patch* patch = &job->patches[job->count++];
  *patch = (uslip_patch){.home = block};
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &job->gather.domain->grids[block].axes[a];
    const bool crosses = axis->coordinate == job->coordinate;
    const int64_t stride = (axis->size + MOST_LINES - 1) / MOST_LINES;
    patch->size[a] = crosses ? job->planes : (axis->size + stride - 1) / stride;
    double* values = uslip_pool_take(context, pool, patch->size[a], sizeof *values);
    USLIP_NEED(values);
    for (int64_t i = 0; i < patch->size[a]; ++i) {
      values[i] = crosses ? job->places[end][i] : axis->values[i * stride];
    }
    patch->values[a] = values;
  }
  return USLIP_OK;
}

static uslip_status list_patches(uslip_context* context, uslip_pool* pool, survey* job) {
  const uslip_domain* domain = job->gather.domain;
  job->patches = uslip_pool_take(context, pool, 2 * domain->local_count, sizeof(uslip_patch));
  USLIP_NEED(job->patches);
  for (int64_t n = 0; n < 2 * domain->local_count; ++n) {
    const int64_t block = domain->first_local + n / 2;
    if (uslip_block_is_at_end(domain, block, job->coordinate, 0)) {
      USLIP_TRY(add_patch(context, pool, job, block, (int)(n % 2)));
    }
  }
  return USLIP_OK;
}

/* The largest of every run of five samples. On even spacing each is f0 - 4 f1 + 6 f2 - 4 f3 + f4.
 */
static double largest_fourth_difference(const double* places, const double* values, int count) {
  double table[MOST_PLANES] = {0};
  for (int n = 0; n < count; ++n) {
    table[n] = values[n];
  }
  const double spacing = (places[count - 1] - places[0]) / (count - 1);
  for (int order = 1; order < POINTS; ++order) {
    for (int n = 0; n + order < count; ++n) {
      table[n] = (table[n + 1] - table[n]) * order * spacing / (places[n + order] - places[n]);
    }
  }
  double largest = 0;
  for (int n = 0; n + POINTS <= count; ++n) {
    largest = fmax(largest, fabs(table[n]));
  }
  return largest;
}

/* `line` has one component of B, at the places of each end. */
static void judge_way(survey* job, double line[2][MOST_PLANES], int repeated) {
  enum {
    SIDE = POINTS - 1
  };
  double places[2 * SIDE];
  double values[2 * SIDE];
  for (int n = 0; n < SIDE; ++n) {
    places[SIDE - 1 - n] = job->places[1][repeated + n] - job->periods[repeated];
    values[SIDE - 1 - n] = line[1][repeated + n];
    places[SIDE + n] = job->places[0][n];
    values[SIDE + n] = line[0][n];
  }
  extremes* found = &job->found;
  found->across[repeated] =
      fmax(found->across[repeated], largest_fourth_difference(places, values, 2 * SIDE));
  for (int n = 0; n < repeated; ++n) {
    found->mismatch[repeated] =
        fmax(found->mismatch[repeated], fabs(line[1][n] - line[0][repeated - 1 - n]));
  }
}

static void judge_line(survey* job, double line[2][MOST_PLANES]) {
  extremes* found = &job->found;
  for (int end = 0; end < 2; ++end) {
    found->beside =
        fmax(found->beside, largest_fourth_difference(job->places[end], line[end], job->planes));
    found->step = fmax(found->step, fabs(line[end][1] - line[end][0]));
    found->value = fmax(found->value, fabs(line[end][0]));
  }
  for (int repeated = 0; repeated < job->ways; ++repeated) {
    judge_way(job, line, repeated);
  }
}

/* Along phi it is the geometry's own components that repeat, so B is turned back to phi = 0. */
static double component_at(const survey* job, vec3 b, double place, int component) {
  const uslip_domain* domain = job->gather.domain;
  const bool turns = job->coordinate == uslip_azimuth_of(domain->geometry);
  return (turns ? uslip_turn_vector(uslip_turn_by(domain->frame, -place), b) : b).e[component];
}

static void judge_lines(survey* job, const uslip_patch* patch, vec3* const b[2]) {
  const int a = uslip_grid_axis_of(&job->gather.domain->grids[patch->home], job->coordinate);
  const int64_t stride = (a > 0 ? patch->size[0] : 1) * (a > 1 ? patch->size[1] : 1);
  for (int64_t first = 0; first < uslip_patch_samples(patch); ++first) {
    const bool starts_a_line = first / stride % job->planes == 0;
    for (int component = 0; component < 3 && starts_a_line; ++component) {
      double line[2][MOST_PLANES] = {{0}};
      for (int n = 0; n < 2 * job->planes; ++n) {
        const int end = n % 2;
        const int plane = n / 2;
        line[end][plane] =
            component_at(job, b[end][first + plane * stride], job->places[end][plane], component);
      }
      judge_line(job, line);
    }
  }
}

/* Interpolated values are themselves rough, so a block that needs them has no say. */
static uslip_status judge_block(uslip_context* context, uslip_pool* pool, survey* job,
                                const uslip_patch ends[2]) {
  vec3* b[2];
  for (int end = 0; end < 2; ++end) {
    USLIP_NEED(b[end] = uslip_pool_take(context, pool, uslip_patch_samples(ends), sizeof(vec3)));
    const uslip_output array = {b[end], USLIP_FLOAT64};
    bool interpolated = false;
    USLIP_TRY(uslip_fill_patch(context, &job->gather, &ends[end], &array, &interpolated));
    if (interpolated) {
      return USLIP_OK;
    }
  }
  job->judged = true;
  judge_lines(job, ends, b);
  return USLIP_OK;
}

static uslip_status run_survey(uslip_context* context, uslip_pool* pool, survey* job) {
  const uslip_processes* processes = &job->gather.domain->processes;
  USLIP_TRY(uslip_agree(context, processes, list_patches(context, pool, job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job->gather, job->patches, job->count));
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < job->count && status == USLIP_OK; n += 2) {
    status = judge_block(context, pool, job, job->patches + n);
  }
  return uslip_agree(context, processes, status);
}

/* Infinite for a way whose planes do not repeat. Collective. */
static void find_roughness(const survey* job, double roughness[WAYS]) {
  const uslip_processes* processes = &job->gather.domain->processes;
  const extremes* found = &job->found;
  const double rounding = 1e-5 * uslip_largest_of_all(processes, found->value);
  const double beside = uslip_largest_of_all(processes, found->beside) + rounding;
  const double allowed = 0.01 * uslip_largest_of_all(processes, found->step) + rounding;
  for (int way = 0; way < job->ways; ++way) {
    const double across = uslip_largest_of_all(processes, found->across[way]);
    const bool repeats = uslip_largest_of_all(processes, found->mismatch[way]) <= allowed;
    roughness[way] = !repeats ? INFINITY : across > 0 ? across / beside : 0;
  }
}

static uslip_seam choose_way(const survey* job, int usual, double* period) {
  double roughness[WAYS] = {0};
  find_roughness(job, roughness);
  int best = 0;
  for (int way = 1; way < job->ways; ++way) {
    best = roughness[way] < roughness[best] ? way : best;
  }
  const bool has_better = roughness[best] <= smooth;
  if (has_better && roughness[usual] > plainly_rough) {
    *period = job->periods[best];
    return USLIP_SEAM_SMOOTH;
  }
  const bool rough = roughness[usual] > (has_better ? suspect : plainly_rough);
  return rough ? USLIP_SEAM_ROUGH : USLIP_SEAM_SMOOTH;
}

uslip_status uslip_smoothest_period(uslip_context* context, const uslip_domain* domain,
                                    int coordinate, int repeated_planes, double* period,
                                    uslip_seam* seam) {
  *period = uslip_period_with(domain, coordinate, repeated_planes);
  *seam = USLIP_SEAM_SMOOTH;
  const uslip_field field = {domain->b, 3};
  survey job = {.gather = {domain, USLIP_FROM_NEAREST_LEVEL, 2, &field, 1},
                .coordinate = coordinate};
  USLIP_TRY(find_planes(context, &job));
  if (!domain->b || job.planes < POINTS) {
    return USLIP_OK;
  }
  job.ways = job.planes - POINTS + 2;
  job.periods[0] = uslip_period_with(domain, coordinate, 0);
  for (int repeated = 1; repeated < job.ways; ++repeated) {
    job.periods[repeated] = job.places[1][0] - job.places[0][repeated - 1];
  }
  uslip_pool pool = {0};
  const uslip_status status = run_survey(context, &pool, &job);
  uslip_pool_release(&pool);
  USLIP_TRY(status);
  const bool judged = uslip_any_process(&domain->processes, job.judged);
  *seam = judged ? choose_way(&job, repeated_planes, period) : USLIP_SEAM_UNEVEN;
  return USLIP_OK;
}
