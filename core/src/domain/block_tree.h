/* Finding the blocks near a place, in logarithmic time. */
#ifndef USLIP_DOMAIN_BLOCK_TREE_H
#define USLIP_DOMAIN_BLOCK_TREE_H

#include "domain/axis.h"

/* A gap of up to this many spacings, between blocks or across a periodic seam, is no wall. */
#define USLIP_WIDEST_GAP 1.5

typedef struct {
  uslip_interval along[3]; /* each of the geometry's coordinates */
} uslip_box;

/* A block, or one of its periodic copies. */
typedef struct {
  int64_t block;
  vec3 shift; /* added to the block's coordinates */
} uslip_image;

typedef void (*uslip_image_visitor)(void* data, const uslip_image* image);

uslip_status uslip_build_block_tree(uslip_context* context, uslip_domain* domain);

/* Visits every image that meets the box or lies within the widest gap of it. */
void uslip_visit_images(const uslip_domain* domain, const uslip_box* box, uslip_image_visitor visit,
                        void* data);

/* What an image's mesh covers along one coordinate, with an allowance for rounding. */
static inline uslip_interval uslip_image_covers(const uslip_domain* domain,
                                                const uslip_image* image, int coordinate) {
  if (domain->symmetric[coordinate]) {
    return (uslip_interval){-INFINITY, INFINITY};
  }
  const uslip_axis* axis = uslip_block_axis(domain, image->block, coordinate);
  const double shift = image->shift.e[coordinate];
  return (uslip_interval){axis->edges[0] + shift - axis->rounding,
                          axis->edges[1] + shift + axis->rounding};
}

#endif
