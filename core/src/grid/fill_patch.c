#include "grid/patch.h"

typedef struct {
  const uslip_gather* gather;
  const uslip_patch* patch;
  const uslip_output* arrays;
  const double** next_delivery;
  bool interpolated;
} filling;

uslip_patch uslip_window_patch(const uslip_domain* domain, int64_t block,
                               const uslip_range window[3]) {
  uslip_patch patch = {.home = block};
  for (int a = 0; a < 3; ++a) {
    patch.size[a] = uslip_range_length(window[a]);
    patch.values[a] = domain->grids[block].axes[a].values + window[a].low;
  }
  return patch;
}

static void fill(void* data, const uslip_transfer* transfer, const int64_t offset[3]) {
  filling* job = data;
  const uslip_domain* domain = job->gather->domain;
  const int64_t* size = job->patch->size;
  const bool local = domain->owners[transfer->donor.block] == domain->processes.rank;
  const double* delivery = local ? NULL : *job->next_delivery++;
  uslip_destination destination = {.first = offset[0] + size[0] * (offset[1] + size[1] * offset[2]),
                                   .stride = {1, size[0], size[0] * size[1]}};
  for (int f = 0; f < job->gather->field_count; ++f) {
    const uslip_field* field = &job->gather->fields[f];
    destination.array = job->arrays[f];
    if (local) {
      job->interpolated |=
          uslip_run_transfer(domain, transfer, job->gather->points,
                             field->arrays[transfer->donor.block - domain->first_local],
                             field->components, &destination);
    } else {
      uslip_unpack_transfer(transfer, delivery, field->components, &destination);
      delivery += field->components * transfer->size[0] * transfer->size[1] * transfer->size[2];
      job->interpolated |= !uslip_transfer_is_copy(domain, transfer);
    }
  }
}

uslip_status uslip_fill_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_patch* patch, const uslip_output* arrays,
                              bool* interpolated) {
  filling job = {gather, patch, arrays, patch->deliveries, false};
  const uslip_status status = uslip_plan_patch(context, gather, patch, fill, &job);
  if (interpolated) {
    *interpolated = job.interpolated;
  }
  return status;
}

uslip_status uslip_domain_read_window(uslip_context* context, const uslip_domain* domain,
                                      int64_t block, const uslip_range window[3],
                                      const uslip_input* arrays, int components, double* values) {
  const uslip_field field = {arrays, components};
  const uslip_gather gather = {domain, USLIP_FROM_NEAREST_LEVEL, 2, &field, 1};
  const uslip_patch patch = uslip_window_patch(domain, block, window);
  return uslip_fill_patch(context, &gather, &patch, &(uslip_output){values, USLIP_FLOAT64}, NULL);
}
