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

/* The averages at the two ends of a periodic array differ by less than it changes over the next two
 * cells. One that differs by this many times as much is not periodic. */
static const double least_jump = 2;

typedef struct {
  uslip_context* context;
  uslip_gather gather;
  uslip_averaged_kind kind;
  uslip_patch* patches; /* FACES for each block */
  uslip_output* copies;
} averaging;

/* The sums on one face. */
typedef struct {
  const averaging* job;
  const uslip_patch* patch;
  const uslip_grid* grid;
  uslip_input own;
  uslip_range window[3];
  const double** next_delivery;
  double* offered; /* room for a local donor's values */
  double* sums;
  double* weights;
} tally;

static void find_face(const uslip_grid* grid, int face, uslip_range window[3]) {
  for (int a = 0; a < 3; ++a) {
    window[a] = (uslip_range){0, grid->axes[a].size};
  }
  const int64_t plane = face % 2 * (grid->axes[face / 2].size - 1);
  window[face / 2] = (uslip_range){plane, plane + 1};
}

static uslip_status prepare(uslip_pool* pool, uslip_pool* scratch, averaging* job) {
  uslip_context* context = job->context;
  const uslip_domain* domain = job->gather.domain;
  const int64_t count = domain->local_count;
  USLIP_NEED(job->patches = uslip_pool_take(context, scratch, FACES * count, sizeof(uslip_patch)));
  USLIP_NEED(job->copies = uslip_pool_take(context, scratch, count, sizeof(uslip_output)));
  for (int64_t n = 0; n < count; ++n) {
    const uslip_grid* grid = &domain->grids[domain->first_local + n];
    for (int face = 0; face < FACES; ++face) {
      uslip_range window[3];
      find_face(grid, face, window);
      job->patches[FACES * n + face] = uslip_window_patch(domain, domain->first_local + n, window);
    }
    const uslip_input given = job->gather.fields->arrays[n];
    const size_t bytes = job->kind.components * uslip_type_size(given.type);
    void* copy = uslip_pool_take(context, pool, uslip_grid_samples(grid), bytes);
    USLIP_NEED(copy);
    memcpy(copy, given.data, uslip_grid_samples(grid) * bytes);
    job->copies[n] = (uslip_output){copy, given.type};
  }
  return USLIP_OK;
}

/* How many of an image's cells touch one of the face's places. */
static double cells_at(const tally* face, const uslip_image* image, int64_t place) {
  const uslip_patch* patch = face->patch;
  double cells = 1;
  for (int a = 0; a < 3; place /= patch->size[a++]) {
    const int c = face->grid->axes[a].coordinate;
    const uslip_axis* axis = uslip_block_axis(face->job->gather.domain, image->block, c);
    const double value = patch->values[a][place % patch->size[a]] - image->shift.e[c];
    const uslip_interval ends =
        uslip_interval_between(axis->values[0], axis->values[axis->size - 1]);
    cells *= value > ends.low + axis->rounding && value < ends.high - axis->rounding ? 2 : 1;
  }
  return cells;
}

/* Where on the face a part's place of some number lies. */
static int64_t place_of(const tally* face, const uslip_patch_part* part, int64_t number) {
  const int64_t* size = face->patch->size;
  const int64_t* given = part->transfer.size;
  const int64_t j = part->offset[1] + number / given[0] % given[1];
  const int64_t k = part->offset[2] + number / given[0] / given[1];
  return part->offset[0] + number % given[0] + size[0] * (j + size[1] * k);
}

/* Whether the values come from beyond a seam, and are no continuation of the block's own. */
static bool jumps(const tally* face, const uslip_patch_part* part, const double* offered) {
  const int components = face->job->kind.components;
  double jump = 0;
  double change = 0;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &face->grid->axes[a];
    if (part->transfer.donor.shift.e[axis->coordinate] == 0 || axis->size < 3) {
      continue;
    }
    const bool is_last = face->window[a].low + part->offset[a] > 0;
    const int64_t inward = (is_last ? -components : components) *
                           uslip_grid_sample(face->grid, a == 0, a == 1, a == 2);
    for (int64_t n = 0; n < components * uslip_transfer_places(&part->transfer); ++n) {
      const int64_t place = place_of(face, part, n / components);
      const int64_t at =
          components * uslip_sample_in_window(face->grid, face->window, place) + n % components;
      const double own = uslip_get(face->own, at);
      const double next = uslip_get(face->own, at + inward);
      const double steps = fabs(next - own) + fabs(uslip_get(face->own, at + 2 * inward) - next);
      if (isfinite(steps + offered[n])) {
        jump += fabs(offered[n] - own);
        change += steps;
      }
    }
  }
  return jump > least_jump * change;
}

static void add_donor(void* data, const uslip_patch_part* part) {
  tally* face = data;
  const uslip_gather* gather = &face->job->gather;
  const int components = face->job->kind.components;
  const double* offered = face->offered;
  if (uslip_is_local(gather->domain, part->transfer.donor.block)) {
    uslip_pack_transfer(gather, &part->transfer, face->offered);
  } else {
    offered = *face->next_delivery++;
  }
  if (face->job->kind.may_jump && jumps(face, part, offered)) {
    return;
  }
  for (int64_t n = 0; n < uslip_transfer_places(&part->transfer); ++n) {
    const int64_t place = place_of(face, part, n);
    const double weight = cells_at(face, &part->transfer.donor, place);
    face->weights[place] += weight;
    for (int c = 0; c < components; ++c) {
      face->sums[components * place + c] += weight * *offered++;
    }
  }
}

/* With the block's own values, at the places that it shares. */
static void write_means(const tally* face, uslip_output copy) {
  const int components = face->job->kind.components;
  for (int64_t place = 0; place < uslip_patch_samples(face->patch); ++place) {
    if (face->weights[place] == 0) {
      continue;
    }
    const int64_t first = components * uslip_sample_in_window(face->grid, face->window, place);
    const double weight = cells_at(face, &(uslip_image){.block = face->patch->home}, place);
    for (int c = 0; c < components; ++c) {
      const double sum =
          face->sums[components * place + c] + weight * uslip_get(face->own, first + c);
      uslip_set(copy, first + c, sum / (face->weights[place] + weight));
    }
  }
}

static uslip_status average_face(uslip_pool* scratch, const averaging* job, int64_t number) {
  uslip_context* context = job->context;
  const uslip_patch* patch = &job->patches[number];
  tally face = {.job = job,
                .patch = patch,
                .grid = &job->gather.domain->grids[patch->home],
                .own = job->gather.fields->arrays[number / FACES],
                .next_delivery = patch->deliveries};
  find_face(face.grid, (int)(number % FACES), face.window);
  const int64_t places = uslip_patch_samples(patch);
  const size_t bytes = job->kind.components * sizeof(double);
  USLIP_NEED(face.offered = uslip_pool_take(context, scratch, places, bytes));
  USLIP_NEED(face.sums = uslip_pool_take_zeroed(context, scratch, places, bytes));
  USLIP_NEED(face.weights = uslip_pool_take_zeroed(context, scratch, places, sizeof(double)));
  USLIP_TRY(uslip_plan_patch(context, &job->gather, patch, add_donor, &face));
  write_means(&face, job->copies[number / FACES]);
  return USLIP_OK;
}

static uslip_status average(uslip_pool* pool, uslip_pool* scratch, averaging* job) {
  uslip_context* context = job->context;
  const uslip_domain* domain = job->gather.domain;
  const int64_t count = FACES * domain->local_count;
  USLIP_TRY(uslip_agree(context, &domain->processes, prepare(pool, scratch, job)));
  USLIP_TRY(uslip_fetch_patches(context, scratch, &job->gather, job->patches, count));
  uslip_status status = USLIP_OK;
  for (int64_t n = 0; n < count && status == USLIP_OK; ++n) {
    uslip_pool for_face = {0};
    status = average_face(&for_face, job, n);
    uslip_pool_release(&for_face);
  }
  USLIP_TRY(uslip_agree(context, &domain->processes, status));
  return job->kind.components == 3 ? uslip_average_on_axis(context, scratch, domain, job->copies)
                                   : USLIP_OK;
}

uslip_status uslip_average_shared_faces(uslip_context* context, uslip_pool* pool,
                                        const uslip_domain* domain, uslip_averaged_kind kind,
                                        uslip_input* arrays) {
  const uslip_field field = {arrays, kind.components};
  averaging job = {
      .context = context, .gather = {domain, USLIP_FROM_ALL_OTHERS, 2, &field, 1}, .kind = kind};
  uslip_pool scratch = {0};
  const uslip_status status = average(pool, &scratch, &job);
  for (int64_t n = 0; n < domain->local_count && status == USLIP_OK; ++n) {
    arrays[n] = uslip_as_input(job.copies[n]);
  }
  uslip_pool_release(&scratch);
  return status;
}
