/* Two neighbouring nodes differ in one coordinate, and should agree in the other two. What they
 * miss by is made least by the Gauss-Newton method, over a small shift and turn of the frame.
 * Using every block averages out the rounding of the points, which one small block would magnify.
 */
#include "geometry/fit_frame.h"

#include "geometry/guess_frame.h"

enum {
  UNKNOWNS = 6, /* a shift and a turn, in the frame's own components */
  MOST_ITERATIONS = 12
};

/* The normal equations, with the right-hand side as a last column. */
typedef struct {
  double matrix[UNKNOWNS][UNKNOWNS + 1];
  double squares; /* the sum over the misses */
  int64_t count;
} least_squares;

typedef struct {
  vec3 position; /* in the frame */
  vec3 coordinates;
  vec3 scale_factors;
  uslip_basis basis;
} placed_node;

static placed_node place(uslip_geometry geometry, const uslip_frame* frame, vec3 node) {
  placed_node placed = {.position = uslip_point_to_frame(frame, node)};
  placed.coordinates = uslip_coordinates_at(geometry, placed.position);
  placed.scale_factors = uslip_scale_factors(geometry, placed.position);
  placed.basis = uslip_basis_at(geometry, placed.coordinates);
  return placed;
}

/* Adds the equation that coordinate c is the same at both nodes. */
static void add_equation(least_squares* sums, const placed_node* p, const placed_node* q, int c,
                         double miss) {
  const double length = fmin(p->scale_factors.e[c], q->scale_factors.e[c]);
  const vec3 at_p = vec3_scale(p->basis.unit[c], length / p->scale_factors.e[c]);
  const vec3 at_q = vec3_scale(q->basis.unit[c], length / q->scale_factors.e[c]);
  const vec3 per_shift = vec3_subtract(at_q, at_p);
  const vec3 per_turn = vec3_subtract(vec3_cross(q->position, at_q), vec3_cross(p->position, at_p));
  const double row[UNKNOWNS + 1] = {per_shift.e[0],
                                    per_shift.e[1],
                                    per_shift.e[2],
                                    per_turn.e[0],
                                    per_turn.e[1],
                                    per_turn.e[2],
                                    miss};
  for (int i = 0; i < UNKNOWNS; ++i) {
    for (int j = 0; j <= UNKNOWNS; ++j) {
      sums->matrix[i][j] += row[i] * row[j];
    }
  }
  sums->squares += miss * miss;
  ++sums->count;
}

static void add_pair(least_squares* sums, uslip_geometry geometry, const placed_node* p,
                     const placed_node* q) {
  const vec3 steps = uslip_steps_between(geometry, p->position, q->position);
  int along = 0;
  for (int c = 1; c < 3; ++c) {
    along = fabs(steps.e[c]) > fabs(steps.e[along]) ? c : along;
  }
  for (int c = 0; c < 3 && steps.e[along] != 0; ++c) {
    if (c != along) {
      add_equation(sums, p, q, c, steps.e[c]);
    }
  }
}

static double size_of(const uslip_sketch* sketch) {
  double size = 0;
  for (int node = 0; node < USLIP_SKETCH_NODES; ++node) {
    size = fmax(size, vec3_length(vec3_subtract(sketch->nodes[node], sketch->nodes[0])));
  }
  return size;
}

/* Nodes on the polar axis are left out, since their angles mean nothing. */
static void add_sketch(least_squares* sums, uslip_geometry geometry, const uslip_frame* frame,
                       const uslip_sketch* sketch) {
  const int azimuth = uslip_azimuth_of(geometry);
  const double too_near = 1e-3 * size_of(sketch);
  placed_node nodes[USLIP_SKETCH_NODES];
  bool usable[USLIP_SKETCH_NODES];
  for (int node = 0; node < USLIP_SKETCH_NODES; ++node) {
    nodes[node] = place(geometry, frame, sketch->nodes[node]);
    usable[node] = azimuth < 0 || nodes[node].scale_factors.e[azimuth] > too_near;
    for (int a = 0; a < 3 && usable[node]; ++a) {
      const int before = node - uslip_sketch_stride(a);
      if (uslip_sketch_place(node, a) > 0 && usable[before]) {
        add_pair(sums, geometry, &nodes[before], &nodes[node]);
      }
    }
  }
}

static least_squares sum_over(uslip_geometry geometry, const uslip_frame* frame,
                              const uslip_sketch* sketches, int64_t count) {
  least_squares sums = {.count = 0};
  for (int64_t n = 0; n < count; ++n) {
    add_sketch(&sums, geometry, frame, &sketches[n]);
  }
  return sums;
}

static double misfit_of(const least_squares* sums) {
  const double misfit = sqrt(sums->squares / (double)sums->count);
  return isfinite(misfit) ? misfit : INFINITY;
}

/* By elimination. A little is added to the diagonal, to hold still the moves that change no miss,
 * such as a turn about the polar axis. */
static void solve(double matrix[UNKNOWNS][UNKNOWNS + 1], vec3* shift, vec3* turn) {
  double trace = 0;
  for (int i = 0; i < UNKNOWNS; ++i) {
    trace += matrix[i][i];
  }
  for (int i = 0; i < UNKNOWNS; ++i) {
    matrix[i][i] += 1e-12 * trace;
  }
  for (int pivot = 0; pivot < UNKNOWNS; ++pivot) {
    for (int i = 0; i < UNKNOWNS; ++i) {
      const double factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
      for (int j = 0; j <= UNKNOWNS; ++j) {
        matrix[i][j] -= factor * matrix[pivot][j];
      }
    }
  }
  for (int c = 0; c < 3; ++c) {
    shift->e[c] = matrix[c][UNKNOWNS] / matrix[c][c];
    turn->e[c] = matrix[3 + c][UNKNOWNS] / matrix[3 + c][3 + c];
  }
}

static uslip_frame moved(const uslip_frame* frame, vec3 shift, vec3 turn) {
  const vec3 y = uslip_vector_to_world(frame, (vec3){{-turn.e[2], 1, turn.e[0]}});
  const vec3 z = uslip_vector_to_world(frame, (vec3){{turn.e[1], -turn.e[0], 1}});
  return (uslip_frame){uslip_point_to_world(frame, shift), uslip_axes_along(y, z)};
}

static double refine(uslip_geometry geometry, const uslip_sketch* sketches, int64_t count,
                     uslip_frame* frame) {
  least_squares sums = sum_over(geometry, frame, sketches, count);
  for (int iteration = 0; iteration < MOST_ITERATIONS; ++iteration) {
    vec3 shift;
    vec3 turn;
    solve(sums.matrix, &shift, &turn);
    const uslip_frame next = moved(frame, shift, turn);
    const least_squares next_sums = sum_over(geometry, &next, sketches, count);
    if (!(misfit_of(&next_sums) < 0.999 * misfit_of(&sums))) {
      break;
    }
    *frame = next;
    sums = next_sums;
  }
  return misfit_of(&sums);
}

/* The first block, unless a later one is much larger and so shows the shape more clearly. */
static const uslip_sketch* clearest(const uslip_sketch* sketches, int64_t count) {
  const uslip_sketch* best = sketches;
  for (int64_t n = 1; n < count; ++n) {
    best = size_of(&sketches[n]) > 2 * size_of(best) ? &sketches[n] : best;
  }
  return best;
}

/* Nodes on a straight line put a circle's centre so far off that all of them seem to agree. */
static bool is_within_reach(uslip_geometry geometry, const uslip_frame* frame,
                            const uslip_sketch* sketch) {
  const double distance = vec3_length(vec3_subtract(frame->centre, sketch->nodes[0]));
  return geometry == USLIP_CARTESIAN || distance < 1e4 * size_of(sketch);
}

double uslip_fit_frame(uslip_geometry geometry, const uslip_sketch* sketches, int64_t count,
                       uslip_frame* frame) {
  const uslip_sketch* model = clearest(sketches, count);
  uslip_frame guesses[USLIP_MOST_GUESSES];
  const int guess_count = uslip_guess_frames(geometry, model, guesses);
  *frame = guesses[0];
  double least = INFINITY;
  for (int n = 0; n < guess_count; ++n) {
    const least_squares sums = sum_over(geometry, &guesses[n], model, 1);
    if (misfit_of(&sums) < least && is_within_reach(geometry, &guesses[n], model)) {
      least = misfit_of(&sums);
      *frame = guesses[n];
    }
  }
  if (!(least < 0.02 * size_of(model))) {
    return INFINITY; /* no rounding explains that much */
  }
  const double misfit = refine(geometry, sketches, count, frame);
  uslip_orient_frame(geometry, model, frame);
  return misfit;
}
