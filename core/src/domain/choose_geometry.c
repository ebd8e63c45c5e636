/* The one geometry that fits every block. */
#include "base/parallel.h"
#include "base/processes.h"
#include "base/status.h"
#include "domain/assemble.h"
#include "geometry/recognise.h"

#include <stdatomic.h>

typedef struct {
  const uslip_assembly* assembly;
  uslip_geometry geometry;
  atomic_bool fits;
} trial;

static uslip_status try_block(uslip_context* context, void* data, int64_t index, int worker) {
  (void)worker;
  trial* all = data;
  uslip_mesh* mesh = &all->assembly->local_meshes[index];
  bool fits = all->fits;
  if (fits) {
    USLIP_TRY(uslip_recognise(context, &all->assembly->blocks[index], all->geometry,
                              mesh->coordinate, mesh->values, &fits));
  }
  if (!fits) {
    all->fits = false;
  }
  return USLIP_OK;
}

/* Leaves the meshes in this geometry, if it fits. */
static uslip_status try_geometry(uslip_context* context, const uslip_assembly* assembly,
                                 const uslip_domain* domain, uslip_geometry geometry, bool* fits) {
  trial all = {assembly, geometry, true};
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

static uslip_status impose(uslip_context* context, const uslip_assembly* assembly,
                           uslip_domain* domain, uslip_geometry geometry) {
  domain->geometry = geometry;
  if (geometry == USLIP_CURVILINEAR) {
    number_nodes(assembly, domain->local_count);
    return USLIP_OK;
  }
  bool fits = false;
  USLIP_TRY(try_geometry(context, assembly, domain, geometry, &fits));
  if (!fits) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The points do not form a %s mesh%s. Set Geometry to Automatic. If the axes "
                      "of a box stand for r and angles, apply USlip Prepare Field first.",
                      uslip_geometry_name(geometry),
                      geometry == USLIP_CARTESIAN ? "" : " about the origin and the z axis");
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
static uslip_status recognise_plane(uslip_context* context, const uslip_assembly* assembly,
                                    uslip_domain* domain) {
  int fitting = 0;
  uslip_geometry geometry = USLIP_CURVILINEAR;
  for (int tried = USLIP_CARTESIAN; tried <= USLIP_CYLINDRICAL; ++tried) {
    bool fits = false;
    USLIP_TRY(try_geometry(context, assembly, domain, (uslip_geometry)tried, &fits));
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
  for (int tried = USLIP_CARTESIAN; tried <= USLIP_CYLINDRICAL; ++tried) {
    bool fits = false;
    domain->geometry = (uslip_geometry)tried;
    USLIP_TRY(try_geometry(context, assembly, domain, domain->geometry, &fits));
    if (fits) {
      return USLIP_OK;
    }
  }
  return impose(context, assembly, domain, USLIP_CURVILINEAR);
}
