/* Rational interpolation of the radial profiles, as functions of A's eigenvalue. They are analytic
 * except below -1/4, so nodes among the eigenvalues and poles on that cut, each placed in turn
 * where the last term is largest or smallest (Leja-Bagby points), converge geometrically. */
#include "pfss/profiles.h"

enum {
  CANDIDATES = 512
};

/* For an error below about 1e-6 of the map, per factor of e in the range of eigenvalues. */
static const double terms_per_e_fold = 2.1;

typedef struct {
  double places[CANDIDATES];
  double term[CANDIDATES]; /* the latest term's value at each */
} candidates;

static void spread(candidates* set, double first, double last) {
  for (int i = 0; i < CANDIDATES; ++i) {
    set->places[i] = first * pow(last / first, i / (CANDIDATES - 1.0));
    set->term[i] = 1;
  }
}

static double step_factor(const uslip_rational_step* step, double eigenvalue) {
  return eigenvalue == step->pole
             ? INFINITY
             : step->scale * (eigenvalue - step->node) / (eigenvalue - step->pole);
}

static void advance(candidates* set, const uslip_rational_step* step) {
  for (int i = 0; i < CANDIDATES; ++i) {
    set->term[i] *= step_factor(step, set->places[i]);
  }
}

/* Where the term's size times `sign` is greatest. */
static int extreme(const candidates* set, double sign) {
  int best = 0;
  for (int i = 1; i < CANDIDATES; ++i) {
    best = sign * fabs(set->term[i]) > sign * fabs(set->term[best]) ? i : best;
  }
  return best;
}

/* The scales make each term 1 at its own node, and no larger at any other eigenvalue. */
static void choose_steps(double largest_eigenvalue, int64_t count, uslip_rational_step* steps) {
  candidates nodes;
  candidates poles;
  spread(&nodes, 1, largest_eigenvalue); /* without net flux, the least is near 2 */
  spread(&poles, -0.25, -100 * largest_eigenvalue);
  int node = 0;
  for (int64_t k = 0; k < count; ++k) {
    steps[k] = (uslip_rational_step){nodes.places[node], poles.places[extreme(&poles, -1)], 1};
    const double before = nodes.term[node];
    advance(&nodes, &steps[k]);
    advance(&poles, &steps[k]);
    node = extreme(&nodes, 1);
    steps[k].scale = before / nodes.term[node];
  }
}

/* B_r, and the factor on the gradient, of a harmonic with B_r = 1 at r = 1. */
static void exact_profiles(double eigenvalue, double r, double source_surface, double profiles[2]) {
  const double l = sqrt(0.25 + eigenvalue) - 0.5;
  const double image = pow(r / source_surface, 2 * l + 1);
  const double at_photosphere = l + 1 + l * pow(1 / source_surface, 2 * l + 1);
  profiles[0] = pow(r, -l - 2) * ((l + 1 + l * image) / at_photosphere);
  profiles[1] = pow(r, -l - 2) * (image - 1) / at_photosphere;
}

/* Newton's form: each coefficient makes up what the earlier terms leave at its node. */
static void interpolate_at_radius(uslip_pfss* model, int64_t i) {
  const double* radii = model->lattice.values[0];
  const int64_t row = model->coefficients.row_length;
  double* radial = model->coefficients.radial + i;
  double* horizontal = model->coefficients.horizontal + i;
  for (int64_t k = 0; k < model->bundle_count * USLIP_MOST_LANES; ++k) {
    const double node = model->steps[k].node;
    double left[2];
    exact_profiles(node, radii[i] / radii[0], radii[model->lattice.size[0] - 1] / radii[0], left);
    double term = 1;
    for (int64_t earlier = 0; earlier < k; ++earlier) {
      left[0] -= radial[earlier * row] * term;
      left[1] -= horizontal[earlier * row] * term;
      term *= step_factor(&model->steps[earlier], node);
    }
    radial[k * row] = left[0] / term;
    horizontal[k * row] = left[1] / term;
  }
}

uslip_status uslip_expand_profiles(uslip_context* context, uslip_pfss* model) {
  const double step = uslip_pfss_theta_step(model);
  const double largest_eigenvalue =
      pow((double)model->order_count / sin(step), 2) + 8 / (step * step);
  model->bundle_count =
      1 + (int64_t)(terms_per_e_fold * fmax(log(largest_eigenvalue), 12) / USLIP_MOST_LANES);
  const int64_t count = model->bundle_count * USLIP_MOST_LANES;
  const int64_t row = model->lattice.size[0] + USLIP_MOST_LANES;
  model->steps = uslip_pool_take(context, &model->pool, count, sizeof *model->steps);
  USLIP_NEED(model->steps);
  double* tables = uslip_pool_take_zeroed(context, &model->pool, 2 * count * row, sizeof *tables);
  USLIP_NEED(tables);
  model->coefficients = (uslip_coefficients){row, tables, tables + count * row};
  choose_steps(largest_eigenvalue, count, model->steps);
  for (int64_t i = 0; i < model->lattice.size[0]; ++i) {
    interpolate_at_radius(model, i);
  }
  return USLIP_OK;
}
