/* The photosphere, or a surface at a height above it. A place on it is given by two shares, from 0
 * to 1, of the spans of its own two coordinates. */
#ifndef USLIP_SCENE_SURFACE_H
#define USLIP_SCENE_SURFACE_H

#include "scene/window.h"

typedef struct {
  const uslip_domain* domain;
  bool is_inner_sphere; /* its coordinates are then a sphere's about the origin */
  bool is_wall;         /* false where the domain is periodic or symmetric across it */
  int normal;           /* the coordinate that is constant */
  double level;         /* its value on the photosphere */
  double upward;        /* 1 if it grows into the domain, and otherwise -1 */
  double depth;         /* of the domain above the photosphere */
  double height;        /* of this surface */
  int across[2];        /* the other two coordinates, in order */
  uslip_interval spans[2];
} uslip_surface;

/* The low (0) or high (1) end of a coordinate. */
uslip_surface uslip_wall_surface(const uslip_domain* domain, int normal, int side);

/* `size` is the diagonal of the domain. */
uslip_surface uslip_sphere_surface(const uslip_domain* domain, double radius, double size);

/* Whether the domain is symmetric along one of the surface's two coordinates. */
bool uslip_surface_is_symmetric(const uslip_surface* surface, int side);

uslip_status uslip_surface_point(uslip_context* context, const uslip_surface* surface,
                                 const double shares[2], vec3* point);

/* How many points each side gets, if they are about evenly spaced and the longer side has
 * `resolution` of them. A direction of symmetry gets one. */
uslip_status uslip_divide_surface(uslip_context* context, const uslip_surface* surface,
                                  int64_t resolution, int64_t size[2]);

/* Writes those points, with the first index running fastest. They keep half a step from the side
 * walls, where lines have no length. A periodic side has points on both of its ends. */
uslip_status uslip_surface_points(uslip_context* context, const uslip_surface* surface,
                                  const int64_t size[2], vec3* points);

/* The height above the photosphere of a place in a window. It errs upward by a rounding error, and
 * is infinite if the photosphere is no wall. */
double uslip_height_at(const uslip_surface* surface, const uslip_block_window* window, vec3 index);

#endif
