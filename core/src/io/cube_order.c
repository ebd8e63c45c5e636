/* Each order is scored on a box in the middle of the cube: the mean size of the divergence, over
 * the mean sum of the sizes of all nine derivatives. A wrong order scores about 0.2, and an
 * extrapolation from a real magnetogram a few hundredths. */
#include "io/cube_order.h"

#include "base/values.h"
#include "io/cube_doubts.h"

#include <math.h>

/* One score beats another only by this factor, and all below the floor are as good as zero. */
static const double clear_factor = 2.5;
static const double score_floor = 2e-3;

static const int64_t glance_size[3] = {64, 64, 16}; /* along the stored axes */

/* As the property AxisOrder names them. */
static const char* const order_names[USLIP_ORDER_END] = {
    [USLIP_XYZ] = "X Fastest, Z Slowest", [USLIP_ZYX] = "Z Fastest, X Slowest",
    [USLIP_XZY] = "X Fastest, Y Slowest", [USLIP_YXZ] = "Y Fastest, Z Slowest",
    [USLIP_YZX] = "Y Fastest, X Slowest", [USLIP_ZXY] = "Z Fastest, Y Slowest"};

static uslip_status assume_order(uslip_context* context, uslip_cube_file* file,
                                 const uslip_cube_field* b, const uslip_cube_rulers* rulers,
                                 uslip_axis_order order, uslip_cube_layout* layout) {
  *layout = (uslip_cube_layout){.order = order, .b = *b, .lattice = {.geometry = USLIP_CARTESIAN}};
  const int* axes = uslip_stored_axes(order);
  for (int stored = 0; stored < 3; ++stored) {
    layout->b.size[stored] = b->size[file->sizes_are_xyz ? axes[stored] : stored];
    layout->lattice.size[axes[stored]] = layout->b.size[stored];
  }
  return uslip_place_cube(context, file, rulers, layout);
}

/* The scores */

/* B in the middle of the cube, as it is stored. */
typedef struct {
  int64_t whole[3];
  uslip_window window;
  double* b;
} glance;

/* Keeps the last glance if the stored sizes are the same. */
static uslip_status look(uslip_context* context, uslip_pool* scratch, uslip_cube_file* file,
                         const uslip_cube_field* b, glance* seen) {
  if (seen->b && memcmp(seen->whole, b->size, sizeof b->size) == 0) {
    return USLIP_OK;
  }
  int64_t count = 3;
  for (int axis = 0; axis < 3; ++axis) {
    seen->whole[axis] = b->size[axis];
    count *= seen->window.size[axis] = uslip_min(b->size[axis], glance_size[axis]);
    seen->window.first[axis] = (b->size[axis] - seen->window.size[axis]) / 2;
  }
  USLIP_NEED(seen->b = uslip_pool_take(context, scratch, count, sizeof *seen->b));
  const uslip_window_request request = {
      .window = seen->window, .values = {seen->b, USLIP_FLOAT64}, .scratch = scratch};
  return uslip_read_cube_window(context, file, b, USLIP_XYZ, (bool[3]){0}, &request, true);
}

typedef struct {
  double divergence;
  double derivatives;
} sums;

/* Adds the centred differences at one sample. An axis that is too short for them is taken as one
 * along which nothing varies. */
static void add_sample(const glance* seen, const uslip_cube_layout* layout, const int64_t index[3],
                       sums* total) {
  const int64_t* size = seen->window.size;
  const int64_t step[3] = {3, 3 * size[0], 3 * size[0] * size[1]};
  const double* b = seen->b + index[0] * step[0] + index[1] * step[1] + index[2] * step[2];
  sums own = {0};
  for (int stored = 0; stored < 3; ++stored) {
    const int axis = uslip_stored_axes(layout->order)[stored];
    const double* x = layout->lattice.values[axis] + seen->window.first[stored] + index[stored];
    for (int c = 0; c < 3 && size[stored] >= 3; ++c) {
      const double derivative = (b[c + step[stored]] - b[c - step[stored]]) / (x[1] - x[-1]);
      own.divergence += c == axis ? derivative : 0;
      own.derivatives += fabs(derivative);
    }
  }
  if (isfinite(own.derivatives)) {
    total->divergence += fabs(own.divergence);
    total->derivatives += own.derivatives;
  }
}

static double score_of(const glance* seen, const uslip_cube_layout* layout) {
  const int64_t* size = seen->window.size;
  const int64_t margin[3] = {size[0] >= 3, size[1] >= 3, size[2] >= 3};
  sums total = {0};
  for (int64_t k = margin[2]; k < size[2] - margin[2]; ++k) {
    for (int64_t j = margin[1]; j < size[1] - margin[1]; ++j) {
      for (int64_t i = margin[0]; i < size[0] - margin[0]; ++i) {
        add_sample(seen, layout, (int64_t[]){i, j, k}, &total);
      }
    }
  }
  return fmax(total.divergence / total.derivatives, score_floor); /* the floor if it is NaN */
}

static uslip_status score_orders(uslip_context* context, uslip_pool* scratch, uslip_cube_file* file,
                                 const uslip_cube_field* b, const uslip_cube_rulers* rulers,
                                 double scores[USLIP_ORDER_END]) {
  glance seen = {0};
  for (uslip_axis_order order = USLIP_XYZ; order < USLIP_ORDER_END; ++order) {
    uslip_cube_layout layout;
    USLIP_TRY(assume_order(context, file, b, rulers, order, &layout));
    USLIP_TRY(look(context, scratch, file, &layout.b, &seen));
    scores[order] = score_of(&seen, &layout);
  }
  return USLIP_OK;
}

/* A file that counts depth does not say which way the third component points. */
static uslip_status check_upward(uslip_context* context, uslip_pool* scratch, uslip_cube_file* file,
                                 const char* depth, const uslip_cube_layout* layout) {
  glance seen = {0};
  USLIP_TRY(look(context, scratch, file, &layout->b, &seen));
  const double upward = score_of(&seen, layout);
  for (int64_t n = 0; n < seen.window.size[0] * seen.window.size[1] * seen.window.size[2]; ++n) {
    seen.b[3 * n + 2] *= -1;
  }
  if (clear_factor * upward >= score_of(&seen, layout)) {
    uslip_set_message(context,
                      "'%s' counts downwards, so z is its negative. Bz is taken to point upwards, "
                      "but the divergence of B does not confirm that. If it points downwards, "
                      "negate it with Calculator.",
                      depth);
    uslip_warn_also(context, file->snapshot);
  }
  return USLIP_OK;
}

/* The decision */

static bool beats(const double* scores, uslip_axis_order order, uslip_axis_order other) {
  return clear_factor * scores[order] < scores[other];
}

/* Simple fields are free of divergence in several orders. So one of the two usual orders need only
 * beat the other and be unbeaten itself, while a rare one must beat all. */
static bool wins(const double* scores, uslip_axis_order order) {
  for (uslip_axis_order other = USLIP_XYZ; other < USLIP_ORDER_END; ++other) {
    const bool may_tie = other == order || (order <= USLIP_ZYX && other > USLIP_ZYX);
    if (may_tie ? beats(scores, other, order) : !beats(scores, order, other)) {
      return false;
    }
  }
  return true;
}

static uslip_axis_order winner_of(const double* scores) {
  for (uslip_axis_order order = USLIP_XYZ; order < USLIP_ORDER_END; ++order) {
    if (wins(scores, order)) {
      return order;
    }
  }
  return USLIP_UNKNOWN_ORDER;
}

/* That of the format, or else the one in which the file names the axes. */
static uslip_axis_order stated_order(const uslip_cube_file* file, const uslip_cube_rulers* rulers) {
  for (uslip_axis_order order = USLIP_XYZ; order < USLIP_ORDER_END && !file->order; ++order) {
    const int* axes = uslip_stored_axes(order);
    int agreements = 0;
    for (int stored = 0; stored < 3; ++stored) {
      const char named = rulers->names[stored];
      agreements += named == 'x' + axes[stored] ? 1 : named ? -1 : 0;
    }
    if (agreements >= 2) {
      return order;
    }
  }
  return file->order;
}

static uslip_status decide(uslip_context* context, const uslip_cube_file* file,
                           const double* scores, uslip_axis_order* order) {
  const uslip_axis_order winner = winner_of(scores);
  if (*order == USLIP_UNKNOWN_ORDER && winner == USLIP_UNKNOWN_ORDER) {
    return USLIP_REFUSE(context,
                        "The file does not record the order of its axes, and the divergence of B "
                        "does not single one out. Set AxisOrder, and check Spacing%s.",
                        file->sizes_are_xyz ? ", Interleaved and ByteOrder" : "");
  }
  if (*order == USLIP_UNKNOWN_ORDER) {
    *order = winner;
    uslip_set_message(
        context,
        "The file does not record the order of its axes. It is read as '%s', for "
        "which the divergence of B is small. Set AxisOrder to confirm or change that.",
        order_names[winner]);
    uslip_snapshot_warn(context, file->snapshot);
  } else if (winner != USLIP_UNKNOWN_ORDER && beats(scores, winner, *order)) {
    uslip_set_message(context,
                      "Its axes are read as '%s', but the divergence of B is much smaller as '%s'. "
                      "Check AxisOrder and Spacing.",
                      order_names[*order], order_names[winner]);
    uslip_snapshot_warn(context, file->snapshot);
  }
  return USLIP_OK;
}

uslip_status uslip_lay_out_cube(uslip_context* context, uslip_cube_file* file,
                                const uslip_cube_field* b, uslip_cube_layout* layout) {
  uslip_cube_rulers rulers;
  USLIP_TRY(uslip_find_cube_rulers(context, file, b, &rulers));
  uslip_pool scratch = {0};
  double scores[USLIP_ORDER_END];
  const uslip_status status = score_orders(context, &scratch, file, b, &rulers, scores);
  uslip_pool_release(&scratch);
  USLIP_TRY(status);
  const double given = *uslip_setting(file->snapshot, "AxisOrder");
  uslip_axis_order order = given >= USLIP_XYZ && given < USLIP_ORDER_END
                               ? (uslip_axis_order)given
                               : stated_order(file, &rulers);
  USLIP_TRY(decide(context, file, scores, &order));
  USLIP_TRY(assume_order(context, file, b, &rulers, order, layout));
  const uslip_status checked =
      rulers.depth ? check_upward(context, &scratch, file, rulers.depth, layout) : USLIP_OK;
  uslip_pool_release(&scratch);
  USLIP_TRY(checked);
  uslip_settle_cube(context, file, &rulers, layout);
  return USLIP_OK;
}
