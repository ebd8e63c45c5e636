#include "filters/edges.h"

#include "base/values.h"

#include <stdio.h>

/* VTK's numbers for the cells that are a chain of points. */
enum {
  LINE = 3,
  POLY_LINE = 4,
  TRIANGLE = 5,
  STRIP = 6,
  POLYGON = 7,
  QUADRILATERAL = 9
};

/* The edges of other cells, each as the digits of its two corners. */
static const char* const EDGES[] = {[8] = "01 13 32 20 ",                          /* pixel */
                                    [10] = "01 12 20 03 13 23 ",                   /* tetrahedron */
                                    [11] = "01 13 32 20 45 57 76 64 04 15 26 37 ", /* voxel */
                                    [12] = "01 12 23 30 45 56 67 74 04 15 26 37 ", /* hexahedron */
                                    [13] = "01 12 20 34 45 53 03 14 25 ",          /* wedge */
                                    [14] = "01 12 23 30 04 14 24 34 "};            /* pyramid */

typedef struct {
  uslip_line_pair* edges; /* null while they are only counted */
  int64_t count;
  int64_t first_point; /* of the present leaf */
} edge_list;

/* One cell's part of a connectivity array. */
typedef struct {
  const uslip_named_array* connectivity;
  int64_t first;
  int64_t size;
} cell;

static void add_edge(edge_list* list, int64_t from, int64_t to) {
  if (list->edges) {
    list->edges[list->count] =
        (uslip_line_pair){{list->first_point + from, list->first_point + to}};
  }
  ++list->count;
}

static void join_corners(edge_list* list, const cell* own, int64_t from, int64_t to) {
  if (from < own->size && to < own->size) {
    add_edge(list, (int64_t)uslip_value_at(own->connectivity, own->first + from),
             (int64_t)uslip_value_at(own->connectivity, own->first + to));
  }
}

/* In a cell of any other type, such as a polyhedron, corners count as neighbours in their order. */
static void add_cell(edge_list* list, const cell* own, int type) {
  if (type >= 0 && type < (int)(sizeof EDGES / sizeof *EDGES) && EDGES[type]) {
    for (const char* edge = EDGES[type]; *edge; edge += 3) {
      join_corners(list, own, edge[0] - '0', edge[1] - '0');
    }
    return;
  }
  for (int64_t corner = 0; corner + 1 < own->size && type >= LINE; ++corner) {
    join_corners(list, own, corner, corner + 1);
    if (type == STRIP) {
      join_corners(list, own, corner, corner + 2);
    }
  }
  if (own->size > 2 && (type == TRIANGLE || type == POLYGON || type == QUADRILATERAL)) {
    join_corners(list, own, own->size - 1, 0);
  }
}

static const uslip_named_array* find_part(const uslip_leaf* leaf, const char* kind,
                                          const char* part) {
  char name[32];
  snprintf(name, sizeof name, "%s%s", kind, part);
  return uslip_find_array(&leaf->arrays, name, USLIP_IN_MESH);
}

/* `type` is that of the cells, unless the leaf lists them. */
static void add_cells(edge_list* list, const uslip_leaf* leaf, const char* kind, int type) {
  const uslip_named_array* offsets = find_part(leaf, kind, "Offsets");
  const uslip_named_array* types = find_part(leaf, kind, "Types");
  cell own = {.connectivity = find_part(leaf, kind, "Connectivity")};
  for (int64_t n = 0; offsets && own.connectivity && n + 1 < offsets->tuples; ++n) {
    own.first = uslip_max(0, (int64_t)uslip_value_at(offsets, n));
    own.size =
        uslip_min((int64_t)uslip_value_at(offsets, n + 1), own.connectivity->tuples) - own.first;
    add_cell(list, &own, types && n < types->tuples ? (int)uslip_value_at(types, n) : type);
  }
}

static void add_lattice(edge_list* list, const uslip_leaf* leaf) {
  int64_t stride = 1;
  for (int a = 0; a < 3; ++a) {
    const int64_t size = leaf->extent[2 * a + 1] - leaf->extent[2 * a] + 1;
    for (int64_t point = 0; point < leaf->point_count && size > 1; ++point) {
      if (point / stride % size + 1 < size) {
        add_edge(list, point, point + stride);
      }
    }
    stride *= uslip_max(size, 1);
  }
}

static edge_list list_all(const uslip_dataset* data, uslip_line_pair* edges) {
  edge_list list = {.edges = edges};
  for (int64_t n = 0; n < data->leaf_count; ++n) {
    const uslip_leaf* leaf = &data->leaves[n];
    if (uslip_is_structured(leaf)) {
      add_lattice(&list, leaf);
    } else {
      add_cells(&list, leaf, "Line", POLY_LINE);
      add_cells(&list, leaf, "Polygon", POLYGON);
      add_cells(&list, leaf, "Strip", STRIP);
      add_cells(&list, leaf, "Cell", 0);
    }
    list.first_point += leaf->point_count;
  }
  return list;
}

uslip_status uslip_list_edges(uslip_context* context, uslip_pool* pool, const uslip_dataset* data,
                              uslip_line_pair** edges, int64_t* count) {
  *count = list_all(data, NULL).count;
  USLIP_NEED(*edges = uslip_pool_take(context, pool, *count, sizeof **edges));
  list_all(data, *edges);
  return USLIP_OK;
}
