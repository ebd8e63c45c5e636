/* USlipAnalyticField: a classic magnetic field on a box, a spherical shell or a cylinder. */
#include "base/values.h"
#include "filters/lattices.h"
#include "filters/record.h"
#include "uslip/analytic.h"

#include <string.h>

static const uslip_property PROPERTIES[] = {USLIP_NUMBER_PROPERTY("Field", USLIP_Z_PINCH),
                                            USLIP_NUMBER_PROPERTY("PinchStrength", 0.5),
                                            USLIP_NUMBER_PROPERTY("TwistRate", 1),
                                            USLIP_NUMBER_PROPERTY("Alpha", 1),
                                            USLIP_NUMBER_PROPERTY("SourceSurfaceRadius", 2.5),
                                            USLIP_NUMBER_PROPERTY("Tilt", 0),
                                            USLIP_NUMBER_PROPERTY("StretchRate", 1),
                                            USLIP_NUMBER_PROPERTY("ShearRate", 1),
                                            USLIP_NUMBER_PROPERTY("Geometry", USLIP_AUTOMATIC),
                                            USLIP_NUMBERS_PROPERTY("Resolution", 3, 64, 64, 64),
                                            USLIP_NUMBER_PROPERTY("UseCustomBounds", 0),
                                            USLIP_NUMBERS_PROPERTY("Bounds", 6, 0, 1, 0, 1, 0, 1),
                                            {0}};

static uslip_analytic_field field_of(const uslip_properties* properties) {
  static const char* const parameters[USLIP_ANALYTIC_KIND_COUNT] = {
      [USLIP_Z_PINCH] = "PinchStrength",       [USLIP_GOLD_HOYLE] = "TwistRate",
      [USLIP_LINEAR_FORCE_FREE] = "Alpha",     [USLIP_PFSS_DIPOLE] = "SourceSurfaceRadius",
      [USLIP_HYPERBOLIC_TUBE] = "StretchRate", [USLIP_SHEAR] = "ShearRate"};
  const int kind = uslip_integer(properties, "Field");
  const char* parameter = kind >= 0 && kind < USLIP_ANALYTIC_KIND_COUNT ? parameters[kind] : NULL;
  return (uslip_analytic_field){(uslip_analytic_kind)kind,
                                parameter ? uslip_number(properties, parameter) : 0,
                                kind == USLIP_PFSS_DIPOLE ? uslip_number(properties, "Tilt") : 0};
}

static uslip_status make_lattice(uslip_context* context, uslip_pool* pool,
                                 const uslip_properties* properties, uslip_lattice* lattice) {
  const uslip_analytic_field field = field_of(properties);
  const uslip_geometry geometry = (uslip_geometry)uslip_integer(properties, "Geometry");
  uslip_region region;
  USLIP_TRY(uslip_analytic_region(context, &field, geometry, &region));
  if (uslip_is_on(properties, "UseCustomBounds")) {
    memcpy(region.bounds, uslip_numbers(properties, "Bounds"), sizeof region.bounds);
  }
  int64_t size[3];
  for (int axis = 0; axis < 3; ++axis) {
    size[axis] = uslip_max(uslip_to_integer(uslip_numbers(properties, "Resolution")[axis]), 0);
  }
  const int64_t count = size[0] + size[1] + size[2];
  USLIP_TRY(uslip_require_memory(context, sizeof(double) * (double)count, "The grid"));
  double* values = uslip_pool_take(context, pool, count, sizeof *values);
  USLIP_NEED(values);
  return uslip_region_lattice(context, &region, size, values, lattice);
}

static uslip_mesh_kind kind_of(const uslip_lattice* lattice) {
  return lattice->geometry == USLIP_CARTESIAN ? USLIP_IMAGE : USLIP_STRUCTURED_GRID;
}

static void outline_analytic(uslip_context* context, uslip_filter* filter, uslip_outline* outline) {
  uslip_pool pool = {0};
  uslip_lattice lattice;
  outline->kind = USLIP_IMAGE;
  if (make_lattice(context, &pool, &filter->properties, &lattice) == USLIP_OK) {
    uslip_outline_lattice(&lattice, kind_of(&lattice), outline);
  }
  uslip_pool_release(&pool);
}

static uslip_status run_analytic(uslip_run* run) {
  uslip_lattice whole;
  USLIP_TRY(make_lattice(run->context, &run->scratch, run->properties, &whole));
  uslip_lattice part;
  int64_t extent[6];
  if (!uslip_requested_part(run, &whole, &part, extent)) {
    return USLIP_OK;
  }
  const bool is_image = kind_of(&whole) == USLIP_IMAGE;
  const double points = (double)part.size[0] * (double)part.size[1] * (double)part.size[2];
  USLIP_TRY(uslip_reserve_results(run, (is_image ? 3 : 6) * sizeof(double) * points, "The grid"));
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  USLIP_TRY(is_image ? uslip_make_image(run, leaf, &whole, extent)
                     : uslip_make_grid(run, leaf, USLIP_STRUCTURED_GRID, &part, extent));
  uslip_output b;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "B", USLIP_ON_POINTS, USLIP_FLOAT64, 3,
                            leaf->point_count, &b));
  uslip_set_role(leaf, "B", USLIP_ACTIVE_VECTORS);
  const uslip_analytic_field field = field_of(run->properties);
  USLIP_TRY(uslip_sample_analytic_field(run->context, &field, &part, b));
  const uslip_record record = uslip_lattice_record(&whole);
  return uslip_write_record(run, run->outputs, &record);
}

const uslip_filter_type uslip_analytic_filter = {.name = "USlipAnalyticField",
                                                 .properties = {PROPERTIES},
                                                 .outline = outline_analytic,
                                                 .run = run_analytic};
