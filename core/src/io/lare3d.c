/* Lare3d's staggered variables, brought to one set of points. Lare2d's give one plane of them. */
#include "io/format.h"
#include "io/lare3d_log.h"
#include "io/sdf.h"

#include <math.h>
#include <stdio.h>

typedef struct {
  char name[sizeof USLIP_STORED_PREFIX + USLIP_SDF_ID_SIZE];
  const uslip_sdf_array* arrays[3];
} variable_source;

typedef struct {
  uslip_sdf sdf;
  uslip_lattice centres;
  uslip_lattice lattice;
  uslip_variable variables[USLIP_SDF_MOST_ARRAYS];
  variable_source sources[USLIP_SDF_MOST_ARRAYS];
} lare3d;

static uslip_status begin(uslip_context* context, uslip_snapshot* snapshot) {
  lare3d* run = uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *run);
  USLIP_NEED(run);
  snapshot->state = run;
  return uslip_sdf_read_header(context, &snapshot->file, &run->sdf);
}

static uslip_status read_time(uslip_context* context, uslip_snapshot* snapshot, double* time) {
  USLIP_TRY(begin(context, snapshot));
  *time = ((const lare3d*)snapshot->state)->sdf.time;
  return USLIP_OK;
}

static uslip_status check_on_grid(uslip_context* context, const uslip_sdf* sdf,
                                  const uslip_sdf_array* array) {
  for (int axis = 0; axis < sdf->rank; ++axis) {
    const int64_t nodes = sdf->nodes[axis].size;
    const int64_t size = array->stored.size[axis];
    if (nodes < 2 || (size != nodes && size != nodes - 1)) {
      return USLIP_REFUSE(context,
                          "'%s' has %" PRId64 " values along %c, where the grid has %" PRId64
                          " nodes." USLIP_COPY_AGAIN,
                          array->id, size, 'x' + axis, nodes);
    }
  }
  return USLIP_OK;
}

/* Whether there are arrays called `stem` and then x, y and z. */
static bool find_vector(const uslip_sdf* sdf, const char* stem, int length,
                        const uslip_sdf_array* arrays[3]) {
  for (int c = 0; c < 3; ++c) {
    char id[USLIP_SDF_ID_SIZE + 1];
    snprintf(id, sizeof id, "%.*s%c", length, stem, 'x' + c);
    arrays[c] = uslip_sdf_find(sdf, id);
  }
  return length > 0 && arrays[0] && arrays[1] && arrays[2];
}

/* Lists a scalar, or a vector when given its x component. */
static void list_variable(lare3d* run, uslip_contents* contents, const uslip_sdf_array* array) {
  variable_source* source = &run->sources[contents->variable_count];
  const int length = (int)strlen(array->id);
  const char last = array->id[length - 1];
  const bool is_vector =
      strchr("xyz", last) && find_vector(&run->sdf, array->id, length - 1, source->arrays);
  if (is_vector && last != 'x') {
    return;
  }
  const bool appended = strncmp(array->id, "CurlB", 5) == 0 || strncmp(array->id, "Sigma", 5) == 0;
  char name[sizeof source->name]; /* the compiler cannot tell that the id lies apart from the source
                                   */
  snprintf(name, sizeof name, "%s%.*s", appended ? USLIP_STORED_PREFIX : "", length - is_vector,
           array->id);
  memcpy(source->name, name, sizeof name);
  source->arrays[0] = array;
  run->variables[contents->variable_count++] =
      (uslip_variable){source->name, is_vector ? 3 : 1, array->stored.type};
}

static uslip_status make_lattice(uslip_context* context, uslip_snapshot* snapshot, lare3d* run) {
  uslip_lattice corners = {.geometry = USLIP_CARTESIAN};
  for (int axis = 0; axis < 3; ++axis) {
    const uslip_positions nodes = run->sdf.nodes[axis];
    corners.values[axis] = nodes.values;
    corners.size[axis] = nodes.size;
    snapshot->contents.period[axis] = fabs(nodes.values[nodes.size - 1] - nodes.values[0]);
  }
  USLIP_TRY(uslip_cell_centres(context, &snapshot->pool, &corners, &run->centres));
  run->lattice = snapshot->options.on_nodes ? corners : run->centres;
  snapshot->contents.blocks = &run->lattice;
  snapshot->contents.block_count = 1;
  return USLIP_OK;
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  USLIP_TRY(begin(context, snapshot));
  lare3d* run = snapshot->state;
  USLIP_TRY(uslip_sdf_read_blocks(context, &snapshot->pool, &snapshot->file, &run->sdf));
  const uslip_sdf_array* b[3];
  if (!find_vector(&run->sdf, "B", 1, b)) {
    return USLIP_REFUSE(
        context,
        "This file from '%s' has no 3D magnetic field Bx, By, Bz, nor a 2.5D one. "
        "Choose a Lare3d or Lare2d snapshot, from a run whose dump_mask includes the field.",
        run->sdf.code_name);
  }
  snapshot->contents.variables = run->variables;
  for (int i = 0; i < run->sdf.array_count; ++i) {
    USLIP_TRY(check_on_grid(context, &run->sdf, &run->sdf.arrays[i]));
    list_variable(run, &snapshot->contents, &run->sdf.arrays[i]);
  }
  USLIP_TRY(make_lattice(context, snapshot, run));
  return uslip_lare3d_read_log(context, snapshot, run->sdf.rank == 2 ? "lare2d.dat" : "lare3d.dat");
}

static uslip_positions stored_positions(const lare3d* run, const uslip_sdf_array* array, int axis) {
  const uslip_positions nodes = run->sdf.nodes[axis];
  if (array->stored.size[axis] == nodes.size) {
    return nodes;
  }
  /* The resistivities are labelled as cell data, but are node data without the lowest plane. */
  const bool is_resistivity = strcmp(array->id, "eta") == 0 || strcmp(array->id, "eta_perp") == 0;
  return is_resistivity ? (uslip_positions){nodes.values + 1, nodes.size - 1}
                        : (uslip_positions){run->centres.values[axis], run->centres.size[axis]};
}

/* Lare3d finds the current during a step, and before the first it writes stray memory. */
static bool is_unset(const lare3d* run, const uslip_variable* variable) {
  return run->sdf.step == 0 && strcmp(variable->name, "J") == 0;
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  const lare3d* run = snapshot->state;
  const int count = run->variables[request->variable].components;
  if (is_unset(run, &run->variables[request->variable])) {
    uslip_fill_request(request, count, NAN);
    return USLIP_OK;
  }
  uslip_stored_array stored[3];
  uslip_component components[3];
  for (int c = 0; c < count; ++c) {
    const uslip_sdf_array* array = run->sources[request->variable].arrays[c];
    stored[c] = array->stored;
    components[c] = (uslip_component){uslip_read_stored_plane, &stored[c], {0}};
    const uslip_positions positions[] = {stored_positions(run, array, 0),
                                         stored_positions(run, array, 1),
                                         stored_positions(run, array, 2)};
    /* Extrapolating a scalar could make a density or a resistivity negative. */
    USLIP_TRY(uslip_aim_at_lattice(context, request->scratch, positions, &run->lattice, count == 3,
                                   &components[c]));
  }
  return uslip_resample(context, request->scratch, components, count, &request->window,
                        request->values);
}

const uslip_format_reader uslip_lare3d_reader = {
    .read_time = read_time, .open = open_snapshot, .read = read_variable};
