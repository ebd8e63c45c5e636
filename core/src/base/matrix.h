/* Three-by-three matrices. */
#ifndef USLIP_BASE_MATRIX_H
#define USLIP_BASE_MATRIX_H

#include "base/vector.h"

typedef struct {
  vec3 column[3];
} mat3;

static inline vec3 mat3_apply(const mat3* m, vec3 v) {
  return vec3_add(vec3_add(vec3_scale(m->column[0], v.e[0]), vec3_scale(m->column[1], v.e[1])),
                  vec3_scale(m->column[2], v.e[2]));
}

static inline double mat3_determinant(const mat3* m) {
  return vec3_dot(m->column[0], vec3_cross(m->column[1], m->column[2]));
}

static inline mat3 mat3_scale(mat3 m, double factor) {
  for (int j = 0; j < 3; ++j) {
    m.column[j] = vec3_scale(m.column[j], factor);
  }
  return m;
}

static inline mat3 mat3_add(mat3 a, mat3 b) {
  for (int j = 0; j < 3; ++j) {
    a.column[j] = vec3_add(a.column[j], b.column[j]);
  }
  return a;
}

static inline mat3 mat3_transpose(const mat3* m) {
  mat3 result;
  for (int j = 0; j < 3; ++j) {
    result.column[j] = (vec3){{m->column[0].e[j], m->column[1].e[j], m->column[2].e[j]}};
  }
  return result;
}

/* The length of the longest column. */
static inline double mat3_size(const mat3* m) {
  return fmax(vec3_length(m->column[0]),
              fmax(vec3_length(m->column[1]), vec3_length(m->column[2])));
}

/* The determinant of the matrix scaled to size 1, so that no unit of length or of B overflows. */
static inline double mat3_unit_determinant(const mat3* m) {
  const mat3 unit = mat3_scale(*m, 1 / mat3_size(m));
  return mat3_determinant(&unit);
}

/* A vector perpendicular to every column of a singular matrix; zero if they are all parallel. */
static inline vec3 mat3_normal(const mat3* m) {
  const mat3 unit = mat3_scale(*m, 1 / mat3_size(m));
  vec3 best = {{0, 0, 0}};
  for (int j = 0; j < 3; ++j) {
    const vec3 normal = vec3_cross(unit.column[j], unit.column[(j + 1) % 3]);
    best = vec3_length(normal) > vec3_length(best) ? normal : best;
  }
  return best;
}

static inline mat3 mat3_inverse(const mat3* m) {
  const double size = mat3_size(m);
  const mat3 unit = mat3_scale(*m, 1 / size);
  mat3 rows;
  for (int i = 0; i < 3; ++i) {
    rows.column[i] = vec3_cross(unit.column[(i + 1) % 3], unit.column[(i + 2) % 3]);
  }
  return mat3_scale(mat3_transpose(&rows), 1 / mat3_determinant(&unit) / size);
}

#endif
