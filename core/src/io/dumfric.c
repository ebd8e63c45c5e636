/* DUMFRIC's netCDF files, in their three layouts: B on faces, B on nodes, and the potential. */
#include "base/vector.h"
#include "io/dumfric_date.h"
#include "io/dumfric_mesh.h"

/* The vectors that a file may hold on its nodes. */
static const struct {
  const char* name;
  const char* components[3];
  bool theta_rises; /* whatever 'th' says: the paper's program writes them so */
} node_vectors[] = {
    {"B", {"br", "bth", "bph"}, false},
    {"J", {"jr", "jth", "jph"}, false},
    {"E", {"er", "eth", "eph"}, false},
    {"A", {"ar", "ath", "aph"}, false},
    {USLIP_STORED_PREFIX "CurlB", {"CurlBr", "CurlBt", "CurlBp"}, true},
    {USLIP_STORED_PREFIX "Sigma", {"Sigmar", "Sigmat", "Sigmap"}, true},
    {USLIP_STORED_PREFIX "SigmaAlpha", {"SigmaAlphar", "SigmaAlphat", "SigmaAlphap"}, true},
};

enum {
  NODE_VECTOR_COUNT = sizeof node_vectors / sizeof node_vectors[0],
  MOST_VARIABLES = NODE_VECTOR_COUNT + 1
};

/* The lengths of each component's arrays, less the number of nodes: along its own axis, and along
 * the other two. */
typedef struct {
  int along;
  int across;
} layout;

static const layout on_nodes = {0, 0};
static const layout on_faces = {0, 1};
static const layout on_edges = {-1, 0};

typedef struct {
  uslip_status (*from_mesh)(uslip_context*, uslip_dumfric_mesh*, const uslip_window_request*);
  uslip_netcdf_variable arrays[3]; /* otherwise */
  bool theta_rises;
} variable_source;

typedef struct {
  uslip_netcdf file;
  uslip_dumfric_mesh mesh;
  uslip_lattice lattice;
  int dimensions[3]; /* of r, th and ph */
  uslip_variable variables[MOST_VARIABLES];
  variable_source sources[MOST_VARIABLES];
} dumfric;

static uslip_status begin(uslip_context* context, uslip_snapshot* snapshot) {
  dumfric* run = uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *run);
  USLIP_NEED(run);
  snapshot->state = run;
  return uslip_netcdf_open(context, &snapshot->pool, &snapshot->file, snapshot->path, &run->file);
}

static void close_snapshot(uslip_snapshot* snapshot) {
  if (snapshot->state) {
    uslip_netcdf_close(&((dumfric*)snapshot->state)->file);
  }
}

static uslip_status read_time(uslip_context* context, uslip_snapshot* snapshot, double* time) {
  *time = uslip_dumfric_hours_in_name(uslip_base_name(snapshot->path));
  if (isnan(*time)) {
    USLIP_TRY(begin(context, snapshot));
    char date[32];
    uslip_netcdf_text(&((dumfric*)snapshot->state)->file, "date", date, sizeof date);
    *time = uslip_dumfric_hours_in_attribute(date);
  }
  return USLIP_OK;
}

static uslip_status read_axis(uslip_context* context, uslip_pool* pool, dumfric* run, int axis) {
  static const char* const names[] = {"r", "th", "ph"};
  uslip_netcdf_variable variable;
  USLIP_TRY(uslip_netcdf_find(context, &run->file, names[axis], 1, &variable));
  const int64_t size = variable.size[0];
  run->dimensions[axis] = variable.dimensions[0];
  double* values = uslip_pool_take(context, pool, size, sizeof *values);
  USLIP_NEED(values);
  USLIP_TRY(
      uslip_netcdf_read_plane(context, &variable, &(uslip_window){{0}, {size, 1, 1}}, values));
  run->mesh.nodes[axis] = (uslip_positions){values, size};
  USLIP_TRY(uslip_check_positions(context, run->mesh.nodes[axis], names[axis]));
  run->lattice.size[axis] = size;
  run->lattice.values[axis] = uslip_ascending(context, pool, run->mesh.nodes[axis]);
  USLIP_NEED(run->lattice.values[axis]);
  return USLIP_OK;
}

/* The staggered layouts take this much for granted. */
static uslip_status check_whole_sphere(uslip_context* context, const uslip_positions nodes[3]) {
  const double tolerance = 1e-5; /* allows for float32 */
  const double* r = nodes[0].values;
  bool fits = nodes[0].size > 2 && r[0] > 0 && r[1] > r[0] && nodes[1].size > 2 &&
              nodes[2].size > 2 && nodes[2].size % 2 == 1;
  for (int64_t j = 0; fits && j < nodes[1].size; ++j) {
    const double theta = nodes[1].values[j];
    fits = fabs(cos(theta) + 1 - 2.0 * j / (nodes[1].size - 1)) < tolerance && theta > -tolerance &&
           theta < USLIP_PI + tolerance;
  }
  for (int64_t k = 0; fits && k < nodes[2].size; ++k) {
    const double turned = nodes[2].values[k] - nodes[2].values[0];
    fits = fabs(turned - 2 * USLIP_PI * k / (nodes[2].size - 1)) < tolerance;
  }
  return fits ? USLIP_OK
              : USLIP_REFUSE(context, "This is not DUMFRIC's mesh, in which r rises, th falls from "
                                      "pi to 0 in equal steps of its cosine, and ph makes a full "
                                      "turn in an even number of equal steps. Put B on the nodes.");
}

/* Sizes alone cannot show that two axes of the same length have changed places. */
static bool has_swapped_axes(const dumfric* run, const uslip_netcdf_variable* array) {
  for (int axis = 0; axis < 3; ++axis) {
    const int next = (axis + 1) % 3;
    if (run->dimensions[axis] != run->dimensions[next] &&
        run->lattice.size[axis] == run->lattice.size[next] &&
        (array->dimensions[axis] == run->dimensions[next] ||
         array->dimensions[next] == run->dimensions[axis]) &&
        array->size[axis] == array->size[next]) {
      return true;
    }
  }
  return false;
}

static uslip_status find_vector(uslip_context* context, const dumfric* run,
                                const char* const names[3], layout where,
                                uslip_netcdf_variable arrays[3]) {
  for (int c = 0; c < 3; ++c) {
    USLIP_TRY(uslip_netcdf_find(context, &run->file, names[c], 3, &arrays[c]));
    if (has_swapped_axes(run, &arrays[c])) {
      return USLIP_REFUSE(context,
                          "The dimensions of '%s' are in another order than DUMFRIC's, which is "
                          "ph, th, r: write it so.",
                          names[c]);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const int64_t size = run->lattice.size[axis] + (axis == c ? where.along : where.across);
      if (arrays[c].size[axis] != size) {
        return USLIP_REFUSE(context,
                            "Dimension %d of '%s' has %" PRId64 " values, not %" PRId64
                            ". DUMFRIC's order is ph, th, r: write it so.",
                            3 - axis, names[c], arrays[c].size[axis], size);
      }
    }
  }
  return USLIP_OK;
}

static variable_source* list_vector(uslip_snapshot* snapshot, const char* name, uslip_type type) {
  dumfric* run = snapshot->state;
  run->variables[snapshot->contents.variable_count] = (uslip_variable){name, 3, type};
  return &run->sources[snapshot->contents.variable_count++];
}

/* Lists B and its curl, unless the file holds B on the nodes. */
static uslip_status list_staggered(uslip_context* context, uslip_snapshot* snapshot) {
  static const char* const potential[] = {"ar", "as", "ap"};
  dumfric* run = snapshot->state;
  uslip_dumfric_mesh* mesh = &run->mesh;
  mesh->holds_potential = !uslip_netcdf_has(&run->file, "br");
  if (mesh->holds_potential) {
    USLIP_TRY(find_vector(context, run, potential, on_edges, mesh->arrays));
  } else {
    USLIP_TRY(uslip_netcdf_find(context, &run->file, "br", 3, &mesh->arrays[0]));
    if (mesh->arrays[0].size[1] != run->lattice.size[1] + on_faces.across) {
      return USLIP_OK;
    }
    USLIP_TRY(find_vector(context, run, node_vectors[0].components, on_faces, mesh->arrays));
  }
  list_vector(snapshot, "B", mesh->arrays[0].packing.type)->from_mesh = uslip_dumfric_read_field;
  list_vector(snapshot, "StaggeredCurlB", mesh->arrays[0].packing.type)->from_mesh =
      uslip_dumfric_read_curl;
  return check_whole_sphere(context, mesh->nodes);
}

static uslip_status list_node_vectors(uslip_context* context, uslip_snapshot* snapshot) {
  const dumfric* run = snapshot->state;
  const bool has_b = snapshot->contents.variable_count > 0;
  for (int v = has_b; v < NODE_VECTOR_COUNT; ++v) {
    if (v == 0 || uslip_netcdf_has(&run->file, node_vectors[v].components[1])) {
      variable_source source = {.theta_rises = node_vectors[v].theta_rises};
      USLIP_TRY(find_vector(context, run, node_vectors[v].components, on_nodes, source.arrays));
      *list_vector(snapshot, node_vectors[v].name, source.arrays[0].packing.type) = source;
    }
  }
  return USLIP_OK;
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  USLIP_TRY(begin(context, snapshot));
  dumfric* run = snapshot->state;
  if (!uslip_netcdf_has(&run->file, "br") && !uslip_netcdf_has(&run->file, "as")) {
    return USLIP_REFUSE(context, "The file has no magnetic field: neither br, bth, bph nor the "
                                 "potential ar, as, ap. Choose a DUMFRIC snapshot that has one.");
  }
  run->lattice.geometry = USLIP_SPHERICAL;
  for (int axis = 0; axis < 3; ++axis) {
    USLIP_TRY(read_axis(context, &snapshot->pool, run, axis));
  }
  USLIP_TRY(uslip_check_lattice_ranges(context, &run->lattice));
  snapshot->contents.blocks = &run->lattice;
  snapshot->contents.block_count = 1;
  snapshot->contents.variables = run->variables;
  USLIP_TRY(list_staggered(context, snapshot));
  return list_node_vectors(context, snapshot);
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  dumfric* run = snapshot->state;
  variable_source* source = &run->sources[request->variable];
  if (source->from_mesh) {
    return source->from_mesh(context, &run->mesh, request);
  }
  uslip_positions stored[3] = {run->mesh.nodes[0], run->mesh.nodes[1], run->mesh.nodes[2]};
  if (source->theta_rises) {
    stored[1].values = run->lattice.values[1];
  }
  uslip_component components[3];
  for (int c = 0; c < 3; ++c) {
    components[c] = (uslip_component){uslip_netcdf_read_plane, &source->arrays[c], {0}};
    USLIP_TRY(uslip_aim_at_lattice(context, request->scratch, stored, &run->lattice, false,
                                   &components[c]));
  }
  return uslip_resample(context, request->scratch, components, 3, &request->window,
                        request->values);
}

const uslip_format_reader uslip_dumfric_reader = {
    .read_time = read_time, .open = open_snapshot, .read = read_variable, .close = close_snapshot};
