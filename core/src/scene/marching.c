/* A cell is cut into one simplex for each order in which its axes can be walked from its first
 * corner to its last. Neighbours then cut their common face alike, so the surface has no cracks. */
#include "scene/marching.h"

#include "base/status.h"

/* Bit n of a corner's number is its side along the march's axis n. */
typedef struct {
  const uslip_march* march;
  int64_t indices[8][3];
  double values[8];
  int64_t vertices[8][8]; /* on the edge from a high corner to a low one, plus 1; 0 until needed */
  double handedness;      /* of the axes in space: positive or negative */
} cell;

typedef struct {
  int high;
  int low;
} edge;

static vec3 place_on(const cell* box, edge along, double share) {
  vec3 index;
  for (int a = 0; a < 3; ++a) {
    const int64_t from = box->indices[along.high][a];
    index.e[a] = (double)from + share * (double)(box->indices[along.low][a] - from);
  }
  return index;
}

/* The change in position for a step along each axis. */
static void find_tangents(const cell* box, vec3 index, vec3 tangents[3]) {
  const uslip_block_window* window = &box->march->window;
  for (int a = 0; a < 3; ++a) {
    vec3 ends[2] = {index, index};
    ends[0].e[a] = (double)box->indices[0][a];
    ends[1].e[a] = ends[0].e[a] + 1;
    tangents[a] = vec3_subtract(uslip_window_position(window, ends[1]),
                                uslip_window_position(window, ends[0]));
  }
}

/* The change in value for a step along an axis, from a corner's two neighbours. */
static double slope_at(const cell* box, int corner, int a) {
  const uslip_march* march = box->march;
  const int64_t* index = box->indices[corner];
  int64_t ends[2][3] = {{index[0], index[1], index[2]}, {index[0], index[1], index[2]}};
  ends[0][a] = uslip_max(index[a] - 1, march->window.range[a].low);
  ends[1][a] = uslip_min(index[a] + 1, march->window.range[a].high - 1);
  const double rise = march->values[uslip_window_offset(&march->window, ends[1])] -
                      march->values[uslip_window_offset(&march->window, ends[0])];
  return rise / (double)uslip_max(ends[1][a] - ends[0][a], 1);
}

/* Against the gradient. Where that is unknown, as on the polar axis or beside a NaN, it is along
 * the edge instead. */
static vec3 normal_on(const cell* box, edge along, double share) {
  vec3 tangents[3];
  find_tangents(box, place_on(box, along, share), tangents);
  vec3 normal = {{0, 0, 0}};
  vec3 downhill = {{0, 0, 0}};
  for (int a = 0; a < 3; ++a) {
    const double slope =
        (1 - share) * slope_at(box, along.high, a) + share * slope_at(box, along.low, a);
    const vec3 face = vec3_cross(tangents[(a + 1) % 3], tangents[(a + 2) % 3]);
    normal = vec3_add(normal, vec3_scale(face, -slope / vec3_dot(face, tangents[a])));
    const int64_t steps = box->indices[along.low][a] - box->indices[along.high][a];
    downhill = vec3_add(downhill, vec3_scale(tangents[a], (double)steps));
  }
  const double length = vec3_length(normal);
  if (isfinite(length) && length > 0) {
    return vec3_scale(normal, 1 / length);
  }
  return vec3_length(downhill) > 0 ? vec3_scale(downhill, 1 / vec3_length(downhill))
                                   : (vec3){{0, 0, 1}};
}

static uslip_status vertex_on(cell* box, edge along, int64_t* number) {
  const uslip_march* march = box->march;
  int64_t* known = &box->vertices[along.high][along.low];
  if (*known == 0) {
    const double high = box->values[along.high];
    const double share = (high - march->level) / (high - box->values[along.low]);
    const vec3 position = uslip_window_position(&march->window, place_on(box, along, share));
    bool is_new = false;
    USLIP_TRY(uslip_find_vertex(march->context, march->facets, position, number, &is_new));
    if (is_new && march->facets->corners == 3) {
      march->facets->vertices[*number].normal = normal_on(box, along, share);
    }
    *known = *number + 1;
  }
  *number = *known - 1;
  return USLIP_OK;
}

/* Judged between the edges' middles, where no triangle is too thin to tell. */
static bool faces_downhill(const cell* box, const edge edges[3]) {
  const vec3 first = place_on(box, edges[0], 0.5);
  const vec3 normal = vec3_cross(vec3_subtract(place_on(box, edges[1], 0.5), first),
                                 vec3_subtract(place_on(box, edges[2], 0.5), first));
  const vec3 downhill = vec3_subtract(place_on(box, edges[0], 1), first);
  return (vec3_dot(normal, downhill) > 0) == (box->handedness > 0);
}

static uslip_status add_facet(cell* box, const edge* edges) {
  const uslip_march* march = box->march;
  const int corners = march->facets->corners;
  const bool reversed = corners == 3 && !faces_downhill(box, edges);
  int64_t vertices[3] = {0};
  for (int n = 0; n < corners; ++n) {
    USLIP_TRY(vertex_on(box, edges[n], &vertices[reversed ? 2 - n : n]));
  }
  return uslip_add_facet(march->context, march->facets, vertices);
}

/* The surface cuts each edge between a high corner and a low one. Four such edges make two
 * triangles, which share the second and third. */
static uslip_status march_simplex(cell* box, const int* corners) {
  const int count = box->march->facets->corners + 1;
  const double level = box->march->level;
  edge edges[4] = {{0}};
  int cut = 0;
  for (int high = 0; high < count; ++high) {
    for (int low = 0; low < count; ++low) {
      if (box->values[corners[high]] >= level && box->values[corners[low]] < level) {
        edges[cut++] = (edge){corners[high], corners[low]};
      }
    }
  }
  if (cut > 0) {
    USLIP_TRY(add_facet(box, edges));
  }
  return cut == 4 ? add_facet(box, edges + 1) : USLIP_OK;
}

/* False if a value is not finite. */
static bool read_corners(cell* box, const int64_t first[3]) {
  const uslip_march* march = box->march;
  bool finite = true;
  for (int corner = 0; corner < 1 << march->facets->corners; ++corner) {
    int64_t* index = box->indices[corner];
    for (int n = 0; n < 3; ++n) {
      index[march->axes[n]] = first[march->axes[n]] + (corner >> n & 1);
    }
    box->values[corner] = march->values[uslip_window_offset(&march->window, index)];
    finite &= isfinite(box->values[corner]) != 0;
  }
  return finite;
}

uslip_status uslip_march_cell(const uslip_march* march, const int64_t first[3]) {
  /* The first three corners of the first two walks are the triangles of a plane. */
  static const int walks[6][4] = {{0, 1, 3, 7}, {0, 2, 3, 7}, {0, 1, 5, 7},
                                  {0, 4, 5, 7}, {0, 2, 6, 7}, {0, 4, 6, 7}};
  cell box = {.march = march};
  if (!read_corners(&box, first)) {
    return USLIP_OK;
  }
  const bool is_solid = march->facets->corners == 3;
  if (is_solid) {
    vec3 tangents[3];
    find_tangents(&box, place_on(&box, (edge){0, 7}, 0.5), tangents);
    box.handedness = vec3_dot(vec3_cross(tangents[0], tangents[1]), tangents[2]);
  }
  for (int n = 0; n < (is_solid ? 6 : 2); ++n) {
    USLIP_TRY(march_simplex(&box, walks[n]));
  }
  return USLIP_OK;
}
