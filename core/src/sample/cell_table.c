/* Building a block's cell table: its spans, its bins, its bricks, and the limits within which it
 * answers for the whole domain. */
#include "sample/cell_table.h"

#include "base/status.h"
#include "domain/images.h"

#include <float.h>

enum {
  MOST_BINS_PER_SPAN = 16
};

/* Whether no mesh covers the cell that follows a block along a direction of storage. */
static bool has_gap_beyond(const uslip_domain* domain, const uslip_grid* grid, int a, int side) {
  const uslip_axis* axis = &grid->axes[a];
  const int64_t end = side ? axis->size - 1 : 0;
  const int64_t next = side ? axis->size : -1;
  if (domain->symmetric[axis->coordinate] || next < axis->known.low || next >= axis->known.high) {
    return false;
  }
  const int64_t middle[3] = {grid->axes[0].size / 2, grid->axes[1].size / 2,
                             grid->axes[2].size / 2};
  vec3 point = uslip_grid_coordinates(grid, middle);
  double* value = &point.e[axis->coordinate];
  *value = (axis->values[end] + axis->values[next]) / 2;
  const int64_t block = uslip_domain_find_block(domain, &point);
  const double* edges = block < 0 ? NULL : uslip_block_axis(domain, block, axis->coordinate)->edges;
  return !edges || *value < edges[0] || *value > edges[1];
}

bool uslip_has_cells_between_blocks(const uslip_domain* domain) {
  bool found = domain->cell_centred;
  for (int64_t i = 0; !found && i < 6 * domain->local_count; ++i) {
    found = has_gap_beyond(domain, &domain->grids[domain->first_local + i / 6], (int)(i % 3),
                           (int)(i % 2));
  }
  return found;
}

static uslip_range choose_nodes(const uslip_domain* domain, const uslip_axis* axis, int reach) {
  if (domain->symmetric[axis->coordinate]) {
    return (uslip_range){0, 1};
  }
  return (uslip_range){uslip_max(-reach, axis->known.low),
                       uslip_min(axis->size + reach, axis->known.high)};
}

static int64_t span_count(const uslip_axis_table* along) {
  return uslip_max(1, uslip_range_length(along->nodes) - 1);
}

/* The last brick overlaps its neighbour, so as to have the same size. */
static int64_t first_node_of_brick(const uslip_axis_table* along, int64_t brick) {
  return uslip_min(along->nodes.low + brick * (along->brick_nodes - 1),
                   along->nodes.high - along->brick_nodes);
}

static void divide_into_bricks(uslip_axis_table* along) {
  const int64_t cells = span_count(along);
  along->brick_count = (cells + USLIP_BRICK_CELLS - 1) / USLIP_BRICK_CELLS;
  along->brick_nodes =
      along->direction == 0 ? 1 : (cells + along->brick_count - 1) / along->brick_count + 1;
}

static double nominal_width(const uslip_domain* domain, int coordinate, double size) {
  const bool angle = coordinate == uslip_azimuth_of(domain->geometry) ||
                     (domain->geometry == USLIP_SPHERICAL && coordinate == 1);
  return domain->geometry == USLIP_CURVILINEAR
             ? 1
             : (angle ? 2 * USLIP_PI : size) / USLIP_NOMINAL_CELLS;
}

static void fill_spans(const uslip_axis_table* along, const double* values, double nominal,
                       uslip_span* spans) {
  const int64_t count = span_count(along);
  for (uslip_span* span = spans; span < spans + count; ++span) {
    const int64_t low = uslip_span_index(along, span);
    const int64_t high = low + along->direction;
    const int64_t brick =
        (uslip_min(low, high) - along->nodes.low) / uslip_max(1, along->brick_nodes - 1);
    const int64_t node = low - first_node_of_brick(along, brick);
    *span = (uslip_span){
        .low = values[low],
        .high = span + 1 < spans + count ? values[high] : INFINITY,
        .inverse_width = 1 / (low == high ? nominal : values[high] - values[low]),
        .number = (double)(span - spans),
        .brick = (int32_t)(brick * along->brick_stride),
        .node = (int16_t)(node * along->node_stride * along->direction),
        .place = (int16_t)(along->direction < 0 ? along->brick_nodes - 1 - node : node)};
  }
}

/* Bins as narrow as the narrowest span, within reason, so that few hold two boundaries. */
static uslip_status make_bins(uslip_context* context, uslip_pool* pool, uslip_axis_table* along) {
  const int64_t count = span_count(along);
  const uslip_span* last = &along->spans[count - 1];
  along->origin = along->spans[0].low;
  const double length = last->low - along->origin + 1 / last->inverse_width;
  double wanted = 1;
  for (int64_t i = 0; i < count; ++i) {
    wanted = fmax(wanted, length * along->spans[i].inverse_width);
  }
  const int64_t bin_count = (int64_t)fmin(round(wanted), MOST_BINS_PER_SPAN * (double)count);
  int32_t* bins = uslip_pool_take(context, pool, bin_count, sizeof *bins);
  USLIP_NEED(bins);
  along->bins = bins;
  along->bins_per_unit = (double)bin_count / length;
  along->last_bin = (double)(bin_count - 1);
  int32_t span = 0;
  for (int64_t bin = 0; bin < bin_count; ++bin) {
    while (along->spans[span].high < along->origin + (double)bin / along->bins_per_unit) {
      ++span;
    }
    bins[bin] = span;
  }
  return USLIP_OK;
}

static bool is_even(const uslip_axis_table* along, double rounding) {
  const double width = 1 / along->bins_per_unit;
  bool even = along->last_bin == (double)(span_count(along) - 1);
  for (int64_t i = 0; even && i < span_count(along); ++i) {
    const double departure = along->spans[i].low - (along->origin + (double)i * width);
    even = fabs(departure) <= fmin(rounding, 1e-4 * width);
  }
  return even;
}

/* Beyond a wall or a polar cap's rim, the outermost cells are extrapolated. */
static void set_limits(const uslip_domain* domain, const uslip_axis* axis,
                       uslip_cell_table* table) {
  const int c = axis->coordinate;
  const bool bounded = domain->period[c] == 0;
  const bool lowest = domain->symmetric[c] || (bounded && axis->edges[0] <= domain->low[c]);
  const bool highest = domain->symmetric[c] || (bounded && axis->edges[1] >= domain->high[c]);
  table->from[c] = lowest ? -DBL_MAX : axis->edges[0];
  table->to[c] = highest ? DBL_MAX : axis->edges[1];
}

typedef struct {
  const uslip_domain* domain;
  uslip_cell_table* table;
} overlap_search;

/* Where a finer block lies over this one, no limits are safe: each point must be looked up. */
static void yield_if_finer(void* data, const uslip_image* image) {
  const overlap_search* search = data;
  const uslip_domain* domain = search->domain;
  const int64_t block = search->table->block;
  bool overlaps = uslip_is_finer(domain, image->block, block);
  for (int c = 0; c < 3 && overlaps; ++c) {
    const uslip_axis* own = uslip_block_axis(domain, block, c);
    const uslip_interval other = uslip_image_covers(domain, image, c);
    const double shared = fmin(own->edges[1], other.high) - fmax(own->edges[0], other.low);
    overlaps = domain->symmetric[c] ||
               shared > 4 * (own->rounding + uslip_block_axis(domain, image->block, c)->rounding);
  }
  if (overlaps) {
    search->table->from[0] = INFINITY;
  }
}

static void mind_overlaps(const uslip_domain* domain, uslip_cell_table* table) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    const double* edges = uslip_block_axis(domain, table->block, c)->edges;
    box.along[c] = (uslip_interval){edges[0], edges[1]};
  }
  overlap_search search = {domain, table};
  uslip_visit_images(domain, &box, yield_if_finer, &search);
}

uslip_status uslip_cell_table_create(uslip_context* context, uslip_pool* pool,
                                     const uslip_domain* domain, int64_t block, double size,
                                     bool reaches, uslip_cell_table* table) {
  *table = (uslip_cell_table){.brick_count = 1, .block = block};
  int64_t brick_nodes = 1;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    uslip_axis_table* along = &table->along[axis->coordinate];
    along->axis = a;
    along->nodes = choose_nodes(domain, axis, reaches);
    if (uslip_range_length(along->nodes) > 1) {
      const double* values = axis->values + along->nodes.low;
      along->direction = values[1] > values[0] ? 1 : -1;
    }
    divide_into_bricks(along);
    along->node_stride = along->direction * brick_nodes;
    along->brick_stride = table->brick_count;
    brick_nodes *= along->brick_nodes;
    table->brick_count *= along->brick_count;

    uslip_span* spans = uslip_pool_take(context, pool, span_count(along), sizeof *spans);
    USLIP_NEED(spans);
    along->spans = spans;
    fill_spans(along, axis->values, nominal_width(domain, axis->coordinate, size), spans);
    USLIP_TRY(make_bins(context, pool, along));
    along->even = is_even(along, axis->rounding);
    set_limits(domain, axis, table);
  }
  mind_overlaps(domain, table);
  table->bricks = uslip_pool_take_zeroed(context, pool, table->brick_count, sizeof *table->bricks);
  USLIP_NEED(table->bricks);
  return USLIP_OK;
}

void uslip_brick_window(const uslip_cell_table* table, int64_t brick, uslip_range window[3]) {
  for (int c = 0; c < 3; ++c) {
    const uslip_axis_table* along = &table->along[c];
    const int64_t low =
        first_node_of_brick(along, brick / along->brick_stride % along->brick_count);
    window[along->axis] = (uslip_range){low, low + along->brick_nodes};
  }
}
