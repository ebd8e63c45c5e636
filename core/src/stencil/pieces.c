/* Each block gives up its polar caps, and the rest of it is cut into boxes. The division is made
 * twice: once to count the pieces, and once to fill their lists. */
#include "stencil/pieces.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/neighbours.h"
#include "stencil/stencil.h"
#include "stencil/tight_ring.h"

#include <string.h>

/* The longest window along each axis: large enough that its halo is a small share of a patch. */
static const int64_t PIECE_SIZE[3] = {256, 48, 48};

typedef struct {
  uslip_context* context;
  uslip_pool* pool;
  const uslip_domain* domain;
  const uslip_formula* formula;
  uslip_range blocks;
  const uslip_range* window; /* of each; null for the whole */
  uslip_division* division;  /* only counted until it has its arrays */
} divider;

/* The samples on which the results over a window depend, through every pass. */
static uslip_range with_halo(const uslip_formula* formula, const uslip_axis* axis,
                             uslip_range window) {
  for (int pass = 0; pass < formula->passes; ++pass) {
    window = uslip_stencil_support(axis, window, formula->reach);
  }
  return window;
}

static void add_piece(const divider* state, int64_t block, const uslip_range window[3]) {
  uslip_division* division = state->division;
  if (division->pieces) {
    uslip_piece* piece = &division->pieces[division->count];
    *piece = (uslip_piece){.window = {window[0], window[1], window[2]}};
    uslip_range padded[3];
    for (int a = 0; a < 3; ++a) {
      padded[a] = with_halo(state->formula, &state->domain->grids[block].axes[a], window[a]);
      piece->origin[a] = padded[a].low;
    }
    division->patches[division->count] = uslip_window_patch(state->domain, block, padded);
  }
  ++division->count;
}

/* Cuts the window along axis `a` and the later ones. */
static void add_pieces(const divider* state, int64_t block, uslip_range window[3], int a) {
  if (a == 3) {
    add_piece(state, block, window);
    return;
  }
  const uslip_range whole = window[a];
  const int64_t length = uslip_range_length(whole);
  const int64_t parts = (length + PIECE_SIZE[a] - 1) / PIECE_SIZE[a];
  for (int64_t n = 0; n < parts; ++n) {
    window[a] = (uslip_range){whole.low + length * n / parts, whole.low + length * (n + 1) / parts};
    add_pieces(state, block, window, a + 1);
  }
  window[a] = whole;
}

/* The samples within `distance` beyond one end of a block's axis, in the order of its indices. */
static uslip_status walk_turn(const divider* state, int64_t block, int axis, int step,
                              double distance, uslip_parcel* found) {
  found->count = uslip_continue_axis(state->domain, block, axis, step, INT64_MAX, distance, NULL);
  found->values = uslip_pool_take(state->context, state->pool, found->count, sizeof(double));
  USLIP_NEED(found->values);
  uslip_continue_axis(state->domain, block, axis, step, INT64_MAX, distance,
                      found->values + (step < 0 ? found->count - 1 : 0));
  return USLIP_OK;
}

/* Widens a cap's patch to every phi of the domain, with the block in the middle. */
static uslip_status open_turn(const divider* state, uslip_piece* piece, uslip_patch* patch) {
  const uslip_domain* domain = state->domain;
  const int azimuth = uslip_azimuth_of(domain->geometry);
  const int a = uslip_grid_axis_of(&domain->grids[patch->home], azimuth);
  const uslip_axis* own = &domain->grids[patch->home].axes[a];
  const double period =
      domain->period[azimuth] > 0 ? 2 * USLIP_PI : 0; /* through a wedge's copies */
  const double last = own->values[own->size - 1];
  const double room = period > 0 ? period - own->rounding : INFINITY;
  uslip_parcel before = {NULL, 0};
  uslip_parcel after = {NULL, 0};
  USLIP_TRY(
      walk_turn(state, patch->home, a, -1, (room - fabs(last - own->values[0])) / 2, &before));
  const double first = before.count > 0 ? before.values[0] : own->values[0];
  USLIP_TRY(walk_turn(state, patch->home, a, 1, room - fabs(last - first), &after));

  uslip_axis turn = {.size = before.count + own->size + after.count};
  double* values =
      uslip_pool_take(state->context, state->pool, turn.size + 2 * USLIP_MARGIN, sizeof(double));
  USLIP_NEED(values);
  turn.values = values += USLIP_MARGIN;
  memcpy(values, before.values, before.count * sizeof(double));
  memcpy(values + before.count, own->values, own->size * sizeof(double));
  memcpy(values + before.count + own->size, after.values, after.count * sizeof(double));
  if (period > 0) {
    piece->turn_cycle = turn.cycle = own->cycle > 0 ? own->cycle : turn.size;
    uslip_wrap_margins(&turn, period, values);
  }
  piece->origin[a] = -before.count;
  patch->size[a] = turn.size;
  patch->values[a] = values;
  return USLIP_OK;
}

/* Takes the rings within reach of the polar axis out of the window, if it lies at this end. Of
 * an open cap, only a tight ring needs that. */
static uslip_status split_off_cap(const divider* state, int64_t block, int end,
                                  uslip_range window[3]) {
  const uslip_grid* grid = &state->domain->grids[block];
  const int a = uslip_grid_axis_of(grid, uslip_polar_coordinate_of(grid->geometry));
  const uslip_axis* axis = &grid->axes[a];
  const int64_t pole = end == 0 ? axis->known.low : axis->known.high - 1;
  const bool is_tight =
      state->formula->passes == 2 &&
      uslip_is_tight(axis, pole, uslip_nearest_pole(grid->geometry, axis->values[pole]));
  const int reach = is_tight ? 0 : state->formula->reach;

  uslip_range cap[3] = {window[0], window[1], window[2]};
  cap[a] = uslip_range_overlap(window[a], (uslip_range){pole - reach, pole + reach + 1});
  if (!(is_tight || uslip_is_on_polar_axis(grid->geometry, axis, pole)) ||
      uslip_range_length(cap[a]) <= 0) {
    return USLIP_OK;
  }
  window[a] = end == 0 ? (uslip_range){cap[a].high, window[a].high}
                       : (uslip_range){window[a].low, cap[a].low};
  add_piece(state, block, cap);
  if (!state->division->pieces) {
    return USLIP_OK;
  }
  uslip_piece* piece = &state->division->pieces[state->division->count - 1];
  piece->is_cap = true;
  piece->pole = pole - piece->origin[a];
  return open_turn(state, piece, &state->division->patches[state->division->count - 1]);
}

static uslip_status divide_blocks(const divider* state) {
  const uslip_domain* domain = state->domain;
  const bool has_caps = uslip_azimuth_of(domain->geometry) >= 0 && !state->formula->compute_piece;
  state->division->count = 0;
  for (int64_t block = state->blocks.low; block < state->blocks.high; ++block) {
    const uslip_axis* axes = domain->grids[block].axes;
    uslip_range window[3] = {{0, axes[0].size}, {0, axes[1].size}, {0, axes[2].size}};
    if (state->window) {
      memcpy(window, state->window, sizeof window);
    }
    for (int end = 0; end < 2 && has_caps; ++end) {
      USLIP_TRY(split_off_cap(state, block, end, window));
    }
    if (state->division->in_place) {
      memcpy(state->division->in_place_window, window, sizeof window);
    } else {
      add_pieces(state, block, window, 0);
    }
  }
  return USLIP_OK;
}

static uslip_status divide(const divider* state) {
  uslip_division* division = state->division;
  USLIP_TRY(divide_blocks(state));
  division->pieces =
      uslip_pool_take(state->context, state->pool, division->count, sizeof(uslip_piece));
  USLIP_NEED(division->pieces);
  division->patches =
      uslip_pool_take(state->context, state->pool, division->count, sizeof(uslip_patch));
  USLIP_NEED(division->patches);
  return divide_blocks(state);
}

uslip_status uslip_divide_domain(uslip_context* context, uslip_pool* pool,
                                 const uslip_domain* domain, const uslip_formula* formula,
                                 uslip_division* division) {
  const int azimuth = uslip_azimuth_of(domain->geometry);
  const bool is_one_block = domain->block_count == 1 && domain->local_count == 1;
  const bool is_revolved = azimuth >= 0 && domain->symmetric[azimuth];
  const bool has_turned_copies = is_revolved || uslip_is_periodic_wedge(domain);
  *division =
      (uslip_division){.in_place = is_one_block && !has_turned_copies && !formula->compute_piece};
  const uslip_range local = {domain->first_local, domain->first_local + domain->local_count};
  return divide(&(divider){context, pool, domain, formula, local, NULL, division});
}

uslip_status uslip_divide_window(uslip_context* context, uslip_pool* pool,
                                 const uslip_domain* domain, const uslip_formula* formula,
                                 int64_t block, const uslip_range window[3],
                                 uslip_division* division) {
  *division = (uslip_division){0};
  return divide(&(divider){context, pool, domain, formula, {block, block + 1}, window, division});
}
