#include "scene/facets.h"

#include "base/memory.h"
#include "base/status.h"

#include <string.h>

enum {
  FIRST_ROOM = 1024,
  EMPTY = -1
};

/* Moves items to a larger place. On failure it gives null and leaves them where they are. */
static void* moved(uslip_context* context, void* items, int64_t count, int64_t room, size_t size) {
  void* larger = uslip_allocate(context, room, size);
  if (larger && items) {
    memcpy(larger, items, count * size);
    uslip_free(items);
  }
  return larger;
}

/* The odd offset keeps round positions, such as 0, away from the edges between two keys. */
static int64_t key_of(const uslip_facets* facets, vec3 position, int c) {
  return (int64_t)floor(position.e[c] / facets->quantum + 0.382);
}

static bool coincide(const uslip_facets* facets, vec3 a, vec3 b) {
  return key_of(facets, a, 0) == key_of(facets, b, 0) &&
         key_of(facets, a, 1) == key_of(facets, b, 1) &&
         key_of(facets, a, 2) == key_of(facets, b, 2);
}

/* The slot that holds the vertex at a position, or else the empty one where it belongs. */
static int64_t* slot_of(const uslip_facets* facets, vec3 position) {
  uint64_t hash = 0;
  for (int c = 0; c < 3; ++c) {
    hash = (hash ^ (uint64_t)key_of(facets, position, c)) * 0x9e3779b97f4a7c15U;
    hash ^= hash >> 32;
  }
  for (;; ++hash) {
    int64_t* slot = &facets->slots[hash & (uint64_t)(2 * facets->vertex_room - 1)];
    if (*slot == EMPTY || coincide(facets, facets->vertices[*slot].position, position)) {
      return slot;
    }
  }
}

static uslip_status grow_vertices(uslip_context* context, uslip_facets* facets) {
  const int64_t room = uslip_max(2 * facets->vertex_room, FIRST_ROOM);
  uslip_vertex* vertices =
      moved(context, facets->vertices, facets->vertex_count, room, sizeof *vertices);
  USLIP_NEED(vertices);
  facets->vertices = vertices;
  int64_t* slots = moved(context, facets->slots, 0, 2 * room, sizeof *slots);
  USLIP_NEED(slots);
  facets->slots = slots;
  facets->vertex_room = room;
  for (int64_t n = 0; n < 2 * room; ++n) {
    slots[n] = EMPTY;
  }
  for (int64_t n = 0; n < facets->vertex_count; ++n) {
    *slot_of(facets, vertices[n].position) = n;
  }
  return USLIP_OK;
}

uslip_status uslip_find_vertex(uslip_context* context, uslip_facets* facets, vec3 position,
                               int64_t* number, bool* is_new) {
  if (facets->vertex_count == facets->vertex_room) {
    USLIP_TRY(grow_vertices(context, facets));
  }
  int64_t* slot = slot_of(facets, position);
  *is_new = *slot == EMPTY;
  if (*is_new) {
    *slot = facets->vertex_count++;
    facets->vertices[*slot] = (uslip_vertex){.position = position};
  }
  *number = *slot;
  return USLIP_OK;
}

uslip_status uslip_add_facet(uslip_context* context, uslip_facets* facets,
                             const int64_t* vertices) {
  for (int n = 0; n < facets->corners; ++n) {
    if (vertices[n] == vertices[(n + 1) % facets->corners]) {
      return USLIP_OK;
    }
  }
  const size_t size = facets->corners * sizeof *vertices;
  if (facets->count == facets->room) {
    const int64_t room = uslip_max(2 * facets->room, FIRST_ROOM);
    int64_t* connectivity = moved(context, facets->connectivity, facets->count, room, size);
    USLIP_NEED(connectivity);
    facets->connectivity = connectivity;
    facets->room = room;
  }
  memcpy(facets->connectivity + facets->corners * facets->count++, vertices, size);
  return USLIP_OK;
}

void uslip_release_facets(uslip_facets* facets) {
  uslip_free(facets->vertices);
  uslip_free(facets->slots);
  uslip_free(facets->connectivity);
  *facets = (uslip_facets){0};
}
