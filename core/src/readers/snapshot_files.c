/* Snapshots of any format as data sets. A Cartesian block becomes a rectilinear grid, and any other
 * a structured grid in real space. */
#include "filters/lattices.h"
#include "filters/record.h"
#include "io/merged.h"
#include "readers/pieces.h"
#include "readers/reader.h"

#include <math.h>

enum {
  BLOCKS_BETWEEN_REPORTS = 64
};

static const double* numbers_of(const void* properties, const char* name) {
  return uslip_numbers(properties, name);
}

static const char* text_of(const void* properties, const char* name) {
  return uslip_chosen(properties, name)->name;
}

static uslip_snapshot_source source_of(const uslip_reader_file* file) {
  const int geometry = uslip_integer(file->properties, "Geometry");
  const uslip_snapshot_options options = {
      .on_nodes = uslip_is_on(file->properties, "Mesh"),
      .geometry = (uslip_geometry)uslip_clamp(geometry, USLIP_AUTOMATIC, USLIP_CYLINDRICAL)};
  return (uslip_snapshot_source){
      file->type->format, file->path, options, {numbers_of, text_of, file->properties}};
}

static bool recognises(uslip_context* context, uslip_reader_file* file) {
  const uslip_snapshot_source source = source_of(file);
  return !file->type->shares_extension || uslip_source_is_recognised(context, &source);
}

static uslip_status read_time(uslip_context* context, const uslip_reader_file* file, double* time) {
  const uslip_snapshot_source source = source_of(file);
  return uslip_source_time(context, &source, time);
}

static const uslip_lattice* mesh_of(const uslip_snapshot* snapshot, int64_t block) {
  return snapshot->corners ? &snapshot->corners[block] : &snapshot->contents.blocks[block];
}

static uslip_mesh_kind kind_of(const uslip_snapshot* snapshot) {
  return snapshot->contents.blocks[0].geometry == USLIP_CARTESIAN ? USLIP_RECTILINEAR_GRID
                                                                  : USLIP_STRUCTURED_GRID;
}

static uslip_status open_file(uslip_context* context, uslip_reader_file* file) {
  const uslip_snapshot_source source = source_of(file);
  uslip_snapshot* snapshot = NULL;
  USLIP_TRY(uslip_source_open(context, &source, &snapshot));
  file->handle = snapshot;
  file->variables = snapshot->contents.variables;
  file->variable_count = snapshot->contents.variable_count;
  file->warning = snapshot->contents.warning;
  file->outline.has_blocks = file->type->has_blocks;
  if (!file->outline.has_blocks) {
    uslip_outline_lattice(mesh_of(snapshot, 0), kind_of(snapshot), &file->outline);
  }
  return USLIP_OK;
}

static void close_file(void* handle) {
  uslip_snapshot_close(handle);
}

static uslip_status reserve(uslip_run* run, const uslip_snapshot* snapshot, double nodes) {
  const uslip_contents* contents = &snapshot->contents;
  size_t bytes = kind_of(snapshot) == USLIP_STRUCTURED_GRID ? 3 * sizeof(double) : 0;
  for (int n = 0; n < contents->variable_count; ++n) {
    const uslip_variable* variable = &contents->variables[n];
    if (uslip_is_selected(run, variable->name)) {
      bytes += variable->components * uslip_type_size(variable->type);
    }
  }
  return uslip_reserve_results(run, nodes * (double)bytes, "The grid with its arrays");
}

static double node_count(const uslip_lattice* mesh) {
  return (double)mesh->size[0] * (double)mesh->size[1] * (double)mesh->size[2];
}

/* The progress of one variable, as a share of all. */
typedef struct {
  const uslip_context* whole;
  int done;
  int count;
} variable_progress;

static bool report_variable(void* data, double fraction) {
  const variable_progress* part = data;
  return part->whole->progress(part->whole->progress_data, (part->done + fraction) / part->count);
}

/* The samples of one block that make one leaf. */
typedef struct {
  uslip_snapshot* snapshot;
  int64_t block;
  int64_t extent[6];
  bool reports_progress;
} leaf_source;

static uslip_status add_variable(uslip_run* run, const leaf_source* source, int index,
                                 uslip_leaf* leaf) {
  uslip_snapshot* snapshot = source->snapshot;
  const uslip_variable* variable = &snapshot->contents.variables[index];
  const uslip_location location = snapshot->corners ? USLIP_ON_CELLS : USLIP_ON_POINTS;
  uslip_output values;
  USLIP_TRY(uslip_add_reals(run, &leaf->arrays, variable->name, location, variable->type,
                            variable->components, uslip_sample_count(leaf, location), &values));
  if (variable->components == 3 && strcmp(variable->name, "B") == 0) {
    uslip_set_role(leaf, "B", USLIP_ACTIVE_VECTORS);
  }
  variable_progress progress = {run->context, index, snapshot->contents.variable_count};
  uslip_context context = *run->context;
  context.progress = context.progress && source->reports_progress ? report_variable : NULL;
  context.progress_data = &progress;
  const uslip_window window =
      uslip_samples_in(mesh_of(snapshot, source->block), source->extent, location);
  const uslip_status status =
      uslip_snapshot_read(&context, snapshot, source->block, index, &window, values);
  return status == USLIP_OK ? status : USLIP_FAIL(run->context, status, "%s", context.message);
}

/* `mesh` is the part of the block's mesh within the extent. */
static uslip_status read_leaf(uslip_run* run, const leaf_source* source, const uslip_lattice* mesh,
                              uslip_leaf* leaf) {
  const uslip_contents* contents = &source->snapshot->contents;
  USLIP_TRY(uslip_make_grid(run, leaf, kind_of(source->snapshot), mesh, source->extent));
  for (int n = 0; n < contents->variable_count; ++n) {
    if (uslip_is_selected(run, contents->variables[n].name)) {
      USLIP_TRY(add_variable(run, source, n, leaf));
    }
  }
  return USLIP_OK;
}

static uslip_status read_grid(uslip_run* run, uslip_snapshot* snapshot) {
  leaf_source source = {.snapshot = snapshot, .reports_progress = true};
  uslip_lattice part;
  if (!uslip_requested_part(run, mesh_of(snapshot, 0), &part, source.extent)) {
    return USLIP_OK;
  }
  USLIP_TRY(reserve(run, snapshot, node_count(&part)));
  uslip_leaf* leaf = uslip_add_leaves(run, 0, 1);
  USLIP_NEED(leaf);
  return read_leaf(run, &source, &part, leaf);
}

static uslip_status reserve_share(uslip_run* run, const uslip_snapshot* snapshot,
                                  uslip_share share) {
  double nodes = 0;
  for (int64_t n = 0; n < share.count; ++n) {
    nodes += node_count(mesh_of(snapshot, share.first + n));
  }
  return reserve(run, snapshot, nodes);
}

static uslip_status read_share(uslip_run* run, uslip_snapshot* snapshot, uslip_share share) {
  USLIP_TRY(reserve_share(run, snapshot, share));
  uslip_leaf* leaves = uslip_add_leaves(run, 0, share.count);
  USLIP_NEED(leaves);
  for (int64_t n = 0; n < share.count; ++n) {
    if (n % BLOCKS_BETWEEN_REPORTS == 0 || share.count < BLOCKS_BETWEEN_REPORTS) {
      USLIP_TRY(uslip_report_progress(run->context, (double)n / (double)share.count));
    }
    const uslip_lattice* mesh = mesh_of(snapshot, share.first + n);
    const leaf_source source = {
        .snapshot = snapshot,
        .block = share.first + n,
        .extent = {0, mesh->size[0] - 1, 0, mesh->size[1] - 1, 0, mesh->size[2] - 1}};
    USLIP_TRY(read_leaf(run, &source, mesh, &leaves[n]));
  }
  return USLIP_OK;
}

static uslip_status read_merged(uslip_run* run, uslip_snapshot* snapshot, uslip_share share) {
  const uslip_contents* contents = &snapshot->contents;
  USLIP_TRY(reserve_share(run, snapshot, share)); /* to refuse before merging holds the values */
  bool* wanted =
      uslip_pool_take(run->context, &run->scratch, contents->variable_count, sizeof *wanted);
  USLIP_NEED(wanted);
  for (int n = 0; n < contents->variable_count; ++n) {
    wanted[n] = uslip_is_selected(run, contents->variables[n].name);
  }
  const uslip_merge_request request = {snapshot, share.first, share.count, wanted};
  uslip_snapshot* merged = NULL;
  uslip_status status = uslip_merge_snapshot(run->context, &request, &merged);
  if (status == USLIP_OK) {
    status = read_share(run, merged, (uslip_share){0, merged->contents.block_count});
  }
  uslip_snapshot_close(merged);
  return status;
}

/* Files list neighbouring blocks together, so a run of them is a compact region. */
static uslip_status read_blocks(uslip_run* run, uslip_snapshot* snapshot) {
  const uslip_share share = uslip_requested_share(run, snapshot->contents.block_count);
  const bool merges = uslip_is_on(run->properties, "MergeBlocks") && share.count > 1;
  return merges ? read_merged(run, snapshot, share) : read_share(run, snapshot, share);
}

static uslip_record record_of(const uslip_snapshot* snapshot) {
  uslip_record record = uslip_lattice_record(mesh_of(snapshot, 0));
  for (int64_t block = 1; block < snapshot->contents.block_count; ++block) {
    double bounds[6];
    uslip_lattice_bounds(mesh_of(snapshot, block), bounds);
    for (int low = 0; low < 6; low += 2) {
      record.bounds[low] = fmin(record.bounds[low], bounds[low]);
      record.bounds[low + 1] = fmax(record.bounds[low + 1], bounds[low + 1]);
    }
  }
  memcpy(record.period, snapshot->contents.period, sizeof record.period);
  memcpy(record.periodic, snapshot->periodic, sizeof record.periodic);
  return record;
}

static uslip_status read_file(uslip_run* run, const uslip_reader_file* file) {
  uslip_snapshot* snapshot = file->handle;
  USLIP_TRY(file->outline.has_blocks ? read_blocks(run, snapshot) : read_grid(run, snapshot));
  for (int n = 0; n < snapshot->contents.constant_count; ++n) {
    const uslip_constant* constant = &snapshot->contents.constants[n];
    USLIP_TRY(uslip_add_field_numbers(run, run->outputs, constant->name, &constant->value, 1));
  }
  const uslip_record record = record_of(snapshot);
  return uslip_write_record(run, run->outputs, &record);
}

const uslip_file_kind uslip_snapshot_files = {recognises, read_time, open_file, read_file,
                                              close_file};
