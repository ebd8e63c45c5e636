/* Finding the boxes that meet another, in logarithmic time. */
#ifndef USLIP_DOMAIN_BOX_TREE_H
#define USLIP_DOMAIN_BOX_TREE_H

#include "domain/axis.h"

typedef struct {
  uslip_interval along[3]; /* each of the geometry's coordinates */
} uslip_box;

typedef struct {
  uslip_box box;
  int64_t number;
} uslip_numbered_box;

typedef struct {
  uslip_numbered_box* entries;
  int64_t count;
  uslip_box* nodes; /* null until it is built */
} uslip_box_tree;

static inline uslip_box uslip_box_at(vec3 point) {
  return (uslip_box){
      {{point.e[0], point.e[0]}, {point.e[1], point.e[1]}, {point.e[2], point.e[2]}}};
}

/* Set the entries first. There must be some, and their order changes. */
uslip_status uslip_build_box_tree(uslip_context* context, uslip_pool* pool, uslip_box_tree* tree);

static inline uslip_box uslip_tree_bounds(const uslip_box_tree* tree) {
  return tree->nodes[1];
}

void uslip_search_box_tree(const uslip_box_tree* tree, const uslip_box* box,
                           void (*visit)(void* data, int64_t number), void* data);

#endif
