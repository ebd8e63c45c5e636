/* Values on cells go straight from the file to their box. Values on nodes are read beforehand and
 * held, because blocks may join only if their copies of the shared nodes agree. */
#include "io/merged.h"

#include "base/values.h"
#include "io/axes.h"
#include "uslip/blocks.h"

#include <float.h>
#include <math.h>

enum {
  BLOCKS_BETWEEN_REPORTS = 64
};

static const double ROUNDING = 8; /* in last digits of the largest value on a face */

typedef struct {
  uslip_merge_request source;
  const uslip_lattice* nodes; /* these three start at the first block */
  const uslip_lattice* samples;
  uslip_output* held; /* each variable of each block; null for values on cells */
  uslip_joined* joined;
} merger;

static int64_t sample_count(const uslip_lattice* block) {
  return block->size[0] * block->size[1] * block->size[2];
}

static const uslip_variable* variable_of(const merger* merge, int variable) {
  return &merge->source.snapshot->contents.variables[variable];
}

static size_t sample_bytes(const uslip_variable* variable) {
  return variable->components * uslip_type_size(variable->type);
}

static uslip_output* held_values(const merger* merge, int64_t block, int variable) {
  return &merge->held[block * merge->source.snapshot->contents.variable_count + variable];
}

/* Vectors stay in the geometry's own components. */
static uslip_status read_block(uslip_context* context, uslip_pool* pool, const merger* merge,
                               int64_t block, int variable, uslip_output* values) {
  uslip_snapshot* file = merge->source.snapshot;
  const uslip_lattice* samples = &merge->samples[block];
  values->type = variable_of(merge, variable)->type;
  values->data = uslip_pool_take(context, pool, sample_count(samples),
                                 sample_bytes(variable_of(merge, variable)));
  USLIP_NEED(values->data);
  uslip_pool scratch = {0};
  const uslip_window whole = {.size = {samples->size[0], samples->size[1], samples->size[2]}};
  const uslip_window_request request = {merge->source.first_block + block, variable, whole, *values,
                                        &scratch};
  const uslip_status status = file->reader->read(context, file, &request);
  uslip_pool_release(&scratch);
  return status;
}

static uslip_status hold_values(uslip_context* context, uslip_pool* pool, merger* merge) {
  const int variables = merge->source.snapshot->contents.variable_count;
  const int64_t blocks = merge->source.block_count;
  merge->held = uslip_pool_take_zeroed(context, pool, blocks * variables, sizeof *merge->held);
  USLIP_NEED(merge->held);
  for (int64_t block = 0; block < blocks; ++block) {
    if (block % BLOCKS_BETWEEN_REPORTS == 0) {
      USLIP_TRY(uslip_report_progress(context, (double)block / (double)blocks));
    }
    for (int n = 0; n < variables; ++n) {
      if (merge->source.wanted[n]) {
        USLIP_TRY(read_block(context, pool, merge, block, n, held_values(merge, block, n)));
      }
    }
  }
  return USLIP_OK;
}

/* The place in a block of node n of its lowest or highest face. */
static int64_t on_face(const uslip_lattice* block, int axis, bool highest, int64_t n) {
  const int64_t* size = block->size;
  const int64_t stride = axis == 0 ? 1 : axis == 1 ? size[0] : size[0] * size[1];
  return n % stride + stride * ((highest ? size[axis] - 1 : 0) + n / stride * size[axis]);
}

static bool same_on_face(const merger* merge, int64_t lower, int64_t upper, int axis,
                         int variable) {
  const uslip_input below = uslip_as_input(*held_values(merge, lower, variable));
  const uslip_input above = uslip_as_input(*held_values(merge, upper, variable));
  const int components = variable_of(merge, variable)->components;
  const int64_t count = sample_count(&merge->nodes[lower]) / merge->nodes[lower].size[axis];
  double largest = 0;
  double difference = 0;
  for (int64_t n = 0; n < count; ++n) {
    const int64_t from = components * on_face(&merge->nodes[lower], axis, true, n);
    const int64_t to = components * on_face(&merge->nodes[upper], axis, false, n);
    for (int c = 0; c < components; ++c) {
      const double a = uslip_get(below, from + c);
      const double b = uslip_get(above, to + c);
      if (isfinite(a - b)) {
        largest = fabs(a) > largest ? fabs(a) : largest;
        difference = fabs(a - b) > difference ? fabs(a - b) : difference;
      } else if (a != b && !(isnan(a) && isnan(b))) {
        return false;
      }
    }
  }
  return difference <=
         ROUNDING * (below.type == USLIP_FLOAT32 ? FLT_EPSILON : DBL_EPSILON) * largest;
}

static bool blocks_agree(void* data, int64_t lower, int64_t upper, int axis) {
  const merger* merge = data;
  bool same = true;
  for (int n = 0; n < merge->source.snapshot->contents.variable_count && same; ++n) {
    same = !merge->source.wanted[n] || same_on_face(merge, lower, upper, axis, n);
  }
  return same;
}

/* Block n of those along one edge of a box. */
static const uslip_lattice* along_edge(const merger* merge, const uslip_joined_box* box, int axis,
                                       int64_t n) {
  const int64_t stride = axis == 0 ? 1 : axis == 1 ? box->size[0] : box->size[0] * box->size[1];
  return &merge->nodes[box->pieces[n * stride]];
}

static uslip_status join_axis(uslip_context* context, uslip_pool* pool, const merger* merge,
                              const uslip_joined_box* box, int axis, uslip_lattice* nodes) {
  nodes->size[axis] = 1;
  for (int64_t n = 0; n < box->size[axis]; ++n) {
    nodes->size[axis] += along_edge(merge, box, axis, n)->size[axis] - 1;
  }
  double* next = uslip_pool_take(context, pool, nodes->size[axis], sizeof *next);
  USLIP_NEED(next);
  nodes->values[axis] = next;
  for (int64_t n = 0; n < box->size[axis]; ++n) {
    const uslip_lattice* block = along_edge(merge, box, axis, n);
    memcpy(next, block->values[axis], block->size[axis] * sizeof *next);
    next += block->size[axis] - 1;
  }
  return USLIP_OK;
}

static uslip_status place_boxes(uslip_context* context, const merger* merge,
                                uslip_snapshot* merged) {
  const int64_t count = merge->joined->box_count;
  uslip_lattice* nodes = uslip_pool_take(context, &merged->pool, 2 * count, sizeof *nodes);
  USLIP_NEED(nodes);
  uslip_lattice* centres = nodes + count;
  for (int64_t n = 0; n < count; ++n) {
    const uslip_joined_box* box = &merge->joined->boxes[n];
    nodes[n] = merge->nodes[box->pieces[0]];
    for (int axis = 0; axis < 3; ++axis) {
      USLIP_TRY(join_axis(context, &merged->pool, merge, box, axis, &nodes[n]));
    }
    USLIP_TRY(merge->held ? USLIP_OK
                          : uslip_cell_centres(context, &merged->pool, &nodes[n], &centres[n]));
  }
  merged->contents.block_count = count;
  merged->contents.blocks = merge->held ? nodes : centres;
  merged->corners = merge->held ? NULL : nodes;
  return USLIP_OK;
}

static void paste(const merger* merge, const uslip_window_request* request, int64_t block,
                  const int64_t first[3], const char* values) {
  const size_t bytes = sample_bytes(variable_of(merge, request->variable));
  const int64_t* size = merge->samples[block].size;
  const int64_t* whole = request->window.size;
  for (int64_t k = first[2]; k < first[2] + size[2]; ++k) {
    for (int64_t j = first[1]; j < first[1] + size[1]; ++j) {
      const int64_t start = first[0] + whole[0] * (j + whole[1] * k);
      memcpy((char*)request->values.data + start * bytes, values, size[0] * bytes);
      values += size[0] * bytes;
    }
  }
}

static uslip_status read_into_box(uslip_context* context, const merger* merge,
                                  const uslip_window_request* request, int64_t block,
                                  const int64_t first[3]) {
  uslip_pool pool = {0};
  uslip_output values =
      merge->held ? *held_values(merge, block, request->variable) : (uslip_output){0};
  const uslip_status status =
      merge->held ? USLIP_OK : read_block(context, &pool, merge, block, request->variable, &values);
  if (status == USLIP_OK) {
    paste(merge, request, block, first, values.data);
  }
  uslip_pool_release(&pool);
  return status;
}

/* Moves from one block's first sample to the next block's, as an odometer does. */
static void step_past(const uslip_lattice* nodes, const uslip_joined_box* box, int64_t index[3],
                      int64_t first[3]) {
  for (int axis = 0; axis < 3; ++axis) {
    first[axis] += nodes->size[axis] - 1;
    if (++index[axis] < box->size[axis]) {
      return;
    }
    index[axis] = first[axis] = 0;
  }
}

static uslip_status read_box(uslip_context* context, uslip_snapshot* merged,
                             const uslip_window_request* request) {
  const merger* merge = merged->state;
  const uslip_joined_box* box = &merge->joined->boxes[request->block];
  int64_t index[3] = {0};
  int64_t first[3] = {0};
  for (int64_t n = 0; n < box->size[0] * box->size[1] * box->size[2]; ++n) {
    USLIP_TRY(read_into_box(context, merge, request, box->pieces[n], first));
    step_past(&merge->nodes[box->pieces[n]], box, index, first);
  }
  return USLIP_OK;
}

static void close_merged(uslip_snapshot* merged) {
  const merger* merge = merged->state;
  uslip_joined_destroy(merge ? merge->joined : NULL);
}

static const uslip_format_reader MERGED = {.read = read_box, .close = close_merged};

static uslip_status join(uslip_context* context, merger* merge) {
  const uslip_lattice_blocks blocks = {merge->source.block_count, merge->nodes,
                                       merge->held ? blocks_agree : NULL, merge};
  return uslip_join_blocks(context, &blocks, &merge->joined);
}

uslip_status uslip_merge_snapshot(uslip_context* context, const uslip_merge_request* request,
                                  uslip_snapshot** merged) {
  const uslip_snapshot* file = request->snapshot;
  uslip_pool pool = {0};
  uslip_snapshot* made = *merged = uslip_pool_take(context, &pool, 1, sizeof *made);
  USLIP_NEED(made);
  *made = (uslip_snapshot){.pool = pool, .reader = &MERGED, .contents = file->contents};
  merger* merge = made->state = uslip_pool_take(context, &made->pool, 1, sizeof *merge);
  USLIP_NEED(merge);
  *merge = (merger){.source = *request, .samples = file->contents.blocks + request->first_block};
  merge->nodes = file->corners ? file->corners + request->first_block : merge->samples;
  USLIP_TRY(file->corners ? USLIP_OK : hold_values(context, &made->pool, merge));
  USLIP_TRY(join(context, merge));
  return place_boxes(context, merge, made);
}
