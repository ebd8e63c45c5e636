/* Finding the blocks near a place, in logarithmic time. */
#ifndef USLIP_DOMAIN_IMAGES_H
#define USLIP_DOMAIN_IMAGES_H

#include "domain/directory.h"

/* A block, or one of its periodic copies. */
typedef struct {
  int64_t block;
  vec3 shift; /* added to the block's coordinates */
} uslip_image;

typedef void (*uslip_image_visitor)(void* data, const uslip_image* image);

/* Visits every image that meets the box or lies within the widest gap of it. Within one periodic
 * copy, their order depends on how the blocks are divided among processes. No result may. */
void uslip_visit_images(const uslip_domain* domain, const uslip_box* box, uslip_image_visitor visit,
                        void* data);

/* Steps through the same blocks in their order, from -1. False after the last. */
bool uslip_next_block_near(const uslip_domain* domain, const uslip_box* box, int64_t* block);

/* The plane of the outermost samples at the low (0) or high (1) end of a coordinate. */
static inline uslip_box uslip_box_of_side(const uslip_domain* domain, int coordinate, int side) {
  uslip_box box;
  for (int c = 0; c < 3; ++c) {
    box.along[c] = (uslip_interval){c == coordinate && side ? domain->high[c] : domain->low[c],
                                    c == coordinate && !side ? domain->low[c] : domain->high[c]};
  }
  return box;
}

/* Whether any block of this process lies that near to a point. */
bool uslip_is_near_own(const uslip_domain* domain, vec3 coordinates);

/* Collective, once the periods are known. Meets all processes whose bounds meet this one's. */
uslip_status uslip_meet_neighbours(uslip_context* context, uslip_domain* domain);

/* Of two images that serve equally well, whether the one that is visited later is to be taken. */
static inline bool uslip_wins_tie(const uslip_image* later, const uslip_image* earlier) {
  const double* shift = later->shift.e;
  return later->block < earlier->block && shift[0] == earlier->shift.e[0] &&
         shift[1] == earlier->shift.e[1] && shift[2] == earlier->shift.e[2];
}

static inline uslip_interval uslip_image_covers(const uslip_domain* domain,
                                                const uslip_image* image, int coordinate) {
  return uslip_axis_covers(domain, uslip_block_axis(domain, image->block, coordinate),
                           image->shift.e[coordinate]);
}

#endif
