/* ARMS snapshots: one block for each leaf of the octree. */
#include "base/values.h"
#include "io/arms_tree.h"

#include <math.h>

/* These follow the file's own variables. */
enum {
  LEVEL,
  RELATIVE_RESISTIVITY,
  DERIVED_COUNT
};

typedef struct {
  uslip_arms_header header;
  uslip_arms_records records;
  uslip_arms_leaves leaves;
  int stored_count;
  uslip_variable variables[USLIP_ARMS_MOST_VARIABLES + DERIVED_COUNT];
  int64_t node_count; /* in a block */
  int32_t node_bytes; /* without the markers */
  /* The records of the leaf last read, since a node's variables lie side by side. */
  uint8_t* held_records;
  int64_t held_leaf;
} arms;

static uslip_status read_time(uslip_context* context, uslip_snapshot* snapshot, double* time) {
  uslip_arms_records records = {0};
  USLIP_TRY(uslip_arms_read_start(context, &snapshot->file, &records));
  *time = records.time;
  return USLIP_OK;
}

/* flicks.0000100 has the header flicks.hdr. */
static const char* header_path(uslip_context* context, uslip_snapshot* snapshot) {
  const char* name = uslip_base_name(snapshot->path);
  const char* dot = strrchr(name, '.');
  return uslip_path_ending_in(context, &snapshot->pool, snapshot->path,
                              dot ? dot : name + strlen(name), ".hdr");
}

static uslip_status blame_header(uslip_context* context, const char* path, uslip_status status) {
  if (status == USLIP_BAD_FILE) {
    uslip_set_message(context, "It needs the header '%s' beside it. %s", uslip_base_name(path),
                      context->message);
  }
  return status;
}

static uslip_status list_variables(uslip_context* context, arms* run) {
  run->variables[0] = (uslip_variable){"B", 3, run->records.type};
  run->stored_count = 1;
  if (!run->records.only_b) {
    USLIP_TRY(uslip_arms_list_variables(context, &run->header, run->records.reals,
                                        run->records.type, run->variables, &run->stored_count));
  }
  uslip_variable* derived = run->variables + run->stored_count;
  derived[LEVEL] = (uslip_variable){"Level", 1, USLIP_FLOAT32};
  derived[RELATIVE_RESISTIVITY] = (uslip_variable){"RelativeResistivity", 1, USLIP_FLOAT32};
  return USLIP_OK;
}

static uslip_status open_snapshot(uslip_context* context, uslip_snapshot* snapshot) {
  uslip_pool* pool = &snapshot->pool;
  arms* run = uslip_pool_take_zeroed(context, pool, 1, sizeof *run);
  USLIP_NEED(run);
  snapshot->state = run;
  USLIP_TRY(uslip_arms_read_start(context, &snapshot->file, &run->records));
  const char* path = header_path(context, snapshot);
  USLIP_NEED(path);
  USLIP_TRY(blame_header(context, path, uslip_arms_read_header(context, pool, path, &run->header)));
  run->node_count = run->header.nodes[0] * run->header.nodes[1] * run->header.nodes[2];
  USLIP_TRY(uslip_arms_read_blocks(context, pool, &snapshot->file, run->node_count, &run->records));
  USLIP_TRY(blame_header(context, path, list_variables(context, run)));
  USLIP_TRY(uslip_arms_place_leaves(context, pool, &run->header, &run->records, &run->leaves));

  run->node_bytes = run->records.reals * (int32_t)uslip_type_size(run->records.type);
  run->held_leaf = -1;
  run->held_records = uslip_pool_take(context, pool, run->node_count, run->node_bytes + 8);
  USLIP_NEED(run->held_records);
  snapshot->contents.blocks = run->leaves.lattices;
  snapshot->contents.block_count = run->records.leaf_count;
  snapshot->contents.variables = run->variables;
  snapshot->contents.variable_count = run->stored_count + DERIVED_COUNT;
  memcpy(snapshot->contents.period, run->leaves.period, sizeof run->leaves.period);
  return USLIP_OK;
}

static uslip_status hold_leaf(uslip_context* context, const uslip_file* file, arms* run,
                              int64_t leaf) {
  if (run->held_leaf == leaf) {
    return USLIP_OK;
  }
  run->held_leaf = -1;
  const int64_t offset = run->leaves.data_offsets[leaf];
  const int64_t step = run->node_bytes + 8;
  USLIP_TRY(uslip_file_read(context, file, offset, run->node_count * step, run->held_records));
  for (int64_t at = 0; at < run->node_count * step; at += step) {
    USLIP_TRY(uslip_arms_check_record(context, file, run->held_records + at, offset + at,
                                      run->node_bytes));
  }
  run->held_leaf = leaf;
  return USLIP_OK;
}

static void decode(const uslip_file* file, const arms* run, const uslip_window_request* request) {
  const uslip_type type = run->records.type;
  const int64_t width = uslip_type_size(type);
  const uint8_t* first = run->held_records + 4;
  for (int v = 0; v < request->variable; ++v) {
    first += run->variables[v].components * width;
  }
  const int components = run->variables[request->variable].components;
  const uslip_window window = request->window;
  const int* nodes = run->header.nodes;
  int64_t next = 0;
  for (int64_t k = window.first[2]; k < window.first[2] + window.size[2]; ++k) {
    for (int64_t j = window.first[1]; j < window.first[1] + window.size[1]; ++j) {
      const int64_t row = window.first[0] + nodes[0] * (j + nodes[1] * k);
      for (int64_t node = row; node < row + window.size[0]; ++node) {
        const uint8_t* reals = first + node * (run->node_bytes + 8);
        for (int c = 0; c < components; ++c) {
          uslip_set(request->values, next++, uslip_real_at(file, reals + c * width, type));
        }
      }
    }
  }
}

static uslip_status read_variable(uslip_context* context, uslip_snapshot* snapshot,
                                  const uslip_window_request* request) {
  arms* run = snapshot->state;
  if (request->variable < run->stored_count) {
    USLIP_TRY(hold_leaf(context, &snapshot->file, run, request->block));
    decode(&snapshot->file, run, request);
  } else {
    const int level = run->leaves.levels[request->block];
    const bool is_level = request->variable - run->stored_count == LEVEL;
    uslip_fill_request(request, 1, is_level ? level : ldexp(1, -level));
  }
  return USLIP_OK;
}

const uslip_format_reader uslip_arms_reader = {
    .read_time = read_time, .open = open_snapshot, .read = read_variable};
