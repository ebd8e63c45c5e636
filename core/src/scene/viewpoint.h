/* From where to look at a domain, so that its photosphere lies below and its depth shows. */
#ifndef USLIP_SCENE_VIEWPOINT_H
#define USLIP_SCENE_VIEWPOINT_H

#include "scene/surface.h"

typedef struct {
  vec3 towards_eye;
  vec3 up;
} uslip_viewpoint;

/* A box is seen from above one corner, a sphere from above its equator, and a plane from the front.
 */
uslip_status uslip_choose_viewpoint(uslip_context* context, const uslip_surface* photosphere,
                                    uslip_viewpoint* viewpoint);

#endif
