/* A null's skeleton from its Jacobian. The spine's eigenvalue is real and stands apart from the
 * other two, so it is found first, and the fan is then a two-dimensional problem. */
#include "nulls/classify.h"

#include <string.h>

/* Truncation error twists a radial null a little; less than this is not called a spiral. */
static const double least_split = 1e-3;

static mat3 shifted(mat3 m, double eigenvalue) {
  for (int j = 0; j < 3; ++j) {
    m.column[j].e[j] -= eigenvalue;
  }
  return m;
}

/* The real eigenvalue that has the determinant's sign, of a matrix of size 1. */
static double spine_eigenvalue(const mat3* m) {
  const double sign = mat3_determinant(m) < 0 ? -1 : 1;
  double inner = 0;
  double outer = 2 * sign;
  for (int halving = 0; halving < 64; ++halving) {
    const double middle = (inner + outer) / 2;
    const mat3 trial = shifted(*m, middle);
    *(mat3_determinant(&trial) * sign > 0 ? &inner : &outer) = middle;
  }
  return outer;
}

static vec3 direction(vec3 v) {
  double largest = 0;
  for (int c = 0; c < 3; ++c) {
    largest = fabs(v.e[c]) > fabs(largest) ? v.e[c] : largest;
  }
  return largest == 0 ? (vec3){{0, 0, 1}} : vec3_scale(v, copysign(1 / vec3_length(v), largest));
}

/* Sets the fan's two eigenvalues and directions. */
static void analyse_fan(const mat3* m, vec3 normal, uslip_null* null) {
  const vec3 aside = fabs(normal.e[1]) < 0.8 ? (vec3){{0, 1, 0}} : (vec3){{0, 0, 1}};
  const vec3 u = direction(vec3_cross(aside, normal));
  const vec3 v = vec3_cross(normal, u);
  const double uu = vec3_dot(u, mat3_apply(m, u));
  const double uv = vec3_dot(u, mat3_apply(m, v));
  const double vu = vec3_dot(v, mat3_apply(m, u));
  const double vv = vec3_dot(v, mat3_apply(m, v));
  const double mean = (uu + vv) / 2;
  const double discriminant = (uu - mean) * (uu - mean) + uv * vu;
  const double split = sqrt(fabs(discriminant));
  const bool distinct = split > least_split * fabs(mean);
  null->spiral = distinct && discriminant < 0;
  null->imaginary = null->spiral ? split : 0;
  for (int n = 0; n < 2; ++n) {
    const double value = mean + (discriminant > 0 ? copysign(split, mean) * (1 - 2 * n) : 0);
    vec3 along = n == 0 ? u : v;
    if (distinct && !null->spiral) {
      const vec3 one = vec3_add(vec3_scale(u, uv), vec3_scale(v, value - uu));
      const vec3 other = vec3_add(vec3_scale(u, value - vv), vec3_scale(v, vu));
      along = vec3_length(one) > vec3_length(other) ? one : other;
    }
    null->eigenvalues[1 + n] = value;
    along = direction(along);
    memcpy(null->fan[n], along.e, sizeof along.e);
  }
}

void uslip_classify_null(const mat3* jacobian, uslip_null* null) {
  const double size = mat3_size(jacobian);
  const mat3 m = mat3_scale(*jacobian, 1 / size);
  const double along_spine = spine_eigenvalue(&m);
  const mat3 singular = shifted(m, along_spine);
  const mat3 transposed = mat3_transpose(&singular);
  const vec3 spine = direction(mat3_normal(&transposed));
  const vec3 normal = direction(mat3_normal(&singular));
  analyse_fan(&m, normal, null);
  null->eigenvalues[0] = along_spine;
  null->sign = along_spine * null->eigenvalues[1] > 0 ? 0 : along_spine < 0 ? 1 : -1;
  null->imaginary *= size;
  for (int i = 0; i < 3; ++i) {
    null->eigenvalues[i] *= size;
    null->spine[i] = spine.e[i];
    null->fan_normal[i] = normal.e[i];
    for (int j = 0; j < 3; ++j) {
      null->jacobian[i][j] = jacobian->column[j].e[i];
    }
  }
}

/* The plane takes the place of the fan. */
void uslip_classify_plane_null(const mat3* jacobian, vec3 normal, uslip_plane_null* null) {
  mat3 flat = *jacobian;
  for (int j = 0; j < 3; ++j) {
    flat.column[j] =
        vec3_subtract(flat.column[j], vec3_scale(mat3_apply(jacobian, normal), normal.e[j]));
  }
  const double size = mat3_size(&flat);
  const mat3 m = mat3_scale(flat, 1 / size);
  uslip_null plane;
  analyse_fan(&m, normal, &plane);
  const double* values = plane.eigenvalues + 1;
  const bool is_saddle = values[0] * values[1] < 0;
  const int larger = values[1] > values[0];
  null->kind = is_saddle ? USLIP_X_POINT : plane.spiral ? USLIP_O_POINT : USLIP_SOURCE_OR_SINK;
  null->eigenvalues[0] = size * values[larger];
  null->eigenvalues[1] = size * values[!larger];
  null->imaginary = size * plane.imaginary;
  for (int i = 0; i < 3; ++i) {
    null->leaving[i] = is_saddle ? plane.fan[larger][i] : 0;
    null->arriving[i] = is_saddle ? plane.fan[!larger][i] : 0;
    for (int j = 0; j < 3; ++j) {
      null->jacobian[i][j] = flat.column[j].e[i];
    }
  }
}
