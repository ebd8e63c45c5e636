/* Each copy of the plane is a quarter turn on from the last, which rounds nothing. */
#include "stencil/revolve.h"

#include "base/status.h"

enum {
  PLANES = 4
};

/* `stride` is the number of samples that are stored before phi advances. */
static void revolve_input(const uslip_frame* frame, uslip_input plane, int components,
                          int64_t samples, int64_t stride, double* solid) {
  const uslip_turn quarter = {frame, .cosine = 0, .sine = 1};
  for (int64_t sample = 0; sample < samples; ++sample) {
    vec3 value = {{0, 0, 0}};
    for (int c = 0; c < components; ++c) {
      value.e[c] = uslip_get(plane, sample * components + c);
    }
    for (int turn = 0; turn < PLANES; ++turn) {
      const int64_t place = sample % stride + stride * (turn + PLANES * (sample / stride));
      for (int c = 0; c < components; ++c) {
        solid[place * components + c] = value.e[c];
      }
      value = components == 3 ? uslip_turn_vector(quarter, value) : value;
    }
  }
}

uslip_status uslip_revolve(uslip_context* context, uslip_pool* scratch, uslip_job* job) {
  const int a = uslip_grid_axis_of(&job->grid, uslip_azimuth_of(job->grid.geometry));
  const int64_t samples = uslip_grid_samples(&job->grid);
  const int64_t stride = uslip_grid_sample(&job->grid, a == 0, a == 1, a == 2);
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    if (job->inputs[input].data) {
      const int components = job->formula->input_components[input];
      double* solid =
          uslip_pool_take(context, scratch, PLANES * samples, components * sizeof(double));
      USLIP_NEED(solid);
      revolve_input(job->grid.frame, job->inputs[input], components, samples, stride, solid);
      job->inputs[input] = (uslip_input){solid, USLIP_FLOAT64};
    }
  }
  uslip_axis* axis = &job->grid.axes[a];
  double* values = uslip_pool_take(context, scratch, PLANES + 2 * USLIP_MARGIN, sizeof(double));
  USLIP_NEED(values);
  values += USLIP_MARGIN;
  for (int turn = -USLIP_MARGIN; turn < PLANES + USLIP_MARGIN; ++turn) {
    values[turn] = axis->values[0] + turn * 2 * USLIP_PI / PLANES;
  }
  axis->values = values;
  axis->size = axis->cycle = PLANES;
  axis->known = (uslip_range){-USLIP_MARGIN, PLANES + USLIP_MARGIN};
  return USLIP_OK;
}
