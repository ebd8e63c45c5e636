#include "filters/pole_ghosts.h"

#include "base/status.h"
#include "base/values.h"
#include "domain/axis.h"

/* As a share of the step to the next point away from the face. */
static const double SAME_PLACE = 1e-3;

typedef struct {
  const uslip_named_array* marks;
  const uslip_range* all;
  const uslip_range* box; /* of the points */
  uslip_output points;
} mesh;

/* Where a box stores the node that is `step` along an axis from `start`. */
static int64_t node_in(const uslip_range box[3], const int64_t start[3], int axis, int64_t step) {
  int64_t node = 0;
  for (int a = 2; a >= 0; --a) {
    node = node * uslip_range_length(box[a]) + start[a] + (a == axis ? step : 0) - box[a].low;
  }
  return node;
}

static vec3 point_at(const mesh* own, const int64_t start[3], int axis, int64_t step) {
  return vec3_get(uslip_as_input(own->points), node_in(own->box, start, axis, step));
}

/* False if the row is damaged beyond repair. */
static bool mend_row(const mesh* own, const int64_t start[3], int along, double tolerance) {
  const int64_t length = uslip_range_length(own->box[along]);
  const vec3 middle = point_at(own, start, along, length / 2);
  int64_t strays = 0;
  bool are_marked = true;
  for (int64_t n = 0; n < length; ++n) {
    if (!(vec3_length(vec3_subtract(point_at(own, start, along, n), middle)) <= tolerance)) {
      const int marks = (int)uslip_value_at(own->marks, node_in(own->all, start, along, n));
      const bool is_marked = marks & USLIP_DUPLICATE;
      if (2 * ++strays >= length || !(is_marked || n == 0 || n == length - 1)) {
        return true; /* it is no axis */
      }
      are_marked &= is_marked;
    }
  }
  for (int64_t n = 0; n < length && strays > 0; ++n) {
    vec3_set(own->points, node_in(own->box, start, along, n), middle);
  }
  return are_marked;
}

static bool mend_face(const mesh* own, int across, int side, int along) {
  const uslip_range* box = own->box;
  const int other = 3 - across - along;
  int64_t start[3];
  bool mended = true;
  start[across] = side ? box[across].high - 1 : box[across].low;
  for (start[other] = box[other].low; start[other] < box[other].high; ++start[other]) {
    start[along] = box[along].low + uslip_range_length(box[along]) / 2;
    const vec3 step =
        vec3_subtract(point_at(own, start, across, side ? -1 : 1), point_at(own, start, across, 0));
    start[along] = box[along].low;
    mended &= mend_row(own, start, along, SAME_PLACE * vec3_length(step));
  }
  return mended;
}

uslip_status uslip_mend_pole_ghosts(uslip_context* context, const uslip_leaf* leaf,
                                    const uslip_range all[3], const uslip_range own[3],
                                    uslip_output points) {
  const mesh whole = {uslip_find_array(&leaf->arrays, USLIP_GHOST_ARRAY, USLIP_ON_POINTS), all, own,
                      points};
  if (!whole.marks || whole.marks->tuples != uslip_window_nodes(all)) {
    return USLIP_OK;
  }
  for (int face = 0; face < 6; ++face) {
    const int across = face / 2;
    for (int next = 1; next < 3 && uslip_range_length(own[across]) > 1; ++next) {
      if (!mend_face(&whole, across, face % 2, (across + next) % 3)) {
        return USLIP_FAIL(context, USLIP_BAD_INPUT,
                          "The grid has ghost layers, and some of its points have left the polar "
                          "axis. Ghost Cells Generator does that to a grid with a pole that "
                          "already has ghosts. Leave it out: USlip needs no ghosts.");
      }
    }
  }
  return USLIP_OK;
}
