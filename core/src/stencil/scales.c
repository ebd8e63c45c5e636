/* The size of an input is judged from a few samples, and that of lengths from the grid's extent. */
#include "stencil/scales.h"

enum {
  PROBES = 7
};

static double bring_near_one(double size) {
  int exponent = 0;
  frexp(size, &exponent);
  return ldexp(1, -(int)uslip_clamp(exponent, -1000, 1000));
}

static double largest_finite(uslip_input array, int components, int64_t samples, int64_t step) {
  double largest = 0;
  for (int64_t sample = step / 2; sample < samples; sample += step) {
    for (int c = 0; c < components; ++c) {
      const double size = fabs(uslip_get(array, sample * components + c));
      largest = size > largest && size < INFINITY ? size : largest;
    }
  }
  return largest;
}

/* Any value within many decades of the usual ones will do, so a few probes nearly always serve. */
static double scale_for(uslip_input array, int components, int64_t samples) {
  if (!array.data) {
    return 1;
  }
  double size = largest_finite(array, components, samples, samples / PROBES + 1);
  if (size < 1e-30) { /* perhaps only the tail of something localised */
    size = largest_finite(array, components, samples, 1);
  }
  return bring_near_one(size);
}

static double extent_of(const uslip_grid* grid) {
  double extent = 0;
  for (int a = 0; a < 3; ++a) {
    const uslip_axis* axis = &grid->axes[a];
    const double first = axis->values[0];
    const double last = axis->values[axis->size - 1];
    if (grid->geometry == USLIP_CARTESIAN) {
      extent = fmax(extent, fabs(last - first));
    } else if (axis->coordinate == 0) { /* the radius */
      extent = fmax(first, last);
    }
  }
  return extent;
}

uslip_scales uslip_choose_scales(const uslip_job* job) {
  uslip_scales scales;
  for (int input = 0; input < USLIP_MOST_INPUTS; ++input) {
    scales.inputs[input] =
        input == USLIP_IN_FIRST_PASS
            ? 1
            : scale_for(job->inputs[input], job->formula->input_components[input],
                        uslip_grid_samples(&job->grid));
  }
  scales.length = job->grid.geometry == USLIP_CURVILINEAR ? scales.inputs[USLIP_IN_POINTS]
                                                          : bring_near_one(extent_of(&job->grid));
  scales.inputs[USLIP_IN_FIRST_PASS] = scales.inputs[USLIP_IN_FIELD] / scales.length;
  return scales;
}
