#include "filters/rate_check.h"

#include "base/vector.h"
#include "halo/lending.h"

#include <string.h>

enum {
  PROBES = 1000
};

/* Averaging a resolved field onto other samples tilts the rate less than this, in radians. */
static const double NOTABLE_TILT = 0.03;

/* Whether most of the rate leans towards or against the field. */
static bool leans_along_field(const uslip_run* run, const uslip_grids* grids,
                              const uslip_input* rate) {
  uslip_unit_factors factors = {0};
  uslip_units_factors(run->context, &grids->record.units, &factors);
  const double* bounds = grids->record.bounds;
  const vec3 diagonal = {{bounds[1] - bounds[0], bounds[3] - bounds[2], bounds[5] - bounds[4]}};
  /* A rate as small as this may be all rounding, which points anywhere. */
  const double rounding = 1e-6 * factors.slippage / vec3_dot(diagonal, diagonal);
  const uslip_domain* domain = grids->domain;
  double leaning = 0;
  double total = 0;
  for (int64_t probe = 0; probe < PROBES && grids->count > 0; ++probe) {
    const int64_t block = probe * grids->count / PROBES;
    const int64_t sample = uslip_scattered_index(
        probe, uslip_grid_samples(&domain->grids[domain->first_local + block]));
    const vec3 b = vec3_get(grids->blocks[block].b, sample);
    const vec3 sigma = vec3_get(rate[block], sample);
    const double size = vec3_length(sigma);
    const double sine =
        fabs(vec3_dot(vec3_scale(sigma, 1 / size), vec3_scale(b, 1 / vec3_length(b))));
    if (isfinite(sine) && size > rounding) {
      leaning += sine > NOTABLE_TILT;
      total += 1;
    }
  }
  return uslip_sum_of_all(uslip_lenders(domain), leaning - total / 2) > 0;
}

static bool is_of_other_field(const uslip_grids* grids) {
  return grids->record.field[0] && strcmp(grids->record.field, grids->field.name) != 0;
}

static vec3 vector_in(const uslip_named_array* array, int64_t sample) {
  return (vec3){{uslip_value_at(array, 3 * sample), uslip_value_at(array, 3 * sample + 1),
                 uslip_value_at(array, 3 * sample + 2)}};
}

/* A multiple will do, unless the record has a scale for the field, which would count twice. */
static bool are_different(const uslip_record* record, vec3 own, vec3 recorded) {
  return record->units.field_scale == 1
             ? vec3_length(vec3_subtract(vec3_unit(own), vec3_unit(recorded))) > 1e-5
             : vec3_length(vec3_subtract(own, recorded)) > 1e-5 * vec3_length(recorded);
}

/* Whether the recorded field is still there, and this one cannot stand for it. */
static bool has_other_field(const uslip_grids* grids) {
  const uslip_choice recorded = uslip_choice_of(grids->record.field, grids->field.location);
  bool differs = false;
  for (int64_t probe = 0; probe < PROBES && grids->count > 0 && !differs; ++probe) {
    const uslip_leaf* leaf = &grids->leaves[probe * grids->count / PROBES];
    const uslip_named_array* own = uslip_find_chosen(leaf, &grids->field);
    const uslip_named_array* other = uslip_find_chosen(leaf, &recorded);
    if (own && other && other->components == 3) {
      const int64_t sample = uslip_scattered_index(probe, own->tuples);
      differs = other->tuples != own->tuples ||
                are_different(&grids->record, vector_in(own, sample), vector_in(other, sample));
    }
  }
  return differs;
}

void uslip_check_field_of_rate(const uslip_run* run, const uslip_grid_settings* settings,
                               uslip_grids* grids) {
  const bool was_chosen = settings->field.name[0];
  const bool matters = is_of_other_field(grids) && (!was_chosen || settings->rate) &&
                       grids->count > 0 &&
                       uslip_match_arrays(grids->leaves, 3, "sigma *").count +
                               uslip_match_arrays(grids->leaves, 1, "sigma *").count >
                           0;
  if (uslip_any_process(run->processes, matters && has_other_field(grids))) {
    uslip_warn(run,
               "USlip made its rates from '%s', but this filter uses '%s', so the two do not "
               "belong together. Set Magnetic Field to '%s' here, or apply USlip to '%s'.",
               grids->record.field, grids->field.name, grids->record.field, grids->field.name);
  } else {
    memcpy(grids->record.field, grids->field.name, USLIP_NAME_SIZE);
  }
}

uslip_status uslip_check_rate(const uslip_run* run, uslip_grids* grids, const char* name) {
  uslip_input* rate = NULL;
  USLIP_TRY(uslip_agree(run->context, uslip_lenders(grids->domain),
                        uslip_borrow_array(run->context, grids, name, 3, "Input", &rate)));
  if (!grids->has_record) {
    uslip_warn(
        run,
        "Array '%s' comes with no record of its units and periods, so integrals along lines are "
        "over grid length, for a resistivity of 1. Apply USlip again just before this filter.",
        name);
  } else if (!is_of_other_field(grids) && leans_along_field(run, grids, rate)) {
    uslip_warn(
        run,
        "Array '%s' is not perpendicular to '%s', so the slip along lines is not to be trusted. "
        "It may belong to another field, or a filter may have turned or averaged it. Apply USlip "
        "again just before this filter.",
        name, grids->field.name);
  }
  return USLIP_OK;
}
