/* MPI-AMRVAC snapshots: one block of cells for each leaf of the tree. */
#include "base/vector.h"
#include "io/amrvac_mesh.h"
#include "io/amrvac_search.h"
#include "io/amrvac_variables.h"
#include "io/axes.h"
#include "io/format.h"

#include <math.h>

typedef struct {
  uslip_amrvac_header header;
  uslip_amrvac_parameters parameters;
  uslip_amrvac_leaf* leaves;
  uslip_amrvac_variables variables;
} amrvac;

static uslip_status read_time(uslip_context* context, uslip_snapshot* snapshot, double* time) {
  uslip_amrvac_header header;
  USLIP_TRY(uslip_amrvac_read_header(context, &snapshot->pool, &snapshot->file, &header));
  *time = header.time;
  return USLIP_OK;
}

static bool recognises(uslip_context* context, uslip_snapshot* snapshot) {
  return uslip_amrvac_starts_like_snapshot(context, &snapshot->file);
}

static void warn_of_missing_parts(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_amrvac_parameters* parameters) {
  const char* field = parameters->splits_field
                          ? "The run has B0field on, so B lacks its background, and whatever is "
                            "computed from it is wrong. "
                          : "";
  const char* density = parameters->splits_density
                            ? "The density lacks its background, so there is no velocity V. "
                            : "";
  if (*field || *density) {
    uslip_set_message(context,
                      "%s%sConvert the snapshot with AMRVAC, with convert_type='dat_generic_mpi' "
                      "and %s_dump_full_vars=T, and open the file that has 'new' in its name.",
                      field, density, ((const amrvac*)snapshot->state)->header.physics);
    uslip_snapshot_warn(context, snapshot);
  }
}

static uslip_status place_blocks(uslip_context* context, uslip_snapshot* snapshot,
                                 const amrvac* run) {
  const int64_t count = run->header.leaf_count;
  uslip_lattice* corners;
  USLIP_TRY(uslip_amrvac_place_leaves(context, &snapshot->pool, &run->header,
                                      run->parameters.stretch, run->leaves, &corners));
  uslip_lattice* centres = uslip_pool_take(context, &snapshot->pool, count, sizeof *centres);
  USLIP_NEED(centres);
  uslip_tree_place* places = uslip_pool_take(context, &snapshot->pool, count, sizeof *places);
  USLIP_NEED(places);
  for (int64_t i = 0; i < count; ++i) {
    USLIP_TRY(uslip_cell_centres(context, &snapshot->pool, &corners[i], &centres[i]));
    places[i] = run->leaves[i].place;
  }
  snapshot->contents.block_count = count;
  snapshot->contents.blocks = centres;
  snapshot->corners = corners;
  snapshot->places = places;
  return USLIP_OK;
}

/* A full turn is periodic without being told, but a wedge is made periodic only on request. */
static void warn_of_wedge(uslip_context* context, uslip_snapshot* snapshot,
                          const uslip_amrvac_axis* angle) {
  if (angle->periodic && angle->end - angle->start < 2 * USLIP_PI - 1e-4) {
    uslip_set_message(
        context,
        "%s%sThe run is periodic over less than a full turn. The filters take the "
        "sides of that wedge as walls, so field lines end there. If it repeats in phi, "
        "switch on Periodic Z in USlip for a sphere, or Periodic Y for a cylinder.",
        snapshot->warning, snapshot->warning[0] ? " " : "");
    uslip_snapshot_warn(context, snapshot);
  }
}

static void record_periods(uslip_context* context, uslip_snapshot* snapshot,
                           const uslip_amrvac_header* header) {
  for (const uslip_amrvac_axis* axis = header->axes; axis < header->axes + 3; ++axis) {
    if (header->geometry == USLIP_CARTESIAN ||
        (header->geometry == USLIP_CYLINDRICAL && axis->coordinate == 2)) {
      snapshot->contents.period[axis->coordinate] = axis->end - axis->start;
      snapshot->periodic[axis->coordinate] = axis->periodic;
    } else if (axis->coordinate > 0) {
      warn_of_wedge(context, snapshot, axis);
    }
  }
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  uslip_pool* pool = &snapshot->pool;
  amrvac* run = snapshot->state = uslip_pool_take_zeroed(context, pool, 1, sizeof *run);
  USLIP_NEED(run);
  uslip_amrvac_parameters* parameters = &run->parameters;
  USLIP_TRY(uslip_amrvac_read_header(context, pool, &snapshot->file, &run->header));
  USLIP_TRY(uslip_amrvac_read_leaves(context, pool, &snapshot->file, &run->header, &run->leaves));
  USLIP_TRY(uslip_amrvac_find_parameters(context, snapshot, parameters));
  warn_of_missing_parts(context, snapshot, parameters);
  const bool plain_momentum = !parameters->splits_density && !parameters->relativistic;
  USLIP_TRY(
      uslip_amrvac_list_variables(context, pool, &run->header, plain_momentum, &run->variables));
  snapshot->contents.variables = run->variables.items;
  snapshot->contents.variable_count = run->variables.count;
  snapshot->contents.constants = run->header.constants;
  snapshot->contents.constant_count = run->header.constant_count;
  record_periods(context, snapshot, &run->header);
  return place_blocks(context, snapshot, run);
}

/* One stored variable in the request's window. One that is not stored is `otherwise` throughout. */
static uslip_status read_stored(uslip_context* context, const uslip_file* file,
                                const uslip_amrvac_cells* cells,
                                const uslip_window_request* request, int stored, double otherwise,
                                double* values) {
  const int64_t* size = cells->size;
  const int64_t count = size[0] * size[1] * size[2];
  double* all = NULL;
  if (stored != USLIP_NOT_STORED) {
    USLIP_TRY(uslip_file_take_reals(context, request->scratch, file,
                                    cells->offset + 8 * count * stored, count, USLIP_FLOAT64,
                                    &all));
  }
  const uslip_window* window = &request->window;
  int64_t first[3];
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] = window->first[axis] + cells->low_ghosts[axis];
  }
  for (int64_t k = first[2]; k < first[2] + window->size[2]; ++k) {
    for (int64_t j = first[1]; j < first[1] + window->size[1]; ++j) {
      for (int64_t i = first[0]; i < first[0] + window->size[0]; ++i) {
        *values++ = all ? all[i + size[0] * (j + size[1] * k)] : otherwise;
      }
    }
  }
  return USLIP_OK;
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  const amrvac* run = snapshot->state;
  const uslip_amrvac_leaf* leaf = &run->leaves[request->block];
  if (request->variable == run->variables.count - 1) {
    uslip_fill_request(request, 1, leaf->place.level);
    return USLIP_OK;
  }
  const uslip_file* file = &snapshot->file;
  uslip_amrvac_cells cells;
  USLIP_TRY(uslip_amrvac_find_cells(context, file, &run->header, leaf, &cells));
  const int64_t count = request->window.size[0] * request->window.size[1] * request->window.size[2];
  double* values = uslip_pool_take(context, request->scratch, 2 * count, sizeof *values);
  USLIP_NEED(values);
  double* divisors = values + count;
  const uslip_amrvac_recipe* recipe = &run->variables.recipes[request->variable];
  const int components = run->variables.items[request->variable].components;
  USLIP_TRY(read_stored(context, file, &cells, request, recipe->divisor, 1, divisors));
  for (int c = 0; c < components; ++c) {
    USLIP_TRY(read_stored(context, file, &cells, request, recipe->components[c], 0, values));
    for (int64_t i = 0; i < count; ++i) {
      uslip_set(request->values, components * i + c,
                divisors[i] > 0 ? values[i] / divisors[i] : NAN);
    }
  }
  return USLIP_OK;
}

const uslip_format_reader uslip_amrvac_reader = {
    .read_time = read_time, .open = open_snapshot, .read = read_variable, .recognises = recognises};
