#include "support/wave_meshes.h"

static double half_sinh(double x) {
  return sinh(x) / 2;
}

static survey_axis open_turn(int n) {
  return (survey_axis){n, 0, 2 * USLIP_PI * (n - 1) / n, NULL};
}

survey_mesh uniform_box(int n) {
  return (survey_mesh){.geometry = USLIP_CARTESIAN,
                       .axes = {{n, -1, 1, NULL}, {n, -1, 1, NULL}, {n, 0, 2, NULL}}};
}

survey_mesh stretched_box(int n) {
  return (survey_mesh){.geometry = USLIP_CARTESIAN,
                       .axes = {{n, -1.5, 1.5, half_sinh}, {n, -1, 1, NULL}, {n, 0, 1.1, expm1}}};
}

survey_mesh periodic_box(int n) {
  return (survey_mesh){.geometry = USLIP_CARTESIAN,
                       .axes = {open_turn(n), open_turn(n), open_turn(n)}};
}

static vec3 shear(vec3 p) {
  return vec3_add(p, (vec3){{0.2 * sin(p.e[1] + p.e[2]), 0.15 * sin(1.5 * p.e[2] - p.e[0]),
                             0.1 * cos(p.e[0] + p.e[1])}});
}

survey_mesh sheared_box(int n) {
  survey_mesh mesh = uniform_box(n);
  mesh.warp = shear;
  return mesh;
}

survey_mesh even_shell(int n) {
  return (survey_mesh){.geometry = USLIP_SPHERICAL,
                       .axes = {{n, 1, 2.5, NULL}, {n + 1, 0, USLIP_PI, NULL}, open_turn(2 * n)}};
}

survey_mesh centred_shell(int n) {
  survey_mesh mesh = even_shell(n);
  mesh.axes[1] = (survey_axis){n, USLIP_PI / (2 * n), USLIP_PI - USLIP_PI / (2 * n), NULL};
  return mesh;
}

survey_mesh open_shell(int n) {
  survey_mesh mesh = even_shell(n);
  mesh.axes[1] = (survey_axis){n, 0.6, 2.5, NULL};
  return mesh;
}

survey_mesh cosine_shell(int n) {
  survey_mesh mesh = even_shell(n);
  mesh.axes[0] = (survey_axis){n, 0, log(2.5), exp};
  mesh.axes[1] = (survey_axis){n + 1, -1, 1, acos};
  return mesh;
}

survey_mesh solid_cylinder(int n) {
  return (survey_mesh){.geometry = USLIP_CYLINDRICAL,
                       .axes = {{n, 0, 2, NULL}, open_turn(2 * n), {n, 0, 2, NULL}}};
}

survey* survey_wave(survey_mesh mesh, uslip_scheme scheme, bool periodic) {
  survey* run = survey_new(scheme);
  for (int c = 0; c < 3; ++c) {
    run->grid.periodic[c] = periodic;
  }
  survey_add(run, mesh, wave_b);
  survey_compute(run);
  return run;
}
