/* Recognising boxes, spheres and cylinders that are not upright. */
#include "geometry/frame.h"
#include "support/check.h"
#include "support/faults.h"
#include "support/survey.h"
#include "uslip/geometry.h"

static const uslip_frame frame = {{{0.7, -3, 1.1}},
                                  {{{{2.0 / 3, 2.0 / 3, -1.0 / 3}},
                                    {{-2.0 / 3, 1.0 / 3, -2.0 / 3}},
                                    {{-1.0 / 3, 2.0 / 3, 2.0 / 3}}}}};

static double unit_of_length = 1;

static vec3 moved(vec3 point) {
  return vec3_scale(uslip_point_to_world(&frame, point), unit_of_length);
}

static vec3 moved_and_rounded(vec3 point) {
  point = moved(point);
  for (int c = 0; c < 3; ++c) {
    const double digit = pow(10, floor(log10(fabs(point.e[c]) + 1e-30)) - 5);
    point.e[c] = digit * round(point.e[c] / digit);
  }
  return point;
}

static vec3 moved_and_bent(vec3 point) {
  point.e[0] += 0.05 * sin(3 * point.e[2]);
  return moved(point);
}

static const survey_mesh meshes[] = {
    {USLIP_CARTESIAN, .axes = {{9, -1, 1, NULL}, {9, 0, 1, NULL}, {9, 0, 1, exp}}},
    {USLIP_SPHERICAL, .axes = {{9, 0, 3, exp}, {9, 0, USLIP_PI, NULL}, {9, 0, 2 * USLIP_PI, NULL}}},
    {USLIP_SPHERICAL, .axes = {{9, 2, 2.4, NULL}, {9, 1, 1.2, NULL}, {9, 0, 0.2, NULL}}, {2, 0, 1}},
    {USLIP_CYLINDRICAL, .axes = {{9, 0, 1, NULL}, {9, 0, 2 * USLIP_PI, NULL}, {9, 0, 3, NULL}}},
    {USLIP_CYLINDRICAL, .axes = {{9, 1, 2, NULL}, {9, 0, 1, NULL}, {9, 0, 3, NULL}}, {1, 2, 0}}};
enum {
  MESHES = sizeof meshes / sizeof *meshes
};

typedef struct {
  survey* run;
  uslip_domain_summary summary;
  uslip_placement placement;
  uslip_doubts doubts;
} finding;

static uslip_status examine(uslip_context* context, void* data) {
  finding* found = data;
  uslip_domain* domain = NULL;
  const uslip_status status = uslip_domain_create(context, found->run->blocks, found->run->count,
                                                  &found->run->grid, &domain);
  if (status == USLIP_OK) {
    found->summary = uslip_domain_summarise(domain);
    found->placement = uslip_domain_placement(domain);
    found->doubts = uslip_domain_doubts(domain);
  }
  uslip_domain_destroy(domain);
  return status;
}

/* Free its `run` afterwards. */
static finding find(survey_mesh mesh, vector_field warp, int parts, bool cell_centred) {
  finding found = {.run = survey_new(USLIP_SECOND_ORDER)};
  found.run->grid.cell_centred = cell_centred;
  mesh.warp = warp;
  survey_add_cut(found.run, mesh, (int[]){parts, parts, parts}, wave_b);
  check_ok(&found.run->context, examine(&found.run->context, &found));
  return found;
}

static void check_frame_is_found(survey_mesh mesh, vector_field warp, int parts, double error) {
  const finding found = find(mesh, warp, parts, false);
  assert_int_equal(found.summary.geometry, mesh.geometry);
  assert_true(found.placement.moved);
  for (int c = 0; c < 3; ++c) {
    check_near(found.placement.axes[2][c], frame.axes.unit[2].e[c], error);
    if (mesh.geometry == USLIP_SPHERICAL) {
      check_near(found.placement.centre[c] / unit_of_length, frame.centre.e[c], error);
    }
  }
  survey_free(found.run);
}

TEST(the_frame_is_found_in_one_block_or_many) {
  for (int n = 0; n < MESHES; ++n) {
    for (int parts = 1; parts <= 4; parts *= 2) {
      check_frame_is_found(meshes[n], moved, parts, 1e-12);
      check_frame_is_found(meshes[n], moved_and_rounded, parts, 2e-4);
    }
  }
}

TEST(the_unit_of_length_makes_no_difference) {
  for (int n = 0; n < 2 * MESHES; ++n) {
    unit_of_length = n % 2 ? 1e-120 : 1e120;
    check_frame_is_found(meshes[n / 2], moved, 1, 1e-12);
  }
  unit_of_length = 1;
}

TEST(an_upright_grid_is_not_moved_and_a_bent_one_is_curvilinear) {
  for (int n = 0; n < MESHES; ++n) {
    const finding upright = find(meshes[n], NULL, 1, false);
    assert_false(upright.placement.moved);
    const finding bent = find(meshes[n], moved_and_bent, 1, false);
    assert_int_equal(bent.summary.geometry, USLIP_CURVILINEAR);
    assert_false(bent.placement.moved);
    survey_free(upright.run);
    survey_free(bent.run);
  }
}

TEST(a_curvilinear_ring_of_cells_is_closed) {
  for (int parts = 1; parts <= 2; ++parts) {
    const finding found = find(meshes[3], moved_and_bent, parts, true);
    check_near(found.summary.period[0] + found.summary.period[2], 0, 0);
    check_near(found.summary.period[1], 8, 0);
    check_survives_faults(examine, (void*)&found);
    survey_free(found.run);
  }
}

TEST(a_field_that_does_not_repeat_has_a_rough_seam) {
  finding found = find(meshes[0], moved, 2, false);
  found.run->grid.periodic[1] = true;
  check_survives_faults(examine, &found);
  assert_true(found.doubts.rough_seam[1]);
  assert_false(found.doubts.rough_seam[0]);
  survey_free(found.run);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_frame_is_found_in_one_block_or_many),
      cmocka_unit_test(the_unit_of_length_makes_no_difference),
      cmocka_unit_test(an_upright_grid_is_not_moved_and_a_bent_one_is_curvilinear),
      cmocka_unit_test(a_curvilinear_ring_of_cells_is_closed),
      cmocka_unit_test(a_field_that_does_not_repeat_has_a_rough_seam),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
