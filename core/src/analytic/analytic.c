/* The formula of each analytic field, its usual region, and its values on a lattice. */
#include "uslip/analytic.h"

#include "base/memory.h"
#include "base/parallel.h"
#include "base/status.h"
#include "base/vector.h"

static vec3 z_pinch(const uslip_analytic_field* field, vec3 p) {
  const double r2 = p.e[0] * p.e[0] + p.e[1] * p.e[1];
  const double b_phi_over_r = field->parameter * (r2 > 0 ? -expm1(-r2) / r2 : 1);
  return (vec3){{-p.e[1] * b_phi_over_r, p.e[0] * b_phi_over_r, 1}};
}

static vec3 gold_hoyle(const uslip_analytic_field* field, vec3 p) {
  const vec3 direction = {{-field->parameter * p.e[1], field->parameter * p.e[0], 1}};
  return vec3_scale(direction, 1 / vec3_dot(direction, direction));
}

static vec3 linear_force_free(const uslip_analytic_field* field, vec3 p) {
  const vec3 q = vec3_scale(p, field->parameter);
  return (vec3){{sin(q.e[2]) + cos(q.e[1]), sin(q.e[0]) + cos(q.e[2]), sin(q.e[1]) + cos(q.e[0])}};
}

/* A point dipole, and the uniform field that makes the sum radial on the source surface. */
static vec3 pfss_dipole(const uslip_analytic_field* field, vec3 p) {
  const double tilt = field->tilt * USLIP_PI / 180;
  const vec3 moment = {{sin(tilt), 0, cos(tilt)}};
  const double r2 = vec3_dot(p, p);
  const double surface3 = field->parameter * field->parameter * field->parameter;
  const vec3 dipole = vec3_subtract(vec3_scale(p, 3 * vec3_dot(moment, p) / r2), moment);
  return vec3_scale(vec3_add(vec3_scale(dipole, surface3 / (r2 * sqrt(r2))), moment),
                    1 / (1 + 2 * surface3));
}

static vec3 linear_null(const uslip_analytic_field* field, vec3 p) {
  (void)field;
  return (vec3){{p.e[0], p.e[1], -2 * p.e[2]}};
}

static vec3 hyperbolic_tube(const uslip_analytic_field* field, vec3 p) {
  return (vec3){{field->parameter * p.e[0], -field->parameter * p.e[1], 1}};
}

static vec3 shear(const uslip_analytic_field* field, vec3 p) {
  return (vec3){{0, field->parameter * p.e[0], 1}};
}

static vec3 quadrupole(const uslip_analytic_field* field, vec3 p) {
  (void)field;
  vec3 b = {{0, 0, 0}};
  for (int charge = 0; charge < 4; ++charge) {
    const vec3 d = vec3_subtract(p, (vec3){{charge - 1.5, 0, -0.5}});
    const double d2 = vec3_dot(d, d);
    b = vec3_add(b, vec3_scale(d, (charge % 2 ? -1 : 1) / (d2 * sqrt(d2))));
  }
  return b;
}

static vec3 wave(const uslip_analytic_field* field, vec3 p) {
  (void)field;
  static const struct {
    vec3 k, amplitude;
    double phase;
  } modes[] = {{{{1, 2, 0}}, {{0.2, -0.1, 0.3}}, 0.3},
               {{{0, 1, -2}}, {{0.3, 0.2, 0.1}}, 1.1},
               {{{-2, 0, 1}}, {{0.1, 0.3, 0.2}}, 2.0}};
  vec3 b = {{0.3, -0.2, 1.5}};
  for (int m = 0; m < 3; ++m) {
    const vec3 k = modes[m].k;
    const vec3 along_k = vec3_scale(k, vec3_dot(modes[m].amplitude, k) / vec3_dot(k, k));
    b = vec3_add(b, vec3_scale(vec3_subtract(modes[m].amplitude, along_k),
                               cos(vec3_dot(k, p) + modes[m].phase)));
  }
  return b;
}

#define TURN (2 * USLIP_PI)

/* A cylinder is as wide and as high as the box. */
static const struct {
  vec3 (*at)(const uslip_analytic_field* field, vec3 position);
  double across[2]; /* the box's range of x and of y */
  double height[2];
  double radii[2]; /* the shell's */
  double last_theta;
} kinds[USLIP_ANALYTIC_KIND_COUNT] = {
    [USLIP_Z_PINCH] = {z_pinch, {-3, 3}, {0, 4}, {0.5, 3}, 180},
    [USLIP_GOLD_HOYLE] = {gold_hoyle, {-2, 2}, {0, TURN}, {0.5, 3}, 180},
    [USLIP_LINEAR_FORCE_FREE] = {linear_force_free, {0, TURN}, {0, TURN}, {1, USLIP_PI}, 180},
    [USLIP_PFSS_DIPOLE] = {pfss_dipole, {-1, 1}, {1, 2}, {1, 2.5}, 180},
    [USLIP_LINEAR_NULL] = {linear_null, {-1, 1}, {-1, 1}, {0.1, 1}, 180},
    [USLIP_HYPERBOLIC_TUBE] = {hyperbolic_tube, {-1, 1}, {0, 2}, {1, 2.5}, 180},
    [USLIP_SHEAR] = {shear, {-2, 2}, {0, 2}, {1, 2.5}, 180},
    [USLIP_QUADRUPOLE] = {quadrupole, {-2.5, 2.5}, {0, 3.75}, {0.1, 2.5}, 90},
    [USLIP_WAVE] = {wave, {-1, 1}, {0, 2}, {1, 2.5}, 180}};

static uslip_status check_field(uslip_context* context, const uslip_analytic_field* field) {
  if ((unsigned)field->kind >= USLIP_ANALYTIC_KIND_COUNT) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "There is no analytic field number %d.",
                      (int)field->kind);
  }
  if (!isfinite(field->parameter) || !isfinite(field->tilt)) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT, "The field's parameters must be finite.");
  }
  if (field->kind == USLIP_PFSS_DIPOLE && field->parameter <= 1) {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The source surface's radius is %g. It must be above 1, the photosphere's.",
                      field->parameter);
  }
  return USLIP_OK;
}

uslip_status uslip_analytic_region(uslip_context* context, const uslip_analytic_field* field,
                                   uslip_geometry geometry, uslip_region* region) {
  USLIP_TRY(check_field(context, field));
  const bool dipole = field->kind == USLIP_PFSS_DIPOLE;
  const double* across = kinds[field->kind].across;
  const double* z = kinds[field->kind].height;
  const double* r = kinds[field->kind].radii;
  if (geometry == USLIP_SPHERICAL || (geometry == USLIP_AUTOMATIC && dipole)) {
    *region = (uslip_region){
        USLIP_SPHERICAL,
        {r[0], dipole ? field->parameter : r[1], 0, kinds[field->kind].last_theta, 0, 360}};
  } else if (geometry == USLIP_CYLINDRICAL) {
    *region = (uslip_region){geometry, {0, (across[1] - across[0]) / 2, 0, 360, z[0], z[1]}};
  } else if (geometry == USLIP_CARTESIAN || geometry == USLIP_AUTOMATIC) {
    *region =
        (uslip_region){USLIP_CARTESIAN, {across[0], across[1], across[0], across[1], z[0], z[1]}};
  } else {
    return USLIP_FAIL(context, USLIP_BAD_INPUT,
                      "The geometry must be Cartesian, spherical or cylindrical.");
  }
  return USLIP_OK;
}

typedef struct {
  const uslip_analytic_field* field;
  const uslip_lattice* lattice;
  uslip_output b;
  vec3* positions; /* a plane for each worker, in double precision whatever B's is */
} sampling;

static uslip_status sample_plane(uslip_context* context, void* data, int64_t k, int worker) {
  const sampling* job = data;
  uslip_lattice plane = *job->lattice;
  plane.values[2] += k;
  plane.size[2] = 1;
  const int64_t count = plane.size[0] * plane.size[1];
  vec3* positions = job->positions + worker * count;
  USLIP_TRY(uslip_lattice_points(context, &plane, (uslip_output){positions, USLIP_FLOAT64}));
  for (int64_t i = 0; i < count; ++i) {
    vec3_set(job->b, k * count + i, kinds[job->field->kind].at(job->field, positions[i]));
  }
  return USLIP_OK;
}

uslip_status uslip_sample_analytic_field(uslip_context* context, const uslip_analytic_field* field,
                                         const uslip_lattice* lattice, uslip_output b) {
  USLIP_TRY(check_field(context, field));
  sampling job = {field, lattice, b, NULL};
  job.positions = uslip_allocate(
      context, uslip_worker_count(context) * lattice->size[0] * lattice->size[1], sizeof(vec3));
  USLIP_NEED(job.positions);
  const uslip_status status =
      uslip_parallel_for(context, USLIP_WHOLE_CALL, lattice->size[2], sample_plane, &job);
  uslip_free(job.positions);
  return status;
}
