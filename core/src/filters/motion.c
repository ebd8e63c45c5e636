/* The front end multiplies the matrices of the Transforms that it sees. Of any before a saved file,
 * one sign remains: Transform scales a rate, but not the scalar that holds its magnitude. */
#include "filters/motion.h"

#include "filters/grids.h"
#include "uslip/upstream.h"

#include <stdio.h>

enum {
  PROBES = 1000
};

static const double SAME_ENTRY = 1e-6;

static double upstream_number(const uslip_dataset* data, const char* name, int n, double usual) {
  const uslip_named_array* array =
      uslip_find_array(&data->upstream_fields, name, USLIP_IN_FIELD_DATA);
  return array && n < uslip_value_count(array) ? uslip_value_at(array, n) : usual;
}

static uslip_motion motion_of_path(const uslip_dataset* data, int path) {
  uslip_motion motion = {0};
  vec3* unit = motion.moved.unit;
  for (int n = 0; n < 9; ++n) {
    unit[n % 3].e[n / 3] = upstream_number(data, USLIP_MOTION_ARRAY, 9 * path + n, n % 3 == n / 3);
  }
  for (int c = 0; c < 3; ++c) {
    motion.turns |= unit[c].e[c] < (1 - SAME_ENTRY) * vec3_length(unit[c]);
    motion.scales |= fabs(vec3_length(unit[c]) - 1) > SAME_ENTRY ||
                     fabs(vec3_dot(unit[c], unit[(c + 1) % 3])) > SAME_ENTRY;
  }
  motion.mirrors = vec3_dot(unit[0], vec3_cross(unit[1], unit[2])) < 0;
  return motion;
}

/* What happened to any part of the mesh. Its matrix is the first that scales, or else the first. */
static uslip_motion seen_motion(const uslip_dataset* data) {
  uslip_motion all = motion_of_path(data, 0);
  for (int path = 1; !isnan(upstream_number(data, USLIP_MOTION_ARRAY, 9 * path, NAN)); ++path) {
    const uslip_motion own = motion_of_path(data, path);
    all.moved = own.scales && !all.scales ? own.moved : all.moved;
    all.turns |= own.turns;
    all.mirrors |= own.mirrors;
    all.scales |= own.scales;
  }
  return all;
}

/* A rate's length over its stored magnitude, at one sample. NaN if the leaf lacks either. */
static double stretch_at(const uslip_leaf* leaf, const char* name, int64_t probe) {
  char magnitude_name[USLIP_NAME_SIZE + sizeof "Magnitude"];
  snprintf(magnitude_name, sizeof magnitude_name, "%sMagnitude", name);
  for (uslip_location at = USLIP_ON_POINTS; at <= USLIP_ON_CELLS; ++at) {
    const uslip_named_array* rate = uslip_find_array(&leaf->arrays, name, at);
    const uslip_named_array* magnitude = uslip_find_array(&leaf->arrays, magnitude_name, at);
    if (rate && magnitude && uslip_is_real(rate) && rate->components == 3 && rate->tuples > 0 &&
        magnitude->tuples == rate->tuples) {
      const int64_t sample = uslip_scattered_index(probe, rate->tuples);
      const vec3 value = vec3_get((uslip_input){rate->data, (uslip_type)rate->type}, sample);
      return vec3_length(value) / uslip_value_at(magnitude, sample);
    }
  }
  return NAN;
}

/* Interpolation makes a vector shorter than its magnitude in many places, but never longer. */
static void measure_scale(const uslip_run* run, const uslip_dataset* data, const char* rate,
                          uslip_motion* motion) {
  double compared = 0;
  double longer = 0;
  double shorter = 0;
  for (int64_t probe = 0; probe < PROBES && data->leaf_count > 0; ++probe) {
    const double stretch =
        stretch_at(&data->leaves[probe * data->leaf_count / PROBES], rate, probe);
    if (isfinite(stretch)) {
      compared += 1;
      longer += stretch > 1.001;
      shorter += stretch < 0.95;
    }
  }
  compared = uslip_sum_of_all(run->processes, compared);
  longer = uslip_sum_of_all(run->processes, longer);
  shorter = uslip_sum_of_all(run->processes, shorter);
  motion->is_scale_known = compared > 0;
  motion->scales |= longer > 0.1 * compared || shorter > 0.995 * compared;
}

uslip_motion uslip_find_motion(const uslip_run* run, const uslip_dataset* data,
                               const char* unlabelled) {
  uslip_motion motion = seen_motion(data);
  motion.is_whole = motion.is_scale_known =
      uslip_any_process(run->processes, upstream_number(data, USLIP_WHOLE_MOTION_ARRAY, 0, 0) != 0);
  motion.is_hidden = !motion.is_whole && unlabelled;
  if (motion.is_hidden) {
    measure_scale(run, data, unlabelled, &motion);
  }
  return motion;
}

double uslip_greatest_stretch(const uslip_motion* motion) {
  const vec3* unit = motion->moved.unit;
  return fmax(vec3_length(unit[0]), fmax(vec3_length(unit[1]), vec3_length(unit[2])));
}

bool uslip_is_uneven(const uslip_motion* motion) {
  const vec3* unit = motion->moved.unit;
  const double most = uslip_greatest_stretch(motion);
  bool uneven = false;
  for (int c = 0; c < 3; ++c) {
    uneven |= vec3_length(unit[c]) < 0.999 * most ||
              fabs(vec3_dot(unit[c], unit[(c + 1) % 3])) > 0.001 * most * most;
  }
  return uneven;
}
