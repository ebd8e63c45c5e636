#include "geometry/coordinates.h"
#include "support/check.h"
#include "support/faults.h"
#include "uslip/pfss.h"

enum {
  RINGS = 25,
  MOST_MERIDIANS = 60,
  RADII = 11
};

/* B_r = sin theta cos phi on one sphere, and the model of it at some of the nodes. */
typedef struct {
  int64_t meridians;
  int64_t first[3];
  int64_t size[3];
  vec3 b[RADII * RINGS * (MOST_MERIDIANS + 1)];
  vec3 positions[RADII * RINGS * (MOST_MERIDIANS + 1)];
} dipole_job;

static uslip_status solve(uslip_context* context, const uslip_wall* wall, dipole_job* job) {
  const uslip_pfss_options options = {{RADII - 1, RINGS - 1, job->meridians}, 2};
  uslip_pfss* model = NULL;
  uslip_status status = uslip_pfss_create(context, wall, &options, &model);
  if (status == USLIP_OK) {
    status = uslip_pfss_sample(context, model, job->first, job->size,
                               (uslip_output){job->b, USLIP_FLOAT64});
  }
  if (status == USLIP_OK) {
    const uslip_lattice nodes = uslip_pfss_lattice(model);
    status = uslip_lattice_points(context, &nodes, (uslip_output){job->positions, USLIP_FLOAT64});
  }
  uslip_pfss_destroy(model);
  return status;
}

static uslip_status model_dipole(uslip_context* context, void* data) {
  dipole_job* job = data;
  static vec3 points[RINGS * MOST_MERIDIANS];
  static double br[RINGS * MOST_MERIDIANS];
  for (int64_t k = 0, n = 0; k < job->meridians; ++k) {
    for (int j = 0; j < RINGS; ++j, ++n) {
      const vec3 place = {{1, USLIP_PI * j / (RINGS - 1), 2 * USLIP_PI * k / job->meridians}};
      points[n] = uslip_position_at(USLIP_SPHERICAL, place);
      br[n] = points[n].e[0];
    }
  }
  const uslip_block block = {.size = {1, RINGS, job->meridians}, .points = {points}, .b = {points}};
  const uslip_domain_options options = {.geometry = USLIP_SPHERICAL, .wall_only = true};
  uslip_domain* domain = NULL;
  uslip_wall* wall = NULL;
  uslip_status status = uslip_domain_create(context, &block, 1, &options, &domain);
  if (status == USLIP_OK) {
    status = uslip_wall_create(context, domain, &(uslip_input){br, USLIP_FLOAT64}, 1, &wall);
  }
  uslip_domain_destroy(domain);
  if (status == USLIP_OK) {
    status = solve(context, wall, job);
  }
  uslip_wall_destroy(wall);
  return status;
}

static dipole_job* whole_model(dipole_job* job, int64_t meridians) {
  *job = (dipole_job){.meridians = meridians, .size = {RADII, RINGS, meridians + 1}};
  return job;
}

static vec3 exact_dipole(vec3 p) {
  const double r = vec3_length(p);
  vec3 b = vec3_scale(p, 24 * p.e[0] / pow(r, 5));
  b.e[0] += 1 - 8 / pow(r, 3);
  return vec3_scale(b, 1.0 / 17);
}

TEST(every_instruction_set_and_length_of_transform_gives_the_dipole) {
  static dipole_job job;
  const int64_t lengths[] = {8, 13, 21, 32, 50, 60};
  for (int set = USLIP_PLAIN_INSTRUCTIONS; set <= USLIP_AVX512; ++set) {
    for (int length = 0; length < 6; ++length) {
      uslip_context context = {.instructions = set};
      check_ok(&context, model_dipole(&context, whole_model(&job, lengths[length])));
      for (int64_t n = 0; n < RADII * RINGS * (lengths[length] + 1); ++n) {
        /* All that is left is the error of the fourth-order slope, step^4 / 30. */
        check_at_most(vec3_length(vec3_subtract(job.b[n], exact_dipole(job.positions[n]))), 1e-5);
      }
    }
  }
}

TEST(a_part_on_two_threads_has_the_bits_of_the_whole_on_one) {
  static dipole_job whole;
  static dipole_job part = {.meridians = 12, .first = {3, 20, 9}, .size = {8, 5, 4}};
  uslip_context context = {.threads = 1};
  check_ok(&context, model_dipole(&context, whole_model(&whole, 12)));
  context.threads = 2;
  check_ok(&context, model_dipole(&context, &part));
  for (int n = 0; n < 8 * 5 * 4; ++n) {
    const int place = 3 + n % 8 + RADII * (20 + n / 8 % 5 + RINGS * (9 + n / 40));
    assert_memory_equal(&part.b[n], &whole.b[place], sizeof(vec3));
  }
  part.size[0] = 9;
  check_refused(&context, model_dipole(&context, &part), "outside the model");
}

TEST(faults_are_survived) {
  static dipole_job job;
  check_survives_faults(model_dipole, whole_model(&job, 8));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_instruction_set_and_length_of_transform_gives_the_dipole),
      cmocka_unit_test(a_part_on_two_threads_has_the_bits_of_the_whole_on_one),
      cmocka_unit_test(faults_are_survived),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
