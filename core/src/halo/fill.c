/* Filling a patch with the transfers of its plan, from local donors or from deliveries. */
#include "halo/halo.h"

typedef struct {
  uslip_context* context;
  const uslip_gather* gather;
  const uslip_patch* patch;
  const uslip_output* arrays;
  const double** next_delivery;
  uslip_pool pool;
  bool interpolated;
  bool out_of_memory;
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

/* Where the values of one transfer come from. */
typedef struct {
  const uslip_transfer* transfer;
  const double* delivery; /* null unless the donor is remote */
  bool is_copy;
  uslip_sample_box samples;
} supply;

static supply supply_for(const uslip_gather* gather, const uslip_transfer* transfer,
                         const double* delivery) {
  supply from = {.transfer = transfer, .delivery = delivery};
  from.is_copy = uslip_find_samples(gather->domain, transfer, &from.samples);
  return from;
}

/* Vectors from a copy of a wedge are turned with that copy. */
static void turn_with_donor(const uslip_domain* domain, const uslip_transfer* transfer,
                            int components, const uslip_destination* to) {
  const double angle = transfer->donor.shift.e[uslip_azimuth_of(domain->geometry)];
  const uslip_turn turn = uslip_turn_by(domain->frame, angle);
  const int64_t* size = transfer->size;
  for (int64_t row = 0; row < size[1] * size[2] && angle != 0; ++row) {
    const int64_t start = to->first + row % size[1] * to->stride[1] + row / size[1] * to->stride[2];
    for (int64_t place = start; place < start + size[0]; ++place) {
      uslip_turn_sample(turn, to->array, components, place);
    }
  }
}

static void receive(const uslip_gather* gather, supply* from, const uslip_field* field,
                    const uslip_destination* destination) {
  const uslip_transfer* transfer = from->transfer;
  if (from->delivery) {
    const uslip_sample_box packed = {0,
                                     {1, transfer->size[0], transfer->size[0] * transfer->size[1]}};
    uslip_copy_samples(transfer, (uslip_input){from->delivery, USLIP_FLOAT64}, &packed,
                       field->components, destination);
    from->delivery += field->components * uslip_transfer_places(transfer);
    return;
  }
  const uslip_input source = field->arrays[transfer->donor.block - gather->domain->first_local];
  if (from->is_copy) {
    uslip_copy_samples(transfer, source, &from->samples, field->components, destination);
  } else {
    uslip_interpolate_samples(gather->domain, transfer, gather->points, source, field->components,
                              destination);
  }
  if (uslip_is_periodic_wedge(gather->domain)) {
    turn_with_donor(gather->domain, transfer, field->components, destination);
  }
}

double* uslip_pack_transfer(const uslip_gather* gather, const uslip_transfer* transfer,
                            double* values) {
  supply from = supply_for(gather, transfer, NULL);
  for (int f = 0; f < gather->field_count; ++f) {
    const uslip_destination packed = uslip_packed_destination(transfer, values);
    receive(gather, &from, &gather->fields[f], &packed);
    values += gather->fields[f].components * uslip_transfer_places(transfer);
  }
  return values;
}

/* Adds to each corrected plane what the home block holds on its face, less what was offered. */
static void add_mismatch(const uslip_patch_part* correction, int phi_axis, const double* offered,
                         int components, bool has_gaps, const uslip_destination* face) {
  const int64_t* size = correction->transfer.size;
  const uslip_input held = uslip_as_input(face->array);
  const int64_t plane_stride = face->stride[phi_axis] * components;
  for (int64_t place = 0; place < size[0] * size[1] * size[2]; ++place) {
    const int64_t i = place % size[0];
    const int64_t j = place / size[0] % size[1];
    const int64_t k = place / size[0] / size[1];
    const int64_t first =
        components * (face->first + i + j * face->stride[1] + k * face->stride[2]);
    for (int64_t on_face = first; on_face < first + components; ++on_face) {
      const double mismatch = uslip_get(held, on_face) - *offered++;
      if (has_gaps && isnan(mismatch)) {
        continue;
      }
      for (int64_t plane = correction->corrected.low; plane < correction->corrected.high; ++plane) {
        const int64_t target = on_face + (plane - correction->offset[phi_axis]) * plane_stride;
        uslip_set(face->array, target, uslip_get(held, target) + mismatch);
      }
    }
  }
}

/* Copies to the places that hold NaN. */
static void fill_gaps(const int64_t size[3], const double* offered, int components,
                      const uslip_destination* held) {
  for (int64_t row = 0; row < size[1] * size[2]; ++row) {
    const int64_t start =
        held->first + row % size[1] * held->stride[1] + row / size[1] * held->stride[2];
    for (int64_t place = start; place < start + size[0]; ++place, offered += components) {
      const bool is_gap = isnan(uslip_get(uslip_as_input(held->array), place * components));
      for (int c = 0; c < components && is_gap; ++c) {
        uslip_set(held->array, place * components + c, offered[c]);
      }
    }
  }
}

/* For a transfer whose values are combined with those that the patch holds. */
static void receive_and_merge(filling* job, const uslip_patch_part* part, const uslip_field* field,
                              supply* from, const uslip_destination* held) {
  const uslip_transfer* transfer = &part->transfer;
  double* offered = uslip_pool_take(job->context, &job->pool, uslip_transfer_places(transfer),
                                    field->components * sizeof(double));
  if (!offered) {
    job->out_of_memory = true;
    return;
  }
  const uslip_destination packed = uslip_packed_destination(transfer, offered);
  receive(job->gather, from, field, &packed);
  if (uslip_asks_all_others(job->gather->rule)) {
    fill_gaps(transfer->size, offered, field->components, held);
  } else {
    const uslip_grid* home = &job->gather->domain->grids[job->patch->home];
    add_mismatch(part, uslip_grid_axis_of(home, uslip_azimuth_of(home->geometry)), offered,
                 field->components, job->patch->leaves_gaps, held);
  }
}

static void fill(void* data, const uslip_patch_part* part) {
  filling* job = data;
  const uslip_domain* domain = job->gather->domain;
  const int64_t* size = job->patch->size;
  const int64_t* offset = part->offset;
  const bool local = domain->owners[part->transfer.donor.block] == domain->processes.rank;
  supply from = supply_for(job->gather, &part->transfer, local ? NULL : *job->next_delivery++);
  job->interpolated |= !from.is_copy;
  uslip_destination destination = {.first = offset[0] + size[0] * (offset[1] + size[1] * offset[2]),
                                   .stride = {1, size[0], size[0] * size[1]}};
  for (int f = 0; f < job->gather->field_count; ++f) {
    destination.array = job->arrays[f];
    if (uslip_range_length(part->corrected) > 0 || uslip_asks_all_others(job->gather->rule)) {
      receive_and_merge(job, part, &job->gather->fields[f], &from, &destination);
    } else {
      receive(job->gather, &from, &job->gather->fields[f], &destination);
    }
  }
}

uslip_status uslip_fill_patch(uslip_context* context, const uslip_gather* gather,
                              const uslip_patch* patch, const uslip_output* arrays,
                              bool* interpolated) {
  filling job = {.context = context,
                 .gather = gather,
                 .patch = patch,
                 .arrays = arrays,
                 .next_delivery = patch->deliveries};
  const uslip_status status = uslip_plan_patch(context, gather, patch, fill, &job);
  uslip_pool_release(&job.pool);
  if (interpolated) {
    *interpolated = job.interpolated;
  }
  return job.out_of_memory ? USLIP_OUT_OF_MEMORY : status;
}
