/* Resampling leaves an array that gives it away. Cell Data to Point Data leaves none, but it gives
 * a point on a block's face the value of the cells beside it, which lie half a cell further in. The
 * field's first step away from the face is then half of what the next steps lead one to expect. */
#include "filters/interpolated.h"

#include "base/vector.h"
#include "domain/domain.h"
#include "filters/masks.h"

enum {
  PLANES = 4, /* that three steps take */
  FACES = 6,
  PROBES = 4096,   /* columns of samples, on all blocks together */
  CLEAR_RATIO = 20 /* by which half a step must fit better than a whole one */
};

/* Sums of squares: of the first step's distance from a whole and from half the expected one, and of
 * the second step. */
typedef struct {
  double whole;
  double half;
  double second;
} misfits;

/* Three steps along a line of samples. The first is from `start` to the next sample. */
static void find_steps(const uslip_axis* axis, uslip_input b, int64_t line, int64_t stride,
                       int64_t start, int heading, vec3 steps[PLANES - 1]) {
  for (int n = 0; n < PLANES - 1; ++n) {
    const int64_t i = start + heading * n;
    const vec3 step =
        vec3_subtract(vec3_get(b, line + (i + 1) * stride), vec3_get(b, line + i * stride));
    steps[n] = vec3_scale(step, (axis->values[1] - axis->values[0]) /
                                    (axis->values[i + 1] - axis->values[i]));
  }
}

/* Probes are dealt to the blocks and their faces in turn, and scattered over each face. The steps
 * are relative to the field, and start at the face or else anywhere. */
static bool take_probe(const uslip_domain* domain, int64_t probe, bool at_face,
                       vec3 steps[PLANES - 1]) {
  const int64_t local = probe * domain->local_count / PROBES;
  const uslip_grid* grid = &domain->grids[domain->first_local + local];
  const int a = (int)(probe % 3);
  const uslip_axis* axis = &grid->axes[a];
  if (axis->size < 2 * PLANES) {
    return false;
  }
  const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
  const int64_t sample = uslip_scattered_index(probe, uslip_grid_samples(grid));
  const int64_t index = sample / stride % axis->size;
  const bool from_end = at_face && probe % 2;
  const int64_t start = from_end ? axis->size - 2 : at_face ? 0 : index % (axis->size - PLANES + 1);
  find_steps(axis, domain->b[local], sample - index * stride, stride, start, from_end ? -1 : 1,
             steps);
  double total = 0;
  for (int n = 0; n < PLANES - 1; ++n) {
    steps[n] = vec3_scale(steps[n], 1 / vec3_length(vec3_get(domain->b[local], sample)));
    total += vec3_dot(steps[n], steps[n]);
  }
  return isfinite(total);
}

/* Collective. */
static misfits probe_face(const uslip_domain* domain, int face) {
  misfits sums = {0, 0, 0};
  for (int64_t probe = face; probe < PROBES && domain->local_count > 0; probe += FACES) {
    vec3 steps[PLANES - 1];
    if (take_probe(domain, probe, true, steps)) {
      const vec3 expected = vec3_subtract(vec3_scale(steps[1], 2), steps[2]);
      const vec3 from_whole = vec3_subtract(steps[0], expected);
      const vec3 from_half = vec3_subtract(steps[0], vec3_scale(expected, 0.5));
      sums.whole += vec3_dot(from_whole, from_whole);
      sums.half += vec3_dot(from_half, from_half);
      sums.second += vec3_dot(steps[1], steps[1]);
    }
  }
  sums.whole = uslip_sum_of_all(&domain->processes, sums.whole);
  sums.half = uslip_sum_of_all(&domain->processes, sums.half);
  sums.second = uslip_sum_of_all(&domain->processes, sums.second);
  return sums;
}

/* A crop may have left only one of the faces. Near a peak of the field the first step is small, and
 * may be half the expected one by chance. */
static bool has_halved_steps(const uslip_domain* domain) {
  const double rounding = 1e-12 * PROBES;
  bool found = false;
  for (int face = 0; face < FACES && !found; ++face) {
    const misfits sums = probe_face(domain, face);
    found = sums.whole > CLEAR_RATIO * sums.half + rounding && sums.whole > 0.05 * sums.second;
  }
  return found;
}

bool uslip_was_averaged_to_points(const uslip_grids* grids) {
  return grids->past.ever & USLIP_AVERAGED_TO_POINTS ||
         (!grids->domain->cell_centred && has_halved_steps(grids->domain));
}

static bool meets_ghosts(const uslip_grids* grids, int64_t probe) {
  const uslip_trim* trim = &grids->trims[probe * grids->count / PROBES];
  const int a = (int)(probe % 3);
  return probe % 2 ? trim->own[a].high < trim->all[a].high : trim->own[a].low > 0;
}

bool uslip_has_averaged_bad_ghosts(const uslip_grids* grids) {
  if (!(grids->past.since_origin & USLIP_AVERAGED_TO_POINTS) || grids->domain->cell_centred) {
    return false;
  }
  double jumps = 0;
  double probes = 0;
  for (int64_t probe = 0; probe < PROBES && grids->trims && grids->count > 0; ++probe) {
    vec3 steps[PLANES - 1];
    if (meets_ghosts(grids, probe) && take_probe(grids->domain, probe, true, steps)) {
      const double inside = fmax(vec3_length(steps[1]), vec3_length(steps[2]));
      jumps += vec3_length(steps[0]) > fmax(0.1, 4 * inside);
      probes += 1;
    }
  }
  return uslip_sum_of_all(&grids->domain->processes, jumps - 0.1 * probes) > 0;
}

bool uslip_was_resampled(const uslip_run* run, const uslip_grids* grids) {
  return uslip_any_process(
      run->processes, grids->count > 0 && uslip_every_block_has(grids, USLIP_VALIDITY_ARRAY, 1));
}

/* Whether the field often stands still and moves on by turns. A plane of symmetry does so once. */
static bool has_treads(const uslip_domain* domain) {
  double treads = 0;
  double probes = 0;
  for (int64_t probe = 0; probe < PROBES && domain->local_count > 0; ++probe) {
    vec3 steps[PLANES - 1];
    if (take_probe(domain, probe, false, steps)) {
      const double middle = vec3_length(steps[1]);
      const double sides[2] = {vec3_length(steps[0]), vec3_length(steps[2])};
      treads +=
          middle == 0 ? fmin(sides[0], sides[1]) > 1e-5 : middle > 1e-5 && sides[0] + sides[1] == 0;
      probes += 1;
    }
  }
  return uslip_sum_of_all(&domain->processes, treads - 0.04 * probes) > 0;
}

bool uslip_is_staircase(const uslip_run* run, const uslip_grids* grids) {
  const unsigned past = grids->past.since_origin;
  return past & USLIP_RESAMPLED_FROM_CELLS ||
         (!(past & USLIP_HAS_ORIGIN) && uslip_was_resampled(run, grids) &&
          has_treads(grids->domain));
}

void uslip_note_interpolation(const uslip_run* run, const uslip_grids* grids,
                              uslip_sentences* findings) {
  if (uslip_is_staircase(run, grids)) {
    return; /* opening the grids has said so */
  }
  if (grids->past.ever & USLIP_RESAMPLED || uslip_was_resampled(run, grids)) {
    uslip_add_sentence(
        findings,
        "'%s' has been resampled, which spoils its second derivatives. Apply USlip and the "
        "tracers to the original grid, with USlip Rebuild Grid if that is unstructured, and "
        "resample afterwards, for display.",
        grids->field.name);
  } else if (uslip_was_averaged_to_points(grids)) {
    uslip_add_sentence(
        findings,
        "'%s' %s been averaged from cells to points, so results within three "
        "points of a wall or a block's face are wrong. Apply USlip to the cell data, and "
        "convert afterwards.",
        grids->field.name, grids->past.ever & USLIP_AVERAGED_TO_POINTS ? "has" : "seems to have");
  }
}
