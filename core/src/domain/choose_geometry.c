/* The one geometry that fits every block. Exact and upright fits are tried first, then upright ones
 * of rounded points, and then the frame that suits each geometry best. So a box that was turned by
 * right angles is still upright, and keeps the world's x, y and z. */
#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/choose_frame.h"
#include "geometry/recognise.h"

#include <stdatomic.h>

typedef struct {
  const uslip_assembly* assembly;
  uslip_hypothesis hypothesis;
  atomic_bool fits;
} trial;

static uslip_status try_block(uslip_context* context, void* data, int64_t index, int worker) {
  (void)worker;
  trial* all = data;
  uslip_mesh* mesh = &all->assembly->local_meshes[index];
  bool fits = all->fits;
  if (fits) {
    USLIP_TRY(uslip_recognise(context, &all->assembly->blocks[index], &all->hypothesis,
                              mesh->coordinate, mesh->values, &fits));
  }
  if (!fits) {
    all->fits = false;
  }
  return USLIP_OK;
}

/* Leaves the meshes in this geometry, if it fits. */
static uslip_status try_hypothesis(uslip_context* context, const uslip_assembly* assembly,
                                   const uslip_domain* domain, uslip_hypothesis hypothesis,
                                   bool* fits) {
  trial all = {assembly, hypothesis, true};
  const uslip_status status =
      domain->local_count == 1 /* then the threads share that block */
          ? try_block(context, &all, 0, 0)
          : uslip_parallel_for(context, (uslip_stage){0, 0}, domain->local_count, try_block, &all);
  USLIP_TRY(uslip_agree(context, &domain->processes, status));
  *fits = !uslip_any_process(&domain->processes, !all.fits);
  return USLIP_OK;
}

static void number_nodes(const uslip_assembly* assembly, int64_t count) {
  for (int64_t n = 0; n < count; ++n) {
    uslip_mesh* mesh = &assembly->local_meshes[n];
    for (int a = 0; a < 3; ++a) {
      mesh->coordinate[a] = a;
      for (int64_t i = 0; i < mesh->size[a]; ++i) {
        mesh->values[a][i] = (double)(assembly->blocks[n].first_index[a] + i);
      }
    }
  }
}

/* A search among some of the geometries. It ends at the first hypothesis that fits. */
typedef struct {
  uslip_assembly* assembly;
  const uslip_domain* domain;
  uslip_geometry first;
  uslip_geometry last;
  uslip_fitted_frame fitted[USLIP_CURVILINEAR];
  bool fits;
  uslip_hypothesis found;
} search;

/* A thin wedge is nearly a box, so a geometry is passed over if another fits much better. */
static bool is_among_best(const search* state, uslip_geometry geometry) {
  double least = INFINITY;
  for (uslip_geometry other = state->first; other <= state->last; ++other) {
    least = fmin(least, state->fitted[other].misfit);
  }
  return state->fitted[geometry].misfit < fmin(4 * least + 1e-12, 0.01);
}

/* Any rough box is nearly a piece of a huge sphere or cylinder, so those must beat the box. */
static bool is_worth_trying(const search* state, uslip_geometry geometry) {
  const bool may_be_box = state->first == USLIP_CARTESIAN && is_among_best(state, USLIP_CARTESIAN);
  return may_be_box ? geometry == USLIP_CARTESIAN : is_among_best(state, geometry);
}

static uslip_status try_each(uslip_context* context, search* state, bool moved,
                             uslip_precision precision) {
  for (uslip_geometry tried = state->first; tried <= state->last && !state->fits; ++tried) {
    if (!moved || is_worth_trying(state, tried)) {
      state->found =
          (uslip_hypothesis){tried, moved ? &state->fitted[tried].frame : NULL, precision};
      USLIP_TRY(
          try_hypothesis(context, state->assembly, state->domain, state->found, &state->fits));
    }
  }
  return USLIP_OK;
}

static uslip_status run_search(uslip_context* context, search* state) {
  USLIP_TRY(try_each(context, state, false, USLIP_EXACT));
  USLIP_TRY(try_each(context, state, false, USLIP_SIX_DIGITS));
  if (state->fits) {
    return USLIP_OK;
  }
  USLIP_TRY(uslip_fit_frames(context, state->assembly, state->domain, state->fitted));
  USLIP_TRY(try_each(context, state, true, USLIP_SIX_DIGITS));
  USLIP_TRY(try_each(context, state, false, USLIP_FOUR_DIGITS));
  return try_each(context, state, true, USLIP_FOUR_DIGITS);
}

static void adopt(const uslip_hypothesis* found, uslip_assembly* assembly, uslip_domain* domain) {
  domain->geometry = found->geometry;
  assembly->is_rounded = found->precision != USLIP_EXACT;
  if (found->frame) {
    domain->own_frame = *found->frame;
    domain->frame = &domain->own_frame;
  }
}

static void take_as_curvilinear(const uslip_assembly* assembly, uslip_domain* domain) {
  domain->geometry = USLIP_CURVILINEAR;
  number_nodes(assembly, domain->local_count);
}

static uslip_status impose(uslip_context* context, uslip_assembly* assembly, uslip_domain* domain,
                           uslip_geometry geometry) {
  if (geometry == USLIP_CURVILINEAR) {
    take_as_curvilinear(assembly, domain);
    return USLIP_OK;
  }
  search state = {.assembly = assembly, .domain = domain, .first = geometry, .last = geometry};
  USLIP_TRY(run_search(context, &state));
  if (!state.fits) {
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "The points do not form a %s mesh%s. Set Geometry to Automatic. If the axes "
        "of a box stand for r and angles, apply USlip Prepare Field first.",
        uslip_geometry_name(geometry),
        geometry == USLIP_CARTESIAN
            ? ""
            : " (with fewer than three nodes along phi, it must be about the z axis)");
  }
  adopt(&state.found, assembly, domain);
  return USLIP_OK;
}

/* A rough fit may be a real distortion, so it is only reported. */
static uslip_status recognise_solid(uslip_context* context, uslip_assembly* assembly,
                                    uslip_domain* domain) {
  search state = {
      .assembly = assembly, .domain = domain, .first = USLIP_CARTESIAN, .last = USLIP_CYLINDRICAL};
  USLIP_TRY(run_search(context, &state));
  if (state.fits && state.found.precision != USLIP_FOUR_DIGITS) {
    adopt(&state.found, assembly, domain);
  } else {
    domain->doubts.nearly = state.fits ? state.found.geometry : USLIP_AUTOMATIC;
    take_as_curvilinear(assembly, domain);
  }
  return USLIP_OK;
}

static bool varies_in_z(const uslip_assembly* assembly, const uslip_domain* domain) {
  bool varies = false;
  for (int64_t n = 0; n < 3 * domain->local_count; ++n) {
    const uslip_mesh* mesh = &assembly->local_meshes[n / 3];
    varies |= mesh->coordinate[n % 3] == 2 && mesh->size[n % 3] > 1;
  }
  return varies;
}

/* The same points are a slab's cross-section or a body of revolution's, and the results differ. */
static uslip_status recognise_plane(uslip_context* context, uslip_assembly* assembly,
                                    uslip_domain* domain) {
  int fitting = 0;
  uslip_geometry geometry = USLIP_CURVILINEAR;
  for (int tried = USLIP_CARTESIAN; tried <= USLIP_CYLINDRICAL; ++tried) {
    bool fits = false;
    const uslip_hypothesis upright = {(uslip_geometry)tried, NULL, USLIP_SIX_DIGITS};
    USLIP_TRY(try_hypothesis(context, assembly, domain, upright, &fits));
    fitting += fits;
    geometry = fits ? (uslip_geometry)tried : geometry;
  }
  /* The meshes are now in cylindrical coordinates, which were tried last. */
  const bool is_disc = fitting == 1 && geometry == USLIP_CYLINDRICAL &&
                       !uslip_any_process(&domain->processes, varies_in_z(assembly, domain));
  if (!is_disc && !(fitting == 1 && geometry == USLIP_CARTESIAN)) {
    return USLIP_FAIL(
        context, USLIP_BAD_INPUT,
        "The grid is a single plane, and its points do not show which symmetry the "
        "field has. Set Geometry: Spherical or Cylindrical if the field turns with "
        "phi, or Cartesian or Curvilinear if it is constant along the plane's normal.");
  }
  return impose(context, assembly, domain, geometry);
}

static bool is_plane_of_points(const uslip_assembly* assembly, const uslip_domain* domain) {
  bool any_solid = false;
  for (int64_t n = 0; n < domain->local_count; ++n) {
    const uslip_block* block = &assembly->blocks[n];
    any_solid |=
        !block->points.data || (block->size[0] > 1 && block->size[1] > 1 && block->size[2] > 1);
  }
  return !uslip_any_process(&domain->processes, any_solid);
}

static uslip_status prepare_meshes(uslip_context* context, uslip_assembly* assembly,
                                   int64_t count) {
  assembly->local_meshes = uslip_pool_take(context, &assembly->scratch, count, sizeof(uslip_mesh));
  USLIP_NEED(assembly->local_meshes);
  for (int64_t n = 0; n < count; ++n) {
    const uslip_block* block = &assembly->blocks[n];
    uslip_mesh* mesh = &assembly->local_meshes[n];
    for (int a = 0; a < 3; ++a) {
      mesh->size[a] = block->size[a];
      mesh->values[a] = uslip_pool_take(context, &assembly->scratch, mesh->size[a], sizeof(double));
      USLIP_NEED(mesh->values[a]);
    }
  }
  return USLIP_OK;
}

uslip_status uslip_choose_geometry(uslip_context* context, uslip_assembly* assembly,
                                   uslip_domain* domain) {
  USLIP_TRY(uslip_agree(context, &domain->processes,
                        prepare_meshes(context, assembly, domain->local_count)));
  if (assembly->options->geometry != USLIP_AUTOMATIC) {
    return impose(context, assembly, domain, assembly->options->geometry);
  }
  if (is_plane_of_points(assembly, domain)) {
    return recognise_plane(context, assembly, domain);
  }
  return recognise_solid(context, assembly, domain);
}
