/* The field at radius r is f(A, r) applied to the map, where A is minus the Laplacian on the unit
 * sphere and f is the exact radial profile of a harmonic whose eigenvalue is l (l + 1).
 *
 * A Fourier series in phi makes A tridiagonal in theta. Then, in place of finding its eigenvectors,
 * f is interpolated by a sum of a few dozen rational functions of A, the "terms", each of which
 * takes one tridiagonal solve. All radii share the terms and differ only in their coefficients. The
 * first term is the map itself, and is the only one in B_r on the photosphere. */
#ifndef USLIP_PFSS_MODEL_H
#define USLIP_PFSS_MODEL_H

#include "pfss/kernels.h"
#include "sample/photosphere_map.h"
#include "uslip/pfss.h"

/* Term k + 1 is term k times scale (A - node) / (A - pole). */
typedef struct {
  double node;
  double pole;
  double scale;
} uslip_rational_step;

struct uslip_pfss {
  uslip_pool pool;
  uslip_lattice lattice;
  const uslip_frame* frame; /* these two as in the photosphere's map */
  uslip_frame own_frame;
  uslip_pfss_summary summary;
  uslip_fourier_plan plan; /* its size is the number of distinct longitudes */
  int64_t order_count;     /* azimuthal orders m, from 0 */

  int64_t bundle_count; /* the terms come in bundles of USLIP_MOST_LANES */
  uslip_rational_step* steps;
  uslip_coefficients coefficients;
  uslip_bundle* terms; /* by latitude, then bundle, then order */
};

static inline uslip_bundle* uslip_pfss_terms(const uslip_pfss* model, int64_t ring,
                                             int64_t bundle) {
  return model->terms + (ring * model->bundle_count + bundle) * model->order_count;
}

static inline double uslip_pfss_theta_step(const uslip_pfss* model) {
  return USLIP_PI / (double)(model->lattice.size[1] - 1);
}

/* The integral of sin theta over the band that a ring of nodes stands for. A polar cap's is off at
 * fourth order, by what makes the axial dipole an exact eigenvector. */
static inline double uslip_pfss_band(const uslip_pfss* model, int64_t ring) {
  const double half_step = uslip_pfss_theta_step(model) / 2;
  const bool cap = ring == 0 || ring == model->lattice.size[1] - 1;
  return sin(half_step) * (cap ? tan(half_step) / 2 : 2 * sin(model->lattice.values[1][ring]));
}

#endif
