/* A growing mesh of triangles or of segments. Points at the same place are one point, which joins
 * the pieces that come from different cells and blocks, and across seams and poles. */
#ifndef USLIP_SCENE_FACETS_H
#define USLIP_SCENE_FACETS_H

#include "base/vector.h"

typedef struct {
  vec3 position;
  vec3 normal;
} uslip_vertex;

/* Set the first two; the rest starts as zeros. */
typedef struct {
  int corners;    /* of each facet: 3 or 2 */
  double quantum; /* positions are compared as multiples of this */
  uslip_vertex* vertices;
  int64_t vertex_count;
  int64_t* slots; /* a hash table of the vertices' numbers, twice as long as their room */
  int64_t vertex_room;
  int64_t* connectivity;
  int64_t count;
  int64_t room;
} uslip_facets;

/* Gives the number of the vertex at a position. If that is new, the caller sets its normal. */
uslip_status uslip_find_vertex(uslip_context* context, uslip_facets* facets, vec3 position,
                               int64_t* number, bool* is_new);

/* Passes over a facet that has one vertex twice. */
uslip_status uslip_add_facet(uslip_context* context, uslip_facets* facets, const int64_t* vertices);

void uslip_release_facets(uslip_facets* facets);

#endif
