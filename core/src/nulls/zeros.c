/* A trilinear function lies between its corner values, so a cell has no zero if any component, or
 * any combination of them, has one sign on all eight. The rest are halved until they are so nearly
 * linear that they can hold only one zero, which Newton's method then finds. */
#include "nulls/zeros.h"

enum {
  MOST_PARTS = 4000,
  MOST_ITERATIONS = 30
};

static const double nearly_linear = 0.04; /* in widths of the part */
static const double on_surface = 1e-6;    /* in widths of the cell */
static const double narrowest_part = 1e-6;
static const vec3 centre = {{0.5, 0.5, 0.5}};

typedef struct {
  uslip_trilinear values;
  vec3 origin;
  double width;
} part;

static vec3 corner_place(int corner) {
  return (vec3){{corner & 1, corner >> 1 & 1, corner >> 2}};
}

static bool is_singular(const mat3* slopes) {
  return !(fabs(mat3_unit_determinant(slopes)) > 1e-13);
}

static void add_zero(uslip_zeros* zeros, vec3 at) {
  for (int n = 0; n < zeros->count; ++n) {
    if (vec3_length(vec3_subtract(zeros->at[n], at)) < 10 * on_surface) {
      return;
    }
  }
  if (zeros->count < USLIP_MOST_ZEROS) {
    zeros->at[zeros->count++] = at;
  } else {
    zeros->degenerate = true;
  }
}

static void converge(const part* piece, uslip_zeros* zeros) {
  vec3 at = centre;
  double change = INFINITY;
  for (int iteration = 0; iteration < MOST_ITERATIONS && change > 1e-9; ++iteration) {
    const mat3 slopes = uslip_trilinear_slopes(&piece->values, at);
    const mat3 inverse = mat3_inverse(&slopes);
    const vec3 step = mat3_apply(&inverse, uslip_trilinear_value(&piece->values, at));
    at = vec3_subtract(at, step);
    change = vec3_length(step);
  }
  bool found = change <= 1e-9;
  for (int a = 0; a < 3; ++a) {
    found = found && (fabs(at.e[a] - 0.5) - 0.5) * piece->width <= on_surface;
  }
  if (found) {
    add_zero(zeros, vec3_add(piece->origin, vec3_scale(at, piece->width)));
  }
}

/* Combines the components so that their Jacobian at the centre is the identity. Returns how far
 * they then are from linear. */
static double straighten(uslip_trilinear* values, const mat3* slopes) {
  const mat3 inverse = mat3_inverse(slopes);
  for (int n = 0; n < 8; ++n) {
    values->corner[n] = mat3_apply(&inverse, values->corner[n]);
  }
  const vec3 at_origin = vec3_subtract(uslip_trilinear_value(values, centre), centre);
  double bend = 0;
  for (int n = 0; n < 8; ++n) {
    const vec3 linear = vec3_add(at_origin, corner_place(n));
    bend = fmax(bend, vec3_length(vec3_subtract(values->corner[n], linear)));
  }
  return bend;
}

/* Where the Jacobian is singular, one combination of the components is flat. This is whether it
 * stays clear of zero. */
static bool flat_part_is_clear(const uslip_trilinear* values, const mat3* slopes) {
  const vec3 normal = mat3_normal(slopes);
  const double rounding = 1e-6 * mat3_size(slopes) * vec3_length(normal) + 1e-300;
  int balance = 0;
  for (int n = 0; n < 8; ++n) {
    const double value = vec3_dot(normal, values->corner[n]);
    balance += (value > rounding) - (value < -rounding);
  }
  return balance == 8 || balance == -8;
}

static part eighth_of(const part* whole, int which) {
  const vec3 offset = vec3_scale(corner_place(which), 0.5);
  part eighth = {.origin = vec3_add(whole->origin, vec3_scale(offset, whole->width)),
                 .width = whole->width / 2};
  for (int n = 0; n < 8; ++n) {
    eighth.values.corner[n] =
        uslip_trilinear_value(&whole->values, vec3_add(offset, vec3_scale(corner_place(n), 0.5)));
  }
  return eighth;
}

/* Whether the part needs no more halving. */
static bool settle(const part* piece, uslip_zeros* zeros) {
  if (!uslip_may_vanish(piece->values.corner, 2, 4)) {
    return true;
  }
  const mat3 slopes = uslip_trilinear_slopes(&piece->values, centre);
  if (is_singular(&slopes)) {
    return flat_part_is_clear(&piece->values, &slopes);
  }
  uslip_trilinear straight = piece->values;
  const double bend = straighten(&straight, &slopes);
  if (!uslip_may_vanish(straight.corner, 2, 4)) {
    return true;
  }
  if (bend < nearly_linear) {
    converge(piece, zeros);
  }
  return bend < nearly_linear;
}

/* Zeros that no amount of halving separates are not isolated. */
static void search(part piece, int* parts_left, uslip_zeros* zeros) {
  if (settle(&piece, zeros)) {
    return;
  }
  zeros->degenerate = piece.width < narrowest_part || --*parts_left < 0;
  for (int which = 0; which < 8 && !zeros->degenerate; ++which) {
    search(eighth_of(&piece, which), parts_left, zeros);
  }
}

uslip_zeros uslip_trilinear_zeros(const uslip_trilinear* cell) {
  uslip_zeros zeros = {0};
  for (int n = 0; n < 8; ++n) {
    if (!isfinite(vec3_length(cell->corner[n]))) {
      return zeros;
    }
  }
  int parts_left = MOST_PARTS;
  search((part){.values = *cell, .width = 1}, &parts_left, &zeros);
  for (int n = 0; n < zeros.count; ++n) {
    const mat3 slopes = uslip_trilinear_slopes(cell, zeros.at[n]);
    zeros.degenerate = zeros.degenerate || is_singular(&slopes);
  }
  zeros.count = zeros.degenerate ? 0 : zeros.count;
  return zeros;
}
