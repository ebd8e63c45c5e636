/* UFiT's .bin files, which have no magic number: only their size tells the variants apart. */
#include "base/vector.h"
#include "io/axes.h"
#include "io/format.h"
#include "io/resample.h"

enum {
  MOST_VECTORS = 4
};

static const uslip_variable variables[MOST_VECTORS] = {
    {"B", 3, USLIP_FLOAT64},
    {USLIP_STORED_PREFIX "CurlB", 3, USLIP_FLOAT64},
    {USLIP_STORED_PREFIX "Sigma", 3, USLIP_FLOAT64},
    {USLIP_STORED_PREFIX "SigmaAlpha", 3, USLIP_FLOAT64},
};

typedef struct {
  int grid_count; /* 3 if each component has a grid of its own */
  int vector_count;
  uslip_positions axes[3][3]; /* of each grid */
  int64_t data_offset;
  uslip_lattice lattice;
} ufit;

/* The size that the file would have. Also sets the sizes of the axes. */
static double size_as(const uslip_file* file, const uint8_t* header, ufit* field) {
  double reals = 0;
  for (int grid = 0; grid < field->grid_count; ++grid) {
    double samples = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const int32_t size = uslip_int32_at(file, header + 4 * (3 * grid + axis));
      field->axes[grid][axis].size = size;
      reals += size > 0 ? size : NAN;
      samples *= size;
    }
    reals += samples * (field->grid_count == 1 ? 3 * field->vector_count : 1);
  }
  return 12.0 * field->grid_count + 8 * reals;
}

static uslip_status find_variant(uslip_context* context, uslip_file* file, ufit* field) {
  static const int variants[][2] = {{1, 1}, {1, MOST_VECTORS}, {3, 1}};
  uint8_t header[36] = {0};
  USLIP_TRY(uslip_file_read(context, file, 0, uslip_min(file->size, sizeof header), header));
  for (int attempt = 0; attempt < 6; ++attempt) {
    file->big_endian = attempt >= 3;
    field->grid_count = variants[attempt % 3][0];
    field->vector_count = variants[attempt % 3][1];
    if (size_as(file, header, field) == (double)file->size) {
      return USLIP_OK;
    }
  }
  file->big_endian = false;
  return USLIP_REFUSE(context,
                      "The file is cut short, or is not a UFiT field: its %" PRId64 " bytes do not "
                      "fit the sizes %d, %d, %d with which it starts. Copy it again, or choose "
                      "another reader.",
                      file->size, uslip_int32_at(file, header), uslip_int32_at(file, header + 4),
                      uslip_int32_at(file, header + 8));
}

static uslip_status read_axes(uslip_context* context, uslip_snapshot* snapshot, ufit* field) {
  static const char* const names[] = {"the first axis", "the second axis", "the third axis"};
  field->data_offset = 12 * field->grid_count;
  for (int n = 0; n < 3 * field->grid_count; ++n) {
    uslip_positions* axis = &field->axes[n / 3][n % 3];
    double* values;
    USLIP_TRY(uslip_file_take_reals(context, &snapshot->pool, &snapshot->file, field->data_offset,
                                    axis->size, USLIP_FLOAT64, &values));
    axis->values = values;
    USLIP_TRY(uslip_check_positions(context, *axis, names[n % 3]));
    field->data_offset += 8 * axis->size;
  }
  return USLIP_OK;
}

/* The positions from `low` to `high`, allowing for rounding. */
static uslip_positions within(uslip_positions rising, double low, double high) {
  const double slack = 1e-9 * (high - low);
  for (; rising.size > 0 && rising.values[0] < low - slack; --rising.size) {
    ++rising.values;
  }
  while (rising.size > 0 && rising.values[rising.size - 1] > high + slack) {
    --rising.size;
  }
  return rising;
}

/* Of the grids' axes, takes the one with the most positions where all three have data, so that
 * nothing is extrapolated. On a staggered mesh those are the nodes if the file has ghost cells, and
 * the cell centres if not. */
static uslip_status choose_axis(uslip_context* context, uslip_pool* pool, ufit* field, int axis) {
  uslip_positions rising[3];
  double low = -INFINITY;
  double high = INFINITY;
  for (int grid = 0; grid < field->grid_count; ++grid) {
    const uslip_positions stored = field->axes[(axis + grid) % field->grid_count][axis];
    rising[grid] = (uslip_positions){uslip_ascending(context, pool, stored), stored.size};
    USLIP_NEED(rising[grid].values);
    low = fmax(low, rising[grid].values[0]);
    high = fmin(high, rising[grid].values[stored.size - 1]);
  }
  for (int grid = 0; grid < field->grid_count; ++grid) {
    const uslip_positions shared = within(rising[grid], low, high);
    if (shared.size > field->lattice.size[axis]) {
      field->lattice.size[axis] = shared.size;
      field->lattice.values[axis] = shared.values;
    }
  }
  if (field->lattice.size[axis] == 0) {
    return USLIP_REFUSE(context,
                        "The three components' grids do not overlap along axis %d. Check the "
                        "program that wrote the file.",
                        axis + 1);
  }
  return USLIP_OK;
}

static void choose_geometry(uslip_context* context, uslip_snapshot* snapshot, ufit* field) {
  field->lattice.geometry = snapshot->options.geometry;
  if (field->lattice.geometry == USLIP_AUTOMATIC) {
    field->lattice.geometry = uslip_guess_geometry(&field->lattice);
  }
  if (field->lattice.geometry == USLIP_AUTOMATIC) {
    field->lattice.geometry = USLIP_CARTESIAN;
    uslip_set_message(context, "The file does not record its geometry, and its axes could also be "
                               "a radius and angles. It is read as Cartesian. Set Geometry to "
                               "confirm or change that.");
    uslip_snapshot_warn(context, snapshot);
  }
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  ufit* field = uslip_pool_take_zeroed(context, &snapshot->pool, 1, sizeof *field);
  USLIP_NEED(field);
  snapshot->state = field;
  USLIP_TRY(find_variant(context, &snapshot->file, field));
  USLIP_TRY(read_axes(context, snapshot, field));
  for (int axis = 0; axis < 3; ++axis) {
    USLIP_TRY(choose_axis(context, &snapshot->pool, field, axis));
  }
  choose_geometry(context, snapshot, field);
  snapshot->contents.blocks = &field->lattice;
  snapshot->contents.block_count = 1;
  snapshot->contents.variables = variables;
  snapshot->contents.variable_count = field->vector_count;
  return uslip_check_lattice_ranges(context, &field->lattice);
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  const ufit* field = snapshot->state;
  const bool interleaved = field->grid_count == 1;
  uslip_stored_array stored[3];
  uslip_component components[3];
  int64_t reals_before = 0;
  for (int c = 0; c < 3; ++c) {
    const uslip_positions* axes = field->axes[c % field->grid_count];
    const int64_t samples = axes[0].size * axes[1].size * axes[2].size;
    const int64_t first = interleaved ? 3 * samples * request->variable + c : reals_before;
    reals_before += samples;
    stored[c] = (uslip_stored_array){&snapshot->file,
                                     field->data_offset + 8 * first,
                                     {axes[0].size, axes[1].size, axes[2].size},
                                     USLIP_FLOAT64,
                                     interleaved ? 3 : 1};
    components[c] = (uslip_component){uslip_read_stored_plane, &stored[c], {0}};
    USLIP_TRY(uslip_aim_at_lattice(context, request->scratch, axes, &field->lattice, false,
                                   &components[c]));
  }
  return uslip_resample(context, request->scratch, components, 3, &request->window,
                        request->values);
}

const uslip_format_reader uslip_ufit_reader = {.open = open_snapshot, .read = read_variable};
