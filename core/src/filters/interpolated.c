/* Resampling leaves an array that gives it away. Cell Data to Point Data leaves none, but it gives
 * a point on a block's face the value of the cells beside it, which lie half a cell further in. The
 * field's first step away from the face is then half of what the next steps lead one to expect. */
#include "filters/interpolated.h"

#include "base/vector.h"
#include "domain/domain.h"
#include "filters/masks.h"

enum {
  PLANES = 4,      /* that three steps take */
  PROBES = 4096,   /* columns of samples, on all blocks together */
  CLEAR_RATIO = 20 /* by which half a step must fit better than a whole one */
};

/* Sums of squares of the first step's distance from a whole and from half the expected one. */
typedef struct {
  double whole;
  double half;
} misfits;

static void add_column(const uslip_axis* axis, uslip_input b, int64_t first, int64_t stride,
                       bool from_end, double scale, misfits* sums) {
  vec3 slopes[PLANES - 1];
  for (int n = 0; n < PLANES - 1; ++n) {
    const int64_t i = from_end ? axis->size - 2 - n : n;
    const vec3 step =
        vec3_subtract(vec3_get(b, first + (i + 1) * stride), vec3_get(b, first + i * stride));
    slopes[n] = vec3_scale(step, scale * (axis->values[1] - axis->values[0]) /
                                     (axis->values[i + 1] - axis->values[i]));
  }
  const vec3 expected = vec3_subtract(vec3_scale(slopes[1], 2), slopes[2]);
  const vec3 from_whole = vec3_subtract(slopes[0], expected);
  const vec3 from_half = vec3_subtract(slopes[0], vec3_scale(expected, 0.5));
  if (isfinite(vec3_dot(from_whole, from_half))) {
    sums->whole += vec3_dot(from_whole, from_whole);
    sums->half += vec3_dot(from_half, from_half);
  }
}

/* Probes are dealt to the blocks and their faces in turn, and scattered over each face. */
static void add_probe(const uslip_domain* domain, int64_t probe, misfits* sums) {
  const int64_t local = probe * domain->local_count / PROBES;
  const uslip_grid* grid = &domain->grids[domain->first_local + local];
  const int a = (int)(probe % 3);
  const uslip_axis* axis = &grid->axes[a];
  const int64_t stride = uslip_grid_sample(grid, a == 0, a == 1, a == 2);
  const int64_t sample = uslip_scattered_index(probe, uslip_grid_samples(grid));
  const int64_t first = sample - sample / stride % axis->size * stride;
  if (axis->size >= 2 * PLANES) {
    const double strength = vec3_length(vec3_get(domain->b[local], sample));
    add_column(axis, domain->b[local], first, stride, probe % 2, 1 / strength, sums);
  }
}

static bool has_halved_steps(const uslip_domain* domain) {
  misfits sums = {0, 0};
  for (int64_t probe = 0; probe < PROBES && domain->local_count > 0; ++probe) {
    add_probe(domain, probe, &sums);
  }
  const double whole = uslip_sum_of_all(&domain->processes, sums.whole);
  const double half = uslip_sum_of_all(&domain->processes, sums.half);
  const double rounding = 1e-12 * PROBES;
  return whole > CLEAR_RATIO * half + rounding;
}

bool uslip_was_resampled(const uslip_run* run, const uslip_grids* grids) {
  return uslip_any_process(
      run->processes, grids->count > 0 && uslip_every_block_has(grids, USLIP_VALIDITY_ARRAY, 1));
}

void uslip_note_interpolation(const uslip_run* run, const uslip_grids* grids,
                              uslip_sentences* findings) {
  if (uslip_was_resampled(run, grids)) {
    uslip_add_sentence(
        findings,
        "'%s' has been resampled, which spoils its second derivatives. Apply USlip to "
        "the original grid, with USlip Rebuild Grid if that is unstructured, and "
        "resample afterwards.",
        grids->field.name);
  } else if (!grids->domain->cell_centred && has_halved_steps(grids->domain)) {
    uslip_add_sentence(
        findings,
        "'%s' seems to have been averaged from cells to points, so results within three "
        "points of a wall or a block's face are wrong. Apply USlip to the cell data, and "
        "convert afterwards.",
        grids->field.name);
  }
}
