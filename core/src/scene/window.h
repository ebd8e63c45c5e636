/* The feature `scene` chooses and shapes what is drawn: surfaces, seeds and a point of view. All of
 * it works on a domain that lies whole in this process, or is lent (halo/lending.h).
 *
 * A window is a box of one block's samples, which may reach into its neighbours. Places in it are
 * given by the block's indices, and may lie between samples. */
#ifndef USLIP_SCENE_WINDOW_H
#define USLIP_SCENE_WINDOW_H

#include "domain/axis.h"

typedef struct {
  const uslip_domain* domain;
  int64_t block;
  uslip_range range[3];
  vec3* points; /* of its samples, if the domain is curvilinear */
} uslip_block_window;

/* Narrows the range to the indices that have data, and reads the points. */
uslip_status uslip_open_window(uslip_context* context, uslip_block_window* window);

/* Where the window's nearest sample is stored. */
static inline int64_t uslip_window_offset(const uslip_block_window* window,
                                          const int64_t index[3]) {
  int64_t offset = 0;
  for (int a = 2; a >= 0; --a) {
    const uslip_range range = window->range[a];
    offset = offset * uslip_range_length(range) - range.low +
             uslip_clamp(index[a], range.low, range.high - 1);
  }
  return offset;
}

/* Whether a cap lies between the polar axis and the first (0) or last (1) samples along an axis.
 * The index just beyond those samples then stands for the polar axis. */
bool uslip_has_cap(const uslip_domain* domain, const uslip_axis* axis, int end);

vec3 uslip_window_coordinates(const uslip_block_window* window, vec3 index);
vec3 uslip_window_position(const uslip_block_window* window, vec3 index);

#endif
