/* Compares with central differences, at scattered samples where the current is strong and smooth.
 * Only there must the two agree. */
#include "filters/curl_check.h"

#include "domain/domain.h"
#include "uslip/slippage.h"

#include <string.h>

enum {
  PROBES = 2000,
  FEWEST_COMPARED = 10
};

static const double STRONG = 0.1;   /* the least curl, as a share of all the field's derivatives */
static const double SMOOTH = 0.2;   /* the greatest second difference, as a share of the curl */
static const double PARALLEL = 0.9; /* the least mean cosine that shows a common factor */
static const double NOTABLE_FACTOR = 1.25;

/* Sums, and in the end means, over the samples that were compared. */
typedef struct {
  double count;
  double cosine;
  double alignment;  /* the size of the cosine */
  double log_factor; /* of the supplied curl over that of the field */
} comparison;

/* What one block holds at a place. */
typedef struct {
  vec3 position;
  vec3 b;
  vec3 supplied;
} spot;

/* The next sample along an axis, on the side -1 or 1. A direction of symmetry has a close copy. */
static spot spot_beside(const uslip_grid* grid, uslip_input b, uslip_input supplied,
                        const int64_t index[3], int a, int side) {
  const bool is_flat = grid->axes[a].size == 1;
  int64_t at[3] = {index[0], index[1], index[2]};
  at[a] += is_flat ? 0 : side;
  const int64_t sample = uslip_grid_sample(grid, at[0], at[1], at[2]);
  spot found = {.b = vec3_get(b, sample), .supplied = vec3_get(supplied, sample)};
  if (grid->geometry == USLIP_CURVILINEAR) {
    found.position = vec3_get(grid->points, sample);
    return found;
  }
  const double shift = is_flat ? 1e-3 * side : 0;
  vec3 coordinates = uslip_grid_coordinates(grid, at);
  coordinates.e[grid->axes[a].coordinate] += shift;
  found.position = uslip_position_in(grid->geometry, grid->frame, coordinates);
  if (grid->axes[a].coordinate == uslip_azimuth_of(grid->geometry)) {
    found.b = uslip_turn_vector(uslip_turn_by(grid->frame, shift), found.b);
  }
  return found;
}

static void compare_at(const uslip_domain* domain, int64_t local, uslip_input supplied,
                       int64_t probe, comparison* sums) {
  const uslip_grid* grid = &domain->grids[domain->first_local + local];
  const int64_t sample = uslip_scattered_index(probe, uslip_grid_samples(grid));
  const int64_t row = sample / grid->axes[0].size;
  const int64_t index[3] = {sample % grid->axes[0].size, row % grid->axes[1].size,
                            row / grid->axes[1].size};
  const vec3 given = vec3_get(supplied, sample);
  vec3 steps[3];
  vec3 changes[3];
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    if (!domain->symmetric[axis->coordinate] && (index[a] == 0 || index[a] + 1 == axis->size)) {
      return;
    }
    const spot low = spot_beside(grid, domain->b[local], supplied, index, a, -1);
    const spot high = spot_beside(grid, domain->b[local], supplied, index, a, 1);
    const vec3 bend = vec3_subtract(vec3_add(low.supplied, high.supplied), vec3_scale(given, 2));
    if (!(vec3_length(bend) < SMOOTH * vec3_length(given))) {
      return;
    }
    steps[a] = vec3_subtract(high.position, low.position);
    changes[a] = vec3_subtract(high.b, low.b);
  }
  const double volume = vec3_dot(steps[0], vec3_cross(steps[1], steps[2]));
  vec3 curl = {{0, 0, 0}};
  double derivatives = 0;
  for (int a = 0; a < 3; ++a) {
    const vec3 dual = vec3_scale(vec3_cross(steps[(a + 1) % 3], steps[(a + 2) % 3]), 1 / volume);
    curl = vec3_add(curl, vec3_cross(dual, changes[a]));
    derivatives += vec3_length(dual) * vec3_length(changes[a]);
  }
  if (vec3_length(curl) > STRONG * derivatives) {
    sums->count += 1;
    const double cosine = vec3_dot(vec3_unit(curl), vec3_unit(given));
    sums->cosine += cosine;
    sums->alignment += fabs(cosine);
    sums->log_factor += log(vec3_length(given) / vec3_length(curl));
  }
}

/* Collective among the domain's processes. The means are NaN if there was too little to compare. */
static uslip_status compare(uslip_context* context, uslip_grids* grids, const char* name,
                            comparison* means) {
  const uslip_domain* domain = grids->domain;
  const uslip_processes* processes = &domain->processes;
  *means = (comparison){0, NAN, NAN, NAN};
  if (!name[0] || uslip_any_process(processes, !uslip_every_block_has(grids, name, 3))) {
    return USLIP_OK;
  }
  uslip_input* supplied = NULL;
  USLIP_TRY(uslip_agree(context, processes,
                        uslip_borrow_array(context, grids, name, 3, "Supplied Curl B", &supplied)));
  comparison sums = {0};
  for (int64_t probe = 0; probe < PROBES && domain->local_count > 0; ++probe) {
    const int64_t local = probe * domain->local_count / PROBES;
    compare_at(domain, local, supplied[local], probe, &sums);
  }
  means->count = uslip_sum_of_all(processes, sums.count);
  if (means->count >= FEWEST_COMPARED) {
    means->cosine = uslip_sum_of_all(processes, sums.cosine) / means->count;
    means->alignment = uslip_sum_of_all(processes, sums.alignment) / means->count;
    means->log_factor = uslip_sum_of_all(processes, sums.log_factor) / means->count;
  }
  return USLIP_OK;
}

/* As when Reflect has joined a grid to its mirror image. */
static bool is_partly_reversed(const comparison* means) {
  return means->alignment > PARALLEL && fabs(means->cosine) < PARALLEL * means->alignment;
}

static bool is_reversed(const comparison* means) {
  return means->cosine < -PARALLEL;
}

uslip_status uslip_check_supplied_curl(uslip_run* run, uslip_grids* grids,
                                       const uslip_motion* motion) {
  static const char cure[] =
      "Leave out any step that has scaled or mirrored the grid or the field, and give the scales "
      "as Length Scale and Field Scale. Or set Supplied Curl B to None.";
  const char* name = uslip_chosen(run->properties, "SuppliedCurlB")->name;
  const bool is_from_reader = strcmp(name, "StaggeredCurlB") == 0;
  const bool was_distorted = motion->scales || motion->mirrors;
  comparison means;
  USLIP_TRY(compare(run->context, grids, name, &means));
  const double factor =
      fabs(means.cosine) > PARALLEL ? copysign(exp(means.log_factor), means.cosine) : NAN;
  const bool is_scaled = factor > NOTABLE_FACTOR || factor < 1 / NOTABLE_FACTOR;
  if (is_partly_reversed(&means)) {
    uslip_warn(run,
               "'%s' points against the curl of '%s' in a part of the grid, where the rates are "
               "reversed. %s",
               name, grids->field.name, cure);
  } else if (is_reversed(&means) || (is_scaled && (is_from_reader || was_distorted))) {
    uslip_warn(run, "'%s' is about %.2g times the curl of '%s', and so are the rates. %s", name,
               factor, grids->field.name, cure);
  } else if (is_from_reader && was_distorted) {
    uslip_warn(run, "After Transform, '%s' is no longer the curl of '%s'. %s", name,
               grids->field.name, cure);
  }
  return USLIP_OK;
}

uslip_status uslip_check_recorded_curl(const uslip_run* run, uslip_grids* grids) {
  uslip_record* record = &grids->record;
  const char* witness = record->curl_b[0] || !record->non_ideal[0]
                            ? record->curl_b
                            : uslip_quantity_name(USLIP_CURL_B);
  comparison means;
  USLIP_TRY(compare(run->context, grids, witness, &means));
  if (is_reversed(&means) || is_partly_reversed(&means)) {
    uslip_warn(run,
               "'%s' points against the curl of '%s', as it does after a mirror. So Twist and "
               "Voltage use the curl of the field itself%s. Mirror or reverse the field before "
               "USlip, and give that no array that has been mirrored.",
               witness, grids->field.name,
               record->non_ideal[0] ? ", and leave out the Non Ideal Term" : "");
    record->curl_b[0] = record->non_ideal[0] = '\0';
  }
  return USLIP_OK;
}
