#include "scene/viewpoint.h"

#include "base/status.h"

/* The surface's two directions and its upward normal, at its middle. */
static uslip_status find_directions(uslip_context* context, const uslip_surface* photosphere,
                                    vec3 directions[3]) {
  const double step = 1e-3;
  vec3 middle;
  USLIP_TRY(uslip_surface_point(context, photosphere, (double[]){0.5, 0.5}, &middle));
  for (int n = 0; n < 3; ++n) {
    uslip_surface surface = *photosphere;
    surface.height = n == 2 ? step * fmax(surface.depth, 1e-300) : 0;
    const double shares[2] = {0.5 + (n == 0) * step, 0.5 + (n == 1) * step};
    USLIP_TRY(uslip_surface_point(context, &surface, shares, &directions[n]));
    directions[n] = vec3_unit(vec3_subtract(directions[n], middle));
  }
  return USLIP_OK;
}

static uslip_viewpoint facing_plane(const uslip_surface* photosphere, const vec3 directions[3]) {
  const uslip_domain* domain = photosphere->domain;
  const bool is_plane_itself = domain->symmetric[photosphere->normal];
  const vec3 along = directions[uslip_surface_is_symmetric(photosphere, 0) ? 1 : 0];
  const vec3 up = directions[is_plane_itself ? 1 : 2];
  const bool is_meridian = domain->geometry == USLIP_SPHERICAL && domain->symmetric[2];
  return (uslip_viewpoint){vec3_unit(vec3_cross(along, up)),
                           is_meridian ? vec3_scale(along, -1) : up};
}

static uslip_viewpoint oblique(const uslip_basis* axes, vec3 towards_eye) {
  return (uslip_viewpoint){vec3_unit(uslip_from_basis(axes, towards_eye)), axes->unit[2]};
}

uslip_status uslip_choose_viewpoint(uslip_context* context, const uslip_surface* photosphere,
                                    uslip_viewpoint* viewpoint) {
  const uslip_domain* domain = photosphere->domain;
  uslip_basis axes;
  USLIP_TRY(find_directions(context, photosphere, axes.unit));
  const bool is_round = photosphere->is_inner_sphere ||
                        (domain->geometry == USLIP_SPHERICAL && domain->period[2] > USLIP_PI);
  if (domain->symmetric[0] || domain->symmetric[1] || domain->symmetric[2]) {
    *viewpoint = facing_plane(photosphere, axes.unit);
  } else if (is_round) {
    const uslip_basis globe = {{axes.unit[2], axes.unit[1], vec3_scale(axes.unit[0], -1)}};
    *viewpoint = oblique(&globe, (vec3){{0.5, 0.8, 0.3}});
  } else {
    *viewpoint = oblique(&axes, (vec3){{0.4, -0.85, 0.34}});
  }
  if (!isfinite(vec3_dot(viewpoint->towards_eye, viewpoint->up))) { /* the domain is a line */
    *viewpoint = (uslip_viewpoint){{{0, 0, 1}}, {{0, 1, 0}}};
  }
  return USLIP_OK;
}
