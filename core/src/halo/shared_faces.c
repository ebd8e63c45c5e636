/* Every face of a block is a patch, to which all other blocks that cover it add their values. */
#include "halo/shared_faces.h"

#include "base/processes.h"
#include "base/status.h"
#include "domain/collapse.h"
#include "halo/axis_means.h"
#include "halo/halo.h"

#include <string.h>

enum {
  FACES = 6
};

typedef struct {
  uslip_gather gather;
  uslip_patch* patches; /* FACES for each block */
  uslip_output* copies;
  uslip_input* averaged; /* the same, for the domain */
} averaging;

typedef struct {
  const uslip_patch* patch;
  double* counts;
} tally;

static void find_face(const uslip_grid* grid, int face, uslip_range window[3]) {
  for (int a = 0; a < 3; ++a) {
    window[a] = (uslip_range){0, grid->axes[a].size};
  }
  const int64_t plane = face % 2 * (grid->axes[face / 2].size - 1);
  window[face / 2] = (uslip_range){plane, plane + 1};
}

static uslip_status prepare(uslip_context* context, uslip_pool* pool, averaging* job) {
  const uslip_domain* domain = job->gather.domain;
  const int64_t count = domain->local_count;
  USLIP_NEED(job->patches = uslip_pool_take(context, pool, FACES * count, sizeof(uslip_patch)));
  USLIP_NEED(job->copies = uslip_pool_take(context, pool, count, sizeof(uslip_output)));
  USLIP_NEED(job->averaged = uslip_pool_take(context, pool, count, sizeof(uslip_input)));
  for (int64_t n = 0; n < count; ++n) {
    const uslip_grid* grid = &domain->grids[domain->first_local + n];
    for (int face = 0; face < FACES; ++face) {
      uslip_range window[3];
      find_face(grid, face, window);
      job->patches[FACES * n + face] = uslip_window_patch(domain, domain->first_local + n, window);
    }
    const size_t bytes = 3 * uslip_type_size(domain->b[n].type);
    void* copy = uslip_pool_take(context, pool, uslip_grid_samples(grid), bytes);
    USLIP_NEED(copy);
    memcpy(copy, domain->b[n].data, uslip_grid_samples(grid) * bytes);
    job->copies[n] = (uslip_output){copy, domain->b[n].type};
    job->averaged[n] = (uslip_input){copy, domain->b[n].type};
  }
  return USLIP_OK;
}

static void count_donor(void* data, const uslip_patch_part* part) {
  const tally* donors = data;
  const int64_t* size = donors->patch->size;
  const int64_t* given = part->transfer.size;
  for (int64_t n = 0; n < uslip_transfer_places(&part->transfer); ++n) {
    const int64_t j = part->offset[1] + n / given[0] % given[1];
    const int64_t k = part->offset[2] + n / given[0] / given[1];
    donors->counts[part->offset[0] + n % given[0] + size[0] * (j + size[1] * k)] += 1;
  }
}

static uslip_status average_face(uslip_context* context, uslip_pool* scratch, const averaging* job,
                                 int64_t number) {
  const uslip_domain* domain = job->gather.domain;
  const uslip_patch* patch = &job->patches[number];
  const int64_t places = uslip_patch_samples(patch);
  vec3* sums = uslip_pool_take_zeroed(context, scratch, places, sizeof *sums);
  USLIP_NEED(sums);
  tally donors = {patch, uslip_pool_take_zeroed(context, scratch, places, sizeof(double))};
  USLIP_NEED(donors.counts);
  USLIP_TRY(uslip_plan_patch(context, &job->gather, patch, count_donor, &donors));
  USLIP_TRY(
      uslip_fill_patch(context, &job->gather, patch, &(uslip_output){sums, USLIP_FLOAT64}, NULL));
  const uslip_grid* grid = &domain->grids[patch->home];
  uslip_range window[3];
  find_face(grid, (int)(number % FACES), window);
  for (int64_t n = 0; n < places; ++n) {
    const int64_t sample = uslip_sample_in_window(grid, window, n);
    const vec3 sum = vec3_add(sums[n], vec3_get(domain->b[number / FACES], sample));
    vec3_set(job->copies[number / FACES], sample, vec3_scale(sum, 1 / (donors.counts[n] + 1)));
  }
  return USLIP_OK;
}

uslip_status uslip_average_shared_faces(uslip_context* context, uslip_pool* pool,
                                        uslip_domain* domain) {
  const uslip_field field = {domain->b, 3};
  averaging job = {.gather = {domain, USLIP_SUM_OF_OTHERS, 2, &field, 1}};
  const int64_t count = FACES * domain->local_count;
  USLIP_TRY(uslip_agree(context, &domain->processes, prepare(context, pool, &job)));
  USLIP_TRY(uslip_fetch_patches(context, pool, &job.gather, job.patches, count));
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < count && status == USLIP_OK; ++n) {
    uslip_pool scratch = {0};
    status = average_face(context, &scratch, &job, n);
    uslip_pool_release(&scratch);
  }
  USLIP_TRY(uslip_agree(context, &domain->processes, status));
  USLIP_TRY(uslip_average_on_axis(context, pool, domain, job.copies));
  domain->b = job.averaged;
  return USLIP_OK;
}
