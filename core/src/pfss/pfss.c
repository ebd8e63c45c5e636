/* Making a model: its nodes, the map on them, the radial profiles and the terms. model.h explains
 * the method. */
#include "base/status.h"
#include "pfss/photosphere.h"
#include "pfss/profiles.h"
#include "pfss/terms.h"

static uslip_status check_request(uslip_context* context, const uslip_wall* wall,
                                  const uslip_pfss_options* options) {
  const int64_t* cells = options->cells;
  if (wall->geometry != USLIP_SPHERICAL || !(wall->edge > 0)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The input has no inner sphere. Give a magnetogram or a spherical shell.");
  }
  if (cells[0] < 1 || cells[1] < 4 || cells[2] < 4) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "There are too few cells. Use at least 1 in r, and 4 in theta and in phi.");
  }
  if (!(options->source_surface * wall->edge > wall->level * (1 + 1e-6)) ||
      options->source_surface > 1e6) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The source surface is at %g times the photosphere's radius. It must be "
                      "above %g, and at most a million.",
                      options->source_surface, wall->level / wall->edge);
  }
  const double terms = 64; /* about the most that any grid needs */
  return uslip_require_memory(
      context, terms * 8 * ((double)cells[1] * (double)cells[2] + 2 * (double)cells[0]),
      "The model");
}

static uslip_status place_nodes(uslip_context* context, const uslip_wall* wall,
                                const uslip_pfss_options* options, uslip_pfss* model) {
  const int64_t* cells = options->cells;
  const double radii = options->source_surface * wall->edge / wall->level;
  /* Longitudes start near 0, and fall on the map's own if they can, which spares it smoothing. */
  const double phi_step = 2 * USLIP_PI / (double)cells[2];
  const uslip_photosphere_axis* phi = &wall->axes[1];
  const double map_start = uslip_photosphere_node(phi, uslip_photosphere_cell(phi, -1e-6) + 1);
  const double offset = map_start - phi_step * floor(map_start / phi_step + 1e-4);
  model->lattice.geometry = USLIP_SPHERICAL;
  for (int axis = 0; axis < 3; ++axis) {
    double* values = uslip_pool_take(context, &model->pool, cells[axis] + 1, sizeof(double));
    USLIP_NEED(values);
    for (int64_t i = 0; i <= cells[axis]; ++i) {
      const double along = (double)i / (double)cells[axis];
      values[i] = axis == 0   ? wall->level * pow(radii, along)
                  : axis == 1 ? USLIP_PI * along
                              : offset + 2 * USLIP_PI * along;
    }
    model->lattice.size[axis] = cells[axis] + 1;
    model->lattice.values[axis] = values;
  }
  return USLIP_OK;
}

static uslip_status plan_transforms(uslip_context* context, uslip_pfss* model) {
  const int64_t size = model->lattice.size[2] - 1;
  model->order_count = size / 2 + 1;
  model->plan.size = size;
  USLIP_NEED(model->plan.roots = uslip_pool_take(context, &model->pool, size, 2 * sizeof(double)));
  for (int64_t n = 0; n < size; ++n) {
    model->plan.roots[n][0] = cos(2 * USLIP_PI * (double)n / (double)size);
    model->plan.roots[n][1] = sin(2 * USLIP_PI * (double)n / (double)size);
  }
  return USLIP_OK;
}

static uslip_status build(uslip_context* context, uslip_pool* scratch, const uslip_wall* wall,
                          const uslip_pfss_options* options, uslip_pfss* model) {
  USLIP_TRY(place_nodes(context, wall, options, model));
  USLIP_TRY(plan_transforms(context, model));
  double* map = uslip_pool_take_zeroed(context, scratch, model->lattice.size[1] * model->plan.size,
                                       sizeof(double));
  USLIP_NEED(map);
  USLIP_TRY(uslip_resample_photosphere(context, scratch, wall, model, map));
  USLIP_TRY(uslip_expand_profiles(context, model));
  return uslip_solve_terms(context, scratch, model, map);
}

uslip_status uslip_pfss_create(uslip_context* context, const uslip_wall* photosphere,
                               const uslip_pfss_options* options, uslip_pfss** model) {
  *model = NULL;
  USLIP_TRY(check_request(context, photosphere, options));
  uslip_pool pool = {0};
  uslip_pfss* made = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_pfss){.pool = pool, .own_frame = photosphere->own_frame};
  made->frame = photosphere->frame ? &made->own_frame : NULL;
  uslip_pool scratch = {0};
  const uslip_status status = build(context, &scratch, photosphere, options, made);
  uslip_pool_release(&scratch);
  if (status == USLIP_OK) {
    *model = made;
  } else {
    uslip_pfss_destroy(made);
  }
  return status;
}

void uslip_pfss_destroy(uslip_pfss* model) {
  if (model) {
    uslip_pool_release(&model->pool);
  }
}

uslip_pfss_summary uslip_pfss_summarise(const uslip_pfss* model) {
  return model->summary;
}

uslip_lattice uslip_pfss_lattice(const uslip_pfss* model) {
  return model->lattice;
}
