/* USlipPFSS: the potential-field source-surface model of a magnetogram or a spherical grid. */
#include "base/values.h"
#include "domain/domain.h"
#include "filters/averages.h"
#include "filters/grids.h"
#include "filters/lattices.h"
#include "sample/landmarks.h"
#include "uslip/pfss.h"

#include <limits.h>
#include <math.h>

static const double NOTABLE_NET_FLUX = 0.01; /* of the unsigned flux */

typedef struct {
  uslip_run* run;
  uslip_grids grids;
  uslip_wall* photosphere;
  uslip_pfss* model;
} extrapolation;

static const uslip_property PROPERTIES[] = {
    USLIP_ARRAY_PROPERTY("MagneticField"),
    USLIP_NUMBERS_PROPERTY("NumberOfCells", 3, 60, 180, 360),
    USLIP_NUMBER_PROPERTY("SourceSurfaceRadius", 2.5),
    {0}};

static uslip_pfss_options options_of(const uslip_properties* properties) {
  uslip_pfss_options options = {.source_surface = uslip_number(properties, "SourceSurfaceRadius")};
  for (int axis = 0; axis < 3; ++axis) {
    options.cells[axis] = uslip_to_integer(uslip_numbers(properties, "NumberOfCells")[axis]);
  }
  return options;
}

/* A vector called B comes first, then a scalar called Br. */
static uslip_status find_field_or_radial_part(uslip_context* context, const uslip_leaf* leaf,
                                              const uslip_choice* choice,
                                              const uslip_named_array** found) {
  *found = uslip_match_arrays(leaf, 1, "br").first;
  if (*found && !choice->name[0] && uslip_match_arrays(leaf, 3, "b").count == 0) {
    return USLIP_OK;
  }
  return uslip_find_magnetic_field(context, leaf, choice, found);
}

static uslip_status gather_photosphere(extrapolation* job) {
  uslip_run* run = job->run;
  uslip_grids* grids = &job->grids;
  uslip_grid_settings settings = uslip_grid_settings_of(run->properties);
  settings.find = find_field_or_radial_part;
  settings.may_be_scalar = true;
  settings.options.wall_only = true;
  USLIP_TRY(uslip_open_grids(run, run->inputs, &settings, grids));
  uslip_input* arrays = NULL;
  USLIP_TRY(uslip_together(run, uslip_borrow_array(run->context, grids, grids->field.name,
                                                   grids->components, settings.property, &arrays)));
  USLIP_TRY(uslip_join_array(run->context, grids, grids->components, arrays));
  return uslip_wall_create(run->context, grids->domain, arrays, grids->components,
                           &job->photosphere);
}

/* The model stands where its map does. */
static void move_to_world(const uslip_frame* frame, uslip_leaf* leaf) {
  if (frame) {
    const uslip_named_array* points = uslip_find_array(&leaf->arrays, "Points", USLIP_IN_MESH);
    uslip_points_to_world(frame, (uslip_output){(void*)points->data, USLIP_FLOAT64},
                          leaf->point_count);
    leaf->bounds[0] = NAN;
  }
}

/* Of the whole model, whatever part is asked for. Its outer sphere holds the rest. */
static void find_bounds_in_world(const uslip_frame* frame, const uslip_lattice* whole,
                                 double bounds[6]) {
  const int64_t* size = whole->size;
  vec3 low = frame->centre;
  vec3 high = low;
  for (int64_t n = 0; n < size[1] * size[2]; ++n) {
    const vec3 node = {{whole->values[0][size[0] - 1], whole->values[1][n % size[1]],
                        whole->values[2][n / size[1]]}};
    uslip_widen_box(&low, &high, uslip_position_in(USLIP_SPHERICAL, frame, node));
  }
  for (int n = 0; n < 6; ++n) {
    bounds[n] = (n % 2 ? high : low).e[n / 2];
  }
}

static uslip_status write_requested_part(extrapolation* job, const uslip_lattice* whole) {
  uslip_run* run = job->run;
  uslip_lattice part;
  int64_t extent[6];
  if (!uslip_requested_part(run, whole, &part, extent)) {
    return USLIP_OK;
  }
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  USLIP_TRY(uslip_make_grid(run, leaf, USLIP_STRUCTURED_GRID, &part, extent));
  move_to_world(job->grids.domain->frame, leaf);
  uslip_output b;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, "B", USLIP_ON_POINTS, USLIP_FLOAT64, 3,
                            leaf->point_count, &b));
  uslip_set_role(leaf, "B", USLIP_ACTIVE_VECTORS);
  const int64_t first[3] = {extent[0], extent[2], extent[4]};
  return uslip_pfss_sample(run->context, job->model, first, part.size, b);
}

static uslip_status report(uslip_run* run, const uslip_pfss_summary* found) {
  uslip_dataset* output = run->outputs;
  USLIP_TRY(uslip_add_field_numbers(run, output, "MissingFraction", &found->missing_fraction, 1));
  USLIP_TRY(uslip_add_field_numbers(run, output, "NetFlux", &found->net_flux, 1));
  USLIP_TRY(uslip_add_field_numbers(run, output, "UnsignedFlux", &found->unsigned_flux, 1));
  USLIP_TRY(uslip_add_field_numbers(run, output, "OpenFlux", &found->open_flux, 1));
  uslip_sentences text = {0};
  if (found->missing_fraction > 0) {
    uslip_add_sentence(
        &text,
        "The map has no data on %.3g%% of the sphere, which was filled with the mean "
        "of the nearest latitudes.",
        100 * found->missing_fraction);
  }
  if (fabs(found->net_flux) > NOTABLE_NET_FLUX * found->unsigned_flux) {
    uslip_add_sentence(
        &text,
        "The map has a net flux of %.3g%% of its unsigned flux, which was removed as "
        "a uniform field.",
        100 * found->net_flux / found->unsigned_flux);
  }
  uslip_warn_in_sentences(run, &text);
  return USLIP_OK;
}

static uslip_status extrapolate(extrapolation* job) {
  uslip_run* run = job->run;
  USLIP_TRY(gather_photosphere(job));
  const uslip_pfss_options options = options_of(run->properties);
  double nodes = 1.0 / run->processes->count;
  for (int axis = 0; axis < 3; ++axis) {
    nodes *= (double)options.cells[axis] + 1;
  }
  USLIP_TRY(uslip_reserve_results(run, fmax(0, 6 * sizeof(double) * nodes), "The model"));
  USLIP_TRY(uslip_pfss_create(run->context, job->photosphere, &options, &job->model));
  const uslip_lattice whole = uslip_pfss_lattice(job->model);
  USLIP_TRY(write_requested_part(job, &whole));
  uslip_record record = uslip_lattice_record(&whole);
  if (job->grids.domain->frame) {
    find_bounds_in_world(job->grids.domain->frame, &whole, record.bounds);
  }
  USLIP_TRY(uslip_write_record(run, run->outputs, &record));
  const uslip_pfss_summary summary = uslip_pfss_summarise(job->model);
  return report(run, &summary);
}

static uslip_status run_pfss(uslip_run* run) {
  extrapolation job = {.run = run};
  const uslip_status status = extrapolate(&job);
  uslip_pfss_destroy(job.model);
  uslip_wall_destroy(job.photosphere);
  uslip_close_grids(&job.grids);
  return status;
}

static void outline_pfss(uslip_context* context, uslip_filter* filter, uslip_outline* outline) {
  (void)context;
  const uslip_pfss_options options = options_of(&filter->properties);
  outline->kind = USLIP_STRUCTURED_GRID;
  for (int axis = 0; axis < 3; ++axis) {
    outline->whole_extent[2 * axis + 1] = uslip_clamp(options.cells[axis], 0, INT_MAX / 2);
  }
}

const uslip_filter_type uslip_pfss_filter = {.name = "USlipPFSS",
                                             .input_count = 1,
                                             .properties = {PROPERTIES},
                                             .outline = outline_pfss,
                                             .run = run_pfss};
