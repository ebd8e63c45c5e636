/* A node's tangents are those of the parabolas through it and its neighbours, in whichever blocks
 * they lie. The normals at a facet's four nodes are then blended. */
#include "sample/wall_normal.h"

#include "domain/collapse.h"

/* The cosine of 50 degrees. A wall that turns by more at one node has a true edge there. */
static const double crease = 0.64;
/* In cells. A ring that is nearer to its axis is too small to show a direction. */
static const double least_radius = 0.25;

typedef struct {
  uslip_cache* cache;
  const uslip_domain* domain;
  uslip_cursor cursor;
  int along[2]; /* the coordinates that vary on the wall */
} wall;

/* In units of the domain's size. NaN if the grid has no node there. */
static vec3 node_at(wall* on, vec3 coordinates) {
  const uslip_domain* domain = on->domain;
  bool exists = true;
  for (int n = 0; n < 2; ++n) {
    const int c = on->along[n];
    const double value = coordinates.e[c];
    exists &= domain->period[c] > 0 || domain->symmetric[c] ||
              (value > domain->low[c] - 0.5 && value < domain->high[c] + 0.5);
  }
  uslip_cell cell;
  const uslip_brick* brick =
      exists ? uslip_find_brick(on->cache, &on->cursor, coordinates, &cell) : NULL;
  if (!brick) {
    return (vec3){{NAN, NAN, NAN}};
  }
  int corner = 0;
  for (int c = 0; c < 3; ++c) {
    corner |= (cell.fractions[c] > 0.5) << c;
  }
  const int64_t node = uslip_corner_node(on->cursor.table, &cell, corner);
  return vec3_scale(vec3_get((uslip_input){brick->points, USLIP_FLOAT64}, node),
                    1 / on->cache->sampler->size);
}

static vec3 moved(vec3 coordinates, int coordinate, double cells) {
  coordinates.e[coordinate] += cells;
  return coordinates;
}

typedef struct {
  vec3 direction;
  double length;
} edge;

static edge edge_between(vec3 from, vec3 to) {
  const vec3 chord = vec3_subtract(to, from);
  const double length = sqrt(vec3_dot(chord, chord));
  return (edge){vec3_scale(chord, 1 / length), length};
}

static bool continues(edge own, edge next) {
  return vec3_dot(own.direction, next.direction) > crease;
}

/* How a parabola's direction changes from the middle of one edge to the node it shares with the
 * next. */
static vec3 turn_towards(edge own, edge next) {
  return vec3_scale(vec3_subtract(next.direction, own.direction),
                    own.length / (own.length + next.length));
}

/* At both ends of the edge that leads from a node up a coordinate. An end with no neighbour beyond
 * it takes the other end's parabola. */
static void find_tangents(wall* on, vec3 node, int coordinate, vec3 tangents[2]) {
  if (on->domain->symmetric[coordinate]) {
    tangents[0] = tangents[1] = vec3_unit(on->cursor.gradients[coordinate]);
    return;
  }
  vec3 row[4];
  for (int n = 0; n < 4; ++n) {
    row[n] = node_at(on, moved(node, coordinate, n - 1));
  }
  const edge own = edge_between(row[1], row[2]);
  const edge beyond[2] = {edge_between(row[0], row[1]), edge_between(row[2], row[3])};
  for (int end = 0; end < 2; ++end) {
    tangents[end] = continues(own, beyond[end])
                        ? vec3_add(own.direction, turn_towards(own, beyond[end]))
                    : continues(own, beyond[!end])
                        ? vec3_subtract(own.direction, turn_towards(own, beyond[!end]))
                        : own.direction;
  }
}

/* The low node of the facet that serves for a place. Nodes that coincide have no tangent between
 * them, so the next facet serves for one that has such nodes. */
static double first_node(const uslip_domain* domain, int c, double value) {
  const double node = domain->low[c] + floor(value - domain->low[c]);
  if (domain->period[c] > 0) {
    return node;
  }
  const double lowest = domain->low[c] + domain->sides[c][0].is_collapsed;
  const double highest = domain->high[c] - domain->sides[c][1].is_collapsed;
  return fmax(lowest, fmin(node, highest - 1));
}

/* Its sign is that of the first tangent crossed with the second. */
static vec3 blended_normal(wall* on, vec3 place) {
  vec3 first = place;
  double fractions[3] = {0, 0, 0};
  for (int n = 0; n < 2; ++n) {
    const int c = on->along[n];
    if (!on->domain->symmetric[c]) {
      first.e[c] = first_node(on->domain, c, place.e[c]);
      fractions[n] = place.e[c] - first.e[c];
    }
  }
  vec3 tangents[2][2][2]; /* along each coordinate, on each of two edges, at each end */
  for (int n = 0; n < 2; ++n) {
    for (int row = 0; row < 2; ++row) {
      find_tangents(on, moved(first, on->along[!n], row), on->along[n], tangents[n][row]);
    }
  }
  vec3 sum = {{0, 0, 0}};
  for (int corner = 0; corner < 4; ++corner) {
    const int i = uslip_corner_side(corner, 0);
    const int j = uslip_corner_side(corner, 1);
    const vec3 normal = vec3_unit(vec3_cross(tangents[0][j][i], tangents[1][i][j]));
    sum = vec3_add(sum, vec3_scale(normal, uslip_corner_weight(fractions, corner)));
  }
  return sum;
}

static vec3 facing(vec3 normal, vec3 like) {
  return vec3_scale(vec3_unit(normal), vec3_dot(normal, like) < 0 ? -1 : 1);
}

/* The area that a ring of nodes encloses, as a vector. */
static vec3 ring_area(wall* on, vec3 place, int around) {
  place.e[around] = on->domain->low[around];
  const vec3 start = node_at(on, place);
  vec3 area = {{0, 0, 0}};
  vec3 last = area;
  for (int64_t n = 1; n < llround(on->domain->period[around]); ++n) {
    const vec3 next = vec3_subtract(node_at(on, moved(place, around, (double)n)), start);
    area = vec3_add(area, vec3_cross(last, next));
    last = next;
  }
  return area;
}

/* Within the first ring round an axis, the normal goes over to that of the whole ring. So it has
 * one value on the axis, from whichever side that is reached. */
static vec3 smooth_normal(wall* on, vec3 place) {
  for (int n = 0; n < 4; ++n) {
    const int c = on->along[n / 2];
    const int side = n % 2;
    const uslip_side* end = &on->domain->sides[c][side];
    const double radius = end->gap + (end->gap < least_radius);
    const double distance = uslip_cells_from_axis(on->domain, c, side, place.e[c]);
    if (end->is_axis && distance < radius) {
      const vec3 on_ring = moved(place, c, side ? distance - radius : radius - distance);
      const vec3 outer = blended_normal(on, on_ring);
      return uslip_between(facing(ring_area(on, on_ring, end->around), outer), outer,
                           distance / radius);
    }
  }
  return blended_normal(on, place);
}

vec3 uslip_curved_wall_normal(uslip_cache* cache, const uslip_cursor* cursor,
                              const uslip_probe* probe, int coordinate, int side) {
  wall on = {cache, cache->sampler->domain, *cursor, {(coordinate + 1) % 3, (coordinate + 2) % 3}};
  vec3 place = probe->coordinates;
  place.e[coordinate] = cache->sampler->walls[coordinate][side];
  const vec3 of_facet = probe->normals[coordinate];
  const vec3 normal = facing(smooth_normal(&on, place), of_facet);
  return isfinite(vec3_dot(normal, normal)) ? normal : of_facet; /* as where a wall has no area */
}
