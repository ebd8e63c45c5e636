/* Dividing a patch among its donors. They are taken best first, and each gets what is still
 * unclaimed of the places that it covers. */
#include "halo/halo.h"

#include "base/status.h"

#include <string.h>

enum {
  USUAL_MOST = 64 /* donors, unclaimed regions or corrections; more go on the heap */
};

typedef struct {
  uslip_range along[3];
} region;

typedef struct {
  uslip_image image;
  region covered;
  int turn; /* donors claim places in this order, lowest first */
} donor;

typedef struct {
  uslip_context* context;
  const uslip_gather* gather;
  const uslip_patch* patch;
  uslip_transfer_visitor visit;
  void* data;
  uslip_pool pool;
  bool out_of_memory;
  bool has_jump; /* in resolution, which is when corrections are used */
  donor* donors;
  int64_t donor_count;
  int64_t donor_room;
  region* unclaimed;
  int64_t unclaimed_count;
  int64_t unclaimed_room;
  uslip_patch_part* corrections;
  int64_t correction_count;
  int64_t correction_room;
} plan;

/* The list, or a larger copy if it is full. Null if there is no memory for that. */
static void* with_room(plan* state, void* items, int64_t count, int64_t* room, size_t item_size) {
  if (count < *room) {
    return items;
  }
  void* larger = uslip_pool_take(state->context, &state->pool, 2 * count, item_size);
  if (!larger) {
    state->out_of_memory = true;
    return NULL;
  }
  *room = 2 * count;
  return memcpy(larger, items, count * item_size);
}

static bool is_empty(const region* places) {
  return places->along[0].low >= places->along[0].high ||
         places->along[1].low >= places->along[1].high ||
         places->along[2].low >= places->along[2].high;
}

static bool is_home(const plan* state, const uslip_image* image) {
  return image->block == state->patch->home && image->shift.e[0] == 0 && image->shift.e[1] == 0 &&
         image->shift.e[2] == 0;
}

static bool is_any_azimuth(const plan* state, int coordinate) {
  return state->patch->on_polar_axis &&
         coordinate == uslip_azimuth_of(state->gather->domain->geometry);
}

static int turn_of(const plan* state, const uslip_image* image) {
  const int* refinement = state->gather->domain->refinement;
  const int finer_by = refinement[image->block] - refinement[state->patch->home];
  if (state->gather->rule == USLIP_FROM_FINER_SAMPLES) {
    return -finer_by;
  }
  if (is_home(state, image)) {
    return -1;
  }
  /* Blocks like the home block, then those one step finer, one step coarser, two finer and so on.
   */
  return finer_by > 0 ? 2 * finer_by - 1 : -2 * finer_by;
}

static bool comes_before(const donor* a, const donor* b) {
  return a->turn != b->turn ? a->turn < b->turn : a->image.block < b->image.block;
}

static void add_donor(void* data, const uslip_image* image) {
  plan* state = data;
  const uslip_domain* domain = state->gather->domain;
  const uslip_patch* patch = state->patch;
  if (patch->finer_levels_only && !uslip_is_finer(domain, image->block, patch->home)) {
    return;
  }
  donor found = {.image = *image};
  for (int a = 0; a < 3; ++a) {
    const int coordinate = domain->grids[patch->home].axes[a].coordinate;
    found.covered.along[a] =
        is_any_azimuth(state, coordinate)
            ? (uslip_range){0, 1}
            : uslip_indices_within(patch->values[a], patch->size[a],
                                   uslip_image_covers(domain, image, coordinate));
  }
  donor* donors = is_empty(&found.covered) ? NULL
                                           : with_room(state, state->donors, state->donor_count,
                                                       &state->donor_room, sizeof found);
  if (donors) {
    found.turn = turn_of(state, image);
    int64_t place = state->donor_count++;
    for (; place > 0 && comes_before(&found, &donors[place - 1]); --place) {
      donors[place] = donors[place - 1];
    }
    donors[place] = found;
    state->donors = donors;
  }
}

static void add_unclaimed(plan* state, const region* places) {
  region* list = is_empty(places) ? NULL
                                  : with_room(state, state->unclaimed, state->unclaimed_count,
                                              &state->unclaimed_room, sizeof *places);
  if (list) {
    list[state->unclaimed_count++] = *places;
    state->unclaimed = list;
  }
}

/* The patch's planes of phi that lie within its home block. */
static uslip_range planes_at_home(const plan* state, int phi_axis) {
  const uslip_patch* patch = state->patch;
  const uslip_domain* domain = state->gather->domain;
  const uslip_interval covered = uslip_image_covers(domain, &(uslip_image){.block = patch->home},
                                                    uslip_azimuth_of(domain->geometry));
  return uslip_indices_within(patch->values[phi_axis], patch->size[phi_axis], covered);
}

/* Near the polar axis, cells are slivers along phi. Interpolation across r and theta then leaves a
 * step at the home block's face that is huge for so short a distance, and differences magnify it.
 * So a part that adjoins such a face is repeated on the face itself, which measures the step. */
static void add_correction(plan* state, uslip_patch_part part) {
  const uslip_grid* home = &state->gather->domain->grids[state->patch->home];
  const int a = uslip_grid_axis_of(home, uslip_azimuth_of(home->geometry));
  const uslip_range own = planes_at_home(state, a);
  const uslip_range given = {part.offset[a], part.offset[a] + part.transfer.size[a]};
  const bool follows_home = given.low == own.high;
  const bool precedes_home = given.high == own.low;
  if (uslip_range_length(own) <= 0 || !(follows_home || precedes_home)) {
    return;
  }
  const int64_t face = follows_home ? own.high - 1 : own.low;
  part.corrected = given;
  part.offset[a] = face;
  part.transfer.size[a] = 1;
  part.transfer.values[a] = state->patch->values[a] + face;
  uslip_patch_part* list = with_room(state, state->corrections, state->correction_count,
                                     &state->correction_room, sizeof part);
  if (list) {
    list[state->correction_count++] = part;
    state->corrections = list;
  }
}

static uslip_patch_part part_from(const plan* state, const uslip_image* image,
                                  const region* places) {
  const uslip_gather* gather = state->gather;
  uslip_patch_part part = {.transfer = {.donor = *image}};
  for (int a = 0; a < 3; ++a) {
    part.offset[a] = places->along[a].low;
    part.transfer.coordinate[a] = gather->domain->grids[state->patch->home].axes[a].coordinate;
    part.transfer.size[a] = uslip_range_length(places->along[a]);
    part.transfer.values[a] = state->patch->values[a] + part.offset[a];
    const int coordinate = part.transfer.coordinate[a];
    if (is_any_azimuth(state, coordinate)) {
      part.transfer.values[a] = uslip_block_axis(gather->domain, image->block, coordinate)->values;
      part.transfer.donor.shift.e[coordinate] = 0;
    }
  }
  return part;
}

static void hand_over(plan* state, const uslip_image* image, const region* places) {
  const uslip_gather* gather = state->gather;
  const uslip_patch_part part = part_from(state, image, places);
  if (gather->rule != USLIP_FROM_FINER_SAMPLES ||
      uslip_transfer_is_copy(gather->domain, &part.transfer)) {
    state->visit(state->data, &part);
  }
  if (gather->rule == USLIP_FOR_DIFFERENCES && uslip_azimuth_of(gather->domain->geometry) >= 0) {
    const int* refinement = gather->domain->refinement;
    const bool is_copy = uslip_transfer_is_copy(gather->domain, &part.transfer);
    state->has_jump |= refinement[image->block] != refinement[state->patch->home] && !is_copy;
    /* Copied cells have no step. Their block has no sample on the face, so it would measure one. */
    if (!(is_copy && gather->domain->cell_centred)) {
      add_correction(state, part);
    }
  }
}

/* Puts back what lies outside `taken`, in slabs that keep rows long. */
static void return_remainder(plan* state, region rest, const region* taken) {
  for (int a = 2; a >= 0; --a) {
    const uslip_range whole = rest.along[a];
    rest.along[a] = (uslip_range){whole.low, taken->along[a].low};
    add_unclaimed(state, &rest);
    rest.along[a] = (uslip_range){taken->along[a].high, whole.high};
    add_unclaimed(state, &rest);
    rest.along[a] = taken->along[a];
  }
}

static bool is_too_thin(const plan* state, const donor* giver) {
  const uslip_patch_part part = part_from(state, &giver->image, &giver->covered);
  return uslip_donor_is_too_thin(state->gather->domain, &part.transfer,
                                 state->patch->fewest_points);
}

static void claim(plan* state, const donor* giver) {
  if (state->patch->fewest_points > 0 && is_too_thin(state, giver)) {
    return;
  }
  for (int64_t n = state->unclaimed_count - 1; n >= 0; --n) {
    const region open = state->unclaimed[n];
    region taken;
    for (int a = 0; a < 3; ++a) {
      taken.along[a] = uslip_range_overlap(open.along[a], giver->covered.along[a]);
    }
    if (!is_empty(&taken)) {
      state->unclaimed[n] = state->unclaimed[--state->unclaimed_count];
      return_remainder(state, open, &taken);
      hand_over(state, &giver->image, &taken);
    }
  }
}

/* The coordinates that the patch spans. */
static uslip_box box_of_patch(const plan* state) {
  const uslip_patch* patch = state->patch;
  const uslip_domain* domain = state->gather->domain;
  uslip_box box;
  for (int a = 0; a < 3; ++a) {
    const int c = domain->grids[patch->home].axes[a].coordinate;
    box.along[c] =
        is_any_azimuth(state, c)
            ? (uslip_interval){domain->low[c], domain->high[c]}
            : uslip_interval_between(patch->values[a][0], patch->values[a][patch->size[a] - 1]);
  }
  return box;
}

/* No donor knows beforehand where it has data, so each is asked for all that it covers. */
static void ask_all_others(plan* state) {
  const uslip_box box = box_of_patch(state);
  uslip_visit_images(state->gather->domain, &box, add_donor, state);
  for (int64_t n = 0; n < state->donor_count && !state->out_of_memory; ++n) {
    if (!is_home(state, &state->donors[n].image)) {
      hand_over(state, &state->donors[n].image, &state->donors[n].covered);
    }
  }
}

static void divide(plan* state) {
  const uslip_patch* patch = state->patch;
  const bool fills_all = state->gather->rule != USLIP_FROM_FINER_SAMPLES;
  const uslip_box box = box_of_patch(state);
  add_unclaimed(state, &(region){{{0, patch->size[0]}, {0, patch->size[1]}, {0, patch->size[2]}}});
  uslip_visit_images(state->gather->domain, &box, add_donor, state);
  for (int64_t n = 0; n < state->donor_count && !state->out_of_memory; ++n) {
    if (!fills_all && state->donors[n].image.block == patch->home) {
      break;
    }
    claim(state, &state->donors[n]);
  }
  const bool extrapolates = fills_all && !patch->leaves_gaps;
  for (int64_t n = 0; n < state->unclaimed_count && extrapolates && !state->out_of_memory; ++n) {
    hand_over(state, &(uslip_image){.block = patch->home}, &state->unclaimed[n]);
  }
  for (int64_t n = 0; n < state->correction_count && state->has_jump && !state->out_of_memory;
       ++n) {
    state->visit(state->data, &state->corrections[n]);
  }
}

uslip_status uslip_plan_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_patch* patch, uslip_transfer_visitor visit, void* data) {
  donor donors[USUAL_MOST];
  region unclaimed[USUAL_MOST];
  uslip_patch_part corrections[USUAL_MOST];
  plan state = {.context = context,
                .gather = gather,
                .patch = patch,
                .visit = visit,
                .data = data,
                .donors = donors,
                .donor_room = USUAL_MOST,
                .unclaimed = unclaimed,
                .unclaimed_room = USUAL_MOST,
                .corrections = corrections,
                .correction_room = USUAL_MOST};
  if (uslip_asks_all_others(gather->rule)) {
    ask_all_others(&state);
  } else {
    divide(&state);
  }
  uslip_pool_release(&state.pool);
  return state.out_of_memory ? USLIP_OUT_OF_MEMORY : USLIP_OK;
}
