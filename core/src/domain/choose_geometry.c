/* The one geometry that fits every block. Exact and upright fits are tried first, then upright ones
 * of rounded points, and then the frame that suits each geometry best. So a box that was turned by
 * right angles is still upright, and keeps the world's x, y and z. */
#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/choose_frame.h"
#include "geometry/recognise.h"
#include "geometry/sketch.h"

#include <stdatomic.h>

typedef struct {
  const uslip_assembly* assembly;
  uslip_hypothesis hypothesis;
  atomic_bool fits;
} trial;

/* Whether the two faces of a single layer of cells meet somewhere, as those of one cell that goes
 * all round an axis do. Its points lie in a plane, but it is no box. */
static bool is_ring(const uslip_block* block) {
  uslip_sketch sketch;
  uslip_sketch_block(block, &sketch);
  const vec3* nodes = sketch.nodes;
  const double size = vec3_length(vec3_subtract(nodes[USLIP_SKETCH_NODES - 1], nodes[0]));
  bool found = false;
  for (int a = 0; a < 3 && block->points.data; ++a) {
    const int across = (USLIP_SKETCH_SIDE - 1) * uslip_sketch_stride(a);
    double least = INFINITY;
    double most = 0;
    for (int node = 0; node < USLIP_SKETCH_NODES && block->size[a] == 2; ++node) {
      if (uslip_sketch_place(node, a) == 0) {
        const double width = vec3_length(vec3_subtract(nodes[node + across], nodes[node]));
        least = fmin(least, width);
        most = fmax(most, width);
      }
    }
    found |= least < 1e-14 * size || (most < 1e-5 * size && least < 0.99 * most);
  }
  return found;
}

static uslip_status try_block(uslip_context* context, void* data, int64_t index, int worker) {
  (void)worker;
  trial* all = data;
  uslip_mesh* mesh = &all->assembly->local_meshes[index];
  const bool is_box = all->hypothesis.geometry == USLIP_CARTESIAN;
  bool fits = all->fits && !(is_box && all->assembly->options->cell_centred &&
                             is_ring(&all->assembly->blocks[index]));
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

/* One cell may have any width, since the field then only turns with phi. */
static bool has_too_long_a_step(const double* phi, int64_t size, bool cell_centred) {
  const double rounding = 1e-4;
  bool found = size <= 3 && fabs(phi[size - 1] - phi[0]) < 1e-6; /* it has come back */
  for (int64_t i = 1; i < size; ++i) {
    found |= fabs(phi[i] - phi[i - 1]) > USLIP_PI - rounding;
  }
  return found && size > 1 + cell_centred;
}

/* Two samples in a turn cannot show how even the unit vectors change with phi. */
static uslip_status check_steps_in_phi(uslip_context* context, const uslip_assembly* assembly,
                                       const uslip_domain* domain) {
  for (int64_t n = 0; n < 3 * domain->local_count; ++n) {
    const uslip_mesh* mesh = &assembly->local_meshes[n / 3];
    if (mesh->coordinate[n % 3] == uslip_azimuth_of(domain->geometry) &&
        has_too_long_a_step(mesh->values[n % 3], mesh->size[n % 3], domain->cell_centred)) {
      return USLIP_FAIL(context, USLIP_BAD_INPUT,
                        "The grid has a step of half a turn or more in phi, which is too long for "
                        "differences. If the field is axisymmetric, keep only the first %s along "
                        "phi with Extract Subset. If not, a turn needs at least three steps.",
                        domain->cell_centred ? "cell" : "plane");
    }
  }
  return USLIP_OK;
}

static uslip_status choose(uslip_context* context, uslip_assembly* assembly, uslip_domain* domain) {
  if (assembly->options->geometry != USLIP_AUTOMATIC) {
    return impose(context, assembly, domain, assembly->options->geometry);
  }
  if (is_plane_of_points(assembly, domain)) {
    return recognise_plane(context, assembly, domain);
  }
  return recognise_solid(context, assembly, domain);
}

uslip_status uslip_choose_geometry(uslip_context* context, uslip_assembly* assembly,
                                   uslip_domain* domain) {
  const uslip_processes* processes = &domain->processes;
  USLIP_TRY(
      uslip_agree(context, processes, prepare_meshes(context, assembly, domain->local_count)));
  USLIP_TRY(choose(context, assembly, domain));
  return uslip_agree(context, processes, check_steps_in_phi(context, assembly, domain));
}
