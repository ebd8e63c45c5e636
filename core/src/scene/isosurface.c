/* The cells lie between samples. Each block also has those that lead from its last samples to a
 * neighbour's, and those in its polar caps. It is read in tiles, most of which hold no surface. */
#include "scene/isosurface.h"

#include "base/status.h"
#include "scene/marching.h"

enum {
  TILE = 32,       /* cells along each axis */
  SIDE = TILE + 3, /* their samples, and one more each way for the normals */
  ABOVE = 1,       /* the sides of the level */
  BELOW = 2
};

typedef struct {
  uslip_march march;
  const uslip_rates* rates;
  double clearance;
} contouring;

static vec3 place_in(const int64_t first[3], double i, double j, double k) {
  return (vec3){{(double)first[0] + i, (double)first[1] + j, (double)first[2] + k}};
}

/* The cell between two blocks belongs to the one at the lower coordinate, whichever way their axes
 * run. This is the end of the axis, first (0) or last (1), at which a block has such cells. */
static int bridging_end(const uslip_axis* axis) {
  return axis->cycle > 0 || !uslip_axis_descends(axis);
}

/* Whether a finer block, a neighbour or a periodic copy has a cell in the same place. */
static bool belongs_elsewhere(const uslip_block_window* window, const int64_t first[3]) {
  const uslip_domain* domain = window->domain;
  double part[3];
  for (int a = 0; a < 3; ++a) {
    part[a] = bridging_end(&domain->grids[window->block].axes[a]) ? 0.25 : 0.75;
  }
  const vec3 own = uslip_window_coordinates(window, place_in(first, part[0], part[1], part[2]));
  vec3 found = own;
  const int64_t block = uslip_domain_find_block(domain, &found);
  bool covered = block >= 0;
  bool moved = block != window->block;
  for (int c = 0; c < 3 && covered; ++c) {
    const double* edges = uslip_block_axis(domain, block, c)->edges;
    covered = domain->symmetric[c] || (found.e[c] >= edges[0] && found.e[c] <= edges[1]);
    moved |= found.e[c] != own.e[c];
  }
  return covered && moved;
}

static bool is_clear(const contouring* job, const int64_t first[3]) {
  const uslip_surface* photosphere = job->rates->photosphere;
  bool clear = true;
  for (int corner = 0; corner < 8; corner += photosphere->is_inner_sphere ? 1 : 7) {
    const vec3 place = place_in(first, corner & 1, corner >> 1 & 1, corner >> 2);
    clear &= uslip_height_at(photosphere, &job->march.window, place) >= job->clearance;
  }
  return clear;
}

static int side_of(const uslip_march* march, int64_t offset) {
  return march->values[offset] >= march->level ? ABOVE : BELOW;
}

/* The sides on which the corners lie, of the face that a cell has towards lower i. */
static int sides_of_face(const uslip_march* march, const int64_t rows[4], int64_t i) {
  const uslip_range range = march->window.range[0];
  const int64_t step = uslip_clamp(i, range.low, range.high - 1) - range.low;
  return side_of(march, rows[0] + step) | side_of(march, rows[1] + step) |
         side_of(march, rows[2] + step) | side_of(march, rows[3] + step);
}

static uslip_status march_row(const contouring* job, uslip_range cells, int64_t j, int64_t k) {
  const uslip_march* march = &job->march;
  int64_t rows[4];
  for (int n = 0; n < 4; ++n) {
    const int64_t start[3] = {march->window.range[0].low, j + n % 2, k + n / 2};
    rows[n] = uslip_window_offset(&march->window, start);
  }
  int before = sides_of_face(march, rows, cells.low);
  for (int64_t i = cells.low; i < cells.high; ++i) {
    const int64_t first[3] = {i, j, k};
    const int after = sides_of_face(march, rows, i + 1);
    if ((before | after) == (ABOVE | BELOW) && is_clear(job, first) &&
        !belongs_elsewhere(&march->window, first)) {
      USLIP_TRY(uslip_march_cell(march, first));
    }
    before = after;
  }
  return USLIP_OK;
}

static uslip_status march_tile(contouring* job, const uslip_range cells[3]) {
  uslip_march* march = &job->march;
  uslip_block_window* window = &march->window;
  for (int a = 0; a < 3; ++a) {
    window->range[a] = (uslip_range){cells[a].low - 1, cells[a].high + 2};
  }
  USLIP_TRY(uslip_open_window(march->context, window));
  USLIP_TRY(uslip_domain_read_window(march->context, window->domain, window->block, window->range,
                                     job->rates->blocks, 1, march->values));
  for (int64_t k = cells[2].low; k < cells[2].high; ++k) {
    for (int64_t j = cells[1].low; j < cells[1].high; ++j) {
      USLIP_TRY(march_row(job, cells[0], j, k));
    }
  }
  return USLIP_OK;
}

/* By the index of their first corners. */
static uslip_range cells_along(const uslip_rates* rates, const uslip_axis* axis) {
  const uslip_domain* domain = rates->photosphere->domain;
  const uslip_range within = uslip_within_margins(rates, axis);
  const int end = bridging_end(axis);
  const bool goes_back = (end == 0 && axis->known.low < 0) || uslip_has_cap(domain, axis, 0);
  const bool goes_on = domain->symmetric[axis->coordinate] ||
                       (end == 1 && axis->known.high > axis->size) ||
                       uslip_has_cap(domain, axis, 1);
  const uslip_range all = {goes_back ? -1 : 0, axis->size - !goes_on};
  return uslip_range_overlap(all, (uslip_range){within.low, within.high - 1});
}

static uslip_range tile_from(int64_t first, uslip_range cells) {
  return (uslip_range){first, uslip_min(first + TILE, cells.high)};
}

static uslip_status march_block(contouring* job, int64_t block) {
  uslip_march* march = &job->march;
  const uslip_domain* domain = march->window.domain;
  march->window.block = block;
  uslip_range all[3];
  for (int a = 0, varying = 0, symmetric = 2; a < 3; ++a) {
    const uslip_axis* axis = &domain->grids[block].axes[a];
    all[a] = cells_along(job->rates, axis);
    march->axes[domain->symmetric[axis->coordinate] ? symmetric-- : varying++] = a;
  }
  for (int64_t k = all[2].low; k < all[2].high; k += TILE) {
    for (int64_t j = all[1].low; j < all[1].high; j += TILE) {
      for (int64_t i = all[0].low; i < all[0].high; i += TILE) {
        const uslip_range tile[3] = {tile_from(i, all[0]), tile_from(j, all[1]),
                                     tile_from(k, all[2])};
        USLIP_TRY(march_tile(job, tile));
      }
    }
    const double done =
        (double)(block - domain->first_local) + (double)(k + 1) / (double)(all[2].high + 1);
    USLIP_TRY(uslip_report_progress(march->context, done / (double)domain->local_count));
  }
  return USLIP_OK;
}

uslip_status uslip_find_isosurface(uslip_context* context, uslip_pool* scratch,
                                   const uslip_rates* rates, double level, double clearance,
                                   double size, uslip_facets* facets) {
  const uslip_domain* domain = rates->photosphere->domain;
  const bool* symmetric = domain->symmetric;
  *facets = (uslip_facets){.corners = 3 - symmetric[0] - symmetric[1] - symmetric[2],
                           .quantum = 1e-9 * size};
  contouring job = {
      {context, {.domain = domain}, .level = level, .facets = facets}, rates, clearance};
  const int64_t samples = (int64_t)SIDE * SIDE * SIDE;
  job.march.values = uslip_pool_take(context, scratch, samples, sizeof(double));
  USLIP_NEED(job.march.values);
  job.march.window.points = uslip_pool_take(context, scratch, samples, sizeof(vec3));
  USLIP_NEED(job.march.window.points);
  for (int64_t local = 0; local < domain->local_count && facets->corners > 1; ++local) {
    USLIP_TRY(march_block(&job, domain->first_local + local));
  }
  return USLIP_OK;
}
