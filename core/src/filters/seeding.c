#include "filters/seeding.h"

#include "filters/line_warnings.h"
#include "filters/stale.h"
#include "halo/lending.h"
#include "halo/unmask.h"
#include "trace/tracer.h"
#include "uslip/map.h"
#include "uslip/slippage.h"

#include <string.h>

const uslip_property uslip_seeding_properties[] = {
    USLIP_ARRAY_PROPERTY("MagneticField"),   USLIP_NUMBER_PROPERTY("Photosphere", 0),
    USLIP_NUMBER_PROPERTY("InnerRadius", 0), USLIP_NUMBER_PROPERTY("Resolution", 300),
    USLIP_ARRAY_PROPERTY("RateArray"),       {0}};

uslip_status uslip_photosphere_surface(const uslip_run* run, const uslip_tracing* tracing,
                                       uslip_surface* photosphere) {
  const uslip_domain* domain = tracing->grids.domain;
  uslip_map_options options = uslip_default_map_options();
  options.photosphere = (uslip_line_end)uslip_integer(run->properties, "Photosphere");
  int32_t wall = 0;
  USLIP_TRY(uslip_find_photosphere(run->context, tracing->tracer, &options, &wall));
  uslip_warn_of_guessed_photosphere(run, tracing);
  *photosphere =
      wall == USLIP_INNER_SPHERE
          ? uslip_sphere_surface(domain, uslip_number(run->properties, "InnerRadius"),
                                 tracing->tracer->sampler.size)
          : uslip_wall_surface(domain, uslip_wall_coordinate(wall), uslip_wall_side(wall));
  return USLIP_OK;
}

static const uslip_carried_array* find_scalar(const uslip_tracing* tracing, const char* name) {
  for (int n = 0; n < tracing->carried_count; ++n) {
    if (tracing->carried[n].components == 1 && strcmp(tracing->carried[n].name, name) == 0) {
      return &tracing->carried[n];
    }
  }
  return NULL;
}

uslip_status uslip_find_rates(uslip_run* run, const uslip_tracing* tracing,
                              const uslip_surface* photosphere, uslip_rates* rates,
                              const char** name) {
  const char* chosen = uslip_text(run->properties, "RateArray");
  const char* automatic = find_scalar(tracing, USLIP_SIGNIFICANT_ARRAY)
                              ? USLIP_SIGNIFICANT_ARRAY
                              : uslip_quantity_name(USLIP_SIGMA_MAGNITUDE);
  *name = chosen[0] ? chosen : automatic;
  const uslip_carried_array* found = find_scalar(tracing, *name);
  if (!found) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT,
                      "There is no scalar '%s' beside the magnetic field. Apply USlip first, with "
                      "Output Sigma Magnitude on, or choose another Rate Array.",
                      *name);
  }
  *rates =
      (uslip_rates){photosphere, found->blocks,
                    uslip_clamp(uslip_integer(run->properties, "WallMargin"), 0, USLIP_MARGIN)};
  const uslip_domain* domain = tracing->grids.domain;
  return uslip_is_lent(domain)
             ? USLIP_OK /* its arrays have been mended */
             : uslip_unmask(run->context, &run->scratch, domain, 1, &rates->blocks);
}

uslip_status uslip_read_count(const uslip_run* run, const char* property, const char* label,
                              int least, int64_t* count) {
  *count = uslip_integer(run->properties, property);
  if (*count < least) {
    return USLIP_FAIL(run->context, USLIP_BAD_INPUT, "%s is %g. It must be at least %d.", label,
                      uslip_number(run->properties, property), least);
  }
  return USLIP_OK;
}

static uslip_status add_segments(uslip_run* run, uslip_leaf* leaf) {
  int64_t* ends = uslip_add_even_cells(run, leaf, 2, leaf->point_count - 1);
  USLIP_NEED(ends);
  for (int64_t n = 0; n < 2 * leaf->cell_count; ++n) {
    ends[n] = (n + 1) / 2;
  }
  return USLIP_OK;
}

static uslip_status add_quadrilaterals(uslip_run* run, const int64_t size[2], uslip_leaf* leaf) {
  int64_t* corners = uslip_add_even_cells(run, leaf, 4, (size[0] - 1) * (size[1] - 1));
  USLIP_NEED(corners);
  for (int64_t cell = 0; cell < leaf->cell_count; ++cell) {
    const int64_t first = cell + cell / (size[0] - 1);
    const int64_t around[4] = {first, first + 1, first + 1 + size[0], first + size[0]};
    memcpy(corners + 4 * cell, around, sizeof around);
  }
  return USLIP_OK;
}

uslip_status uslip_make_surface(uslip_run* run, const uslip_surface* surface, uslip_leaf* leaf) {
  int64_t resolution = 0;
  int64_t size[2];
  USLIP_TRY(uslip_read_count(run, "Resolution", "Resolution", 2, &resolution));
  USLIP_TRY(uslip_divide_surface(run->context, surface, resolution, size));
  const int64_t count = size[0] * size[1];
  const double bytes = (sizeof(vec3) + 5 * sizeof(int64_t)) * (double)count;
  USLIP_TRY(uslip_reserve_results(run, bytes, "A surface of this Resolution"));
  uslip_output points;
  if (count == 1) {
    USLIP_TRY(uslip_make_vertices(run, leaf, count, &points));
  } else {
    USLIP_TRY(uslip_make_points(run, leaf, count, &points));
    USLIP_TRY(size[0] > 1 && size[1] > 1 ? add_quadrilaterals(run, size, leaf)
                                         : add_segments(run, leaf));
  }
  return uslip_surface_points(run->context, surface, size, points.data);
}

uslip_status uslip_make_seeds(uslip_run* run, const vec3* seeds, int64_t count, uslip_leaf* leaf) {
  uslip_output points;
  USLIP_TRY(uslip_make_vertices(run, leaf, count, &points));
  for (int64_t n = 0; n < count; ++n) {
    vec3_set(points, n, seeds[n]);
  }
  return USLIP_OK;
}
