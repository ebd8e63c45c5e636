/* The photosphere: the wall in which field lines are rooted, and along which footpoints move. */
#ifndef USLIP_DOMAIN_PHOTOSPHERE_H
#define USLIP_DOMAIN_PHOTOSPHERE_H

#include "domain/domain.h"

/* The coordinate at whose low end it lies: a sphere's r, and otherwise z (or k). In a run that does
 * not vary with z it is y (or j, or a disc's r) instead, if there is a wall. */
static inline int uslip_photosphere_coordinate(const uslip_domain* domain) {
  if (domain->geometry == USLIP_SPHERICAL) {
    return 0;
  }
  const int upward_in_plane = domain->geometry == USLIP_CYLINDRICAL ? 0 : 1;
  return domain->symmetric[2] && uslip_has_wall(domain, upward_in_plane, 0) ? upward_in_plane : 2;
}

#endif
