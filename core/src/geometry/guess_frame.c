/* A box's edges are its axes. On a sphere or a cylinder, the nodes along phi lie on a circle about
 * the polar axis, and three of them fix it. The conventions are chosen so that a grid that was
 * stored in the usual order and then turned gets back the coordinates that it had. */
#include "geometry/guess_frame.h"

enum {
  LAST = USLIP_SKETCH_SIDE - 1
};

typedef struct {
  vec3 centre;
  vec3 normal; /* the index runs anticlockwise about it; its length is twice the triangle's area */
  int first;   /* a node on it */
} circle;

uslip_basis uslip_axes_along(vec3 y, vec3 z) {
  const vec3 third = vec3_unit(z);
  const vec3 first = vec3_unit(vec3_cross(y, third));
  return (uslip_basis){{first, vec3_cross(third, first), third}};
}

static vec3 edge_along(const uslip_sketch* sketch, int axis) {
  return vec3_subtract(sketch->nodes[LAST * uslip_sketch_stride(axis)], sketch->nodes[0]);
}

/* y and z grow with j and k. So does x with i, unless the box is a mirror image. */
static uslip_frame guess_box(const uslip_sketch* sketch) {
  vec3 edges[3] = {edge_along(sketch, 0), edge_along(sketch, 1), edge_along(sketch, 2)};
  for (int a = 0; a < 3; ++a) {
    if (vec3_length(edges[a]) == 0) { /* a plane */
      edges[a] = vec3_cross(edges[(a + 1) % 3], edges[(a + 2) % 3]);
    }
  }
  return (uslip_frame){.axes = uslip_axes_along(edges[1], edges[2])};
}

static circle circle_through(const uslip_sketch* sketch, int first, int second, int third) {
  const vec3 a = vec3_subtract(sketch->nodes[second], sketch->nodes[first]);
  const vec3 b = vec3_subtract(sketch->nodes[third], sketch->nodes[first]);
  const vec3 normal = vec3_cross(a, b);
  const vec3 weighted = vec3_subtract(vec3_scale(b, vec3_dot(a, a)), vec3_scale(a, vec3_dot(b, b)));
  const vec3 to_centre = vec3_scale(vec3_cross(weighted, normal), 0.5 / vec3_dot(normal, normal));
  return (circle){vec3_add(sketch->nodes[first], to_centre), normal, first};
}

/* Of the lines along an axis, the one whose nodes make the largest triangle. */
static circle clearest_circle(const uslip_sketch* sketch, int axis) {
  const int stride = uslip_sketch_stride(axis);
  circle best = {{{NAN, NAN, NAN}}, {{0, 0, 0}}, 0};
  for (int node = 0; node < USLIP_SKETCH_NODES; ++node) {
    for (int far = 2; far <= LAST && uslip_sketch_place(node, axis) == 0; ++far) {
      const circle tried = circle_through(sketch, node, node + stride, node + far * stride);
      best = vec3_length(tried.normal) > vec3_length(best.normal) ? tried : best;
    }
  }
  return best;
}

/* phi is 0 at the first node. */
static uslip_frame frame_about(const uslip_sketch* sketch, circle ring) {
  const vec3 outward = vec3_subtract(sketch->nodes[ring.first], ring.centre);
  return (uslip_frame){ring.centre,
                       uslip_axes_along(vec3_cross(ring.normal, outward), ring.normal)};
}

/* A sphere's centre is the point of the axis that is equally far from both ends of a meridian. */
static uslip_frame guess_sphere(const uslip_sketch* sketch, circle ring, int theta_axis) {
  uslip_frame frame = frame_about(sketch, ring);
  const int stride = uslip_sketch_stride(theta_axis);
  const int start = ring.first - stride * uslip_sketch_place(ring.first, theta_axis);
  const vec3 p = uslip_point_to_frame(&frame, sketch->nodes[start]);
  const vec3 q = uslip_point_to_frame(&frame, sketch->nodes[start + LAST * stride]);
  const double height = (vec3_dot(p, p) - vec3_dot(q, q)) / (2 * (p.e[2] - q.e[2]));
  frame.centre = uslip_point_to_world(&frame, (vec3){{0, 0, height}});
  return frame;
}

int uslip_guess_frames(uslip_geometry geometry, const uslip_sketch* sketch,
                       uslip_frame guesses[USLIP_MOST_GUESSES]) {
  if (geometry == USLIP_CARTESIAN) {
    guesses[0] = guess_box(sketch);
    return 1;
  }
  int count = 0;
  for (int phi_axis = 0; phi_axis < 3; ++phi_axis) {
    const circle ring = clearest_circle(sketch, phi_axis);
    if (geometry == USLIP_CYLINDRICAL) {
      guesses[count++] = frame_about(sketch, ring);
    } else {
      guesses[count++] = guess_sphere(sketch, ring, (phi_axis + 1) % 3);
      guesses[count++] = guess_sphere(sketch, ring, (phi_axis + 2) % 3);
    }
  }
  return count;
}

/* The guess has phi growing with its index. That stands, unless the axis is still along the world's
 * z, or a cylinder's z would fall with its index. */
static bool points_south(uslip_geometry geometry, const uslip_sketch* sketch, vec3 axis) {
  if (hypot(axis.e[0], axis.e[1]) < 1e-4) {
    return axis.e[2] < 0;
  }
  bool falls = false;
  for (int a = 0; a < 3 && geometry == USLIP_CYLINDRICAL; ++a) {
    const vec3 step = vec3_subtract(sketch->nodes[uslip_sketch_stride(a) * 2], sketch->nodes[0]);
    const double size = vec3_length(edge_along(sketch, a)) + vec3_length(sketch->nodes[0]);
    falls |= vec3_dot(step, axis) < -fmax(0.5 * vec3_length(step), 1e-4 * size);
  }
  return falls;
}

void uslip_orient_frame(uslip_geometry geometry, const uslip_sketch* sketch, uslip_frame* frame) {
  if (geometry == USLIP_CARTESIAN) {
    frame->centre = (vec3){{0, 0, 0}};
    return;
  }
  const vec3 found = frame->axes.unit[2];
  const vec3 north = vec3_scale(found, points_south(geometry, sketch, found) ? -1 : 1);
  frame->axes = uslip_axes_along(vec3_cross(north, frame->axes.unit[0]), north);
  if (geometry == USLIP_CYLINDRICAL) {
    frame->centre = vec3_subtract(frame->centre, vec3_scale(north, vec3_dot(north, frame->centre)));
  }
}
